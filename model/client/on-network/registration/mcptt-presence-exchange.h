// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_PRESENCE_EXCHANGE_H
#define MCPTT_PRESENCE_EXCHANGE_H

#include "ns3/mcptt-presence.h"
#include "ns3/mcptt-publication.h"
#include "ns3/mcptt-sip-subscription.h"

namespace ns3::mcptt
{

/**
 * Publishes a wish in the presence event package, and learns from a subscription what became of it
 * (TS 24.379 clauses 9.2 and 9A.2). A client does so towards its participating function, and that
 * function towards the owner of a group or alias. The <p-id> ties a NOTIFY to the PUBLISH that it
 * reflects.
 */
class PresenceExchange
{
  public:
    /// What the owner of an exchange provides.
    class Party
    {
      public:
        virtual ~Party() = default;

        /// A PUBLISH or SUBSCRIBE with its mcptt-info body.
        virtual SipMessage NewPresenceRequest(const char* method, uint32_t expires) const = 0;
        /// The newest wish, with one tuple. An empty tuple withdraws the publication.
        virtual Presence MakeWish() const = 0;
        /// The id of that tuple.
        virtual const std::string& GetTupleId() const = 0;
        /// The simple-filter body of a SUBSCRIBE; "" for none.
        virtual std::string MakeFilter() const = 0;
        /// Takes that tuple from a NOTIFY, or an empty one if the NOTIFY lacks it. Returns whether
        /// it is bound to change again.
        virtual bool OnState(const PresenceTuple& state) = 0;
        /// A PUBLISH failed, the subscription ended, or a NOTIFY that was due did not come. Unless
        /// there is a response, the cause is a timeout. The exchange has been Reset().
        virtual void OnFailure(const SipMessage& cause) = 0;
    };

    /// The arguments must outlive it.
    PresenceExchange(Party& party,
                     const Scope& scope,
                     SipAgent& agent,
                     const Endpoint& nextHop,
                     PublicationQueue& queue);

    /// Does nothing if it is subscribed.
    void Subscribe();
    /// Changes that cannot be sent yet share one PUBLISH. On its 2xx the exchange subscribes.
    void Publish();
    /// Unsubscribes, and forgets what was published without withdrawing it.
    void Reset();
    /// Does as Reset(), but a PUBLISH that is under way is not repeated, and the next does not wait
    /// for it.
    void GiveUp();

    /// Ends the exchange for good.
    void Close();

    /// Whether it has published or subscribed since the last Reset().
    bool IsInUse() const;

    /// Whether a PUBLISH waits for its turn or its response.
    bool IsPublishing() const
    {
        return m_publication.IsPending();
    }

    /// Whether a NOTIFY has come, and the last one reflects every Publish().
    bool IsUpToDate() const;

  private:
    void Unsubscribe();
    SipMessage MakePublish();
    void OnPublishResponse(const SipMessage& response);
    void OnNotify(const SipMessage& notify);
    void WatchForSilence();
    void Fail(const SipMessage& cause);

    Party& m_party;
    const Scope& m_scope;
    SipAgent& m_agent;
    Endpoint m_nextHop;
    std::string m_publishId;                 ///< Of the last PUBLISH
    std::optional<std::string> m_notifiedId; ///< Of the last NOTIFY; empty before the first
    bool m_unsent = false;                   ///< The wish has changed since the last PUBLISH
    bool m_changing = false;                 ///< What the party made of the last NOTIFY
    std::unique_ptr<SipSubscriber> m_subscription;
    Publication m_publication;
    ProtocolTimer m_silence;
};

} // namespace ns3::mcptt

#endif // MCPTT_PRESENCE_EXCHANGE_H
