// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_RINGING_STAGES_H
#define MCPTT_RINGING_STAGES_H

#include "ns3/mcptt-documents.h"
#include "ns3/mcptt-protocol-timer.h"
#include "ns3/mcptt-ringing-policy.h"

namespace ns3::mcptt
{

/// Takes one first-to-answer call through the stages that a RingingPolicy chooses. It keeps the
/// targets who are still to be invited, checks the policy's answers, and times the next stage.
class RingingStages
{
  public:
    using Users = std::vector<const UserProfile*>;

    /// `onDue` runs when it is time to call TakeStage() again.
    RingingStages(const Scope& scope,
                  RingingPolicy& policy,
                  RingingCall call,
                  Users targets,
                  std::function<void()> onDue);

    /// There are no more stages, because the call has been answered or has ended.
    void Close();

    /// The targets to invite now, while `invited` others may still answer. Throws RunError if the
    /// policy's answer makes no sense.
    Users TakeStage(size_t invited);

    /// What is left of NoAnswer, which limits the whole call.
    Time GetTimeLeft() const;

    bool IsStageDue() const
    {
        return m_next.IsRunning();
    }

    bool HasInvitedAll() const
    {
        return m_waiting.empty();
    }

  private:
    [[noreturn]] void Reject(const std::string& mistake) const;

    const Scope& m_scope;
    RingingPolicy& m_policy;
    RingingCall m_call;
    Users m_waiting;
    Time m_start;
    ProtocolTimer m_next;
};

} // namespace ns3::mcptt

#endif // MCPTT_RINGING_STAGES_H
