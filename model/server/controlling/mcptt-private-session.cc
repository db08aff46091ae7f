// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-private-session.h"

#include "ns3/mcptt-admission.h"
#include "ns3/mcptt-resource-priority.h"

#include "ns3/log.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttPrivateSession");

namespace
{

FloorRules
PrivateRulesFor(const MediaDescription& offer, FocusCore& core)
{
    FloorRules rules = core.GetCommonRules();
    rules.floorControl = offer.floor.has_value(); // Clause 11.1.2.4.2
    rules.hangTime = core.GetDirectory().service.privateHangTime;
    return rules;
}

bool
IsOnHold(const MediaDescription& media)
{
    return !media.sends || !media.receives;
}

} // namespace

using Private = PrivateSession;

// clang-format off
const Private::Engine::Table Private::TABLE{
    "private session",
    {"inviting", "alerting", "unconfirmed", "active", "released"},
    {"R: 180", "R: 183 unconfirmed", "R: 200", "last target failed", "party left", "T4 expired",
     "private call timer expired"},
    {
    // from                              event                   guard              action                       to                  clause
    {State::INVITING,                    Event::RINGING,         ALWAYS,            &Private::AlertCaller,       State::ALERTING,    "11.1.1.4.2"},
    {State::INVITING,                    Event::UNCONFIRMED,     &Private::Buffers, &Private::AnswerUnconfirmed, State::UNCONFIRMED, "11.1.1.4.2"},
    {{State::INVITING, State::ALERTING}, Event::ANSWER,          ALWAYS,            &Private::Connect,           State::ACTIVE,      "11.1.1.4.2"},
    {{State::INVITING, State::ALERTING}, Event::LAST_REFUSAL,    ALWAYS,            &Private::RefuseCaller,      State::RELEASED,    "11.1.1.4.2"},
    {State::UNCONFIRMED,                 Event::ANSWER,          ALWAYS,            NO_ACTION,                   State::ACTIVE,      "11.1.1.4.1"},
    {State::UNCONFIRMED,                 Event::LAST_REFUSAL,    ALWAYS,            &Private::Release,           State::RELEASED,    "6.3.8.2"},
    {ANY_STATE,                          Event::PARTY_OUT,       ALWAYS,            &Private::PassOnRelease,     State::RELEASED,    "11.1.3.3.1"},
    {ANY_STATE,                          Event::T4_EXPIRY,       ALWAYS,            &Private::Release,           State::RELEASED,    "6.3.8.2"},
    {ANY_STATE,                          Event::DURATION_EXPIRY, ALWAYS,            &Private::Expire,            State::RELEASED,    "11.1.4.4"},
    }};

// clang-format on

PrivateSession::PrivateSession(FocusCore& core,
                               PrivateEmergencies& emergencies,
                               const CallRequest& request,
                               std::function<void()> onReleased)
    : LegOwner(core, request, std::move(onReleased)),
      m_emergencies(emergencies),
      m_firstToAnswer(request.info.sessionType == FIRST_TO_ANSWER_SESSION),
      m_machine(*this, m_scope, TABLE, State::INVITING),
      m_duration(m_scope, "PrivateCall", [this] { m_machine.Fire(Event::DURATION_EXPIRY); }),
      m_floor(m_scope, core.GetTransport(), PrivateRulesFor(request.offer, core), [this] {
          m_machine.Fire(Event::T4_EXPIRY);
      })
{
}

void
PrivateSession::Close()
{
    m_floor.Release();
    if (m_stages)
    {
        m_stages->Close();
    }
    CloseAll(m_targets);
    if (m_caller)
    {
        m_caller->Close();
    }
    m_floor.Close();
    m_duration.Stop();
}

