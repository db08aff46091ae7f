// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SCHEDULING_POLICY_H
#define MCPTT_SCHEDULING_POLICY_H

#include "ns3/nstime.h"
#include "ns3/object.h"

#include <array>
#include <vector>

namespace ns3::mcptt
{

/// One slot of one cell, in one direction.
struct CellSlot
{
    Time start;
    uint32_t cell; ///< Counted from 1, as in the results
    bool uplink;
};

/// A packet in a cell's queue. Its user is in that cell and has coverage.
struct WaitingPacket
{
    uint32_t user;      ///< Counted from 0, in the order in which the network got its users
    uint32_t bytes;     ///< What is left to send, with IP, UDP and PDCP headers
    uint32_t slotBytes; ///< What the user's link would carry if it had the whole slot
    bool voice;         ///< False for floor control and signalling
    Time deadline;      ///< The packet is discarded unless it has begun to be sent by then
};

/// A transport block that a user has been granted.
struct ServedUser
{
    uint32_t user;
    uint32_t bytes; ///< What the block holds, from all bearers and with all headers
};

/// Decides in which order a cell of the fast radio serves the packets of one bearer. The bearers
/// keep their order whatever the policy says: signalling, then the media of priority calls, then
/// other media. One policy object serves all cells of a network.
class SchedulingPolicy : public Object
{
  public:
    static TypeId GetTypeId();

    /// Gives each packet a finite rank. The highest rank is served first, and packets of equal rank
    /// keep their order. No packet passes an earlier one of its own user. `ranks` comes with a 0
    /// for each packet. The cell calls this once for each bearer on which packets wait in the slot.
    virtual void Rank(const CellSlot& slot,
                      const std::vector<WaitingPacket>& packets,
                      std::vector<double>& ranks) = 0;

    /// Tells the policy what the cell has granted in the slot.
    virtual void NoteServed(const CellSlot& slot, const std::vector<ServedUser>& users);
};

/// Serves packets in the order in which they reached the cell's queue. This is the default.
class FirstComeFirstServed : public SchedulingPolicy
{
  public:
    static TypeId GetTypeId();

    void Rank(const CellSlot& slot,
              const std::vector<WaitingPacket>& packets,
              std::vector<double>& ranks) override;
};

/// Serves first the user whose link is fastest compared with what it has lately been sent. Users
/// who all want more than they get have equal shares of the time, so a weak link in a full cell
/// costs only its own user.
class ProportionalFair : public SchedulingPolicy
{
  public:
    static TypeId GetTypeId();

    void Rank(const CellSlot& slot,
              const std::vector<WaitingPacket>& packets,
              std::vector<double>& ranks) override;
    void NoteServed(const CellSlot& slot, const std::vector<ServedUser>& users) override;

  private:
    struct History
    {
        double bytes = 0; ///< What was sent, with weights that fall exponentially with age
        Time updated;
    };

    /// The user's History::bytes, brought up to this slot.
    double& GetRecentBytes(const CellSlot& slot, uint32_t user);

    Time m_window;
    std::array<std::vector<History>, 2> m_histories; ///< By direction, and then by user
};

} // namespace ns3::mcptt

#endif // MCPTT_SCHEDULING_POLICY_H
