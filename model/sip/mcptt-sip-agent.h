// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SIP_AGENT_H
#define MCPTT_SIP_AGENT_H

#include "ns3/mcptt-scope.h"
#include "ns3/mcptt-sip-message.h"
#include "ns3/mcptt-transport.h"

#include <functional>
#include <memory>

// This folder is a SIP user agent (RFC 3261) that knows nothing of MCPTT.
//
// An entity has one SipAgent on each of its transports. The agent sends single requests, and hands
// each new request to its owner with a SipResponder. A call is a SipInviteSession, and the two ends
// of a subscription are a SipSubscriber and a SipNotifier. All of them take and give SipMessage.
//
// Behind the agent, SipStack keeps the transactions and dialogs, and SipTransport carries their
// messages over UDP or TCP. They go on after their owner has closed its session, until the last
// exchange is over.
//
// Two rules hold throughout. No callback runs inside a call that you make. Any callback may close
// any object of the stack, even the one that calls it.

namespace ns3::mcptt
{

class SipClientTransaction;
class SipInviteSession;
class SipProcessor;
class SipServerTransaction;
class SipStack;

/// Gets the final response to a request, or SipMessage::Timeout().
using SipResponseHandler = std::function<void(const SipMessage& response)>;

/// 64 times T1: how long a transaction waits (RFC 3261 clause 17).
Time SipTimeout(const Scope& scope);

/// RFC 3261 clause 12, as this side sees it.
struct SipDialogId
{
    std::string callId;
    std::string localTag;
    std::string remoteTag;
};

/// Why a session or a subscription has ended without its owner's asking.
enum class SipEndReason : uint8_t
{
    BYE,        ///< The peer sent BYE, which is the cause
    NO_ACK,     ///< A 2xx was never acknowledged
    EXPIRED,    ///< It was not refreshed in time
    FAILED,     ///< A request failed: the cause is its response or a timeout
    TERMINATED, ///< The peer ended the subscription: the cause is its NOTIFY or SUBSCRIBE
};

/// Waits for a response. Dropping it silences the handler; the request is still delivered.
class SipRequestHandle
{
  public:
    /// Whether the handler is still to be called.
    bool IsPending() const
    {
        return m_handler && *m_handler;
    }

    /// Silences the handler and stops the retransmissions, for a request that must not arrive late.
    void GiveUp();

    /// Silences the handler, as dropping this object does.
    void Close()
    {
        m_handler.reset();
    }

  private:
    friend class SipAgent;

    std::shared_ptr<SipResponseHandler> m_handler;
    std::weak_ptr<SipClientTransaction> m_transaction;
};

/// The duty to answer one request, now or later. If it is dropped unanswered, it answers 500.
class SipResponder
{
  public:
    SipResponder() = default;
    /// For a request that stands for something else than SIP. `onResponse` gets its responses.
    SipResponder(SipMessage request, SipResponseHandler onResponse);
    SipResponder(SipResponder&& other) noexcept = default;
    SipResponder& operator=(SipResponder&& other) noexcept;
    ~SipResponder();

    /// Valid for as long as this object, answered or not.
    const SipMessage& GetRequest() const
    {
        return *m_request;
    }

    /// False after the final response, which for a cancelled INVITE is the agent's own 487.
    bool IsPending() const;
    /// From now on GetRequest() gives this one. The responses still answer the real request.
    void Substitute(SipMessage request);

    /// Whether GetRequest() is another than came from the network.
    bool IsSubstituted() const
    {
        return m_substituted;
    }

    /// For a re-INVITE: runs after a CANCEL has been answered, and the re-INVITE with 487.
    void SetCancelHandler(std::function<void(const SipMessage& cancel)> handler);
    /// Relabels the responses. They start with the request's label.
    void SetCall(CallId call);

    /// Fills in Via, From, To with its tag, Call-ID and CSeq. Does nothing unless IsPending().
    /// To accept an INVITE or SUBSCRIBE outside a dialog, use SipInviteSession or SipNotifier.
    void Respond(SipMessage response);
    void Respond(uint16_t status);
    /// Answers 500 if the request is still unanswered.
    void Close();

  private:
    friend class SipStack;

    std::shared_ptr<SipServerTransaction> m_transaction;
    std::shared_ptr<const SipMessage> m_request;
    std::unique_ptr<SipResponseHandler> m_standIn; ///< Until the final response
    bool m_substituted = false;
};

/// `request` is valid during the call, even after `responder` has been moved.
using SipRequestHandler = std::function<void(const SipMessage& request, SipResponder responder)>;

/// The SIP user agent of one entity on one transport, at SIP_PORT.
class SipAgent
{
  public:
    /// `onRequest` gets each new request outside a dialog that passes RFC 3261 clause 8.2.
    SipAgent(Entity& entity, Ptr<Transport> transport, SipRequestHandler onRequest);
    /// Calls Shutdown().
    ~SipAgent();
    SipAgent(const SipAgent&) = delete;
    SipAgent& operator=(const SipAgent&) = delete;

    /// Closes the port and forgets all transactions and dialogs. From now on nothing is sent and no
    /// callback runs, so sessions, subscriptions and responders can be destroyed in silence.
    void Shutdown();
    bool IsRunning() const;

    const Endpoint& GetLocal() const;
    /// "sip:address:port", the Contact of any message that needs one and has none.
    const std::string& GetContactUri() const;
    /// A token that no other call gives, on any agent: for Call-IDs, entity tags and the like.
    std::string NewToken();

    /// Other methods get 405. At first, all that the stack knows are allowed.
    void SetAllowedMethods(std::vector<std::string> methods);
    /// Accepts an option tag in Require; others get 420. "timer" is accepted from the start.
    void Support(std::string optionTag);
    /// A shorter session interval gets 422. At first it is 90 s (RFC 4028 clause 4).
    void SetMinSessionInterval(uint32_t seconds);
    /// Makes received messages wait for `processor`, which must last until Shutdown(). With null,
    /// as at first, they take no time.
    void SetProcessor(SipProcessor* processor);

    /// The peer at this address, or without one every peer, may be reachable again. Sends at once
    /// what waits for a backed-off retransmission, and each BYE that has timed out.
    void Resume(std::optional<uint32_t> peer = std::nullopt);
    /// From now on it does so by itself for a peer that is heard from after a long silence. And
    /// while a request over TCP is unanswered, TCP's back-off starts anew after every SipT2.
    void ResumeWhenHeard();

    /**
     * Sends a request that makes no dialog, such as REGISTER, PUBLISH or MESSAGE.
     *
     * Fills in Via and Max-Forwards, and those that are missing of To (the Request-URI), From (the
     * contact URI), its tag, Call-ID and CSeq. Without a handler, ignore the result.
     */
    SipRequestHandle SendRequest(const Scope& scope,
                                 const Endpoint& nextHop,
                                 SipMessage request,
                                 SipResponseHandler onResponse = {});

    /// The same, but the agent keeps the handler until the response or Shutdown().
    void SendDetached(const Scope& scope,
                      const Endpoint& nextHop,
                      SipMessage request,
                      SipResponseHandler onResponse);

    /// The session, early or confirmed, that has this dialog and has not ended; or null.
    SipInviteSession* FindSession(const SipDialogId& id) const;

  private:
    std::shared_ptr<SipClientTransaction> StartTransaction(const Scope& scope,
                                                           const Endpoint& nextHop,
                                                           SipMessage request,
                                                           SipResponseHandler onResponse);
    friend class SipStack;

    std::shared_ptr<SipStack> m_stack;
};

} // namespace ns3::mcptt

#endif // MCPTT_SIP_AGENT_H