/// Clause 11.1.1.4.1.
void
PrivateSession::Start(CallRequest request,
                      const std::vector<const UserProfile*>& targets,
                      RingingPolicy& ringing,
                      const UserLocator& locator)
{
    const SipMessage& invite = request.invite.GetRequest();
    SipMessage common;
    common.CopyFrom(invite, "Privacy").CopyFrom(invite, "Replaces");
    if (m_firstToAnswer)
    {
        common.Add("Priv-Answer-Mode", "Manual");
    }
    else // Clause 6.3.3.1.2, steps 9 and 10
    {
        common.CopyFrom(invite,
                        invite.Has("Priv-Answer-Mode") ? "Priv-Answer-Mode" : "Answer-Mode");
    }
    const ServiceConfiguration& service = m_core.GetDirectory().service;
    if (const auto limit = request.offer.floor ? service.privateMaximumDuration
                                               : service.privateMaximumDurationWithoutFloorControl)
    {
        m_duration.Start(*limit);
    }
    m_info = request.info;
    const UserProfile& caller = *m_core.GetDirectory().FindUser(m_info.callingUserId);
    m_beganAsEmergency = m_info.emergency == true;
    if (m_beganAsEmergency)
    {
        m_news = NewsOfAlert(caller, invite, m_info, caller.allowAlert);
    }
    if (m_beganAsEmergency || (!m_firstToAnswer && m_emergencies.IsInProgress(caller, *targets[0])))
    {
        SetResourcePriority(common, Priority::EMERGENCY, service);
        m_floor.SetPriority(Priority::EMERGENCY);
    }
    m_news.content.Include(std::move(common));
    m_caller = std::make_unique<SessionLeg>(*this, caller, NewMedia(caller));
    m_caller->Take(std::move(request));
    if (m_firstToAnswer)
    {
        RingingCall call;
        call.caller = caller.name;
        call.alias = m_info.callToAlias == true ? NameOf(m_info.calledAlias) : "";
        call.emergency = m_beganAsEmergency;
        call.locate = locator;
        m_stages.emplace(m_scope, ringing, std::move(call), targets, [this] { RingNext(); });
        RingNext();
        return;
    }
    Invite(*targets[0], m_scope.Get(TimerId::NoAnswer));
    if (m_beganAsEmergency)
    {
        m_unansweredEmergency =
            m_emergencies.IsInProgress(caller, *targets[0]) ? nullptr : targets[0];
        SetEmergency(*m_caller, true);
    }
}

void
PrivateSession::OnLegProgress(SessionLeg& leg, const SipMessage& response)
{
    m_machine.Fire(leg.IsRinging() ? Event::RINGING : Event::UNCONFIRMED, response);
}

void
PrivateSession::OnLegAnswered(SessionLeg& leg, const SipMessage& response)
{
    if (m_firstToAnswer)
    {
        m_scope.Report(
            ParticipantRecord{m_scope.GetCall(), leg.GetUser().name, ParticipantRecord::JOINED});
        m_stages->Close();
        ReleaseAllBut(leg);
        if (m_beganAsEmergency)
        {
            SetEmergency(*m_caller, true);
        }
    }
    m_machine.Fire(Event::ANSWER, response);
}

/// If all targets refuse alike, the caller gets that response. Otherwise it gets 480.
void
PrivateSession::OnLegFailed(SessionLeg& leg, const SipMessage& response)
{
    const bool alike = !m_refusal || (m_refusal->GetStatus() == response.GetStatus() &&
                                      WarningCodeOf(*m_refusal) == WarningCodeOf(response));
    m_refusal = alike ? EchoOf(response) : SipMessage::Response(480);
    if (m_firstToAnswer) // Only the one who is selected ought to hear the call.
    {
        m_scope.Report(
            ParticipantRecord{m_scope.GetCall(), leg.GetUser().name, ParticipantRecord::REFUSED});
    }
    CloseAndRetire(m_targets, leg.GetUser().name);
    if (m_targets.empty() && m_firstToAnswer)
    {
        RingNext();
    }
    else if (m_targets.empty())
    {
        m_machine.Fire(Event::LAST_REFUSAL);
    }
}

void
PrivateSession::OnLegGone(SessionLeg& /* leg */, const SipMessage& cause)
{
    m_machine.Fire(Event::PARTY_OUT, cause);
}

