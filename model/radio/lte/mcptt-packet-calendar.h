// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_PACKET_CALENDAR_H
#define MCPTT_PACKET_CALENDAR_H

#include "ns3/mcptt-radio-user.h"

#include <map>

namespace ns3::mcptt
{

/// Packets by the subframe for which they wait. It allocates nothing once it is warm.
class PacketCalendar
{
  public:
    static constexpr Subframe NEVER = INT64_MAX;

    void Add(Subframe subframe, RadioPacket&& packet)
    {
        if (!m_last || m_last->first != subframe)
        {
            auto page = m_pages.find(subframe);
            if (page == m_pages.end() && !m_spare.empty())
            {
                m_spare.back().key() = subframe;
                page = m_pages.insert(std::move(m_spare.back())).position;
                m_spare.pop_back();
            }
            m_last = &*(page == m_pages.end() ? m_pages.try_emplace(subframe).first : page);
        }
        m_last->second.push_back(std::move(packet));
    }

    Subframe GetFirst() const
    {
        return m_pages.empty() ? NEVER : m_pages.begin()->first;
    }

    /// Hands those of this subframe, if it is the first, to `take`, which may add later ones.
    template <typename Take>
    void TakeDue(Subframe now, Take take)
    {
        if (GetFirst() == now)
        {
            Pages::node_type page = m_pages.extract(m_pages.begin());
            m_last = nullptr;
            take(page.mapped());
            page.mapped().clear();
            m_spare.push_back(std::move(page));
        }
    }

  private:
    using Pages = std::map<Subframe, std::vector<RadioPacket>>;

    Pages m_pages;
    Pages::value_type* m_last = nullptr; ///< A frame's listeners mostly share their subframe
    std::vector<Pages::node_type> m_spare;
};

} // namespace ns3::mcptt

#endif // MCPTT_PACKET_CALENDAR_H
