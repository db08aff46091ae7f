// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-group-session.h"

#include "ns3/log.h"

#include <algorithm>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttGroupSession");

using S = GroupSession;

// clang-format off
const S::Engine::Table S::TABLE{
    "group session",
    {"idle", "awaiting required members", "awaiting answers", "active", "released"},
    {"R: INVITE", "R: 183 unconfirmed", "R: 183", "member joined", "member failed or left",
     "initiator left", "TNG1 expired", "TNG3 expired", "T4 expired"},
    {
    // from                    event                 guard                        action                           to                        clause
    {State::IDLE,              Event::INVITE,        &S::IsChat,                  &S::AnswerInitiator,             State::ACTIVE,            "10.1.2.4.1.1"},
    {State::IDLE,              Event::INVITE,        &S::CannotStart,             &S::RefuseInitiator,             State::RELEASED,          "10.1.1.4.2"},
    {State::IDLE,              Event::INVITE,        &S::AwaitsRequired,          &S::StartTng1,                   State::AWAITING_REQUIRED, "6.3.3.3"},
    {State::IDLE,              Event::INVITE,        &S::NeedsNoAnswer,           &S::AnswerUnconfirmed,           State::ACTIVE,            "10.1.1.4.2"},
    {State::IDLE,              Event::INVITE,        ALWAYS,                      NO_ACTION,                       State::AWAITING_ANSWERS,  "10.1.1.4.2"},

    {State::AWAITING_REQUIRED, Event::MEMBER_IN,     &S::HasAllRequiredAndEnough, &S::AnswerInitiator,             State::ACTIVE,            "6.3.3.3"},
    {State::AWAITING_REQUIRED, Event::MEMBER_IN,     &S::HasAllRequired,          &S::StopTng1,                    State::AWAITING_ANSWERS,  "6.3.3.3"},
    {State::AWAITING_REQUIRED, Event::MEMBER_OUT,    &S::MustAbandon,             &S::AbandonWithLastResponse,     State::RELEASED,          "6.3.3.3"},
    {State::AWAITING_REQUIRED, Event::TNG1_EXPIRY,   &S::AbandonsAtTimeout,       &S::Abandon,                     State::RELEASED,          "6.3.3.3"},
    {State::AWAITING_REQUIRED, Event::TNG1_EXPIRY,   &S::HasEnoughAnswers,        &S::AnswerInitiator,             State::ACTIVE,            "6.3.3.3"},
    {State::AWAITING_REQUIRED, Event::TNG1_EXPIRY,   ALWAYS,                      NO_ACTION,                       State::AWAITING_ANSWERS,  "6.3.3.3"},
    {State::AWAITING_REQUIRED, Event::MEMBER_IN,     &S::HasHeardFromAll,         &S::AnswerInitiator,             State::ACTIVE,            "6.3.3.3"},
    {State::AWAITING_REQUIRED, Event::MEMBER_OUT,    &S::HasHeardFromAll,         &S::AnswerInitiator,             State::ACTIVE,            "6.3.3.3"},

    {State::AWAITING_ANSWERS,  Event::UNCONFIRMED,   &S::MayAnswerUnconfirmed,    &S::AnswerUnconfirmed,           State::ACTIVE,            "10.1.1.4.2"},
    {State::AWAITING_ANSWERS,  Event::MEMBER_IN,     &S::HasEnoughAnswers,        &S::AnswerInitiator,             State::ACTIVE,            "10.1.1.4.2"},

    {{State::AWAITING_REQUIRED, State::AWAITING_ANSWERS},
                               Event::MEMBER_OUT,    &S::CannotStart,             &S::RefuseInitiator,             State::RELEASED,          "10.1.1.4.2"},
    {{State::AWAITING_REQUIRED, State::AWAITING_ANSWERS},
                               Event::MEMBER_OUT,    ALWAYS,                      &S::AlertIfOnlyPeopleAreAwaited, STAY,                     "6.3.3.2.3.1"},
    {{State::AWAITING_REQUIRED, State::AWAITING_ANSWERS},
                               Event::MEMBER_IN,     ALWAYS,                      &S::AlertIfOnlyPeopleAreAwaited, STAY,                     "6.3.3.2.3.1"},
    {{State::AWAITING_REQUIRED, State::AWAITING_ANSWERS},
                               Event::RINGING,       ALWAYS,                      &S::AlertIfOnlyPeopleAreAwaited, STAY,                     "6.3.3.2.3.1"},
    {{State::AWAITING_REQUIRED, State::AWAITING_ANSWERS},
                               Event::INITIATOR_OUT, ALWAYS,                      &S::Release,                     State::RELEASED,          "6.3.8.1"},

    {State::ACTIVE,            Event::INITIATOR_OUT, &S::EndsWithInitiator,       &S::Release,                     State::RELEASED,          "6.3.8.1"},
    {State::ACTIVE,            Event::INITIATOR_OUT, &S::MustRelease,             &S::Release,                     State::RELEASED,          "6.3.8.1"},
    {State::ACTIVE,            Event::MEMBER_OUT,    &S::MustRelease,             &S::Release,                     State::RELEASED,          "6.3.8.1"},
    {State::ACTIVE,            Event::T4_EXPIRY,     &S::EndsWhenIdle,            &S::Release,                     State::RELEASED,          "6.3.8.1"},
    {ANY_STATE,                Event::TNG3_EXPIRY,   ALWAYS,                      &S::Release,                     State::RELEASED,          "6.3.3.5.1"},
    }};

