// SPDX-License-Identifier: GPL-2.0-only

// What pre-established sessions gain over LTE. Makes the same group calls with both kinds of
// session, and prints the time from the press to the floor, and the signalling that crosses the
// air. Try --help.

#include "ns3/mcptt-deployment-helper.h"
#include "ns3/mcptt-lte-network.h"

#include "ns3/command-line.h"
#include "ns3/simulator.h"

#include <iomanip>
#include <iostream>

using namespace ns3;
using namespace ns3::mcptt;

namespace
{

constexpr double WARM_UP = 3;

struct Totals
{
    uint32_t granted = 0;
    Time access;
    uint64_t warmUpBytes = 0;
    uint64_t callBytes = 0;
};

void
CountPress(Totals* totals, const FloorRequestRecord& press)
{
    if (press.outcome == FloorRequestRecord::GRANTED)
    {
        ++totals->granted;
        totals->access += Simulator::Now() - press.pressed;
    }
}

void
CountBytes(Totals* totals, const DatagramRecord& record)
{
    if (record.datagram.labels.protocol != Protocol::RTP)
    {
        (Simulator::Now() < Seconds(WARM_UP) ? totals->warmUpBytes : totals->callBytes) +=
            record.datagram.bytes.size() + IP_UDP_HEADER_BYTES;
    }
}

Totals
Measure(bool preEstablished, uint32_t members, uint32_t calls)
{
    Totals totals;
    McpttHelper mcptt;
    mcptt.SetNetwork(CreateObject<LteNetwork>());
    const std::vector<std::string> crew = mcptt.AddUsers("crew", members, {Vector(), 300});
    mcptt.AddGroup("ops", {"crew"});
    for (const std::string& user : crew)
    {
        const Ptr<Client> client = mcptt.GetClient(user);
        client->SetPreEstablished(preEstablished);
        client->TraceConnectWithoutContext("FloorRequest", MakeBoundCallback(&CountPress, &totals));
    }
    for (uint32_t call = 0; call < calls; ++call)
    {
        mcptt.Press(Seconds(WARM_UP + 2 * call), crew[call % members], "ops", Seconds(1));
        mcptt.Schedule(Seconds(WARM_UP + 2 * call + 1.5), "crew", &Client::HangUp);
    }
    mcptt.Install();
    for (const NamedTransport& named : mcptt.GetTransports())
    {
        if (std::find(crew.begin(), crew.end(), named.name) != crew.end())
        {
            named.transport->TraceConnectWithoutContext("Tx",
                                                        MakeBoundCallback(&CountBytes, &totals));
            named.transport->TraceConnectWithoutContext("Rx",
                                                        MakeBoundCallback(&CountBytes, &totals));
        }
    }
    mcptt.Run(Seconds(WARM_UP + 2 * calls));
    const Totals atTheEnd = totals;
    Simulator::Destroy();
    return atTheEnd;
}

} // namespace

int
main(int argc, char* argv[])
{
    uint32_t members = 10;
    uint32_t calls = 4;
    CommandLine cmd(__FILE__);
    cmd.AddValue("members", "Members of the group", members);
    cmd.AddValue("calls", "Calls, each started by a press", calls);
    cmd.Parse(argc, argv);

    std::cout << "session          granted  press to floor ms  bytes per call  bytes beforehand\n";
    for (const bool preEstablished : {false, true})
    {
        const Totals totals = Measure(preEstablished, members, calls);
        std::cout << (preEstablished ? "pre-established" : "on-demand      ") << std::fixed
                  << std::setprecision(1) << std::setw(9) << totals.granted << std::setw(19)
                  << 1000 * totals.access.GetSeconds() / totals.granted << std::setw(16)
                  << totals.callBytes / std::max(calls, 1U) << std::setw(18) << totals.warmUpBytes
                  << "\n";
    }
}
