// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-mbms-policy.h"

#include "ns3/mcptt-setting-row.h"

#include <algorithm>

namespace ns3::mcptt
{

NS_OBJECT_ENSURE_REGISTERED(MbmsPolicy);
NS_OBJECT_ENSURE_REGISTERED(ThresholdMbms);
NS_OBJECT_ENSURE_REGISTERED(LargeGroupMbms);

TypeId
MbmsPolicy::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::mcptt::MbmsPolicy").SetParent<Object>().SetGroupName("Mcptt");
    return tid;
}

TypeId
ThresholdMbms::GetTypeId()
{
    static const TypeId tid = TypeId("ns3::mcptt::ThresholdMbms")
                                  .SetParent<MbmsPolicy>()
                                  .SetGroupName("Mcptt")
                                  .AddConstructor<ThresholdMbms>();
    return tid;
}

bool
ThresholdMbms::Broadcasts(const MbmsSituation& call)
{
    return call.inReach >= call.threshold;
}

TypeId
LargeGroupMbms::GetTypeId()
{
    using Self = LargeGroupMbms;
    // clang-format off
    static const std::vector<SettingRow> settings{
        // attribute   member               default least most       meaning
        {"Listeners",  &Self::m_listeners,  10,     1,    1'000'000, "A broadcast starts when so many participants are in reach of the bearer"},
        {"Hysteresis", &Self::m_hysteresis, 3,      0,    1'000'000, "A broadcast goes on with up to so many fewer than it needs to start"},
    };
    // clang-format on
    static const TypeId tid = AddSettings(TypeId("ns3::mcptt::LargeGroupMbms")
                                              .SetParent<MbmsPolicy>()
                                              .SetGroupName("Mcptt")
                                              .AddConstructor<LargeGroupMbms>(),
                                          settings);
    return tid;
}

bool
LargeGroupMbms::Broadcasts(const MbmsSituation& call)
{
    return call.inReach + (call.broadcast ? m_hysteresis : 0) >=
           std::max(m_listeners, call.threshold);
}

} // namespace ns3::mcptt
