// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_LATE_ENTRY_H
#define MCPTT_LATE_ENTRY_H

#include "ns3/mcptt-protocol-timer.h"
#include "ns3/mcptt-sip-message.h"

#include <map>
#include <set>

namespace ns3::mcptt
{

/// Why someone is not in a call.
struct Absence
{
    enum Kind : uint8_t
    {
        CHOICE,  ///< It hung up, declined, let the call ring, or may not take part
        BUSY,    ///< It has no room for the call
        FAILURE, ///< It could not be reached, or its session was lost
    };

    /// Reads the reason from the final response to an invitation, or from a BYE or CANCEL.
    static Absence Of(const SipMessage& cause);

    Kind kind = CHOICE;
    Time retryAfter{}; ///< The pause that an overloaded function has asked for
};

/**
 * Invites absentees into one ongoing call, if a failure or a limit has kept them out (TS 24.379
 * clauses 10.1.1.4.6 and 10.1.1.5.3.2). An absentee is a member, or a constituent of a temporary
 * group.
 *
 * After a failure it invites again, and waits twice as long each time. One who was busy is invited
 * only when there is news of it. One who stays away by choice is never invited (TS 23.379 clauses
 * 10.6.2.3.1.1.4 and 10.6.2.3.3). The invitations are spaced out, so that they make no burst.
 */
class LateEntry
{
  public:
    class Call
    {
      public:
        virtual ~Call() = default;
        /// Whether the call has room for an invitation. It calls OnRoom() when that may have
        /// changed.
        virtual bool TakesLateEntry() const = 0;
        /// Sends the invitation. Returns false if the absentee no longer needs one.
        virtual bool InviteLate(const std::string& name) = 0;
    };

    /// The arguments must outlive it.
    LateEntry(const Scope& scope, Call& call);

    /// Stops inviting, because the call has ended.
    void Close()
    {
        m_timer.Stop();
    }

    /// The leg with this name has ended.
    void NoteAbsence(const std::string& name, const Absence& absence);
    /// Invites as soon as the call has room.
    void AwaitRoom(const std::string& name);
    /// The absentee has entered the call, or no longer belongs in it.
    void Forget(const std::string& name);
    void OnRoom();
    /// Invites the absentee soon, because it is reachable again or no longer busy.
    void Hurry(const std::string& name);
    /// Does the same for all who wait after a failure and meet the condition.
    void HurryFailed(const std::function<bool(const std::string& name)>& condition);

    /// Whether this absentee has been invited and has not answered yet.
    bool IsInviting(const std::string& name) const
    {
        return m_inviting.count(name) != 0;
    }

    /// How many invitations are unanswered. They must not keep a call alive.
    size_t CountInviting() const
    {
        return m_inviting.size();
    }

    /// Whether anyone is still to be invited without further news, or is being invited.
    bool IsAtWork() const
    {
        return !m_queue.empty() || !m_inviting.empty();
    }

  private:
    struct Absentee
    {
        Time backOff{};
        Time earliest{};           ///< The end of its Retry-After, which no news cuts short
        std::optional<Time> due{}; ///< Its place in the queue
    };

    void Schedule(const std::string& name, std::optional<Time> due);
    void InviteNext();

    const Scope& m_scope;
    Call& m_call;
    std::map<std::string, Absentee> m_absentees;
    std::set<std::pair<Time, std::string>> m_queue;
    std::set<std::string> m_inviting;
    Time m_notBefore;
    ProtocolTimer m_timer;
};

} // namespace ns3::mcptt

#endif // MCPTT_LATE_ENTRY_H