// clang-format on

GroupSession::GroupSession(FocusCore& core,
                           const GroupDocument& group,
                           GroupEmergency& emergency,
                           const CallRequest& request,
                           std::function<void()> onReleased)
    : Owner(core, request, std::move(onReleased)),
      m_group(group),
      m_emergency(emergency),
      m_machine(*this, m_scope, TABLE, State::IDLE),
      m_tng1(m_scope, TimerId::TNG1, [this] { m_machine.Fire(Event::TNG1_EXPIRY); }),
      m_tng3(m_scope, TimerId::TNG3, [this] { m_machine.Fire(Event::TNG3_EXPIRY); }),
      m_floor(m_scope, core.GetTransport(), core.RulesFor(group, request.info), [this] {
          m_machine.Fire(Event::T4_EXPIRY);
      })
{
    m_emergency.SetCall(*this, m_scope.GetCall());
}

void
GroupSession::Close()
{
    m_floor.Release();
    m_emergency.ForgetCall(*this);
    m_roster.Close(); // Its last NOTIFYs go before the BYEs.
    m_reprieve.Stop();
    m_members.Close();
    m_floor.Close();
    m_tng3.Stop();
    m_tng1.Stop();
}

/// Clause 10.1.1.4.2, steps 14 e) and g).
void
GroupSession::Start(const UserProfile& initiator, CallRequest request)
{
    m_info = request.info;
    const PriorityChange change =
        m_members.GetBriefings().TakeRequest(initiator, request.invite.GetRequest(), m_info);
    OnPriorityChanged();
    m_initiator = &m_members.Take(initiator, std::move(request));
    if (!m_group.chat)
    {
        ChooseMembers();
        InviteWaitingMembers(change);
    }
    m_emergency.GetAnnouncer().Spread(change, &initiator);
    m_machine.Fire(Event::INVITE);
}

/// Clause 10.1.1.4.2, step 15, and clause 10.1.1.4.5.1.
void
GroupSession::Join(const UserProfile& user, CallRequest request, const Warning& warning)
{
    if (m_initiator && &m_initiator->GetUser() == &user && !m_machine.In(State::ACTIVE))
    {
        // The initiator has given up an INVITE whose CANCEL is still to come.
        request.invite.Respond(SipMessage::Response(500).Add("Retry-After", "1"));
        return;
    }
    // The user's own request replaces our invitation, or a session that the client has lost.
    RemoveLeg(user);
    const PriorityChange change =
        m_members.GetBriefings().TakeRequest(user, request.invite.GetRequest(), request.info);
    SessionLeg& leg = m_members.Take(user, std::move(request));
    SipMessage content;
    AddWarning(content, warning);
    m_members.GetBriefings().Accept(leg, FloorServer::Role::JOINER, std::move(content));
    m_members.GetBriefings().FollowUp(leg);
    m_emergency.GetAnnouncer().Spread(change, &user);
    CountIn(leg);
}

void
GroupSession::OnAffiliated(const UserProfile& user)
{
    if (!m_members.Has(user) && !m_group.chat)
    {
        m_waiting.push_back(&user);
        InviteWaitingMembers();
    }
}

