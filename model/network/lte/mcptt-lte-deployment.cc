// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-lte-deployment.h"

#include "ns3/mcptt-error.h"
#include "ns3/mcptt-lte-bearer-ranking.h"
#include "ns3/mcptt-lte-scheduler-guard.h"
#include "ns3/mcptt-lte-user.h"
#include "ns3/mcptt-socket-transport.h"
#include "ns3/mcptt-wording.h"

#include "ns3/antenna-model.h"
#include "ns3/boolean.h"
#include "ns3/component-carrier-enb.h"
#include "ns3/double.h"
#include "ns3/ff-mac-scheduler.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/log.h"
#include "ns3/lte-enb-mac.h"
#include "ns3/lte-enb-net-device.h"
#include "ns3/lte-enb-phy.h"
#include "ns3/lte-enb-rrc.h"
#include "ns3/lte-helper.h"
#include "ns3/lte-rlc-um.h"
#include "ns3/lte-ue-net-device.h"
#include "ns3/mobility-model.h"
#include "ns3/node-list.h"
#include "ns3/point-to-point-epc-helper.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/simulator.h"
#include "ns3/spectrum-channel.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <utility>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttLteDeployment");

namespace
{

constexpr uint16_t MTU = 1500;
/// The buffer is so large that overload shows as delay, not as losses that nobody reports.
constexpr uint32_t RLC_BUFFER_BYTES = 1 << 20;
/// Users attach one by one, so 60 of the 64 preambles can be kept for handovers.
constexpr uint32_t CONTENTION_PREAMBLES = 4;
constexpr uint32_t SHORTEST_SOUNDING_PERIOD = 40;
/// ns-3's number for transmission mode 2. With one antenna, users at the edge of a cell miss
/// several in a hundred of their grants, which ns-3 never repeats.
constexpr uint32_t TRANSMIT_DIVERSITY = 1;
/// Enough for all HARQ retransmissions. ns-3's 100 ms makes five frames late for each one lost.
constexpr int64_t REORDERING_MS = 35;
/// This is four rings of sites. The limit is low because every pair of cells gets an X2 link.
constexpr size_t MAX_CELLS = 183;
/// Where ns-3's EPC puts its gateway.
constexpr const char* GATEWAY_ADDRESS = "7.0.0.1";
/// Each function's link to the gateway takes four addresses from 100.127.0.0 up, which is clear
/// of the sidelink's.
constexpr uint32_t FIRST_FUNCTION_NETWORK = 0x647F0000;

bool
HasGatewayAddress(const Ptr<Node>& node)
{
    const Ptr<Ipv4> ipv4 = node->GetObject<Ipv4>();
    return ipv4 && ipv4->GetInterfaceForAddress(GATEWAY_ADDRESS) >= 0;
}

void
RefuseUnsupported(const LteSettings& settings, size_t cells)
{
    TypeId scheduler;
    if (!TypeId::LookupByNameFailSafe(settings.scheduler, &scheduler) ||
        !scheduler.IsChildOf(FfMacScheduler::GetTypeId()) || !scheduler.HasConstructor())
    {
        throw InputError(Quote(settings.scheduler) +
                         " is not an LTE scheduler, such as \"ns3::CqaFfMacScheduler\"");
    }
    if (cells > MAX_CELLS)
    {
        throw InputError("an LTE network can have at most " + std::to_string(MAX_CELLS) +
                         " cells, not " + std::to_string(cells));
    }
    if (!Simulator::Now().IsZero())
    {
        throw InputError("ns-3 can build an LTE network only before the simulation starts");
    }
    if (std::any_of(NodeList::Begin(), NodeList::End(), &HasGatewayAddress))
    {
        throw InputError(std::string("the LTE gateway's address ") + GATEWAY_ADDRESS +
                         " is taken; a simulation can have only one LTE network");
    }
}

/// Leaves room for all users in each cell, since they may move.
uint32_t
ChooseSoundingPeriod(size_t users)
{
    uint32_t period = SHORTEST_SOUNDING_PERIOD;
    while (period <= users && period < LTE_MAX_USERS_PER_CELL)
    {
        period *= 2;
    }
    return period;
}

void
InstallIpv4(const Ptr<Node>& node)
{
    InternetStackHelper stack;
    stack.SetIpv6StackInstall(false);
    stack.Install(node);
}

/// Unlike Ipv4AddressHelper it adds no queue disc, which could let a fragment overtake the first
/// one, whose ports choose the bearer.
void
AddLinkAddress(const Ptr<NetDevice>& device, uint32_t address)
{
    const Ptr<Ipv4> ipv4 = device->GetNode()->GetObject<Ipv4>();
    const uint32_t interface = ipv4->AddInterface(device);
    ipv4->AddAddress(interface, {Ipv4Address(address), Ipv4Mask("/30")});
    ipv4->SetUp(interface);
}

void
SetDefaultRoute(const Ptr<NetDevice>& device, Ipv4Address gateway)
{
    const Ptr<Ipv4> ipv4 = device->GetNode()->GetObject<Ipv4>();
    Ipv4StaticRoutingHelper().GetStaticRouting(ipv4)->SetDefaultRoute(
        gateway,
        ipv4->GetInterfaceForDevice(device));
}

/// The bearer of priority calls has nothing but their marks to know them by.
void
RefuseAmbiguousMarks(const Dscps& dscps)
{
    for (const uint32_t raised : {dscps.priorityVoice, dscps.priorityFloorControl})
    {
        if (raised == dscps.voice || raised == dscps.floorControl)
        {
            throw InputError(
                "the LTE network knows priority calls by their DSCP, so other calls cannot have " +
                std::to_string(raised) + " too");
        }
    }
}

} // namespace

