// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-off-network-service.h"

#include "ns3/mcptt-error.h"
#include "ns3/mcptt-off-network-group.h"
#include "ns3/mcptt-off-network-private-calls.h"

#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::mcptt
{

bool
MayAskFor(Priority priority, const UserProfile& user, const GroupDocument& group)
{
    return priority == Priority::EMERGENCY
               ? user.allowEmergencyGroupCall && group.allowEmergencyCall
           : priority == Priority::IMMINENT_PERIL
               ? user.allowImminentPerilCall && group.allowImminentPerilCall
               : true;
}

OffNetworkService::OffNetworkService(Entity& entity,
                                     Ptr<const Directory> directory,
                                     const UserProfile& profile,
                                     Ptr<Attachment> attachment,
                                     const UserHabits& habits)
    : m_scope(entity),
      m_directory(directory),
      m_profile(profile),
      m_attachment(attachment),
      m_habits(habits)
{
}

OffNetworkService::~OffNetworkService()
{
    // The calls may still remove themselves.
    m_privateCalls.reset();
    m_groups.clear();
}

void
OffNetworkService::Start()
{
    if (!m_profile.enabled)
    {
        return;
    }
    m_privateCalls = std::make_unique<OffNetworkPrivateCalls>(*this);
    for (const std::string& group : m_profile.groups)
    {
        Affiliate(group);
    }
}

void
OffNetworkService::Stop()
{
    ReleasePtt();
    while (!m_calls.empty())
    {
        HangUp();
    }
    m_privateCalls.reset();
    for (const std::string& group : m_profile.groups)
    {
        Deaffiliate(group);
    }
}

void
OffNetworkService::PressPtt(const std::string& group, const GroupCallOptions& options)
{
    const bool again =
        m_pressedCall && (group.empty() ? m_pressedCall == m_calls.back()
                                        : m_pressedCall->GetGroup() == &GroupNamed(group));
    if (again)
    {
        Select(*m_pressedCall); // Another call may have come in since the press
        Upgrade(options.priority, options.alert);
        return;
    }
    ReleasePtt();
    m_pressed = true;
    if (group.empty())
    {
        Upgrade(options.priority, options.alert);
    }
    m_pressedCall = !group.empty()    ? Enter(group, options, true)
                    : m_calls.empty() ? nullptr
                                      : m_calls.back();
    if (m_pressedCall)
    {
        m_pressedCall->Press(Simulator::Now());
        return;
    }
    FloorRequestRecord press{CallId::NONE, Simulator::Now(), FloorRequestRecord::DENIED};
    press.cause = group.empty() ? "no call" : "not allowed";
    m_scope.Report(press);
}

void
OffNetworkService::ReleasePtt()
{
    m_pressed = false;
    if (OffNetworkCall* call = std::exchange(m_pressedCall, nullptr))
    {
        call->Release();
    }
}

void
OffNetworkService::CallGroup(const std::string& group, const GroupCallOptions& options)
{
    Enter(group, options, false);
}

CallId
OffNetworkService::CallPrivately(const std::string& target, const CallOptions& options)
{
    const UserProfile* callee = options.toAlias ? nullptr : m_directory->FindUser(UserId(target));
    if (!callee)
    {
        throw InputError(options.toAlias ? "there are no functional aliases off-network"
                                         : "there is no user named \"" + target + "\"");
    }
    if (m_privateCalls)
    {
        return m_privateCalls->Call(*callee, options);
    }
    const CallRecord attempt = NewAttempt(CallType::OFF_NETWORK_PRIVATE, target);
    Refuse(attempt, options.priority);
    return attempt.call;
}

void
OffNetworkService::Upgrade(Priority priority, bool alert)
{
    if (m_calls.empty() || priority == Priority::NORMAL)
    {
        return;
    }
    const GroupDocument* group = m_calls.back()->GetGroup();
    m_calls.back()->ChangePriority(priority);
    if (group && alert && priority == Priority::EMERGENCY)
    {
        SendAlert(group->name);
    }
}

void
OffNetworkService::Downgrade(bool alert, const std::string& group)
{
    const GroupDocument* document = !group.empty()    ? &GroupNamed(group)
                                    : m_calls.empty() ? nullptr
                                                      : m_calls.back()->GetGroup();
    if (OffNetworkGroup* own = document ? FindGroup(document->name) : nullptr)
    {
        own->Downgrade();
        if (alert)
        {
            own->CancelAlert();
        }
    }
    else if (!document && !m_calls.empty())
    {
        m_calls.back()->ChangePriority(Priority::NORMAL);
    }
    else if (!document)
    {
        EndEmergency(alert);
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

void
OffNetworkService::SendAlert(const std::string& group)
{
    if (OffNetworkGroup* own = FindGroup(GroupNamed(group).name))
    {
        own->SendAlert();
    }
}

void
OffNetworkService::CancelAlert(const std::string& group)
{
    if (OffNetworkGroup* own = FindGroup(GroupNamed(group).name))
    {
        own->CancelAlert();
    }
}

void
OffNetworkService::HangUp()
{
    if (!m_calls.empty())
    {
        OffNetworkCall& call = *m_calls.back();
        call.Release(); // A press that is still open is given up, and has not failed.
        Remove(call);
        call.HangUp();
    }
}

void
OffNetworkService::EndCall(CallId call)
{
    const auto found = std::find_if(m_calls.begin(), m_calls.end(), [&](const auto* candidate) {
        return candidate->HasLabel(call);
    });
    if (found != m_calls.end())
    {
        Select(**found);
        HangUp();
    }
}

bool
OffNetworkService::SelectCall(CallId call)
{
    for (OffNetworkCall* candidate : m_calls)
    {
        if (candidate->HasLabel(call) && candidate->IsEstablished())
        {
            Select(*candidate);
            return true;
        }
    }
    return false;
}

void
OffNetworkService::Affiliate(const std::string& group)
{
    const GroupDocument& document = GroupNamed(group);
    if (IsStarted() && document.HasMember(m_profile.name) && !FindGroup(group))
    {
        m_groups[group] = std::make_unique<OffNetworkGroup>(*this, document);
        Scope(GetEntity()).Report(WishRecord{group, true});
    }
}

void
OffNetworkService::Deaffiliate(const std::string& group)
{
    const GroupDocument* document = &GroupNamed(group);
    for (OffNetworkCall* call : std::vector(m_calls))
    {
        if (call->GetGroup() == document)
        {
            call->HangUp();
        }
    }
    if (m_groups.erase(group) != 0)
    {
        Scope(GetEntity()).Report(WishRecord{group, false});
    }
}

void
OffNetworkService::FlushMeasurements()
{
    for (OffNetworkCall* call : m_calls)
    {
        call->Flush();
    }
}

bool
OffNetworkService::IsInCall(const std::string& group) const
{
    return std::any_of(m_calls.begin(), m_calls.end(), [&](const OffNetworkCall* call) {
        return call->IsEstablished() &&
               (group.empty() || (call->GetGroup() && call->GetGroup()->name == group));
    });
}

bool
OffNetworkService::IsInPrivateCall() const
{
    return std::any_of(m_calls.begin(), m_calls.end(), [](const OffNetworkCall* call) {
        return !call->GetGroup();
    });
}

bool
OffNetworkService::IsInEmergency() const
{
    return std::any_of(m_groups.begin(), m_groups.end(), [](const auto& group) {
        return group.second->HasOwnAlert();
    });
}

OffNetworkGroup*
OffNetworkService::FindGroup(const std::string& name) const
{
    const auto found = m_groups.find(name);
    return found == m_groups.end() ? nullptr : found->second.get();
}

OffNetworkMedia::Options
OffNetworkService::GetMediaOptions(const GroupDocument* group) const
{
    OffNetworkMedia::Options options;
    options.mcpttId = m_profile.id;
    options.floorPriority = m_profile.floorPriority;
    options.priorityLevels = m_directory->service.priorityLevels;
    options.priorityOf = [directory = m_directory](const std::string& mcpttId) -> uint8_t {
        const UserProfile* user = directory->FindUser(mcpttId);
        return user ? user->floorPriority : 0;
    };
    options.privateCall = group == nullptr;
    options.queueing = group && group->queueing;
    options.receiveOnly = group && group->receiveOnly.count(m_profile.name) != 0;
    options.hangTime = group ? group->offNetworkHangTime : m_directory->service.privateHangTime;
    return options;
}

bool
OffNetworkService::HasMostGroupCalls() const
{
    const auto calls = std::count_if(m_groups.begin(), m_groups.end(), [](const auto& group) {
        return group.second->HasCall();
    });
    return static_cast<size_t>(calls) >= m_profile.maxOffNetworkGroupCalls;
}

std::optional<OffNetworkService::Reaction>
OffNetworkService::DrawReaction() const
{
    const auto delay = m_habits.DrawReactionTime(m_scope);
    return delay ? std::optional(Reaction{*delay, m_habits.answering != Answering::DECLINE})
                 : std::nullopt;
}

CallRecord
OffNetworkService::NewAttempt(CallType type, const std::string& target) const
{
    return NewCallRecord(type, m_profile.name, target);
}

void
OffNetworkService::ReportInvitations(const Scope& scope, const GroupDocument& group) const
{
    for (const std::string& member : group.members)
    {
        if (member != m_profile.name)
        {
            scope.Report(ParticipantRecord{scope.GetCall(), member, ParticipantRecord::INVITED});
        }
    }
}

void
OffNetworkService::Add(OffNetworkCall& call)
{
    if (std::find(m_calls.begin(), m_calls.end(), &call) == m_calls.end())
    {
        m_calls.push_back(&call);
    }
}

void
OffNetworkService::Remove(OffNetworkCall& call)
{
    m_calls.erase(std::remove(m_calls.begin(), m_calls.end(), &call), m_calls.end());
    m_pressedCall = m_pressedCall == &call ? nullptr : m_pressedCall;
}

const GroupDocument&
OffNetworkService::GroupNamed(const std::string& name) const
{
    const GroupDocument* group = m_directory->FindGroup(GroupId(name));
    if (!group)
    {
        throw InputError("there is no group named \"" + name + "\"");
    }
    return *group;
}

OffNetworkCall*
OffNetworkService::Enter(const std::string& group, const GroupCallOptions& options, bool byPress)
{
    const GroupDocument& document = GroupNamed(group);
    OffNetworkGroup* own = FindGroup(group);
    const bool allowed = MayAskFor(options.priority, m_profile, document);
    // Only a talk burst would end that user's broadcast.
    const bool mute = options.broadcast && document.receiveOnly.count(m_profile.name) != 0;
    // An alert makes any group call an emergency, whatever the user's rights (10.2.3.4.2, step 1).
    const bool alerting =
        own && own->HasOwnAlert() && document.allowEmergencyCall && !options.broadcast;
    if (!own || mute || document.preconfiguredUseOnly ||
        (!allowed && !alerting && !IsInCall(group)) ||
        (own->NeedsNewCall(options) && HasMostGroupCalls()))
    {
        CallRecord attempt = NewAttempt(options.broadcast ? CallType::OFF_NETWORK_BROADCAST
                                                          : CallType::OFF_NETWORK_GROUP,
                                        group);
        attempt.byPress = byPress;
        Refuse(std::move(attempt), options.priority);
        return nullptr;
    }
    OffNetworkCall& call = own->Enter(allowed ? options : GroupCallOptions(), byPress);
    Select(call);
    return &call;
}

void
OffNetworkService::Select(OffNetworkCall& call)
{
    Add(call);
    const auto place = std::find(m_calls.begin(), m_calls.end(), &call);
    std::rotate(place, place + 1, m_calls.end());
}

void
OffNetworkService::Refuse(CallRecord attempt, Priority priority) const
{
    attempt.priority = priority;
    attempt.outcome = CallOutcome::NOT_ALLOWED;
    m_scope.Report(attempt);
}

} // namespace ns3::mcptt
