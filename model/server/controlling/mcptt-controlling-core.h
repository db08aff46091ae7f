// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_CONTROLLING_CORE_H
#define MCPTT_CONTROLLING_CORE_H

#include "ns3/mcptt-controlled-groups.h"
#include "ns3/mcptt-controlled-private-calls.h"
#include "ns3/mcptt-focus-core.h"
#include "ns3/mcptt-owned-aliases.h"

namespace ns3::mcptt
{

/// What the procedures of a controlling function share, and where its requests are told apart
/// (TS 24.379 clause 6.3.1).
class ControllingCore : public FocusCore
{
  public:
    ControllingCore(Entity& entity,
                    Ptr<const Directory> directory,
                    const System& system,
                    Ptr<Transport> transport);
    ~ControllingCore() override;

    ControlledGroups& GetGroups()
    {
        return m_groups;
    }

    OwnedAliases& GetAliases()
    {
        return m_aliases;
    }

  private:
    void OnRequest(const SipMessage& request, SipResponder responder) override;
    void OnAffiliation(const GroupDocument& group,
                       const UserProfile& user,
                       bool affiliated) override;
    void OnFunctionBack(std::optional<uint32_t> function) override;
    void OnMemberBack(const GroupDocument& group, const UserProfile* user) override;

    OwnedAliases m_aliases;
    ControlledGroups m_groups;
    ControlledPrivateCalls m_privateCalls;
};

} // namespace ns3::mcptt

#endif // MCPTT_CONTROLLING_CORE_H
