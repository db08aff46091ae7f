// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_FAST_LTE_H
#define MCPTT_FAST_LTE_H

#include "ns3/mcptt-cell-scheduler.h"
#include "ns3/mcptt-coverage-watch.h"
#include "ns3/mcptt-mbsfn-area.h"
#include "ns3/mcptt-packet-calendar.h"
#include "ns3/mcptt-radio-access.h"
#include "ns3/mcptt-transport.h"
#include "ns3/mcptt-voice-admission.h"

#include <set>

namespace ns3::mcptt
{

class FastLteHost;

/// A system-level model of LTE. One event serves a subframe of all the cells that have something to
/// send, and there is none while no cell has.
class FastLte : public SimpleRefCount<FastLte>
{
  public:
    struct Load
    {
        double uplinkShare;
        double downlinkShare;
        uint32_t users;
    };

    /// Uses three random streams, from `stream` up.

    FastLte(const CellLayout& layout,
            const LteSettings& settings,
            const FastLteFeatures& features,
            const std::vector<Ptr<MobilityModel>>& users,
            std::optional<int64_t> stream);

    ~FastLte();

    /// For a user, or without one for a function.
    Ptr<Transport> CreateTransport(std::optional<uint32_t> user);

    /// For the errors to come; the users' shadowing has been drawn.
    void AssignStreams(int64_t stream);
    void SwitchCell(uint32_t cell, bool on);
    /// Since the last call for this cell, which was `interval` ago.
    Load TakeLoad(uint32_t cell, const Time& interval);

  private:
    friend class FastLteHost;

    struct CellQueues
    {
        std::array<CellScheduler, 2> schedulers;
        bool active = false;
    };

    struct Attachment
    {
        FastLteHost* host = nullptr;
        std::optional<uint32_t> user;
    };

    /// The subframe that has begun.
    Subframe Now() const;

    // What hosts use.
    uint32_t Lease(FastLteHost& host, std::optional<uint32_t> user);
    Attachment At(uint32_t address) const;
    void SendUnicast(RadioPacket&& packet);
    void Broadcast(RadioPacket&& packet);

    void Offer(RadioPacket&& packet, Subframe eligible);
    void Enqueue(RadioPacket&& packet);
    void WakeAt(Subframe subframe);
    void Tick(Subframe now);
    void ServeCell(uint32_t cell, Subframe now);
    void CollectServed(Subframe now);
    void Deliver(const std::vector<RadioPacket>& packets);
    void DeliverBroadcast(const RadioPacket& packet);
    void ReportLoss(const RadioPacket& packet, const char* cause) const;

    static void OnCourseChange(FastLte* network, uint32_t user, Ptr<const MobilityModel> mobility);
    void FollowMovers();
    void ReselectAll();
    void MeasureBroadcast(uint32_t user);
    void CheckCoverage(uint32_t user);
    void FollowMarginalUsers();

    FastLteFeatures m_features;
    Subframe m_backhaul;
    Subframe m_delayBudget;
    int m_controlElements;
    int64_t m_subframeLength; ///< In time steps
    RadioMap m_map;
    LinkBudget m_links;
    CoverageWatch m_coverage;
    bool m_followsMarginalUsers = false;
    RadioAccess m_access;
    SchedulerContext m_context;
    std::optional<VoiceAdmission> m_admission;
    std::optional<MbsfnArea> m_mbsfn;

    std::vector<CellQueues> m_cells;
    std::vector<uint32_t> m_activeCells;
    PacketCalendar m_eligible;
    PacketCalendar m_arriving;
    Subframe m_nextTick = PacketCalendar::NEVER;

    std::vector<Attachment> m_hosts;       ///< By address
    std::vector<FastLteHost*> m_userHosts; ///< By user
    std::vector<uint32_t> m_listeners;     ///< Of the broadcast being delivered
    std::vector<Ptr<MobilityModel>> m_mobilities;
    std::set<uint32_t> m_movers;
};

} // namespace ns3::mcptt

#endif // MCPTT_FAST_LTE_H
