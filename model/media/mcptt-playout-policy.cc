// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-playout-policy.h"

#include "ns3/mcptt-error.h"
#include "ns3/mcptt-setting-row.h"

#include <algorithm>

namespace ns3::mcptt
{

NS_OBJECT_ENSURE_REGISTERED(PlayoutPolicy);
NS_OBJECT_ENSURE_REGISTERED(FixedPlayout);
NS_OBJECT_ENSURE_REGISTERED(AdaptivePlayout);

TypeId
PlayoutPolicy::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::mcptt::PlayoutPolicy").SetParent<Object>().SetGroupName("Mcptt");
    return tid;
}

TypeId
FixedPlayout::GetTypeId()
{
    static const TypeId tid = TypeId("ns3::mcptt::FixedPlayout")
                                  .SetParent<PlayoutPolicy>()
                                  .SetGroupName("Mcptt")
                                  .AddConstructor<FixedPlayout>();
    return tid;
}

Time
FixedPlayout::ChooseDelay(const Time& jitterBuffer)
{
    return jitterBuffer;
}

TypeId
AdaptivePlayout::GetTypeId()
{
    using Self = AdaptivePlayout;
    // clang-format off
    static const std::vector<SettingRow> settings{
        // attribute   member               default  least most  meaning
        {"LeastDelay", &Self::m_leastDelay, "20ms",  "0s", "1s", "The shortest jitter buffer"},
        {"MostDelay",  &Self::m_mostDelay,  "200ms", "0s", "1s", "The longest jitter buffer"},
        {"Margin",     &Self::m_margin,     "10ms",  "0s", "1s", "What is added to the delay that recent bursts would have needed"},
        {"Bursts",     &Self::m_bursts,     8,       1,    1000, "How many recent bursts the listener remembers"},
    };
    // clang-format on
    static const TypeId tid = AddSettings(TypeId("ns3::mcptt::AdaptivePlayout")
                                              .SetParent<PlayoutPolicy>()
                                              .SetGroupName("Mcptt")
                                              .AddConstructor<AdaptivePlayout>(),
                                          settings);
    return tid;
}

Time
AdaptivePlayout::ChooseDelay(const Time& jitterBuffer)
{
    if (m_leastDelay > m_mostDelay)
    {
        throw InputError("the LeastDelay of ns3::mcptt::AdaptivePlayout is above its MostDelay");
    }
    const Time wanted = m_needed.empty()
                            ? jitterBuffer
                            : *std::max_element(m_needed.begin(), m_needed.end()) + m_margin;
    m_needed.emplace_back();
    if (m_needed.size() > m_bursts)
    {
        m_needed.pop_front();
    }
    return std::clamp(wanted, m_leastDelay, m_mostDelay);
}

void
AdaptivePlayout::NoteFrame(const Time& lag)
{
    NS_ASSERT_MSG(!m_needed.empty(), "a frame has arrived before any spurt began");
    m_needed.back() = std::max(m_needed.back(), lag);
}

} // namespace ns3::mcptt
