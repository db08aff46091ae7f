// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-link-budget.h"

#include <algorithm>
#include <cmath>

namespace ns3::mcptt
{

namespace
{

/// Of the 168 in a resource block, after three control symbols and the reference signals.
constexpr uint32_t DOWNLINK_ELEMENTS = 120;
constexpr uint32_t UPLINK_ELEMENTS = 144;
/// Two antennas at each end of the downlink: 4.2 dB, as in ns-3 (LteUePhy::TxMode2Gain).
constexpr double DIVERSITY_GAIN = 2.63;
/// An idle cell still sends its reference signals.
constexpr double IDLE_ACTIVITY = 0.1;
/// Open-loop power control aims at this in each resource block (dBm).
constexpr double UPLINK_TARGET = -96;
/// A user short of power spreads it over this many blocks, since fewer hold little but headers.
constexpr double LEAST_UPLINK_BLOCKS = 3;
constexpr double HANDOVER_MARGIN = 2; // 3 dB

} // namespace

LinkBudget::LinkBudget(size_t cells, const LteSettings& settings, const FastLteFeatures& features)
    : m_blocks(settings.resourceBlocks),
      m_cellPower(FromDecibels(settings.cellTxPower) / m_blocks),
      m_userNoise(FromDecibels(NoisePower(1, settings.userNoiseFigure))),
      m_cellNoise(FromDecibels(NoisePower(1, settings.cellNoiseFigure))),
      m_targetPower(FromDecibels(UPLINK_TARGET)),
      m_userPower(FromDecibels(settings.userTxPower)),
      m_margin(FromDecibels(features.linkMargin)),
      m_backgroundLoad(features.backgroundLoad),
      m_handover(settings.handover),
      m_interruption(features.handoverInterruption.GetMilliSeconds()),
      m_adaptations{LinkAdaptation(m_blocks, DOWNLINK_ELEMENTS),
                    LinkAdaptation(m_blocks, UPLINK_ELEMENTS)},
      m_cells(cells)
{
    for (uint32_t cell = 0; cell < cells; ++cell)
    {
        m_cells[cell].unicastShare = 1 - features.GetMbsfnShare(cell);
        UpdateActivity(m_cells[cell]);
    }
}

void
LinkBudget::AddUser(const Couplings& couplings)
{
    m_couplings.push_back(couplings);
    m_users.emplace_back().cell = couplings.front().cell;
    ++m_cells[couplings.front().cell].users;
}

void
LinkBudget::Move(uint32_t user, const Couplings& couplings, Subframe now)
{
    m_couplings[user] = couplings;
    Reselect(user, now);
}

void
LinkBudget::Switch(uint32_t cell, bool on, Subframe now)
{
    m_cells[cell].offSince = IsOn(cell) ? now : m_cells[cell].offSince;
    m_cells[cell].outages += on ? -1 : 1;
    UpdateActivity(m_cells[cell]);
    for (RadioUser& user : m_users)
    {
        user.epoch = UINT32_MAX;
    }
}

double
LinkBudget::GetBroadcastSinr(uint32_t user, uint32_t areaCells) const
{
    double signal = 0;
    double disturbance = m_userNoise / m_cellPower;
    for (const auto& [cell, gain] : m_couplings[user])
    {
        if (IsOn(cell))
        {
            // A user chooses the broadcast for long, so other cells count as fully loaded.
            (cell < areaCells ? signal : disturbance) += gain;
        }
    }
    return m_users[user].cell < areaCells ? signal / disturbance / m_margin : 0;
}

void
LinkBudget::NoteUplink(uint32_t user, uint32_t blocks)
{
    const double power = static_cast<double>(blocks) * m_users[user].uplinkPower;
    for (const auto& [cell, gain] : m_couplings[user])
    {
        m_cells[cell].heardPower += cell == m_users[user].cell ? 0 : power * gain;
    }
}

void
LinkBudget::Advance(Subframe now)
{
    if (!std::exchange(m_estimated, true))
    {
        EstimateTypicalInterference();
    }
    const auto epoch = static_cast<uint32_t>(now / EPOCH);
    if (epoch == m_epoch)
    {
        return;
    }
    // Each epoch weighs as much as all those before it.
    const double weight = std::exp2(-static_cast<double>(epoch - std::exchange(m_epoch, epoch)));
    const double capacity = static_cast<double>(EPOCH) * m_blocks;
    for (CellState& cell : m_cells)
    {
        cell.ownLoad = weight * (cell.ownLoad + std::exchange(cell.sentBlocks, 0) / capacity);
        cell.interference =
            weight * (cell.interference + std::exchange(cell.heardPower, 0) / capacity);
        UpdateActivity(cell);
    }
}

bool
LinkBudget::IsCovered(uint32_t user) const
{
    return Covers(user, GetDownlinkSinr(user));
}

bool
LinkBudget::IsMarginal(uint32_t user) const
{
    return !Covers(user, GetDownlinkSinr(user, 1)) && Covers(user, GetDownlinkSinr(user, 0));
}

double
LinkBudget::GetDownlinkSinr(uint32_t user, std::optional<double> activity) const
{
    double signal = 0;
    double disturbance = m_userNoise / m_cellPower;
    for (const auto& [cell, gain] : m_couplings[user])
    {
        const bool serves = cell == m_users[user].cell;
        (serves ? signal : disturbance) +=
            gain * (serves ? 1 : activity.value_or(m_cells[cell].activity));
    }
    return signal / disturbance / m_margin;
}

/// Without an uplink there is no connection, and so no downlink either.
bool
LinkBudget::Covers(uint32_t user, double downlinkSinr) const
{
    static const double leastSinr = FromDecibels(LTE_MIN_DOWNLINK_SINR);
    const double gain = GetServingGain(user);
    return IsOn(m_users[user].cell) && downlinkSinr >= leastSinr &&
           UplinkPowerAt(gain) * gain / m_cellNoise / m_margin >= leastSinr;
}

void
LinkBudget::ChooseLinks(uint32_t index)
{
    RadioUser& user = m_users[index];
    const CellState& serving = m_cells[user.cell];
    user.epoch = m_epoch;
    const double gain = GetServingGain(index);
    const double power = UplinkPowerAt(gain);
    user.uplinkPower = static_cast<float>(power);
    const double downlink = GetDownlinkSinr(index);
    const double uplink =
        power * gain / m_margin /
        (m_cellNoise + serving.interference + m_backgroundLoad * serving.typicalInterference);
    const bool covered = Covers(index, downlink);
    const auto uplinkBlocks = static_cast<uint32_t>(
        std::clamp<double>(m_userPower / power, LEAST_UPLINK_BLOCKS, m_blocks));
    const uint32_t controlCost = ControlElementsFor(DIVERSITY_GAIN * downlink);
    user.flows[DOWNLINK].link = m_adaptations[DOWNLINK].Choose(DIVERSITY_GAIN * downlink,
                                                               covered ? m_blocks : 0,
                                                               controlCost);
    user.flows[UPLINK].link =
        m_adaptations[UPLINK].Choose(uplink, covered ? uplinkBlocks : 0, controlCost);
}

void
LinkBudget::Reselect(uint32_t index, Subframe now)
{
    RadioUser& user = m_users[index];
    user.epoch = UINT32_MAX;
    const Couplings& couplings = m_couplings[index];
    const auto* best =
        std::find_if(couplings.begin(), couplings.end(), [this](const Coupling& coupling) {
            return coupling.gain > 0 && IsOn(coupling.cell);
        });
    const bool off = !IsOn(user.cell);
    if (best == couplings.end() || best->cell == user.cell ||
        (off && now < m_cells[user.cell].offSince + LINK_FAILURE_TIME))
    {
        return;
    }
    const bool failed = Adapt(index).flows[DOWNLINK].link.mostBlocks == 0;
    if (failed || (m_handover && best->gain > HANDOVER_MARGIN * GetServingGain(index)))
    {
        --m_cells[user.cell].users;
        ++m_cells[best->cell].users;
        user.cell = best->cell;
        user.epoch = UINT32_MAX;
        user.interruptedUntil = now + (failed && !off ? LINK_FAILURE_TIME : 0) + m_interruption;
    }
}

void
LinkBudget::UpdateActivity(CellState& cell) const
{
    const double load = std::min(1.0, cell.ownLoad / cell.unicastShare + m_backgroundLoad);
    cell.activity = cell.outages == 0 ? IDLE_ACTIVITY + (1 - IDLE_ACTIVITY) * load : 0;
}

/// Commercial users are taken to stand where ours do.
void
LinkBudget::EstimateTypicalInterference()
{
    for (uint32_t user = 0; user < m_users.size(); ++user)
    {
        const uint32_t serving = m_users[user].cell;
        const double power = UplinkPowerAt(GetServingGain(user)) / m_cells[serving].users;
        for (const auto& [cell, gain] : m_couplings[user])
        {
            m_cells[cell].typicalInterference += cell == serving ? 0 : power * gain;
        }
    }
}

double
LinkBudget::GetServingGain(uint32_t user) const
{
    double serving = 0;
    for (const auto& [cell, gain] : m_couplings[user])
    {
        serving += cell == m_users[user].cell ? gain : 0;
    }
    return serving;
}

/// TS 36.213 clause 5.1.1.1, with alpha = 1.
double
LinkBudget::UplinkPowerAt(double gain) const
{
    const double most = m_userPower / LEAST_UPLINK_BLOCKS;
    return gain * most > m_targetPower ? m_targetPower / gain : most;
}

} // namespace ns3::mcptt