LteDeployment::LteDeployment(const CellLayout& layout,
                             const LteSettings& settings,
                             const Dscps& dscps,
                             const std::vector<AccessNetwork::User>& users,
                             const NodeContainer& functions,
                             LoadHandler onLoad)
    : m_settings(settings),
      m_coverage(layout, settings),
      m_onLoad(std::move(onLoad))
{
    RefuseUnsupported(settings, layout.GetCells().size());
    RefuseAmbiguousMarks(dscps);
    const std::vector<size_t> servingCells = m_coverage.SelectCells(users);

    HoldDefaults();
    CreateHelpers();
    AddCells(users.size());
    for (uint32_t i = 0; i < functions.GetN(); ++i)
    {
        AddFunction(functions.Get(i));
    }
    // A cell gets one random access in each subframe. If it got many at once, ns-3 would answer
    // only a few, but keep a place in the cell for each.
    std::vector<uint32_t> queued(m_schedulers.size());
    for (size_t i = 0; i < users.size(); ++i)
    {
        AddUser(users[i]);
        const size_t cell = servingCells[i];
        NS_LOG_INFO(users[i].name << " will connect to cell " << cell + 1);
        m_users.back()->Attach(*m_lte, cell + 1, MilliSeconds(queued[cell]++), dscps);
    }
    Simulator::Schedule(settings.loadInterval, &LteDeployment::SampleLoad, this);
}

LteDeployment::~LteDeployment() = default;

AccessNetwork::Transports
LteDeployment::TakeTransports()
{
    return std::exchange(m_transports, {});
}

void
LteDeployment::WhenAttached(size_t user, std::function<void()> start)
{
    m_users.at(user)->WhenAttached(std::move(start));
}

void
LteDeployment::CheckAttached() const
{
    std::vector<std::string> missing;
    for (const auto& user : m_users)
    {
        if (!user->IsAttached())
        {
            missing.push_back(user->GetName());
        }
    }
    if (!missing.empty())
    {
        throw RunError(std::to_string(missing.size()) + " of " + std::to_string(m_users.size()) +
                       " users are not attached to LTE after " +
                       std::to_string(Simulator::Now().GetMilliSeconds()) +
                       " ms: " + ListSome(missing) +
                       "; the warm-up must allow 100 ms, and 1 ms for each user of a cell");
    }
}

