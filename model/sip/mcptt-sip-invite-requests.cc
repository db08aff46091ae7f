// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-sip-invite-requests.h"

#include "ns3/mcptt-sip-client-transaction.h"
#include "ns3/mcptt-sip-invite-usage.h"
#include "ns3/mcptt-sip-sdp.h"
#include "ns3/mcptt-sip-server-transaction.h"

#include "ns3/log.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttSipInviteRequests");

namespace
{

bool
RefreshesSession(const SipMessage& request)
{
    return request.GetMethod() == "INVITE" || request.GetMethod() == "UPDATE";
}

/// Whether it takes part in offer and answer, of which a dialog has one at a time.
bool
Negotiates(const SipMessage& request)
{
    return request.GetMethod() == "INVITE" ||
           (request.GetMethod() == "UPDATE" && request.FindBody(SDP_TYPE));
}

} // namespace

SipInviteRequests::SipInviteRequests(SipInviteUsage& usage,
                                     SipSessionTimer& sessionTimer,
                                     SipAckWait& ackWait)
    : m_usage(usage),
      m_sessionTimer(sessionTimer),
      m_ackWait(ackWait),
      m_glareTimer(usage.GetScope(), "SipGlare", [this] { SendNext(); })
{
}

void
SipInviteRequests::LearnMethods(const SipMessage& message)
{
    m_peerAllowsUpdate = message.HasToken("Allow", "UPDATE");
}

void
SipInviteRequests::Close()
{
    m_glareTimer.Stop();
    if (const auto modification = std::exchange(m_modification, nullptr))
    {
        modification->beforeFinal = nullptr;
        modification->Respond(SipMessage::Response(487));
    }
    std::exchange(m_outgoing, {});
}

void
SipInviteRequests::Enqueue(SipMessage request, SipResponseHandler onResponse, Kind kind)
{
    if (!m_usage.HasEnded())
    {
        m_outgoing.push_back({std::move(request), std::move(onResponse), kind});
        SendNext();
    }
}

bool
SipInviteRequests::CancelAlerting(SipMessage content)
{
    if (m_transaction && !m_outgoing.empty() && m_outgoing.front().kind == ALERTING)
    {
        m_transaction->Cancel(std::move(content));
        m_outgoing.front().kind = RELAYED;
        return true;
    }
    m_outgoing.remove_if([](const Outgoing& waiting) { return waiting.kind == ALERTING; });
    return false;
}

void
SipInviteRequests::Withdraw()
{
    // Destroying a handler can answer a request, so that waits until the list is in order.
    std::list<Outgoing> withdrawn;
    for (auto place = m_outgoing.begin(); place != m_outgoing.end();)
    {
        const auto request = place++;
        if (request->kind != OWN && request->kind != RELAYED)
        {
            continue;
        }
        if (request == m_outgoing.begin() && m_transaction)
        {
            withdrawn.push_back({{}, std::exchange(request->onResponse, nullptr), RELAYED});
            request->kind = RELAYED;
        }
        else
        {
            withdrawn.splice(withdrawn.end(), m_outgoing, request);
        }
    }
}

void
SipInviteRequests::SendNext()
{
    if (m_outgoing.empty() || !m_usage.IsConfirmed() || m_transaction || m_glareTimer.IsRunning())
    {
        return;
    }
    SipMessage request = m_outgoing.front().request;
    if (m_ackWait.IsWaiting() || (m_modification && Negotiates(request)))
    {
        return;
    }
    AddOptionTag(request, "Supported", "timer");
    if (RefreshesSession(request))
    {
        m_usage.AddContact(request);
        m_sessionTimer.AddToRefresh(request);
    }
    m_transaction =
        m_usage.Send(std::move(request), [this](const SipMessage& m) { OnResponse(m); });
}

