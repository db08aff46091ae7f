// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_LINK_BUDGET_H
#define MCPTT_LINK_BUDGET_H

#include "ns3/mcptt-radio-map.h"
#include "ns3/mcptt-radio-user.h"

namespace ns3::mcptt
{

/// Knows which cell serves each user, and at what SINR. The interference follows from what the
/// other cells and their users have lately sent.
class LinkBudget
{
  public:
    /// The load of the cells is averaged, and the links are chosen anew, once in each epoch.
    static constexpr int64_t EPOCH_MS = 200;
    /// How long a user waits for a cell that has gone (the timer T310 of RRC).
    static constexpr int64_t LINK_FAILURE_MS = 1000;

    /// `air` must outlive it.
    LinkBudget(const AirInterface& air,
               size_t cells,
               const CellularSettings& settings,
               const CellularFeatures& features);

    RadioUser& GetUser(uint32_t user)
    {
        return m_users[user];
    }

    /// Returns the user, with its links chosen for the present epoch.
    RadioUser& Adapt(uint32_t index)
    {
        RadioUser& user = m_users[index];
        if (user.epoch != m_epoch)
        {
            ChooseLinks(index);
        }
        return user;
    }

    /// Attaches one more user to its strongest cell.
    void AddUser(const Couplings& couplings);
    /// Hands the user over if another cell has become better.
    void Move(uint32_t user, const Couplings& couplings, Slot now);
    void Switch(uint32_t cell, bool on, Slot now);
    /// Moves the user to a better cell, or from one that has been off for LINK_FAILURE_MS.
    void Reselect(uint32_t user, Slot now);

    bool IsOn(uint32_t cell) const
    {
        return m_cells[cell].outages == 0;
    }

    uint32_t CountUsers(uint32_t cell) const
    {
        return m_cells[cell].users;
    }

    /// Whether the user's cell can serve it, with the other cells as loaded as they are now.
    bool IsCovered(uint32_t user) const;
    /// Whether the load of the other cells can decide whether the user is covered.
    bool IsMarginal(uint32_t user) const;

    /// Whether the user's own cell or the strongest one is switched off.
    bool MissesCell(uint32_t user) const
    {
        return !IsOn(m_users[user].cell) || !IsOn(m_couplings[user].front().cell);
    }

    /// The linear SINR of a signal that the first `areaCells` cells send together.
    double GetBroadcastSinr(uint32_t user, uint32_t areaCells) const;

    /// These two count resource blocks that have been sent, and so have disturbed the neighbours.
    void NoteDownlink(uint32_t cell, uint32_t blocks)
    {
        m_cells[cell].sentBlocks += blocks;
    }

    void NoteUplink(uint32_t user, uint32_t blocks);
    /// Begins a new epoch if it is time.
    void Advance(Slot now);

  private:
    struct CellState
    {
        double activity = 0; ///< The share of its full power that it sends
        double ownLoad = 0;
        double interference = 0; ///< From other cells' users, in a resource block (mW)
        double sentBlocks = 0;   ///< This and heardPower are sums over the present epoch
        double heardPower = 0;
        double typicalInterference = 0; ///< What it would hear from full neighbours
        uint32_t users = 0;
        uint32_t outages = 0;
        Slot offSince = 0;
        double unicastShare = 1; ///< The share of its downlink that is not broadcast
    };

    /// The other cells send the share `activity` of their power, or without it what they send now.
    double GetDownlinkSinr(uint32_t user, std::optional<double> activity = {}) const;
    bool Covers(uint32_t user, double downlinkSinr) const;
    void ChooseLinks(uint32_t user);
    void UpdateActivity(CellState& cell) const;
    void EstimateTypicalInterference();
    double GetServingGain(uint32_t user) const;
    double UplinkPowerAt(double gain) const;

    const AirInterface& m_air;
    const Carrier& m_carrier;
    Slot m_epochLength;
    Slot m_linkFailureTime;
    double m_leastSinr;
    double m_userPower; ///< The most that a user sends (mW)
    // The next four are powers in one resource block (mW).
    double m_cellPower;
    double m_userNoise;
    double m_cellNoise;
    double m_targetPower;
    double m_margin;
    double m_backgroundLoad;
    bool m_handover;
    Slot m_interruption;
    uint32_t m_epoch = 0;
    bool m_estimated = false;
    std::vector<CellState> m_cells;
    std::vector<RadioUser> m_users;
    std::vector<Couplings> m_couplings;
};

} // namespace ns3::mcptt

#endif // MCPTT_LINK_BUDGET_H
