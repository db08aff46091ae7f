// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-sip-stalls.h"

namespace ns3::mcptt
{

SipStalls::Place::~Place()
{
    Leave();
}

void
SipStalls::Place::Take(SipStalls& stalls, uint32_t peer, std::function<void()> resume)
{
    Leave();
    m_stalls = &stalls;
    m_key = {peer, ++stalls.m_count};
    stalls.m_stalled.emplace(m_key, std::move(resume));
}

void
SipStalls::Place::Leave()
{
    if (m_stalls)
    {
        m_stalls->m_stalled.erase(m_key);
    }
}

void
SipStalls::Resume(std::optional<uint32_t> peer)
{
    auto place = m_stalled.lower_bound({peer.value_or(0), 0});
    while (place != m_stalled.end() && (!peer || place->first.first == peer))
    {
        place->second();
        place = m_stalled.erase(place);
    }
}

} // namespace ns3::mcptt
