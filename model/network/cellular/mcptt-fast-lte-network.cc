// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-fast-lte-network.h"

#include "ns3/mcptt-cellular-radio.h"
#include "ns3/mcptt-error.h"
#include "ns3/mcptt-lte-air-interface.h"
#include "ns3/mcptt-policy.h"
#include "ns3/mcptt-wording.h"

#include "ns3/simulator.h"

namespace ns3::mcptt
{

NS_OBJECT_ENSURE_REGISTERED(FastLteNetwork);

TypeId
FastLteNetwork::GetTypeId()
{
    using F = FastLteFeatures;
    // clang-format off
    static const std::vector<SettingRow> settings{
        // attribute                 member                             default  least    most       meaning
        {"Shadowing",                Own(&F::shadowing),                "0dB",   "0dB",   "20dB",    "The standard deviation of log-normal shadowing"},
        {"IndoorShare",              Own(&F::indoorShare),              0,       0,       1,         "The share of users who are indoors"},
        {"IndoorLoss",               Own(&F::indoorLoss),               "20dB",  "0dB",   "100dB",   "The loss through the walls around a user who is indoors"},
        {"LinkMargin",               Own(&F::linkMargin),               "0dB",   "0dB",   "30dB",    "A margin that is taken from every SINR, for fading and real receivers"},
        {"DelayBudget",              Own(&F::delayBudget),              "65ms",  "1ms",   "10s",     "Voice and floor control that wait longer for the scheduler are discarded"},
        {"HandoverInterruption",     Own(&F::handoverInterruption),     "50ms",  "0s",    "10s",     "How long a user is out of reach when it changes cell"},
        {"SchedulingRequests",       Own(&F::schedulingRequests),       false,                       "Whether a user must wait for its turn to ask for an uplink grant"},
        {"SchedulingRequestPeriod",  Own(&F::schedulingRequestPeriod),  "10ms",  "1ms",   "80ms",    "The time between a user's turns to ask for an uplink grant"},
        {"ControlChannelLimit",      Own(&F::controlChannelLimit),      false,                       "Whether grants compete for the control channel"},
        {"SemiPersistentScheduling", Own(&F::semiPersistentScheduling), false,                       "Whether a talk spurt needs only one request and one grant"},
        {"HeaderCompression",        Own(&F::headerCompression),        false,                       "Whether the IP, UDP and RTP headers of unicast voice shrink to 3 bytes"},
        {"IdleMode",                 Own(&F::idleMode),                 false,                       "Whether a silent user is released, and must be paged and connect again"},
        {"InactivityTime",           Own(&F::inactivityTime),           "10s",   "100ms", "24h",     "The silence after which a user is released to idle mode"},
        {"PagingCycle",              Own(&F::pagingCycle),              "320ms", "320ms", "2560ms",  "The time between an idle user's paging occasions"},
        {"ConnectionTime",           Own(&F::connectionTime),           "80ms",  "0s",    "10s",     "The time that an idle user takes to connect, with its bearers"},
        {"Drx",                      Own(&F::drx),                      false,                       "Whether a connected but silent user listens only once in each DRX cycle"},
        {"DrxCycle",                 Own(&F::drxCycle),                 "40ms",  "2ms",   "2560ms",  "The length of the DRX cycle"},
        {"DrxInactivityTime",        Own(&F::drxInactivityTime),        "100ms", "1ms",   "2560ms",  "The silence after which DRX begins"},
        {"BackgroundLoad",           Own(&F::backgroundLoad),           0,       0,       1,         "The share of each cell's resource blocks that commercial users want"},
        {"PriorityOverBackground",   Own(&F::priorityOverBackground),   true,                        "Whether commercial users yield to MCPTT. They interfere either way"},
        {"AdmissionControl",         Own(&F::admissionControl),         false,                       "Whether voice needs a bearer, which a priority call may pre-empt"},
        {"AdmissionShare",           Own(&F::admissionShare),           0.8,     0,       1,         "The share of a cell's downlink that voice bearers may reserve"},
        {"Mbms",                     Own(&F::mbms),                     false,                       "Whether group calls may be broadcast"},
        {"MbsfnSubframes",           Own(&F::mbsfnSubframes),           2,       1,       6,         "How many of every ten downlink subframes are kept for the broadcast"},
        {"MbmsMcs",                  Own(&F::mbmsMcs),                  7,       0,       25,        "The broadcast's modulation and coding scheme"},
        {"MbmsPeriod",               Own(&F::mbmsPeriod),               "40ms",  "40ms",  "10240ms", "The MCH scheduling period"},
        {"MbmsCells",                Own(&F::mbmsCells),                0,       0,       65535,     "How many cells broadcast, counted from the first; with 0, all do"},
        PolicyRow<SchedulingPolicy, FirstComeFirstServed>("SchedulingPolicy", &FastLteNetwork::m_schedulingPolicy,  "The order in which a cell serves the packets of a bearer"),
    };
    // clang-format on
    static const TypeId tid = AddSettings(TypeId("ns3::mcptt::FastLteNetwork")
                                              .SetParent<CellularNetwork>()
                                              .SetGroupName("Mcptt")
                                              .AddConstructor<FastLteNetwork>(),
                                          settings);
    return tid;
}

FastLteNetwork::FastLteNetwork()
    : FastLteFeatures()
{
}

FastLteNetwork::~FastLteNetwork() = default;

void
FastLteNetwork::AddCellOutage(uint32_t cell, const Time& start, const std::optional<Time>& end)
{
    const size_t cells = GetLayout().GetCells().size();
    if (cell < 1 || cell > cells)
    {
        throw InputError("there is no cell " + std::to_string(cell) + "; the cells are 1 to " +
                         std::to_string(cells));
    }
    if (m_model || start.IsStrictlyNegative() || (end && *end <= start))
    {
        throw InputError("a cell's outage must be added before Install(), start at 0s or later, "
                         "and end after it starts");
    }
    m_outages.push_back({cell - 1, start, end});
}

AccessNetwork::Transports
FastLteNetwork::DoInstall(const NodeContainer& functions)
{
    std::vector<Ptr<MobilityModel>> mobilities;
    for (const User& user : GetUsers())
    {
        if (!mobilities.emplace_back(user.node->GetObject<MobilityModel>()))
        {
            throw InputError("the node of the user " + Quote(user.name) + " has no MobilityModel");
        }
    }
    const LteSettings settings = GetSettings();
    const FastLteFeatures& features = *this;
    m_model =
        Create<CellularRadio>(std::make_unique<LteAirInterface>(settings.resourceBlocks, features),
                              CreatePolicy<SchedulingPolicy>(m_schedulingPolicy),
                              GetLayout(),
                              settings,
                              features,
                              mobilities,
                              m_modelStream);

    Transports transports;
    for (uint32_t function = 0; function < functions.GetN(); ++function)
    {
        transports.functions.push_back(m_model->CreateTransport(std::nullopt));
    }
    for (uint32_t user = 0; user < mobilities.size(); ++user)
    {
        transports.users.push_back(m_model->CreateTransport(user));
    }
    for (const auto& [cell, start, end] : m_outages)
    {
        if (cell >= GetLayout().GetCells().size())
        {
            throw InputError("cell " + std::to_string(cell + 1) +
                             " has an outage, but no longer exists");
        }
        Simulator::Schedule(start, &CellularRadio::SwitchCell, m_model, cell, false);
        if (end)
        {
            Simulator::Schedule(*end, &CellularRadio::SwitchCell, m_model, cell, true);
        }
    }
    Simulator::Schedule(settings.loadInterval,
                        &FastLteNetwork::SampleLoad,
                        Ptr<FastLteNetwork>(this),
                        settings.loadInterval);
    return transports;
}

void
FastLteNetwork::DoAssignStreams(int64_t stream)
{
    m_modelStream = stream + AssignPathLossStreams(stream);
    if (m_model)
    {
        m_model->AssignStreams(*m_modelStream);
    }
}

void
FastLteNetwork::SampleLoad(const Time& interval)
{
    for (uint32_t cell = 0; cell < GetLayout().GetCells().size(); ++cell)
    {
        const CellularRadio::Load load = m_model->TakeLoad(cell, interval);
        m_cellLoadTrace({cell + 1, load.uplinkShare, load.downlinkShare, load.users});
    }
    Simulator::Schedule(interval, &FastLteNetwork::SampleLoad, Ptr<FastLteNetwork>(this), interval);
}

} // namespace ns3::mcptt
