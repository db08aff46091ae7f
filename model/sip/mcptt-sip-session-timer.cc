// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-sip-session-timer.h"

namespace ns3::mcptt
{

namespace
{

constexpr uint32_t LEAST_INTERVAL = 90; // Clause 4

} // namespace

SipSessionTimer::SipSessionTimer(const Scope& scope,
                                 std::function<void()> onRefreshDue,
                                 std::function<void()> onExpiry)
    : m_onRefreshDue(std::move(onRefreshDue)),
      m_onExpiry(std::move(onExpiry)),
      m_interval(scope.Get(TimerId::SessionExpires).GetMilliSeconds() / 1000),
      m_timer(scope, "SessionExpires", [this] { Wake(); })
{
}

void
SipSessionTimer::AddToFirstRequest(SipMessage& invite, SipRefresher refresher) const
{
    const char* role = refresher == SipRefresher::UAC ? "uac" : "uas";
    Add(invite, refresher == SipRefresher::UNSPECIFIED ? nullptr : role);
}

void
SipSessionTimer::AddToRefresh(SipMessage& request) const
{
    Add(request, m_weRefresh ? "uac" : "uas");
}

void
SipSessionTimer::TakeAnswer(const SipMessage& response)
{
    // Against a peer without session timers, we refresh for our own benefit.
    m_interval = response.GetNumber("Session-Expires").value_or(m_interval);
    m_weRefresh =
        !SipEqual(response.GetParameter("Session-Expires", "refresher").value_or(""), "uas");
    Start();
}

bool
SipSessionTimer::TakeRefusal(const SipMessage& response)
{
    const uint32_t least = response.GetNumber("Min-SE").value_or(0);
    if (least <= std::max(m_interval, m_least))
    {
        return false;
    }
    m_least = least;
    return true;
}

void
SipSessionTimer::Answer(const SipMessage& request, SipMessage& response, SipRefresher preferred)
{
    m_least = std::max(m_least, request.GetNumber("Min-SE").value_or(0));
    m_interval = request.GetNumber("Session-Expires").value_or(std::max(m_interval, m_least));
    const bool supported = request.HasToken("Supported", "timer");
    const auto asked = request.GetParameter("Session-Expires", "refresher");
    m_weRefresh = !supported || (asked ? SipEqual(*asked, "uas") : preferred != SipRefresher::UAC);
    response.Set("Session-Expires",
                 std::to_string(m_interval) + (m_weRefresh ? ";refresher=uas" : ";refresher=uac"));
    if (supported)
    {
        AddOptionTag(response, "Require", "timer");
    }
    Start();
}

void
SipSessionTimer::Stop()
{
    m_timer.Stop();
}

void
SipSessionTimer::Add(SipMessage& message, const char* refresher) const
{
    std::string value = std::to_string(std::max(m_interval, m_least));
    if (refresher)
    {
        value.append(";refresher=").append(refresher);
    }
    message.Set("Session-Expires", value);
    if (m_least != 0)
    {
        message.Set("Min-SE", std::to_string(m_least));
    }
}

/// Clause 10.
void
SipSessionTimer::Start()
{
    m_interval = std::max(m_interval, LEAST_INTERVAL);
    m_refreshAsked = false;
    const int64_t interval = int64_t{m_interval} * 1000;
    const int64_t margin = std::min(int64_t{32'000}, interval / 3);
    m_timer.Start(MilliSeconds(m_weRefresh ? interval / 2 : interval - margin));
}

void
SipSessionTimer::Wake()
{
    if (m_weRefresh && !std::exchange(m_refreshAsked, true))
    {
        m_timer.Start();
        m_onRefreshDue();
    }
    else
    {
        m_onExpiry();
    }
}

void
AddOptionTag(SipMessage& message, std::string_view name, std::string_view tag)
{
    std::string list(tag);
    for (const std::string_view other : message.GetAll(name))
    {
        if (other != tag)
        {
            list.append(", ").append(other);
        }
    }
    message.Set(name, list);
}

} // namespace ns3::mcptt
