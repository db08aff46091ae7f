// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_MBSFN_AREA_H
#define MCPTT_MBSFN_AREA_H

#include "ns3/mcptt-link-budget.h"

#include <map>

namespace ns3::mcptt
{

/// Cells that send one multicast channel in the same subframes (TS 36.300 clause 15.3).
class MbsfnArea
{
  public:
    MbsfnArea(const LinkBudget& links,
              uint32_t cells,
              uint32_t blocks,
              const FastLteFeatures& features);

    /// Whether unicast must leave this subframe alone.
    bool Reserves(uint32_t cell, Subframe subframe) const
    {
        return cell < m_cells && (m_subframeMask >> subframe % 10 & 1) != 0;
    }

    /// Finds room for a packet that the cells have from the subframe `next` on. Returns when it is
    /// decoded; nothing if it would wait too long.
    std::optional<Subframe> Schedule(uint32_t bytes, Subframe next);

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
    /// In the order of their joining.
    const std::vector<uint32_t>& GetListeners(const Endpoint& group);

  private:
    Subframe NextOwnSubframe(Subframe earliest) const;

    const LinkBudget& m_links;
    uint32_t m_cells;

    uint32_t m_subframeMask = 0;
    Subframe m_period;
    Subframe m_longestWait;
    uint32_t m_blockBytes;
    double m_threshold;
    Subframe m_filling = LONG_AGO; ///< The last subframe that has data
    uint32_t m_roomLeft = 0;       ///< In it
    std::vector<float> m_errorRates;
    std::map<std::pair<uint32_t, uint16_t>, std::vector<uint32_t>> m_listeners;
};

} // namespace ns3::mcptt

#endif // MCPTT_MBSFN_AREA_H
