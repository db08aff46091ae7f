// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-private-emergencies.h"

#include "ns3/mcptt-admission.h"
#include "ns3/mcptt-focus-core.h"
#include "ns3/mcptt-resource-priority.h"

#include "ns3/log.h"

#include <algorithm>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttPrivateEmergencies");

// clang-format off
const Machine<PrivateEmergencies::Pair, PrivateEmergencies::State, PrivateEmergencies::Event>::Table
PrivateEmergencies::TABLE{
    "in-progress emergency private call state",
    {"false", "true"},
    {"emergency call accepted", "cancellation accepted"},
    {
    {OFF,         ACCEPTED,  ALWAYS, NO_ACTION, IN_PROGRESS, "11.1.1.4.2"},
    {IN_PROGRESS, CANCELLED, ALWAYS, NO_ACTION, OFF,         "11.1.1.4.4"},
    }};

// clang-format on

PrivateEmergencies::Pair::Pair(Entity& entity)
    : scope(entity),
      machine(*this, scope, TABLE, OFF)
{
}

PrivateEmergencies::PrivateEmergencies(FocusCore& core)
    : m_core(core)
{
}

bool
PrivateEmergencies::IsInProgress(const UserProfile& one, const UserProfile& other) const
{
    return m_pairs.count(std::minmax(one.name, other.name)) != 0;
}

void
PrivateEmergencies::Set(const UserProfile& one,
                        const UserProfile& other,
                        bool inProgress,
                        CallId call)
{
    const auto place =
        m_pairs.try_emplace(std::minmax(one.name, other.name), m_core.GetEntity()).first;
    NS_LOG_INFO(one.name << " and " << other.name << (inProgress ? " are" : " are not")
                         << " in emergency");
    place->second.scope.SetCall(call);
    place->second.machine.Fire(inProgress ? ACCEPTED : CANCELLED);
    if (!inProgress)
    {
        m_pairs.erase(place);
    }
}

bool
PrivateEmergencies::Refuses(SipResponder& responder,
                            const UserProfile& user,
                            const UserProfile* other,
                            const McpttInfo& info) const
{
    const bool stands = !info.emergency && other && IsInProgress(user, *other);
    const bool unfounded =
        ResourcePriorityOf(responder.GetRequest(), m_core.GetDirectory().service) ==
            Priority::EMERGENCY &&
        info.emergency != true && !stands;
    const auto alertStays =
        info.alert == false && !user.allowCancelAlert ? std::optional(true) : std::nullopt;
    // clang-format off
    return mcptt::Refuses(responder, {{!IsValidCombination(info), {403, warning::INVALID_COMBINATION}}}) ||
           Forbids(responder, info.emergency == true && !user.allowEmergencyPrivateCall, false, false) ||
           Forbids(responder, info.emergency == false && !user.allowCancelPrivateEmergency, true, alertStays) ||
           mcptt::Refuses(responder, {{unfounded, {403}}});
    // clang-format on
}

} // namespace ns3::mcptt
