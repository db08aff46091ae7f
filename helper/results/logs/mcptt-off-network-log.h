// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_OFF_NETWORK_LOG_H
#define MCPTT_OFF_NETWORK_LOG_H

#include "ns3/mcptt-records.h"
#include "ns3/mcptt-run-writer.h"

#include <map>
#include <set>

namespace ns3::mcptt
{

/// Works out what no single client of an off-network call knows: when the call has ended, and when
/// two users held the floor at once.
class OffNetworkLog
{
  public:
    explicit OffNetworkLog(RunWriter& writer);

    void Note(const CallRecord& record);
    /// Returns true if this brings the first participant into an off-network call, or takes the
    /// last out of it.
    bool Note(const ParticipantRecord& record);
    void Note(const BurstRecord& record, NameId talker, int64_t now);
    void Finish(int64_t runEnd);

  private:
    /// The calls of a team that has split share their group's floor; a private call has its own.
    using Floor = std::pair<NameId, CallId>;

    struct Call
    {
        Floor floor;
        std::set<NameId> participants = {};
    };

    struct Talk
    {
        BurstId burst;
        CallId call;
        NameId talker;
        int64_t started;
    };

    void EndTalk(const Floor& floor, BurstId burst, int64_t now);

    RunWriter& m_writer;
    RunWriter::Change m_addOverlap;
    std::map<CallId, Call> m_calls;
    std::map<Floor, std::vector<Talk>>
        m_talks; ///< The bursts under way, in the order of their start
};

} // namespace ns3::mcptt

#endif // MCPTT_OFF_NETWORK_LOG_H
