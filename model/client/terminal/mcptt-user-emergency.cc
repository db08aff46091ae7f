// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-user-emergency.h"

namespace ns3::mcptt
{

// clang-format off
const UserEmergency::Engine::Table UserEmergency::TABLE{
    "emergency state",
    {"clear", "set"},
    {"emergency call initiated", "alert initiated", "emergency call cancelled", "alert cancelled", "user clears"},
    {
    {CLEAR, CALL_INITIATED,  ALWAYS, NO_ACTION, SET,   "6.2.8.1.1"},
    {CLEAR, ALERT_INITIATED, ALWAYS, NO_ACTION, SET,   "12.1.1.1"},
    {SET,   CALL_CANCELLED,  ALWAYS, NO_ACTION, CLEAR, "6.2.8.1.3"},
    {SET,   ALERT_CANCELLED, ALWAYS, NO_ACTION, CLEAR, "12.1.1.2"},
    {SET,   USER_CLEARS,     ALWAYS, NO_ACTION, CLEAR, "G.1"},
    }};

// clang-format on

UserEmergency::UserEmergency(const Scope& scope)
    : m_machine(*this, scope, TABLE, CLEAR)
{
}

void
UserEmergency::BeginOffNetworkAlert()
{
    ++m_offNetworkAlerts;
}

void
UserEmergency::EndOffNetworkAlert()
{
    NS_ASSERT_MSG(m_offNetworkAlerts > 0, "an alert ends that has not begun");
    --m_offNetworkAlerts;
}

} // namespace ns3::mcptt