/// Clauses 11.1.1.4.3 to 11.1.1.4.6. What is for the other party waits for that party's answer.
void
PrivateSession::OnLegChange(SessionLeg& leg, SipResponder request)
{
    auto info = InfoOf(request.GetRequest());
    const MediaDescription offer = MediaOf(request.GetRequest()).value();
    if (!info && (m_onHold || IsOnHold(offer)))
    {
        info.emplace();
    }
    else if (!info)
    {
        leg.AcceptChange(request, {});
        return;
    }
    if (!m_machine.In(State::ACTIVE) || m_changing)
    {
        request.Respond(491);
        return;
    }
    SessionLeg& other = &leg == m_caller.get() ? Callee() : *m_caller;
    const UserProfile& user = leg.GetUser();
    if (m_emergencies.Refuses(request, user, &other.GetUser(), *info))
    {
        return;
    }
    const bool before = m_emergencies.IsInProgress(user, other.GetUser());
    PriorityNews news;
    std::optional<Priority> upgrade;
    if (const auto emergency = info->emergency)
    {
        news = *emergency ? NewsOfAlert(user, request.GetRequest(), *info, user.allowAlert)
                          : NewsOfCancellation(user, *info);
        news.info.emergency = emergency;
        if (news.verdict && !*emergency) // Clause 11.1.1.4.6, step 3 c)
        {
            news.info.alert = true;
        }
        if (*emergency)
        {
            upgrade = Priority::EMERGENCY;
        }
        SetResourcePriority(news.content,
                            upgrade.value_or(Priority::NORMAL),
                            m_core.GetDirectory().service);
        SetEmergency(leg, *emergency);
    }
    info->callingUserId = user.id;
    info->requestUri = other.GetUser().id;
    m_changing = true;
    const auto waiting = std::make_shared<SipResponder>(std::move(request));
    const auto conclude =
        [this, &leg, waiting, upgrade, before, verdict = news.verdict](const auto& response) {
            m_changing = false;
            SipMessage echo = EchoOf(response);
            if (!response.IsSuccess())
            {
                if (before != m_emergencies.IsInProgress(m_caller->GetUser(), Callee().GetUser()))
                {
                    SetEmergency(leg, before);
                }
                waiting->Respond(std::move(echo));
                return;
            }
            AddWarning(echo, verdict ? warning::INFO_PENDING : Warning());
            echo.Add("Supported", "tdialog, explicitsub, nosub");
            const MediaDescription answer = MediaOf(response).value_or(MediaDescription());
            m_onHold = IsOnHold(answer);
            leg.PassOnDirection(answer);
            leg.AcceptChange(*waiting, std::move(echo), upgrade);
            if (verdict)
            {
                leg.Send(InfoRequest(*verdict));
            }
        };
    other.PassOnDirection(offer);
    other.Modify("INVITE", news.Around(*info), conclude);
}

bool
PrivateSession::Buffers() const
{
    return !m_firstToAnswer && m_core.GetDirectory().service.privateCallBuffering;
}

void
PrivateSession::AlertCaller()
{
    m_caller->Progress(m_firstToAnswer ? 183 : 180);
}

void
PrivateSession::AnswerUnconfirmed()
{
    AnswerCaller(SipMessage().Add("P-Answer-State", "Unconfirmed"));
}

void
PrivateSession::Connect(const SipMessage& response)
{
    NS_ASSERT_MSG(m_targets.size() == 1, "only the selected user is left");
    NS_LOG_INFO(Callee().GetUser().name << " answers " << m_caller->GetUser().name);
    m_caller->keyForUser = Callee().keyFromUser;
    SipMessage content;
    content.CopyFrom(response, "Privacy").CopyFrom(response, "Warning");
    if (response.HasToken("P-Answer-State", "Unconfirmed")) // From a pre-established session
    {
        content.CopyFrom(response, "P-Answer-State");
    }
    AnswerCaller(std::move(content), InfoOf(response).value_or(McpttInfo()).replaces);
}

void
PrivateSession::RefuseCaller()
{
    NS_LOG_INFO("nobody answers " << m_caller->GetUser().name << ": " << m_refusal->GetStatus());
    m_caller->End(*m_refusal);
    if (HasWarning(*m_refusal, warning::CALL_FORWARDED))
    {
        Finish(); // The call goes on in another session.
    }
    else
    {
        Release();
    }
}

/// The other party learns of a <release-reason>.
void
PrivateSession::PassOnRelease(const SipMessage& cause)
{
    const std::string reason = InfoOf(cause).value_or(McpttInfo()).releaseReason;
    if (reason == SIGNATURE_FAILED && m_beganAsEmergency &&
        m_targets.size() == 1) // The last paragraph of clause 11.1.1.4.2
    {
        SetEmergency(*m_caller, false);
    }
    EndAll(reason.empty() ? SipMessage() : ReleaseFor(reason));
}