void
GroupSession::OnDeaffiliated(const UserProfile& user)
{
    m_waiting.remove(&user);
    if (SessionLeg* leg = m_members.NoteDeaffiliation(user))
    {
        // A PUBLISH that an outage has held up may be the cause. The caller is then affiliated
        // again in a moment, and is told to retry.
        if (leg == m_initiator && !m_machine.In(State::ACTIVE) &&
            m_core.GetNotices().IsJustAfterOutage())
        {
            m_initiator->End(m_core.RefusalForTooFew(m_group, {480}));
        }
        OnLegGone(*leg, {});
    }
    else if (!m_group.chat || m_group.minimumAffiliated != 0)
    {
        m_machine.Fire(Event::MEMBER_OUT);
    }
}

std::unique_ptr<LegMedia>
GroupSession::NewMedia(const UserProfile& user)
{
    return m_floor.AddParticipant(FloorUserOf(user, m_group));
}

bool
GroupSession::IsOpenToLateEntry() const
{
    return m_machine.In(State::ACTIVE);
}

void
GroupSession::OnLegProgress(SessionLeg& leg, const SipMessage& /* response */)
{
    if (leg.IsRinging())
    {
        m_automatic.erase(leg.GetUser().name);
    }
    m_machine.Fire(leg.IsRinging() ? Event::RINGING : Event::UNCONFIRMED);
}

void
GroupSession::OnLegAnswered(SessionLeg& leg, const SipMessage& response)
{
    if (!m_machine.In(State::ACTIVE))
    {
        m_warnings.CopyFrom(response, "Warning");
        m_unconfirmedAnswer = response.HasToken("P-Answer-State", "Unconfirmed");
    }
    m_members.GetBriefings().FollowUp(leg);
    CountIn(leg);
}

void
GroupSession::OnLegFailed(SessionLeg& leg, const SipMessage& response)
{
    m_lastFailure = {response.GetStatus()};
    if (HasWarning(response, warning::USER_DECLINED))
    {
        m_lastFailure.warning = warning::USER_DECLINED;
    }
    OnLegGone(leg, {});
}

/// The last paragraph of clause 6.3.3.3.
void
GroupSession::OnLegConfirmed(SessionLeg& leg)
{
    if (&leg != m_initiator || !std::exchange(m_informInitiator, false))
    {
        return;
    }
    McpttInfo info;
    for (const std::string& user : m_unanswered)
    {
        info.nonAcknowledgedUsers.push_back(UserId(user));
    }
    leg.Send(InfoRequest(info));
}

/// Clause 6.3.3.2.4.
void
GroupSession::OnLegGone(SessionLeg& leg, const SipMessage& /* cause */)
{
    const bool initiator = &leg == m_initiator;
    m_requiredFailed |= m_missingRequired.count(leg.GetUser().name) != 0;
    const UserProfile& user = leg.GetUser();
    const Absence& absence = leg.GetAbsence();
    // One who has been in a chat call rejoins it without an invitation.
    const bool rejoins = m_group.chat && m_unanswered.count(user.name) == 0;
    RemoveLeg(user);
    m_members.GetLateEntry().NoteAbsence(user.name, rejoins ? Absence() : absence);
    if (!initiator || (m_machine.In(State::ACTIVE) && !EndsWithInitiator()))
    {
        InviteWaitingMembers();
        m_members.GetLateEntry().OnRoom();
    }
    // A client that has lost the call asks to rejoin it in a moment, so the call waits for that.
    if (absence.kind == Absence::FAILURE && m_machine.In(State::ACTIVE) &&
        m_members.CountParticipants() == 1 && !(initiator && EndsWithInitiator()) &&
        !m_scope.Get(TimerId::LateEntry).IsZero())
    {
        NS_LOG_INFO("the call of " << m_group.name << " waits for " << user.name << " to return");
        m_reprieve.Start(m_scope.Get(TimerId::LateEntry));
        m_floor.AwaitReturn(m_scope.Get(TimerId::LateEntry));
        return;
    }
    m_machine.Fire(initiator ? Event::INITIATOR_OUT : Event::MEMBER_OUT);
}

