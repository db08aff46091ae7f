// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_RESOURCE_SELECTION_H
#define MCPTT_RESOURCE_SELECTION_H

#include "ns3/object.h"

#include <functional>
#include <optional>
#include <vector>

namespace ns3
{
class UniformRandomVariable;
} // namespace ns3

namespace ns3::mcptt
{

/// The resources on which a device sends for one sidelink control period.
struct SidelinkResources
{
    uint32_t controlResource; ///< Below ResourceOffer::controlResources
    uint32_t pattern;         ///< An index into ResourceOffer::patterns
    uint32_t firstBlock;      ///< One of that pattern's firstBlocks
};

/// What a device has learnt from the control message of another.
struct HeardGrant
{
    SidelinkResources resources;
    uint32_t blocks; ///< The resource blocks of its data
    double power;    ///< The received power (dBm)
};

/// A time resource pattern, with the resource blocks that the device may use together with it.
struct OfferedPattern
{
    const std::vector<uint32_t>& subframes;   ///< From the start of the period, in rising order
    uint32_t blocks;                          ///< How many adjacent blocks the device needs
    const std::vector<uint32_t>& firstBlocks; ///< Where they may begin, in rising order
};

/// What a device knows when it chooses. It is valid only during the call to Select().
struct ResourceOffer
{
    uint32_t device; ///< Counted from 0, in the order of installation
    uint32_t controlResources;
    std::vector<OfferedPattern> patterns;
    /// What the device used in the period before, if it sent then.
    std::optional<SidelinkResources> previous;
    /// Lists the control messages that the device decoded in the period before. They are worked
    /// out only when this is called.
    std::function<std::vector<HeardGrant>()> listen;
};

/// Decides on which resources a sidelink device sends. It is asked in each period for each device
/// that has data. One policy object serves all devices of a sidelink.
class ResourceSelection : public Object
{
  public:
    static TypeId GetTypeId();

    /// `random` is the sidelink's own stream, so that a run repeats.
    virtual SidelinkResources Select(const ResourceOffer& offer, UniformRandomVariable& random) = 0;
};

/// Draws all resources anew in each period, with equal probability, as TS 36.321 clause 5.14.1.1
/// asks. This is the default.
class RandomSelection : public ResourceSelection
{
  public:
    static TypeId GetTypeId();

    SidelinkResources Select(const ResourceOffer& offer, UniformRandomVariable& random) override;
};

/// Keeps a device's resources from period to period, and draws new ones from among those that the
/// device has not heard in use. No standard has this for mode 2.
class SensingSelection : public ResourceSelection
{
  public:
    static TypeId GetTypeId();

    SidelinkResources Select(const ResourceOffer& offer, UniformRandomVariable& random) override;

  private:
    double m_keepProbability = 0;
};

} // namespace ns3::mcptt

#endif // MCPTT_RESOURCE_SELECTION_H
