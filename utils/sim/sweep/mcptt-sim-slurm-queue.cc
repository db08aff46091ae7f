// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-sim-slurm-queue.h"

#include "ns3/mcptt-error.h"
#include "ns3/mcptt-sim-child.h"
#include "ns3/mcptt-sim-fingerprint.h"
#include "ns3/mcptt-sim-scenario.h"

#include <algorithm>
#include <boost/algorithm/string/predicate.hpp>
#include <boost/algorithm/string/split.hpp>
#include <charconv>
#include <filesystem>
#include <fstream>
#include <unistd.h>

namespace ns3::mcptt::sim
{
namespace
{

/// The clusters to which sbatch will go. Empty for the local one.
std::string
ChooseClusters(const Arguments& arguments)
{
    std::string clusters;
    for (const char* variable : {"SLURM_CLUSTERS", "SBATCH_CLUSTERS"})
    {
        if (const char* value = std::getenv(variable); value && *value != '\0')
        {
            clusters = value;
        }
    }
    for (const std::string& option : arguments.GetAll("sbatch"))
    {
        if (boost::starts_with(option, "clusters=") || boost::starts_with(option, "cluster="))
        {
            clusters = option.substr(option.find('=') + 1);
        }
    }
    return clusters;
}

/// Runs squeue or scontrol without the variables by which users filter and format their output.
std::string
Ask(std::vector<std::string> words, const std::string& clusters)
{
    if (!clusters.empty())
    {
        words.insert(words.begin() + 1, "--clusters=" + clusters);
    }
    std::vector<std::string> hidden{"SLURM_CLUSTERS"};
    for (char** entry = environ; *entry; ++entry)
    {
        if (boost::starts_with(*entry, "SQUEUE_") || boost::starts_with(*entry, "SCONTROL_"))
        {
            hidden.emplace_back(*entry, std::string_view(*entry).find('='));
        }
    }
    return RunProgram(words, hidden);
}

/// The number in "NAME = 5" or "NAME=5", in any case of letters.
std::optional<size_t>
FindNumber(const std::string& configuration, const std::string& name)
{
    std::vector<std::string> words;
    boost::split(
        words,
        configuration,
        [](char c) { return c == ' ' || c == '=' || c == ',' || c == '\n'; },
        boost::token_compress_on);
    for (size_t i = 1; i < words.size(); ++i)
    {
        size_t number = 0;
        if (boost::iequals(words[i - 1], name) &&
            std::from_chars(words[i].data(), words[i].data() + words[i].size(), number).ec ==
                std::errc())
        {
            return number;
        }
    }
    return std::nullopt;
}

/// The indices of an array must be below MaxArraySize, so from 0 there are that many.
size_t
AskForMostTasks(const std::string& cluster)
{
    const std::string configuration = Ask({"scontrol", "show", "config"}, cluster);
    const std::optional<size_t> size = FindNumber(configuration, "MaxArraySize");
    if (!size)
    {
        throw RunError("scontrol does not show it");
    }
    return std::min(*size, FindNumber(configuration, "max_array_tasks").value_or(*size));
}

} // namespace

SlurmQueue::SlurmQueue(const Plan& plan)
    : m_plan(plan),
      m_chosenClusters(ChooseClusters(plan.arguments)),
      m_noteFile(plan.GetFolder() + "/clusters")
{
}

std::string
SlurmQueue::GetJobName() const
{
    return "mcptt-" + Fingerprint(m_plan.GetFolder());
}

std::string
SlurmQueue::GetCancelCommand() const
{
    const std::string clusters = GetClustersOfJob();
    return "scancel " + (clusters.empty() ? "" : "--clusters " + clusters + " ") + "--name " +
           GetJobName();
}

bool
SlurmQueue::HasJob() const
{
    const std::string jobs = Ask({"squeue",
                                  "--all",
                                  "--noheader",
                                  "--format=%i",
                                  "--user=" + std::to_string(getuid()),
                                  "--name=" + GetJobName()},
                                 GetClustersOfJob());
    // Even without a header, squeue may print the name of each cluster that it asks.
    std::vector<std::string> lines;
    boost::split(lines, jobs, [](char c) { return c == '\n'; });
    return std::any_of(lines.begin(), lines.end(), [](const std::string& line) {
        return !line.empty() && !boost::starts_with(line, "CLUSTER:");
    });
}

size_t
SlurmQueue::LimitTasks(size_t wanted) const
{
    std::vector<std::string> clusters;
    boost::split(clusters, m_chosenClusters, [](char c) { return c == ','; });
    for (const std::string& cluster : clusters)
    {
        try
        {
            wanted = std::min(wanted, AskForMostTasks(cluster));
        }
        catch (const RunError& error)
        {
            PrintWarning("cannot learn MaxArraySize (" + std::string(error.what()) +
                         "); if sbatch refuses the array, give --tasks");
        }
    }
    return wanted;
}

std::string
SlurmQueue::Submit(const std::vector<std::string>& words) const
{
    std::vector<std::string> command{"sbatch", "--parsable"};
    for (const std::string& option : m_plan.arguments.GetAll("sbatch"))
    {
        command.push_back("--" + option);
    }
    command.push_back("--job-name=" + GetJobName());
    command.insert(command.end(), words.begin(), words.end());

    WriteSlurmFile(m_noteFile, m_chosenClusters + "\n");
    std::string answer;
    try
    {
        answer = RunProgram(command);
    }
    catch (const RunError&)
    {
        std::filesystem::remove(m_noteFile); // A misspelt cluster would fail every later squeue
        throw;
    }
    // The last line is "NUMBER" or "NUMBER;CLUSTER". A site's defaults may have chosen the cluster.
    answer.erase(answer.find_last_not_of('\n') + 1);
    answer.erase(0, answer.rfind('\n') + 1);
    const size_t semicolon = answer.find(';');
    if (semicolon != std::string::npos)
    {
        WriteSlurmFile(m_noteFile, answer.substr(semicolon + 1) + "\n");
    }
    return answer.substr(0, semicolon);
}

std::string
SlurmQueue::GetClustersOfJob() const
{
    std::string noted;
    return std::getline(std::ifstream(m_noteFile), noted) ? noted : m_chosenClusters;
}

void
WriteSlurmFile(const std::string& path, const std::string& content)
{
    // The file appears whole or not at all, even if this program is killed or a node looks early.
    const std::string draft = path + ".new";
    std::ofstream file(draft, std::ios::binary);
    file << content;
    file.close();
    if (!file || std::rename(draft.c_str(), path.c_str()) != 0)
    {
        throw RunError("cannot write " + path);
    }
}

} // namespace ns3::mcptt::sim
