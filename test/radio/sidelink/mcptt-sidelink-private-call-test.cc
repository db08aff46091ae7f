// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-off-network-test.h"

#include "ns3/mcptt-lte-sidelink.h"
#include "ns3/mcptt-sidelink-channel.h"

#include "ns3/uinteger.h"

namespace ns3::mcptt
{
namespace
{

using namespace testing;

/// Two users 50 m apart on the default LTE sidelink, with the standard's timers.
class SidelinkPrivateCall : public Test, public Testbed
{
  protected:
    static constexpr int CALLS = 40;

    SidelinkPrivateCall()
    {
        mcptt.SetSidelink(m_sidelink);
        mcptt.AddUser("a", {Vector(0, 0, 0)});
        mcptt.AddUser("b", {Vector(50, 0, 0)});
        mcptt.GetProfile("a").offNetwork = mcptt.GetProfile("b").offNetwork = true;
    }

    /// Calls once in each subframe of the period, and returns how many calls the callee heard.
    int CountHeardCalls(Commencement commencement)
    {
        for (int call = 0; call < CALLS; ++call)
        {
            CallPrivately(6.001 * call, "a", "b", {commencement});
            Press(6.001 * call + 3, "a", 0.5, "");
            HangUp(6.001 * call + 4.5, "a");
        }
        RunUntil(6.001 * CALLS);
        return std::stoi(Query("SELECT count(*) FROM receptions WHERE frames_played > 0").at(0));
    }

    Ptr<LteSidelink> m_sidelink = CreateObject<LteSidelink>();
};

TEST_F(SidelinkPrivateCall, AnAutomaticOneTakesAboutTwoPeriods)
{
    EXPECT_GE(CountHeardCalls(Commencement::AUTO), CALLS - 2); // Half duplex may cost some
    const double mean = std::stod(Query("SELECT avg(answer_ms) FROM private_calls").at(0));
    // 24 ms to the first period, one period, and 12 ms into the next.
    EXPECT_NEAR(mean, 24 + 40 + 12, 10);
}

TEST_F(SidelinkPrivateCall, AManualOneWithAKeyIsSetUpToo)
{
    mcptt.GetProfile("a").security = true;
    EXPECT_GE(CountHeardCalls(Commencement::MANUAL), CALLS - 2);
}

TEST_F(SidelinkPrivateCall, AnAutomaticOneWithAKeyNeedsTfp1OfTwoPeriods)
{
    SetTimer("TFP1", 0.08);
    mcptt.GetProfile("a").security = true;
    EXPECT_GE(CountHeardCalls(Commencement::AUTO), CALLS - 2);
}

TEST_F(SidelinkPrivateCall, InTheUsualGrantItOutlastsTheStandardsTimers)
{
    m_sidelink->GetChannel()->SetAttribute("WidestGrantBlocks", UintegerValue(0));
    EXPECT_EQ(CountHeardCalls(Commencement::AUTO), 0);
    EXPECT_THAT(Outcomes(), Each("timed-out||"));
}

} // namespace
} // namespace ns3::mcptt
