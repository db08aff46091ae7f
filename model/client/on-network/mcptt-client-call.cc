// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-client-call.h"

#include "ns3/mcptt-on-network-service.h"
#include "ns3/mcptt-resource-priority.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttClientCall");

// clang-format off
const ClientCall::Engine::Table ClientCall::TABLE{
    "client call",
    {"idle", "calling", "ringing", "established", "ended"},
    {"user calls", "user answers", "user declines", "user hangs up", "R: INVITE",
     "R: INVITE with a bad key", "R: 1xx", "R: 2xx",
     "R: failure", "R: CANCEL", "R: BYE", "session lost", "no response"},
    {
    // from              event                 guard                                action                        to                  clause
    {State::IDLE,        Event::USER_CALLS,    ALWAYS,                              &ClientCall::SendFirstInvite, State::CALLING,     "10.1.1.2.1.1"},
    {State::CALLING,     Event::PROVISIONAL,   ALWAYS,                              &ClientCall::NoteAlerting,    STAY,               "10.1.1.2.1.1"},
    {State::CALLING,     Event::SUCCESS,       ALWAYS,                              &ClientCall::Establish,       State::ESTABLISHED, "10.1.1.2.1.1"},
    {State::CALLING,     Event::FAILURE,       ALWAYS,                              &ClientCall::RetryOrFail,     STAY,               "10.1.1.2.1.1"},
    {State::CALLING,     Event::USER_HANGS_UP, ALWAYS,                              &ClientCall::Cancel,          State::ENDED,       "6.2.5.1"},
    {State::CALLING,     Event::NO_RESPONSE,   ALWAYS,                              &ClientCall::TimeOut,         State::ENDED,       "6.2.5.1"},
    {State::CALLING,     Event::BYE,           ALWAYS,                              &ClientCall::BeReleasedEarly, State::ENDED,       "6.2.6"},
    {State::IDLE,        Event::BAD_INVITE,    ALWAYS,                              &ClientCall::RefuseBadKey,    State::ENDED,       "11.1.1.2.1.2"},
    {State::IDLE,        Event::CANCEL,        ALWAYS,                              &ClientCall::StopRinging,     State::ENDED,       "RFC 3261 9.2"},
    {State::IDLE,        Event::USER_HANGS_UP, ALWAYS,                              &ClientCall::Decline,         State::ENDED,       "6.2.3.2"},
    {State::IDLE,        Event::INVITE,        &ClientCall::CommencesAutomatically, &ClientCall::Accept,          State::ESTABLISHED, "6.2.3.1"},
    {State::IDLE,        Event::INVITE,        ALWAYS,                              &ClientCall::Ring,            State::RINGING,     "6.2.3.2"},
    {State::RINGING,     Event::USER_ANSWERS,  ALWAYS,                              &ClientCall::Accept,          State::ESTABLISHED, "6.2.3.2"},
    {State::RINGING,     Event::USER_DECLINES, ALWAYS,                              &ClientCall::Decline,         State::ENDED,       "6.2.3.2"},
    {State::RINGING,     Event::USER_HANGS_UP, ALWAYS,                              &ClientCall::Decline,         State::ENDED,       "6.2.3.2"},
    {State::RINGING,     Event::CANCEL,        ALWAYS,                              &ClientCall::StopRinging,     State::ENDED,       "RFC 3261 9.2"},
    {State::RINGING,     Event::NO_RESPONSE,   ALWAYS,                              &ClientCall::StopRinging,     State::ENDED,       "RFC 3261 13.3.1"},
    {State::ESTABLISHED, Event::USER_HANGS_UP, ALWAYS,                              &ClientCall::Leave,           State::ENDED,       "6.2.4.1"},
    {State::ESTABLISHED, Event::BYE,           ALWAYS,                              &ClientCall::BeReleased,      State::ENDED,       "6.2.6"},
    {State::ESTABLISHED, Event::SESSION_LOST,  ALWAYS,                              &ClientCall::BeLost,          State::ENDED,       "RFC 4028 10"},
    {State::ESTABLISHED, Event::NO_RESPONSE,   ALWAYS,                              &ClientCall::Abandon,         State::ENDED,       "6.2.4.1"},
    }};

// clang-format on

