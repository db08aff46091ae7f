// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-marking.h"

#include "ns3/mcptt-setting-row.h"

namespace ns3::mcptt
{

NS_OBJECT_ENSURE_REGISTERED(Marking);

TypeId
Marking::GetTypeId()
{
    constexpr Dscps USUAL;
    // clang-format off
    static const std::vector<SettingRow> settings{
        // attribute                 member                        default                     least most meaning
        {"SignallingDscp",           &Dscps::signalling,           USUAL.signalling,           0,    63,  "The DSCP of SIP and of off-network call control"},
        {"FloorControlDscp",         &Dscps::floorControl,         USUAL.floorControl,         0,    63,  "The DSCP of floor control"},
        {"VoiceDscp",                &Dscps::voice,                USUAL.voice,                0,    63,  "The DSCP of voice"},
        {"PrioritySignallingDscp",   &Dscps::prioritySignalling,   USUAL.prioritySignalling,   0,    63,  "The DSCP of off-network call control in emergency and imminent-peril calls"},
        {"PriorityFloorControlDscp", &Dscps::priorityFloorControl, USUAL.priorityFloorControl, 0,    63,  "The DSCP of floor control in emergency and imminent-peril calls"},
        {"PriorityVoiceDscp",        &Dscps::priorityVoice,        USUAL.priorityVoice,        0,    63,  "The DSCP of voice in emergency and imminent-peril calls"},
    };
    // clang-format on
    static const TypeId tid = AddSettings(TypeId("ns3::mcptt::Marking")
                                              .SetParent<Object>()
                                              .SetGroupName("Mcptt")
                                              .AddConstructor<Marking>(),
                                          settings);
    return tid;
}

} // namespace ns3::mcptt
