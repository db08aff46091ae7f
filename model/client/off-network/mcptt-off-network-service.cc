// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-off-network-service.h"

#include "ns3/mcptt-error.h"
#include "ns3/mcptt-off-network-group.h"
#include "ns3/mcptt-off-network-private-calls.h"
#include "ns3/mcptt-turn.h"

#include "ns3/log.h"

#include <algorithm>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttOffNetworkService");

bool
MayAskFor(Priority priority, const UserProfile& user, const GroupDocument& group)
{
    return priority == Priority::EMERGENCY
               ? user.allowEmergencyGroupCall && group.allowEmergencyCall
           : priority == Priority::IMMINENT_PERIL
               ? user.allowImminentPerilCall && group.allowImminentPerilCall
               : true;
}

void
OffNetworkCall::Press(const GroupCallOptions& options)
{
    Upgrade(options.priority, options.alert);
    RequestFloor();
}

void
OffNetworkCall::PressAgain(const GroupCallOptions& options)
{
    GetOwner().GetTerminal().Select(*this, true); // Another call may have come in since the press.
    Upgrade(options.priority, options.alert);
}

void
OffNetworkCall::Upgrade(Priority priority, bool alert)
{
    if (priority == Priority::NORMAL)
    {
        return;
    }
    ChangePriority(priority);
    if (GetGroup() && alert && priority == Priority::EMERGENCY)
    {
        GetOwner().SendAlert(*GetGroup());
    }
}

void
OffNetworkCall::HangUp()
{
    Release(); // A press that is still open is given up, and has not failed.
    GetOwner().GetTerminal().Remove(*this);
    End();
}

OffNetworkService::OffNetworkService(Terminal& terminal, const Ptr<Attachment>& attachment)
    : Service(terminal, Mode::OFF_NETWORK, attachment),
      m_scope(GetEntity())
{
}

OffNetworkService::~OffNetworkService() = default;

void
OffNetworkService::Start()
{
    if (!GetProfile().enabled)
    {
        NS_LOG_INFO(GetProfile().name << " is disabled, and stays off the sidelink");
        return;
    }
    m_privateCalls = std::make_unique<OffNetworkPrivateCalls>(*this);
    for (const std::string& group : GetProfile().groups)
    {
        Affiliate(GetTerminal().GroupNamed(group));
    }
}

void
OffNetworkService::Stop()
{
    GetTerminal().EndCallsOf(*this);
    CloseAndRetire(m_privateCalls);
    for (const std::string& group : GetProfile().groups)
    {
        Deaffiliate(GetTerminal().GroupNamed(group));
    }
}

void
OffNetworkService::Close()
{
    CloseAndRetire(m_privateCalls);
    for (auto& [name, group] : std::exchange(m_groups, {}))
    {
        CloseAndRetire(group);
    }
}

bool
OffNetworkService::IsReady() const
{
    return m_privateCalls != nullptr;
}

void
OffNetworkService::EnterGroup(const GroupDocument& group,
                              std::optional<Time> pressed,
                              const GroupCallOptions& options)
{
    if (OffNetworkCall* call = Enter(group, options, pressed.has_value()))
    {
        GetTerminal().Select(*call, pressed.has_value());
        if (pressed)
        {
            call->RequestFloor();
        }
    }
    else if (pressed)
    {
        GetTerminal().DenyPress(CallId::NONE, "not allowed");
    }
}

CallId
OffNetworkService::CallPrivately(const std::string& target, const CallOptions& options)
{
    const UserProfile* callee = options.toAlias ? nullptr : GetDirectory().FindUser(UserId(target));
    if (!callee)
    {
        throw InputError(options.toAlias ? "there are no functional aliases off-network"
                                         : "there is no user named \"" + target + "\"");
    }
    if (m_privateCalls)
    {
        return m_privateCalls->Place(*callee, options);
    }
    const CallRecord attempt = GetTerminal().NewAttempt(CallType::OFF_NETWORK_PRIVATE, target);
    Refuse(attempt, options.priority);
    return attempt.call;
}

void
OffNetworkService::Affiliate(const GroupDocument& group)
{
    // Chat groups and regrouping need a server.
    if (IsReady() && group.HasMember(GetProfile().name) && !group.chat &&
        group.regroupedInto.empty() && !Find(group))
    {
        m_groups[group.name] = std::make_unique<OffNetworkGroup>(*this, group);
        m_scope.Report(WishRecord{group.name, true});
    }
}

void
OffNetworkService::Deaffiliate(const GroupDocument& group)
{
    for (OffNetworkCall* call : GetCallsOf(group))
    {
        call->End();
    }
    if (auto entry = m_groups.extract(group.name))
    {
        CloseAndRetire(entry.mapped());
        m_scope.Report(WishRecord{group.name, false});
    }
}

bool
OffNetworkService::IsAffiliated(const GroupDocument& group) const
{
    return Find(group) != nullptr;
}

void
OffNetworkService::SendAlert(const GroupDocument& group)
{
    if (OffNetworkGroup* own = Find(group))
    {
        own->SendAlert();
    }
}

void
OffNetworkService::CancelAlert(const GroupDocument& group)
{
    if (OffNetworkGroup* own = Find(group))
    {
        own->CancelAlert();
    }
}

