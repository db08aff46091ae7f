// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-run-caveats.h"

#include "ns3/mcptt-deployment-helper.h"
#include "ns3/mcptt-fast-lte-network.h"
#include "ns3/mcptt-ideal-network.h"
#include "ns3/mcptt-ideal-sidelink.h"
#include "ns3/mcptt-kpi-evidence.h"
#include "ns3/mcptt-wording.h"

#include "ns3/boolean.h"
#include "ns3/double.h"

#include <algorithm>
#include <boost/algorithm/string/join.hpp>
#include <set>

namespace ns3::mcptt
{
namespace
{

constexpr const char* IDEAL_RADIO = "ideal-radio";
/// A site and the ring around it.
constexpr uint32_t SITES_FOR_NEIGHBOURS = 7;

// R-6.15.3.2-005 and R-6.15.4.2-002 name no time, so we ask for a tenth of the samples.
constexpr const char* BUSIEST = R"sql(
SELECT name, printf('%.0f', 100 * avg(share > 0.7)), printf('%.0f', 100 * avg(share)) FROM (
    SELECT 'the downlink of cell ' || cell AS name, downlink_share AS share FROM cell_load
    WHERE run_id = ?1 AND time_s > ?2
    UNION ALL SELECT 'the uplink of cell ' || cell, uplink_share FROM cell_load
    WHERE run_id = ?1 AND time_s > ?2
    UNION ALL SELECT entity, utilisation FROM server_load WHERE run_id = ?1 AND time_s > ?2)
GROUP BY name HAVING avg(share > 0.7) >= 0.1 ORDER BY avg(share > 0.7) DESC, avg(share) DESC, name
)sql";

constexpr const char* UNSPOKEN = R"sql(
SELECT group_concat(part, ', ') FROM (
    SELECT printf('%.1f s (%s)', 0.02 * sum(frames), cause) AS part FROM unspoken
    WHERE run_id = ? AND time_s >= ? GROUP BY cause ORDER BY cause)
)sql";

constexpr int64_t NOTABLE_REFUSALS = 10;
constexpr const char* REFUSALS =
    "SELECT sum(requests) FROM kpi_apart WHERE run_id = ? AND reason IN ('denied', 'refused')";

template <typename Value>
auto
AttributeOf(const ObjectBase& object, const char* name)
{
    Value value;
    object.GetAttribute(name, value);
    return value.Get();
}

/// The effects of a real network that the model lacks, or that are switched off.
std::vector<std::string>
ListMissingEffects(const Ptr<CellularNetwork>& network)
{
    const bool hasThem = DynamicCast<FastLteNetwork>(network) != nullptr;
    std::vector<std::string> missing;
    for (const auto& [attribute, effect] :
         {std::pair("Shadowing", "shadowing"), {"LinkMargin", "margin for fading"}})
    {
        if (!hasThem || AttributeOf<DoubleValue>(*network, attribute) == 0)
        {
            missing.emplace_back(effect);
        }
    }
    for (const auto& [attribute, effect] : {std::pair("SchedulingRequests", "scheduling requests"),
                                            {"ControlChannelLimit", "limit on the control channel"},
                                            {"IdleMode", "idle mode"}})
    {
        if (!hasThem || !AttributeOf<BooleanValue>(*network, attribute))
        {
            missing.emplace_back(effect);
        }
    }
    return missing;
}

void
DescribeNetwork(const Ptr<AccessNetwork>& network, std::vector<RunWarning>& found)
{
    if (DynamicCast<IdealNetwork>(network))
    {
        found.push_back(
            {IDEAL_RADIO, "an ideal network, with no radio and no limit on capacity", true});
    }
    const auto cellular = DynamicCast<CellularNetwork>(network);
    if (!cellular)
    {
        return;
    }
    if (const auto missing = ListMissingEffects(cellular); !missing.empty())
    {
        found.push_back(
            {IDEAL_RADIO, "an idealised radio (no " + boost::join(missing, ", no ") + ")", true});
    }
    const std::vector<Cell>& cells = cellular->GetLayout().GetCells();
    if (cells.back().site + 1 < SITES_FOR_NEIGHBOURS)
    {
        found.push_back(
            {"no-neighbours",
             std::string(cells.size() == 1 ? "a cell without neighbours"
                                           : "cells without a full ring of neighbours") +
                 ", whose interference would take much of the capacity",
             true});
    }
}

std::vector<RunWarning>
FindAssumptions(McpttHelper& mcptt)
{
    bool anyOffNetwork = false;
    std::set<std::string> homes;
    for (const Ptr<Entity>& entity : mcptt.GetEntities())
    {
        if (DynamicCast<Client>(entity))
        {
            const UserProfile& user = mcptt.GetProfile(entity->GetName());
            anyOffNetwork = anyOffNetwork || mcptt.IsOnSidelink(user.name);
            if (!user.offNetwork)
            {
                homes.insert(user.home);
            }
        }
    }
    std::vector<RunWarning> found;
    if (!homes.empty())
    {
        DescribeNetwork(mcptt.GetNetwork(), found);
    }
    if (anyOffNetwork && DynamicCast<IdealSidelink>(mcptt.GetSidelink()))
    {
        found.push_back(
            {IDEAL_RADIO, "an ideal sidelink, with a sharp range and no collisions", true});
    }
    if (std::any_of(homes.begin(), homes.end(), [&](const std::string& home) {
            return AttributeOf<TimeValue>(*mcptt.GetParticipatingFunction(home), "SipTime")
                .IsZero();
        }))
    {
        found.push_back({"instant-servers", "servers that take no time (sip_time is 0)", true});
    }
    return found;
}

