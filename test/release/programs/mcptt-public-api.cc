// SPDX-License-Identifier: GPL-2.0-only

// Uses what the first release's manual offers to scripts, beyond what its examples use. It runs in
// a copy of test/release/scenarios, and fails if a call no longer has its effect.

#include "ns3/mcptt-csv-call-log.h"
#include "ns3/mcptt-csv-roster.h"
#include "ns3/mcptt-csv-sites.h"
#include "ns3/mcptt-fast-lte-network.h"
#include "ns3/mcptt-gateway.h"
#include "ns3/mcptt-helper.h"
#include "ns3/mcptt-ideal-network.h"
#include "ns3/mcptt-ideal-sidelink.h"
#include "ns3/mcptt-ip-network.h"
#include "ns3/mcptt-ip-sidelink.h"
#include "ns3/mcptt-lte-network.h"
#include "ns3/mcptt-lte-sidelink.h"
#include "ns3/mcptt-pacer.h"
#include "ns3/mcptt-pcap-recorder.h"
#include "ns3/mcptt-results-helper.h"
#include "ns3/mcptt-scenario.h"

#include "ns3/boolean.h"
#include "ns3/csma-helper.h"
#include "ns3/double.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

#include <filesystem>
#include <iostream>
#include <sstream>

using namespace ns3;
using namespace ns3::mcptt;

namespace
{

void
Require(bool holds, const std::string& what)
{
    if (!holds)
    {
        throw std::logic_error("it no longer holds that " + what);
    }
}

/// Counts the records of a trace source that pass a test.
template <typename Record>
class Tally
{
  public:
    Tally(const Ptr<Object>& source, const char* name, std::function<bool(const Record&)> test)
        : m_name(name),
          m_test(std::move(test))
    {
        Require(source->TraceConnectWithoutContext(name, MakeCallback(&Tally::Count, this)),
                "there is a trace source " + m_name);
    }

    void RequireSome() const
    {
        Require(m_count > 0, m_name + " reports what has happened");
    }

  private:
    void Count(const Record& record)
    {
        m_count += m_test(record) ? 1 : 0;
    }

