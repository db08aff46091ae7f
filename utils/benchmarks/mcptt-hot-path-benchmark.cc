// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-deployment-helper.h"
#include "ns3/mcptt-sip-message.h"

#include "ns3/simulator.h"

#include <benchmark/benchmark.h>

// Each reports the time of one item, so that they can be read as multiples of a bare event.

namespace ns3::mcptt
{
namespace
{

void
ReportCost(benchmark::State& state, double itemsPerIteration)
{
    state.counters["per_item"] = {itemsPerIteration,
                                  benchmark::Counter::kIsIterationInvariantRate |
                                      benchmark::Counter::kInvert};
}

void
Tick()
{
    Simulator::Schedule(MicroSeconds(100), &Tick);
}

/// An event that only schedules the next, among a hundred such.
void
BareEvent(benchmark::State& state)
{
    for (int chain = 0; chain < 100; ++chain)
    {
        Simulator::Schedule(MicroSeconds(chain), &Tick);
    }
    while (state.KeepRunning())
    {
        Simulator::Stop(MilliSeconds(10));
        Simulator::Run();
    }
    ReportCost(state, 10'000);
    Simulator::Destroy();
}

/// One frame played by one listener, from the talker through both functions, in a group of n.
void
DeliveredVoiceFrame(benchmark::State& state)
{
    const auto members = static_cast<uint32_t>(state.range(0));
    McpttHelper mcptt;
    mcptt.GetTimers()->SetAttribute("T2", TimeValue(Hours(1)));
    mcptt.AddUsers("crew", members);
    mcptt.AddGroup("ops", {"crew"});
    mcptt.Press(Seconds(3), "crew-1", "ops", Hours(1));
    mcptt.Run(Seconds(40));
    while (state.KeepRunning())
    {
        mcptt.Run(Seconds(1));
    }
    ReportCost(state, 50.0 * (members - 1));
    Simulator::Destroy();
}

/// Set-up and release of a call, for each member of a group of 20.
void
CallForOneMember(benchmark::State& state)
{
    McpttHelper mcptt;
    mcptt.AddUsers("crew", 20);
    mcptt.AddGroup("ops", {"crew"}).hangTime = Seconds(1);
    mcptt.Run(Seconds(40));
    while (state.KeepRunning())
    {
        mcptt.Schedule(Simulator::Now(), "crew-1", [](Client& user) { user.CallGroup("ops"); });
        mcptt.Run(Seconds(40));
    }
    ReportCost(state, 20);
    Simulator::Destroy();
}

/// Set-up and release of a first-to-answer call, for each of n targets. The first answers; the
/// others answer in the same instant and get BYE, or ring until they get CANCEL.
void
FirstToAnswerForOneTarget(benchmark::State& state, Answering others)
{
    McpttHelper mcptt;
    const Ptr<Client> caller = mcptt.AddUser("caller");
    const auto targets = mcptt.AddUsers("crew", static_cast<uint32_t>(state.range(0)));
    for (const std::string& target : targets)
    {
        mcptt.GetClient(target)->SetAnswering(target == targets[0] ? Answering::MANUAL : others);
    }
    mcptt.Run(Seconds(40));
    while (state.KeepRunning())
    {
        caller->CallFirstToAnswer(targets);
        mcptt.Run(Seconds(5));
        if (!caller->IsInCall())
        {
            state.SkipWithError("the call was not established");
            break;
        }
        caller->HangUp();
        mcptt.Run(Seconds(40));
    }
    ReportCost(state, static_cast<double>(targets.size()));
    Simulator::Destroy();
}

void
TargetCounts(benchmark::internal::Benchmark* benchmark)
{
    benchmark->Arg(50)->Arg(100)->Arg(200)->Arg(500)->Unit(benchmark::kMillisecond);
}

void
ParseInvite(benchmark::State& state)
{
    std::string invite;
    McpttHelper mcptt;
    mcptt.AddUsers("crew", 2);
    mcptt.AddGroup("ops", {"crew"});
    mcptt.Press(Seconds(3), "crew-1", "ops", Seconds(1));
    mcptt.Install();
    mcptt.GetTransports().back().transport->TraceConnectWithoutContext(
        "Rx",
        MakeBoundCallback(
            +[](std::string* copy, const DatagramRecord& record) {
                if (record.datagram.labels.name == "INVITE")
                {
                    *copy = record.datagram.bytes;
                }
            },
            &invite));
    mcptt.Run(Seconds(4));
    while (state.KeepRunning())
    {
        benchmark::DoNotOptimize(SipMessage::Parse(invite).value());
    }
    ReportCost(state, 1);
    state.counters["bytes"] = static_cast<double>(invite.size());
    Simulator::Destroy();
}

BENCHMARK(BareEvent);
BENCHMARK(DeliveredVoiceFrame)->Arg(20)->Arg(2000)->Iterations(200);
BENCHMARK(CallForOneMember);
BENCHMARK_CAPTURE(FirstToAnswerForOneTarget, one_answers, Answering::NEVER)->Apply(TargetCounts);
BENCHMARK_CAPTURE(FirstToAnswerForOneTarget, all_answer, Answering::MANUAL)->Apply(TargetCounts);
BENCHMARK(ParseInvite);

} // namespace
} // namespace ns3::mcptt
