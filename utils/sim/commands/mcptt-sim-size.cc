// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-scenario-file.h"
#include "ns3/mcptt-sim-commands.h"
#include "ns3/mcptt-sim-search.h"

#include <algorithm>

namespace ns3::mcptt::sim
{
namespace
{

/// Three doublings.
constexpr int64_t DEFAULT_GROWTH = 8;

int64_t
ReadMostRuns(const Plan& plan)
{
    const int64_t most = plan.arguments.GetNumber("max-runs")
                             .value_or(std::min(DEFAULT_GROWTH * plan.runs, Plan::MOST_RUNS));
    if (most < plan.runs || most > Plan::MOST_RUNS)
    {
        throw InputError("--max-runs takes a number from --runs, which is " +
                         std::to_string(plan.runs) + ", to " + std::to_string(Plan::MOST_RUNS));
    }
    return most;
}

ExitStatus
Size(const Arguments& arguments)
{
    if (!arguments.Has("vary"))
    {
        throw InputError("size needs --vary KEY=LOW:HIGH, as in users.crew.count=10:500");
    }
    const Axis axis = ParseAxis(arguments.Get("vary"));
    Plan plan(arguments, ReadScenarioFile(arguments.operand), {axis.key});
    const Range range(plan, axis);
    plan.Include(range.GetPoint(0)); // The values are numbers, so they all read the same files
    Search search(plan, range, ReadMostRuns(plan));
    try
    {
        const Answer answer = search.Run();
        PublishAnswer(plan, range, answer, search.GetTried());
        return answer.verdict == Answer::RUNS_FAILED ? FAILED : DONE;
    }
    catch (const Search::Interruption&)
    {
        return INTERRUPTED;
    }
}

} // namespace

Command
SizeCommand()
{
    return {
        "size",
        "SCENARIO",
        "find the largest (or least) value that meets every KPI",
        WithPlanOptions(
            {{"vary", "KEY=LOW:HIGH", "the key and its range; also LOW:HIGH:STEP or A,B,C"},
             {"least", nullptr, "find the least value, as of cells or workers"},
             {"max-runs", "N", "the most replications near the limit; by default 8 times --runs"}}),
        &Size};
}

} // namespace ns3::mcptt::sim
