// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-fast-lte-network.h"

#include "ns3/mcptt-error.h"
#include "ns3/mcptt-fast-lte.h"
#include "ns3/mcptt-wording.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

namespace ns3::mcptt
{

NS_OBJECT_ENSURE_REGISTERED(FastLteNetwork);

TypeId
FastLteNetwork::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::mcptt::FastLteNetwork")
            .SetParent<CellularNetwork>()
            .SetGroupName("Mcptt")
            .AddConstructor<FastLteNetwork>()
            .AddAttribute("Shadowing",
                          "Standard deviation of log-normal shadowing (dB)",
                          DoubleValue(0),
                          MakeDoubleAccessor(Own(&FastLteFeatures::shadowing)),
                          MakeDoubleChecker<double>(0, 20))
            .AddAttribute("IndoorShare",
                          "Share of users who are indoors",
                          DoubleValue(0),
                          MakeDoubleAccessor(Own(&FastLteFeatures::indoorShare)),
                          MakeDoubleChecker<double>(0, 1))
            .AddAttribute("IndoorLoss",
                          "What their walls take (dB)",
                          DoubleValue(20),
                          MakeDoubleAccessor(Own(&FastLteFeatures::indoorLoss)),
                          MakeDoubleChecker<double>(0, 100))
            .AddAttribute("LinkMargin",
                          "Taken from every SINR, for fading and real receivers (dB)",
                          DoubleValue(0),
                          MakeDoubleAccessor(Own(&FastLteFeatures::linkMargin)),
                          MakeDoubleChecker<double>(0, 30))
            .AddAttribute(
                "DelayBudget",
                "Voice and floor control that wait longer for the scheduler are discarded",
                TimeValue(MilliSeconds(65)),
                MakeTimeAccessor(Own(&FastLteFeatures::delayBudget)),
                MakeTimeChecker(MilliSeconds(1), Seconds(10)))
            .AddAttribute("HandoverInterruption",
                          "For which a user is out of reach when it changes cell",
                          TimeValue(MilliSeconds(50)),
                          MakeTimeAccessor(Own(&FastLteFeatures::handoverInterruption)),
                          MakeTimeChecker(MilliSeconds(0), Seconds(10)))
            .AddAttribute("SchedulingRequests",
                          "Whether a user must wait for its turn to ask for an uplink grant",
                          BooleanValue(false),
                          MakeBooleanAccessor(Own(&FastLteFeatures::schedulingRequests)),
                          MakeBooleanChecker())
            .AddAttribute("SchedulingRequestPeriod",
                          "Between those turns",
                          TimeValue(MilliSeconds(10)),
                          MakeTimeAccessor(Own(&FastLteFeatures::schedulingRequestPeriod)),
                          MakeTimeChecker(MilliSeconds(1), MilliSeconds(80)))
            .AddAttribute("ControlChannelLimit",
                          "Whether grants compete for the control channel",
                          BooleanValue(false),
                          MakeBooleanAccessor(Own(&FastLteFeatures::controlChannelLimit)),
                          MakeBooleanChecker())
            .AddAttribute("SemiPersistentScheduling",
                          "Whether a talk spurt needs only one request and one grant",
                          BooleanValue(false),
                          MakeBooleanAccessor(Own(&FastLteFeatures::semiPersistentScheduling)),
                          MakeBooleanChecker())
            .AddAttribute("HeaderCompression",
                          "Whether the IP, UDP and RTP headers of unicast voice shrink to 3 bytes",
                          BooleanValue(false),
                          MakeBooleanAccessor(Own(&FastLteFeatures::headerCompression)),
                          MakeBooleanChecker())
            .AddAttribute("IdleMode",
                          "Whether a silent user is released, and must be paged and connect again",
                          BooleanValue(false),
                          MakeBooleanAccessor(Own(&FastLteFeatures::idleMode)),
                          MakeBooleanChecker())
            .AddAttribute("InactivityTime",
                          "The silence after which it is released",
                          TimeValue(Seconds(10)),
                          MakeTimeAccessor(Own(&FastLteFeatures::inactivityTime)),
                          MakeTimeChecker(MilliSeconds(100), Seconds(86400)))
            .AddAttribute("PagingCycle",
                          "Between an idle user's paging occasions",
                          TimeValue(MilliSeconds(320)),
                          MakeTimeAccessor(Own(&FastLteFeatures::pagingCycle)),
                          MakeTimeChecker(MilliSeconds(320), MilliSeconds(2560)))
            .AddAttribute("ConnectionTime",
                          "From idle to connected, with the bearers",
                          TimeValue(MilliSeconds(80)),
                          MakeTimeAccessor(Own(&FastLteFeatures::connectionTime)),
                          MakeTimeChecker(MilliSeconds(0), Seconds(10)))
            .AddAttribute("Drx",
                          "Whether a connected but silent user listens only once in each cycle",
                          BooleanValue(false),
                          MakeBooleanAccessor(Own(&FastLteFeatures::drx)),
                          MakeBooleanChecker())
            .AddAttribute("DrxCycle",
                          "That cycle",
                          TimeValue(MilliSeconds(40)),
                          MakeTimeAccessor(Own(&FastLteFeatures::drxCycle)),
                          MakeTimeChecker(MilliSeconds(2), MilliSeconds(2560)))
            .AddAttribute("DrxInactivityTime",
                          "The silence after which it begins",
                          TimeValue(MilliSeconds(100)),
                          MakeTimeAccessor(Own(&FastLteFeatures::drxInactivityTime)),
                          MakeTimeChecker(MilliSeconds(1), MilliSeconds(2560)))
            .AddAttribute("BackgroundLoad",
                          "Share of each cell's resource blocks that commercial users want",
                          DoubleValue(0),
                          MakeDoubleAccessor(Own(&FastLteFeatures::backgroundLoad)),
                          MakeDoubleChecker<double>(0, 1))
            .AddAttribute("PriorityOverBackground",
                          "Whether they yield. They interfere either way",
                          BooleanValue(true),
                          MakeBooleanAccessor(Own(&FastLteFeatures::priorityOverBackground)),
                          MakeBooleanChecker())
            .AddAttribute("AdmissionControl",
                          "Whether voice needs a bearer, which a priority call may pre-empt",
                          BooleanValue(false),
                          MakeBooleanAccessor(Own(&FastLteFeatures::admissionControl)),
                          MakeBooleanChecker())
            .AddAttribute("AdmissionShare",
                          "Share of a cell's downlink that voice bearers may reserve",
                          DoubleValue(0.8),
                          MakeDoubleAccessor(Own(&FastLteFeatures::admissionShare)),
                          MakeDoubleChecker<double>(0, 1))
            .AddAttribute("Mbms",
                          "Whether group calls may be broadcast",
                          BooleanValue(false),
                          MakeBooleanAccessor(Own(&FastLteFeatures::mbms)),
                          MakeBooleanChecker())
            .AddAttribute("MbsfnSubframes",
                          "Of every ten downlink subframes, those kept for the broadcast",
                          UintegerValue(2),
                          MakeUintegerAccessor(Own(&FastLteFeatures::mbsfnSubframes)),
                          MakeUintegerChecker<uint32_t>(1, 6))
            .AddAttribute("MbmsMcs",
                          "The broadcast's modulation and coding scheme",
                          UintegerValue(7),
                          MakeUintegerAccessor(Own(&FastLteFeatures::mbmsMcs)),
                          MakeUintegerChecker<uint32_t>(0, 25))
            .AddAttribute("MbmsPeriod",
                          "The MCH scheduling period",
                          TimeValue(MilliSeconds(40)),
                          MakeTimeAccessor(Own(&FastLteFeatures::mbmsPeriod)),
                          MakeTimeChecker(MilliSeconds(40), MilliSeconds(10240)))
            .AddAttribute("MbmsCells",
                          "The first so many cells broadcast; with 0, all",
                          UintegerValue(0),
                          MakeUintegerAccessor(Own(&FastLteFeatures::mbmsCells)),
                          MakeUintegerChecker<uint32_t>(0, 65535));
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
    m_model = Create<FastLte>(GetLayout(), settings, features, mobilities, m_modelStream);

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
        Simulator::Schedule(start, &FastLte::SwitchCell, m_model, cell, false);
        if (end)
        {
            Simulator::Schedule(*end, &FastLte::SwitchCell, m_model, cell, true);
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
        const FastLte::Load load = m_model->TakeLoad(cell, interval);
        m_cellLoadTrace({cell + 1, load.uplinkShare, load.downlinkShare, load.users});
    }
    Simulator::Schedule(interval, &FastLteNetwork::SampleLoad, Ptr<FastLteNetwork>(this), interval);
}

} // namespace ns3::mcptt
