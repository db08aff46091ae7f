// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-chat-attendance.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttChatAttendance");

namespace
{

constexpr double LOOK_SECONDS = 1;
/// The wait after an attempt to join, so that a member who is refused does not flood the system.
constexpr double RETRY_SECONDS = 10;

void
Look(Ptr<Client> member, const std::string& group)
{
    member->StayInChat(group);
    const bool joins = member->IsAffiliated(group) && !member->IsInCall(group);
    if (joins)
    {
        NS_LOG_INFO(member->GetName() << " joins the chat group " << group);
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
