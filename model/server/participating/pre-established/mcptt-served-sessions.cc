// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-served-sessions.h"

#include "ns3/mcptt-admission.h"
#include "ns3/mcptt-referral.h"
#include "ns3/mcptt-sip-sdp.h"
#include "ns3/mcptt-turn.h"

#include "ns3/log.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttServedSessions");

ServedSessions::ServedSessions(const ServedSession::Context& context, const Registrar& registrar)
    : m_context(context),
      m_registrar(registrar),
      m_serviceId(PreEstablishedServiceId(context.system.name))
{
    context.agent.Support("multiple-refer");
    context.agent.Support("norefersub");
    context.agent.Support("tdialog");
}

bool
ServedSessions::Offer(SipResponder& responder)
{
    const SipMessage& request = responder.GetRequest();
    if (BareUri(request.GetUri()) != m_serviceId)
    {
        return false;
    }
    const Binding* binding = m_registrar.Assert(request);
    const bool isRefer = request.GetMethod() == "REFER";
    const bool leaves = SipParameter(request.GetUriOf("Refer-To"), "method") == "BYE";
    // clang-format off
    if (Refuses(responder, {
            {!isRefer && request.GetMethod() != "INVITE", {403}},
            {!binding && !isRefer,                        {403, warning::NO_PRE_ESTABLISHED_SESSION}},
            {!binding && leaves,                          {403, warning::USER_UNKNOWN}},
            {!binding,                                    {404, warning::USER_UNKNOWN}},
        }))
    // clang-format on
    {
        return true;
    }
    if (isRefer)
    {
        return OnRefer(responder, *binding->user);
    }
    Establish(responder, *binding->user);
    return true;
}

ServedSession*
ServedSessions::Find(const std::string& user)
{
    const auto found = m_sessions.find(user);
    return found == m_sessions.end() ? nullptr : found->second.get();
}

void
ServedSessions::Release(const std::string& user)
{
    if (auto released = m_sessions.extract(user))
    {
        released.mapped()->Close();
        Retire(std::move(released.mapped()));
    }
}

void
ServedSessions::Establish(SipResponder& invite, const UserProfile& user)
{
    const auto offer = MediaOf(invite.GetRequest());
    if (Refuses(invite, {{!offer || !offer->floor, {488}}}))
    {
        return;
    }
    Release(user.name); // A client that asks for a session has given up any older one.
    NS_LOG_INFO(user.name << " sets up a pre-established session");
    const auto onEnded = [this, &user] { Release(user.name); };
    m_sessions.emplace(
        user.name,
        std::make_unique<ServedSession>(m_context, user, std::move(invite), onEnded));
}

bool
ServedSessions::OnRefer(SipResponder& refer, const UserProfile& user)
{
    const SipMessage& request = refer.GetRequest();
    ServedSession* session = Find(user.name);
    // This function makes no implicit subscription, so the client must waive it (RFC 4488 clause
    // 4).
    if (!request.HasToken("Refer-Sub", "false"))
    {
        refer.Respond(SipMessage::Response(421).Add("Require", "norefersub"));
        return true;
    }
    if (Refuses(refer, {{!session || !session->IsTargetOf(request), {481}}}))
    {
        return true;
    }
    const std::string_view target = request.GetUriOf("Refer-To");
    if (SipParameter(target, "method") == "BYE")
    {
        session->OnLeaving(refer, SessionTokenOf(target));
        return true;
    }
    auto invite = UnfoldInvite(request, m_context.system.participatingId);
    // clang-format off
    if (Refuses(refer, {
            {!invite,                    {403, warning::NO_CALLED_PARTY}},
            {!session->TakesReferral(), {491}},
        }))
    // clang-format on
    {
        return true;
    }
    if (!invite->FindBody(SDP_TYPE)) // Clause 6.3.2.1.4, step 8
    {
        SdpWriter(0).AddTo(*invite, session->GetChannel().DescribePeer(true));
    }
    refer.Substitute(std::move(*invite));
    return false;
}

} // namespace ns3::mcptt
