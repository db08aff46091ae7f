// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-call-test.h"

#include <map>

namespace ns3::mcptt
{
namespace
{

using namespace testing;
using EmergencyRobustness = SessionTest;

/// The last state of each machine of each entity.
using LastStates = std::map<std::string, std::string>;

void
NoteState(LastStates* states, std::string entity, const TransitionRecord& record)
{
    (*states)[entity + " " + record.machine] = record.to;
}

/// Calls, changes of priority, alerts and hang-ups, many of them milliseconds apart.
void
ActAtRandom(Testbed& bed, bool lossy, bool inGroup)
{
    const auto random = CreateObject<UniformRandomVariable>();
    random->SetStream(0);
    bed.SetLoss(lossy ? random->GetValue(0, 0.3) : 0);
    bed.Ops().chat = random->GetInteger(0, 1);
    bed.Ops().allowAlert = random->GetInteger(0, 3);
    bed.Ops().hangTime = Seconds(3);
    bed.mcptt.GetProfile("crew-3").allowCancelGroupEmergency = false;
    bed.SetAnswering("crew-4", Answering::MANUAL, 0.5);
    bed.SetTimer("TNG2", random->GetValue() < 0.3 ? 2 : 1800);
    double at = 0;
    for (int step = 0; step < 30; ++step)
    {
        at += std::pow(random->GetValue(), 6) * 4;
        const uint32_t index = random->GetInteger(1, inGroup ? 4 : 2);
        const std::string user = "crew-" + std::to_string(index);
        const auto priority = static_cast<Priority>(random->GetInteger(0, 2));
        const bool alert = random->GetInteger(0, 1);
        const auto call = [=](Client& client) {
            if (inGroup)
            {
                client.CallGroup("ops", {priority, alert});
                return;
            }
            const Priority either = priority == Priority::EMERGENCY ? priority : Priority::NORMAL;
            client.CallPrivately(index == 1 ? "crew-2" : "crew-1",
                                 {Commencement::AUTO, true, false, either, alert});
        };
        const std::function<void(Client&)> actions[] = {
            call,
            call,
            [=](Client& client) { client.Upgrade(priority, alert); },
            [=](Client& client) { client.Downgrade(alert); },
            [=](Client& client) { client.Downgrade(alert); },
            &Client::HangUp,
            [](Client& client) { client.SendAlert("ops"); },
            [](Client& client) { client.CancelAlert("ops"); },
        };
        bed.Do(at, user, actions[random->GetInteger(0, inGroup ? 7 : 5)]);
    }
}

void
RunAndExpectNothingPending(Testbed& bed)
{
    LastStates states;
    for (const Ptr<Entity>& entity : bed.mcptt.GetEntities())
    {
        entity->TraceConnect("Transition",
                             entity->GetName(),
                             MakeBoundCallback(&NoteState, &states));
    }
    bed.RunUntil(400);
    for (const auto& [machine, state] : states)
    {
        if (machine.find(" M") != std::string::npos)
        {
            EXPECT_THAT(state, Not(AnyOf(HasSubstr("pending"), HasSubstr("requested")))) << machine;
        }
    }
    for (const Ptr<Entity>& entity : bed.mcptt.GetEntities())
    {
        entity->TraceDisconnect("Transition",
                                entity->GetName(),
                                MakeBoundCallback(&NoteState, &states));
    }
}

TEST_P(EmergencyRobustness, WithoutLossAllAgreeOnTheGroupsState)
{
    ForEachSeed(400, 4, [](Testbed& bed) {
        ActAtRandom(bed, false, true);
        RunAndExpectNothingPending(bed);
        for (const std::string& user : bed.mcptt.GetUserNames("crew"))
        {
            EXPECT_EQ(bed.mcptt.GetClient(user)->GetGroupPriority("ops"),
                      bed.mcptt.GetControllingFunction()->GetGroupPriority("ops"))
                << user;
        }
    });
}

TEST_P(EmergencyRobustness, WithLossNoClientStaysPending)
{
    for (const bool inGroup : {true, false})
    {
        ForEachSeed(150, 4, [&](Testbed& bed) {
            ActAtRandom(bed, true, inGroup);
            RunAndExpectNothingPending(bed);
        });
    }
}

TEST_P(EmergencyRobustness, EachMessageDroppedInTurnLeavesNothingBehind)
{
    DropEachMessageInTurn(3, [](Testbed& bed) {
        bed.SetTimer("T7", 100);
        bed.CallGroup(0, "crew-1");
        bed.HangUp(2, "crew-3");
        bed.Upgrade(4, "crew-2", Priority::EMERGENCY, true);
        bed.Downgrade(6, "crew-2", true);
    });
}

MCPTT_FOR_ALL_SESSIONS(EmergencyRobustness);

} // namespace
} // namespace ns3::mcptt
