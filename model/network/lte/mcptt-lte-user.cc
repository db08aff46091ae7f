// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-lte-user.h"

#include "ns3/mcptt-error.h"
#include "ns3/mcptt-transport.h"
#include "ns3/mcptt-wording.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/epc-ue-nas.h"
#include "ns3/integer.h"
#include "ns3/log.h"
#include "ns3/lte-helper.h"
#include "ns3/lte-ue-net-device.h"
#include "ns3/lte-ue-phy.h"
#include "ns3/lte-ue-power-control.h"
#include "ns3/simulator.h"

#include <set>
#include <utility>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttLteUser");

namespace
{

constexpr uint32_t BEARERS = 4;
/// The scheduler uses this only to weigh users against each other. Nothing is policed (bit/s).
constexpr uint64_t GUARANTEED_BIT_RATE = 64'000;
/// ns-3's default is every millisecond, which no network uses and which is slow to simulate.
constexpr int64_t CQI_PERIOD_MS = 20;
/// What a cell should receive in each resource block (dBm). At ns-3's -80 dBm nearly all users
/// send at full power, and those near a site drown out its other sectors.
constexpr int UPLINK_TARGET_POWER = -96;
/// By how much a failing downlink must improve to count as good again (dB).
constexpr double RECOVERY_MARGIN = 2;

/// Matches both directions of the traffic between two ports of this range. With `dscps`, it matches
/// only packets that have one of these marks.
Ptr<EpcTft>
MatchPorts(uint16_t first, uint16_t last, const std::set<uint32_t>& dscps = {})
{
    EpcTft::PacketFilter filter;
    filter.localPortStart = filter.remotePortStart = first;
    filter.localPortEnd = filter.remotePortEnd = last;
    auto filters = Create<EpcTft>();
    if (dscps.empty())
    {
        filters->Add(filter);
    }
    for (const uint32_t dscp : dscps)
    {
        filter.typeOfService = static_cast<uint8_t>(dscp << 2);
        filter.typeOfServiceMask = 0xFC;
        filters->Add(filter);
    }
    return filters;
}

} // namespace

LteUser::LteUser(std::string name,
                 Ptr<LteUeNetDevice> device,
                 const LteSettings& settings,
                 double minReceivedPower)
    : m_name(std::move(name)),
      m_device(device),
      m_minReceivedPower(minReceivedPower)
{
    const Ptr<LteUePhy> phy = device->GetPhy();
    phy->SetTxPower(settings.userTxPower);
    phy->SetNoiseFigure(settings.userNoiseFigure);
    phy->SetAttribute("DownlinkCqiPeriodicity", TimeValue(MilliSeconds(CQI_PERIOD_MS)));
    phy->SetAttribute("Qout", DoubleValue(LTE_MIN_DOWNLINK_SINR));
    phy->SetAttribute("Qin", DoubleValue(LTE_MIN_DOWNLINK_SINR + RECOVERY_MARGIN));
    phy->TraceConnectWithoutContext("ReportUeMeasurements",
                                    MakeCallback(&LteUser::OnMeasurement, this));

    const Ptr<LteUePowerControl> power = phy->GetUplinkPowerControl();
    power->SetAttribute("Pcmax", DoubleValue(settings.userTxPower));
    power->SetAttribute("PoNominalPusch", IntegerValue(UPLINK_TARGET_POWER));
    // No scheduler closes the loop, and RrFfMacScheduler orders 1 dB less with every grant.
    power->SetAttribute("ClosedLoop", BooleanValue(false));

    const Ptr<LteUeRrc> rrc = device->GetRrc();
    rrc->TraceConnectWithoutContext("Sib2Received",
                                    MakeCallback(&LteUser::OnSystemInformation, this));
    rrc->TraceConnectWithoutContext("DrbCreated", MakeCallback(&LteUser::OnBearer, this));
    rrc->TraceConnectWithoutContext("StateTransition", MakeCallback(&LteUser::OnState, this));
}

LteUser::~LteUser() = default;

