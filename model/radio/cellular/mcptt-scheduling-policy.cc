// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-scheduling-policy.h"

#include "ns3/mcptt-setting-row.h"

#include <algorithm>
#include <cmath>

namespace ns3::mcptt
{

NS_OBJECT_ENSURE_REGISTERED(SchedulingPolicy);
NS_OBJECT_ENSURE_REGISTERED(FirstComeFirstServed);
NS_OBJECT_ENSURE_REGISTERED(ProportionalFair);

TypeId
SchedulingPolicy::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::mcptt::SchedulingPolicy").SetParent<Object>().SetGroupName("Mcptt");
    return tid;
}

void
SchedulingPolicy::NoteServed(const CellSlot& /* slot */, const std::vector<ServedUser>& /* users */)
{
}

TypeId
FirstComeFirstServed::GetTypeId()
{
    static const TypeId tid = TypeId("ns3::mcptt::FirstComeFirstServed")
                                  .SetParent<SchedulingPolicy>()
                                  .SetGroupName("Mcptt")
                                  .AddConstructor<FirstComeFirstServed>();
    return tid;
}

/// Equal ranks leave the queue as it is.
void
FirstComeFirstServed::Rank(const CellSlot& /* slot */,
                           const std::vector<WaitingPacket>& /* packets */,
                           std::vector<double>& /* ranks */)
{
}

TypeId
ProportionalFair::GetTypeId()
{
    static const TypeId tid =
        AddSettings(TypeId("ns3::mcptt::ProportionalFair")
                        .SetParent<SchedulingPolicy>()
                        .SetGroupName("Mcptt")
                        .AddConstructor<ProportionalFair>(),
                    {{"Window",
                      &ProportionalFair::m_window,
                      "100ms",
                      "1ms",
                      "1h",
                      "The time constant of the average of what a user has been sent"}});
    return tid;
}

void
ProportionalFair::Rank(const CellSlot& slot,
                       const std::vector<WaitingPacket>& packets,
                       std::vector<double>& ranks)
{
    for (size_t i = 0; i < packets.size(); ++i)
    {
        // The one byte keeps the rank of a new user finite.
        ranks[i] = packets[i].slotBytes / (1 + GetRecentBytes(slot, packets[i].user));
    }
}

void
ProportionalFair::NoteServed(const CellSlot& slot, const std::vector<ServedUser>& users)
{
    for (const auto& [user, bytes] : users)
    {
        GetRecentBytes(slot, user) += bytes;
    }
}

double&
ProportionalFair::GetRecentBytes(const CellSlot& slot, uint32_t user)
{
    std::vector<History>& histories = m_histories[slot.uplink ? 1 : 0];
    histories.resize(std::max<size_t>(histories.size(), user + 1));
    History& history = histories[user];
    if (history.updated != slot.start)
    {
        history.bytes *=
            std::exp((history.updated - slot.start).GetDouble() / m_window.GetDouble());
        history.updated = slot.start;
    }
    return history.bytes;
}

} // namespace ns3::mcptt
