// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_PUBLICATION_H
#define MCPTT_PUBLICATION_H

#include "ns3/mcptt-protocol-timer.h"
#include "ns3/mcptt-sip-agent.h"

// These classes keep state, such as service settings or affiliations, published at a server.

namespace ns3::mcptt
{

/// Whether the same request may succeed later: after a timeout, 408, 480 or 5xx.
bool IsTemporaryFailure(const SipMessage& response);

/// Waits before another attempt: at first 1 to 2 times SipT1, then twice as long each time up to
/// 64 to 128 times, at random so that clients spread out. Unless the server has sent Retry-After,
/// the wait is at most UnansweredRetry after a timeout, and otherwise at most LongestRetry.
class RetryTimer
{
  public:
    /// `name` is static text. `first` takes the place of SipT1.
    RetryTimer(const Scope& scope,
               const char* name,
               std::function<void()> onExpiry,
               TimerId first = TimerId::SipT1);

    /// Adds the time in the Retry-After of `failure`.
    void Start(const SipMessage& failure = {});
    /// Stops, and forgets earlier failures.
    void Reset();
    /// Cuts a wait short, unless the server has asked for it.
    void Hurry();

    bool IsRunning() const
    {
        return m_timer.IsRunning();
    }

  private:
    const Scope& m_scope;
    ProtocolTimer m_timer;
    TimerId m_first;
    uint8_t m_doublings = 0;
    bool m_asked = false;
};

class Publication;

/// Publications that share a Request-URI, and so take turns (RFC 3903 clause 4).
class PublicationQueue
{
  private:
    friend class Publication;

    /// Lets the first publication transmit, unless it has already done so.
    void Serve();

    std::vector<Publication*> m_turns; ///< The first is waiting for its response
};

/// One piece of published state and its entity-tag (RFC 3903).
class Publication
{
  public:
    struct Callbacks
    {
        /// Makes the PUBLISH from the newest state, when its turn has come.
        std::function<SipMessage()> makeRequest;
        /// Gets the final response or a timeout.
        SipResponseHandler onResponse;
    };

    /// `nextHop` and `queue` must outlive it.
    Publication(const Scope& scope,
                SipAgent& agent,
                const Endpoint& nextHop,
                PublicationQueue& queue,
                Callbacks callbacks);
    ~Publication();
    Publication(const Publication&) = delete;
    Publication& operator=(const Publication&) = delete;

    /// Leaves the queue, and lets the next publication take its turn. No response is reported any
    /// more.
    void Close();

    /// Publishes in its turn, unless it IsPending(). After a 412 it publishes anew by itself.
    void Send();
    /// Gives up its turn and its entity-tag. The response to a request already sent is not
    /// reported.
    void Abandon();
    /// After Abandon(): stops repeating a request already sent, and frees its turn.
    void GiveUp();

    /// Whether it waits for its turn or for a response that it will report.
    bool IsPending() const
    {
        return m_pending;
    }

  private:
    friend class PublicationQueue;

    void Transmit();
    void OnResponse(const SipMessage& response, bool conditional, bool removes);

    const Scope& m_scope;
    SipAgent& m_agent;
    Endpoint m_nextHop;
    PublicationQueue& m_queue;
    Callbacks m_callbacks;
    std::string m_entityTag;
    SipRequestHandle m_request;
    bool m_closed = false;
    bool m_pending = false;
    bool m_underWay = false;  ///< A request has no response yet
    bool m_abandoned = false; ///< That request was abandoned, so its response is not reported
};

} // namespace ns3::mcptt

#endif // MCPTT_PUBLICATION_H
