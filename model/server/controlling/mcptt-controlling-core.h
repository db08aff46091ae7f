// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_CONTROLLING_CORE_H
#define MCPTT_CONTROLLING_CORE_H

#include "ns3/mcptt-controlled-groups.h"
#include "ns3/mcptt-controlled-private-calls.h"
#include "ns3/mcptt-focus-core.h"
#include "ns3/mcptt-owned-aliases.h"

// This folder is the controlling function (TS 24.379 clause 6.3.3), which owns groups and
// functional aliases and decides about their calls. ControllingFunction is the ns-3 application,
// and ControllingCore passes each request to one of three parts:
//
// - ControlledGroups admits requests for groups. A group's call is a GroupSession. The call of a
//   temporary group is a TemporarySession, whose legs go to non-controlling functions.
//   mcptt-group-alerts.h answers alerts and their cancellations.
// - ControlledPrivateCalls admits private and first-to-answer calls, each a PrivateSession.
//   RingingStages has the RingingPolicy choose whom a first-to-answer call rings, and when.
//   PrivateEmergencies knows which pairs of users are in an emergency.
// - OwnedAliases has an OwnedAlias for each functional alias, which knows who has it active.

namespace ns3::mcptt
{

/// Owns the parts of a controlling function, and passes each request to the part that it is for
/// (TS 24.379 clause 6.3.1).
class ControllingCore : public FocusCore
{
  public:
    ControllingCore(Entity& entity,
                    Ptr<const Directory> directory,
                    const System& system,
                    Ptr<Attachment> attachment,
                    const ObjectFactory& floorPolicy,
                    const ObjectFactory& ringing,
                    UserLocator locator);

    void Close() override;
    FloorRules GetCommonRules() override;

    ControlledGroups& GetGroups()
    {
        return m_groups;
    }

  private:
    void OnRequest(const SipMessage& request, SipResponder responder) override;
    void OnAffiliation(const GroupDocument& group,
                       const UserProfile& user,
                       bool affiliated) override;
    void OnFunctionBack(std::optional<uint32_t> function) override;
    void OnMemberBack(const GroupDocument& group, const UserProfile* user) override;

    const ObjectFactory& m_floorPolicyType;
    Ptr<FloorPolicy>
        m_floorPolicy; ///< Made for the first call, so that it can be chosen until then
    OwnedAliases m_aliases;
    ControlledGroups m_groups;
    ControlledPrivateCalls m_privateCalls;
};

} // namespace ns3::mcptt

#endif // MCPTT_CONTROLLING_CORE_H
