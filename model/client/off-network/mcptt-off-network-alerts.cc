// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-off-network-alerts.h"

#include "ns3/mcptt-turn.h"
#include "ns3/mcptt-user-location.h"

#include "ns3/log.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttOffNetworkAlerts");

namespace
{

using A = OffNetworkAlerts;

MonpMessage
About(const std::string& user)
{
    MonpMessage message;
    message.originatingUser = user;
    return message;
}

} // namespace

// clang-format off
const A::Control::Table A::TABLE{
    "off-network emergency alert",
    {"E1: Not in emergency state", "E2: Emergency state"},
    {"user alerts", "user cancels", "R: GROUP EMERGENCY ALERT", "R: GROUP EMERGENCY ALERT CANCEL", "TFE1 expiry", "TFE2 expiry"},
    {
        {E1_NOT_IN_EMERGENCY, USER_ALERTS,  &A::MayAlert,  &A::SendAlert,         E2_EMERGENCY,        "12.2.3.1"},
        {E2_EMERGENCY,        TFE2_EXPIRY,  ALWAYS,        &A::SendAlert,         STAY,                "12.2.3.2"},
        {ANY_STATE,           R_ALERT,      &A::IsListed,  &A::Prolong,           STAY,                "12.2.3.4"},
        {ANY_STATE,           R_ALERT,      ALWAYS,        &A::List,              STAY,                "12.2.3.3"},
        {E2_EMERGENCY,        USER_CANCELS, &A::MayCancel, &A::SendCancel,        E1_NOT_IN_EMERGENCY, "12.2.3.5"},
        {ANY_STATE,           R_CANCEL,     &A::IsListed,  &A::AcknowledgeCancel, STAY,                "12.2.3.6"},
        {ANY_STATE,           TFE1_EXPIRY,  ALWAYS,        &A::Unlist,            STAY,                "12.2.3.7"},
    }};

// clang-format on

OffNetworkAlerts::OffNetworkAlerts(const GroupChannel& channel)
    : m_channel(channel),
      m_user(channel.GetService().GetTerminal().GetEmergency()),
      m_scope(channel.GetService().GetEntity())
{
}

void
OffNetworkAlerts::Close()
{
    for (const auto& [user, tfe1] : m_usersInEmergency)
    {
        tfe1->Stop();
    }
    if (m_tfe2.IsRunning()) // It runs for as long as the user has an alert.
    {
        m_tfe2.Stop();
        m_user.EndOffNetworkAlert();
    }
}

void
OffNetworkAlerts::Raise()
{
    if (m_machine.Fire(USER_ALERTS))
    {
        m_user.BeginOffNetworkAlert();
    }
}

void
OffNetworkAlerts::Cancel()
{
    if (m_machine.Fire(USER_CANCELS))
    {
        m_user.EndOffNetworkAlert();
    }
}

void
OffNetworkAlerts::Receive(const MonpMessage& message)
{
    m_machine.Fire(message.type == MonpType::GROUP_EMERGENCY_ALERT ? R_ALERT : R_CANCEL, message);
}

bool
OffNetworkAlerts::HasOwn() const
{
    return m_machine.In(E2_EMERGENCY);
}

bool
OffNetworkAlerts::MayAlert() const
{
    return m_channel.GetUser().allowAlert && m_channel.GetGroup().allowAlert;
}

bool
OffNetworkAlerts::MayCancel() const
{
    return m_channel.GetUser().allowCancelAlert;
}

bool
OffNetworkAlerts::IsListed(const MonpMessage& message) const
{
    return m_usersInEmergency.count(message.originatingUser) != 0;
}

void
OffNetworkAlerts::SendAlert()
{
    MonpMessage alert = About(m_channel.GetUser().id);
    alert.organization = m_channel.GetUser().home;
    alert.userLocation = ReportLocation(m_scope.GetEntity(), true);
    Send(MonpType::GROUP_EMERGENCY_ALERT, alert);
    m_tfe2.Start();
}

void
OffNetworkAlerts::SendCancel()
{
    Send(MonpType::GROUP_EMERGENCY_ALERT_CANCEL, About(m_channel.GetUser().id));
    m_tfe2.Stop();
}

void
OffNetworkAlerts::List(const MonpMessage& alert)
{
    const std::string& user = alert.originatingUser;
    m_usersInEmergency[user] =
        std::make_unique<ProtocolTimer>(m_scope, TimerId::TFE1, [this, user] {
            m_machine.Fire(TFE1_EXPIRY, About(user));
        });
    NS_LOG_INFO(m_channel.GetUser().name << " learns of the alert of " << user);
    Send(MonpType::GROUP_EMERGENCY_ALERT_ACK, About(user));
    Prolong(alert);
}

void
OffNetworkAlerts::Prolong(const MonpMessage& alert)
{
    m_usersInEmergency.at(alert.originatingUser)->Start();
}

void
OffNetworkAlerts::AcknowledgeCancel(const MonpMessage& cancel)
{
    Send(MonpType::GROUP_EMERGENCY_ALERT_CANCEL_ACK, About(cancel.originatingUser));
    Unlist(cancel);
}

void
OffNetworkAlerts::Unlist(const MonpMessage& message)
{
    std::unique_ptr<ProtocolTimer> tfe1 =
        std::move(m_usersInEmergency.extract(message.originatingUser).mapped());
    tfe1->Stop();
    Retire(std::move(tfe1));
}

void
OffNetworkAlerts::Send(MonpType type, const MonpMessage& contents) const
{
    m_channel.Send(type, contents, CallId::NONE, Priority::EMERGENCY);
}

} // namespace ns3::mcptt
