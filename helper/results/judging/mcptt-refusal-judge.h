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
    /// An answer may take `answerLimit` nanoseconds to reach the caller.
    RefusalJudge(RunWriter& writer,
                 const Audience& audience,
                 const ServiceLog& service,
                 int64_t answerLimit);

    /// A called user has answered an attempt that is still pending.
    void NoteAnswer(CallId attempt, int64_t now);
    /// Call it once for each attempt, when the attempt has its outcome or the run ends. If a press
    /// made the attempt, ask about the attempt first.
    bool IsSystemsFault(const CallRecord& attempt, int64_t now);
    /// False for a press that was granted.
    bool IsSystemsFault(const FloorRequestRecord& press, NameId user, int64_t now) const;

  private:
    bool HasEndedUnserved(const CallRecord& attempt, int64_t now) const;
    bool HasFailed(const CallRecord& attempt) const;
    bool HasFailedToGather(const CallRecord& attempt, NameId caller) const;

    RunWriter& m_writer;
    const Audience& m_audience;
    const ServiceLog& m_service;
    int64_t m_answerLimit;
    std::map<CallId, int64_t> m_answers;
    CallId m_lastFailed = CallId::NONE;
};

} // namespace ns3::mcptt

#endif // MCPTT_REFUSAL_JUDGE_H
