// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-protocol-timer.h"
#include "ns3/mcptt-sip-dialog.h"
#include "ns3/mcptt-sip-subscription.h"
#include "ns3/mcptt-turn.h"

namespace ns3::mcptt
{

/// What lies behind a SipSubscriber (RFC 6665 clause 4.1).
class SipSubscriberUsage : public SipDialog
{
  public:
    SipSubscriberUsage(const SipAgent& agent, const Scope& scope, SipSubscriberCallbacks callbacks)
        : SipDialog(agent, scope),
          m_callbacks(std::move(callbacks)),
          m_timerN(GetScope(),
                   "SipN",
                   [this] { Finish(SipEndReason::FAILED, SipMessage::Timeout()); }),
          m_lifetime(GetScope(), "SubscriptionExpires", [this] { RefreshOrExpire(); })
    {
    }

    void Start(const Endpoint& nextHop, SipMessage subscribe)
    {
        OpenAsClient(subscribe, nextHop);
        AddContact(subscribe);
        m_subscribe = std::move(subscribe);
        if (IsOpen())
        {
            Subscribe();
        }
    }

    bool IsActive() const
    {
        return IsOpen() && m_notified;
    }

    void Refresh()
    {
        if (IsActive() && !m_timerN.IsRunning())
        {
            Subscribe();
        }
    }

    /// Clause 4.1.2.3. Before the dialog exists, the 481 to its first NOTIFY ends it.
    void Detach()
    {
        if (!HasOwner())
        {
            return;
        }
        FollowScope(nullptr);
        m_callbacks = {};
        m_lifetime.Stop();
        if (IsOpen() && !GetId().remoteTag.empty() && !IsEnding())
        {
            m_subscribe.Set("Expires", "0");
            Subscribe();
        }
        else
        {
            Abort();
        }
    }

    void Abort() override
    {
        m_timerN.Stop();
        m_lifetime.Stop();
        SipDialog::Abort();
    }

  private:
    bool IsEnding() const
    {
        return m_subscribe.GetNumber("Expires") == 0U;
    }

    void Subscribe()
    {
        const bool first = GetId().remoteTag.empty();
        if (!first) // The dialog names the resource and keeps the filter (TS 24.379 9.2.1.3).
        {
            m_subscribe.GetBodies().clear();
        }
        Send(m_subscribe, [this, first](const SipMessage& m) { OnResponse(m, first); });
        m_timerN.Start(SipTimeout(GetScope()));
    }

    void OnResponse(const SipMessage& response, bool first)
    {
        if (!IsOpen())
        {
            return;
        }
        if (response.IsSuccess())
        {
            LearnPeer(response);
            SetLifetime(response.GetNumber("Expires"));
            if (first)
            {
                SipTell(m_callbacks.onAccepted, response);
            }
        }
        else if ((first && !m_notified) || IsEnding() || EndsSubscription(response))
        {
            Finish(SipEndReason::FAILED, response);
        }
        else
        {
            m_timerN.Stop();
        }
    }

    /// Clause 4.1.3.
    void OnRequest(const SipMessage& request, SipResponder responder) override
    {
        if (request.GetMethod() != "NOTIFY")
        {
            responder.Respond(SipMessage::Response(405).Add("Allow", "NOTIFY"));
            return;
        }
        if (SipBareValue(request.Get("Event")) != SipBareValue(m_subscribe.Get("Event")))
        {
            responder.Respond(489);
            return;
        }
        LearnPeer(request);
        SipMessage response = SipMessage::Response(200);
        AddContact(response);
        responder.Respond(std::move(response));
        m_notified = true;
        const bool terminated = request.HasToken("Subscription-State", "terminated");
        if (terminated)
        {
            Abort();
        }
        else if (!IsEnding())
        {
            m_timerN.Stop();
            SetLifetime(
                SipNumber(request.GetParameter("Subscription-State", "expires").value_or("")));
        }
        SipTell(m_callbacks.onNotify, request);
        if (terminated)
        {
            Finish(SipEndReason::TERMINATED, request);
        }
    }

    void SetLifetime(std::optional<uint32_t> seconds)
    {
        if (seconds == SIP_FOREVER)
        {
            m_lifetime.Stop();
        }
        else if (seconds && !IsEnding())
        {
            m_refreshed = *seconds == 0;
            m_lifetime.Start(MilliSeconds(int64_t{500} * *seconds));
        }
    }

    void RefreshOrExpire()
    {
        if (std::exchange(m_refreshed, true))
        {
            Finish(SipEndReason::EXPIRED, {});
            return;
        }
        m_lifetime.Start();
        Subscribe();
    }

    void Finish(SipEndReason reason, const SipMessage& cause)
    {
        Abort();
        SipTell(std::exchange(m_callbacks.onEnded, nullptr), reason, cause);
    }

    SipSubscriberCallbacks m_callbacks;
    SipMessage m_subscribe;
    bool m_notified = false;
    bool m_refreshed = false;
    ProtocolTimer m_timerN;
    ProtocolTimer m_lifetime; ///< Runs twice: to the refresh, then to the expiry
};

bool
EndsSubscription(const SipMessage& response)
{
    const uint16_t status = response.GetStatus();
    return response.IsTimeout() || status == 404 || status == 405 || status == 408 ||
           status == 410 || status == 416 || (status >= 480 && status <= 485) || status == 489 ||
           status == 501 || status == 604;
}

SipSubscriber::SipSubscriber(SipAgent& agent,
                             const Scope& scope,
                             const Endpoint& nextHop,
                             SipMessage subscribe,
                             SipSubscriberCallbacks callbacks)
    : m_usage(std::make_shared<SipSubscriberUsage>(agent, scope, std::move(callbacks)))
{
    m_usage->Start(nextHop, std::move(subscribe));
}

SipSubscriber::~SipSubscriber()
{
    NS_ASSERT_MSG(!m_usage->IsOpen() || !m_usage->HasOwner() || !Turn::IsOpen(),
                  "a subscriber is destroyed without Close()");
    Close();
}

void
SipSubscriber::Close()
{
    const Turn turn;
    m_usage->Detach();
}

bool
SipSubscriber::IsActive() const
{
    return m_usage->IsActive();
}

void
SipSubscriber::Refresh()
{
    m_usage->Refresh();
}

} // namespace ns3::mcptt