ClientCall::ClientCall(OnNetworkService& service,
                       CallId call,
                       MediaOptions options,
                       CallPriority priority)
    : Call(service),
      m_service(service),
      m_scope(service.GetEntity(), call),
      m_media(m_scope,
              service.GetTransport(),
              service.GetTerminal().GetMediaSettings(),
              std::move(options)),
      m_machine(*this, m_scope, TABLE, State::IDLE),
      m_priority(std::move(priority)),
      m_signalling(service, m_scope, m_media),
      m_setupGuard(m_scope, "SetupGuard", [this] { m_machine.Fire(Event::NO_RESPONSE); }),
      m_userReaction(m_scope,
                     "UserReaction",
                     [this] {
                         const bool declines =
                             m_service.GetHabits().answering == Answering::DECLINE;
                         m_machine.Fire(declines ? Event::USER_DECLINES : Event::USER_ANSWERS);
                     }),
      m_work(m_scope, "Cryptography", [this] { std::exchange(m_afterWork, nullptr)(); })
{
    m_media.SetRecovery(m_recovery);
    GetEmergencyStates()->SetCall(call);
    FollowPriority();
}

void
ClientCall::Close()
{
    m_signalling.Close();
    m_crossingInvite.Close();
    for (ProtocolTimer* timer : {&m_work, &m_userReaction, &m_setupGuard})
    {
        timer->Stop();
    }
    m_priority.Close();
    m_media.Close();
}

void
ClientCall::Originate(CallRecord attempt, std::optional<Time> pressed, bool alert)
{
    NS_ASSERT_MSG(m_machine.In(State::IDLE), "a call starts twice");
    m_attempt = std::move(attempt);
    m_attempt.priority = m_priority.BeginCall({m_attempt.priority, alert});
    FollowPriority();
    m_scope.Report(m_attempt);
    if (pressed)
    {
        m_media.Press(*pressed);
    }

    m_machine.Fire(Event::USER_CALLS);
}

void
ClientCall::Receive(SipResponder invite, const MediaDescription& offer)
{
    m_offer = offer;
    m_signalling.Receive(std::move(invite), Callbacks());
    m_sessionIdentity = GetSession()->GetRemoteTarget();
    After(GetTimeFor(Work::READ_INVITE, offer), [this] {
        m_machine.Fire(TakeKey(m_offer) ? Event::INVITE : Event::BAD_INVITE,
                       GetSession()->GetInvite());
    });
}

void
ClientCall::Answer()
{
    m_machine.Fire(Event::USER_ANSWERS);
}

void
ClientCall::Press(const GroupCallOptions& options)
{
    Answer();
    m_media.Press();
    Upgrade(options.priority, options.alert);
}

void
ClientCall::PressAgain(const GroupCallOptions& options)
{
    m_service.GetPressKeeper().Raise(options.priority, options.alert);
    Upgrade(options.priority, options.alert);
}

void
ClientCall::Release()
{
    m_media.Release();
}

void
ClientCall::Upgrade(Priority priority, bool alert)
{
    if (priority != Priority::NORMAL)
    {
        ChangePriority({priority, alert});
    }
}

void
ClientCall::Flush()
{
    m_media.Flush();
}

void
ClientCall::HangUp()
{
    m_machine.Fire(Event::USER_HANGS_UP);
}

void
ClientCall::FollowPriority()
{
    m_media.SetPriority(GetEmergencyStates()->GetPriority());
}

void
ClientCall::GiveUp()
{
    m_machine.Fire(Event::NO_RESPONSE);
}

bool
ClientCall::IsStalled() const
{
    return IsCalling() && !m_attempt.alerted && m_scope.Get(CounterId::PressRetries) != 0 &&
           Simulator::Now() - m_attempt.requested >= SipTimeout(m_scope);
}

bool
ClientCall::OutlastsItsPress() const
{
    return IsCalling() && m_attempt.byPress && !m_media.IsPressed() && !m_attempt.alerted &&
           m_attempt.priority == Priority::NORMAL;
}

bool
ClientCall::MayCrossInvitation() const
{
    return m_attempt.outcome == CallOutcome::ESTABLISHED &&
           Simulator::Now() - m_attempt.requested < m_scope.Get(TimerId::SipT4);
}

void
ClientCall::Invite(const std::string& requestUri)
{
    m_requestUri = requestUri;
    After(GetTimeFor(Work::SEND_INVITE, {}), [this] { SendInvite(); });
}