void
LteUser::Attach(LteHelper& lte, uint16_t cellId, Time wait, const Dscps& dscps)
{
    // ns-3 cannot add a bearer later. It tries the filters from the last bearer to the first.
    // LteBearerRanking knows the bearers by this order.
    GbrQosInformation rates;
    rates.gbrDl = rates.gbrUl = rates.mbrDl = rates.mbrUl = GUARANTEED_BIT_RATE;
    lte.ActivateDedicatedEpsBearer(m_device,
                                   EpsBearer(EpsBearer::NGBR_VIDEO_TCP_DEFAULT),
                                   EpcTft::Default());
    lte.ActivateDedicatedEpsBearer(m_device,
                                   EpsBearer(EpsBearer::NGBR_MC_DELAY_SIGNAL),
                                   MatchPorts(1, FIRST_MEDIA_PORT - 1));
    lte.ActivateDedicatedEpsBearer(m_device,
                                   EpsBearer(EpsBearer::GBR_MC_PUSH_TO_TALK, rates),
                                   MatchPorts(FIRST_MEDIA_PORT, UINT16_MAX));
    lte.ActivateDedicatedEpsBearer(m_device,
                                   EpsBearer(EpsBearer::GBR_MC_PUSH_TO_TALK, rates),
                                   MatchPorts(FIRST_MEDIA_PORT,
                                              UINT16_MAX,
                                              {dscps.priorityVoice, dscps.priorityFloorControl}));
    m_wait = wait;
    m_device->GetRrc()->GetAsSapProvider()->ForceCampedOnEnb(cellId, LTE_DOWNLINK_EARFCN);
}

void
LteUser::WhenAttached(std::function<void()> start)
{
    if (IsAttached())
    {
        start();
    }
    else
    {
        m_starts.push_back(std::move(start));
    }
}

bool
LteUser::IsAttached() const
{
    return m_bearersCreated >= BEARERS;
}

uint16_t
LteUser::GetCellId() const
{
    return m_device->GetRrc()->GetCellId();
}

void
LteUser::Connect()
{
    m_device->GetNas()->Connect();
}

void
LteUser::OnSystemInformation(uint64_t /* imsi */, uint16_t /* cellId */, uint16_t /* rnti */)
{
    if (!std::exchange(m_connecting, true))
    {
        Simulator::ScheduleWithContext(m_device->GetNode()->GetId(),
                                       m_wait,
                                       &LteUser::Connect,
                                       this);
    }
}

void
LteUser::OnBearer(uint64_t /* imsi */,
                  uint16_t /* cellId */,
                  uint16_t /* rnti */,
                  uint8_t /* bearer */)
{
    if (++m_bearersCreated == BEARERS)
    {
        NS_LOG_INFO(m_name << " is attached to cell " << GetCellId());
        for (const auto& start : std::exchange(m_starts, {}))
        {
            start();
        }
    }
}

void
LteUser::OnState(uint64_t /* imsi */,
                 uint16_t /* cellId */,
                 uint16_t /* rnti */,
                 LteUeRrc::State /* from */,
                 LteUeRrc::State to)
{
    NS_LOG_DEBUG(m_name << " enters RRC state " << to);
    if (to == LteUeRrc::CONNECTED_PHY_PROBLEM)
    {
        Lose("its radio link or its handover failed");
    }
}

void
LteUser::OnMeasurement(uint16_t /* rnti */,
                       uint16_t /* cellId */,
                       double rsrp,
                       double /* rsrq */,
                       bool serving,
                       uint8_t /* carrier */)
{
    // ns-3 watches only the downlink, which reaches much further than the uplink.
    if (serving && rsrp < m_minReceivedPower)
    {
        Lose("it is too far away for the cell to hear it");
    }
}

void
LteUser::Lose(const std::string& cause) const
{
    throw RunError("the user " + Quote(m_name) + " lost LTE cell " + std::to_string(GetCellId()) +
                   " at " + std::to_string(Simulator::Now().GetMilliSeconds()) + " ms: " + cause);
}

} // namespace ns3::mcptt
