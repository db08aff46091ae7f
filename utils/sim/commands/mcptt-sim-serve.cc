// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-access-token.h"
#include "ns3/mcptt-gateway.h"
#include "ns3/mcptt-pacer.h"
#include "ns3/mcptt-sim-commands.h"
#include "ns3/mcptt-sim-interrupt.h"
#include "ns3/mcptt-sim-run.h"
#include "ns3/mcptt-sip-text.h"
#include "ns3/mcptt-wording.h"

#include "ns3/simulator.h"

#include <cmath>
#include <iostream>

namespace ns3::mcptt::sim
{
namespace
{

Endpoint
ReadEndpoint(const Arguments& arguments)
{
    const std::string address = arguments.Get("address", "127.0.0.1");
    const std::string port = arguments.Get("port", std::to_string(SIP_PORT));
    const uint32_t number = SipNumber(port).value_or(UINT32_MAX);
    if (!IsHostAddress(ParseAddress(address)))
    {
        throw InputError(
            "--address takes one IPv4 address of this host, which clients can be told, not " +
            Quote(address));
    }
    if (number > UINT16_MAX)
    {
        throw InputError("--port takes a number from 0 to 65535, not " + Quote(port));
    }
    return {ParseAddress(address), static_cast<uint16_t>(number)};
}

void
PrintIdentities(McpttHelper& mcptt, const std::string& user)
{
    const UserProfile& profile = mcptt.GetProfile(user);
    std::cout << "Outside user " << Quote(user) << "\n  public user identity    "
              << PublicUserId(user) << "\n  MCPTT ID                " << profile.id
              << "\n  access token            " << MakeAccessToken(profile.id)
              << "\n  participating function  "
              << ServiceId(mcptt.GetParticipatingFunction(profile.home)->GetName()) << '\n';
    for (const std::string& group : profile.groups)
    {
        std::cout << "  group                   " << GroupId(group) << '\n';
    }
}

void
Announce(McpttHelper& mcptt, const Endpoint& local)
{
    std::cout << "Listening on " << FormatEndpoint(local) << ", UDP and TCP\n";
    const std::vector<std::string> users = mcptt.GetOutsideUsers();
    for (const std::string& user : users)
    {
        if (user != Gateway::VISITOR)
        {
            PrintIdentities(mcptt, user);
        }
    }
    std::cout.flush();
    if (users.size() == 1)
    {
        PrintWarning(
            R"(no user has mode = "outside", so no client can be authorised; try --set users.radio.mode=outside)");
    }
    Simulator::Schedule(mcptt.GetWarmUp(), [] {
        std::cout << "The warm-up is over\n" << std::flush;
    });
}

void
WarnOfDrops(const Gateway& gateway)
{
    std::string list;
    for (const auto& [cause, count] : gateway.GetDrops())
    {
        list.append(list.empty() ? "" : ", ")
            .append(cause)
            .append(" (" + std::to_string(count) + ")");
    }
    if (!list.empty())
    {
        PrintWarning("not passed on at the real ports: " + list);
    }
}

/// Returns whether the run reached its end.
bool
SimulateInRealTime(Scenario& scenario, Gateway& gateway)
{
    scenario.GetHelper().SetWarningHandler(&PrintWarning);
    Announce(scenario.GetHelper(), gateway.GetLocal());
    bool behind = false;
    Pacer pacer([&] {
        gateway.Poll();
        if (pacer.GetLostTime().count() > 0 && !std::exchange(behind, true))
        {
            PrintWarning("the simulation cannot keep up with real time, so outside clients see it "
                         "run slowly");
        }
        if (IsInterrupted())
        {
            Simulator::Stop();
        }
    });
    const bool complete = scenario.GetHelper().Run(scenario.GetDuration());
    if (behind)
    {
        PrintWarning("the simulation lost " +
                     std::to_string(std::lround(pacer.GetLostTime().count() * 1000)) +
                     " ms against real time");
    }
    WarnOfDrops(gateway);
    return complete;
}

ExitStatus
Serve(const Arguments& arguments)
{
    const Endpoint local = ReadEndpoint(arguments);
    InstalledScenario scenario(arguments, &Gateway::AddVisitor);
    Gateway gateway(scenario.GetHelper(), local, &PrintWarning);
    return RecordRun(scenario, arguments, [&] { return SimulateInRealTime(scenario, gateway); });
}

} // namespace

Command
ServeCommand()
{
    return {"serve",
            "SCENARIO",
            "run in real time, and let outside SIP clients take part",
            {{"address", "IPV4", "listen on this address; by default 127.0.0.1"},
             {"port", "N", "listen on this port; by default 5060, and 0 picks a free one"},
             DB_OPTION,
             PCAP_OPTION,
             SET_OPTION},
            &Serve};
}

} // namespace ns3::mcptt::sim
