// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-call-bridge.h"

#include "ns3/mcptt-location-info.h"
#include "ns3/mcptt-participating-core.h"
#include "ns3/mcptt-resource-priority.h"
#include "ns3/mcptt-served-mbms.h"
#include "ns3/mcptt-sip-sdp.h"
#include "ns3/mcptt-turn.h"

#include "ns3/log.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttCallBridge");

namespace
{

/// The parameters of a session identity apart from its token. A semicolon precedes each.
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

/// Whether a request in a dialog starts an offer/answer exchange.
bool
Negotiates(const SipMessage& request)
{
    return request.GetMethod() == "INVITE" || request.FindBody(SDP_TYPE);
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

using Bridge = CallBridge;

// clang-format off
const Bridge::Engine::Table Bridge::TABLE{
    "call at the participating function",
    {"Inviting", "Ringing", "Established", "Negotiating", "Closed"},
    {"R: 180", "R: other provisional response", "R: 2xx", "R: 2xx without usable SDP", "R: 300-699 or timeout", "R: CANCEL",
     "TNP1 expired", "Set-up takes too long", "R: offer", "R: other request", "Offer answered or refused",
     "A session has ended", "Closed by the function"},
    {
    // from                     event          guard                        action                     to           clause
    {{INVITING, RINGING},       R_180,         ALWAYS,                      &Bridge::PassProvisional,  RINGING,     "6.3.2.2.4.1"},
    {{INVITING, RINGING},       R_PROVISIONAL, ALWAYS,                      &Bridge::PassProvisional,  STAY,        "6.3.2.1.5.1"},
    {{INVITING, RINGING},       R_ANSWER,      ALWAYS,                      &Bridge::PassAnswer,       ESTABLISHED, "6.3.2.1.5.2"},
    {{INVITING, RINGING},       R_BAD_ANSWER,  ALWAYS,                      &Bridge::RefuseBadAnswer,  STAY,        "RFC 3261 21.5.3"},
    {RINGING,                   R_FAILURE,     &Bridge::GivesUpBeforeTnp1,  &Bridge::EndUnanswered,    STAY,        "6.3.2.5"},
    {{INVITING, RINGING},       R_FAILURE,     &Bridge::TimesOutBeforeTnp1, &Bridge::EndUnanswered,    STAY,        "6.3.2.5"},
    {{INVITING, RINGING},       R_FAILURE,     ALWAYS,                      &Bridge::PassFailure,      STAY,        "RFC 3261 13.2.2.3"},
    {{INVITING, RINGING},       R_CANCEL,      ALWAYS,                      &Bridge::PassCancel,       STAY,        "RFC 3261 9.2"},
    {{INVITING, RINGING},       TNP1_EXPIRY,   ALWAYS,                      &Bridge::EndUnanswered,    STAY,        "6.3.2.5"},
    {{INVITING, RINGING},       GUARD_EXPIRY,  ALWAYS,                      &Bridge::EndTimedOut,      STAY,        "RFC 3261 21.4.9"},
    {ESTABLISHED,               R_OFFER,       ALWAYS,                      &Bridge::PassRequest,      NEGOTIATING, "6.3.2.1.9"},
    {ANY_STATE,                 R_OFFER,       ALWAYS,                      &Bridge::RefuseGlare,      STAY,        "RFC 3261 14.2"},
    {NEGOTIATING,               OFFER_SETTLED, ALWAYS,                      NO_ACTION,                 ESTABLISHED, "6.3.2.1.9"},
    {ANY_STATE,                 R_REQUEST,     ALWAYS,                      &Bridge::PassRequest,      STAY,        "RFC 3261 12.2"},
    {ANY_STATE,                 SESSION_ENDED, ALWAYS,                      &Bridge::PassRelease,      STAY,        "6.3.2.1.6"},
    // Each action above that ends the call has the function close the bridge, which takes this row.
    {{INVITING, RINGING, ESTABLISHED, NEGOTIATING},
                                CLOSE,         ALWAYS,                      &Bridge::ReleaseResources, CLOSED,      "6.3.2.1.6"},
    }};

// clang-format on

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
      m_setupGuard(m_scope, "SetupGuard", [this] { m_machine.Fire(GUARD_EXPIRY); }),
      m_referred(invite.IsSubstituted()),
      m_machine(*this, m_scope, TABLE, INVITING, Steps::UNTRACED),
      m_client{core.GetAccessAgent(), SdpWriter(m_scope.RandomBits()), nullptr},
      m_focus{core.GetCoreAgent(), SdpWriter(m_scope.RandomBits()), nullptr}
{
    Side& caller = Caller();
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
CallBridge::Forward(SipMessage onward,
                    const MediaDescription& offer,
                    const Endpoint& nextHop,
                    bool automatic)
{
    NS_ASSERT_MSG(!Callee().session, "an INVITE is forwarded twice");
    NS_LOG_INFO("Forwards the INVITE " << (m_direction == Direction::ORIGINATING ? "from " : "to ")
                                       << m_user.name);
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
    m_answersEarly = automatic && !host;
    if (m_answersEarly)
    {
        SipMessage unconfirmed = SipMessage::Response(183);
        unconfirmed.Add("P-Answer-State", "Unconfirmed");
        PassProvisional({&unconfirmed});
    }
    callee.session =
        host ? host->Call(m_scope.GetCall(), std::move(onward), automatic, CallbacksFor(callee))
             : std::make_unique<SipInviteSession>(callee.agent,
                                                  m_scope,
                                                  nextHop,
                                                  std::move(onward),
                                                  CallbacksFor(callee));
    m_setupGuard.Start(LongestSetup(m_scope));
}

void
CallBridge::Close()
{
    m_machine.Fire(CLOSE);
}

void
CallBridge::EndConference()
{
    if (std::unique_ptr<ConferenceRelay> relay = std::move(conference))
    {
        relay->Close();
        Retire(std::move(relay));
    }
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
    m_tnp1.emplace(m_scope, "TNP1", [this] { m_machine.Fire(TNP1_EXPIRY); });
    m_tnp1->Start(limit);
}

SipSessionCallbacks
CallBridge::CallbacksFor(Side& side)
{
    SipSessionCallbacks on;
    on.onProvisional = [this](const SipMessage& response) {
        m_machine.Fire(response.GetStatus() == 180 ? R_180 : R_PROVISIONAL, {&response});
    };
    on.onAnswered = [this](const SipMessage& response) {
        const auto answer = MediaOf(response);
        m_machine.Fire(answer ? R_ANSWER : R_BAD_ANSWER, {&response, answer ? &*answer : nullptr});
    };
    on.onFailed = [this](const SipMessage& response) { m_machine.Fire(R_FAILURE, {&response}); };
    on.onCancelled = [this](const SipMessage& cancel) { m_machine.Fire(R_CANCEL, {&cancel}); };
    on.onModify = [this, &side](const SipMessage& request, SipResponder responder) {
        m_machine.Fire(Negotiates(request) ? R_OFFER : R_REQUEST,
                       {&request, nullptr, &side, &responder});
    };
    on.onRequest = on.onModify;
    on.onEnded = [this](SipEndReason reason, const SipMessage& cause) {
        const SipMessage failure = reason == SipEndReason::BYE ? SipMessage() : SipFailureRelease();
        m_machine.Fire(SESSION_ENDED, {reason == SipEndReason::BYE ? &cause : &failure});
    };
    return on;
}

/// A client that cannot be reached has not answered either.
bool
CallBridge::TimesOutBeforeTnp1(const Input& input) const
{
    return m_tnp1 && input.message->IsTimeout();
}

/// A client that has rung for as long as it will sends a 480 without a warning.
bool
CallBridge::GivesUpBeforeTnp1(const Input& input) const
{
    return m_tnp1 && input.message->GetStatus() == 480 && !input.message->Has("Warning");
}

/// Clauses 6.3.2.1.5.1 and 6.3.2.2.4.1.
void
CallBridge::PassProvisional(const Input& input)
{
    const SipMessage& response = *input.message;
    if (m_direction == Direction::ORIGINATING)
    {
        m_sessionToken = SessionTokenOf(response.GetUriOf("Contact"));
    }
    SipMessage onward = SipMessage::Response(response.GetStatus());
    Introduce(Caller(), onward, false);
    Caller().session->Progress(Relayed(response, std::move(onward)));
}

/// Clauses 6.3.2.1.5.2 and 6.3.2.2.4.2.
void
CallBridge::PassAnswer(const Input& input)
{
    const SipMessage& response = *input.message;
    StopSetupTimers();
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
    if (m_answersEarly)
    {
        onward.Add("P-Answer-State", "Confirmed");
    }
    onward = Relayed(response, std::move(onward));
    RelayMedia(Callee(), *input.answer, onward);
    Caller().session->Accept(std::move(onward.SetCall(m_scope.GetCall())),
                             originating ? SipRefresher::UAC : SipRefresher::UAS);
}

void
CallBridge::RefuseBadAnswer()
{
    NS_LOG_WARN("A 2xx in the call of " << m_user.name << " has no usable SDP answer");
    StopSetupTimers();
    m_scope.CountMalformed();
    End(SipMessage::Response(502));
}

void
CallBridge::PassFailure(const Input& input)
{
    const SipMessage& response = *input.message;
    SipMessage onward = SipMessage::Response(response.GetStatus());
    if (response.GetStatus() / 100 == 3)
    {
        onward.CopyFrom(response, "Contact");
    }
    End(Relayed(response, std::move(onward)));
}

/// If the client's answer crosses the CANCEL, a BYE follows, and that must give the reason.
void
CallBridge::PassCancel(const Input& input)
{
    const bool answeredElsewhere = input.message->GetParameter("Reason", "cause") == "200";
    End(Relayed(*input.message, answeredElsewhere ? ReleaseFor(NOT_SELECTED) : SipMessage()));
}

void
CallBridge::EndUnanswered()
{
    End(ResponseFor(m_onNoAnswer()));
}

void
CallBridge::EndTimedOut()
{
    End(SipMessage::Response(408));
}

/// Clauses 6.3.2.1.9 and 6.3.2.2.10 describe this for a re-INVITE. INFO and UPDATE go the same way.
void
CallBridge::PassRequest(const Input& input)
{
    const SipMessage& request = *input.message;
    Side& from = *input.from;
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
            m_machine.Fire(OFFER_SETTLED);
            input.responder->Respond(488);
            return;
        }
        RelayMedia(from, *offer, onward);
    }
    Side& to = Opposite(from);
    auto waiting = std::make_shared<SipResponder>(std::move(*input.responder));
    to.session->RelayRequest(std::move(onward), [this, &to, waiting](const SipMessage& response) {
        if (Negotiates(waiting->GetRequest()))
        {
            m_machine.Fire(OFFER_SETTLED);
        }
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

/// If offers from both sides were passed on, each would wait for the other.
void
CallBridge::RefuseGlare(const Input& input)
{
    NS_LOG_INFO("An offer in the call of " << m_user.name << " has crossed another");
    input.responder->Respond(491);
}

/// Clauses 6.3.2.1.6 and 6.3.2.2.8.1.
void
CallBridge::PassRelease(const Input& input)
{
    End(Relayed(*input.message, {}));
}

void
CallBridge::ReleaseResources()
{
    m_focus.session->Close();
    m_client.session->Close();
    if (m_tnp1)
    {
        m_tnp1->Stop();
    }
    m_setupGuard.Stop();
    if (m_mbms)
    {
        m_core.GetMbms()->Dismiss(*m_mbms);
    }
    m_relay.Close();
    EndConference();
}

void
CallBridge::StopSetupTimers()
{
    m_setupGuard.Stop();
    m_tnp1.reset();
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
    NS_ASSERT(!m_machine.In(CLOSED));
    NS_LOG_INFO("The call of " << m_user.name << " ends in the state " << m_machine.GetStateName()
                               << " with status " << content.GetStatus());
    Conclude(false);
    if (m_direction == Direction::TERMINATING || content.GetStatus() == 0)
    {
        m_core.GetReturns().NoteEnd(m_user, m_group, content);
    }
    Caller().session->End(content);
    Callee().session->End(content.GetStatus() == 0 ? content : SipMessage());
    m_core.CloseBridge(*this);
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
    // Clause 4.5: this function's session identity has the token of the controlling function's.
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
