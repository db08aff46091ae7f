// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_CELLULAR_RADIO_H
#define MCPTT_CELLULAR_RADIO_H

#include "ns3/mcptt-broadcast-area.h"
#include "ns3/mcptt-cell-scheduler.h"
#include "ns3/mcptt-coverage-watch.h"
#include "ns3/mcptt-packet-calendar.h"
#include "ns3/mcptt-radio-access.h"
#include "ns3/mcptt-transport.h"
#include "ns3/mcptt-voice-admission.h"

#include <memory>
#include <set>

// This folder is the fast radio: a system-level model of a cellular network, which shares out
// resource blocks and computes no signals. All that depends on the generation of radio, from the
// length of a slot to the sizes of transport blocks, comes from an AirInterface.
//
// A unicast packet passes these parts:
//
// 1. CellularHost, the Transport of a user or a function, chooses its bearer by its traffic class.
// 2. RadioAccess says when the scheduler learns of it, and VoiceAdmission whether it has a bearer.
//    Until then it waits in a PacketCalendar.
// 3. The CellScheduler of the user's cell queues it and grants it resource blocks. ServiceOrder
//    sorts the queue for a SchedulingPolicy, and HarqEntity adds the retransmissions.
// 4. It waits in a second PacketCalendar until it arrives, and CellularRadio delivers it.
//
// A multicast packet takes the BroadcastArea in place of steps 2 and 3.
//
// Beside that path, RadioMap turns positions into gains, LinkBudget turns gains and the cells' load
// into each user's cell and links, and CoverageWatch tells a transport when its user has no
// service.

namespace ns3::mcptt
{

class CellularHost;

/// Owns the parts and runs their clock. One event serves a slot of all the cells that have
/// something to send, and there is no event while no cell has.
class CellularRadio : public SimpleRefCount<CellularRadio>
{
  public:
    struct Load
    {
        double uplinkShare;
        double downlinkShare;
        uint32_t users;
    };

    /// Uses three random streams, from `stream` up.
    CellularRadio(std::unique_ptr<const AirInterface> air,
                  const Ptr<SchedulingPolicy>& policy,
                  const CellLayout& layout,
                  const CellularSettings& settings,
                  const CellularFeatures& features,
                  const std::vector<Ptr<MobilityModel>>& users,
                  std::optional<int64_t> stream);

    ~CellularRadio();

    /// Makes the transport of a user, or of a function if no user is given.
    Ptr<Transport> CreateTransport(std::optional<uint32_t> user);

    /// Fixes the stream of the block errors. The users' shadowing has already been drawn.
    void AssignStreams(int64_t stream);
    void SwitchCell(uint32_t cell, bool on);
    /// The cell's load since the last call for it, which was `interval` ago.
    Load TakeLoad(uint32_t cell, const Time& interval);

  private:
    friend class CellularHost;

    struct CellQueues
    {
        std::array<CellScheduler, 2> schedulers;
        bool active = false;
    };

    /// Who has an address. A function has no user.
    struct Occupant
    {
        CellularHost* host = nullptr;
        std::optional<uint32_t> user;
    };

    /// The slot that has begun.
    Slot Now() const;

    // What hosts use.
    uint32_t Lease(CellularHost& host, std::optional<uint32_t> user);
    Occupant At(uint32_t address) const;
    void SendUnicast(RadioPacket&& packet);
    void Broadcast(RadioPacket&& packet);

    void Offer(RadioPacket&& packet, Slot eligible);
    void Enqueue(RadioPacket&& packet);
    void WakeAt(Slot slot);
    void Tick(Slot now);
    void ServeCell(uint32_t cell, const SlotFormat& format, Slot now);
    void CollectServed(Slot now);
    void Deliver(const std::vector<RadioPacket>& packets);
    void DeliverBroadcast(const RadioPacket& packet);
    void ReportLoss(const RadioPacket& packet, const char* cause) const;

    static void OnCourseChange(CellularRadio* network,
                               uint32_t user,
                               Ptr<const MobilityModel> mobility);
    void FollowMovers();
    void ReselectAll();
    void MeasureBroadcast(uint32_t user);
    void CheckCoverage(uint32_t user);
    void FollowMarginalUsers();

    std::unique_ptr<const AirInterface> m_air;
    CellularFeatures m_features;
    Slot m_backhaul;
    Slot m_delayBudget;
    Slot m_signallingBudget;
    int m_controlElements;
    RadioMap m_map;
    LinkBudget m_links;
    CoverageWatch m_coverage;
    bool m_followsMarginalUsers = false;
    RadioAccess m_access;
    SchedulerContext m_context;
    std::optional<VoiceAdmission> m_admission;
    std::optional<BroadcastArea> m_broadcast;

    std::vector<CellQueues> m_cells;
    std::vector<uint32_t> m_activeCells;
    PacketCalendar m_eligible;
    PacketCalendar m_arriving;
    Slot m_nextTick = PacketCalendar::NEVER;

    std::vector<Occupant> m_hosts;          ///< By address
    std::vector<CellularHost*> m_userHosts; ///< By user
    std::vector<uint32_t> m_listeners;      ///< Of the broadcast being delivered
    std::vector<Ptr<MobilityModel>> m_mobilities;
    std::set<uint32_t> m_movers;
};

} // namespace ns3::mcptt

#endif // MCPTT_CELLULAR_RADIO_H
