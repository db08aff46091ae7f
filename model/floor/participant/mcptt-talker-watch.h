// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_TALKER_WATCH_H
#define MCPTT_TALKER_WATCH_H

#include "ns3/mcptt-protocol-timer.h"

#include "ns3/simulator.h"

#include <utility>

namespace ns3::mcptt
{

/// The listening half of a floor participant. It runs T103, and knows for how long a talker who has
/// been announced has not been heard.
class TalkerWatch
{
  public:
    TalkerWatch(const Scope& scope, std::function<void()> onEndOfMedia)
        : m_t103(scope, TimerId::T103, std::move(onEndOfMedia))
    {
    }

    /// Voice or Floor Idle is due from now on. A wait that has begun earlier goes on.
    void Await()
    {
        if (!std::exchange(m_awaitsVoice, true))
        {
            m_awaitedSince = Simulator::Now();
        }
    }

    void NoteTaken()
    {
        m_t103.Start();
        Await();
    }

    void NoteVoice()
    {
        m_awaitsVoice = false;
        m_t103.Extend();
    }

    /// No other user talks any more.
    void Stop()
    {
        m_t103.Stop();
        m_awaitsVoice = false;
    }

    Time GetSilence() const
    {
        if (m_awaitsVoice)
        {
            return Simulator::Now() - m_awaitedSince;
        }
        return m_t103.IsRunning() ? m_t103.GetElapsed() : Time();
    }

  private:
    bool m_awaitsVoice = false; ///< Neither voice nor Floor Idle has come since m_awaitedSince
    ProtocolTimer m_t103;
    Time m_awaitedSince;
};

} // namespace ns3::mcptt

#endif // MCPTT_TALKER_WATCH_H
