// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-floor-session.h"

#include "ns3/mcptt-floor-interface.h"

#include "ns3/simulator.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ns3::mcptt
{
namespace
{

size_t
IndexOf(FloorSlot slot)
{
    return static_cast<size_t>(slot);
}

} // namespace

FloorContender
Describe(const FloorRequest& request)
{
    const FloorInterface* user = request.user;
    return {user ? std::string_view(user->GetUser().mcpttId) : std::string_view(),
            request.rank,
            request.priority,
            request.since,
            user ? user->GetTimeTalked() : Time()};
}

FloorSession::FloorSession(const Scope& scope, const FloorRules& rules)
    : m_scope(scope),
      m_rules(rules),
      m_ssrc(scope.RandomBits()),
      m_distributors{MediaDistributor(CollectorOf(FloorSlot::GENERAL)),
                     MediaDistributor(CollectorOf(FloorSlot::DUAL))}
{
    if (!m_rules.policy)
    {
        m_rules.policy = CreateObject<PriorityFloor>();
    }
    if (m_rules.audioCutIn) // Clauses 4.1.1.2 and 6.3.2.2
    {
        m_rules.queueing = false;
        m_rules.dualFloor = false;
    }
}

void
FloorSession::SetPriority(Priority priority)
{
    m_priority = priority;
    for (const FloorInterface* member : m_members)
    {
        member->GetChannel().SetPriority(priority);
    }
}

void
FloorSession::Add(FloorInterface& user)
{
    user.GetChannel().SetPriority(m_priority);
    user.m_memberIndex = m_members.size();
    m_members.push_back(&user);
    RefreshListeners();
}

void
FloorSession::Remove(FloorInterface& user)
{
    NS_ASSERT_MSG(user.IsMember(), "only a member can leave the call");
    FloorInterface* last = m_members.back();
    last->m_memberIndex = user.m_memberIndex;
    m_members[*user.m_memberIndex] = last;
    m_members.pop_back();
    user.m_memberIndex.reset();
    for (auto& grant : m_grants)
    {
        if (grant && grant->request.user == &user)
        {
            grant->request.user = nullptr;
        }
    }
    RefreshListeners();
}

FloorGrant*
FloorSession::GetGrant(FloorSlot slot)
{
    auto& grant = m_grants[IndexOf(slot)];
    return grant ? &*grant : nullptr;
}

const FloorGrant*
FloorSession::GetGrant(FloorSlot slot) const
{
    const auto& grant = m_grants[IndexOf(slot)];
    return grant ? &*grant : nullptr;
}

void
FloorSession::Grant(FloorSlot slot, FloorRequest request)
{
    request.audioSsrc = ChooseAudioSsrc(request.audioSsrc);
    request.since = Simulator::Now();
    FloorGrant& grant = m_grants[IndexOf(slot)].emplace();
    const FloorUser& user = request.user->GetUser();
    if (user.privacy)
    {
        request.functionalAlias.clear();
    }
    else
    {
        grant.grantedParty = user.mcpttId;
    }
    grant.request = std::move(request);
    RefreshListeners();
}

void
FloorSession::EndGrant(FloorSlot slot)
{
    FloorGrant* grant = GetGrant(slot);
    if (grant && !std::exchange(grant->ended, true) && grant->request.user)
    {
        grant->request.user->m_talked += Simulator::Now() - grant->request.since;
    }
}

void
FloorSession::ClearGrant(FloorSlot slot)
{
    EndGrant(slot);
    m_grants[IndexOf(slot)].reset();
    RefreshListeners();
}

void
FloorSession::PromoteDual()
{
    m_grants[IndexOf(FloorSlot::GENERAL)] = std::exchange(m_grants[IndexOf(FloorSlot::DUAL)], {});
    RefreshListeners();
}

bool
FloorSession::Owns(const FloorInterface& user, FloorSlot slot) const
{
    const FloorGrant* grant = GetGrant(slot);
    return grant && grant->request.user == &user;
}

bool
FloorSession::Holds(const FloorInterface& user, FloorSlot slot) const
{
    return Owns(user, slot) && !GetGrant(slot)->ended;
}

bool
FloorSession::Hears(const FloorInterface& user, FloorSlot slot) const
{
    const bool general = slot == FloorSlot::GENERAL;
    const FloorSlot other = general ? FloorSlot::DUAL : FloorSlot::GENERAL;
    if (!GetGrant(slot) || Owns(user, slot))
    {
        return false;
    }
    // The two talkers hear each other (clause 6.3.5.5.8).
    return !GetGrant(other) || Owns(user, other) ||
           user.GetUser().dualListening !=
               (general ? DualListening::OVERRIDING : DualListening::OVERRIDDEN);
}

std::optional<FloorContender>
FloorSession::DescribeTalker() const
{
    std::optional<FloorContender> highest;
    for (const auto& grant : m_grants)
    {
        if (!grant)
        {
            continue;
        }
        const FloorRequest& request = grant->request;
        FloorContender talker = Describe(request);
        if (request.user) // A talker's emergency can begin or end in mid-burst.
        {
            talker.rank = request.user->RankAt(request.priority);
        }
        if (!grant->ended)
        {
            talker.talked += Simulator::Now() - request.since;
        }
        if (!highest || talker.rank >= highest->rank)
        {
            highest = talker;
        }
    }
    return highest;
}

FloorInterface*
FloorSession::FindTrunkTalker(const FloorChannel& channel, uint32_t audioSsrc) const
{
    for (const auto& grant : m_grants)
    {
        FloorInterface* user = grant ? grant->request.user : nullptr;
        if (user && user->m_track && &user->GetChannel() == &channel &&
            grant->request.audioSsrc == audioSsrc)
        {
            return user;
        }
    }
    return nullptr;
}

uint32_t
FloorSession::ChooseAudioSsrc(std::optional<uint32_t> wanted) const
{
    const auto inUse = [&wanted](const auto& grant) {
        return grant && grant->request.audioSsrc == wanted;
    };
    while (!wanted || std::any_of(m_grants.begin(), m_grants.end(), inUse))
    {
        wanted = m_scope.RandomBits();
    }
    return *wanted;
}

MediaDistributor&
FloorSession::GetDistributor(FloorSlot slot)
{
    return m_distributors[IndexOf(slot)];
}

void
FloorSession::RefreshListeners()
{
    for (MediaDistributor& distributor : m_distributors)
    {
        distributor.Invalidate();
    }
}

MediaDistributor::Collector
FloorSession::CollectorOf(FloorSlot slot) const
{
    return [this, slot](std::vector<MediaDistributor::Destination>& listeners) {
        for (const FloorInterface* member : m_members)
        {
            if (member->WantsMedia() && Hears(*member, slot))
            {
                listeners.push_back(member->GetChannel().GetMediaDestination());
            }
        }
    };
}

FloorMessage
FloorSession::Make(FloorMessageType type, FloorSlot slot) const
{
    FloorMessage message(type, m_ssrc);
    message.indicator = FloorIndicator::OfCall(m_priority, m_rules.broadcast) |
                        (m_rules.queueing ? FloorIndicator::QUEUEING : 0) |
                        (m_rules.temporary ? FloorIndicator::TEMPORARY_GROUP : 0) |
                        (slot == FloorSlot::DUAL ? FloorIndicator::DUAL_FLOOR : 0);
    return message;
}

FloorMessage
FloorSession::MakeDeny(uint16_t cause) const
{
    FloorMessage message = Make(FloorMessageType::DENY);
    message.rejectCause = cause;
    return message;
}

FloorMessage
FloorSession::MakeRevoke(uint16_t cause, FloorSlot slot) const
{
    FloorMessage message = Make(FloorMessageType::REVOKE, slot);
    message.rejectCause = cause;
    return message;
}

FloorMessage
FloorSession::MakeGranted(FloorSlot slot) const
{
    const FloorGrant& grant = *GetGrant(slot);
    const Time left = grant.stops
                          ? *grant.stops - Simulator::Now()
                          : m_scope.Get(slot == FloorSlot::DUAL ? TimerId::T12 : TimerId::T2);
    FloorMessage message = Make(FloorMessageType::GRANTED, slot);
    message.duration = static_cast<uint16_t>(
        std::min<double>(std::ceil(static_cast<double>(left.GetMilliSeconds()) / 1000),
                         UINT16_MAX));
    message.priority = grant.request.priority;
    message.audioSsrc = grant.request.audioSsrc;
    return message;
}

FloorMessage
FloorSession::MakeIdle(FloorSlot slot)
{
    FloorMessage message = Make(FloorMessageType::IDLE, slot);
    message.sequenceNumber = ++m_sequenceNumber;
    return message;
}

FloorMessage
FloorSession::MakeTaken(FloorSlot slot)
{
    const FloorGrant& grant = *GetGrant(slot);
    FloorMessage message = Make(FloorMessageType::TAKEN, slot);
    message.grantedParty = grant.grantedParty;
    message.permissionToRequest = !m_rules.broadcast;
    message.sequenceNumber = ++m_sequenceNumber;
    message.audioSsrc = grant.request.audioSsrc;
    message.functionalAlias = grant.request.functionalAlias;
    message.location = grant.request.location;
    return message;
}

FloorMessage
FloorSession::MakeCancelMessage(QueuePurpose purpose) const
{
    FloorMessage message(FloorMessageType::QUEUED_FLOOR_REQUESTS, m_ssrc);
    message.queuePurpose = purpose;
    return message;
}

void
FloorSession::Tell(const FloorMessage& message, const Audience& audience) const
{
    const DatagramPtr datagram = MakeFloorDatagram(message, m_scope.GetCall());
    for (FloorInterface* member : m_members)
    {
        if (audience(*member))
        {
            member->Announce(message, datagram);
        }
    }
}

} // namespace ns3::mcptt
