// SPDX-License-Identifier: GPL-2.0-only

// A crew out of coverage talks over ns-3's ad hoc Wi-Fi in place of the LTE sidelink. Try --help.

#include "ns3/mcptt-deployment-helper.h"
#include "ns3/mcptt-ip-sidelink.h"
#include "ns3/mcptt-results-helper.h"

#include "ns3/command-line.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/mobility-helper.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/yans-wifi-helper.h"

#include <iostream>

using namespace ns3;
using namespace ns3::mcptt;

int
main(int argc, char* argv[])
{
    double radius = 20;
    std::string database = "results.db";
    CommandLine cmd(__FILE__);
    cmd.AddValue("radius", "Of the disc in which the crew stands (m)", radius);
    cmd.AddValue("db", "Database to which the run is added", database);
    cmd.Parse(argc, argv);

    NodeContainer nodes;
    nodes.Create(5);
    const auto disc = CreateObject<UniformDiscPositionAllocator>();
    disc->SetRho(radius);
    disc->AssignStreams(0);
    MobilityHelper mobility;
    mobility.SetPositionAllocator(disc);
    mobility.Install(nodes);

    YansWifiPhyHelper phy;
    phy.SetChannel(YansWifiChannelHelper::Default().Create());
    WifiMacHelper mac;
    mac.SetType("ns3::AdhocWifiMac");
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211a);
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager",
                                 "DataMode",
                                 StringValue("OfdmRate6Mbps"));
    const NetDeviceContainer devices = wifi.Install(phy, mac, nodes);
    const int64_t streams = 1 + wifi.AssignStreams(devices, 1);
    InternetStackHelper internet;
    internet.Install(nodes);
    internet.AssignStreams(nodes, streams);
    Ipv4AddressHelper("192.168.0.0", "255.255.0.0").Assign(devices);

    McpttHelper mcptt;
    mcptt.SetSidelink(CreateObject<IpSidelink>());
    for (const std::string& user : mcptt.AddUsers("crew", nodes))
    {
        mcptt.GetProfile(user).offNetwork = true;
    }
    mcptt.AddGroup("ops", {"crew"});
    mcptt.AddTalkTraffic("ops", 0.5);
    mcptt.Install();

    ResultsHelper results(database);
    results.Watch(mcptt);
    mcptt.Run(Seconds(60));
    results.Finish();
    results.PrintSummary(std::cout);
    Simulator::Destroy();
}
