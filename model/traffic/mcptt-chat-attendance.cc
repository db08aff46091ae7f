// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-chat-attendance.h"

#include "ns3/simulator.h"

namespace ns3::mcptt
{
namespace
{

constexpr double LOOK_SECONDS = 1;
/// After an attempt, so that a member who is refused does not flood the system.
constexpr double RETRY_SECONDS = 10;

void
Look(Ptr<Client> member, const std::string& group)
{
    member->StayInChat(group);
    const bool joins = member->IsAffiliated(group) && !member->IsInCall(group);
    if (joins)
    {
        member->CallGroup(group);
    }
    AttendChat(member, group, Seconds(joins ? RETRY_SECONDS : LOOK_SECONDS));
}

} // namespace

void
AttendChat(Ptr<Client> member, const std::string& group, const Time& delay)
{
    Simulator::ScheduleWithContext(member->GetNode()->GetId(), delay, &Look, member, group);
}

} // namespace ns3::mcptt