void
ClientCall::SendInvite()
{
    m_signalling.ChooseWay();
    m_offer = m_media.Offer(m_attempt.byPress);
    SipMessage invite = m_service.NewRequest("INVITE", m_requestUri);
    invite.Add("Contact", m_service.GetContact()).Add("Recv-Info", INFO_PACKAGE);
    McpttInfo info;
    info.functionalAlias = m_service.GetAliases().GetActiveId();
    MediaDescription offer = m_offer;
    CompleteInvite(invite, info, offer);
    const bool located = m_priority.Complete(invite, info);
    AddInfo(invite, info);
    if (!located && m_attempt.byPress && m_service.GetProfile().allowLocationWhenTalking)
    {
        m_service.AddLocation(invite, false);
    }
    if (!m_signalling.Invite(std::move(invite), offer, Callbacks()))
    {
        SendInvite();
        return;
    }
    m_setupGuard.Start(LongestSetup(m_scope));
    m_media.SetAcknowledgedSetup(m_attempt.acknowledged);
}

void
ClientCall::HoldCrossingInvite(SipResponder invite)
{
    m_crossingInvite.Respond(486);
    m_crossingInvite = std::move(invite);
}

bool
ClientCall::CommencesAutomatically(const SipMessage& invite) const
{
    // Clause 11.1.1.2.1.2, steps 9 and 10. Who replaces a call takes it over (RFC 3891 clause 3).
    const bool takesOver = invite.Has("Replaces") && InfoOf(invite).value().callTransfer == true &&
                           !m_service.GetPreEstablished().IsReplacedBy(invite);
    if (invite.Has("Priv-Answer-Mode") || takesOver)
    {
        return AsksForAuto(invite, "Priv-Answer-Mode") || takesOver;
    }
    if (!invite.Has("Answer-Mode") && InfoOf(invite).value().sessionType == CHAT_SESSION)
    {
        return true; // Clause 10.1.2.2.1.6
    }
    return m_service.GetHabits().answering == Answering::AUTO &&
           !invite.HasToken("Answer-Mode", "Manual");
}

void
ClientCall::SendFirstInvite()
{
    Invite(GetFirstRequestUri());
}

void
ClientCall::NoteAlerting()
{
    if (!m_attempt.alerted)
    {
        m_attempt.alerted = Simulator::Now();
        m_media.SetAlerted();
        m_scope.Report(m_attempt); // The run may end before the answer.
    }
}

void
ClientCall::Establish(const SipMessage& response)
{
    m_setupGuard.Stop();
    const auto answer = MediaOf(response);
    if (!answer)
    {
        m_scope.CountMalformed();
        Fail(CallOutcome::REJECTED, "no usable SDP answer", response);
        return;
    }
    m_crossingInvite.Respond(486);
    if (!TakeKey(*answer))
    {
        GetSession()->End(ReleaseFor(SIGNATURE_FAILED));
        Fail(CallOutcome::REJECTED, "bad signature", response);
        return;
    }
    m_sessionIdentity = GetSession()->GetRemoteTarget();
    m_unconfirmed = response.HasToken("P-Answer-State", "Unconfirmed");
    OnAnswered(response);
    m_attempt.outcome = CallOutcome::ESTABLISHED;
    m_attempt.sipStatus = response.GetStatus();
    m_attempt.warning = WarningCodeOf(response);
    if (response.GetCall() != m_attempt.call && response.GetCall() != CallId::NONE)
    {
        m_attempt.joined = response.GetCall();
        m_scope.SetCall(m_attempt.joined);
        GetEmergencyStates()->SetCall(m_attempt.joined);
    }
    m_priority.Conclude(response);
    FollowPriority();
    m_scope.Report(m_attempt);
    Report(ParticipantRecord::JOINED);
    if (m_attempt.joined != CallId::NONE)
    {
        m_scope.Report(LateEntryRecord{m_attempt.joined, m_attempt.requested});
    }
    m_media.SetAcknowledgedSetup(m_attempt.acknowledged);
    m_media.Accept(*answer);
    m_changes.SendNext();
    OnEstablished();
}

