// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_LINK_BUDGET_H
#define MCPTT_LINK_BUDGET_H

#include "ns3/mcptt-radio-map.h"
#include "ns3/mcptt-radio-user.h"

namespace ns3::mcptt
{

/// Which cell serves each user, and at what SINR, given what the other cells have lately sent.
class LinkBudget
{
  public:
    /// The load of the cells, and with it the links, change this often.
    static constexpr Subframe EPOCH = 200;
    /// T310 (TS 36.331): how long a user waits for a cell that has gone.
    static constexpr Subframe LINK_FAILURE_TIME = 1000;

    LinkBudget(size_t cells, const LteSettings& settings, const FastLteFeatures& features);

    RadioUser& GetUser(uint32_t user)
    {
        return m_users[user];
    }

    /// With its links up to date.
    RadioUser& Adapt(uint32_t index)
    {
        RadioUser& user = m_users[index];
        if (user.epoch != m_epoch)
        {
            ChooseLinks(index);
        }
        return user;
    }

    const LinkAdaptation& GetAdaptation(LinkDirection direction) const
    {
        return m_adaptations[direction];
    }

    /// Attaches one more user to its strongest cell.
    void AddUser(const Couplings& couplings);
    /// Hands the user over if another cell has become better.
    void Move(uint32_t user, const Couplings& couplings, Subframe now);
    void Switch(uint32_t cell, bool on, Subframe now);
    /// Moves the user to a better cell, or from one that has been off for LINK_FAILURE_TIME.
    void Reselect(uint32_t user, Subframe now);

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
    /// Whether the load of the other cells can decide that.
    bool IsMarginal(uint32_t user) const;

    /// Whether the user's own cell or the strongest one is switched off.
    bool MissesCell(uint32_t user) const
    {
        return !IsOn(m_users[user].cell) || !IsOn(m_couplings[user].front().cell);
    }

    /// With every cell below `areaCells` sending the same signal.
    double GetBroadcastSinr(uint32_t user, uint32_t areaCells) const;

    /// Resource blocks that have been sent, and so have disturbed the neighbours.
    void NoteDownlink(uint32_t cell, uint32_t blocks)
    {
        m_cells[cell].sentBlocks += blocks;
    }

    void NoteUplink(uint32_t user, uint32_t blocks);
    /// Begins a new epoch if it is time.
    void Advance(Subframe now);

  private:
    struct CellState
    {
        double activity = 0; ///< The share of its full power that it sends
        double ownLoad = 0;
        double interference = 0; ///< From other cells' users, in a resource block (mW)
        double sentBlocks = 0;   ///< These two gather over an epoch
        double heardPower = 0;
        double typicalInterference = 0; ///< If the neighbours' uplinks were full
        uint32_t users = 0;
        uint32_t outages = 0;
        Subframe offSince = 0;
        double unicastShare = 1; ///< Of the downlink's subframes
    };

    /// With every other cell sending this share of its power; without one, as they do now.
    double GetDownlinkSinr(uint32_t user, std::optional<double> activity = {}) const;
    bool Covers(uint32_t user, double downlinkSinr) const;
    void ChooseLinks(uint32_t user);
    void UpdateActivity(CellState& cell) const;
    void EstimateTypicalInterference();
    double GetServingGain(uint32_t user) const;
    double UplinkPowerAt(double gain) const;

    uint32_t m_blocks;
    double m_cellPower; ///< These five are in one resource block (mW)
    double m_userNoise;
    double m_cellNoise;
    double m_targetPower;
    double m_userPower;
    double m_margin;
    double m_backgroundLoad;
    bool m_handover;
    Subframe m_interruption;
    std::array<LinkAdaptation, 2> m_adaptations;
    uint32_t m_epoch = 0;
    bool m_estimated = false;
    std::vector<CellState> m_cells;
    std::vector<RadioUser> m_users;
    std::vector<Couplings> m_couplings;
};

} // namespace ns3::mcptt

#endif // MCPTT_LINK_BUDGET_H
