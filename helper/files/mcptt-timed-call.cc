// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-timed-call.h"

#include "ns3/mcptt-client.h"
#include "ns3/mcptt-generated-call.h"
#include "ns3/mcptt-shared-button.h"
#include "ns3/mcptt-turn.h"

#include "ns3/double.h"
#include "ns3/integer.h"
#include "ns3/object-factory.h"
#include "ns3/simulation-singleton.h"

namespace ns3::mcptt
{
namespace
{

constexpr double PATIENCE_SECONDS = 30;
constexpr double SPURT_SECONDS = 4;
constexpr double PAUSE_SECONDS = 1;

/// Its stream is fixed, so that making it shifts no other variable's automatic one.
Ptr<RandomVariableStream>
Constant(double seconds)
{
    return CreateObjectWithAttributes<ConstantRandomVariable>("Constant",
                                                              DoubleValue(seconds),
                                                              "Stream",
                                                              IntegerValue(0));
}

struct RunningCall
{
    CallUsers users;
    std::optional<GeneratedCall> conduct;
};

struct RunningCalls
{
    Ptr<RandomVariableStream> spurt = Constant(SPURT_SECONDS);
    Ptr<RandomVariableStream> pause = Constant(PAUSE_SECONDS);
    std::map<CallId, RunningCall> byLabel;
};

void
Place(McpttHelper& mcptt, Client& caller, const TimedCall& call)
{
    const CallId label = call.type == CallType::PRIVATE
                             ? caller.CallPrivately(call.targets.at(0), call.options)
                             : caller.CallFirstToAnswer(call.targets, call.options);
    RunningCalls& calls = *SimulationSingleton<RunningCalls>::Get();
    RunningCall& running = calls.byLabel[label];
    running.users = {[&mcptt](const std::string& user) { return mcptt.GetClient(user); },
                     &SharedButton::ReleaseUnlessHeld};
    running.conduct.emplace(running.users,
                            Ptr<Client>(&caller),
                            label,
                            GeneratedCall::Conduct{Seconds(PATIENCE_SECONDS),
                                                   call.holding,
                                                   calls.spurt,
                                                   calls.pause,
                                                   call.options},
                            [&calls, label] {
                                Retire(std::make_shared<decltype(calls.byLabel)::node_type>(
                                    calls.byLabel.extract(label)));
                            });
}

} // namespace

void
ScheduleTimedCall(McpttHelper& mcptt,
                  const Time& at,
                  const std::string& callers,
                  const TimedCall& call)
{
    mcptt.Schedule(at, callers, [&mcptt, call](Client& caller) { Place(mcptt, caller, call); });
}

} // namespace ns3::mcptt
