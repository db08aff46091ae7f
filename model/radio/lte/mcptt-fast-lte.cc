// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-fast-lte.h"

#include "ns3/mcptt-fast-lte-host.h"

#include "ns3/simulator.h"

#include <algorithm>
#include <cmath>

namespace ns3::mcptt
{

namespace
{

/// Signalling has no delay budget, but nothing waits for ever.
constexpr Subframe LONGEST_SIGNALLING_WAIT = 10'000;
constexpr int64_t MEASUREMENT_PERIOD_MS = 200;

} // namespace

FastLte::FastLte(const CellLayout& layout,
                 const LteSettings& settings,
                 const FastLteFeatures& features,
                 const std::vector<Ptr<MobilityModel>>& users,
                 std::optional<int64_t> stream)
    : m_features(features),
      m_backhaul(std::llround(settings.backhaulDelay.GetSeconds() * 1000)),
      m_delayBudget(features.delayBudget.GetMilliSeconds()),
      m_controlElements(features.controlChannelLimit
                            ? static_cast<int>(ControlElementsIn(settings.resourceBlocks))
                            : INT32_MAX),
      m_subframeLength(MilliSeconds(1).GetTimeStep()),
      m_map(layout, settings, features),
      m_links(layout.GetCells().size(), settings, features),
      m_coverage(m_links, users.size()),
      m_access(features),
      m_context{m_links, settings.resourceBlocks, CreateObject<UniformRandomVariable>()},
      m_userHosts(users.size()),
      m_mobilities(users)
{
    const auto cells = static_cast<uint32_t>(layout.GetCells().size());
    for (uint32_t cell = 0; cell < cells; ++cell)
    {
        m_cells.push_back({{CellScheduler(cell, DOWNLINK), CellScheduler(cell, UPLINK)}});
    }
    if (features.admissionControl)
    {
        m_admission.emplace(m_links, cells, users.size(), settings.resourceBlocks, features);
    }
    if (features.mbms)
    {
        m_mbsfn.emplace(m_links, cells, settings.resourceBlocks, features);
    }
    if (stream)
    {
        m_map.AssignStreams(*stream + 1);
    }
    for (uint32_t user = 0; user < users.size(); ++user)
    {
        m_map.AddUser(users[user]);
        m_links.AddUser(m_map.Measure(user).value());
        MeasureBroadcast(user);
        users[user]->TraceConnectWithoutContext("CourseChange",
                                                MakeBoundCallback(&OnCourseChange, this, user));
        m_movers.insert(user); // Until the first look shows who stands still
    }
    Simulator::Schedule(MilliSeconds(MEASUREMENT_PERIOD_MS),
                        &FastLte::FollowMovers,
                        Ptr<FastLte>(this));
}

FastLte::~FastLte()
{
    for (uint32_t user = 0; user < m_mobilities.size(); ++user)
    {
        m_mobilities[user]->TraceDisconnectWithoutContext(
            "CourseChange",
            MakeBoundCallback(&OnCourseChange, this, user));
    }
}

Ptr<Transport>
FastLte::CreateTransport(std::optional<uint32_t> user)
{
    const auto host = CreateObject<FastLteHost>(*this, user);
    if (user)
    {
        CheckCoverage(*user);
    }
    return host;
}

void
FastLte::AssignStreams(int64_t stream)
{
    m_context.random->SetStream(stream);
}

void
FastLte::SwitchCell(uint32_t cell, bool on)
{
    m_links.Switch(cell, on, Now());
    ReselectAll();
    if (!on)
    {
        Simulator::Schedule(MilliSeconds(LinkBudget::LINK_FAILURE_TIME),
                            &FastLte::ReselectAll,
                            Ptr<FastLte>(this));
    }
}

void
FastLte::ReselectAll()
{
    for (uint32_t user = 0; user < m_userHosts.size(); ++user)
    {
        m_links.Reselect(user, Now());
        MeasureBroadcast(user);
        CheckCoverage(user);
    }
}

FastLte::Load
FastLte::TakeLoad(uint32_t cell, const Time& interval)
{
    const double capacity = interval.GetSeconds() * 1000 * m_context.blocks;
    const auto shareOf = [&](LinkDirection direction, double reserved) {
        const double own =
            static_cast<double>(m_cells[cell].schedulers[direction].TakeUsedBlocks()) / capacity;
        return std::min(1.0, own + (m_links.IsOn(cell) ? reserved + m_features.backgroundLoad : 0));
    };
    return {shareOf(UPLINK, 0),
            shareOf(DOWNLINK, m_features.GetMbsfnShare(cell)),
            m_links.CountUsers(cell)};
}

Subframe
FastLte::Now() const
{
    return Simulator::Now().GetTimeStep() / m_subframeLength;
}

uint32_t
FastLte::Lease(FastLteHost& host, std::optional<uint32_t> user)
{
    if (user)
    {
        m_userHosts[*user] = &host;
    }
    m_hosts.push_back({&host, user});
    return FastLteHost::FIRST_ADDRESS + m_hosts.size() - 1;
}

FastLte::Attachment
FastLte::At(uint32_t address) const
{
    const uint32_t index = address - FastLteHost::FIRST_ADDRESS;
    return index < m_hosts.size() ? m_hosts[index] : Attachment();
}

void
FastLte::SendUnicast(RadioPacket&& packet)
{
    const Subframe next = Now() + 1;
    RadioUser& user = m_links.GetUser(packet.user);
    const Subframe eligible =
        m_access.Admit(packet, user, next + (packet.direction == DOWNLINK ? m_backhaul : 0));
    if (m_admission && packet.voice)
    {
        if (const char* refusal = m_admission->Check(packet, next))
        {
            ReportLoss(packet, refusal);
            return;
        }
    }
    packet.due =
        eligible + (packet.bearer == SIGNALLING_BEARER ? LONGEST_SIGNALLING_WAIT : m_delayBudget);
    Offer(std::move(packet), eligible);
}

void
FastLte::Broadcast(RadioPacket&& packet)
{
    // Headers are not compressed on MBMS bearers.
    const auto arrival =
        m_mbsfn->Schedule(RadioAccess::BytesOnAir(*packet.datagram, false), Now() + 1 + m_backhaul);
    if (arrival)
    {
        m_arriving.Add(*arrival, std::move(packet));
        WakeAt(*arrival);
    }
    else if (const FastLteHost* sender = At(packet.from.address).host)
    {
        sender->ReportDrop({*packet.datagram, packet.from, packet.to, "MBMS capacity"});
    }
}

void
FastLte::Offer(RadioPacket&& packet, Subframe eligible)
{
    eligible = std::max(eligible, m_links.GetUser(packet.user).interruptedUntil);
    m_eligible.Add(eligible, std::move(packet));
    WakeAt(eligible);
}

void
FastLte::Enqueue(RadioPacket&& packet)
{
    const uint32_t index = m_links.GetUser(packet.user).cell;
    CellQueues& cell = m_cells[index];
    if (!std::exchange(cell.active, true))
    {
        m_activeCells.push_back(index);
    }
    const LinkDirection direction = packet.direction;
    cell.schedulers[direction].Enqueue(std::move(packet));
}

void
FastLte::WakeAt(Subframe subframe)
{
    if (subframe < m_nextTick)
    {
        m_nextTick = subframe;
        Simulator::Schedule(TimeStep(subframe * m_subframeLength) - Simulator::Now(),
                            &FastLte::Tick,
                            Ptr<FastLte>(this),
                            subframe);
    }
}

void
FastLte::Tick(Subframe now)
{
    if (now != m_nextTick) // An earlier one has taken its place.
    {
        return;
    }
    m_links.Advance(now);
    m_eligible.TakeDue(now, [this, now](std::vector<RadioPacket>& packets) {
        for (RadioPacket& packet : packets)
        {
            const bool interrupted = m_links.GetUser(packet.user).interruptedUntil > now;
            interrupted ? Offer(std::move(packet), now) : Enqueue(std::move(packet));
        }
    });
    size_t kept = 0;
    for (const uint32_t cell : m_activeCells)
    {
        ServeCell(cell, now);
        m_activeCells[kept] = cell;
        kept += m_cells[cell].active;
    }
    m_activeCells.resize(kept);
    CollectServed(now);
    m_arriving.TakeDue(now, [this](const std::vector<RadioPacket>& packets) { Deliver(packets); });

    m_nextTick = PacketCalendar::NEVER;
    WakeAt(m_activeCells.empty() ? std::min(m_eligible.GetFirst(), m_arriving.GetFirst())
                                 : now + 1);
}

void
FastLte::ServeCell(uint32_t cell, Subframe now)
{
    auto& [downlink, uplink] = m_cells[cell].schedulers;
    const double taken = m_features.priorityOverBackground ? 0 : m_features.backgroundLoad;
    const auto blocks = m_context.blocks - static_cast<uint32_t>(taken * m_context.blocks);
    // Uplink grants go first: a lost talker costs all listeners.
    int controlElements = m_controlElements;
    if (!uplink.IsEmpty())
    {
        uplink.Serve(m_context, now, blocks, controlElements);
    }
    if (!downlink.IsEmpty())
    {
        downlink.Serve(m_context,
                       now,
                       m_mbsfn && m_mbsfn->Reserves(cell, now) ? 0 : blocks,
                       controlElements);
    }
    m_cells[cell].active = !uplink.IsEmpty() || !downlink.IsEmpty();
}

void
FastLte::CollectServed(Subframe now)
{
    for (RadioPacket& packet : m_context.finished)
    {
        if (packet.lossCause)
        {
            ReportLoss(packet, packet.lossCause);
            continue;
        }
        const Subframe arrival = packet.due + (packet.direction == UPLINK ? m_backhaul : 0);
        m_arriving.Add(arrival, std::move(packet));
    }
    for (RadioPacket& packet : m_context.strayed)
    {
        Offer(std::move(packet), now + 1);
    }
    m_context.finished.clear();
    m_context.strayed.clear();
}

void
FastLte::Deliver(const std::vector<RadioPacket>& packets)
{
    for (int step = 0; step < FastLteHost::PREFETCH_STEPS && packets.size() > 1; ++step)
    {
        for (const RadioPacket& packet : packets)
        {
            if (const FastLteHost* host = At(packet.to.address).host)
            {
                host->Prefetch(step, packet.to);
            }
        }
    }
    for (const RadioPacket& packet : packets)
    {
        if (IsMulticast(packet.to.address))
        {
            DeliverBroadcast(packet);
        }
        else if (FastLteHost* host = At(packet.to.address).host)
        {
            host->Deliver(packet.datagram, packet.from, packet.to);
        }
    }
}

void
FastLte::DeliverBroadcast(const RadioPacket& packet)
{
    m_listeners = m_mbsfn->GetListeners(packet.to); // A receiver may join or leave.
    for (const uint32_t user : m_listeners)
    {
        const float errorRate = m_mbsfn->GetErrorRate(user);
        if (errorRate > NEGLIGIBLE_ERROR && m_context.random->GetValue() < errorRate)
        {
            m_userHosts[user]->ReportDrop(
                {*packet.datagram,
                 packet.from,
                 packet.to,
                 m_links.IsOn(m_links.GetUser(user).cell) ? "weak signal" : "cell outage"});
        }
        else
        {
            m_userHosts[user]->Deliver(packet.datagram, packet.from, packet.to);
        }
    }
}

/// At the user, in either direction: that is where a planner looks.
void
FastLte::ReportLoss(const RadioPacket& packet, const char* cause) const
{
    if (const FastLteHost* host = m_userHosts[packet.user])
    {
        host->ReportDrop({*packet.datagram, packet.from, packet.to, cause});
    }
}

void
FastLte::OnCourseChange(FastLte* network, uint32_t user, Ptr<const MobilityModel> /* mobility */)
{
    if (network->m_movers.empty())
    {
        Simulator::Schedule(MilliSeconds(MEASUREMENT_PERIOD_MS),
                            &FastLte::FollowMovers,
                            Ptr<FastLte>(network));
    }
    network->m_movers.insert(user);
}

void
FastLte::FollowMovers()
{
    for (auto place = m_movers.begin(); place != m_movers.end();)
    {
        const uint32_t user = *place;
        if (const auto couplings = m_map.Measure(user))
        {
            m_links.Move(user, *couplings, Now());
            MeasureBroadcast(user);
            CheckCoverage(user);
        }
        const bool standsStill = m_mobilities[user]->GetVelocity().GetLength() == 0;
        place = standsStill ? m_movers.erase(place) : std::next(place);
    }
    if (!m_movers.empty())
    {
        Simulator::Schedule(MilliSeconds(MEASUREMENT_PERIOD_MS),
                            &FastLte::FollowMovers,
                            Ptr<FastLte>(this));
    }
}

void
FastLte::MeasureBroadcast(uint32_t user)
{
    const FastLteHost* host = m_userHosts[user];
    if (m_mbsfn && m_mbsfn->Measure(user) && host && host->onMbmsChange)
    {
        host->onMbmsChange();
    }
}

void
FastLte::CheckCoverage(uint32_t user)
{
    if (FastLteHost* host = m_userHosts[user])
    {
        m_coverage.Look(user, *host);
    }
    if (m_coverage.HasMarginalUsers() && !std::exchange(m_followsMarginalUsers, true))
    {
        Simulator::Schedule(MilliSeconds(LinkBudget::EPOCH),
                            &FastLte::FollowMarginalUsers,
                            Ptr<FastLte>(this));
    }
}

/// Their coverage comes and goes with the load of the other cells.
void
FastLte::FollowMarginalUsers()
{
    m_followsMarginalUsers = false;
    m_links.Advance(Now());
    for (const uint32_t user : m_coverage.GetMarginalUsers())
    {
        CheckCoverage(user);
    }
}

} // namespace ns3::mcptt
