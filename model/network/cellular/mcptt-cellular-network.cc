// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-cellular-network.h"

#include "ns3/mcptt-transport-block.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/pointer.h"

namespace ns3::mcptt
{

namespace
{

/// More than a chain of path-loss models takes.
constexpr int64_t PATH_LOSS_STREAMS = 1000;

} // namespace

NS_OBJECT_ENSURE_REGISTERED(CellularNetwork);

TypeId
CellularNetwork::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::mcptt::CellularNetwork")
            .SetParent<AccessNetwork>()
            .SetGroupName("Mcptt")
            .AddAttribute("Bandwidth",
                          "Of the carrier in each direction (Hz)",
                          DoubleValue(10e6),
                          MakeDoubleAccessor(&CellularNetwork::m_bandwidth),
                          MakeDoubleChecker<double>(0))
            .AddAttribute("SiteHeight",
                          "Of a site's antennas (m)",
                          DoubleValue(30),
                          MakeDoubleAccessor(&CellularNetwork::m_siteHeight),
                          MakeDoubleChecker<double>(10, 200))
            .AddAttribute("SiteAntennaGain",
                          "Peak gain of a site's antennas, less any fixed loss (dBi)",
                          DoubleValue(15),
                          MakeDoubleAccessor(&CellularNetwork::m_siteAntennaGain),
                          MakeDoubleChecker<double>(-50, 50))
            .AddAttribute("CellTxPower",
                          "Of a cell, over the whole carrier (dBm)",
                          DoubleValue(46),
                          MakeDoubleAccessor(&CellularNetwork::m_cellTxPower),
                          MakeDoubleChecker<double>(0, 60))
            .AddAttribute("UserTxPower",
                          "The most that a user sends (dBm)",
                          DoubleValue(23),
                          MakeDoubleAccessor(&CellularNetwork::m_userTxPower),
                          MakeDoubleChecker<double>(-30, 40))
            .AddAttribute("CellNoiseFigure",
                          "Of a cell's receiver (dB)",
                          DoubleValue(5),
                          MakeDoubleAccessor(&CellularNetwork::m_cellNoiseFigure),
                          MakeDoubleChecker<double>(0, 20))
            .AddAttribute("UserNoiseFigure",
                          "Of a user's receiver (dB)",
                          DoubleValue(9),
                          MakeDoubleAccessor(&CellularNetwork::m_userNoiseFigure),
                          MakeDoubleChecker<double>(0, 20))
            .AddAttribute("PathLoss",
                          "For both directions; without one, Okumura-Hata for a large city",
                          PointerValue(),
                          MakePointerAccessor(&CellularNetwork::m_pathLoss),
                          MakePointerChecker<PropagationLossModel>())
            .AddAttribute("BackhaulDelay",
                          "One way between a cell and the gateway",
                          TimeValue(Seconds(0)),
                          MakeTimeAccessor(&CellularNetwork::m_backhaulDelay),
                          MakeTimeChecker(Seconds(0)))
            .AddAttribute("Handover",
                          "Whether a user moves to a stronger cell",
                          BooleanValue(true),
                          MakeBooleanAccessor(&CellularNetwork::m_handover),
                          MakeBooleanChecker())
            .AddAttribute("LoadInterval",
                          "Between two CellLoad samples of a cell",
                          TimeValue(Seconds(1)),
                          MakeTimeAccessor(&CellularNetwork::m_loadInterval),
                          MakeTimeChecker(MilliSeconds(10)));
    return tid;
}

LteSettings
CellularNetwork::GetSettings() const
{
    return {static_cast<uint16_t>(CountResourceBlocks(m_bandwidth)),
            m_siteHeight,
            GetUserHeight(),
            m_siteAntennaGain,
            m_cellTxPower,
            m_userTxPower,
            m_cellNoiseFigure,
            m_userNoiseFigure,
            m_pathLoss,
            "",
            m_backhaulDelay,
            m_handover,
            m_loadInterval};
}

int64_t
CellularNetwork::AssignPathLossStreams(int64_t stream) const
{
    if (m_pathLoss)
    {
        m_pathLoss->AssignStreams(stream);
    }
    return PATH_LOSS_STREAMS;
}

} // namespace ns3::mcptt
