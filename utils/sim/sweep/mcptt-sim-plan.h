// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SIM_PLAN_H
#define MCPTT_SIM_PLAN_H

#include "ns3/mcptt-sim-fingerprint.h"
#include "ns3/mcptt-sim-inputs.h"
#include "ns3/mcptt-sim.h"

#include <filesystem>
#include <utility>

// This folder does the work of `sweep` and `size`.
//
// A Plan holds what all runs share: the scenario, copies of its files (Inputs), and a fingerprint
// of those and of the program. RunBatch() makes the runs that the database lacks, in child
// processes or as a Slurm array. Each run is written to a file of its own, which Parts then moves
// into the database. mcptt-sim-points.h prints the result.
//
// `size` uses the same batches. Its Search bisects a Range of values, and reads each value's result
// as a Trial. It ends with an Answer, and the Bottleneck that explains it.

namespace ns3::mcptt::sim
{

/// One combination: each varied key with its value.
struct Point
{
    /// The text in `sweep_runs.point`, such as "a=1, b=2".
    std::string GetLabel() const;

    std::vector<std::pair<std::string, std::string>> values;
};

/// One run of a sweep.
struct Job
{
    Point point;
    int64_t replication;
};

/// What all the runs of a sweep share. Every file is read once, so it may be edited later.
struct Plan
{
    static constexpr int64_t MOST_RUNS = 100'000;

    /// `text` is the content of the scenario file, and `keys` are those varied. `inputs` stand in
    /// for the files that it names.
    Plan(const Arguments& arguments,
         std::string text,
         const std::vector<std::string>& keys,
         Inputs inputs = {});

    /// Builds the point's scenario without running it. Throws InputError.
    void Check(const Point& point) const;
    /// Checks a point, and copies the files that it reads. That may change `sweep`, so it must be
    /// done before the first run.
    void Include(const Point& point);
    /// The arguments of --set that make a job's scenario.
    std::vector<std::string> GetOverrides(const Job& job) const;
    /// The job's `runs.uid`, which is the same wherever and whenever it runs.
    std::string GetUid(const Job& job) const;
    std::string GetFolder() const;

    Arguments arguments;
    std::filesystem::path program = std::filesystem::read_symlink("/proc/self/exe");
    std::string text;
    std::string database;
    int64_t runs;
    std::vector<std::string> keys;
    Inputs inputs;
    std::string sweep; ///< The fingerprint of the scenario, the keys, the inputs and the code

  private:
    /// The work of a child process that checks a point.
    std::string Install(const Point& point) const;
    void UpdateFingerprint();

    std::string m_scenarioFingerprint;
    bool m_choosesStart = false; ///< True unless the user has set simulation.measure_from
};

/// The options of both `sweep` and `size`, after the command's own.
std::vector<Option> WithPlanOptions(std::vector<Option> own);

std::string DatabaseOf(const Arguments& arguments);

/// Where a sweep's runs wait for their turn to enter the database.
std::string PartsFolder(const std::string& database, const std::string& sweep);

} // namespace ns3::mcptt::sim

#endif // MCPTT_SIM_PLAN_H
