// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-call-bridge.h"

#include "ns3/mcptt-location-info.h"
#include "ns3/mcptt-participating-core.h"
#include "ns3/mcptt-resource-priority.h"
#include "ns3/mcptt-served-mbms.h"
#include "ns3/mcptt-sip-sdp.h"

namespace ns3::mcptt
{

namespace
{

/// Those of a session identity's parameters that are not its token, each after a semicolon.
std::string
OtherParametersOf(std::string_view uri)
{
    std::string others;
    for (SipTakeUntil(uri, ';'); !uri.empty();)
    {
        if (const std::string_view parameter = SipTakeUntil(uri, ';');
            parameter.substr(0, 3) != "gr=")
        {
            others.append(";").append(parameter);
        }
    }
    return others;
}

void
RemoveLocation(SipMessage& message)
{
    if (const SipBody* location = message.FindBody(LOCATION_INFO_TYPE))
    {
        std::vector<SipBody>& bodies = message.GetBodies();
        bodies.erase(bodies.begin() + (location - bodies.data()));
    }
}

} // namespace

CallBridge::CallBridge(ParticipatingCore& core,
                       const UserProfile& user,
                       std::string group,
                       Direction direction,
                       SipResponder invite)
    : m_core(core),
      m_user(user),
      m_group(std::move(group)),
      m_direction(direction),
      m_scope(core.GetEntity(), invite.GetRequest().GetCall()),
      m_relay(core.GetAccessTransport(), core.GetCoreTransport()),
      m_setupGuard(m_scope, "SetupGuard", [this] { End(SipMessage::Response(408)); }),
      m_client{core.GetAccessAgent(), SdpWriter(m_scope.RandomBits()), nullptr},
      m_focus{core.GetCoreAgent(), SdpWriter(m_scope.RandomBits()), nullptr}
{
    Side& caller = Caller();
    m_referred = invite.IsSubstituted();
    if (m_referred)
    {
        ServedSession& host = *core.GetSessions().Find(user.name);
        m_relay.UsePorts(host.GetChannel());
        caller.sdp = host.GetWriter();
        caller.session = host.Take(std::move(invite), CallbacksFor(caller));
        return;
    }
    caller.session = std::make_unique<SipInviteSession>(caller.agent,
                                                        m_scope,
                                                        std::move(invite),
                                                        CallbacksFor(caller));
    if (direction == Direction::TERMINATING)
    {
        m_sessionToken = SessionTokenOf(m_focus.session->GetRemoteTarget());
    }
}

void
CallBridge::Forward(SipMessage onward, const MediaDescription& offer, const Endpoint& nextHop)
{
    const SipMessage& invite = Caller().session->GetInvite();
    Side& callee = Callee();
    onward.Add("From", SipNameAddr(m_core.GetSystem().participatingId));
    onward.CopyFrom(invite, "Accept-Contact").CopyFrom(invite, "Reject-Contact");
    onward.Add("P-Asserted-Service", MCPTT_ICSI);
    if (m_referred) // Clause 6.3.2.1.4, step 7
    {
        onward.Add("Supported", "tdialog").Add("Recv-Info", INFO_PACKAGE);
    }
    Introduce(callee, onward, true);
    onward = Relayed(invite, std::move(onward));
    // Clause 6.3.2.1.4, step 14, and clause 11.1.1.3.1.1, step 21. An alert needs its location.
    if (m_direction == Direction::ORIGINATING && (m_referred || m_group.empty()) &&
        !m_user.allowLocationWhenTalking && InfoOf(invite).value().alert != true)
    {
        RemoveLocation(onward);
    }
    ServedSession* host = BorrowSession(invite);
    // Clauses 6.3.2.2.5.3 and 6.3.2.2.6.3, step 1
    const McpttInfo info = host ? InfoOf(invite).value() : McpttInfo();
    if (host &&
        (info.emergency == true || info.imminentPeril == true || invite.Has("Priv-Answer-Mode")))
    {
        onward.Add("Replaces", std::exchange(host, nullptr)->GetReplacesValue());
    }
    else if (host)
    {
        callee.sdp = host->GetWriter();
    }
    RelayMedia(Caller(), offer, onward);
    m_relay.SetPriority(
        ResourcePriorityOf(invite, m_core.GetDirectory().service).value_or(Priority::NORMAL));
    if (m_automatic && !host)
    {
        m_unconfirmed = true;
        OnProvisional(SipMessage::Response(183).Add("P-Answer-State", "Unconfirmed"));
    }
    callee.session =
        host ? host->Call(m_scope.GetCall(), std::move(onward), m_automatic, CallbacksFor(callee))
             : std::make_unique<SipInviteSession>(callee.agent,
                                                  m_scope,
                                                  nextHop,
                                                  std::move(onward),
                                                  CallbacksFor(callee));
    m_setupGuard.Start(LongestSetup(m_scope));
}

ServedSession*
CallBridge::BorrowSession(const SipMessage& invite)
{
    ServedSession* session = m_core.GetSessions().Find(m_user.name);
    if (m_direction == Direction::ORIGINATING || !session || !session->IsFree() ||
        invite.Has("Replaces"))
    {
        return nullptr;
    }
    m_relay.UsePorts(session->GetChannel());
    return session;
}

void
CallBridge::LimitRinging(const Time& limit, std::function<Rejection()> onExpiry)
{
    m_onNoAnswer = std::move(onExpiry);
    m_tnp1.emplace(m_scope, "TNP1", [this] { End(ResponseFor(m_onNoAnswer())); });
    m_tnp1->Start(limit);
}

SipSessionCallbacks
CallBridge::CallbacksFor(Side& side)
{
    SipSessionCallbacks on;
    on.onProvisional = [this](const SipMessage& response) { OnProvisional(response); };
    on.onAnswered = [this](const SipMessage& response) { OnAnswered(response); };
    on.onFailed = [this](const SipMessage& response) {
        const bool gaveUpRinging =
            m_rang && response.GetStatus() == 480 && !response.Has("Warning");
        if (m_tnp1 && (gaveUpRinging || response.IsTimeout())) // Before TNP1, but no answer either
        {
            End(ResponseFor(m_onNoAnswer()));
            return;
        }
        SipMessage onward = SipMessage::Response(response.GetStatus());
        if (response.GetStatus() / 100 == 3)
        {
            onward.CopyFrom(response, "Contact");
        }
        End(Relayed(response, std::move(onward)));
    };
    on.onCancelled = [this](const SipMessage& cancel) {
        // If the client's answer crosses our CANCEL, the BYE that follows is ours to explain.
        const bool answeredElsewhere = cancel.GetParameter("Reason", "cause") == "200";
        End(Relayed(cancel, answeredElsewhere ? ReleaseFor(NOT_SELECTED) : SipMessage()));
    };
    on.onModify = [this, &side](const SipMessage& request, SipResponder responder) {
        PassOnRequest(side, request, std::move(responder));
    };
    on.onRequest = on.onModify;
    on.onEnded = [this](SipEndReason reason, const SipMessage& cause) {
        // Clauses 6.3.2.1.6 and 6.3.2.2.8.1
        End(Relayed(reason == SipEndReason::BYE ? cause : SipFailureRelease(), {}));
    };
    return on;
}

/// Clauses 6.3.2.1.5.1 and 6.3.2.2.4.1.
void
CallBridge::OnProvisional(const SipMessage& response)
{
    if (m_direction == Direction::ORIGINATING)
    {
        m_sessionToken = SessionTokenOf(response.GetUriOf("Contact"));
    }
    SipMessage onward = SipMessage::Response(response.GetStatus());
    m_rang |= response.GetStatus() == 180;
    Introduce(Caller(), onward, false);
    Caller().session->Progress(Relayed(response, std::move(onward)));
}

/// Clauses 6.3.2.1.5.2 and 6.3.2.2.4.2.
void
CallBridge::OnAnswered(const SipMessage& response)
{
    m_setupGuard.Stop();
    m_tnp1.reset();
    const auto answer = MediaOf(response);
    if (!answer)
    {
        m_scope.CountMalformed();
        End(SipMessage::Response(502));
        return;
    }
    Conclude(true);
    const bool originating = m_direction == Direction::ORIGINATING;
    if (originating)
    {
        m_sessionToken = SessionTokenOf(m_focus.session->GetRemoteTarget());
        m_scope.SetCall(response.GetCall());
    }
    if (ServedMbms* mbms = m_core.GetMbms())
    {
        m_mbms = mbms->Admit(*this, m_scope, m_relay);
    }
    SipMessage onward = SipMessage::Response(200);
    Introduce(Caller(), onward, true);
    if (m_unconfirmed)
    {
        onward.Add("P-Answer-State", "Confirmed");
    }
    onward = Relayed(response, std::move(onward));
    RelayMedia(Callee(), *answer, onward);
    Caller().session->Accept(std::move(onward.SetCall(m_scope.GetCall())),
                             originating ? SipRefresher::UAC : SipRefresher::UAS);
}

/// Clauses 6.3.2.1.9 and 6.3.2.2.10 for re-INVITE; INFO and UPDATE go the same way.
void
CallBridge::PassOnRequest(Side& from, const SipMessage& request, SipResponder responder)
{
    const bool negotiates = request.GetMethod() == "INVITE" || request.FindBody(SDP_TYPE);
    if (negotiates && std::exchange(m_negotiating, true))
    {
        // Glare across the bridge: if both were passed on, each would wait for the other.
        responder.Respond(491);
        return;
    }
    SipMessage onward = SipMessage::Request(request.GetMethod());
    if (request.GetMethod() == "INVITE" && &from == &m_focus)
    {
        onward.Add("Supported", "tdialog");
    }
    else if (auto info = request.GetMethod() == "INVITE" ? InfoOf(request) : std::nullopt)
    {
        m_core.Vouch(m_user, *info); // Clauses 10.1.1.3.1.3 and 11.1.1.3.1.3
        AddInfo(onward, *info);
    }
    onward = Relayed(request, std::move(onward));
    if (request.FindBody(SDP_TYPE))
    {
        const auto offer = MediaOf(request);
        if (!offer)
        {
            m_negotiating = false;
            responder.Respond(488);
            return;
        }
        RelayMedia(from, *offer, onward);
    }
    Side& to = Opposite(from);
    auto waiting = std::make_shared<SipResponder>(std::move(responder));
    to.session->RelayRequest(
        std::move(onward),
        [this, &to, waiting, negotiates](const SipMessage& response) {
            m_negotiating &= !negotiates;
            SipMessage back = Relayed(response, SipMessage::Response(response.GetStatus()));
            if (const auto answer = MediaOf(response); answer && response.IsSuccess())
            {
                RelayMedia(to, *answer, back);
                back.Add("Supported", &to == &m_client ? "tdialog" : "tdialog, norefersub");
                const auto priority =
                    ResourcePriorityOf(waiting->GetRequest(), m_core.GetDirectory().service);
                if (priority)
                {
                    m_relay.SetPriority(*priority);
                }
            }
            waiting->Respond(std::move(back));
        });
}

void
CallBridge::Conclude(bool accepted)
{
    if (const auto handler = std::exchange(onOutcome, nullptr))
    {
        handler(accepted);
    }
}

void
CallBridge::End(const SipMessage& content)
{
    Conclude(false);
    if (m_direction == Direction::TERMINATING || content.GetStatus() == 0)
    {
        m_core.GetReturns().NoteEnd(m_user, m_group, content);
    }
    Caller().session->End(content);
    Callee().session->End(content.GetStatus() == 0 ? content : SipMessage());
    m_core.Remove(*this);
}

SipMessage
CallBridge::Relayed(const SipMessage& received, SipMessage onward) const
{
    for (const char* name : {"Warning",
                             "P-Answer-State",
                             "Retry-After",
                             "Resource-Priority",
                             "Reason",
                             "Privacy",
                             "Replaces",
                             "Recv-Info",
                             "Info-Package"})
    {
        if (!onward.Has(name))
        {
            onward.CopyFrom(received, name);
        }
    }
    AssertIdentity(onward, m_core.GetSystem().participatingId);
    const SipBody* sdp = received.FindBody(SDP_TYPE);
    for (const SipBody& body : received.GetBodies())
    {
        if (&body != sdp && !onward.FindBody(body.type))
        {
            onward.AddBody(body);
        }
    }
    return onward;
}

void
CallBridge::RelayMedia(Side& from, const MediaDescription& media, SipMessage& onward)
{
    const bool fromClient = &from == &m_client;
    Opposite(from).sdp.AddTo(onward,
                             fromClient ? m_relay.FromClient(media) : m_relay.FromCore(media));
}

void
CallBridge::Introduce(const Side& side, SipMessage& message, bool final) const
{
    // Clause 4.5: our session identity maps to the controlling function's by sharing its token.
    const std::string& self = m_core.GetSystem().participatingId;
    const std::string uri = m_sessionToken.empty() ? self : SessionIdentity(self, m_sessionToken);
    if (&side == &m_client)
    {
        // Clause 6.3.2.2.3, step 4 e)
        const std::string others =
            message.IsRequest() ? OtherParametersOf(m_focus.session->GetRemoteTarget()) : "";
        message.Add("Contact", FocusContact(uri + others));
        message.Add("Supported", final ? "tdialog, norefersub" : "norefersub");
        return;
    }
    message.Add("Contact", McpttContact(uri));
    if (final && !message.IsRequest())
    {
        message.Add("Supported", "tdialog");
    }
}

} // namespace ns3::mcptt