void
PrivateSession::Expire()
{
    EndAll(ReleaseFor(PRIVATE_CALL_EXPIRY));
}

void
PrivateSession::Release()
{
    m_scope.Report(CallEndRecord{m_scope.GetCall()});
    Finish();
}

std::unique_ptr<LegMedia>
PrivateSession::NewMedia(const UserProfile& user)
{
    FloorUser floorUser;
    floorUser.mcpttId = user.id;
    floorUser.userPriority = user.floorPriority;
    return m_floor.AddParticipant(floorUser);
}

void
PrivateSession::Invite(const UserProfile& user, const Time& patience)
{
    CloseAndRetire(m_targets, user.name); // The caller may have listed the user twice.
    SessionLeg& leg = m_targets.try_emplace(user.name, *this, user, NewMedia(user)).first->second;
    leg.keyForUser = m_caller->keyFromUser;
    m_info.requestUri = user.id;
    leg.Invite(m_news.Around(m_info), patience);
}

void
PrivateSession::RingNext()
{
    for (const UserProfile* user : m_stages->TakeStage(m_targets.size()))
    {
        Invite(*user, m_stages->GetTimeLeft());
    }
    if (m_targets.empty() && !m_stages->IsStageDue())
    {
        if (!m_stages->HasInvitedAll()) // The refusal of some is not the answer of all.
        {
            m_refusal = SipMessage::Response(480);
        }
        m_machine.Fire(Event::LAST_REFUSAL);
    }
}

/// Clause 11.1.1.4.2, step 8: CANCEL, and BYE for those whose answer crosses it.
void
PrivateSession::ReleaseAllBut(const SessionLeg& selected)
{
    auto kept = m_targets.extract(selected.GetUser().name);
    SipMessage content = ReleaseFor(NOT_SELECTED);
    content.Add("Reason", "SIP;cause=200;text=\"Call completed elsewhere\""); // RFC 3326
    for (auto& [name, leg] : m_targets)
    {
        leg.End(content);
        m_scope.Report(ParticipantRecord{m_scope.GetCall(), name, ParticipantRecord::REFUSED});
    }
    while (!m_targets.empty())
    {
        CloseAndRetire(m_targets, m_targets.rbegin()->first);
    }
    m_targets.insert(std::move(kept));
}

void
PrivateSession::AnswerCaller(SipMessage content, std::string replaces)
{
    McpttInfo info;
    info.calledPartyId = Callee().GetUser().id;
    info.replaces = std::move(replaces); // Clause 11.1.8.2.3, step 2 b)
    AddInfo(content, info);
    AddWarning(content, m_news.verdict ? warning::INFO_PENDING : Warning());
    m_caller->Accept(FloorServer::Role::INITIATOR, std::move(content));
    m_unansweredEmergency = nullptr;
    if (m_news.verdict)
    {
        m_caller->Send(InfoRequest(*m_news.verdict));
    }
}

void
PrivateSession::SetEmergency(SessionLeg& leg, bool inProgress)
{
    m_emergencies.Set(m_caller->GetUser(), Callee().GetUser(), inProgress, m_scope.GetCall());
    m_floor.SetPriority(inProgress ? Priority::EMERGENCY : Priority::NORMAL);
    if (inProgress)
    {
        leg.SetPriority(Priority::EMERGENCY);
    }
    else
    {
        m_caller->SetPriority(Priority::NORMAL);
        Callee().SetPriority(Priority::NORMAL);
    }
}

void
PrivateSession::EndAll(const SipMessage& content)
{
    m_caller->End(content);
    for (auto& [name, leg] : m_targets)
    {
        leg.End(content);
    }
    Release();
}

void
PrivateSession::Finish()
{
    if (m_unansweredEmergency) // As its caller does (clause 6.2.8.3.5)
    {
        m_emergencies.Set(m_caller->GetUser(), *m_unansweredEmergency, false, m_scope.GetCall());
    }
    m_onReleased();
}

} // namespace ns3::mcptt
