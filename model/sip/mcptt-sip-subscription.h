// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SIP_SUBSCRIPTION_H
#define MCPTT_SIP_SUBSCRIPTION_H

#include "ns3/mcptt-sip-agent.h"

// Both ends of a subscription (RFC 6665). As with SipInviteSession, the Scope must outlive the
// object, and the agent finishes whatever Close() begins.

namespace ns3::mcptt
{

class SipNotifierUsage;
class SipSubscriberUsage;

/// The greatest Expires value, 136 years. No timer runs for it.
inline constexpr uint32_t SIP_FOREVER = 4294967295;

/// Whether this response to a refresh or a NOTIFY ends the subscription (clauses 4.1.2.2 and
/// 4.2.2). A timeout does.
bool EndsSubscription(const SipMessage& response);

/// Any may be left empty.
struct SipSubscriberCallbacks
{
    /// The 2xx to the first SUBSCRIBE. A NOTIFY can overtake it.
    SipResponseHandler onAccepted;
    /// Each NOTIFY, the terminating one too, already answered with 200.
    std::function<void(const SipMessage& notify)> onNotify;
    /// FAILED (refused, or a timeout, as when no NOTIFY comes), EXPIRED or TERMINATED.
    std::function<void(SipEndReason reason, const SipMessage& cause)> onEnded;
};

/// Subscribes, and refreshes the subscription when half its time has passed.
class SipSubscriber
{
  public:
    /// Sends `subscribe`, which has Event and Expires (0 fetches the state once). Its other header
    /// fields and its bodies are repeated in each refresh.
    SipSubscriber(SipAgent& agent,
                  const Scope& scope,
                  const Endpoint& nextHop,
                  SipMessage subscribe,
                  SipSubscriberCallbacks callbacks);
    ~SipSubscriber();
    SipSubscriber(const SipSubscriber&) = delete;
    SipSubscriber& operator=(const SipSubscriber&) = delete;

    /// A NOTIFY has come, and the subscription has not ended.
    bool IsActive() const;
    /// Asks for the whole state again, unless a SUBSCRIBE still awaits its NOTIFY.
    void Refresh();
    /// Unsubscribes, and silences all callbacks.
    void Close();

  private:
    std::shared_ptr<SipSubscriberUsage> m_usage;
};

/// Serves one subscription. It writes Event and Subscription-State, and answers refreshes.
class SipNotifier
{
  public:
    /// TERMINATED (unsubscribed), EXPIRED (a fetch too) or FAILED (a NOTIFY was refused or lost).
    using EndHandler = std::function<void(SipEndReason reason)>;

    /**
     * Accepts a pending SUBSCRIBE with `response`, a 2xx, and sends `state`, the header fields and
     * bodies of the first NOTIFY.
     *
     * It grants the time asked for (an hour if none is), but no more than an Expires in `response`.
     */
    SipNotifier(SipAgent& agent,
                const Scope& scope,
                SipResponder subscribe,
                SipMessage response,
                SipMessage state,
                EndHandler onEnded);
    /**
     * The same for a package whose NOTIFYs tell changes (RFC 6665 clause 5.3). Every state is sent
     * once and in turn, `states` first. After `onRefresh`, Notify() must give the whole state.
     * Except in a fetch, the terminating NOTIFY has none.
     */
    SipNotifier(SipAgent& agent,
                const Scope& scope,
                SipResponder subscribe,
                SipMessage response,
                std::vector<SipMessage> states,
                std::function<void()> onRefresh,
                EndHandler onEnded);
    ~SipNotifier();
    SipNotifier(const SipNotifier&) = delete;
    SipNotifier& operator=(const SipNotifier&) = delete;

    /// Sends a new state. While a NOTIFY is unanswered, only the newest whole state waits.
    void Notify(SipMessage state);
    /// Sends the last state as terminated, with this reason (RFC 6665 clause 4.1.3).
    void End(std::string_view reason = "noresource");
    /// Calls End(), and lets go of the Scope.
    void Close();

    bool IsActive() const;

  private:
    std::shared_ptr<SipNotifierUsage> m_usage;
};

} // namespace ns3::mcptt

#endif // MCPTT_SIP_SUBSCRIPTION_H
