// SPDX-License-Identifier: GPL-2.0-only

// Copy this file within scratch/ and change it. Then:
//
//     ./mcptt build && build/scratch/mcptt-starter --users=20

#include "ns3/mcptt-deployment-helper.h"
#include "ns3/mcptt-results-helper.h"

#include "ns3/command-line.h"
#include "ns3/simulator.h"

#include <iostream>

using namespace ns3;
using namespace ns3::mcptt;

namespace
{

void
OnFloorRequest(const FloorRequestRecord& request)
{
    if (request.outcome == FloorRequestRecord::GRANTED)
    {
        std::cout << "crew-1 may talk at " << Simulator::Now().As(Time::S) << '\n';
    }
}

void
Simulate(uint32_t users)
{
    McpttHelper mcptt; // On the ideal network, unless you call SetNetwork()
    mcptt.AddUsers("crew", users);
    mcptt.AddGroup("ops", {"crew"});
    mcptt.Press(Seconds(3), "crew-1", "ops", Seconds(2));
    mcptt.Press(Seconds(6), "crew-2", "ops", Seconds(2));
    mcptt.Schedule(Seconds(9), "crew", &Client::HangUp);
    mcptt.GetClient("crew-1")->TraceConnectWithoutContext("FloorRequest",
                                                          MakeCallback(&OnFloorRequest));
    mcptt.Install();

    ResultsHelper results("results.db");
    results.Watch(mcptt);
    mcptt.Run(Seconds(10));
    results.Finish();
    results.PrintSummary(std::cout);
}

} // namespace

int
main(int argc, char* argv[])
{
    uint32_t users = 5;
    CommandLine cmd(__FILE__);
    cmd.AddValue("users", "Number of users, at least 2", users);
    cmd.Parse(argc, argv);

    int status = 0;
    try
    {
        Simulate(users);
    }
    catch (const std::runtime_error& error) // InputError or RunError
    {
        std::cerr << "error: " << error.what() << '\n';
        status = 1;
    }
    Simulator::Destroy();
    return status;
}
