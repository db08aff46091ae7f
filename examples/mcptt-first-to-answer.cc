// SPDX-License-Identifier: GPL-2.0-only

// Units call a pool of dispatchers, and the first to answer is connected. Prints who answered each
// call, and how soon. Try --help.

#include "ns3/mcptt-deployment-helper.h"
#include "ns3/mcptt-results-helper.h"

#include "ns3/command-line.h"
#include "ns3/simulator.h"
#include "ns3/string.h"

#include <iostream>

using namespace ns3;
using namespace ns3::mcptt;

namespace
{

void
PrintAnswer(const CallRecord& call)
{
    if (call.outcome == CallOutcome::ESTABLISHED)
    {
        std::cout << call.answeredBy << " answered " << call.caller << " after "
                  << (Simulator::Now() - call.requested).GetMilliSeconds() << " ms\n";
    }
}

} // namespace

int
main(int argc, char* argv[])
{
    uint32_t ring = 5;
    std::string database = "results.db";
    CommandLine cmd(__FILE__);
    cmd.AddValue("ring", "How many of the 20 dispatchers each call rings", ring);
    cmd.AddValue("db", "Database to which the run is added", database);
    cmd.Parse(argc, argv);

    McpttHelper mcptt;
    for (const std::string& unit : mcptt.AddUsers("unit", 20))
    {
        mcptt.GetClient(unit)->TraceConnectWithoutContext("Call", MakeCallback(&PrintAnswer));
    }
    for (const std::string& dispatcher : mcptt.AddUsers("dispatcher", 20))
    {
        mcptt.GetClient(dispatcher)
            ->SetAttribute("AnswerDelay", StringValue("ns3::ExponentialRandomVariable[Mean=6]"));
    }
    CallPattern pattern{CallType::FIRST_TO_ANSWER, {"unit"}, {"dispatcher"}};
    pattern.ring = ring;
    mcptt.AddCallTraffic("dispatch", pattern, 0.2);
    mcptt.Install();

    ResultsHelper results(database);
    results.Watch(mcptt);
    mcptt.Run(Seconds(60));
    results.Finish();
    results.PrintSummary(std::cout);
    Simulator::Destroy();
}