void
SipInviteRequests::OnResponse(const SipMessage& response)
{
    const uint16_t status = response.GetStatus();
    if (status < 200)
    {
        if (status > 100 && !m_usage.HasEnded() && m_outgoing.front().kind == ALERTING)
        {
            SipTell(m_outgoing.front().onResponse, response);
        }
        return;
    }
    if (response.IsSuccess() && response.GetMethod() == "INVITE")
    {
        m_usage.Acknowledge(*m_transaction, response);
    }
    m_transaction.reset();
    if (m_usage.HasEnded())
    {
        return;
    }
    if (status == 491 && m_outgoing.front().kind != RELAYED)
    {
        WaitAfterGlare();
        return;
    }
    if (status == 422 && m_sessionTimer.TakeRefusal(response))
    {
        SendNext();
        return;
    }
    const Outgoing done = std::move(m_outgoing.front());
    m_outgoing.pop_front();
    if (response.IsSuccess() && RefreshesSession(done.request))
    {
        m_usage.LearnPeer(response);
        RememberDescription(done.request);
        m_sessionTimer.TakeAnswer(response);
    }
    const bool fatal = status == 408 || status == 481 || response.IsTimeout(); // Clause 12.2.1.2
    if (fatal)
    {
        std::exchange(m_outgoing, {});
    }
    SendNext();
    SipTell(done.onResponse, response);
    if (fatal)
    {
        m_usage.OnRequestFailed(response);
    }
}

/// Clause 14.1, in units of 10 ms.
void
SipInviteRequests::WaitAfterGlare()
{
    const int least = m_usage.IsCaller() ? 210 : 0;
    const int most = m_usage.IsCaller() ? 400 : 200;
    const int units =
        least + static_cast<int>(m_usage.GetScope().RandomFraction() * (most - least + 1));
    NS_LOG_INFO("Two re-INVITEs have crossed; ours goes again in " << 10 * units << " ms");
    m_glareTimer.Start(MilliSeconds(int64_t{10} * units));
}

/// Clause 14.2.
void
SipInviteRequests::OnModification(const SipMessage& request, SipResponder responder)
{
    if (request.GetMethod() == "UPDATE" && request.GetBodies().empty() && m_usage.IsEstablished())
    {
        SipMessage response = SipMessage::Response(200);
        CompleteModification(request, response);
        responder.Respond(std::move(response));
        SipTell(m_usage.GetCallbacks().onRefreshed, request);
        return;
    }
    if (m_modification || !m_usage.IsEstablished())
    {
        const int seconds = static_cast<int>(m_usage.GetScope().RandomFraction() * 11);
        responder.Respond(SipMessage::Response(500).Add("Retry-After", std::to_string(seconds)));
        return;
    }
    if (m_transaction && Negotiates(m_outgoing.front().request) && Negotiates(request))
    {
        responder.Respond(491);
        return;
    }
    const SipRequestHandler handler = m_usage.GetCallbacks().onModify;
    if (!handler)
    {
        responder.Respond(488);
        return;
    }
    m_modification = SipStack::TransactionOf(responder);
    m_modification->beforeFinal = [this](const SipMessage& answered, SipMessage& response) {
        auto transaction = std::exchange(m_modification, nullptr);
        if (response.IsSuccess())
        {
            CompleteModification(answered, response);
        }
        if (response.IsSuccess() && answered.GetMethod() == "INVITE")
        {
            m_ackWait.Start(std::move(transaction), answered.GetKeys().sequence);
        }
        else if (!m_outgoing.empty() && !m_glareTimer.IsRunning())
        {
            m_glareTimer.Start(Time()); // What has waited goes out after this response.
        }
    };
    handler(request, std::move(responder));
}

void
SipInviteRequests::CompleteModification(const SipMessage& request, SipMessage& response)
{
    m_usage.LearnPeer(request);
    m_usage.AddContact(response);
    RememberDescription(response);
    m_sessionTimer.Answer(request, response, SipRefresher::UAC);
}

/// RFC 4028 clause 7.4.
void
SipInviteRequests::Refresh()
{
    SipMessage request = SipMessage::Request(m_peerAllowsUpdate ? "UPDATE" : "INVITE");
    if (!m_peerAllowsUpdate && !m_description.empty())
    {
        request.AddBody(SDP_TYPE, m_description);
    }
    Enqueue(std::move(request), {}, REFRESH);
}

void
SipInviteRequests::RememberDescription(const SipMessage& message)
{
    if (const SipBody* description = message.FindBody(SDP_TYPE); description && !m_peerAllowsUpdate)
    {
        m_description = description->text;
    }
}

} // namespace ns3::mcptt
