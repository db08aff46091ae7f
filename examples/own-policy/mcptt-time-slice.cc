// SPDX-License-Identifier: GPL-2.0-only

// mcptt-sim with a floor policy, a LAN and two metrics of its own. See time-slice.toml.

#include "ns3/mcptt-floor-policy.h"
#include "ns3/mcptt-program.h"
#include "ns3/mcptt-scenario.h"

#include "ns3/csma-helper.h"
#include "ns3/flow-monitor-helper.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/simulator.h"

#include <cmath>

using namespace ns3;
using namespace ns3::mcptt;

/// A talker who has had a slice of time loses the floor to whoever waits first.
class TimeSlice : public PriorityFloor
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid = TypeId("TimeSlice")
                                      .SetParent<PriorityFloor>()
                                      .AddConstructor<TimeSlice>()
                                      .AddAttribute("Slice",
                                                    "How long a talker is safe from equals",
                                                    TimeValue(Seconds(2)),
                                                    MakeTimeAccessor(&TimeSlice::m_slice),
                                                    MakeTimeChecker(Seconds(0)));
        return tid;
    }

    FloorDecision Decide(const FloorContest& contest) override
    {
        const bool isOver = Simulator::Now() - contest.talker.since >= m_slice;
        const bool isNext = !contest.next && contest.request.rank >= contest.talker.rank;
        return isOver && isNext ? FloorDecision::PREEMPT : PriorityFloor::Decide(contest);
    }

    bool ReviewsQueue() const override
    {
        return true;
    }

  private:
    Time m_slice;
};

NS_OBJECT_ENSURE_REGISTERED(TimeSlice);

static void
OnPress(double* longestWait, const FloorRequestRecord& press)
{
    if (press.outcome == FloorRequestRecord::GRANTED ||
        press.outcome == FloorRequestRecord::QUEUED_GRANTED)
    {
        *longestWait = std::fmax(*longestWait, (Now() - press.pressed).GetSeconds());
    }
}

int
main(int argc, char* argv[])
{
    FlowMonitorHelper flows;
    double longestWait = NAN; // A run in which nobody gets the floor has no value.

    ProgramHooks hooks;
    hooks.beforeInstall = [](Scenario&) {
        const NodeContainer nodes = NodeContainer::GetGlobal();
        InternetStackHelper().Install(nodes);
        Ipv4AddressHelper("10.1.0.0", "255.255.0.0").Assign(CsmaHelper().Install(nodes));
    };
    hooks.afterInstall = [&](Scenario& scenario) {
        flows.InstallAll();
        for (const Ptr<Entity>& entity : scenario.GetHelper().GetEntities())
        {
            entity->TraceConnectWithoutContext("FloorRequest",
                                               MakeBoundCallback(&OnPress, &longestWait));
        }
    };
    hooks.afterRun = [&](Scenario&, ResultsHelper& results) {
        double packets = 0;
        for (const auto& [id, flow] : flows.GetMonitor()->GetFlowStats())
        {
            packets += flow.rxPackets;
        }
        results.AddMetric("longest wait", longestWait, "s");
        results.AddMetric("IP packets", packets);
    };
    return ProgramMain(argc, argv, hooks);
}