void
ClientCall::RetryOrFail(const SipMessage& response)
{
    if (m_signalling.FallsBack(response))
    {
        Invite(m_requestUri);
        return;
    }
    if (HasWarning(response, warning::USER_UNKNOWN))
    {
        m_service.GetRegistration().Recover();
    }
    else if (m_priority.Corrects(response))
    {
        m_attempt.priority = GetEmergencyStates()->GetPriority();
        FollowPriority();
        Invite(GetFirstRequestUri());
        return;
    }
    else if (Retry(response))
    {
        return;
    }
    if (response.GetStatus() == 408 || response.IsTimeout())
    {
        Fail(CallOutcome::TIMED_OUT, "call timed out", response);
    }
    else
    {
        Fail(CallOutcome::REJECTED, "call rejected", response);
    }
}

void
ClientCall::Cancel()
{
    m_media.Release();
    Fail(CallOutcome::CANCELLED, "call cancelled");
}

void
ClientCall::TimeOut()
{
    if (GetSession())
    {
        GetSession()->End(SipFailureRelease());
    }
    Fail(CallOutcome::TIMED_OUT, "call timed out", SipMessage::Timeout());
}

void
ClientCall::BeReleasedEarly()
{
    Fail(CallOutcome::REJECTED, "call released");
}

void
ClientCall::RefuseBadKey()
{
    Refuse({488, warning::BAD_SIGNATURE});
}

void
ClientCall::Ring()
{
    SipMessage response = SipMessage::Response(GetAlertingStatus());
    if (response.GetStatus() == 180)
    {
        response.Add("Require", "timer"); // Clause 6.2.3.2.1
    }
    GetSession()->Progress(std::move(response.Add("Contact", m_service.GetContact())));
    Report(ParticipantRecord::RINGING);
    m_setupGuard.Start(GetLongestRinging());
    if (const auto delay = m_service.GetHabits().DrawReactionTime(m_scope))
    {
        m_userReaction.Start(*delay);
    }
}

void
ClientCall::Accept()
{
    m_setupGuard.Stop();
    m_userReaction.Stop();
    if (JoinsByAnswering())
    {
        Report(ParticipantRecord::JOINED);
    }
    m_signalling.Accept(AnswerTo(GetSession()->GetInvite(), m_offer));
    m_changes.SendNext();
    OnEstablished();
}

void
ClientCall::Decline()
{
    Refuse({480, warning::USER_DECLINED});
}

void
ClientCall::Refuse(const Rejection& rejection)
{
    NS_LOG_INFO(m_service.GetProfile().name << " refuses a call with " << rejection.status);
    GetSession()->End(ResponseFor(rejection));
    StopRinging();
}

void
ClientCall::StopRinging()
{
    Report(ParticipantRecord::REFUSED);
    Finish(Ending::NEVER_JOINED);
}

void
ClientCall::Leave()
{
    m_media.Release();
    Finish(Ending::LEFT);
}

void
ClientCall::BeReleased(const SipMessage& bye)
{
    if (InfoOf(bye).value_or(McpttInfo()).releaseReason == NOT_SELECTED)
    {
        m_media.DenyPress("not selected");
    }
    Finish(Ending::RELEASED, bye);
}

void
ClientCall::BeLost()
{
    NS_LOG_INFO(m_service.GetProfile().name << " has lost the session of a call");
    Finish(Ending::LOST);
}

/// The Reason field tells the server that the user has not left by choice.
void
ClientCall::Abandon()
{
    GetSession()->End(SipFailureRelease());
    Finish(Ending::LOST);
}

SipSessionCallbacks
ClientCall::Callbacks()
{
    SipSessionCallbacks on;
    on.onProvisional = [this](const SipMessage& m) { m_machine.Fire(Event::PROVISIONAL, m); };
    on.onAnswered = [this](const SipMessage& m) {
        After(GetTimeFor(Work::READ_ANSWER, MediaOf(m).value_or(MediaDescription())),
              [this, m] { m_machine.Fire(Event::SUCCESS, m); });
    };
    on.onFailed = [this](const SipMessage& m) { m_machine.Fire(Event::FAILURE, m); };
    on.onCancelled = [this](const SipMessage& m) { m_machine.Fire(Event::CANCEL, m); };
    on.onModify = [this](const SipMessage& request, SipResponder responder) {
        Renegotiate(request, std::move(responder));
    };
    on.onRequest = [this](const SipMessage& m, SipResponder responder) { OnInfo(m, responder); };
    on.onEnded = [this](SipEndReason reason, const SipMessage& cause) {
        // RFC 3261 clause 15: a caller may send BYE early.
        if (m_machine.In(State::RINGING) || m_machine.In(State::IDLE))
        {
            m_machine.Fire(Event::CANCEL, cause);
            return;
        }
        const bool lost = IsEstablished() && SipEndedByFailure(reason, cause);
        m_machine.Fire(lost ? Event::SESSION_LOST : Event::BYE, cause);
    };
    return on;
}

