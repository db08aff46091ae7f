// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_REFUSAL_JUDGE_H
#define MCPTT_REFUSAL_JUDGE_H

#include "ns3/mcptt-audience.h"
#include "ns3/mcptt-service-log.h"

namespace ns3::mcptt
{

/// Tells a request that the system has failed from one that a person or a policy has refused. Only
/// the first kind is a miss, but a system that fails often answers as if it refused.
class RefusalJudge
{
  public:
    RefusalJudge(RunWriter& writer, const Audience& audience, const ServiceLog& service);

    /// Call it with each outcome of an attempt, before that of the press that made it.
    bool IsSystemsFault(const CallRecord& attempt);
    /// For a press that was denied.
    bool IsSystemsFault(const FloorRequestRecord& press, NameId user) const;

  private:
    bool HasFailed(const CallRecord& attempt) const;
    bool HasFailedToGather(const CallRecord& attempt, NameId caller) const;

    RunWriter& m_writer;
    const Audience& m_audience;
    const ServiceLog& m_service;
    CallId m_lastFailed = CallId::NONE;
};

} // namespace ns3::mcptt

#endif // MCPTT_REFUSAL_JUDGE_H
