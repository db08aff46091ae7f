// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_KPI_TALLY_H
#define MCPTT_KPI_TALLY_H

#include "ns3/mcptt-kpi.h"
#include "ns3/mcptt-records.h"
#include "ns3/mcptt-run-writer.h"

#include <map>
#include <set>

// This folder decides what the events of a run mean for its KPIs and its verdict.
//
// KpiTally counts each request as a sample, as a miss, or apart from both. RefusalJudge tells it
// whether a refusal was the system's fault. ReceptionJudge works out who ought to have heard each
// talk burst and what they got. For that it uses Audience (who wants which group), ListenerPresence
// (when one user was owed one call's voice) and TalkerStays. ServiceLog follows who has service,
// which gives the availability. When the run ends, RunCaveats gathers its warnings and JudgeRun()
// writes its verdict.

namespace ns3::mcptt
{

/// Decides which KPI a request counts for and whether it is a miss, and sums the KPIs up. Times are
/// in nanoseconds.
class KpiTally
{
  public:
    /// The request that a sample measures.
    struct Request
    {
        int64_t time;
        CallId call;
        NameId user;
    };

    /// Adds the rows of `kpi_summary`, as yet without figures. Requests and bursts that begin
    /// before `measureFrom` do not count.
    KpiTally(RunWriter& writer, const KpiTargets& targets, int64_t measureFrom);

    int64_t GetLimit(Kpi kpi) const
    {
        return m_targets[kpi].limit.GetNanoSeconds();
    }

    /// Names a user whose client is not simulated. Requests that wait for that client are no
    /// samples.
    void AddOutsideUser(NameId user)
    {
        m_outsideUsers.insert(user);
    }

    bool IsOutside(NameId user) const
    {
        return m_outsideUsers.count(user) != 0;
    }

    /// The call's requests up to this time may have waited for an outside client.
    void NoteOutsideWait(CallId call, int64_t until)
    {
        m_outsideWaits[call] = until;
    }

    bool HasOutsideUsers() const
    {
        return !m_outsideUsers.empty();
    }

    /// In this function and the next, a refusal is a miss if `systemsFault` is true. `silence` is
    /// for how long the press has waited while nobody talked. Returns whether the press is a miss.
    bool CountPress(const FloorRequestRecord& press,
                    NameId user,
                    bool systemsFault,
                    int64_t silence,
                    int64_t now);
    /// Call it once for each attempt: with its outcome, or when the run ends.
    void CountAttempt(const CallRecord& attempt, bool systemsFault, int64_t now);
    /// Without values, the listener heard nothing of the burst that began at `time`.
    void CountReception(int64_t time,
                        std::optional<int64_t> mouthToEar,
                        std::optional<int64_t> clipped);
    /// Without a value, the request never succeeded.
    void CountRequest(Kpi kpi, const Request& request, std::optional<int64_t> value);

    /// Writes the figures. Call it after the last reception is written.
    void Finish();

  private:
    struct Counts
    {
        int64_t samples = 0;
        int64_t misses = 0;
        int64_t withoutValue = 0;
        int64_t earlyMisses = 0; ///< The misses before measuring began
        /// Samples with the value 0 get no row in m_scratch. Most samples of clipping are such.
        int64_t zeros = 0;
        std::map<std::string_view, int64_t> apart; ///< By reason
    };

    Counts& CountsOf(Kpi kpi)
    {
        return m_counts.at(static_cast<size_t>(kpi));
    }

    bool DependsOnOutside(const Request& request) const;
    void Count(Kpi kpi, int64_t time, std::optional<int64_t> value);
    void CountApart(Kpi kpi, const Request& request, const char* reason);
    void CountRinging(const Request& request, const Time& alerted);
    void CountUnanswered(Kpi kpi, const Request& request, int64_t now, const char* reason);
    std::array<std::optional<int64_t>, 4> Percentiles(Kpi kpi);

    RunWriter& m_writer;
    KpiTargets m_targets;
    int64_t m_measureFrom;
    std::array<Counts, ALL_KPIS.size()> m_counts;
    std::set<NameId> m_outsideUsers;
    std::map<CallId, int64_t> m_outsideWaits;
    RunWriter::Change m_addSample;
    sql::Database m_scratch; ///< Every value, for exact percentiles
    sql::Statement m_addValue;
};

} // namespace ns3::mcptt

#endif // MCPTT_KPI_TALLY_H
