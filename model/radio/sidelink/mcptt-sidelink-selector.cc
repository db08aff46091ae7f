// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-sidelink-selector.h"

#include "ns3/mcptt-error.h"
#include "ns3/mcptt-sidelink-errors.h"
#include "ns3/mcptt-sidelink-paths.h"

#include "ns3/log.h"

#include <algorithm>
#include <cmath>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttSidelinkSelector");

SidelinkSelector::SidelinkSelector(Ptr<ResourceSelection> policy,
                                   const SidelinkPool& pool,
                                   SidelinkPaths& paths)
    : m_policy(policy),
      m_pool(pool),
      m_paths(paths)
{
    m_offer.controlResources = pool.CountControlResources();
}

void
SidelinkSelector::BeginPeriod(int64_t firstSubframe, const Powers& powers)
{
    if (firstSubframe != m_firstSubframe + m_pool.GetSettings().period)
    {
        m_present.clear(); // Nobody sent in the period before.
    }
    m_previous.swap(m_present);
    m_present.clear();
    std::sort(m_previous.begin(), m_previous.end(), [](const Sender& a, const Sender& b) {
        return a.station < b.station;
    });
    m_firstSubframe = firstSubframe;
    m_powers = powers;
}

SidelinkResources
SidelinkSelector::Select(uint32_t station,
                         const std::function<const SidelinkPool::Width&(uint32_t)>& widthFor,
                         UniformRandomVariable& random)
{
    std::vector<OfferedPattern>& patterns = m_offer.patterns;
    patterns.clear();
    const SidelinkPool::Width* width = nullptr;
    for (const std::vector<uint32_t>& subframes : m_pool.GetPatterns())
    {
        if (!width || subframes.size() != patterns.back().subframes.size())
        {
            width = &widthFor(subframes.size() / SIDELINK_TRANSMISSIONS);
        }
        patterns.push_back({subframes, width->blocks, width->firstBlocks});
    }
    const Sender* previous = FindPrevious(station);
    m_offer.device = station;
    m_offer.previous = previous ? std::optional(previous->resources) : std::nullopt;
    m_offer.listen = [this, station] { return Listen(station); };

    const SidelinkResources chosen = m_policy->Select(m_offer, random);
    if (chosen.controlResource >= m_offer.controlResources || chosen.pattern >= patterns.size() ||
        !std::binary_search(patterns[chosen.pattern].firstBlocks.begin(),
                            patterns[chosen.pattern].firstBlocks.end(),
                            chosen.firstBlock))
    {
        throw RunError("the resource selection " + m_policy->GetInstanceTypeId().GetName() +
                       " chose what was not offered: control resource " +
                       std::to_string(chosen.controlResource) + ", pattern " +
                       std::to_string(chosen.pattern) + " and first block " +
                       std::to_string(chosen.firstBlock));
    }
    m_present.push_back({station, chosen, patterns[chosen.pattern].blocks});
    NS_LOG_DEBUG("Station " << station << " takes control resource " << chosen.controlResource
                            << ", pattern " << chosen.pattern << " and " << m_present.back().blocks
                            << " blocks from " << chosen.firstBlock);
    return chosen;
}

/// SidelinkPeriod decodes a control message only for those whom it is meant for. The rules here are
/// the same, except that a message counts as decoded if that is more likely than not.
std::vector<HeardGrant>
SidelinkSelector::Listen(uint32_t station) const
{
    const auto sendsIn = [this, own = FindPrevious(station)](const SidelinkPool::Place& place) {
        if (!own)
        {
            return false;
        }
        const auto [first, second] = m_pool.LocateControl(own->resources.controlResource);
        return place.subframe == first.subframe || place.subframe == second.subframe;
    };

    // No two control resources share a place, so only the senders on one resource interfere.
    struct Reception
    {
        const Sender* strongest = nullptr;
        double gain = 0;
        double otherGains = 0;
    };

    std::vector<Reception> receptions(m_offer.controlResources);
    for (const Sender& sender : m_previous)
    {
        const double gain = sender.station == station
                                ? 0
                                : m_paths.GetGain(sender.station, station, m_powers.txPower);
        Reception& reception = receptions[sender.resources.controlResource];
        reception.otherGains += std::min(gain, reception.gain);
        if (gain > reception.gain)
        {
            reception.strongest = &sender;
            reception.gain = gain;
        }
    }
    const double noise = std::pow(10, (m_powers.noise - m_powers.txPower) / 10);
    std::vector<HeardGrant> heard;
    for (const auto& [sender, gain, otherGains] : receptions)
    {
        if (!sender || gain <= otherGains ||
            GetControlErrorRate(10 * std::log10(gain / (noise + otherGains))) >= 0.5)
        {
            continue;
        }
        const auto [first, second] = m_pool.LocateControl(sender->resources.controlResource);
        if (!sendsIn(first) || !sendsIn(second))
        {
            heard.push_back(
                {sender->resources, sender->blocks, m_powers.txPower + 10 * std::log10(gain)});
        }
    }
    return heard;
}

const SidelinkSelector::Sender*
SidelinkSelector::FindPrevious(uint32_t station) const
{
    const auto found =
        std::partition_point(m_previous.begin(), m_previous.end(), [station](const Sender& sender) {
            return sender.station < station;
        });
    return found != m_previous.end() && found->station == station ? &*found : nullptr;
}

} // namespace ns3::mcptt
