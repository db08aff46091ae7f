// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SQUARE_GRID_H
#define MCPTT_SQUARE_GRID_H

#include "ns3/vector.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <tuple>
#include <vector>

namespace ns3::mcptt
{

/// Finds the items near a point without looking at the others.
class SquareGrid
{
  public:
    /// Holds the items 0 to `count` - 1, for searches that reach `reach` metres.
    template <typename PositionOf>
    void Build(uint32_t count, double reach, PositionOf positionOf)
    {
        m_side = reach;
        m_entries.clear();
        for (uint32_t item = 0; item < count; ++item)
        {
            const Vector& position = positionOf(item);
            m_entries.emplace_back(SquareOf(position.x), SquareOf(position.y), item);
        }
        std::sort(m_entries.begin(), m_entries.end());
    }

    /// Visits each item within reach, and some beyond it.
    template <typename Visit>
    void ForEachNear(const Vector& position, Visit visit) const
    {
        const int64_t x = SquareOf(position.x);
        const int64_t y = SquareOf(position.y);
        for (int64_t column = x - 1; column <= x + 1; ++column)
        {
            const Entry end{column, y + 2, 0};
            for (auto entry =
                     std::lower_bound(m_entries.begin(), m_entries.end(), Entry{column, y - 1, 0});
                 entry != m_entries.end() && *entry < end;
                 ++entry)
            {
                visit(std::get<2>(*entry));
            }
        }
    }

  private:
    using Entry = std::tuple<int64_t, int64_t, uint32_t>;

    int64_t SquareOf(double coordinate) const
    {
        return static_cast<int64_t>(std::floor(coordinate / m_side));
    }

    double m_side = 1;
    std::vector<Entry> m_entries;
};

} // namespace ns3::mcptt

#endif // MCPTT_SQUARE_GRID_H
