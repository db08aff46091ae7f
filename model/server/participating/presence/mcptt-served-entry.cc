// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-served-entry.h"

#include "ns3/mcptt-event-state.h"

namespace ns3::mcptt
{

ServedEntry::ServedEntry(const Context& context,
                         PresenceKind kind,
                         const std::string& subjectId,
                         const std::string& ownerId,
                         const char* retryTimer)
    : m_kind(kind),
      m_subjectId(subjectId),
      m_ownerId(ownerId),
      m_context(context),
      m_exchange(*this, context.scope, context.core, context.resolver.First(ownerId), m_queue),
      m_retry(context.scope, retryTimer, [this] { m_exchange.Publish(); })
{
}

void
ServedEntry::Close()
{
    m_retry.Reset();
    m_exchange.Close();
}

Presence
ServedEntry::MakeWithdrawal() const
{
    return {m_subjectId, {{GetTupleId()}}, "", m_kind};
}

bool
ServedEntry::IsUnpublished() const
{
    return !m_exchange.IsInUse() && !m_retry.IsRunning();
}

SipMessage
ServedEntry::NewPresenceRequest(const char* method, uint32_t expires) const
{
    return NewOwnerRequest(method,
                           expires,
                           m_context.system.participatingId,
                           m_ownerId,
                           m_subjectId,
                           m_context.user.id);
}

const std::string&
ServedEntry::GetTupleId() const
{
    return m_context.user.id;
}

std::string
ServedEntry::MakeFilter() const
{
    return EncodeTupleFilter(GetTupleId(), m_kind);
}

} // namespace ns3::mcptt
