// SPDX-License-Identifier: GPL-2.0-only

// The scenario examples/scenarios/incident.toml, written with the helpers. Try --help.

#include "ns3/mcptt-deployment-helper.h"
#include "ns3/mcptt-lte-network.h"
#include "ns3/mcptt-results-helper.h"

#include "ns3/command-line.h"
#include "ns3/double.h"
#include "ns3/object-factory.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

#include <iostream>

using namespace ns3;
using namespace ns3::mcptt;

int
main(int argc, char* argv[])
{
    uint32_t firefighters = 6;
    Time duration = Seconds(60);
    std::string database = "results.db";
    CommandLine cmd(__FILE__);
    cmd.AddValue("firefighters", "Number of firefighters", firefighters);
    cmd.AddValue("duration", "Simulated time", duration);
    cmd.AddValue("db", "Database to which the run is added", database);
    cmd.Parse(argc, argv);

    McpttHelper mcptt;
    mcptt.SetNetwork(CreateObjectWithAttributes<LteNetwork>("Cells", UintegerValue(3)));
    mcptt.AddUser("commander", {Vector(300, 150, 0)});
    mcptt.GetProfile("commander").floorPriority = 2;
    mcptt.AddUsers("fire", firefighters, {Vector(350, 200, 0), 100});
    mcptt.AddUsers("police", 5);
    mcptt.AddGroup("fireground", {"commander", "fire"}).queueing = true;
    mcptt.AddGroup("cordon", {"police"});
    mcptt.AddGroup("all-hands", {"commander", "fire", "police"});
    mcptt.AddTalkTraffic("fireground", 0.5)->SetAttribute("Contention", DoubleValue(0.2));
    mcptt.AddTalkTraffic("cordon", 0.3);
    mcptt.Press(Seconds(3), "commander", "all-hands", Seconds(3));
    mcptt.Install();

    ResultsHelper results(database);
    results.Watch(mcptt);
    mcptt.Run(duration);
    results.Finish();
    results.PrintSummary(std::cout);
    Simulator::Destroy();
}
