// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-sim-run.h"

#include "ns3/mcptt-pcap-recorder.h"
#include "ns3/mcptt-sim-commands.h"
#include "ns3/mcptt-sim-interrupt.h"
#include "ns3/mcptt-sim-progress.h"
#include "ns3/mcptt-wording.h"

#include "ns3/simulator.h"

#include <filesystem>
#include <iostream>

namespace ns3::mcptt::sim
{
namespace
{

namespace fs = std::filesystem;

constexpr int64_t LEAST_POLL_MS = 10;
constexpr int64_t MOST_POLLS = 1'000'000;

/// Looks at the wall clock and for an interruption from events of its own, which change no result.
class Monitor
{
  public:
    Monitor(const Time& duration, bool quiet)
        : m_step(Max(MilliSeconds(LEAST_POLL_MS), duration / MOST_POLLS)),
          m_poll(Simulator::ScheduleNow(&Monitor::Poll, this))
    {
        if (!quiet)
        {
            m_display.emplace(duration.GetSeconds());
        }
    }

    ~Monitor()
    {
        m_poll.Cancel();
    }

    void Warn(const std::string& text)
    {
        if (m_display)
        {
            m_display->Erase();
        }
        PrintWarning(text);
    }

  private:
    void Poll()
    {
        if (IsInterrupted())
        {
            Simulator::Stop();
        }
        if (m_display)
        {
            m_display->Update(Simulator::Now().GetSeconds());
        }
        m_poll = Simulator::Schedule(m_step, &Monitor::Poll, this);
    }

    Time m_step;
    EventId m_poll;
    std::optional<ProgressDisplay> m_display;
};

/// Returns whether the run reached its end.
bool
Simulate(Scenario& scenario, bool quiet)
{
    Monitor monitor(scenario.GetDuration(), quiet);
    scenario.GetHelper().SetWarningHandler([&](const std::string& text) { monitor.Warn(text); });
    const bool complete = scenario.GetHelper().Run(scenario.GetDuration());
    scenario.GetHelper().SetWarningHandler(&PrintWarning); // The monitor ends here
    return complete;
}

void
RequireDistinct(const std::string& database, const std::string& capture)
{
    std::error_code error;
    const fs::path resolved = fs::weakly_canonical(fs::absolute(database), error);
    if (!error && resolved == fs::weakly_canonical(fs::absolute(capture), error))
    {
        throw InputError("the database and the capture cannot both be " + Quote(capture));
    }
}

ExitStatus
Run(const Arguments& arguments)
{
    InstalledScenario scenario(arguments);
    if (const auto outside = scenario.GetHelper().GetOutsideUsers(); !outside.empty())
    {
        PrintWarning("outside users stay away, since only serve lets them in: " +
                     ListSome(outside));
    }
    return RecordRun(scenario, arguments, [&] {
        return Simulate(scenario, arguments.Has("quiet"));
    });
}

} // namespace

ExitStatus
RecordRun(InstalledScenario& scenario,
          const Arguments& arguments,
          const std::function<bool()>& simulate)
{
    const std::string database = arguments.Get(DB_OPTION.name, "results.db");
    std::optional<PcapRecorder> capture;
    if (arguments.Has("pcap"))
    {
        RequireDistinct(database, arguments.Get("pcap"));
        capture.emplace(arguments.Get("pcap")).Watch(scenario.GetHelper());
    }
    DeferInterrupts();
    ResultsHelper results(database, scenario.GetResultsOptions());
    results.Watch(scenario.GetHelper());

    const bool complete = simulate();
    scenario.Finish(results, complete ? RunStatus::COMPLETE : RunStatus::INTERRUPTED);
    results.PrintSummary(std::cout,
                         arguments.Has(JSON_OPTION.name) ? SummaryFormat::JSON
                                                         : SummaryFormat::TEXT);
    if (capture)
    {
        try
        {
            capture->Finish();
        }
        catch (const RunError& error)
        {
            throw RunError(error.what() +
                           ("; the capture is incomplete, but " + database + " has all of run " +
                            std::to_string(results.GetRunId())));
        }
    }
    if (!arguments.Has("quiet"))
    {
        std::cerr << "Added run " << results.GetRunId() << " to " << database << '\n';
    }
    return complete ? DONE : INTERRUPTED;
}

Command
RunCommand()
{
    return {"run",
            "SCENARIO",
            "simulate, add the run to a database, and print its KPIs",
            {DB_OPTION,
             PCAP_OPTION,
             SET_OPTION,
             JSON_OPTION,
             {"quiet", nullptr, "show no progress; warnings still appear"}},
            &Run};
}

} // namespace ns3::mcptt::sim