void
LteDeployment::AssignStreams(int64_t stream)
{
    m_lte->AssignStreams(m_devices, stream);
}

void
LteDeployment::HoldDefaults()
{
    // ns-3 makes these objects during the run, from their defaults alone. Even the copy of an
    // EpsBearer takes the default release, and the earlier ones lack QCI 65 and 69.
    m_defaults.emplace_back(EpsBearer::GetTypeId(), "Release", UintegerValue(15));
    const TypeId rlc = LteRlcUm::GetTypeId();
    m_defaults.emplace_back(rlc, "MaxTxBufferSize", UintegerValue(RLC_BUFFER_BYTES));
    m_defaults.emplace_back(rlc, "ReorderingTimer", TimeValue(MilliSeconds(REORDERING_MS)));
    m_defaults.emplace_back(rlc, "EnablePdcpDiscarding", BooleanValue(false));
}

void
LteDeployment::CreateHelpers()
{
    m_epc = CreateObject<PointToPointEpcHelper>();
    m_epc->SetAttribute("S1uLinkDelay", TimeValue(m_settings.backhaulDelay));

    m_lte = CreateObject<LteHelper>();
    m_lte->SetEpcHelper(m_epc);
    m_lte->SetSchedulerType(m_settings.scheduler);
    m_lte->SetAttribute("AnrEnabled", BooleanValue(false));
    // A group's voice reaches all its cells in the same subframe. A CQI measured on data between
    // two frames would miss that interference, and the frames would be lost at the cell edge.
    m_lte->SetAttribute("UsePdschForCqiGeneration", BooleanValue(false));
    if (m_settings.handover)
    {
        m_lte->SetHandoverAlgorithmType("ns3::A3RsrpHandoverAlgorithm");
    }
    m_lte->SetEnbDeviceAttribute("DlEarfcn", UintegerValue(LTE_DOWNLINK_EARFCN));
    m_lte->SetEnbDeviceAttribute("UlEarfcn", UintegerValue(LTE_UPLINK_EARFCN));
    m_lte->SetEnbDeviceAttribute("DlBandwidth", UintegerValue(m_settings.resourceBlocks));
    m_lte->SetEnbDeviceAttribute("UlBandwidth", UintegerValue(m_settings.resourceBlocks));
    m_lte->SetUeDeviceAttribute("DlEarfcn", UintegerValue(LTE_DOWNLINK_EARFCN));
    m_lte->SetUeDeviceAttribute("Mtu", UintegerValue(MTU));

    // LteHelper insists on making a loss model of its own, so it gets one that loses nothing.
    m_lte->SetPathlossModelType(MatrixPropagationLossModel::GetTypeId());
    m_lte->SetPathlossModelAttribute("DefaultLoss", DoubleValue(0));
    m_lte->Initialize();
    m_lte->GetDownlinkSpectrumChannel()->AddPropagationLossModel(
        m_coverage.CreateLoss(LTE_DOWNLINK_HZ));
    m_lte->GetUplinkSpectrumChannel()->AddPropagationLossModel(
        m_coverage.CreateLoss(LTE_UPLINK_HZ));
}

