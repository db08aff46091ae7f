// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_AIR_INTERFACE_H
#define MCPTT_AIR_INTERFACE_H

#include "ns3/nstime.h"

#include <array>
#include <vector>

namespace ns3::mcptt
{

/// A number of slots, or a slot's number from the start of the simulation.
using Slot = int64_t;

enum LinkDirection : uint8_t
{
    DOWNLINK,
    UPLINK,
};

/// An error that is rarer than this is not worth drawing a random number.
inline constexpr float NEGLIGIBLE_ERROR = 1e-6F;

/// The outcome of link adaptation for one user in one direction.
struct RadioLink
{
    float headroom = 0;      ///< The SINR divided by the threshold of the chosen size
    float firstError = 1;    ///< The chance that a block's first transmission fails
    uint8_t sizeIndex = 0;   ///< The row of BlockSizes
    uint8_t controlCost = 0; ///< The control channel elements that a grant takes
    uint16_t mostBlocks = 0; ///< The most resource blocks in one slot; 0 without coverage
};

/// The sizes of transport blocks, with a row for each rate, from the most robust to the fastest.
struct BlockSizes
{
    uint32_t GetBytes(uint32_t sizeIndex, uint32_t blocks) const
    {
        return bytes[sizeIndex * columns + blocks];
    }

    uint32_t columns;               ///< One for each number of resource blocks, from none to all
    std::vector<uint16_t> bytes;    ///< Row after row
    std::vector<double> thresholds; ///< The linear SINR at which a row fails one time in ten
};

/// How unicast is carried in one direction.
struct SharedChannel
{
    BlockSizes sizes;
    double gain;                ///< What several antennas multiply the SINR by
    uint32_t blockStep;         ///< Resource blocks are granted in groups of this size
    Slot pipeline;              ///< From the scheduler's decision to the decoded block
    Slot harqRound;             ///< The least time between two transmissions of a block
    uint32_t mostTransmissions; ///< HARQ gives a block up after this many
};

/// How the broadcast is carried.
struct BroadcastChannel
{
    uint32_t blockBytes; ///< What one slot holds
    double threshold;    ///< The linear SINR at which a block fails one time in ten
    Slot pipeline;       ///< From a block's slot to the decoded block
};

/// What a slot may be used for.
struct SlotFormat
{
    std::array<bool, 2> carries; ///< By LinkDirection: both with FDD, and one with TDD
    bool broadcast;              ///< The cells of the broadcast area keep its downlink for that
};

/// The fixed numbers of an air interface. The scheduler reads them without a virtual call.
struct Carrier
{
    Time slot;
    std::vector<SlotFormat> pattern;       ///< It repeats from slot 0 on
    double frequency;                      ///< Of the downlink, for the default path loss (Hz)
    uint32_t blocks;                       ///< The resource blocks in each direction
    double blockWidth;                     ///< Hz
    std::array<SharedChannel, 2> channels; ///< By LinkDirection
    BroadcastChannel broadcast;
    uint32_t headerBytes;     ///< The RLC and MAC headers of a packet or a segment
    uint32_t controlElements; ///< What the grants of one slot share, in both directions

    double leastSinr;           ///< A user has no coverage below this (dB)
    double idleActivity;        ///< The share of its power that a cell without traffic sends
    double uplinkTarget;        ///< Power control aims at this in each resource block (dBm)
    uint32_t leastUplinkBlocks; ///< A user who is short of power still spreads it over this many

    Slot reportTime;          ///< From a scheduling request or a buffer report to the scheduler
    uint32_t firstGrantBytes; ///< What the grant that answers a scheduling request holds
    Slot secondGrantTime;     ///< How much longer a larger packet waits
};

/// All that one generation of radio does differently from another. A subclass describes its
/// Carrier, and gives two curves. Neither curve is read for a block that arrives at the first try.
class AirInterface
{
  public:
    virtual ~AirInterface() = default;

    /// The chance that a block is still wrong after this many transmissions. `headroom` is the
    /// SINR divided by the threshold of the block's size.
    virtual double GetErrorRate(double headroom, uint32_t transmissions) const = 0;
    /// The control channel elements that a grant takes at this linear downlink SINR.
    virtual uint32_t GetControlCost(double sinr) const = 0;

    const Carrier& GetCarrier() const
    {
        return m_carrier;
    }

    const SlotFormat& GetFormat(Slot slot) const
    {
        return m_carrier.pattern[slot % m_carrier.pattern.size()];
    }

    /// Rounds down to whole slots.
    Slot ToSlots(const Time& time) const
    {
        return time.GetTimeStep() / m_carrier.slot.GetTimeStep();
    }

    Time ToTime(Slot slots) const
    {
        return TimeStep(slots * m_carrier.slot.GetTimeStep());
    }

    double GetSlotsPerSecond() const;
    /// The share of all slots that carry this direction.
    double GetShare(LinkDirection direction) const;
    /// The share of the downlink's slots that a cell of the broadcast area keeps for the broadcast.
    double GetBroadcastShare() const;
    /// The slot in which a block is sent again after it has failed in the slot `last`.
    Slot GetRetransmission(LinkDirection direction, Slot last) const;

    /// Chooses the largest size that fails at most one time in ten, or else the smallest. The
    /// SINRs are linear, and both arrays are by LinkDirection.
    std::array<RadioLink, 2> Adapt(const std::array<double, 2>& sinrs,
                                   const std::array<uint32_t, 2>& mostBlocks) const;

  protected:
    explicit AirInterface(Carrier carrier);

  private:
    Carrier m_carrier;
};

} // namespace ns3::mcptt

#endif // MCPTT_AIR_INTERFACE_H
