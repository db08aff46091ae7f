// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_BROADCAST_AREA_H
#define MCPTT_BROADCAST_AREA_H

#include "ns3/mcptt-link-budget.h"

#include <map>

namespace ns3::mcptt
{

/// The cells that send one multicast channel in the same slots (TS 36.300 clause 15.3).
class BroadcastArea
{
  public:
    BroadcastArea(const AirInterface& air,
                  const LinkBudget& links,
                  uint32_t cells,
                  const CellularFeatures& features);

    bool Contains(uint32_t cell) const
    {
        return cell < m_cells;
    }

    /// Finds room for a packet that the cells have from the slot `next` on. Returns the slot in
    /// which it is decoded, or nothing if it would wait too long.
    std::optional<Slot> Schedule(uint32_t bytes, Slot next);

    /// Takes the user's present position and cell. Returns true if that changes Reaches().
    bool Measure(uint32_t user);
    /// Whether the user decodes at least 99 blocks in 100.
    bool Reaches(uint32_t user) const;

    float GetErrorRate(uint32_t user) const
    {
        return m_errorRates[user];
    }

    void Join(const Endpoint& group, uint32_t user);
    void Leave(const Endpoint& group, uint32_t user);
    /// The users who have joined the group, in the order in which they did.
    const std::vector<uint32_t>& GetListeners(const Endpoint& group);

  private:
    Slot NextOwnSlot(Slot earliest) const;

    const AirInterface& m_air;
    const LinkBudget& m_links;
    uint32_t m_cells;
    Slot m_period;
    Slot m_longestWait;
    Slot m_filling = LONG_AGO; ///< The last slot that has data
    uint32_t m_roomLeft = 0;   ///< The bytes that are still free in that slot
    std::vector<float> m_errorRates;
    std::map<std::pair<uint32_t, uint16_t>, std::vector<uint32_t>> m_listeners;
};

} // namespace ns3::mcptt

#endif // MCPTT_BROADCAST_AREA_H
