// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-scenario-file.h"
#include "ns3/mcptt-sim-batch.h"
#include "ns3/mcptt-sim-commands.h"
#include "ns3/mcptt-sim-points.h"
#include "ns3/mcptt-sim-progress.h"
#include "ns3/mcptt-sim-slurm.h"
#include "ns3/mcptt-sim-values.h"

#include <algorithm>
#include <iostream>

namespace ns3::mcptt::sim
{
namespace
{

constexpr size_t MOST_POINTS = 100'000;
constexpr size_t MOST_RUNS_IN_ALL = 1'000'000;

/// Each of the points with each of the axis's values.
std::vector<Point>
Combine(const std::vector<Point>& points, const Axis& axis)
{
    if (points.size() * axis.values.size() > MOST_POINTS)
    {
        throw InputError("a sweep can have at most " + std::to_string(MOST_POINTS) +
                         " combinations");
    }
    std::vector<Point> combined;
    for (const Point& point : points)
    {
        for (const std::string& value : axis.values)
        {
            combined.emplace_back(point).values.emplace_back(axis.key, value);
        }
    }
    return combined;
}

void
IncludeAll(Plan& plan, const std::vector<Point>& points)
{
    ProgressDisplay display(static_cast<double>(points.size()), "combinations checked", 0);
    for (size_t i = 0; i < points.size(); ++i)
    {
        plan.Include(points[i]);
        if (!plan.arguments.Has("quiet"))
        {
            display.Update(static_cast<double>(i + 1));
        }
    }
}

ExitStatus
Sweep(const Arguments& arguments)
{
    std::vector<std::string> keys;
    std::vector<Point> points(1);
    for (const std::string& argument : arguments.GetAll("vary"))
    {
        const Axis axis = ParseAxis(argument);
        keys.push_back(axis.key);
        points = Combine(points, axis);
    }
    if (keys.empty())
    {
        throw InputError("sweep needs --vary KEY=A,B,C; for replications alone, give one value");
    }
    if (arguments.Has(TASK_OPTION.name))
    {
        RunSlurmTask(arguments, points.front());
        return DONE;
    }
    Plan plan(arguments, ReadScenarioFile(arguments.operand), keys);
    if (points.size() * plan.runs > MOST_RUNS_IN_ALL)
    {
        throw InputError("a sweep can have at most " + std::to_string(MOST_RUNS_IN_ALL) +
                         " runs in all, not " + std::to_string(points.size() * plan.runs));
    }
    IncludeAll(plan, points);
    if (!RunBatch(plan, points))
    {
        return INTERRUPTED;
    }
    if (arguments.Has(JSON_OPTION.name))
    {
        std::cout << R"({"sweep":")" << plan.sweep << R"(","points":)" << PointsAsJson(plan, points)
                  << "}\n";
    }
    else
    {
        PrintPoints(plan, points, std::cout);
        PrintCircumstances(plan, points, std::cout);
    }
    const bool failed = std::any_of(points.begin(), points.end(), [&](const Point& point) {
        return CountFailed(plan, point) > 0;
    });
    return failed ? FAILED : DONE;
}

} // namespace

Command
SweepCommand()
{
    std::vector<Option> options =
        WithPlanOptions({{"vary", "KEY=A,B,C", "the values of a key; may be repeated", true}});
    options.push_back(TASK_OPTION);
    return {"sweep", "SCENARIO", "run every combination, with replications", options, &Sweep};
}

} // namespace ns3::mcptt::sim
