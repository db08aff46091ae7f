// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_RESULTS_HELPER_H
#define MCPTT_RESULTS_HELPER_H

#include "ns3/mcptt-kpi.h"
#include "ns3/mcptt-results-summary.h"
#include "ns3/mcptt-run-warning.h"

#include "ns3/ptr.h"

#include <memory>
#include <string>
#include <utility>
#include <vector>

// This folder turns a simulation into a results database, and reads such databases.
//
// ResultsHelper connects to the trace sources of a run. It hands their records to the classes in
// `logs`, which make rows of them and ask those in `judging` what each event means for the KPIs.
// `database` holds the schema and writes the rows, and `statistics` works out confidence intervals.
// The other files here open, migrate and merge databases, print a run's summary and a call's
// message ladder, and write packet captures.

namespace ns3::mcptt
{

class AccessNetwork;
class CallTraffic;
class Entity;
class McpttHelper;
class Transport;

/// How much a run records. Each level includes the one before it.
enum class ResultsDetail : uint8_t
{
    KPI,        ///< Calls, participants, presses, receptions and load
    SIGNALLING, ///< Messages other than voice, transitions and timer events
    MEDIA,      ///< Every voice frame
};

/// How a run ended.
enum class RunStatus : uint8_t
{
    COMPLETE,
    INTERRUPTED,
    FAILED,
};

struct ResultsOptions
{
    ResultsDetail detail = ResultsDetail::SIGNALLING;
    KpiTargets targets;
    std::string scenario; ///< The complete TOML that repeats the run, if there is one
    std::vector<std::pair<std::string, std::string>> parameters; ///< Key and value; the last wins
    Time measureFrom{}; ///< Requests, bursts and service before this count for no KPI
    std::vector<RunWarning> warnings{}; ///< Known beforehand, and stored with those of the run
};

/// Adds one run to a results database:
///
///     ResultsHelper results("results.db");
///     mcptt.Install();
///     results.Watch(mcptt);
///     mcptt.Run(Seconds(60));
///     results.Finish();
///     results.PrintSummary(std::cout);
///     Simulator::Destroy();
class ResultsHelper
{
  public:
    /// Creates the database if need be, and adds a run with the status "running". Throws InputError
    /// if the file is something else, which it leaves untouched, or cannot be written.
    explicit ResultsHelper(const std::string& path, const ResultsOptions& options = {});
    /// Marks the run "failed" unless Finish() has succeeded.
    ~ResultsHelper();
    ResultsHelper(const ResultsHelper&) = delete;
    ResultsHelper& operator=(const ResultsHelper&) = delete;

    /// Records all the parts of a helper. Call it after Install(), and before the run.
    void Watch(McpttHelper& mcptt);
    /// Records what a client or a function reports. Name it first.
    void Watch(const Ptr<Entity>& entity);
    /// Records the messages that the named entity sends and receives on one of its transports.
    void Watch(const std::string& entityName, const Ptr<Transport>& transport);
    /// Records the load of a network's cells.
    void Watch(const Ptr<AccessNetwork>& network);
    /// Records the arrivals of generated calls.
    void Watch(const Ptr<CallTraffic>& traffic);

    /// Stores a figure of your own with this run. Call it before Finish(). A sweep gives the mean
    /// of each metric over a point's runs, with a confidence interval. Metrics are not judged.
    ///
    /// The name has 1 to 100 bytes and the unit at most 20, in UTF-8 without control characters.
    /// The value lies within +-1e100, or is NaN to say that this run has none. A run has at most
    /// 1000 metrics, and each name once. Anything else throws InputError.
    void AddMetric(const std::string& name, double value, const std::string& unit = "");

    /// Collects open measurements, computes the KPIs and closes the database. Call it after
    /// Simulator::Run() and before Simulator::Destroy(). A write that fails while the simulation
    /// runs stops the simulator; this function then throws RunError with the cause.
    void Finish(RunStatus status = RunStatus::COMPLETE);

    /// Prints this run's KPI table. Call Finish() first.
    void PrintSummary(std::ostream& out, SummaryFormat format = SummaryFormat::TEXT) const;

    /// The rows of `run_warnings`. Call Finish() first.
    const std::vector<RunWarning>& GetWarnings() const;

    /// This run's `run_id`.
    int64_t GetRunId() const;

  private:
    struct Impl;

    std::unique_ptr<Impl> m_impl;
};

} // namespace ns3::mcptt

#endif // MCPTT_RESULTS_HELPER_H