    std::string m_name;
    std::function<bool(const Record&)> m_test;
    int m_count = 0;
};

/// Lets one user talk to another, and requires that it is heard.
void
RequireTalk(McpttHelper& mcptt, const std::string& from, const std::string& to, const char* group)
{
    Tally<ReceptionRecord> heard(mcptt.GetClient(to), "Reception", [](auto& record) {
        return record.framesPlayed > record.framesLate && record.mouthToEar > record.transit;
    });
    mcptt.Press(Seconds(3), from, group, Seconds(1));
    Require(mcptt.Run(Seconds(12)), "Run() reaches its end");
    for (const Ptr<Entity>& entity : mcptt.GetEntities())
    {
        entity->FlushMeasurements();
    }
    heard.RequireSome();
    Simulator::Destroy();
}

void
GroupCallsAndRecords()
{
    McpttHelper mcptt;
    mcptt.SetNetwork(CreateObject<IdealNetwork>());
    mcptt.SetCoreDelay(mcptt.GetCoreDelay() * 2);
    mcptt.SetWarmUp(mcptt.GetWarmUp());
    mcptt.AssignStreams(1000);
    mcptt.GetNetwork()->SetAttribute("Loss", DoubleValue(0));
    mcptt.GetTimers()->SetAttribute("T4", TimeValue(Seconds(3)));
    mcptt.GetMediaSettings()->SetAttribute("FrameBytes", UintegerValue(60));
    mcptt.GetServiceConfiguration() = ServiceConfiguration();
    const Ptr<Client> chief = mcptt.AddUser("chief", Placement{Vector(9, 0, 0), 5, 1, Vector()});
    mcptt.AddUsers("crew", 4);
    mcptt.AddToSet("officers", "chief");
    mcptt.GetProfile("chief").maxAffiliations = 4;
    mcptt.AddGroup("all", {"officers", "crew"}).required = {"chief"};
    mcptt.GetGroup("all").queueing = true;
    mcptt.AddUsers("talkers", 4);
    mcptt.AddGroups("team", {"talkers"}, 2);
    mcptt.AddTalkTraffic("team-1", 0.3)->SetAttribute("Contention", DoubleValue(0.1));
    mcptt.AddDrop({"200 INVITE", "crew-1", "pf:main", 1});
    mcptt.AddOutage({"cf:main", Seconds(28), Seconds(29)});
    mcptt.Schedule(Seconds(3), "chief", [](Client& client) { client.PressPtt("all"); });
    mcptt.Schedule(Seconds(5), "chief", &Client::ReleasePtt);
    mcptt.Schedule(Seconds(6), "crew-4", &Client::HangUp);
    mcptt.Schedule(Seconds(7), "crew-4", [](Client& client) { client.CallGroup("all"); });
    mcptt.Schedule(Seconds(20), "crew-1", [](Client& client) { client.Deaffiliate("all"); });
    mcptt.Schedule(Seconds(22), "crew-1", [](Client& client) {
        Require(!client.IsAffiliated("all"), "Deaffiliate() ends an affiliation");
        client.Affiliate("all");
    });
    mcptt.SetWarningHandler([](const std::string& text) { std::cout << text << '\n'; });
    mcptt.Install();

    const Ptr<Client> listener = mcptt.GetClient("crew-4");
    const Ptr<Entity> controlling = mcptt.GetControllingFunction();
    Tally<CallRecord> calls(chief, "Call", [](auto& call) {
        return call.type == CallType::PREARRANGED && call.outcome == CallOutcome::ESTABLISHED &&
               call.caller == "chief" && call.target == "all" && call.requested == Seconds(3);
    });
    Tally<CallEndRecord> ends(controlling, "CallEnd", [](auto& end) {
        return end.call != CallId::NONE;
    });
    Tally<ParticipantRecord> joins(listener, "Participant", [](auto& participant) {
        return participant.user == "crew-4" && participant.step == ParticipantRecord::JOINED;
    });
    Tally<LateEntryRecord> entries(listener, "LateEntry", [](auto& entry) {
        return entry.requested == Seconds(7);
    });
    Tally<FloorRequestRecord> presses(chief, "FloorRequest", [](auto& press) {
        return press.outcome == FloorRequestRecord::GRANTED && press.pressed == Seconds(3);
    });
    Tally<BurstRecord> bursts(chief, "Burst", [](auto& burst) {
        return burst.ended && burst.framesSent > 0;
    });
    Tally<TransitionRecord> steps(chief, "Transition", [](auto& step) {
        return step.machine && step.from && step.to && step.event && step.clause;
    });
    Tally<TimerRecord> timers(controlling, "Timer", [](auto& timer) {
        return timer.timer == std::string("T4") && timer.event == TimerRecord::EXPIRE;
    });
    const NamedTransport& edge = mcptt.GetTransports().front();
    Tally<DatagramRecord> sent(edge.transport, "Tx", [](auto& record) {
        return !record.datagram.bytes.empty() && !(record.from == record.to);
    });

    ResultsOptions options;
    options.detail = ResultsDetail::MEDIA;
    options.targets[Kpi::ACCESS] = {MilliSeconds(250), 0.9};
    options.targets.voiceLoss = 0.02;
    options.parameters.emplace_back("study", "release");
    ResultsHelper results("api.db", options);
    results.Watch(mcptt);
    PcapRecorder capture("api.pcap");
    capture.Watch(mcptt);
    mcptt.Run(Seconds(4));
    Require(chief->IsReady() && chief->IsPttPressed() && chief->IsInCall("all"), "a press calls");
    Simulator::Stop(Seconds(26));
    Simulator::Run();
    mcptt.CheckRun();
    results.Finish(RunStatus::COMPLETE);
    capture.Finish();

    calls.RequireSome();
    ends.RequireSome();
    joins.RequireSome();
    entries.RequireSome();
    presses.RequireSome();
    bursts.RequireSome();
    steps.RequireSome();
    timers.RequireSome();
    sent.RequireSome();
    std::ostringstream json;
    results.PrintSummary(json, SummaryFormat::JSON);
    for (const Kpi kpi : ALL_KPIS)
    {
        Require(json.str().find(KpiName(kpi)) != std::string::npos, "the summary has each KPI");
    }
    Require(results.GetRunId() == 1 && std::filesystem::file_size("api.pcap") > 1000,
            "the run is recorded");
    Require(mcptt.GetUserNames("crew").size() == 4 && mcptt.GetGroupNames("team").size() == 2 &&
                mcptt.GetEntityNames("pf:main").size() == 1,
            "sets have their names");
    Simulator::Destroy();
}

void
PrivateCalls()
{
    McpttHelper mcptt;
    const Ptr<Client> chief = mcptt.AddUser("chief");
    mcptt.AddUsers("crew", 3);
    mcptt.AddUsers("others", 2);
    mcptt.AddUser("away")->SetAnswering(Answering::NEVER);
    mcptt.AddUser("forger");
    mcptt.GetProfile("forger").security = true;
    mcptt.GetKeyManagementServer()->SetAttribute("DecryptionTime", TimeValue(MilliSeconds(50)));
    mcptt.GrantAlias("crew", "duty").maxActivations = 3;
    mcptt.GetAlias("duty").home = "main";
    mcptt.GetProfile("others-1").forwarding = {Forwarding::NO_ANSWER, "others-2"};
    mcptt.AddCallTraffic("routine", {CallType::PRIVATE, {"others"}, {"others"}}, 1);
    mcptt.AddBadSignature({"forger", Seconds(20), Seconds(25)});
    chief->SetPreEstablished(true);
    CallId call = CallId::NONE;
    mcptt.Schedule(Seconds(2.5), "chief", &Client::ModifyPreEstablished);
    mcptt.Schedule(Seconds(3), "chief", [&, crew = mcptt.GetCallList({"crew"})](Client& client) {
        call = client.CallFirstToAnswer(crew);
    });
    mcptt.Schedule(Seconds(7), "chief", [&](Client& client) {
        Require(client.IsInPrivateCall() && client.SelectCall(call), "one of the crew answers");
        client.EndCall(call);
    });
    mcptt.Schedule(Seconds(9), "crew-1", [](Client& client) {
        client.CallPrivately("away", {Commencement::MANUAL, false, false, Priority::NORMAL, false});
    });
    mcptt.Schedule(Seconds(10), "away", [](Client& client) { client.Forward("crew-2"); });
    mcptt.Schedule(Seconds(14), "crew-2", [](Client& client) {
        Require(client.IsInPrivateCall(), "a ringing call is forwarded");
        client.Transfer("crew-3");
    });
    mcptt.Schedule(Seconds(18), "crew-3", [](Client& client) {
        Require(client.IsInPrivateCall() && client.IsAliasActive("duty"), "a call is transferred");
        client.DeactivateAlias("duty");
    });
    mcptt.Schedule(Seconds(19), "crew-3", [](Client& client) { client.ActivateAlias("duty"); });
    mcptt.Schedule(Seconds(21), "forger", [](Client& client) { client.CallPrivately("away"); });
    Tally<ArrivalRecord> arrivals(mcptt.GetCallTraffic().front(), "Arrival", [](auto& arrival) {
        return arrival.call != CallId::NONE;
    });
    Tally<CallRecord> refusals(mcptt.GetClient("forger"), "Call", [](auto& record) {
        return record.outcome == CallOutcome::REJECTED && record.sipStatus >= 400;
    });
    mcptt.Run(Seconds(25));
    arrivals.RequireSome();
    refusals.RequireSome();
    Simulator::Destroy();
}

void
ChatAndEmergencies()
{
    McpttHelper mcptt;
    const Ptr<Client> chief = mcptt.AddUser("chief");
    const Ptr<Client> caller = mcptt.AddUser("caller");
    mcptt.AddUsers("crew", 2);
    mcptt.AddGroup("advice", {"chief", "caller"}).chat = true;
    mcptt.AddGroup("all", {"chief", "caller"});
    mcptt.AddGroup("far", {"crew"});
    mcptt.AddEmergencyTraffic("falls", {"crew"}, 0.01)->SetAttribute("Alert", BooleanValue(true));
    mcptt.Schedule(Seconds(3), "chief", [](Client& client) {
        client.CallGroup("advice");
        client.WatchParticipants("advice");
    });
    GroupCallOptions help;
    help.priority = Priority::EMERGENCY;
    help.alert = true;
    help.broadcast = false;
    mcptt.Press(Seconds(5), "caller", "all", Seconds(1), help);
    mcptt.Schedule(Seconds(8), "caller", [](Client& client) { client.Downgrade(true, "all"); });
    mcptt.Schedule(Seconds(10), "caller", [](Client& client) { client.Upgrade(); });
    mcptt.Schedule(Seconds(11), "caller", [](Client& client) { client.EndEmergency(); });
    mcptt.Schedule(Seconds(12), "caller", [](Client& client) { client.SendAlert("all"); });
    mcptt.Schedule(Seconds(13), "caller", [](Client& client) { client.CancelAlert("all"); });
    mcptt.Run(Seconds(4));
    Require(chief->GetParticipants("advice") == std::vector<std::string>{"chief"},
            "a watcher learns who is in the call");
    mcptt.Run(Seconds(3));
    Require(caller->IsInEmergency() && caller->HasRaised("all") &&
                chief->GetGroupPriority("all") == Priority::EMERGENCY,
            "an emergency call raises its group");
    mcptt.Run(Seconds(8));
    Require(chief->GetGroupPriority("all") == Priority::NORMAL, "an emergency can be ended");
    Simulator::Destroy();
}

void
SeveralSystems()
{
    McpttHelper mcptt;
    mcptt.AddSystem("county");
    mcptt.SetSystemDelay("main", "county", MilliSeconds(5));
    mcptt.GetParticipatingFunction("county")->SetAttribute("Workers", UintegerValue(2));
    mcptt.GetNonControllingFunction("county")->SetAttribute("Workers", UintegerValue(2));
    mcptt.AddUser("fire");
    mcptt.AddUser("police");
    mcptt.GetProfile("police").home = "county";
    mcptt.AddGroup("red", {"fire"});
    mcptt.AddGroup("blue", {"police"}).home = "county";
    mcptt.AddTemporaryGroup("both", {"red", "blue"});
    RequireTalk(mcptt, "fire", "police", "both");
}

void
OwnTopology()
{
    McpttHelper mcptt;
    mcptt.SetNetwork(CreateObject<IpNetwork>());
    NodeContainer nodes;
    nodes.Create(2);
    mcptt.AddUsers("crew", nodes);
    mcptt.AddGroup("ops", {"crew"});
    nodes.Add(mcptt.GetParticipatingFunction()->GetNode());
    InternetStackHelper().Install(nodes);
    Ipv4AddressHelper("10.1.0.0", "255.255.0.0").Assign(CsmaHelper().Install(nodes));
    RequireTalk(mcptt, "crew-1", "crew-2", "ops");
}

void
OffNetwork(const Ptr<Sidelink>& sidelink)
{
    McpttHelper mcptt;
    mcptt.SetSidelink(sidelink);
    for (const std::string& user : mcptt.AddUsers("crew", 2, {Vector(), 20}))
    {
        mcptt.GetProfile(user).offNetwork = true;
    }
    mcptt.AddGroup("ops", {"crew"});
    Require(mcptt.GetSidelink() == sidelink, "the sidelink is the one that was set");
    RequireTalk(mcptt, "crew-1", "crew-2", "ops");
}

void
OwnFiles()
{
    McpttHelper mcptt;
    CsvMap map(GeoPoint{48.4, 10});
    std::vector<std::string> warnings;
    const auto network = CreateObject<FastLteNetwork>();
    network->SetSites(ReadSites({"town/sites.csv"}, map, warnings));
    mcptt.SetNetwork(network);
    const Roster roster = ReadRoster({"town/roster.csv", "utf-8", ',', '.'}, map, warnings);
    AddRoster(mcptt, roster);
    const std::vector<LoggedCall> log = ReadCallLog({"town/calls.csv"}, warnings);
    Replay(mcptt, log);
    Require(roster.size() == 6 && GetGroups(roster).size() == 2 && log.size() == 7 &&
                log[4].type == LoggedCall::PRIVATE && log[4].at == Seconds(22),
            "the files are read");
    Tally<CellLoadRecord> load(network, "CellLoad", [](auto& cell) {
        return cell.users > 0 && cell.uplinkShare + cell.downlinkShare > 0;
    });
    RequireTalk(mcptt, "Car 12", "Car 14", "Police");
    load.RequireSome();
}

void
FromAScenario()
{
    Scenario scenario("incident.toml", {"users.fire.count=3", "network.model=ideal"});
    McpttHelper& mcptt = scenario.GetHelper();
    mcptt.Press(Seconds(20), "fire-1", "all-hands", Seconds(2));
    mcptt.Install();
    ResultsHelper results("api.db", scenario.GetResultsOptions());
    results.Watch(mcptt);
    mcptt.Run(scenario.GetDuration());
    results.Finish();
    Require(results.GetRunId() == 2, "a run is added to a database");
    Simulator::Destroy();

    Require(!Scenario(Scenario::Text{"", "empty"}).GetWarnings().empty(), "a scenario warns");
    Simulator::Destroy();
    try
    {
        Scenario("missing.toml").GetDuration();
    }
    catch (const InputError&)
    {
        return;
    }
    Require(false, "a missing file is an InputError");
}

void
RealTime()
{
    McpttHelper mcptt;
    mcptt.AddUser("radio");
    mcptt.SetOutside("radio");
    Require(mcptt.GetOutsideUsers() == std::vector<std::string>{"radio"}, "a user can be outside");
    Gateway::AddVisitor(mcptt);
    mcptt.Install();
    {
        Gateway gateway(mcptt, {ParseAddress("127.0.0.1"), 0}, [](const std::string&) {});
        int steps = 0;
        const Pacer pacer([&] {
            gateway.Poll();
            ++steps;
        });
        mcptt.Run(MilliSeconds(20));
        Require(steps > 0 && gateway.GetLocal().port != 0 && gateway.GetDrops().empty() &&
                    pacer.GetLostTime().count() >= 0,
                "a gateway listens in real time");
    }
    Simulator::Destroy();
}

} // namespace

int
main()
{
    static_assert(std::is_base_of_v<std::runtime_error, InputError> &&
                  std::is_base_of_v<std::runtime_error, RunError> &&
                  std::is_base_of_v<AccessNetwork, LteNetwork> &&
                  std::is_base_of_v<Sidelink, IpSidelink>);
    try
    {
        GroupCallsAndRecords();
        PrivateCalls();
        ChatAndEmergencies();
        SeveralSystems();
        OwnTopology();
        OffNetwork(CreateObject<IdealSidelink>());
        OffNetwork(CreateObject<LteSidelink>());
        OwnFiles();
        FromAScenario();
        RealTime();
    }
    catch (const std::exception& error)
    {
        std::cerr << "error: " << error.what() << std::endl;
        std::_Exit(1); // The simulator still points at what has been unwound
    }
    return 0;
}
