// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-cellular-radio.h"

#include "ns3/mcptt-cellular-host.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <cmath>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttCellularRadio");

namespace
{

/// Signalling has no delay budget, but nothing waits for ever.
constexpr int64_t LONGEST_SIGNALLING_WAIT_MS = 10'000;
constexpr int64_t MEASUREMENT_PERIOD_MS = 200;

} // namespace

CellularRadio::CellularRadio(std::unique_ptr<const AirInterface> air,
                             const Ptr<SchedulingPolicy>& policy,
                             const CellLayout& layout,
                             const CellularSettings& settings,
                             const CellularFeatures& features,
                             const std::vector<Ptr<MobilityModel>>& users,
                             std::optional<int64_t> stream)
    : m_air(std::move(air)),
      m_features(features),
      m_backhaul(std::llround(settings.backhaulDelay.GetSeconds() * m_air->GetSlotsPerSecond())),
      m_delayBudget(m_air->ToSlots(features.delayBudget)),
      m_signallingBudget(m_air->ToSlots(MilliSeconds(LONGEST_SIGNALLING_WAIT_MS))),
      m_controlElements(features.controlChannelLimit
                            ? static_cast<int>(m_air->GetCarrier().controlElements)
                            : INT32_MAX),
      m_map(layout, m_air->GetCarrier().frequency, settings, features),
      m_links(*m_air, layout.GetCells().size(), settings, features),
      m_coverage(m_links, users.size()),
      m_access(*m_air, features),
      m_context{*m_air, m_links, CreateObject<UniformRandomVariable>()},
      m_userHosts(users.size()),
      m_mobilities(users)
{
    const auto cells = static_cast<uint32_t>(layout.GetCells().size());
    for (uint32_t cell = 0; cell < cells; ++cell)
    {
        m_cells.push_back(
            {{CellScheduler(m_context, cell, DOWNLINK), CellScheduler(m_context, cell, UPLINK)}});
    }
    if (policy->GetInstanceTypeId() != FirstComeFirstServed::GetTypeId())
    {
        m_context.order.emplace(policy, *m_air, m_links, users.size());
    }
    if (features.admissionControl)
    {
        m_admission.emplace(*m_air, m_links, cells, users.size(), features);
    }
    if (features.mbms)
    {
        m_broadcast.emplace(*m_air, m_links, cells, features);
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
                        &CellularRadio::FollowMovers,
                        Ptr<CellularRadio>(this));
}

CellularRadio::~CellularRadio()
{
    for (uint32_t user = 0; user < m_mobilities.size(); ++user)
    {
        m_mobilities[user]->TraceDisconnectWithoutContext(
            "CourseChange",
            MakeBoundCallback(&OnCourseChange, this, user));
    }
}

Ptr<Transport>
CellularRadio::CreateTransport(std::optional<uint32_t> user)
{
    const auto host = CreateObject<CellularHost>(*this, user);
    if (user)
    {
        CheckCoverage(*user);
    }
    return host;
}

void
CellularRadio::AssignStreams(int64_t stream)
{
    m_context.random->SetStream(stream);
}

void
CellularRadio::SwitchCell(uint32_t cell, bool on)
{
    NS_LOG_INFO("An outage of cell " << cell + 1 << (on ? " ends" : " begins"));
    m_links.Switch(cell, on, Now());
    ReselectAll();
    if (!on)
    {
        Simulator::Schedule(MilliSeconds(LinkBudget::LINK_FAILURE_MS),
                            &CellularRadio::ReselectAll,
                            Ptr<CellularRadio>(this));
    }
}

void
CellularRadio::ReselectAll()
{
    for (uint32_t user = 0; user < m_userHosts.size(); ++user)
    {
        m_links.Reselect(user, Now());
        MeasureBroadcast(user);
        CheckCoverage(user);
    }
}

CellularRadio::Load
CellularRadio::TakeLoad(uint32_t cell, const Time& interval)
{
    const double blocks =
        interval.GetSeconds() * m_air->GetSlotsPerSecond() * m_air->GetCarrier().blocks;
    const auto shareOf = [&](LinkDirection direction, double reserved) {
        const double capacity = blocks * m_air->GetShare(direction);
        const double own =
            static_cast<double>(m_cells[cell].schedulers[direction].TakeUsedBlocks()) / capacity;
        return std::min(1.0, own + (m_links.IsOn(cell) ? reserved + m_features.backgroundLoad : 0));
    };
    return {shareOf(UPLINK, 0),
            shareOf(DOWNLINK, m_features.Broadcasts(cell) ? m_air->GetBroadcastShare() : 0),
            m_links.CountUsers(cell)};
}

Slot
CellularRadio::Now() const
{
    return m_air->ToSlots(Simulator::Now());
}

uint32_t
CellularRadio::Lease(CellularHost& host, std::optional<uint32_t> user)
{
    if (user)
    {
        m_userHosts[*user] = &host;
    }
    m_hosts.push_back({&host, user});
    return CellularHost::FIRST_ADDRESS + m_hosts.size() - 1;
}

CellularRadio::Occupant
CellularRadio::At(uint32_t address) const
{
    const uint32_t index = address - CellularHost::FIRST_ADDRESS;
    return index < m_hosts.size() ? m_hosts[index] : Occupant();
}

void
CellularRadio::SendUnicast(RadioPacket&& packet)
{
    const Slot next = Now() + 1;
    RadioUser& user = m_links.GetUser(packet.user);
    const Slot eligible =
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
        eligible + (packet.bearer == SIGNALLING_BEARER ? m_signallingBudget : m_delayBudget);
    Offer(std::move(packet), eligible);
}

