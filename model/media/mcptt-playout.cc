// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-playout.h"

#include "ns3/simulator.h"

#include <algorithm>
#include <utility>

namespace ns3::mcptt
{
namespace
{

/// How far behind the newest frame a duplicate is recognised. An older frame is late.
constexpr int32_t WINDOW_FRAMES = 64;
/// A timestamp more than a minute behind is not a delayed frame: the clock has wrapped since.
constexpr int32_t MAX_STRAGGLER_TICKS = 60'000 / VOICE_FRAME_MS * VOICE_FRAME_TICKS;

} // namespace

// Within a spurt the timestamp keeps step with the sequence number; across a silence it does not.
// So a new spurt is recognised even when the frame with its marker is lost.
inline bool
Playout::Spurt::Includes(const RtpHeader& header) const
{
    return header.ssrc == ssrc && seen != 0 &&
           static_cast<int32_t>(header.timestamp - timestamp) ==
               static_cast<int16_t>(header.sequence - sequence) * VOICE_FRAME_TICKS;
}

bool
Playout::Spurt::CameAfter(const RtpHeader& header) const
{
    return header.ssrc == ssrc && seen != 0 &&
           static_cast<int16_t>(header.sequence - sequence) < 0 &&
           timestamp - header.timestamp < MAX_STRAGGLER_TICKS;
}

Playout::Playout(const Scope& scope, const MediaSettings& settings)
    : m_frameLength(MilliSeconds(VOICE_FRAME_MS).GetTimeStep()),
      m_scope(scope),
      m_settings(&settings)
{
}

Playout::~Playout()
{
    Flush();
}

void
Playout::Receive(const RtpHeader& header, const Labels& labels)
{
    const int64_t now = Simulator::Now().GetTimeStep();
    if (!m_current.Includes(header) && !SelectSpurt(header, now))
    {
        return;
    }
    Spurt& spurt = m_current;
    const int32_t ahead = static_cast<int16_t>(header.sequence - spurt.sequence);
    if (ahead > 0)
    {
        spurt.turn = header.marker ? now + m_settings->GetJitterBuffer().GetTimeStep()
                                   : spurt.turn + ahead * m_frameLength;
        spurt.seen = ahead < WINDOW_FRAMES ? spurt.seen << ahead : 0;
        spurt.timestamp = header.timestamp;
        spurt.sequence = header.sequence;
    }

    const int32_t behind = std::max(-ahead, 0);
    const uint64_t bit = behind < WINDOW_FRAMES ? uint64_t{1} << behind : 0;
    if ((spurt.seen & bit) == 0)
    {
        spurt.seen |= bit;
        const int64_t turn = spurt.turn - behind * m_frameLength;
        Measure(labels, now, bit != 0 && now <= turn ? std::optional(turn) : std::nullopt);
    }
}

void
Playout::ReceiveBroadcast(const RtpHeader& header, const Labels& labels)
{
    const bool known = m_current.Includes(header);
    const int32_t ahead = static_cast<int16_t>(header.sequence - m_current.sequence);
    if (known && ahead > 0 && !m_current.broadcast)
    {
        const int64_t turn = (Simulator::Now() + m_settings->GetJitterBuffer()).GetTimeStep();
        m_current.turn = std::max(m_current.turn, turn - ahead * m_frameLength);
    }
    Receive(header, labels);
    // A spurt that this frame has begun has seen no other.
    m_current.broadcast |= known ? ahead > 0 : m_current.seen == 1 && m_current.Includes(header);
}

void
Playout::Flush()
{
    Report(m_other.record);
    Report(m_current.record);
}

/// Makes the frame's spurt the current one. False if that spurt is over and forgotten.
bool
Playout::SelectSpurt(const RtpHeader& header, int64_t now)
{
    if (m_other.Includes(header))
    {
        std::swap(m_current, m_other);
        return true;
    }
    if (m_current.CameAfter(header) || m_other.CameAfter(header))
    {
        return false;
    }
    Flush();
    m_other = std::exchange(m_current, {});
    m_current.turn = now + m_settings->GetJitterBuffer().GetTimeStep();
    m_current.ssrc = header.ssrc;
    m_current.timestamp = header.timestamp;
    m_current.sequence = header.sequence;
    return true;
}

/// `turn` is empty for a frame that has missed it.
inline void
Playout::Measure(const Labels& labels, int64_t now, std::optional<int64_t> turn)
{
    ReceptionRecord& record = m_current.record;
    if (labels.burst != record.burst)
    {
        Report(record);
        record.call = labels.call;
        record.burst = labels.burst;
        record.transit = TimeStep(now) - labels.sent;
        m_current.timed = false;
    }
    if (!turn)
    {
        ++record.framesLate;
        return;
    }
    const bool first = record.framesPlayed++ == 0;
    record.firstSpoken = first ? labels.spoken : std::min(record.firstSpoken, labels.spoken);
    record.lastSpoken = first ? labels.spoken : std::max(record.lastSpoken, labels.spoken);
    if (!m_current.timed)
    {
        m_current.timed = true;
        record.firstHeard = TimeStep(*turn) + m_settings->GetRenderDelay();
        record.mouthToEar = *record.firstHeard - labels.spoken;
    }
}

void
Playout::Report(ReceptionRecord& record) const
{
    // Voice from outside the simulation has no labels, and cannot be measured.
    if (record.framesPlayed + record.framesLate > 0 && record.burst != BurstId::NONE)
    {
        m_scope.Report(record);
    }
    record.framesPlayed = 0;
    record.framesLate = 0;
    record.mouthToEar.reset();
    record.firstHeard.reset();
}

} // namespace ns3::mcptt
