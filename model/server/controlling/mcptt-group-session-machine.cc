// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-focus-core.h"
#include "ns3/mcptt-group-session.h"

#include <algorithm>

// When a group session answers its initiator, and when it is released.

namespace ns3::mcptt
{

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
    return m_legs.size() - 1 < std::max(m_group.minimumToStart, 1U);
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
           m_answered.size() + 1 >= m_legs.size();
}

/// Clause 6.3.8.1, items 2 and 4.
bool
GroupSession::MustRelease() const
{
    return CountParticipants() <= 1 ||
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
    m_briefings.WarnOfVerdict(m_initiator->GetUser(), content);
    m_initiator->Accept(FloorServer::Role::INITIATOR, std::move(content));
    m_roster.Enter(*m_initiator);
    m_briefings.FollowUp(*m_initiator);
    m_lateEntry.OnRoom();
}

void
GroupSession::RefuseInitiator()
{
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

/// Clause 6.3.3.1.5. Each leg sends its BYE or CANCEL as it is destroyed.
void
GroupSession::Release()
{
    m_scope.Report(CallEndRecord{m_scope.GetCall()});
    m_briefings.DebriefAll();
    const auto destroy = std::move(m_onReleased);
    destroy();
}

} // namespace ns3::mcptt
