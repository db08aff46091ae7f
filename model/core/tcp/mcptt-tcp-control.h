// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_TCP_CONTROL_H
#define MCPTT_TCP_CONTROL_H

#include "ns3/mcptt-tcp-segment.h"

#include "ns3/nstime.h"

namespace ns3::mcptt
{

/// The retransmission timeout of RFC 6298.
class TcpTimeout
{
  public:
    explicit TcpTimeout(const Time& least);

    const Time& Get() const
    {
        return m_timeout;
    }

    /// The round trip of a segment that was sent only once.
    void Measure(const Time& roundTrip);
    void BackOff();
    /// Returns to the timeout from before the back-offs. False if there was none.
    bool UndoBackOff();
    void StartAfterLostSyn();

  private:
    Time m_least;
    Time m_timeout;
    std::optional<Time> m_beforeBackOff;
    std::optional<Time> m_smoothed;
    Time m_variation;
};

/// The congestion window of RFC 5681, in bytes, with the fast recovery of RFC 6582 (NewReno).
/// `flight` is what has been sent and not acknowledged.
class TcpWindow
{
  public:
    explicit TcpWindow(uint32_t initialSegments);

    uint32_t Get() const
    {
        return m_window;
    }

    /// These two return whether the oldest segment in flight is to be sent again now.
    bool OnAcknowledged(uint32_t bytes);
    bool OnDuplicate(uint32_t flight);

    void OnTimeout(uint32_t flight);
    void StartAfterLostSyn();
    void RestartAfterIdle();

  private:
    void NoteLoss(uint32_t flight);

    uint32_t m_initial;
    uint32_t m_window;
    uint32_t m_threshold = TCP_WINDOW;
    uint32_t m_duplicates = 0;
    uint32_t m_toRecover = 0; ///< What is unacknowledged of the flight at the last loss
    bool m_inFastRecovery = false;
};

} // namespace ns3::mcptt

#endif // MCPTT_TCP_CONTROL_H
