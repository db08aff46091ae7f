// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-group-alerts.h"

#include "ns3/log.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttGroupAlerts");

void
TakeAlert(GroupAffiliations& affiliations,
          const GroupDocument& group,
          GroupEmergency& emergency,
          SipResponder& message,
          const UserProfile& user,
          const McpttInfo& info)
{
    if (Forbids(message, !emergency.MayAlert(user), {}, false))
    {
        NS_LOG_INFO(user.name << " may not alert " << group.name);
        return;
    }
    if (group.constituents.empty() && !affiliations.IsAffiliated(group, user.id))
    {
        affiliations.AffiliateImplicitly(group, user.id, info.clientId);
        emergency.Greet(user);
    }
    const PriorityAnnouncer& announcer = emergency.GetAnnouncer();
    announcer.Spread(emergency.ApplyAlert(user, message.GetRequest(), info), &user);
    message.Respond(200);
    PriorityNews outcome;
    outcome.info.alert = true;
    McpttInfo receipt;
    receipt.alertReceived = true;
    receipt.clientId = info.clientId;
    announcer.Tell(user, outcome, receipt);
}

void
TakeCancellation(GroupEmergency& emergency,
                 SipResponder& message,
                 const UserProfile& user,
                 const McpttInfo& info)
{
    const bool ofEmergency = info.emergency == false && user.allowCancelGroupEmergency;
    const bool ofAlert = info.alert == false && user.allowCancelAlert;
    const auto ifAsked = [](const std::optional<bool>& asked, bool stays) {
        return asked ? std::optional(stays) : std::nullopt;
    };
    const auto emergencyIfAsked = [&] {
        return ifAsked(info.emergency, emergency.GetPriority() == Priority::EMERGENCY);
    };
    if (Forbids(message, !ofEmergency && !ofAlert, emergencyIfAsked(), ifAsked(info.alert, true)))
    {
        NS_LOG_INFO(user.name << " may cancel neither the alert nor the emergency");
        return;
    }
    const PriorityAnnouncer& announcer = emergency.GetAnnouncer();
    const PriorityChange change = emergency.ApplyCancellation(user, info, ofEmergency);
    if (change.kind == PriorityChange::LOWERED)
    {
        announcer.TellInCall(user, change);
    }
    announcer.Spread(change, &user);
    message.Respond(200);
    PriorityNews outcome;
    outcome.info.emergency = emergencyIfAsked();
    outcome.info.alert = ifAsked(info.alert, !ofAlert);
    outcome.info.originatedBy = info.originatedBy;
    McpttInfo receipt;
    receipt.alertReceived = ifAsked(info.alert, true);
    receipt.emergencyReceived = ifAsked(info.emergency, true);
    receipt.clientId = info.clientId;
    announcer.Tell(user, outcome, receipt);
}

} // namespace ns3::mcptt