void
CellularRadio::Broadcast(RadioPacket&& packet)
{
    // Headers are not compressed on MBMS bearers.
    const auto arrival = m_broadcast->Schedule(RadioAccess::BytesOnAir(*packet.datagram, false),
                                               Now() + 1 + m_backhaul);
    if (arrival)
    {
        m_arriving.Add(*arrival, std::move(packet));
        WakeAt(*arrival);
    }
    else if (const CellularHost* sender = At(packet.from.address).host)
    {
        sender->ReportDrop({*packet.datagram, packet.from, packet.to, "MBMS capacity"});
    }
}

void
CellularRadio::Offer(RadioPacket&& packet, Slot eligible)
{
    eligible = std::max(eligible, m_links.GetUser(packet.user).interruptedUntil);
    m_eligible.Add(eligible, std::move(packet));
    WakeAt(eligible);
}

void
CellularRadio::Enqueue(RadioPacket&& packet)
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
CellularRadio::WakeAt(Slot slot)
{
    if (slot < m_nextTick)
    {
        m_nextTick = slot;
        Simulator::Schedule(m_air->ToTime(slot) - Simulator::Now(),
                            &CellularRadio::Tick,
                            Ptr<CellularRadio>(this),
                            slot);
    }
}

void
CellularRadio::Tick(Slot now)
{
    if (now != m_nextTick) // An event for an earlier slot has replaced this one.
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
    const SlotFormat& format = m_air->GetFormat(now);
    size_t kept = 0;
    for (const uint32_t cell : m_activeCells)
    {
        ServeCell(cell, format, now);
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
CellularRadio::ServeCell(uint32_t cell, const SlotFormat& format, Slot now)
{
    auto& [downlink, uplink] = m_cells[cell].schedulers;
    const double taken = m_features.priorityOverBackground ? 0 : m_features.backgroundLoad;
    const uint32_t all = m_air->GetCarrier().blocks;
    const uint32_t blocks = all - static_cast<uint32_t>(taken * all);
    // Uplink grants go first, since all listeners miss a frame that their talker could not send.
    int controlElements = m_controlElements;
    if (!uplink.IsEmpty())
    {
        uplink.Serve(now, format.carries[UPLINK] ? blocks : 0, controlElements);
    }
    if (!downlink.IsEmpty())
    {
        const bool reserved = format.broadcast && m_broadcast && m_broadcast->Contains(cell);
        downlink.Serve(now, format.carries[DOWNLINK] && !reserved ? blocks : 0, controlElements);
    }
    m_cells[cell].active = !uplink.IsEmpty() || !downlink.IsEmpty();
}

void
CellularRadio::CollectServed(Slot now)
{
    for (RadioPacket& packet : m_context.finished)
    {
        if (packet.lossCause)
        {
            ReportLoss(packet, packet.lossCause);
            continue;
        }
        const Slot arrival = packet.due + (packet.direction == UPLINK ? m_backhaul : 0);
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
CellularRadio::Deliver(const std::vector<RadioPacket>& packets)
{
    for (int step = 0; step < CellularHost::PREFETCH_STEPS && packets.size() > 1; ++step)
    {
        for (const RadioPacket& packet : packets)
        {
            if (const CellularHost* host = At(packet.to.address).host)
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
        else if (CellularHost* host = At(packet.to.address).host)
        {
            host->Deliver(packet.datagram, packet.from, packet.to);
        }
    }
}

void
CellularRadio::DeliverBroadcast(const RadioPacket& packet)
{
    m_listeners = m_broadcast->GetListeners(packet.to); // A receiver may join or leave.
    for (const uint32_t user : m_listeners)
    {
        const float errorRate = m_broadcast->GetErrorRate(user);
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

/// A loss in either direction is reported at the user, since that is where a planner looks for it.
void
CellularRadio::ReportLoss(const RadioPacket& packet, const char* cause) const
{
    NS_LOG_DEBUG("A packet " << (packet.direction == UPLINK ? "from" : "for") << " user "
                             << packet.user << " is lost: " << cause);
    if (const CellularHost* host = m_userHosts[packet.user])
    {
        host->ReportDrop({*packet.datagram, packet.from, packet.to, cause});
    }
}

void
CellularRadio::OnCourseChange(CellularRadio* network,
                              uint32_t user,
                              Ptr<const MobilityModel> /* mobility */)
{
    if (network->m_movers.empty())
    {
        Simulator::Schedule(MilliSeconds(MEASUREMENT_PERIOD_MS),
                            &CellularRadio::FollowMovers,
                            Ptr<CellularRadio>(network));
    }
    network->m_movers.insert(user);
}

void
CellularRadio::FollowMovers()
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
                            &CellularRadio::FollowMovers,
                            Ptr<CellularRadio>(this));
    }
}

void
CellularRadio::MeasureBroadcast(uint32_t user)
{
    const CellularHost* host = m_userHosts[user];
    if (m_broadcast && m_broadcast->Measure(user) && host && host->onMbmsChange)
    {
        host->onMbmsChange();
    }
}

void
CellularRadio::CheckCoverage(uint32_t user)
{
    if (CellularHost* host = m_userHosts[user])
    {
        m_coverage.Look(user, *host);
    }
    if (m_coverage.HasMarginalUsers() && !std::exchange(m_followsMarginalUsers, true))
    {
        Simulator::Schedule(MilliSeconds(LinkBudget::EPOCH_MS),
                            &CellularRadio::FollowMarginalUsers,
                            Ptr<CellularRadio>(this));
    }
}

/// A marginal user's coverage comes and goes with the load of the other cells.
void
CellularRadio::FollowMarginalUsers()
{
    m_followsMarginalUsers = false;
    m_links.Advance(Now());
    for (const uint32_t user : m_coverage.GetMarginalUsers())
    {
        CheckCoverage(user);
    }
}

} // namespace ns3::mcptt
