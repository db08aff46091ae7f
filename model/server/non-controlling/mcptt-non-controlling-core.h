// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_NON_CONTROLLING_CORE_H
#define MCPTT_NON_CONTROLLING_CORE_H

#include "ns3/mcptt-constituent-session.h"
#include "ns3/mcptt-focus-core.h"

// This folder is the non-controlling function (TS 24.379 clause 6.3.4). It serves the groups that a
// temporary group joins, its constituents, and stands between their members and the temporary
// group's controlling function.
//
// NonControllingFunction is the ns-3 application. NonControllingCore admits requests, and keeps a
// copy of the temporary group's emergency states for each constituent. A ConstituentSession is one
// constituent's part in one call.

namespace ns3::mcptt
{

/// Tells the requests of a non-controlling function apart (TS 24.379 clause 6.3.1), and admits them
/// (clause 10.1.1.5).
class NonControllingCore : public FocusCore
{
  public:
    NonControllingCore(Entity& entity,
                       Ptr<const Directory> directory,
                       const System& system,
                       Ptr<Attachment> attachment);

    void Close() override;

  private:
    struct Constituent
    {
        Constituent(FocusCore& core, const GroupDocument& itsGroup);

        const GroupDocument& group;
        const GroupDocument& temporary;
        GroupEmergency emergency;
        ConstituentSession::Memory memory;
        std::unique_ptr<ConstituentSession> session;
    };

    void OnRequest(const SipMessage& request, SipResponder responder) override;
    void OnAffiliation(const GroupDocument& group,
                       const UserProfile& user,
                       bool affiliated) override;
    void OnFunctionBack(std::optional<uint32_t> function) override;
    void OnMemberBack(const GroupDocument& group, const UserProfile* user) override;

    void OnFocusInvite(Constituent& constituent, CallRequest request);
    void OnMemberInvite(Constituent& constituent, const UserProfile& user, CallRequest request);
    void OnMemberMessage(Constituent& constituent,
                         const UserProfile& user,
                         SipResponder message,
                         McpttInfo info);
    void AffiliateImplicitly(const Constituent& constituent,
                             const UserProfile& user,
                             const std::string& clientId);
    /// Tells the controlling function of a member for a call that the constituent is not in.
    void AskBackIn(Constituent& constituent);
    void OpenSession(Constituent& constituent, const CallRequest& request);

    std::map<std::string, Constituent> m_constituents; ///< By group ID
};

} // namespace ns3::mcptt

#endif // MCPTT_NON_CONTROLLING_CORE_H
