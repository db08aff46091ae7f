// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-sidelink-channel.h"

#include "ns3/mcptt-error.h"
#include "ns3/mcptt-setting-row.h"
#include "ns3/mcptt-sidelink-paths.h"
#include "ns3/mcptt-sidelink-period.h"
#include "ns3/mcptt-sidelink-selector.h"
#include "ns3/mcptt-transport-block.h"

#include "ns3/log.h"
#include "ns3/node.h"
#include "ns3/pointer.h"
#include "ns3/propagation-loss-model.h"
#include "ns3/simulator.h"
#include "ns3/trace-source-accessor.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttSidelinkChannel");

namespace
{

/// The least time from the choice of a grant to the first period that may use it (TS 36.321
/// clause 5.14.1.1).
constexpr int64_t GRANT_LEAD_SUBFRAMES = 4;
/// We reserve more streams than any chain of loss models takes, so that later streams stay put.
constexpr int64_t RESERVED_STREAMS = 100;
/// -174 dBm/Hz over the 180 kHz of a resource block.
constexpr double THERMAL_NOISE_DBM = -121.447;

} // namespace

NS_OBJECT_ENSURE_REGISTERED(SidelinkChannel);

TypeId
SidelinkChannel::GetTypeId()
{
    const SidelinkPool::Settings pool;
    using Self = SidelinkChannel;
    // clang-format off
    static const std::vector<SettingRow> settings{
        // attribute          member                      default                 least     most         meaning
        {"Period",            &Self::m_period,            "40ms",                 "40ms",   "320ms",     "The sidelink control period: 40, 80, 160 or 320 ms"},
        {"TxPower",           &Self::m_txPower,           "23dBm",                "-50dBm", "50dBm",     "The power with which every user sends control and data"},
        {"NoiseFigure",       &Self::m_noiseFigure,       "9dB",                  "0dB",    "50dB",      "The noise figure of every user's receiver"},
        {"Bandwidth",         &Self::m_bandwidth,         "10MHz",                "1.4MHz", "20MHz",     "The carrier's width: 1.4, 3, 5, 10, 15 or 20 MHz. Below 10 MHz, the control pool needs fewer blocks too"},
        {"Frequency",         &Self::m_frequency,         "793MHz",               "300MHz", "6GHz",      "The carrier's frequency, for the default path loss"},
        {"ControlSubframes",  &Self::m_controlSubframes,  pool.controlSubframes,  2,        40,          "The subframes at the start of each period that carry control; the others carry data"},
        {"ControlBlocks",     &Self::m_controlBlocks,     pool.controlBlocks,     1,        50,          "The resource blocks of the control pool at each band edge"},
        {"DataBlocks",        &Self::m_dataBlocks,        pool.dataBlocks,        0,        50,          "The resource blocks of the data pool at each band edge; 0 for the whole carrier"},
        {"GrantBlocks",       &Self::m_grantBlocks,       pool.grantBlocks,       1,        100,         "The resource blocks on which a sender puts its data"},
        {"WidestGrantBlocks", &Self::m_widestGrantBlocks, pool.widestGrantBlocks, 0,        100,         "The most resource blocks that a sender takes for a backlog to one receiver"},
        {"Mcs",               &Self::m_mcs,               pool.mcs,               0,        HIGHEST_MCS, "The modulation and coding scheme of data"},
        {"Ktrp",              &Self::m_ktrp,              pool.ktrp,              1,        4,           "A sender uses 1, 2 or 4 of every eight data subframes"},
        {"QueueBytes",        &Self::m_queueBytes,        10240,                  1,        100'000'000, "The bytes that a sender holds for each destination and priority"},
        {"CachePathLoss",     &Self::m_cachePathLoss,     true,                                          "Whether a path's loss is kept until one of its ends moves. A model with fading needs false"},
        {"Horizon",           &Self::m_horizon,           "10km",                 "1m",     NO_LIMIT,    "The distance beyond which neither signal nor interference arrives"},
    };
    // clang-format on
    static const TypeId tid = AddSettings(
        TypeId("ns3::mcptt::SidelinkChannel")
            .SetParent<Channel>()
            .SetGroupName("Mcptt")
            .AddConstructor<SidelinkChannel>()
            .AddAttribute("PathLoss",
                          "Without one, ITU-R P.1411 along a street",
                          PointerValue(),
                          MakePointerAccessor(&SidelinkChannel::m_pathLoss),
                          MakePointerChecker<PropagationLossModel>())
            .AddTraceSource("Grant",
                            "A sender has chosen its resources for the period that begins",
                            MakeTraceSourceAccessor(&SidelinkChannel::m_grantTrace),
                            "ns3::mcptt::SidelinkChannel::Grant"),
        settings);
    return tid;
}

SidelinkChannel::SidelinkChannel()
    : m_selection(CreateObject<RandomSelection>()),
      m_random(CreateObject<UniformRandomVariable>())
{
}

SidelinkChannel::~SidelinkChannel() = default;

Ptr<SidelinkNetDevice>
SidelinkChannel::Install(const Ptr<Node>& node)
{
    if (!m_pool)
    {
        m_pool = std::make_unique<SidelinkPool>(MakePool());
        m_paths = std::make_unique<SidelinkPaths>(
            SidelinkPaths::Settings{m_pathLoss, m_frequency, m_horizon, m_cachePathLoss});
        if (m_stream)
        {
            AssignStreams(*m_stream);
        }
    }
    auto device = CreateObject<SidelinkNetDevice>(this, m_devices.size());
    m_devices.push_back(device);
    ++m_unfiltered;
    device->Join(device->m_address);
    node->AddDevice(device);
    return device;
}

