// SPDX-License-Identifier: GPL-2.0-only

// Officers call each other at random. One encrypted call is forwarded to a functional alias, and
// then transferred. Try --help.

#include "ns3/mcptt-deployment-helper.h"
#include "ns3/mcptt-results-helper.h"

#include "ns3/command-line.h"
#include "ns3/simulator.h"

#include <iostream>

using namespace ns3;
using namespace ns3::mcptt;

int
main(int argc, char* argv[])
{
    double callsPerMinute = 10;
    std::string database = "results.db";
    CommandLine cmd(__FILE__);
    cmd.AddValue("rate", "Calls per minute among the officers", callsPerMinute);
    cmd.AddValue("db", "Database to which the run is added", database);
    cmd.Parse(argc, argv);

    McpttHelper mcptt;
    mcptt.AddUsers("officer", 20);
    mcptt.AddCallTraffic("routine",
                         {CallType::PRIVATE, {"officer"}, {"officer"}},
                         callsPerMinute / 60);

    mcptt.AddUser("patrol");
    mcptt.AddUser("sergeant");
    mcptt.AddUser("medic");
    mcptt.AddUser("dispatcher")->SetAnswering(Answering::MANUAL);
    mcptt.GrantAlias("dispatcher", "control-room");
    mcptt.GetProfile("patrol").security = true;
    mcptt.GetProfile("sergeant").forwarding = {Forwarding::IMMEDIATE, "control-room", true};
    mcptt.Schedule(Seconds(2), "patrol", [](Client& user) { user.CallPrivately("sergeant"); });
    mcptt.Press(Seconds(6), "patrol", "", Seconds(3));
    mcptt.Schedule(Seconds(10), "dispatcher", [](Client& user) { user.Transfer("medic"); });
    mcptt.Schedule(Seconds(15), "patrol", &Client::HangUp);
    mcptt.Install();

    ResultsHelper results(database);
    results.Watch(mcptt);
    mcptt.Run(Seconds(60));
    results.Finish();
    results.PrintSummary(std::cout);
    Simulator::Destroy();
}
