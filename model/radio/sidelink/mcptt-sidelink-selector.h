// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SIDELINK_SELECTOR_H
#define MCPTT_SIDELINK_SELECTOR_H

#include "ns3/mcptt-resource-selection.h"
#include "ns3/mcptt-sidelink-pool.h"

namespace ns3::mcptt
{

class SidelinkPaths;

/// Asks a ResourceSelection for each sender's resources, tells it what the sender's device could
/// know, and checks its answer.
class SidelinkSelector
{
  public:
    /// The radio of every device.
    struct Powers
    {
        double txPower; ///< dBm
        double noise;   ///< In one resource block (dBm)
    };

    /// `pool` and `paths` must outlive it.
    SidelinkSelector(Ptr<ResourceSelection> policy, const SidelinkPool& pool, SidelinkPaths& paths);

    /// Call it before the first Select() of each period in which a device sends.
    void BeginPeriod(int64_t firstSubframe, const Powers& powers);
    /// `widthFor` gives the width that the device needs for a grant of so many transport blocks.
    /// Throws RunError if the policy chooses what was not offered.
    SidelinkResources Select(uint32_t station,
                             const std::function<const SidelinkPool::Width&(uint32_t)>& widthFor,
                             UniformRandomVariable& random);

  private:
    struct Sender
    {
        uint32_t station;
        SidelinkResources resources;
        uint32_t blocks;
    };

    /// Works out which control messages of the period before the station has decoded.
    std::vector<HeardGrant> Listen(uint32_t station) const;
    /// Returns null if the station did not send in the period before.
    const Sender* FindPrevious(uint32_t station) const;

    Ptr<ResourceSelection> m_policy;
    const SidelinkPool& m_pool;
    SidelinkPaths& m_paths;
    Powers m_powers{};
    int64_t m_firstSubframe = 0;
    std::vector<Sender> m_present;  ///< The senders of this period so far
    std::vector<Sender> m_previous; ///< Those of the period before, by rising station
    ResourceOffer m_offer{};        ///< A member only so that its memory is used again
};

} // namespace ns3::mcptt

#endif // MCPTT_SIDELINK_SELECTOR_H
