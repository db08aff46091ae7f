// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-playout.h"

#include "ns3/mcptt-error.h"
#include "ns3/mcptt-playout-policy.h"
#include "ns3/mcptt-policy.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <utility>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttPlayout");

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
        if (header.marker)
        {
            Anchor(now, spurt);
        }
        else
        {
            spurt.turn += ahead * m_frameLength;
        }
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
        if (spurt.delayUs >= 0)
        {
            NoteFrame(now - turn);
        }
    }
}

void
Playout::ReceiveBroadcast(const RtpHeader& header, const Labels& labels)
{
    const bool known = m_current.Includes(header);
    const int32_t ahead = static_cast<int16_t>(header.sequence - m_current.sequence);
    if (known && ahead > 0 && !m_current.broadcast)
    {
        const int64_t turn = Simulator::Now().GetTimeStep() + DelayOf(m_current);
        m_current.turn = std::max(m_current.turn, turn - ahead * m_frameLength);
    }
    Receive(header, labels);
    // If this frame has begun the spurt, it is the only one that the spurt has seen.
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
    Anchor(now, m_other);
    m_current.ssrc = header.ssrc;
    m_current.timestamp = header.timestamp;
    m_current.sequence = header.sequence;
    return true;
}

/// Gives the first frame of the current spurt its turn.
void
Playout::Anchor(int64_t now, const Spurt& previous)
{
    const ObjectFactory& factory = m_settings->GetPlayout();
    if (factory.GetTypeId() == FixedPlayout::GetTypeId())
    {
        m_current.delayUs = -1;
        m_current.turn = now + DelayOf(m_current);
        return;
    }
    // The policy is aggregated to the listener, so that it outlives the call.
    Entity& listener = m_scope.GetEntity();
    Ptr<PlayoutPolicy> policy = listener.GetObject<PlayoutPolicy>();
    if (!policy)
    {
        policy = CreatePolicy<PlayoutPolicy>(factory);
        listener.AggregateObject(policy);
    }
    Time delay = policy->ChooseDelay(m_settings->GetJitterBuffer());
    if (delay.IsStrictlyNegative() || delay > Seconds(1))
    {
        throw RunError("the playout policy " + policy->GetInstanceTypeId().GetName() +
                       " has chosen a delay of " + std::to_string(delay.GetMilliSeconds()) +
                       " ms, which is not from 0 to 1 s");
    }
    // A buffer can shrink only in a pause: it must first play what it holds of the previous spurt.
    if (previous.seen != 0)
    {
        delay = Max(delay, Time(std::min(previous.turn + m_frameLength - now, DelayOf(previous))));
    }
    NS_LOG_INFO(listener.GetName() << " buffers a talk spurt for " << delay.As(Time::MS));
    m_current.delayUs = static_cast<int32_t>(delay.GetMicroSeconds());
    m_current.turn = now + DelayOf(m_current);
}

/// How long the spurt's first frame has waited, in time steps.
int64_t
Playout::DelayOf(const Spurt& spurt) const
{
    return (spurt.delayUs < 0 ? m_settings->GetJitterBuffer() : MicroSeconds(spurt.delayUs))
        .GetTimeStep();
}

/// Tells the policy of a frame that has arrived `lateness` time steps after its turn.
void
Playout::NoteFrame(int64_t lateness) const
{
    m_scope.GetEntity().GetObject<PlayoutPolicy>()->NoteFrame(Time(lateness + DelayOf(m_current)));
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
        NS_LOG_DEBUG(m_scope.GetEntity().GetName()
                     << " has played " << record.framesPlayed << " frames, and "
                     << record.framesLate << " were late");
        m_scope.Report(record);
    }
    record.framesPlayed = 0;
    record.framesLate = 0;
    record.mouthToEar.reset();
    record.firstHeard.reset();
}

} // namespace ns3::mcptt
