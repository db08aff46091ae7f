// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-protocol-timer.h"
#include "ns3/mcptt-sip-dialog.h"
#include "ns3/mcptt-sip-subscription.h"
#include "ns3/mcptt-turn.h"

#include "ns3/simulator.h"

#include <list>

namespace ns3::mcptt
{

/// What lies behind a SipNotifier (RFC 6665 clause 4.2).
class SipNotifierUsage : public SipDialog
{
  public:
    SipNotifierUsage(const SipAgent& agent, const Scope& scope, SipNotifier::EndHandler onEnded)
        : SipDialog(agent, scope),
          m_onEnded(std::move(onEnded)),
          m_lifetime(GetScope(), "SubscriptionExpires", [this] { Expire(SipEndReason::EXPIRED); })
    {
    }

    void TellChanges(std::vector<SipMessage> states, std::function<void()> onRefresh)
    {
        std::move(states.begin(), states.end(), std::back_inserter(m_changes));
        m_onRefresh = std::move(onRefresh);
    }

    void Start(SipResponder subscribe, SipMessage response, SipMessage state)
    {
        if (!subscribe.IsPending())
        {
            return;
        }
        OpenAsServer(subscribe);
        m_event = subscribe.GetRequest().Get("Event");
        m_longest = response.GetNumber("Expires").value_or(SIP_FOREVER);
        m_state = std::move(state);
        // A fetch ends from the timer, since no callback may run inside the constructor.
        m_fetch = !Grant(subscribe, std::move(response));
        if (!m_fetch)
        {
            SendState();
        }
    }

    bool IsActive() const
    {
        return IsOpen() && m_reason.empty();
    }

    void Notify(SipMessage state)
    {
        if (IsActive())
        {
            (m_onRefresh ? m_changes.emplace_back() : m_state) = std::move(state);
            SendState();
        }
    }

    void End(std::string_view reason)
    {
        m_onEnded = nullptr;
        if (IsActive())
        {
            m_reason = reason;
            if (!m_fetch)
            {
                m_changes.clear();
            }
            m_lifetime.Stop();
            SendState();
        }
    }

    void Abort() override
    {
        m_lifetime.Stop();
        SipDialog::Abort();
    }

  private:
    static constexpr uint32_t DEFAULT_SECONDS = 3600;

    /// Answers a SUBSCRIBE, and says whether it leaves any time.
    bool Grant(SipResponder& subscribe, SipMessage response)
    {
        const auto asked = subscribe.GetRequest().GetNumber("Expires");
        const uint32_t seconds = std::min(asked.value_or(DEFAULT_SECONDS), m_longest);
        AddContact(response);
        subscribe.Respond(std::move(response.Set("Expires", std::to_string(seconds))));
        m_lifetime.Stop();
        if (seconds != SIP_FOREVER)
        {
            m_expiry = Simulator::Now() + Seconds(seconds);
            m_lifetime.Start(Seconds(seconds));
        }
        return seconds != 0;
    }

    void OnRequest(const SipMessage& request, SipResponder responder) override
    {
        if (request.GetMethod() != "SUBSCRIBE")
        {
            responder.Respond(SipMessage::Response(405).Add("Allow", "SUBSCRIBE"));
            return;
        }
        if (!IsActive())
        {
            responder.Respond(481);
            return;
        }
        LearnPeer(request);
        if (!Grant(responder, SipMessage::Response(200)))
        {
            Expire(SipEndReason::TERMINATED);
        }
        else if (m_onRefresh)
        {
            m_onRefresh();
        }
        else
        {
            SendState();
        }
    }

    std::string DescribeState() const
    {
        if (!m_reason.empty())
        {
            return m_changes.empty() ? "terminated;reason=" + m_reason : "active;expires=0";
        }
        const int64_t left = m_lifetime.IsRunning()
                                 ? ((m_expiry - Simulator::Now()).GetMilliSeconds() + 999) / 1000
                                 : SIP_FOREVER;
        return "active;expires=" + std::to_string(left);
    }

    void SendState()
    {
        m_stale = m_sending;
        if (std::exchange(m_sending, true))
        {
            return;
        }
        SipMessage state = m_state;
        if (!m_changes.empty())
        {
            state = std::move(m_changes.front());
            m_changes.pop_front();
            m_stale = !m_changes.empty();
        }
        SipMessage notify = SipMessage::Request("NOTIFY");
        notify.Add("Event", m_event).Add("Subscription-State", DescribeState());
        notify.Include(std::move(state));
        AddContact(notify);
        Send(std::move(notify), [this](const SipMessage& response) { OnResponse(response); });
    }

    void OnResponse(const SipMessage& response)
    {
        m_sending = false;
        if (EndsSubscription(response) || (!IsActive() && !m_stale))
        {
            Abort();
            SipTell(std::exchange(m_onEnded, nullptr), SipEndReason::FAILED);
        }
        else if (m_stale)
        {
            SendState();
        }
    }

    void Expire(SipEndReason reason)
    {
        const auto handler = m_onEnded;
        End("timeout");
        SipTell(handler, reason);
    }

    SipNotifier::EndHandler m_onEnded;
    std::string m_event;
    std::string m_reason; ///< Why it has ended; empty until then
    SipMessage m_state;
    std::function<void()> m_onRefresh; ///< Only where the states are changes
    std::list<SipMessage> m_changes;   ///< Still to be sent
    bool m_fetch = false;
    uint32_t m_longest = 0;
    Time m_expiry;
    bool m_sending = false;
    bool m_stale = false; ///< The NOTIFY that is on its way is out of date
    ProtocolTimer m_lifetime;
};

SipNotifier::SipNotifier(SipAgent& agent,
                         const Scope& scope,
                         SipResponder subscribe,
                         SipMessage response,
                         SipMessage state,
                         EndHandler onEnded)
    : m_usage(std::make_shared<SipNotifierUsage>(agent, scope, std::move(onEnded)))
{
    m_usage->Start(std::move(subscribe), std::move(response), std::move(state));
}

SipNotifier::SipNotifier(SipAgent& agent,
                         const Scope& scope,
                         SipResponder subscribe,
                         SipMessage response,
                         std::vector<SipMessage> states,
                         std::function<void()> onRefresh,
                         EndHandler onEnded)
    : m_usage(std::make_shared<SipNotifierUsage>(agent, scope, std::move(onEnded)))
{
    m_usage->TellChanges(std::move(states), std::move(onRefresh));
    m_usage->Start(std::move(subscribe), std::move(response), {});
}

SipNotifier::~SipNotifier()
{
    NS_ASSERT_MSG(!IsActive() || !Turn::IsOpen(), "a notifier is destroyed without Close()");
    Close();
}

void
SipNotifier::Close()
{
    End();
    m_usage->FollowScope(nullptr);
}

void
SipNotifier::Notify(SipMessage state)
{
    m_usage->Notify(std::move(state));
}

void
SipNotifier::End(std::string_view reason)
{
    m_usage->End(reason);
}

bool
SipNotifier::IsActive() const
{
    return m_usage->IsActive();
}

} // namespace ns3::mcptt
