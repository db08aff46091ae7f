// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-presence-exchange.h"

#include "ns3/mcptt-turn.h"

#include "ns3/log.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttPresenceExchange");

PresenceExchange::PresenceExchange(Party& party,
                                   const Scope& scope,
                                   SipAgent& agent,
                                   const Endpoint& nextHop,
                                   PublicationQueue& queue)
    : m_party(party),
      m_scope(scope),
      m_agent(agent),
      m_nextHop(nextHop),
      m_publication(scope,
                    agent,
                    nextHop,
                    queue,
                    {[this] { return MakePublish(); },
                     [this](const SipMessage& response) { OnPublishResponse(response); }}),
      m_silence(scope, "NotifyWait", [this] { Fail(SipMessage::Timeout()); })
{
}

void
PresenceExchange::Subscribe()
{
    if (m_subscription)
    {
        return;
    }
    SipMessage request = m_party.NewPresenceRequest("SUBSCRIBE", SIP_FOREVER);
    request.Add("Accept", PIDF_TYPE);
    if (const std::string filter = m_party.MakeFilter(); !filter.empty())
    {
        request.AddBody(SIMPLE_FILTER_TYPE, filter);
    }
    SipSubscriberCallbacks callbacks;
    callbacks.onNotify = [this](const SipMessage& notify) { OnNotify(notify); };
    callbacks.onEnded = [this](SipEndReason reason, const SipMessage& cause) {
        Fail(reason == SipEndReason::FAILED ? cause : SipMessage::Timeout());
    };
    m_subscription = std::make_unique<SipSubscriber>(m_agent,
                                                     m_scope,
                                                     m_nextHop,
                                                     std::move(request),
                                                     std::move(callbacks));
}

void
PresenceExchange::Publish()
{
    m_unsent = true;
    m_silence.Stop();
    m_publication.Send();
}

void
PresenceExchange::Reset()
{
    Unsubscribe();
    m_publication.Abandon();
    m_silence.Stop();
    m_publishId.clear();
    m_notifiedId.reset();
    m_unsent = false;
    m_changing = false;
}

void
PresenceExchange::GiveUp()
{
    Reset();
    m_publication.GiveUp();
}

void
PresenceExchange::Close()
{
    m_silence.Stop();
    m_publication.Close();
    Unsubscribe();
}

bool
PresenceExchange::IsInUse() const
{
    return m_subscription || m_publication.IsPending();
}

bool
PresenceExchange::IsUpToDate() const
{
    return m_notifiedId && !m_unsent && (m_publishId.empty() || m_notifiedId == m_publishId);
}

void
PresenceExchange::Unsubscribe()
{
    const Turn turn; // The owner may reset an exchange outside any event.
    CloseAndRetire(m_subscription);
}

SipMessage
PresenceExchange::MakePublish()
{
    m_unsent = false;
    m_publishId = m_agent.NewToken();
    Presence wish = m_party.MakeWish();
    wish.publishId = m_publishId;
    const PresenceTuple& tuple = wish.tuples.front();
    const bool withdraws = tuple.affiliations.empty() && tuple.aliases.empty();
    SipMessage request = m_party.NewPresenceRequest("PUBLISH", withdraws ? 0 : SIP_FOREVER);
    request.AddBody(PIDF_TYPE, EncodePresence(wish));
    return request;
}

void
PresenceExchange::OnPublishResponse(const SipMessage& response)
{
    if (m_unsent)
    {
        if (response.IsTimeout())
        {
            // The notifier may have given up the subscription in the same outage.
            Unsubscribe();
        }
        m_publication.Send();
    }
    else if (response.IsSuccess())
    {
        Subscribe();
        WatchForSilence();
    }
    else
    {
        Fail(response);
    }
}

void
PresenceExchange::OnNotify(const SipMessage& notify)
{
    const SipBody* body = notify.FindBody(PIDF_TYPE);
    if (const auto state = body ? DecodePresence(body->text) : std::nullopt)
    {
        m_notifiedId = state->publishId;
        const PresenceTuple* tuple = state->FindTuple(m_party.GetTupleId());
        m_changing = m_party.OnState(tuple ? *tuple : PresenceTuple{});
    }
    else if (body)
    {
        NS_LOG_WARN(m_scope.GetEntity().GetName() << " drops a malformed presence document");
        m_scope.CountMalformed();
    }
    WatchForSilence();
}

/// A notifier whose NOTIFY times out drops the subscription, and cannot say so (RFC 6665 clause
/// 4.2.2).
void
PresenceExchange::WatchForSilence()
{
    if (m_subscription && !m_publication.IsPending() && (m_changing || !IsUpToDate()))
    {
        m_silence.Start(m_scope.Get(TimerId::SipT1) * int64_t{64});
    }
    else
    {
        m_silence.Stop();
    }
}

void
PresenceExchange::Fail(const SipMessage& cause)
{
    Reset();
    m_party.OnFailure(cause);
}

} // namespace ns3::mcptt
