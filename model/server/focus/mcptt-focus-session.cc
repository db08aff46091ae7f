// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-focus-session.h"

namespace ns3::mcptt
{

FocusSession::FocusSession(FocusCore& core,
                           const CallRequest& request,
                           std::function<void()> onReleased)
    : m_core(core),
      m_scope(core.GetEntity(), request.invite.GetRequest().GetCall()),
      m_onReleased(std::move(onReleased)),
      m_identity(SessionIdentity(core.GetServiceId(), core.GetAgent().NewToken()))
{
}

SipMessage
FocusSession::NewInvite(const std::string& to) const
{
    SipMessage invite = SipMessage::Request("INVITE", to);
    invite.Add("From", SipNameAddr(m_core.GetServiceId()));
    invite = Introduced(std::move(invite));
    AddAcceptContacts(invite);
    invite.Add("P-Asserted-Service", MCPTT_ICSI);
    return invite;
}

SipMessage
FocusSession::NewAcceptance() const
{
    SipMessage response = Introduced(SipMessage::Response(200));
    response.Add("Supported", "tdialog, explicitsub, nosub");
    return response;
}

SipMessage
FocusSession::Introduced(SipMessage message) const
{
    message.Add("Contact", FocusContact(m_identity));
    AssertIdentity(message, m_core.GetServiceId());
    return message;
}

} // namespace ns3::mcptt