/// Clauses 10.1.1.4.7 and 10.1.2.4.1.2.
void
GroupSession::OnLegChange(SessionLeg& leg, SipResponder request)
{
    const UserProfile& user = leg.GetUser();
    const McpttInfo info = InfoOf(request.GetRequest()).value_or(McpttInfo());
    if (!m_emergency.Refuses(request, user, info))
    {
        m_members.GetBriefings().AcceptChange(leg, request, info);
    }
}

/// Clause 6.3.3.5.2.
void
GroupSession::OnPriorityChanged()
{
    m_floor.SetPriority(m_emergency.GetPriority());
    m_members.UpdatePriorities();
    m_emergency.SuperviseDuration(m_tng3);
}

bool
GroupSession::Inform(const UserProfile& user, const PriorityChange& change)
{
    if (m_members.Has(user)) // While the call starts, the invitation has just brought the news.
    {
        return m_machine.In(State::IDLE) || m_members.Inform(user, change);
    }
    const bool invites =
        m_group.chat && change.kind == PriorityChange::RAISED && m_members.HasRoom();
    if (invites) // Clause 6.3.3.1.7
    {
        Invite(user, change);
    }
    return invites;
}

bool
GroupSession::IsTalking(const std::string& user) const
{
    return m_members.IsTalking(user);
}

void
GroupSession::EndReprieve()
{
    if (m_group.chat && MustRelease())
    {
        // The last member learns that a failure ends the call, and so rejoins to await the others.
        m_members.EndAll(SipFailureRelease());
    }
    m_machine.Fire(Event::MEMBER_OUT);
}

/// Clause 6.3.5.5: affiliated members only, and the required ones first.
void
GroupSession::ChooseMembers()
{
    std::list<const UserProfile*> others;
    for (const std::string& name : m_group.members)
    {
        const UserProfile* user = m_core.GetDirectory().FindUser(UserId(name));
        if (user != &m_initiator->GetUser() &&
            m_core.GetAffiliations().IsAffiliated(m_group, user->id))
        {
            const bool required = m_group.required.count(name) != 0;
            (required ? m_waiting : others).push_back(user);
            if (required)
            {
                m_missingRequired.insert(name);
            }
        }
    }
    m_waiting.splice(m_waiting.end(), others);
}

void
GroupSession::InviteWaitingMembers(const PriorityNews& news)
{
    while (!m_waiting.empty() && m_members.HasRoom())
    {
        const UserProfile& user = *m_waiting.front();
        m_waiting.pop_front();
        if (!m_members.Has(user))
        {
            Invite(user, news);
        }
    }
}

void
GroupSession::Invite(const UserProfile& user, const PriorityNews& news)
{
    m_members.Invite(user, news, m_info);
    m_unanswered.insert(user.name);
    m_automatic.insert(user.name);
}

void
GroupSession::RemoveLeg(const UserProfile& user)
{
    if (m_initiator && &m_initiator->GetUser() == &user)
    {
        m_initiator = nullptr;
    }
    m_answered.erase(user.name);
    m_automatic.erase(user.name);
    m_roster.Leave(user);
    m_members.Remove(user);
}

void
GroupSession::CountIn(const SessionLeg& leg)
{
    const UserProfile& user = leg.GetUser();
    if (!m_machine.In(State::ACTIVE))
    {
        m_answered.insert(user.name);
    }
    m_roster.Enter(leg);
    m_members.GetLateEntry().Forget(user.name);
    m_unanswered.erase(user.name);
    m_missingRequired.erase(user.name);
    m_automatic.erase(user.name);
    m_machine.Fire(Event::MEMBER_IN);
}

bool
GroupSession::IsChat() const
{
    return m_group.chat;
}

bool
GroupSession::EndsWhenIdle() const
{
    return !m_group.chat;
}

bool
GroupSession::AwaitsRequired() const
{
    return !m_missingRequired.empty();
}

bool
GroupSession::NeedsNoAnswer() const
{
    return m_group.minimumToStart == 0;
}

bool
GroupSession::MayAnswerUnconfirmed() const
{
    return !m_group.confirmedSetup && !m_startedTng1 && m_group.minimumToStart <= 1;
}

bool
GroupSession::HasEnoughAnswers() const
{
    return m_answered.size() >= m_group.minimumToStart;
}

bool
GroupSession::HasAllRequired() const
{
    return m_missingRequired.empty();
}

bool
GroupSession::HasAllRequiredAndEnough() const
{
    return HasAllRequired() && HasEnoughAnswers();
}

