// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-tcp-control.h"

#include <algorithm>
#include <utility>

namespace ns3::mcptt
{
namespace
{

constexpr double FIRST_TIMEOUT_SECONDS = 1;    // RFC 6298 rule 2.1
constexpr double LONGEST_TIMEOUT_SECONDS = 60; // Rule 2.5
constexpr double LOST_SYN_TIMEOUT_SECONDS = 3; // Rule 5.7
constexpr uint32_t DUPLICATES_FOR_LOSS = 3;

} // namespace

TcpTimeout::TcpTimeout(const Time& least)
    : m_least(least),
      m_timeout(std::max(least, Seconds(FIRST_TIMEOUT_SECONDS)))
{
}

/// Rules 2.2 to 2.4, with a clock that ticks each millisecond.
void
TcpTimeout::Measure(const Time& roundTrip)
{
    m_beforeBackOff.reset();
    if (m_smoothed)
    {
        m_variation = (m_variation * int64_t{3} + Abs(*m_smoothed - roundTrip)) / int64_t{4};
        m_smoothed = (*m_smoothed * int64_t{7} + roundTrip) / int64_t{8};
    }
    else
    {
        m_variation = roundTrip / int64_t{2};
        m_smoothed = roundTrip;
    }
    m_timeout = std::clamp(*m_smoothed + std::max(MilliSeconds(1), m_variation * int64_t{4}),
                           m_least,
                           Seconds(LONGEST_TIMEOUT_SECONDS));
}

/// Rule 5.5.
void
TcpTimeout::BackOff()
{
    m_beforeBackOff = m_beforeBackOff.value_or(m_timeout);
    m_timeout = std::min(m_timeout + m_timeout, Seconds(LONGEST_TIMEOUT_SECONDS));
}

bool
TcpTimeout::UndoBackOff()
{
    m_timeout = m_beforeBackOff.value_or(m_timeout);
    return std::exchange(m_beforeBackOff, std::nullopt).has_value();
}

void
TcpTimeout::StartAfterLostSyn()
{
    m_beforeBackOff.reset();
    m_timeout = std::max(m_least, Seconds(LOST_SYN_TIMEOUT_SECONDS));
}

TcpWindow::TcpWindow(uint32_t initialSegments)
    : m_initial(initialSegments * TCP_MSS),
      m_window(m_initial)
{
}

bool
TcpWindow::OnAcknowledged(uint32_t bytes)
{
    m_duplicates = 0;
    m_toRecover -= std::min(m_toRecover, bytes);
    if (!m_inFastRecovery) // RFC 5681 clause 3.1
    {
        const uint32_t growth = m_window < m_threshold ? std::min(bytes, TCP_MSS)
                                                       : std::max(TCP_MSS * TCP_MSS / m_window, 1U);
        m_window = std::min(m_window + growth, TCP_WINDOW);
    }
    else if (m_toRecover == 0)
    {
        m_inFastRecovery = false;
        m_window = m_threshold;
    }
    else // RFC 6582 clause 3.2: a partial acknowledgement shows the next loss.
    {
        m_window -= std::min(m_window, bytes);
        m_window = std::max(m_window + (bytes >= TCP_MSS ? TCP_MSS : 0), TCP_MSS);
    }
    return m_inFastRecovery;
}

/// RFC 5681 clause 3.2.
bool
TcpWindow::OnDuplicate(uint32_t flight)
{
    if (m_inFastRecovery)
    {
        m_window = std::min(m_window + TCP_MSS, TCP_WINDOW);
        return false;
    }
    // What is sent again after a timeout causes duplicates too, which show no new loss.
    if (++m_duplicates != DUPLICATES_FOR_LOSS || m_toRecover > 0)
    {
        return false;
    }
    NoteLoss(flight);
    m_inFastRecovery = true;
    m_window = m_threshold + DUPLICATES_FOR_LOSS * TCP_MSS;
    return true;
}

void
TcpWindow::OnTimeout(uint32_t flight)
{
    NoteLoss(flight);
    m_inFastRecovery = false;
    m_window = TCP_MSS;
}

/// RFC 5681 clause 3.1.
void
TcpWindow::StartAfterLostSyn()
{
    m_window = TCP_MSS;
}

/// RFC 5681 clause 4.1.
void
TcpWindow::RestartAfterIdle()
{
    m_window = std::min(m_window, m_initial);
}

void
TcpWindow::NoteLoss(uint32_t flight)
{
    m_threshold = std::max(flight / 2, 2 * TCP_MSS);
    m_toRecover = flight;
}

} // namespace ns3::mcptt