/// Clauses 10.1.1.2.1.6 and 11.1.1.2.1.3.
void
ClientCall::Renegotiate(const SipMessage& request, SipResponder responder)
{
    const auto offer = MediaOf(request);
    if (!offer || !IsEstablished()) // The key in the answer may still be being checked.
    {
        responder.Respond(offer ? 491 : 488);
        return;
    }
    GetEmergencyStates()->TakeNews(InfoOf(request).value_or(McpttInfo()));
    FollowPriority();
    if (request.GetMethod() == "UPDATE") // Clause 6.3.3.1.8
    {
        const auto corrected = ResourcePriorityOf(request, m_service.GetDirectory().service);
        m_media.SetPriority(corrected.value_or(GetEmergencyStates()->GetPriority()));
    }
    responder.Respond(AnswerTo(request, *offer));
}

/// RFC 6086 clause 4.2.2, and clauses 6.2.8.1.13 and 6.2.8.3.7.
void
ClientCall::OnInfo(const SipMessage& request, SipResponder& responder)
{
    const bool known = request.HasToken("Info-Package", INFO_PACKAGE);
    responder.Respond(known ? 200 : 469);
    if (const auto info = InfoOf(request); info && known)
    {
        GetEmergencyStates()->TakeVerdict(*info);
        OnInformed(*info);
        FollowPriority();
    }
}

SipMessage
ClientCall::AnswerTo(const SipMessage& request, const MediaDescription& offer)
{
    SipMessage response = SipMessage::Response(200);
    response.Add("Contact", m_service.GetContact());
    m_service.AddPrivacy(response);
    McpttInfo info;
    info.calledPartyId = m_service.GetProfile().id;
    MediaDescription answer = m_media.Answer(offer);
    CompleteAnswer(request, info, answer);
    AddInfo(response, info);
    m_signalling.AddSdp(response, answer);
    return response;
}

void
ClientCall::After(const Time& work, std::function<void()> step)
{
    if (work.IsZero())
    {
        step();
        return;
    }
    m_afterWork = std::move(step);
    m_work.Start(work);
}

void
ClientCall::Fail(CallOutcome outcome, const char* cause, const SipMessage& response)
{
    NS_LOG_INFO("the call of " << m_attempt.caller << " to " << m_attempt.target
                               << " ends: " << cause << ", status " << response.GetStatus());
    m_attempt.outcome = outcome;
    m_attempt.sipStatus = response.IsTimeout() ? 0 : response.GetStatus();
    m_attempt.warning = WarningCodeOf(response);
    m_scope.Report(m_attempt);
    if (outcome != CallOutcome::CANCELLED)
    {
        m_service.GetPressKeeper().OnFailed(*this, response);
    }
    if (IsRefusal(response))
    {
        m_media.DenyPress(cause);
    }
    else
    {
        m_media.FailPress(cause);
    }
    if (response.GetStatus() >= 300)
    {
        m_priority.Conclude(response);
    }
    // After 408 the controlling function invites again.
    const bool unwanted = outcome == CallOutcome::CANCELLED || IsRefusal(response);
    m_crossingInvite.Respond(unwanted ? 486 : 408);
    Finish(Ending::NEVER_JOINED, response);
}

void
ClientCall::Report(ParticipantRecord::Step step, bool byChoice) const
{
    m_scope.Report(
        ParticipantRecord{m_scope.GetCall(), m_service.GetProfile().name, step, byChoice});
}

void
ClientCall::Finish(Ending ending, const SipMessage& cause)
{
    GetEmergencyStates()->Release();
    if (ending == Ending::RELEASED)
    {
        m_service.GetPressKeeper().OnReleased(*this);
    }
    else if (ending == Ending::LOST)
    {
        m_service.GetPressKeeper().OnLost(*this);
    }
    OnEnding(ending, cause);
    m_media.Stop();
    if (ending != Ending::NEVER_JOINED)
    {
        Report(ending == Ending::LOST ? ParticipantRecord::LOST : ParticipantRecord::LEFT,
               ending == Ending::LEFT);
    }
    m_service.Remove(*this);
}

} // namespace ns3::mcptt