void
LteDeployment::AddCells(size_t users)
{
    // The noise figure takes effect only while a cell is being made.
    const ScopedDefault noise(LteEnbPhy::GetTypeId(),
                              "NoiseFigure",
                              DoubleValue(m_settings.cellNoiseFigure));
    NodeContainer nodes;
    for (const LteCoverage::Mast& mast : m_coverage.GetMasts())
    {
        auto node = CreateObject<Node>();
        node->AggregateObject(mast.position);
        nodes.Add(node);
        const auto device = DynamicCast<LteEnbNetDevice>(m_lte->InstallEnbDevice(node).Get(0));
        m_devices.Add(device);

        const Ptr<LteEnbPhy> phy = device->GetPhy();
        phy->SetTxPower(m_settings.cellTxPower);
        phy->GetDownlinkSpectrumPhy()->SetAntenna(mast.antenna);
        phy->GetUplinkSpectrumPhy()->SetAntenna(mast.antenna);
        device->GetRrc()->SetSrsPeriodicity(ChooseSoundingPeriod(users));
        device->GetRrc()->SetAttribute("DefaultTransmissionMode",
                                       UintegerValue(TRANSMIT_DIVERSITY));

        const Ptr<LteEnbMac> mac = device->GetMac();
        mac->SetAttribute("NumberOfRaPreambles", UintegerValue(CONTENTION_PREAMBLES));
        const Ptr<FfMacScheduler> scheduler =
            DynamicCast<ComponentCarrierEnb>(device->GetCcMap().at(0))->GetFfMacScheduler();
        auto guard = std::make_unique<LteSchedulerGuard>(*scheduler->GetFfMacSchedSapProvider(),
                                                         *mac->GetFfMacSchedSapUser(),
                                                         m_settings.resourceBlocks);
        mac->SetFfMacSchedSapProvider(guard.get());
        scheduler->SetFfMacSchedSapUser(guard.get());
        m_schedulers.push_back(std::move(guard));
        m_rankings.push_back(
            std::make_unique<LteBearerRanking>(*scheduler->GetFfMacCschedSapProvider()));
        mac->SetFfMacCschedSapProvider(m_rankings.back().get());
    }
    if (m_settings.handover)
    {
        m_lte->AddX2Interface(nodes);
    }
}

void
LteDeployment::AddUser(const AccessNetwork::User& user)
{
    InstallIpv4(user.node);
    const Ptr<NetDevice> device = m_lte->InstallUeDevice(user.node).Get(0);
    m_devices.Add(device);
    const Ipv4Address address = m_epc->AssignUeIpv4Address(device).GetAddress(0);
    SetDefaultRoute(device, m_epc->GetUeDefaultGatewayAddress());
    m_users.push_back(std::make_unique<LteUser>(user.name,
                                                DynamicCast<LteUeNetDevice>(device),
                                                m_settings,
                                                m_coverage.GetMinReceivedPower()));
    m_transports.users.emplace_back(CreateObject<SocketTransport>(user.node, address.Get()));
}

void
LteDeployment::AddFunction(const Ptr<Node>& node)
{
    InstallIpv4(node);
    PointToPointHelper link;
    link.SetDeviceAttribute("DataRate", StringValue("10Gb/s"));
    link.SetDeviceAttribute("Mtu", UintegerValue(MTU));
    link.SetChannelAttribute("Delay", TimeValue(Seconds(0)));
    link.SetQueue("ns3::DropTailQueue<Packet>", "MaxSize", StringValue("1000000p"));
    const NetDeviceContainer ends = link.Install(node, m_epc->GetPgwNode());
    const uint32_t address = FIRST_FUNCTION_NETWORK + 4 * m_transports.functions.size() + 1;
    AddLinkAddress(ends.Get(0), address);
    AddLinkAddress(ends.Get(1), address + 1);
    SetDefaultRoute(ends.Get(0), Ipv4Address(address + 1));
    m_transports.functions.emplace_back(CreateObject<SocketTransport>(node, address));
}

void
LteDeployment::SampleLoad()
{
    std::vector<uint32_t> users(m_schedulers.size());
    for (const auto& user : m_users)
    {
        if (user->IsAttached())
        {
            ++users.at(user->GetCellId() - 1);
        }
    }
    const double blocks = m_settings.resourceBlocks * m_settings.loadInterval.ToDouble(Time::MS);
    for (uint32_t cell = 0; cell < m_schedulers.size(); ++cell)
    {
        const auto [uplink, downlink] = m_schedulers[cell]->TakeGrants();
        m_onLoad({cell + 1,
                  static_cast<double>(uplink) / blocks,
                  static_cast<double>(downlink) / blocks,
                  users[cell]});
    }
    Simulator::Schedule(m_settings.loadInterval, &LteDeployment::SampleLoad, this);
}

} // namespace ns3::mcptt
