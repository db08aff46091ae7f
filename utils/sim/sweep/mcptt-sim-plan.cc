// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-sim-plan.h"

#include "ns3/mcptt-scenario-file.h"
#include "ns3/mcptt-sim-scenario.h"
#include "ns3/mcptt-wording.h"

#include <algorithm>
#include <filesystem>
#include <set>

namespace ns3::mcptt::sim
{
namespace
{

constexpr int64_t DEFAULT_RUNS = 5;
constexpr int64_t MOST_JOBS = 1000;
constexpr int64_t MOST_TASKS = 100'000;
constexpr int64_t LONGEST_FILE_WAIT_S = 3600;
constexpr const char* RUN_KEY = "simulation.run";
constexpr const char* START_KEY = "simulation.measure_from";

void
CheckOptions(const Arguments& arguments, const std::vector<std::string>& varied)
{
    std::set<std::string> keys;
    for (const std::string& setting : arguments.GetAll(SET_OPTION.name))
    {
        keys.insert(ParseOverride(setting).first);
    }
    for (const std::string& key : varied)
    {
        if (!keys.insert(key).second)
        {
            throw InputError("--vary " + key + ": another --vary or --set has this key too");
        }
    }
    if (keys.count(RUN_KEY) != 0)
    {
        throw InputError(std::string("each replication sets ") + RUN_KEY +
                         "; use --runs, or set simulation.seed");
    }
    if (arguments.GetNumber("runs") > Plan::MOST_RUNS)
    {
        throw InputError("--runs takes at most " + std::to_string(Plan::MOST_RUNS));
    }
    if (arguments.GetNumber("jobs") > MOST_JOBS)
    {
        throw InputError("--jobs takes at most " + std::to_string(MOST_JOBS));
    }
    if (arguments.GetNumber("tasks") > MOST_TASKS)
    {
        throw InputError("--tasks takes at most " + std::to_string(MOST_TASKS));
    }
    if (arguments.GetNumber("file-wait") > LONGEST_FILE_WAIT_S)
    {
        throw InputError("--file-wait takes at most " + std::to_string(LONGEST_FILE_WAIT_S));
    }
    for (const std::string option : {"sbatch", "tasks", "file-wait"})
    {
        if (arguments.Has(option) && !arguments.Has("slurm"))
        {
            throw InputError("--" + option + " needs --slurm");
        }
    }
}

[[noreturn]] void
Refuse(const Point& point, const InputError& error)
{
    throw InputError((point.values.empty() ? "" : "with " + point.GetLabel() + ": ") +
                     error.what());
}

/// The scenario as TOML with every default filled in. A scenario that is valid only together with
/// the varied keys is given as it was written.
std::string
DescribeScenario(const Scenario::Text& text,
                 const std::vector<std::string>& settings,
                 Inputs& inputs)
{
    try
    {
        return inputs.AskChildAndCopy(
            [&] { return Scenario(text, settings).GetResultsOptions().scenario; });
    }
    catch (const InputError&)
    {
        Setting root = ParseToml(text.toml, text.name);
        for (const std::string& setting : settings)
        {
            ApplyOverride(root, ParseOverride(setting));
        }
        return root.ToToml();
    }
}

bool
NamesStart(const Scenario::Text& text,
           const std::vector<std::string>& settings,
           const std::vector<std::string>& keys)
{
    Setting root = ParseToml(text.toml, text.name);
    for (const std::string& setting : settings)
    {
        if (setting.find("simulation") < setting.find('='))
        {
            ApplyOverride(root, ParseOverride(setting));
        }
    }
    Setting* simulation = root.Find("simulation");
    return (simulation && simulation->Find("measure_from")) ||
           std::count(keys.begin(), keys.end(), START_KEY) != 0;
}

} // namespace

std::string
Point::GetLabel() const
{
    std::string label;
    for (const auto& [key, value] : values)
    {
        label.append(label.empty() ? "" : ", ").append(key).append("=").append(value);
    }
    return label;
}

Plan::Plan(const Arguments& arguments,
           std::string text,
           const std::vector<std::string>& keys,
           Inputs inputs)
    : arguments(arguments),
      text(std::move(text)),
      database(DatabaseOf(arguments)),
      runs(arguments.GetNumber("runs").value_or(DEFAULT_RUNS)),
      keys(keys),
      inputs(std::move(inputs))
{
    CheckOptions(arguments, keys);
    m_scenarioFingerprint = Fingerprint(DescribeScenario({this->text, arguments.operand},
                                                         arguments.GetAll(SET_OPTION.name),
                                                         this->inputs) +
                                        Setting::List(keys).ToToml());
    m_choosesStart =
        !NamesStart({this->text, arguments.operand}, arguments.GetAll(SET_OPTION.name), keys);
    UpdateFingerprint();
}

void
Plan::Check(const Point& point) const
{
    try
    {
        inputs.AskChildWithCopies([&] { return Install(point); });
    }
    catch (const InputError& error)
    {
        Refuse(point, error);
    }
}

void
Plan::Include(const Point& point)
{
    try
    {
        inputs.AskChildAndCopy([&] { return Install(point); });
    }
    catch (const InputError& error)
    {
        Refuse(point, error);
    }
    UpdateFingerprint();
}

std::string
Plan::Install(const Point& point) const
{
    const InstalledScenario scenario({text, arguments.operand},
                                     GetOverrides({point, 1}),
                                     arguments.hooks,
                                     [](const std::string& /* its runs warn */) {});
    return "";
}

void
Plan::UpdateFingerprint()
{
    sweep = Fingerprint(m_scenarioFingerprint + FingerprintOfCode() +
                        Fingerprint(arguments.hooks.variant) +
                        inputs.Describe(std::filesystem::path(arguments.operand).parent_path()));
}

std::vector<std::string>
Plan::GetOverrides(const Job& job) const
{
    std::vector<std::string> overrides = arguments.GetAll(SET_OPTION.name);
    for (const auto& value : job.point.values)
    {
        overrides.push_back(Point{{value}}.GetLabel());
    }
    if (m_choosesStart)
    {
        overrides.push_back(START_KEY + std::string("=auto"));
    }
    overrides.push_back(RUN_KEY + ("=" + std::to_string(job.replication)));
    return overrides;
}

std::string
Plan::GetUid(const Job& job) const
{
    return sweep + "-" + Fingerprint(job.point.GetLabel()) + "-" + std::to_string(job.replication);
}

std::string
Plan::GetFolder() const
{
    return PartsFolder(database, sweep);
}

std::vector<Option>
WithPlanOptions(std::vector<Option> own)
{
    own.insert(own.end(),
               {{"runs", "N", "replications of each value or combination; by default 5"},
                {"jobs", "J", "runs at once; by default one for each core"},
                {"db", "FILE", "the database; by default results.db"},
                SET_OPTION,
                JSON_OPTION,
                {"quiet", nullptr, "show no progress; warnings still appear"},
                {"slurm", nullptr, "submit the runs as a Slurm job array, and wait for it"},
                {"sbatch", "NAME=VALUE", "hand --NAME=VALUE to sbatch; may be repeated", true},
                {"tasks", "N", "with --slurm, the most tasks of the array; by default 1000"},
                {"file-wait", "S", "with --slurm, seconds to wait for late files; by default 90"}});
    return own;
}

std::string
DatabaseOf(const Arguments& arguments)
{
    return arguments.Get("db", "results.db");
}

std::string
PartsFolder(const std::string& database, const std::string& sweep)
{
    return std::filesystem::weakly_canonical(std::filesystem::absolute(database)).string() + "." +
           sweep + ".parts";
}

} // namespace ns3::mcptt::sim
