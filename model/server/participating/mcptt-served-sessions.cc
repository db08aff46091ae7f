// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-served-sessions.h"

#include "ns3/mcptt-admission.h"
#include "ns3/mcptt-participating-core.h"
#include "ns3/mcptt-referral.h"
#include "ns3/mcptt-sip-sdp.h"

namespace ns3::mcptt
{

ServedSessions::ServedSessions(ParticipatingCore& core)
    : m_core(core),
      m_serviceId(PreEstablishedServiceId(core.GetSystem().name))
{
    core.GetAccessAgent().Support("multiple-refer");
    core.GetAccessAgent().Support("norefersub");
    core.GetAccessAgent().Support("tdialog");
}

bool
ServedSessions::Offer(SipResponder& responder)
{
    const SipMessage& request = responder.GetRequest();
    if (BareUri(request.GetUri()) != m_serviceId)
    {
        return false;
    }
    const Binding* binding = m_core.GetRegistrar().Assert(request);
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
    return found == m_sessions.end() ? nullptr : &found->second;
}

void
ServedSessions::Establish(SipResponder& invite, const UserProfile& user)
{
    const auto offer = MediaOf(invite.GetRequest());
    if (Refuses(invite, {{!offer || !offer->floor, {488}}}))
    {
        return;
    }
    if (ServedSession* old = Find(user.name)) // The client has given it up, or it would not ask.
    {
        old->Release();
    }
    const auto destroy = [this, &user] { m_sessions.erase(user.name); };
    m_sessions.try_emplace(user.name, m_core, user, std::move(invite), destroy);
}

bool
ServedSessions::OnRefer(SipResponder& refer, const UserProfile& user)
{
    const SipMessage& request = refer.GetRequest();
    ServedSession* session = Find(user.name);
    // An implicit subscription is never made, so the client must do without (RFC 4488 clause 4).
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
    auto invite = UnfoldInvite(request, m_core.GetSystem().participatingId);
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