void
OffNetworkService::Downgrade(const GroupDocument* group, bool alert)
{
    Call* current = GetTerminal().GetCalls().GetCurrent();
    NS_ASSERT(group || (current && &current->GetOwner() == this));
    const GroupDocument* meant = group ? group : current->GetGroup();
    if (!meant)
    {
        static_cast<OffNetworkCall*>(current)->ChangePriority(Priority::NORMAL);
    }
    else if (OffNetworkGroup* own = Find(*meant))
    {
        own->Downgrade();
        if (alert)
        {
            own->CancelAlert();
        }
    }
}

void
OffNetworkService::EndEmergency(bool alert)
{
    for (const auto& [name, group] : m_groups)
    {
        if (group->HasRaised())
        {
            group->Downgrade();
        }
        if (alert)
        {
            group->CancelAlert();
        }
    }
}

Priority
OffNetworkService::GetGroupPriority(const GroupDocument& group) const
{
    const OffNetworkGroup* own = Find(group);
    return own ? own->GetPriority() : Priority::NORMAL;
}

bool
OffNetworkService::HasRaised(const GroupDocument& group) const
{
    const OffNetworkGroup* own = Find(group);
    return own && own->HasRaised();
}

OffNetworkMedia::Options
OffNetworkService::GetMediaOptions(const GroupDocument* group) const
{
    OffNetworkMedia::Options options;
    options.mcpttId = GetProfile().id;
    options.floorPriority = GetProfile().floorPriority;
    options.priorityLevels = GetDirectory().service.priorityLevels;
    options.priorityOf = [directory = &GetDirectory()](const std::string& mcpttId) -> uint8_t {
        const UserProfile* user = directory->FindUser(mcpttId);
        return user ? user->floorPriority : 0;
    };
    options.privateCall = group == nullptr;
    options.queueing = group && group->queueing;
    options.receiveOnly = group && group->receiveOnly.count(GetProfile().name) != 0;
    options.hangTime = group ? group->offNetworkHangTime : GetDirectory().service.privateHangTime;
    return options;
}

bool
OffNetworkService::HasMostGroupCalls() const
{
    const auto calls = std::count_if(m_groups.begin(), m_groups.end(), [](const auto& group) {
        return group.second->HasCall();
    });
    return static_cast<size_t>(calls) >= GetProfile().maxOffNetworkGroupCalls;
}

std::optional<OffNetworkService::Reaction>
OffNetworkService::DrawReaction() const
{
    const auto delay = GetHabits().DrawReactionTime(m_scope);
    return delay ? std::optional(Reaction{*delay, GetHabits().answering != Answering::DECLINE})
                 : std::nullopt;
}

void
OffNetworkService::ReportInvitations(const Scope& scope, const GroupDocument& group) const
{
    for (const std::string& member : group.members)
    {
        if (member != GetProfile().name)
        {
            scope.Report(ParticipantRecord{scope.GetCall(), member, ParticipantRecord::INVITED});
        }
    }
}

OffNetworkGroup*
OffNetworkService::Find(const GroupDocument& group) const
{
    const auto found = m_groups.find(group.name);
    return found == m_groups.end() ? nullptr : found->second.get();
}

std::vector<OffNetworkCall*>
OffNetworkService::GetCallsOf(const GroupDocument& group) const
{
    std::vector<OffNetworkCall*> calls;
    for (Call* call : GetTerminal().GetCalls().GetAll())
    {
        if (&call->GetOwner() == this && call->GetGroup() == &group)
        {
            calls.push_back(static_cast<OffNetworkCall*>(call));
        }
    }
    return calls;
}

OffNetworkCall*
OffNetworkService::Enter(const GroupDocument& group, GroupCallOptions options, bool byPress)
{
    OffNetworkGroup* own = Find(group);
    const std::vector<OffNetworkCall*> calls = GetCallsOf(group);
    const bool inCall = std::any_of(calls.begin(), calls.end(), std::mem_fn(&Call::IsEstablished));
    // The new calls of a user in emergency are emergency calls (annex G.1), on either service.
    if (GetTerminal().GetEmergency().IsSetOnNetwork() && !inCall && !options.broadcast &&
        MayAskFor(Priority::EMERGENCY, GetProfile(), group))
    {
        options.priority = Priority::EMERGENCY;
    }
    const bool allowed = MayAskFor(options.priority, GetProfile(), group);
    // A broadcast ends with its talk burst, so that of a user who may not talk would never end.
    const bool mute = options.broadcast && group.receiveOnly.count(GetProfile().name) != 0;
    // An alert makes any group call an emergency, whatever the user's rights (10.2.3.4.2, step 1).
    const bool alerting =
        own && own->HasOwnAlert() && group.allowEmergencyCall && !options.broadcast;
    if (!own || mute || group.preconfiguredUseOnly || (!allowed && !alerting && !inCall) ||
        (own->NeedsNewCall(options) && HasMostGroupCalls()))
    {
        CallRecord attempt = GetTerminal().NewAttempt(
            options.broadcast ? CallType::OFF_NETWORK_BROADCAST : CallType::OFF_NETWORK_GROUP,
            group.name);
        attempt.byPress = byPress;
        Refuse(std::move(attempt), options.priority);
        return nullptr;
    }
    return &own->Enter(allowed ? options : GroupCallOptions(), byPress);
}

void
OffNetworkService::Refuse(CallRecord attempt, Priority priority) const
{
    NS_LOG_INFO(GetProfile().name << " may not call " << attempt.target << " off-network");
    attempt.priority = priority;
    attempt.outcome = CallOutcome::NOT_ALLOWED;
    m_scope.Report(attempt);
}

} // namespace ns3::mcptt
