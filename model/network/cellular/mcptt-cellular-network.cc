// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-cellular-network.h"

#include "ns3/mcptt-setting-row.h"
#include "ns3/mcptt-transport-block.h"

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
    using Self = CellularNetwork;
    // clang-format off
    static const std::vector<SettingRow> settings{
        // attribute        member                    default  least     most      meaning
        {"Bandwidth",       &Self::m_bandwidth,       "10MHz", "0Hz",    NO_LIMIT, "The carrier's width in each direction: 1.4, 3, 5, 10, 15 or 20 MHz"},
        {"SiteHeight",      &Self::m_siteHeight,      "30m",   "10m",    "200m",   "The height of a site's antennas"},
        {"SiteAntennaGain", &Self::m_siteAntennaGain, "15dBi", "-50dBi", "50dBi",  "The peak gain of a site's antennas in dBi, less any fixed loss"},
        {"CellTxPower",     &Self::m_cellTxPower,     "46dBm", "0dBm",   "60dBm",  "The most power that a cell sends, over the whole carrier"},
        {"UserTxPower",     &Self::m_userTxPower,     "23dBm", "-30dBm", "40dBm",  "The most power that a user sends"},
        {"CellNoiseFigure", &Self::m_cellNoiseFigure, "5dB",   "0dB",    "20dB",   "The noise figure of a cell's receiver"},
        {"UserNoiseFigure", &Self::m_userNoiseFigure, "9dB",   "0dB",    "20dB",   "The noise figure of a user's receiver"},
        {"BackhaulDelay",   &Self::m_backhaulDelay,   "0s",    "0s",     NO_LIMIT, "The one-way delay between a cell and the gateway"},
        {"Handover",        &Self::m_handover,        true,                        "Whether a user moves to a stronger cell"},
        {"LoadInterval",    &Self::m_loadInterval,    "1s",    "10ms",   NO_LIMIT, "The time between two samples of a cell's load (CellLoad, and the view cell_load)"},
    };
    // clang-format on
    static const TypeId tid = AddSettings(
        TypeId("ns3::mcptt::CellularNetwork")
            .SetParent<AccessNetwork>()
            .SetGroupName("Mcptt")
            .AddAttribute("PathLoss",
                          "For both directions; without one, Okumura-Hata for a large city",
                          PointerValue(),
                          MakePointerAccessor(&CellularNetwork::m_pathLoss),
                          MakePointerChecker<PropagationLossModel>()),
        settings);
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
