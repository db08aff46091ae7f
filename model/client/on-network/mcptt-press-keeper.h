// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_PRESS_KEEPER_H
#define MCPTT_PRESS_KEEPER_H

#include "ns3/mcptt-call-options.h"
#include "ns3/mcptt-documents.h"
#include "ns3/mcptt-protocol-timer.h"
#include "ns3/mcptt-sip-message.h"

namespace ns3::mcptt
{

class ClientCall;
class OnNetworkService;

/**
 * Keeps a press of the PTT button going from one call to the next: when its call is released or
 * lost under it, when a set-up fails for a reason that may pass, or while the client registers.
 * The press keeps its time, and has one FloorRequestRecord. If the user lets go between two calls,
 * that record comes from here.
 */
class PressKeeper
{
  public:
    explicit PressKeeper(OnNetworkService& service);

    /// The button has gone down.
    void Begin(const GroupCallOptions& options);
    /// The user asks for a priority while the button is down.
    void Raise(Priority priority, bool alert);
    /// The button has gone up, or the run is over.
    void End();

    /// Keeps the press if the client is still registering. Says whether it does.
    bool AwaitRegistration(const GroupDocument& group, const Time& pressed);
    /// The registration or an affiliation may have come.
    void OnStanding();

    // Each of these takes the open press, if there is one, from a call that is about to end.

    /// It has been released, or another call of its group replaces it.
    void OnReleased(ClientCall& call);
    void OnLost(ClientCall& call);
    /// Its set-up has failed, with this response if there was one.
    void OnFailed(ClientCall& call, const SipMessage& response);

    /// Whether the call may be given up for an unanswered floor request.
    bool MayGiveUp(ClientCall& call) const;
    /// Counts one more try, if the press has one left.
    bool TakeRetry();

    bool HasRetried() const
    {
        return m_retries != 0;
    }

    /// Whether this press or the last has met a failure, or the client has just regained service.
    bool IsRecovering() const;

  private:
    /// A press that no call has at the moment.
    struct Kept
    {
        FloorRequestRecord record;  ///< What is reported if the user lets go now
        const GroupDocument* group; ///< Null for a private call
        std::string peer{};
        CallOptions privateOptions{};
    };

    /// Whether the same set-up may succeed in a moment.
    bool MayPass(const SipMessage& response, const GroupDocument& group) const;
    bool CanRestart(ClientCall& call) const;
    void Restart(ClientCall& call);
    void Take(ClientCall& call, const Time& wait);
    void Keep(const GroupDocument* group, CallId call, const Time& pressed);
    void PressAgain();

    OnNetworkService& m_service;
    Scope m_scope;
    GroupCallOptions m_options;
    Time m_pressed;
    uint32_t m_retries = 0;
    bool m_failed = false;       ///< A call has been lost or has timed out since the press began
    bool m_failedBefore = false; ///< That happened during the previous press
    bool m_awaitsStanding = false;
    std::optional<Kept> m_kept;
    ProtocolTimer m_timer;
};

} // namespace ns3::mcptt

#endif // MCPTT_PRESS_KEEPER_H