/// Too few are left who could still answer.
bool
GroupSession::CannotStart() const
{
    return m_members.Count() - 1 < std::max(m_group.minimumToStart, 1U);
}

bool
GroupSession::MustAbandon() const
{
    return m_requiredFailed && AbandonsAtTimeout();
}

bool
GroupSession::AbandonsAtTimeout() const
{
    return m_group.acknowledgementTimeoutAction == "abandon";
}

/// A required member has failed, and everyone else who is left has answered.
bool
GroupSession::HasHeardFromAll() const
{
    return m_requiredFailed && HasEnoughAnswers() && !CannotStart() &&
           m_answered.size() + 1 >= m_members.Count();
}

/// Clause 6.3.8.1, items 2 and 4.
bool
GroupSession::MustRelease() const
{
    return m_members.CountParticipants() <= 1 ||
           m_core.GetAffiliations().CountAffiliated(m_group) < m_group.minimumAffiliated;
}

bool
GroupSession::EndsWithInitiator() const
{
    return !m_group.chat && (m_group.endsWhenInitiatorLeaves || m_info.broadcast == true);
}

void
GroupSession::StartTng1()
{
    m_startedTng1 = true;
    m_tng1.Start(m_group.acknowledgementTimeout.value_or(m_scope.Get(TimerId::TNG1)));
}

void
GroupSession::StopTng1()
{
    m_tng1.Stop();
    AlertIfOnlyPeopleAreAwaited();
}

/// The initiator learns that the rest of the wait is for a person, not for the system.
void
GroupSession::AlertIfOnlyPeopleAreAwaited()
{
    const bool requiredRings =
        m_tng1.IsRunning() && !m_requiredFailed &&
        std::none_of(m_missingRequired.begin(), m_missingRequired.end(), [&](const auto& name) {
            return m_automatic.count(name);
        });
    if (!m_alerted && (m_automatic.empty() || requiredRings))
    {
        m_alerted = true;
        m_initiator->Progress(183);
    }
}

void
GroupSession::AnswerInitiator()
{
    m_tng1.Stop();
    SipMessage content;
    if (m_unconfirmedAnswer && !m_alerted)
    {
        content.Add("P-Answer-State", "Unconfirmed");
    }
    if (!HasAllRequired())
    {
        AddWarning(content, warning::PROCEEDED_WITHOUT_REQUIRED);
        m_informInitiator = m_initiator->GetUser().allowNonAcknowledgedUsersInformation;
    }
    Accept(std::move(content));
}

void
GroupSession::AnswerUnconfirmed()
{
    Accept(SipMessage().Add("P-Answer-State", "Unconfirmed"));
}

void
GroupSession::Accept(SipMessage content)
{
    if (!m_waiting.empty())
    {
        AddWarning(content, warning::TOO_MANY_PARTICIPANTS);
    }
    content.CopyFrom(m_warnings, "Warning"); // Clause 6.3.3.2.3.2, step 7
    m_members.GetBriefings().Accept(*m_initiator, FloorServer::Role::INITIATOR, std::move(content));
    m_roster.Enter(*m_initiator);
    m_members.GetBriefings().FollowUp(*m_initiator);
    m_members.GetLateEntry().OnRoom();
}

void
GroupSession::RefuseInitiator()
{
    NS_LOG_INFO("the call of " << m_group.name << " cannot start: " << m_lastFailure.status);
    // Without a member's own refusal, the cause is that too few are affiliated.
    m_initiator->End(m_lastFailure.status == 480 && m_lastFailure.warning.code == 0
                         ? m_core.RefusalForTooFew(m_group, m_lastFailure)
                         : ResponseFor(m_lastFailure));
    Release();
}

void
GroupSession::AbandonWithLastResponse()
{
    m_lastFailure.warning = warning::ABANDONED_WITHOUT_REQUIRED;
    RefuseInitiator();
}

void
GroupSession::Abandon()
{
    m_lastFailure.status = 480;
    AbandonWithLastResponse();
}

/// Clause 6.3.3.1.5.
void
GroupSession::Release()
{
    NS_LOG_INFO("the call of " << m_group.name << " ends with " << m_members.Count() << " legs");
    m_scope.Report(CallEndRecord{m_scope.GetCall()});
    m_members.GetBriefings().DebriefAll();
    m_onReleased();
}

} // namespace ns3::mcptt