void
SidelinkChannel::SetResourceSelection(const Ptr<ResourceSelection>& policy)
{
    m_selection = policy;
    m_selector.reset();
}

SidelinkPool
SidelinkChannel::MakePool() const
{
    const auto subframes = static_cast<uint32_t>(m_period.GetMilliSeconds());
    if (m_period != MilliSeconds(subframes))
    {
        throw InputError("a sidelink period is a whole number of milliseconds");
    }
    return SidelinkPool({CountResourceBlocks(m_bandwidth),
                         subframes,
                         m_controlSubframes,
                         m_controlBlocks,
                         m_dataBlocks,
                         m_grantBlocks,
                         m_mcs,
                         m_ktrp,
                         m_widestGrantBlocks});
}

int64_t
SidelinkChannel::AssignStreams(int64_t stream)
{
    m_stream = stream;
    m_random->SetStream(stream);
    if (m_pathLoss)
    {
        m_pathLoss->AssignStreams(stream + 1);
    }
    return RESERVED_STREAMS;
}

std::size_t
SidelinkChannel::GetNDevices() const
{
    return m_devices.size();
}

Ptr<NetDevice>
SidelinkChannel::GetDevice(std::size_t index) const
{
    return m_devices.at(index);
}

void
SidelinkChannel::DoDispose()
{
    m_devices.clear();
    m_selector.reset();
    m_selection = nullptr;
    m_paths.reset();
    m_pathLoss = nullptr;
    Channel::DoDispose();
}

double
SidelinkChannel::GetNoise() const
{
    return THERMAL_NOISE_DBM + m_noiseFigure;
}

void
SidelinkChannel::RequestGrant(uint32_t station)
{
    const int64_t period = m_pool->GetSettings().period;
    const int64_t earliest = Simulator::Now().GetMilliSeconds() + GRANT_LEAD_SUBFRAMES;
    const int64_t first = (earliest + period - 1) / period * period;
    std::vector<uint32_t>& requests = m_requests[first];
    if (requests.empty())
    {
        Simulator::Schedule(MilliSeconds(first) - Simulator::Now(),
                            &SidelinkChannel::BeginPeriod,
                            Ptr<SidelinkChannel>(this),
                            first);
    }
    requests.push_back(station);
}

void
SidelinkChannel::BeginPeriod(int64_t firstSubframe)
{
    // Nodes may get their mobility after their devices.
    while (m_paths->GetCount() < m_devices.size())
    {
        m_paths->Add(m_devices[m_paths->GetCount()]->GetNode());
    }
    m_paths->SetSubframe(firstSubframe - 1);
    if (!m_selector)
    {
        m_selector = std::make_unique<SidelinkSelector>(m_selection, *m_pool, *m_paths);
    }
    m_selector->BeginPeriod(firstSubframe, {m_txPower, GetNoise()});
    const auto period = Create<SidelinkPeriod>(this, firstSubframe);
    const auto requests = m_requests.extract(firstSubframe);
    NS_ASSERT_MSG(!requests.empty(), "A period begins that nobody asked for");
    NS_LOG_LOGIC(requests.mapped().size()
                 << " stations have asked for the period at subframe " << firstSubframe);
    for (const uint32_t station : requests.mapped())
    {
        SidelinkNetDevice& device = *m_devices[station];
        device.m_awaitsGrant = false;
        if (device.m_queue.IsEmpty())
        {
            continue;
        }
        device.m_grantDestination = device.m_queue.SelectDestination();
        const auto [resource, pattern, block] = m_selector->Select(
            station,
            [&device](uint32_t blocks) -> const SidelinkPool::Width& {
                return device.ChooseWidth(blocks);
            },
            *m_random);
        const SidelinkPool::Width& width =
            device.BeginGrant(m_pool->GetPatterns()[pattern].size() / SIDELINK_TRANSMISSIONS);
        const Grant grant{station,
                          device.m_grantDestination,
                          resource,
                          pattern,
                          block,
                          width.blocks};
        m_grantTrace(grant);
        period->Add(grant, ListListeners(grant));
    }
}

std::vector<uint32_t>
SidelinkChannel::ListListeners(const Grant& grant)
{
    std::vector<uint32_t> stations;
    const bool toAll = grant.destination.IsBroadcast();
    if (toAll || (grant.destination.IsGroup() && m_unfiltered > 0))
    {
        m_paths->ListNeighbours(grant.station, stations);
        const auto filters = [&](uint32_t i) { return !toAll && m_devices[i]->m_filtersGroups; };
        stations.erase(std::remove_if(stations.begin(), stations.end(), filters), stations.end());
    }
    if (const auto joined = m_listeners.find(grant.destination); joined != m_listeners.end())
    {
        stations.insert(stations.end(), joined->second.begin(), joined->second.end());
    }
    std::sort(stations.begin(), stations.end());
    stations.erase(std::unique(stations.begin(), stations.end()), stations.end());
    stations.erase(std::remove(stations.begin(), stations.end(), grant.station), stations.end());
    return stations;
}

} // namespace ns3::mcptt
