// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-alias-entry.h"

#include "ns3/log.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttAliasEntry");

namespace
{

using Entry = AliasEntry;
constexpr auto DEACTIVATED = AliasStatus::DEACTIVATED;
constexpr auto ACTIVATING = AliasStatus::ACTIVATING;
constexpr auto ACTIVATED = AliasStatus::ACTIVATED;
constexpr auto DEACTIVATING = AliasStatus::DEACTIVATING;
constexpr auto OFFERED = AliasStatus::TAKE_OVER_POSSIBLE;

} // namespace

// A client could not tell a refusal from an outage if both removed the entry, as clause 9A.2.2.2.6
// has it. So after a temporary failure a wanted alias is "activating", and is published again.
// clang-format off
const Entry::StatusMachine::Table Entry::TABLE{
    "functional alias",
    {"deactivated", "activating", "activated", "deactivating", "take-over-possible"},
    {"interest", "take-over", "no interest", "NOTIFY with the user", "NOTIFY of a possible take-over",
     "NOTIFY without the user", "request refused", "request failed"},
    {
    // from                                            event           guard               action             to            clause
    {{DEACTIVATED, DEACTIVATING, OFFERED},             INTEREST,       ALWAYS,             &Entry::TellOwner, ACTIVATING,   "9A.2.2.2.3"},
    {{DEACTIVATED, DEACTIVATING, OFFERED, ACTIVATING}, TAKE_OVER,      ALWAYS,             &Entry::TakeOver,  ACTIVATING,   "9A.2.2.2.6"},
    {{ACTIVATING, ACTIVATED},                          NO_INTEREST,    ALWAYS,             &Entry::TellOwner, DEACTIVATING, "9A.2.2.2.3"},
    {OFFERED,                                          NO_INTEREST,    ALWAYS,             NO_ACTION,         DEACTIVATED,  "9A.2.2.2.3"},
    {ACTIVATING,                                       OWNER_CONFIRMS, ALWAYS,             &Entry::Settle,    ACTIVATED,    "9A.2.2.2.7"},
    {ACTIVATING,                                       OWNER_OFFERS,   ALWAYS,             NO_ACTION,         OFFERED,      "9A.2.2.2.7"},
    {ANY_STATE,                                        OWNER_OMITS,    ALWAYS,             NO_ACTION,         DEACTIVATED,  "9A.2.2.2.7"},
    {ACTIVATING,                                       OWNER_REFUSES,  &Entry::MayEnquire, &Entry::Enquire,   STAY,         "9A.2.2.2.7"},
    {ANY_STATE,                                        OWNER_REFUSES,  ALWAYS,             NO_ACTION,         DEACTIVATED,  "9A.2.2.2.6"},
    {{ACTIVATING, ACTIVATED},                          OWNER_FAILS,    ALWAYS,             NO_ACTION,         ACTIVATING,   "9A.2.2.2.6"},
    {DEACTIVATING,                                     OWNER_FAILS,    ALWAYS,             NO_ACTION,         DEACTIVATED,  "9A.2.2.2.6"},
    }};

// clang-format on

AliasEntry::AliasEntry(const Context& context, const AliasDocument& alias, const System& owner)
    : ServedEntry(context,
                  PresenceKind::FUNCTIONAL_ALIAS,
                  alias.id,
                  owner.controllingId,
                  "AliasOwnerRetry"),
      m_machine(*this, context.scope, TABLE, DEACTIVATED)
{
}

void
AliasEntry::Fire(Event event)
{
    const AliasStatus before = GetStatus();
    m_machine.Fire(event);
    NS_LOG_LOGIC(GetSubjectId() << " is " << m_machine.GetStateName() << " for "
                                << m_context.user.name);
    if (GetStatus() != before || IsSpent())
    {
        m_context.onChange();
    }
}

bool
AliasEntry::IsSpent() const
{
    return m_machine.In(DEACTIVATED) && IsUnpublished();
}

/// Clause 9A.2.2.2.6. Step 10 marks a take-over by the element, and its note by the status.
Presence
AliasEntry::MakeWish() const
{
    Presence wish = MakeWithdrawal();
    if (m_machine.In(ACTIVATING) || m_machine.In(ACTIVATED))
    {
        PresenceTuple& tuple = wish.tuples.front();
        tuple.takeOver = m_request == Request::TAKE_OVER;
        tuple.aliases.push_back({"", m_context.clientId, tuple.takeOver ? OFFERED : GetStatus()});
    }
    return wish;
}

/// Clause 9A.2.2.2.7. A NOTIFY from before the last PUBLISH is ignored: it could undo a change that
/// is under way.
bool
AliasEntry::OnState(const PresenceTuple& state)
{
    if (!m_exchange.IsUpToDate())
    {
        return false;
    }
    const FunctionalAlias listed =
        state.aliases.empty() ? FunctionalAlias{} : state.aliases.front();
    if (listed.status != OFFERED && !listed.expires.empty())
    {
        Fire(OWNER_CONFIRMS);
    }
    else
    {
        m_exchange.Reset();
        Fire(listed.status == OFFERED && m_machine.In(ACTIVATING) ? OWNER_OFFERS : OWNER_OMITS);
    }
    return false;
}

void
AliasEntry::OnFailure(const SipMessage& cause)
{
    if (!IsTemporaryFailure(cause))
    {
        Fire(OWNER_REFUSES);
        return;
    }
    if (m_request == Request::ENQUIRY)
    {
        m_request = Request::CHANGE;
    }
    m_retry.Start(cause);
    Fire(OWNER_FAILS);
}

bool
AliasEntry::MayEnquire() const
{
    return m_request == Request::CHANGE;
}

void
AliasEntry::TellOwner()
{
    Publish(Request::CHANGE);
}

void
AliasEntry::TakeOver()
{
    Publish(Request::TAKE_OVER);
}

/// A 403 does not say whether the alias is merely in use, so the entry subscribes to find out.
void
AliasEntry::Enquire()
{
    m_request = Request::ENQUIRY;
    m_exchange.Subscribe();
}

void
AliasEntry::Settle()
{
    m_request = Request::CHANGE;
    m_retry.Reset();
}

void
AliasEntry::Publish(Request request)
{
    m_request = request;
    m_retry.Reset();
    m_exchange.Publish();
}

} // namespace ns3::mcptt
