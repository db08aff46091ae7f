// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-sim-slurm.h"

#include "ns3/mcptt-error.h"
#include "ns3/mcptt-scenario-file.h"
#include "ns3/mcptt-sim-interrupt.h"
#include "ns3/mcptt-sim-progress.h"
#include "ns3/mcptt-sim-slurm-queue.h"

#include <boost/algorithm/string/replace.hpp>
#include <charconv>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <sstream>
#include <thread>

namespace ns3::mcptt::sim
{
namespace
{

namespace fs = std::filesystem;
using Clock = std::chrono::steady_clock;

/// Many clusters limit a user's jobs to this, and count each task as one.
constexpr int64_t DEFAULT_MOST_TASKS = 1000;
/// By default, an NFS client may take 60 s to see a new file in a folder.
constexpr int64_t DEFAULT_FILE_WAIT_S = 90;
constexpr std::chrono::milliseconds POLL_INTERVAL{200};
constexpr std::chrono::seconds LONGEST_SQUEUE_INTERVAL{30};
constexpr int MOST_SQUEUE_FAILURES = 5;
constexpr const char* SCENARIO_COPY = "/scenario.toml";
constexpr const char* INPUTS_COPY = "/inputs";

std::string
QuoteForShell(const std::string& word)
{
    return "'" + boost::replace_all_copy(word, "'", "'\\''") + "'";
}

std::chrono::seconds
GetFileWait(const Plan& plan)
{
    return std::chrono::seconds(
        plan.arguments.GetNumber("file-wait").value_or(DEFAULT_FILE_WAIT_S));
}

std::string
TaskFile(const Plan& plan, size_t task, const char* extension)
{
    return plan.GetFolder() + "/task-" + std::to_string(task) + extension;
}

std::string
CommandFor(const Plan& plan, const Job& job)
{
    std::string command = QuoteForShell(plan.program) + " sweep";
    const auto add = [&](const std::string& option, const std::string& value) {
        command += " --" + option + "=" + QuoteForShell(value);
    };
    add("db", plan.database);
    add(TASK_OPTION.name, plan.sweep + ":" + std::to_string(job.replication));
    for (const std::string& setting : plan.arguments.GetAll(SET_OPTION.name))
    {
        add(SET_OPTION.name, setting);
    }
    for (const auto& value : job.point.values)
    {
        add("vary", Point{{value}}.GetLabel());
    }
    return command + " -- " + QuoteForShell(plan.arguments.operand) + "\n";
}

/// What sbatch is given. A node may be as late to see its task's file as this is to see a part.
std::string
ArrayScript(const Plan& plan, bool isArray)
{
    return "#!/bin/sh\ntask=" + QuoteForShell(plan.GetFolder()) + "/task-" +
           (isArray ? "$SLURM_ARRAY_TASK_ID" : "0") +
           ".sh\nleft=" + std::to_string(GetFileWait(plan).count()) +
           "\nwhile [ ! -f \"$task\" ] && [ $((left -= 1)) -ge 0 ]; do sleep 1; done\n"
           "exec sh \"$task\"\n";
}

/// Returns the number of tasks, to which the jobs are dealt out in turn.
size_t
Submit(const Plan& plan, const SlurmQueue& queue, const std::vector<Job>& jobs)
{
    const std::string folder = plan.GetFolder();
    WriteSlurmFile(folder + SCENARIO_COPY, plan.text);
    WriteSlurmFile(folder + INPUTS_COPY, plan.inputs.Pack());
    const size_t arraySize = queue.LimitTasks(
        std::min<size_t>(jobs.size(),
                         plan.arguments.GetNumber("tasks").value_or(DEFAULT_MOST_TASKS)));
    const bool isArray = arraySize > 0;
    const size_t tasks = isArray ? arraySize : 1;
    for (size_t task = 0; task < tasks; ++task)
    {
        std::string script = "cd " + QuoteForShell(fs::current_path()) + " || exit\n";
        for (size_t i = task; i < jobs.size(); i += tasks)
        {
            script += CommandFor(plan, jobs[i]);
        }
        WriteSlurmFile(TaskFile(plan, task, ".sh"), script);
        fs::remove(TaskFile(plan, task, ".log"));
    }
    WriteSlurmFile(folder + "/array.sh", ArrayScript(plan, isArray));

    std::vector<std::string> words{"--output=" + boost::replace_all_copy(folder, "%", "%%") +
                                   (isArray ? "/task-%a.log" : "/task-0.log")};
    if (isArray)
    {
        words.push_back("--array=0-" + std::to_string(tasks - 1) +
                        (plan.arguments.Has("jobs") ? "%" + plan.arguments.Get("jobs") : ""));
    }
    words.push_back(folder + "/array.sh");
    const std::string number = queue.Submit(words);
    if (!plan.arguments.Has("quiet"))
    {
        std::cerr << "Submitted job " << number << " with " << tasks
                  << (tasks == 1 ? " task\n" : " tasks\n");
    }
    return tasks;
}

/// Collects parts until the array has left the queue. It asks Slurm ever more seldom.
void
Wait(const Plan& plan, const SlurmQueue& queue, Parts& parts)
{
    const auto total = static_cast<double>(parts.GetMissing().size());
    ProgressDisplay display(total, "runs", 0);
    const Clock::time_point start = Clock::now();
    for (int failures = 0; !IsInterrupted();)
    {
        try
        {
            if (!queue.HasJob())
            {
                return;
            }
            failures = 0;
        }
        catch (const RunError&)
        {
            if (++failures == MOST_SQUEUE_FAILURES)
            {
                throw;
            }
        }
        const Clock::time_point next =
            Clock::now() +
            std::min<Clock::duration>((Clock::now() - start) / 10, LONGEST_SQUEUE_INTERVAL);
        do
        {
            std::this_thread::sleep_for(POLL_INTERVAL);
        } while (Clock::now() < next && !IsInterrupted());
        parts.Collect();
        if (!plan.arguments.Has("quiet") && total > 0)
        {
            display.Update(total - static_cast<double>(parts.GetMissing().size()));
        }
    }
    display.Erase();
    std::cerr << "The job goes on. To stop it: " << queue.GetCancelCommand() << '\n';
}

/// A network file system may show a part only some time after its task has ended.
void
WaitForLateParts(const Plan& plan, Parts& parts)
{
    const size_t missing = parts.GetMissing().size();
    if (missing > 0 && !IsInterrupted() && !plan.arguments.Has("quiet"))
    {
        std::cerr << "The job has ended. Waiting up to " << GetFileWait(plan).count()
                  << " s for the files of " << missing << (missing == 1 ? " run\n" : " runs\n");
    }
    const Clock::time_point end = Clock::now() + GetFileWait(plan);
    while (!parts.GetMissing().empty() && Clock::now() < end && !IsInterrupted())
    {
        std::this_thread::sleep_for(POLL_INTERVAL);
        parts.Collect();
    }
}

Inputs
ReadInputs(const std::string& path)
{
    // Together, the copies may be larger than ReadInputFile() allows.
    std::ifstream file(path, std::ios::binary);
    if (!file)
    {
        throw RunError("cannot read " + path);
    }
    std::ostringstream packed;
    packed << file.rdbuf();
    return Inputs(packed.str());
}

void
RecordLost(const Plan& plan, const Job& job, size_t task)
{
    std::ifstream log(TaskFile(plan, task, ".log"));
    std::string last;
    for (std::string line; std::getline(log, line);)
    {
        last = line.empty() ? last : line;
    }
    WriteFailedPart(plan, job, "its Slurm task left no result" + (last.empty() ? "" : ": " + last));
}

} // namespace

void
RunWithSlurm(const Plan& plan, Parts& parts)
{
    const SlurmQueue queue(plan);
    if (queue.HasJob())
    {
        std::cerr << "Waiting for the job " << queue.GetJobName()
                  << ", which was submitted earlier\n";
        Wait(plan, queue, parts);
    }
    const std::vector<Job> jobs = parts.GetMissing();
    if (jobs.empty() || IsInterrupted())
    {
        return;
    }
    const size_t tasks = Submit(plan, queue, jobs);
    Wait(plan, queue, parts);
    WaitForLateParts(plan, parts);
    std::set<std::string> lost;
    for (const Job& job : parts.GetMissing())
    {
        lost.insert(plan.GetUid(job));
    }
    for (size_t i = 0; i < jobs.size() && !IsInterrupted(); ++i)
    {
        if (lost.count(plan.GetUid(jobs[i])) != 0)
        {
            RecordLost(plan, jobs[i], i % tasks);
        }
    }
}

void
RunSlurmTask(const Arguments& arguments, const Point& point)
{
    const std::string task = arguments.Get(TASK_OPTION.name);
    const std::string sweep = task.substr(0, task.find(':'));
    Job job{point, 0};
    std::from_chars(task.data() + task.find(':') + 1, task.data() + task.size(), job.replication);
    if (sweep == task || job.replication < 1)
    {
        throw InputError("--task is only for the scripts that --slurm writes");
    }
    std::vector<std::string> keys;
    for (const auto& [key, value] : point.values)
    {
        keys.emplace_back(key);
    }
    const std::string folder = PartsFolder(DatabaseOf(arguments), sweep);
    const Plan plan(arguments,
                    ReadScenarioFile(folder + SCENARIO_COPY),
                    keys,
                    ReadInputs(folder + INPUTS_COPY));
    if (plan.sweep != sweep)
    {
        throw RunError("the program or ns-3 on this node is not the one that submitted the sweep");
    }
    if (!HasPart(plan, job))
    {
        SimulatePart(plan, job, [](double /* share */) {});
    }
}

} // namespace ns3::mcptt::sim
