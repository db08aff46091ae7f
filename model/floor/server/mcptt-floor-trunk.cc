// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-floor-trunk.h"

#include "ns3/mcptt-floor-arbiter.h"

#include "ns3/log.h"

#include <algorithm>
#include <utility>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttFloorTrunk");

// clang-format off
const FloorTrunk::Engine::Table FloorTrunk::TABLE{
    "floor server constituent",
    {"U: not permitted and initiating", "initiated"},
    {"R: Floor Request", "R: Floor Release", "all final responses received"},
    {
        // from      event      guard   action                 to         clause
        {INITIATING, R_REQUEST, ALWAYS, &FloorTrunk::Keep,     STAY,      "6.3.5.10.5"},
        {INITIATING, R_RELEASE, ALWAYS, &FloorTrunk::Forget,   STAY,      "6.3.5.10.7"},
        {INITIATING, OPENED,    ALWAYS, &FloorTrunk::PassKept, INITIATED, "6.3.2.2"},
    }};

// clang-format on

FloorTrunk::FloorTrunk(FloorArbiter& arbiter, Transport& transport)
    : m_arbiter(arbiter),
      m_machine(*this,
                arbiter.GetSession().GetScope(),
                TABLE,
                arbiter.IsReserved() ? INITIATING : INITIATED),
      m_channel(arbiter.GetSession(), transport, *this),
      m_link(arbiter, m_channel, {})
{
}

void
FloorTrunk::Close()
{
    // All are released first, so that the floor cannot pass to a user who is about to leave too.
    m_link.Release();
    for (auto& [references, user] : m_users)
    {
        user.Release();
        m_arbiter.GetQueue().Remove(user);
    }
    for (auto user = m_users.rbegin(); user != m_users.rend(); ++user)
    {
        user->second.Close();
    }
    m_users.clear();
    m_link.Close();
    m_channel.Close();
}

MediaDescription
FloorTrunk::Offer() const
{
    return m_channel.Offer({});
}

void
FloorTrunk::Accept(const MediaDescription& answer)
{
    m_channel.SetPeer(answer, {});
    m_link.Join(false, nullptr);
}

MediaDescription
FloorTrunk::Answer(const MediaDescription& offer)
{
    MediaDescription answer = m_channel.Answer(offer, {});
    m_link.Join(false, nullptr);
    return answer;
}

void
FloorTrunk::Open()
{
    m_machine.Fire(OPENED);
}

void
FloorTrunk::SetPriority(Priority priority)
{
    if (std::exchange(m_priority, priority) != priority)
    {
        for (auto& [references, user] : m_users)
        {
            user.SetPriority(Priority::NORMAL);
        }
    }
}

bool
FloorTrunk::IsTalking(const std::string& mcpttId) const
{
    return std::any_of(m_users.begin(), m_users.end(), [&](const auto& entry) {
        return entry.second.HoldsFloor() && entry.second.GetUser().mcpttId == mcpttId;
    });
}

bool
FloorTrunk::HasAnonymousEmergencyTalker() const
{
    return std::any_of(m_users.begin(), m_users.end(), [](const auto& entry) {
        const FloorInterface& user = entry.second;
        return user.HoldsFloor() && user.GetUser().privacy &&
               user.RankAt(0) == FloorRank::EMERGENCY;
    });
}

void
FloorTrunk::Receive(const FloorMessage& message)
{
    if (!message.trackInfo || message.trackInfo->references.empty())
    {
        NS_LOG_WARN("a constituent has sent floor control that names no user in Track Info");
        return;
    }
    if (m_machine.In(INITIATED))
    {
        Pass(message);
    }
    else if (message.type == FloorMessageType::REQUEST || message.type == FloorMessageType::RELEASE)
    {
        m_machine.Fire(message.type == FloorMessageType::REQUEST ? R_REQUEST : R_RELEASE, message);
    }
}

bool
FloorTrunk::IsListening() const
{
    return m_link.IsMember() && !m_arbiter.IsReleased();
}

void
FloorTrunk::ReceiveVoice(const DatagramPtr& packet, uint32_t ssrc)
{
    if (FloorInterface* talker = m_arbiter.GetSession().FindTrunkTalker(m_channel, ssrc))
    {
        talker->ReceiveVoice(packet);
    }
}

/// A repeated request keeps its place.
void
FloorTrunk::Keep(const FloorMessage& request)
{
    const auto earlier = std::find_if(m_kept.begin(), m_kept.end(), [&](const auto& kept) {
        return kept.trackInfo->references == request.trackInfo->references;
    });
    (earlier == m_kept.end() ? m_kept.emplace_back() : *earlier) = request;
}

void
FloorTrunk::Forget(const FloorMessage& message)
{
    m_kept.remove_if([&](const auto& kept) {
        return kept.trackInfo->references == message.trackInfo->references;
    });
}

void
FloorTrunk::PassKept()
{
    for (const FloorMessage& request : std::exchange(m_kept, {}))
    {
        Pass(request);
    }
}

void
FloorTrunk::Pass(const FloorMessage& message)
{
    const TrackInfo& track = *message.trackInfo;
    FloorInterface& user = m_users.try_emplace(track.references, m_link, track).first->second;
    if (message.type == FloorMessageType::REQUEST)
    {
        user.GetUser().mcpttId = message.userId;
        user.GetUser().privacy = message.userId.empty();
        // The Floor Indicator gives the type of call (clause 6.3.5.4.4, step 1 b).
        const bool urgent = message.Indicates(FloorIndicator::OfCall(m_priority, false));
        user.SetPriority(urgent ? m_priority : Priority::NORMAL);
    }
    user.Receive(message);
}

} // namespace ns3::mcptt