/// Says so if a cell or a function was loaded beyond what TS 22.179's KPIs are meant for.
std::vector<RunWarning>
FindHighLoad(const sql::Database& database, int64_t runId, double fromSeconds)
{
    sql::Statement busiest(database, BUSIEST);
    if (!busiest.With({runId, fromSeconds}).Next())
    {
        return {};
    }
    return {{"high-load",
             "load above the 70 % to which the KPIs of TS 22.179 apply: " + busiest.Text(0) +
                 " was above it for " + busiest.Text(1) + " % of the time, and used to " +
                 busiest.Text(2) + " % on average",
             true}};
}

/// Warns if KPIs fail only through what happened before `startUpEnd` seconds.
std::vector<RunWarning>
FindStartUpFailures(const sql::Database& database,
                    int64_t runId,
                    double startUpEnd,
                    bool withScript)
{
    std::set<std::string> failing;
    sql::Statement row(database, "SELECT kpi FROM kpi_results WHERE run_id = ? AND NOT pass");
    for (row.With({runId}); row.Next();)
    {
        failing.insert(row.Text(0));
    }
    if (failing.empty())
    {
        return {};
    }
    for (const KpiEvidence& later : ReadEvidence(database, {runId}, startUpEnd))
    {
        if (!later.Weigh().pass)
        {
            failing.erase(later.kpi);
        }
    }
    if (failing.empty())
    {
        return {};
    }
    const std::string end = FormatNumber(startUpEnd);
    const std::string reason =
        withScript ? " s. That time has both an action or a fault and the start of the generated "
                     "talk, when all groups set up their calls at once; to tell their effects "
                     "apart, move an early action or fault later"
                   : " s, when the generated talk starts and all groups set up their calls at "
                     "once; simulation.measure_from = \"" +
                         end + "s\" leaves that out";
    return {{"start",
             boost::join(failing, ", ") + (failing.size() == 1 ? " fails" : " fail") +
                 " only through what happens before " + end + reason}};
}

/// Warns of what the system has kept users from saying, which no row of `receptions` shows.
std::vector<RunWarning>
FindUnspoken(const sql::Database& database, int64_t runId, double fromSeconds)
{
    sql::Statement causes(database, UNSPOKEN);
    if (!causes.With({runId, fromSeconds}).Next() || causes.IsNull(0))
    {
        return {};
    }
    return {
        {"unspoken", "speech that users could not say counts as lost voice: " + causes.Text(0)}};
}

/// Warns if many requests were turned down in a way that no KPI counts.
std::vector<RunWarning>
FindRefusals(const sql::Database& database, int64_t runId)
{
    sql::Statement counts(database, REFUSALS);
    counts.With({runId}).Next();
    if (counts.Integer(0) < NOTABLE_REFUSALS)
    {
        return {};
    }
    return {{"refusals",
             counts.Text(0) + " calls and presses were refused by a busy user, a person or a "
                              "policy, and count in no KPI"}};
}

} // namespace

RunCaveats::RunCaveats(std::vector<RunWarning> known)
    : m_known(std::move(known))
{
}

void
RunCaveats::Watch(McpttHelper& mcptt)
{
    m_assumptions = FindAssumptions(mcptt);
    m_ofHelper = mcptt.GetWarnings();
    m_startUp = mcptt.GetStartUp();
}

std::vector<RunWarning>
RunCaveats::Gather(const sql::Database& database,
                   int64_t runId,
                   const Time& measureFrom,
                   const Time& runEnd) const
{
    std::vector<RunWarning> all = m_known;
    const auto add = [&](const std::vector<RunWarning>& more) {
        all.insert(all.end(), more.begin(), more.end());
    };
    if (m_ofHelper)
    {
        add(*m_ofHelper);
    }
    const Time from = Max(measureFrom, m_startUp.warmUp);
    // If measuring starts by the rule, only an early action or fault keeps some of the burst in.
    const bool byRule = measureFrom == m_startUp.GetEnd(runEnd);
    if (const Time end = byRule ? m_startUp.GetBurstEnd(runEnd) : m_startUp.GetEnd(runEnd);
        end > from)
    {
        add(FindStartUpFailures(database, runId, end.GetSeconds(), byRule));
    }
    add(FindUnspoken(database, runId, measureFrom.GetSeconds()));
    add(FindRefusals(database, runId));
    add(m_assumptions);
    add(FindHighLoad(database, runId, from.GetSeconds()));
    return all;
}

} // namespace ns3::mcptt
