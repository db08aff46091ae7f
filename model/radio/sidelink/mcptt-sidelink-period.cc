// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-sidelink-period.h"

#include "ns3/mcptt-sidelink-paths.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttSidelinkPeriod");

namespace
{

double
Decibels(double ratio)
{
    return 10 * std::log10(ratio);
}

} // namespace

SidelinkPeriod::SidelinkPeriod(const Ptr<SidelinkChannel>& channel, int64_t firstSubframe)
    : m_channel(channel),
      m_settings(channel->GetPool().GetSettings()),
      m_firstSubframe(firstSubframe),
      m_plan(m_settings.period)
{
}

void
SidelinkPeriod::Add(const SidelinkChannel::Grant& grant, const std::vector<uint32_t>& listeners)
{
    const auto index = static_cast<uint32_t>(m_senders.size());
    Sender& sender = m_senders.emplace_back(Sender{grant});
    const Attempt none(m_settings.mcs);
    sender.listeners.reserve(listeners.size());
    for (const uint32_t station : listeners)
    {
        sender.listeners.push_back({station, none});
    }
    const SidelinkPool& pool = m_channel->GetPool();
    for (const SidelinkPool::Place& place : pool.LocateControl(grant.controlResource))
    {
        Plan(place.subframe, {index, place.block, 1, 0});
    }
    uint32_t count = 0;
    for (const uint32_t subframe : pool.GetPatterns()[grant.pattern])
    {
        Plan(subframe, {index, grant.firstBlock, grant.blocks, count++ % SIDELINK_TRANSMISSIONS});
    }
}

void
SidelinkPeriod::Plan(uint32_t subframe, const Transmission& transmission)
{
    NS_ASSERT(subframe < m_plan.size());
    if (m_plan[subframe].empty())
    {
        Simulator::Schedule(MilliSeconds(subframe + 1),
                            &SidelinkPeriod::PlaySubframe,
                            Ptr<SidelinkPeriod>(this),
                            subframe);
    }
    m_plan[subframe].push_back(transmission);
}

void
SidelinkPeriod::PlaySubframe(uint32_t subframe)
{
    SidelinkChannel& channel = *m_channel;
    const bool isControl = subframe < m_settings.controlSubframes;
    m_subframe = m_firstSubframe + subframe;

    m_snrAtNoLoss = std::pow(10, (channel.m_txPower - channel.GetNoise()) / 10);
    channel.m_paths->SetSubframe(m_subframe);

    const Time start = MilliSeconds(m_subframe);
    std::vector<Transmission>& all = m_plan[subframe];
    size_t onAir = 0;
    for (const Transmission& transmission : all)
    {
        Sender& sender = m_senders[transmission.sender];
        SidelinkNetDevice& device = *channel.m_devices[sender.grant.station];
        if (!isControl && transmission.repetition == 0)
        {
            sender.block = device.FillBlock(start);
        }
        // Without data, the opportunity goes unused (TS 36.321 clause 5.14.1.2.1).
        if (isControl || !sender.block.empty())
        {
            device.m_lastSent = m_subframe;
            all[onAir++] = transmission;
        }
    }
    all.resize(onAir);

    // Two senders matter to each other if one listener can hear both.
    m_grid.Build(all.size(), 2 * channel.m_paths->GetHorizon(), [&](uint32_t i) {
        return channel.m_paths->GetPosition(m_senders[all[i].sender].grant.station);
    });
    for (const Transmission& transmission : all)
    {
        FindInterferers(all, transmission);
        for (Listener& listener : m_senders[transmission.sender].listeners)
        {
            if (isControl)
            {
                ReceiveControl(transmission, listener);
            }
            else
            {
                ReceiveData(transmission, listener);
            }
        }
    }
}

void
SidelinkPeriod::FindInterferers(const std::vector<Transmission>& all, const Transmission& wanted)
{
    m_interferers.clear();
    const Vector& position =
        m_channel->m_paths->GetPosition(m_senders[wanted.sender].grant.station);
    m_grid.ForEachNear(position, [&](uint32_t i) {
        const Transmission& other = all[i];
        if (other.sender != wanted.sender && other.firstBlock < wanted.firstBlock + wanted.blocks &&
            wanted.firstBlock < other.firstBlock + other.blocks)
        {
            m_interferers.push_back(other);
        }
    });
}

