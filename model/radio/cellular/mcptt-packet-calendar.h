// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_PACKET_CALENDAR_H
#define MCPTT_PACKET_CALENDAR_H

#include "ns3/mcptt-radio-user.h"

#include <map>

namespace ns3::mcptt
{

/// Holds packets by the slot for which they wait. It uses the memory of past slots again.
class PacketCalendar
{
  public:
    static constexpr Slot NEVER = INT64_MAX;

    void Add(Slot slot, RadioPacket&& packet)
    {
        if (!m_last || m_last->first != slot)
        {
            auto page = m_pages.find(slot);
            if (page == m_pages.end() && !m_spare.empty())
            {
                m_spare.back().key() = slot;
                page = m_pages.insert(std::move(m_spare.back())).position;
                m_spare.pop_back();
            }
            m_last = &*(page == m_pages.end() ? m_pages.try_emplace(slot).first : page);
        }
        m_last->second.push_back(std::move(packet));
    }

    Slot GetFirst() const
    {
        return m_pages.empty() ? NEVER : m_pages.begin()->first;
    }

    /// Hands the packets of the slot `now` to `take`, which may add packets for later slots.
    template <typename Take>
    void TakeDue(Slot now, Take take)
    {
        NS_ASSERT_MSG(GetFirst() >= now, "A slot with packets was skipped");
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
    using Pages = std::map<Slot, std::vector<RadioPacket>>;

    Pages m_pages;
    Pages::value_type* m_last = nullptr; ///< A frame's listeners mostly share their slot
    std::vector<Pages::node_type> m_spare;
};

} // namespace ns3::mcptt

#endif // MCPTT_PACKET_CALENDAR_H
