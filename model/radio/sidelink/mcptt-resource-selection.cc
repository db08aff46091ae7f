// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-resource-selection.h"

#include "ns3/mcptt-setting-row.h"

#include "ns3/random-variable-stream.h"

#include <algorithm>

namespace ns3::mcptt
{

namespace
{

uint32_t
DrawBelow(size_t count, UniformRandomVariable& random)
{
    return random.GetInteger(0, count - 1);
}

/// Draws one of the control resources that were not heard, or any if all were.
uint32_t
DrawControlResource(uint32_t resources,
                    const std::vector<HeardGrant>& heard,
                    UniformRandomVariable& random)
{
    std::vector<uint32_t> unused;
    for (uint32_t resource = 0; resource < resources; ++resource)
    {
        if (std::none_of(heard.begin(), heard.end(), [resource](const HeardGrant& grant) {
                return grant.resources.controlResource == resource;
            }))
        {
            unused.push_back(resource);
        }
    }
    return unused.empty() ? DrawBelow(resources, random) : unused[DrawBelow(unused.size(), random)];
}

/// Lists the patterns and first blocks whose data would meet that of the fewest grants heard.
std::vector<std::pair<uint32_t, uint32_t>>
ListQuietest(const std::vector<OfferedPattern>& patterns, const std::vector<HeardGrant>& heard)
{
    std::vector<std::pair<uint32_t, uint32_t>> quietest;
    std::ptrdiff_t fewest = PTRDIFF_MAX;
    std::vector<HeardGrant> simultaneous;
    for (uint32_t index = 0; index < patterns.size(); ++index)
    {
        const OfferedPattern& own = patterns[index];
        simultaneous.clear();
        for (const HeardGrant& grant : heard)
        {
            const std::vector<uint32_t>& other = patterns[grant.resources.pattern].subframes;
            if (std::find_first_of(other.begin(),
                                   other.end(),
                                   own.subframes.begin(),
                                   own.subframes.end()) != other.end())
            {
                simultaneous.push_back(grant);
            }
        }
        for (const uint32_t first : own.firstBlocks)
        {
            const auto met =
                std::count_if(simultaneous.begin(),
                              simultaneous.end(),
                              [&](const HeardGrant& grant) {
                                  return grant.resources.firstBlock < first + own.blocks &&
                                         first < grant.resources.firstBlock + grant.blocks;
                              });
            if (met < fewest)
            {
                fewest = met;
                quietest.clear();
            }
            if (met == fewest)
            {
                quietest.emplace_back(index, first);
            }
        }
    }
    return quietest;
}

} // namespace

NS_OBJECT_ENSURE_REGISTERED(ResourceSelection);
NS_OBJECT_ENSURE_REGISTERED(RandomSelection);
NS_OBJECT_ENSURE_REGISTERED(SensingSelection);

TypeId
ResourceSelection::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::mcptt::ResourceSelection").SetParent<Object>().SetGroupName("Mcptt");
    return tid;
}

TypeId
RandomSelection::GetTypeId()
{
    static const TypeId tid = TypeId("ns3::mcptt::RandomSelection")
                                  .SetParent<ResourceSelection>()
                                  .SetGroupName("Mcptt")
                                  .AddConstructor<RandomSelection>();
    return tid;
}

SidelinkResources
RandomSelection::Select(const ResourceOffer& offer, UniformRandomVariable& random)
{
    const uint32_t control = DrawBelow(offer.controlResources, random);
    const uint32_t pattern = DrawBelow(offer.patterns.size(), random);
    const std::vector<uint32_t>& firstBlocks = offer.patterns[pattern].firstBlocks;
    return {control, pattern, firstBlocks[DrawBelow(firstBlocks.size(), random)]};
}

TypeId
SensingSelection::GetTypeId()
{
    static const TypeId tid =
        AddSettings(TypeId("ns3::mcptt::SensingSelection")
                        .SetParent<ResourceSelection>()
                        .SetGroupName("Mcptt")
                        .AddConstructor<SensingSelection>(),
                    {{"KeepProbability",
                      &SensingSelection::m_keepProbability,
                      0.8,
                      0,
                      0.99,
                      "The chance that a sender keeps its resources for one more period"}});
    return tid;
}

SidelinkResources
SensingSelection::Select(const ResourceOffer& offer, UniformRandomVariable& random)
{
    const std::vector<HeardGrant> heard = offer.listen();
    const auto quietest = ListQuietest(offer.patterns, heard);
    // Two devices that send their control messages at once cannot hear each other. Only the draw
    // against KeepProbability parts them.
    const bool keeps = offer.previous && random.GetValue(0, 1) < m_keepProbability;
    if (keeps && std::binary_search(quietest.begin(),
                                    quietest.end(),
                                    std::pair(offer.previous->pattern, offer.previous->firstBlock)))
    {
        return *offer.previous;
    }
    const uint32_t control = keeps ? offer.previous->controlResource
                                   : DrawControlResource(offer.controlResources, heard, random);
    const auto [pattern, firstBlock] = quietest[DrawBelow(quietest.size(), random)];
    return {control, pattern, firstBlock};
}

} // namespace ns3::mcptt