double
SidelinkPeriod::Measure(const Transmission& wanted, uint32_t station)
{
    const auto snrOf = [&](const Transmission& transmission) {
        const uint32_t sender = m_senders[transmission.sender].grant.station;
        return m_snrAtNoLoss / transmission.blocks *
               m_channel->m_paths->GetGain(sender, station, m_channel->m_txPower);
    };
    const double snr = snrOf(wanted);
    if (IsSending(station))
    {
        return snr;
    }
    // m_sinrs first gathers noise and interference, in units of the noise.
    m_sinrs.assign(wanted.blocks, 1);
    m_outshone = false;
    for (const Transmission& other : m_interferers)
    {
        const double interference = snrOf(other);
        m_outshone = m_outshone || interference >= snr;
        const uint32_t end =
            std::min(wanted.firstBlock + wanted.blocks, other.firstBlock + other.blocks);
        for (uint32_t block = std::max(wanted.firstBlock, other.firstBlock); block < end; ++block)
        {
            m_sinrs[block - wanted.firstBlock] += interference;
        }
    }
    for (double& sinr : m_sinrs)
    {
        sinr = snr / sinr;
    }
    return snr;
}

/// Each of the two transmissions is decoded on its own, and a resource yields one message at most.
void
SidelinkPeriod::ReceiveControl(const Transmission& transmission, Listener& listener)
{
    if (listener.hasControl)
    {
        return;
    }
    const double snr = Measure(transmission, listener.station);
    const double luck = m_channel->m_random->GetValue();
    if (GetControlErrorRate(Decibels(snr)) >= luck)
    {
        return;
    }
    if (IsSending(listener.station))
    {
        listener.controlLoss = std::max(listener.controlLoss, SidelinkLoss::HALF_DUPLEX);
    }
    else if (m_outshone || (m_sinrs[0] < snr && GetControlErrorRate(Decibels(m_sinrs[0])) >= luck))
    {
        listener.controlLoss = SidelinkLoss::COLLISION;
    }
    else
    {
        listener.hasControl = true;
    }
}

/// A block is passed on at its first decoding (TS 36.321 clause 5.14.2.2.2).
void
SidelinkPeriod::ReceiveData(const Transmission& transmission, Listener& listener)
{
    Attempt& attempt = listener.attempt;
    if (transmission.repetition == 0)
    {
        attempt = Attempt(m_settings.mcs);
        // One draw serves for all four transmissions, since each curve is the error rate that
        // remains after so many.
        attempt.luck = m_channel->m_random->GetValue();
    }
    if (attempt.decoded)
    {
        return;
    }
    if (listener.hasControl)
    {
        attempt.snr[transmission.repetition] = Measure(transmission, listener.station);
        attempt.wasSending[transmission.repetition] = IsSending(listener.station);
        if (!attempt.wasSending[transmission.repetition])
        {
            attempt.heard.Add(m_sinrs.data(), transmission.blocks);
            attempt.decoded = attempt.heard.GetErrorRate() < attempt.luck;
        }
    }
    SidelinkNetDevice& device = *m_channel->m_devices[listener.station];
    const std::vector<SidelinkSegment>& block = m_senders[transmission.sender].block;
    if (attempt.decoded)
    {
        for (const SidelinkSegment& segment : block)
        {
            device.Reassemble(segment);
        }
    }
    else if (transmission.repetition == SIDELINK_TRANSMISSIONS - 1)
    {
        const SidelinkLoss cause = listener.hasControl ? Diagnose(attempt) : listener.controlLoss;
        NS_LOG_DEBUG("Station " << listener.station << " misses a block from station "
                                << m_senders[transmission.sender].grant.station << ": "
                                << NameOf(cause));
        for (const SidelinkSegment& segment : block)
        {
            device.Miss(segment, cause);
        }
    }
}

/// Repeats a failed attempt without interference, and then also without the listener's own sending.
SidelinkLoss
SidelinkPeriod::Diagnose(const Attempt& attempt) const
{
    SoftBuffer buffer(m_settings.mcs);
    for (const bool missed : {false, true})
    {
        for (uint32_t i = 0; i < SIDELINK_TRANSMISSIONS; ++i)
        {
            if (attempt.wasSending[i] == missed)
            {
                buffer.Add(&attempt.snr[i], 1);
            }
        }
        if (buffer.GetErrorRate() < attempt.luck)
        {
            return missed ? SidelinkLoss::HALF_DUPLEX : SidelinkLoss::COLLISION;
        }
    }
    return SidelinkLoss::WEAK_SIGNAL;
}

bool
SidelinkPeriod::IsSending(uint32_t station) const
{
    return m_channel->m_devices[station]->m_lastSent == m_subframe;
}

} // namespace ns3::mcptt
