// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-call-test.h"

#include "ns3/mcptt-floor-policy.h"

#include "ns3/string.h"

namespace ns3::mcptt
{
namespace
{

using namespace testing;

struct LastComerTalks : PriorityFloor
{
    static TypeId GetTypeId()
    {
        static const TypeId tid = TypeId("test::LastComerTalks")
                                      .SetParent<PriorityFloor>()
                                      .AddConstructor<LastComerTalks>();
        return tid;
    }

    FloorDecision Decide(const FloorContest& /* contest */) override
    {
        return FloorDecision::PREEMPT;
    }
};

/// Chooses the policy after Install(). Then crew-2 presses while crew-1 talks.
void
ExpectPreemption(Testbed& bed, const std::string& group)
{
    bed.Press(1, "crew-1", 10, group);
    bed.Press(3, "crew-2", 4, group);
    bed.RunUntil(0);
    bed.mcptt.GetControllingFunction()->SetAttribute(
        "FloorPolicy",
        StringValue(LastComerTalks::GetTypeId().GetName()));
    bed.RunUntil(9);
    ASSERT_THAT(bed.presses, SizeIs(2));
    EXPECT_THAT(bed.presses[1].outcome,
                AnyOf(FloorRequestRecord::GRANTED, FloorRequestRecord::QUEUED_GRANTED));
}

TEST(FloorPolicyChoice, AppliesToGroupCalls)
{
    Testbed bed;
    ExpectPreemption(bed, "ops");
}

TEST(FloorPolicyChoice, AppliesToPrivateCalls)
{
    Testbed bed;
    bed.CallPrivately(0.5, "crew-1", "crew-2");
    ExpectPreemption(bed, "");
}

} // namespace
} // namespace ns3::mcptt
