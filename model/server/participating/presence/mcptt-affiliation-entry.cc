// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-affiliation-entry.h"

#include "ns3/log.h"

#include <algorithm>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttAffiliationEntry");

namespace
{

using Entry = AffiliationEntry;
constexpr auto DEAFFILIATED = AffiliationStatus::DEAFFILIATED;
constexpr auto AFFILIATING = AffiliationStatus::AFFILIATING;
constexpr auto AFFILIATED = AffiliationStatus::AFFILIATED;
constexpr auto DEAFFILIATING = AffiliationStatus::DEAFFILIATING;

} // namespace

// clang-format off
const Entry::StatusMachine::Table Entry::TABLE{
    "affiliation",
    {"deaffiliated", "affiliating", "affiliated", "deaffiliating"},
    {"interest", "no interest", "implicit affiliation", "implicit affiliation completed",
     "implicit affiliation cancelled", "NOTIFY with the client", "NOTIFY without the client",
     "PUBLISH failed"},
    {
    // from                         event               guard                   action                 to             clause
    {{DEAFFILIATED, DEAFFILIATING}, INTEREST,           ALWAYS,                 &Entry::TellOwner,     AFFILIATING,   "9.2.2.2.3"},
    {{AFFILIATING, AFFILIATED},     INTEREST,           &Entry::IsImplicit,     &Entry::TellOwner,     STAY,          "9.2.2.2.3"},
    {{AFFILIATING, AFFILIATED},     NO_INTEREST,        ALWAYS,                 &Entry::TellOwner,     DEAFFILIATING, "9.2.2.2.3"},
    {AFFILIATING,                   OWNER_CONFIRMS,     ALWAYS,                 NO_ACTION,             AFFILIATED,    "9.2.2.2.7"},
    {ANY_STATE,                     OWNER_OMITS,        ALWAYS,                 &Entry::EndImplicit,   DEAFFILIATED,  "9.2.2.2.7"},
    {ANY_STATE,                     OWNER_FAILS,        ALWAYS,                 &Entry::EndImplicit,   DEAFFILIATED,  "9.2.2.2.6"},
    {{DEAFFILIATED, DEAFFILIATING}, IMPLICIT_BEGUN,     ALWAYS,                 &Entry::BeginImplicit, AFFILIATING,   "9.2.2.2.12"},
    {{AFFILIATING, AFFILIATED},     IMPLICIT_COMPLETED, &Entry::IsImplicit,     &Entry::EndImplicit,   AFFILIATED,    "9.2.2.2.13"},
    {AFFILIATING,                   IMPLICIT_CANCELLED, &Entry::IsImplicitOnly, &Entry::EndImplicit,   DEAFFILIATED,  "9.2.2.2.14"},
    {{AFFILIATING, AFFILIATED},     IMPLICIT_CANCELLED, &Entry::IsImplicit,     &Entry::TellOwner,     DEAFFILIATING, "9.2.2.2.14"},
    }};

// clang-format on

AffiliationEntry::AffiliationEntry(const Context& context,
                                   const GroupDocument& group,
                                   const std::string& ownerId)
    : ServedEntry(context, PresenceKind::AFFILIATION, group.id, ownerId, "DeaffiliationRetry"),
      m_machine(*this, context.scope, TABLE, DEAFFILIATED)
{
}

void
AffiliationEntry::Fire(Event event)
{
    const AffiliationStatus before = GetStatus();
    m_interrupted &= event != NO_INTEREST;
    m_machine.Fire(event);
    NS_LOG_LOGIC(m_context.user.name << " is " << m_machine.GetStateName() << " in "
                                     << GetSubjectId());
    // An implicit affiliation is announced when it is complete (clause 9.2.2.2.13).
    if ((GetStatus() != before && event != IMPLICIT_BEGUN) || IsSpent())
    {
        m_context.onChange();
    }
}

bool
AffiliationEntry::IsActive() const
{
    return m_machine.In(AFFILIATING) || m_machine.In(AFFILIATED);
}

bool
AffiliationEntry::IsSpent() const
{
    return m_machine.In(DEAFFILIATED) && IsUnpublished();
}

Presence
AffiliationEntry::MakeWish() const
{
    Presence wish = MakeWithdrawal();
    if (IsActive())
    {
        wish.tuples.front().affiliations.emplace_back().client = m_context.clientId;
    }
    return wish;
}

/// A NOTIFY from before the last PUBLISH is ignored: it could undo a change that is under way.
bool
AffiliationEntry::OnState(const PresenceTuple& state)
{
    if (!m_exchange.IsUpToDate())
    {
        // A PUBLISH that had timed out has arrived after all, and has undone the newest one.
        if (m_mayBeOvertaken && !m_exchange.IsPublishing())
        {
            m_exchange.Publish();
        }
        return false;
    }
    if (std::any_of(
            state.affiliations.begin(),
            state.affiliations.end(),
            [this](const Affiliation& listed) { return listed.client == m_context.clientId; }))
    {
        Fire(OWNER_CONFIRMS);
    }
    else
    {
        m_exchange.Reset();
        Fire(OWNER_OMITS);
    }
    return false;
}

void
AffiliationEntry::OnFailure(const SipMessage& cause)
{
    // The controlling function may still hold the user as affiliated, and that never expires. So
    // the affiliation is withdrawn until the function answers.
    if (IsTemporaryFailure(cause))
    {
        m_retry.Start(cause);
        m_interrupted |= IsActive();
        m_mayBeOvertaken |= cause.IsTimeout();
    }
    Fire(OWNER_FAILS);
}

bool
AffiliationEntry::IsImplicit() const
{
    return m_implicit;
}

bool
AffiliationEntry::IsImplicitOnly() const
{
    return m_implicit && IsUnpublished();
}

void
AffiliationEntry::TellOwner()
{
    // The withdrawal that followed the failure must not arrive now: it would end the user's call.
    if (std::exchange(m_interrupted, false))
    {
        m_exchange.GiveUp();
    }
    m_implicit = false;
    m_retry.Reset();
    m_exchange.Publish();
}

void
AffiliationEntry::BeginImplicit()
{
    // A withdrawal that is still under way could arrive after the request that affiliates.
    if (!IsUnpublished())
    {
        TellOwner();
    }
    m_implicit = true;
}

void
AffiliationEntry::EndImplicit()
{
    m_implicit = false;
}

} // namespace ns3::mcptt
