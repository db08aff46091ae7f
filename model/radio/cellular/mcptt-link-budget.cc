// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-link-budget.h"

#include "ns3/log.h"

#include <algorithm>
#include <cmath>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttLinkBudget");

namespace
{

/// A user is handed over to a cell that is this much stronger.
constexpr double HANDOVER_MARGIN = 2; // 3 dB

} // namespace

LinkBudget::LinkBudget(const AirInterface& air,
                       size_t cells,
                       const CellularSettings& settings,
                       const CellularFeatures& features)
    : m_air(air),
      m_carrier(air.GetCarrier()),
      m_epochLength(air.ToSlots(MilliSeconds(EPOCH_MS))),
      m_linkFailureTime(air.ToSlots(MilliSeconds(LINK_FAILURE_MS))),
      m_leastSinr(FromDecibels(m_carrier.leastSinr)),
      m_userPower(FromDecibels(settings.userTxPower)),
      m_cellPower(FromDecibels(settings.cellTxPower) / m_carrier.blocks),
      m_userNoise(FromDecibels(NoisePower(m_carrier.blockWidth, settings.userNoiseFigure))),
      m_cellNoise(FromDecibels(NoisePower(m_carrier.blockWidth, settings.cellNoiseFigure))),
      m_targetPower(FromDecibels(m_carrier.uplinkTarget)),
      m_margin(FromDecibels(features.linkMargin)),
      m_backgroundLoad(features.backgroundLoad),
      m_handover(settings.handover),
      m_interruption(air.ToSlots(features.handoverInterruption)),
      m_cells(cells)
{
    for (uint32_t cell = 0; cell < cells; ++cell)
    {
        m_cells[cell].unicastShare = 1 - (features.Broadcasts(cell) ? air.GetBroadcastShare() : 0);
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
LinkBudget::Move(uint32_t user, const Couplings& couplings, Slot now)
{
    m_couplings[user] = couplings;
    Reselect(user, now);
}

void
LinkBudget::Switch(uint32_t cell, bool on, Slot now)
{
    NS_ASSERT_MSG(!on || !IsOn(cell), "An outage ends that has not begun");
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
LinkBudget::Advance(Slot now)
{
    if (!std::exchange(m_estimated, true))
    {
        EstimateTypicalInterference();
    }
    const auto epoch = static_cast<uint32_t>(now / m_epochLength);
    if (epoch == m_epoch)
    {
        return;
    }
    // Each epoch weighs as much as all those before it.
    const double weight = std::exp2(-static_cast<double>(epoch - std::exchange(m_epoch, epoch)));
    const double blocks = static_cast<double>(m_epochLength) * m_carrier.blocks;
    const double downlink = blocks * m_air.GetShare(DOWNLINK);
    const double uplink = blocks * m_air.GetShare(UPLINK);
    for (CellState& cell : m_cells)
    {
        cell.ownLoad = weight * (cell.ownLoad + std::exchange(cell.sentBlocks, 0) / downlink);
        cell.interference =
            weight * (cell.interference + std::exchange(cell.heardPower, 0) / uplink);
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
    const double gain = GetServingGain(user);
    return IsOn(m_users[user].cell) && downlinkSinr >= m_leastSinr &&
           UplinkPowerAt(gain) * gain / m_cellNoise / m_margin >= m_leastSinr;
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
        std::clamp<double>(m_userPower / power, m_carrier.leastUplinkBlocks, m_carrier.blocks));
    const auto links = m_air.Adapt({downlink, uplink},
                                   {covered ? m_carrier.blocks : 0, covered ? uplinkBlocks : 0});
    user.flows[DOWNLINK].link = links[DOWNLINK];
    user.flows[UPLINK].link = links[UPLINK];
}

void
LinkBudget::Reselect(uint32_t index, Slot now)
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
        (off && now < m_cells[user.cell].offSince + m_linkFailureTime))
    {
        return;
    }
    const bool failed = Adapt(index).flows[DOWNLINK].link.mostBlocks == 0;
    if (failed || (m_handover && best->gain > HANDOVER_MARGIN * GetServingGain(index)))
    {
        NS_LOG_INFO("User " << index << (failed ? " has lost cell " : " is handed over from cell ")
                            << user.cell + 1 << " and goes to cell " << best->cell + 1);
        NS_ASSERT(m_cells[user.cell].users > 0);
        --m_cells[user.cell].users;
        ++m_cells[best->cell].users;
        user.cell = best->cell;
        user.epoch = UINT32_MAX;
        user.interruptedUntil = now + (failed && !off ? m_linkFailureTime : 0) + m_interruption;
    }
}

void
LinkBudget::UpdateActivity(CellState& cell) const
{
    const double load = std::min(1.0, cell.ownLoad / cell.unicastShare + m_backgroundLoad);
    cell.activity =
        cell.outages == 0 ? m_carrier.idleActivity + (1 - m_carrier.idleActivity) * load : 0;
}

/// Commercial users are taken to stand where the simulated users do.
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

/// Open-loop power control, which makes up for all of the path loss (as in TS 36.213 clause
/// 5.1.1.1 with alpha = 1).
double
LinkBudget::UplinkPowerAt(double gain) const
{
    const double most = m_userPower / m_carrier.leastUplinkBlocks;
    return gain * most > m_targetPower ? m_targetPower / gain : most;
}

} // namespace ns3::mcptt
