// SPDX-License-Identifier: GPL-2.0-only

// What ./test.py -s mcptt runs. It shows that the module works with the release of ns-3 around it;
// the tests of the protocols are in test/.

#include "ns3/mcptt-deployment-helper.h"
#include "ns3/mcptt-fast-lte-network.h"
#include "ns3/mcptt-ideal-network.h"
#include "ns3/mcptt-lte-network.h"

#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/test.h"

#include <functional>
#include <map>

using namespace ns3;
using namespace ns3::mcptt;

namespace
{

constexpr uint32_t USERS = 3;
constexpr int64_t FRAME_MS = 20;
constexpr int64_t HOLD_MS = 500;
/// Capture, framing, encoding, jitter buffer, decoding and playback.
constexpr int64_t HANDSET_MS = 30 + FRAME_MS + 10 + 60 + 5 + 45;
/// For access and for mouth-to-ear latency (TS 22.179 clause 6.15.3.2).
constexpr int64_t KPI_LIMIT_MS = 300;

/// The least and the most that a delay may be.
struct Range
{
    int64_t leastMs;
    int64_t mostMs;
};

/// crew-1 starts a group call and talks. Then crew-2 talks, and crew-3 presses meanwhile.
class GroupCallTest : public TestCase
{
  public:
    GroupCallTest(const std::string& network,
                  std::function<void(McpttHelper&)> connect,
                  Range access,
                  Range transit)
        : TestCase("One member of a group talks at a time, and the others hear it: " + network),
          m_connect(std::move(connect)),
          m_access(access),
          m_transit(transit)
    {
    }

  private:
    void DoRun() override
    {
        McpttHelper mcptt;
        mcptt.SetWarmUp(Seconds(1));
        for (const std::string& user : mcptt.AddUsers("crew", USERS, {Vector(100, 0, 0), 50}))
        {
            const Ptr<Client> client = mcptt.GetClient(user);
            client->TraceConnect("FloorRequest", user, MakeCallback(&GroupCallTest::OnPress, this));
            client->TraceConnect("Reception", user, MakeCallback(&GroupCallTest::OnVoice, this));
        }
        mcptt.AddGroup("ops", {"crew"});
        m_connect(mcptt);
        mcptt.Press(Seconds(1), "crew-1", "ops", MilliSeconds(HOLD_MS));
        mcptt.Run(Seconds(2));
        m_heard.clear();
        mcptt.Press(Seconds(2), "crew-2", "ops", MilliSeconds(HOLD_MS));
        mcptt.Press(MilliSeconds(2300), "crew-3", "ops", MilliSeconds(100));
        mcptt.Run(Seconds(1));

        using Press = FloorRequestRecord;
        NS_TEST_EXPECT_MSG_EQ(m_presses["crew-1"].outcome, Press::GRANTED, "The caller's floor");
        NS_TEST_EXPECT_MSG_EQ(m_presses["crew-2"].outcome, Press::GRANTED, "An idle floor");
        NS_TEST_EXPECT_MSG_EQ(m_presses["crew-3"].outcome, Press::DENIED, "A taken floor");
        Expect(m_waits["crew-2"], m_access, "Access time");

        const int64_t speech = HOLD_MS - m_waits["crew-2"].GetMilliSeconds();
        const int64_t frames = (speech + FRAME_MS - 1) / FRAME_MS;
        NS_TEST_EXPECT_MSG_EQ(m_heard.size(), USERS - 1, "All but the talker hear the burst");
        for (const auto& [user, heard] : m_heard)
        {
            NS_TEST_EXPECT_MSG_EQ(int64_t{heard.framesPlayed}, frames, "Frames played to " << user);
            Expect(heard.transit, m_transit, "Transit to " + user);
            NS_TEST_EXPECT_MSG_EQ(heard.mouthToEar.value_or(Time()),
                                  heard.transit + MilliSeconds(HANDSET_MS),
                                  "Mouth-to-ear latency to " << user);
        }
    }

    void DoTeardown() override
    {
        Simulator::Destroy();
    }

    void Expect(const Time& delay, Range range, const std::string& what)
    {
        NS_TEST_EXPECT_MSG_GT_OR_EQ(delay, MilliSeconds(range.leastMs), what);
        NS_TEST_EXPECT_MSG_LT_OR_EQ(delay, MilliSeconds(range.mostMs), what);
    }

    void OnPress(std::string user, const FloorRequestRecord& press)
    {
        m_waits[user] = Simulator::Now() - press.pressed;
        m_presses[std::move(user)] = press;
    }

    void OnVoice(std::string user, const ReceptionRecord& reception)
    {
        const auto [heard, isFirstPart] = m_heard.emplace(std::move(user), reception);
        if (!isFirstPart)
        {
            heard->second.framesPlayed += reception.framesPlayed;
        }
    }

    std::function<void(McpttHelper&)> m_connect;
    Range m_access;
    Range m_transit;
    std::map<std::string, FloorRequestRecord> m_presses;
    std::map<std::string, Time> m_waits;
    std::map<std::string, ReceptionRecord> m_heard;
};

/// TS 24.379 clause 11.1.1, with the keys of TS 33.180.
class FirstToAnswerTest : public TestCase
{
  public:
    FirstToAnswerTest()
        : TestCase("An encrypted first-to-answer call goes to the quickest of its targets")
    {
    }

  private:
    void DoRun() override
    {
        McpttHelper mcptt;
        mcptt.AddUser("unit")->TraceConnectWithoutContext(
            "Call",
            MakeCallback(&FirstToAnswerTest::OnCall, this));
        mcptt.GetProfile("unit").security = true;
        for (const auto& [user, seconds] : {std::pair{"slow", "2"}, std::pair{"quick", "1"}})
        {
            const std::string delay = "ns3::ConstantRandomVariable[Constant=";
            mcptt.AddUser(user)->SetAttribute("AnswerDelay", StringValue(delay + seconds + "]"));
            mcptt.GetProfile(user).security = true;
        }
        mcptt.Schedule(Seconds(3), "unit", [](Client& client) {
            client.CallFirstToAnswer({"slow", "quick"});
        });
        mcptt.Run(Seconds(6));

        NS_TEST_EXPECT_MSG_EQ(m_call.sipStatus, 200, "The call is answered");
        NS_TEST_EXPECT_MSG_EQ(m_call.answeredBy, "quick", "The first answer wins");
    }

    void DoTeardown() override
    {
        Simulator::Destroy();
    }

    void OnCall(const CallRecord& call)
    {
        m_call = call;
    }

    CallRecord m_call;
};

template <typename Network>
void
UseNetwork(McpttHelper& mcptt)
{
    mcptt.SetNetwork(CreateObject<Network>());
}

void
UseSidelink(McpttHelper& mcptt)
{
    for (const std::string& user : mcptt.GetUserNames("crew"))
    {
        mcptt.GetProfile(user).offNetwork = true;
    }
}

class McpttTestSuite : public TestSuite
{
  public:
    McpttTestSuite()
        : TestSuite("mcptt")
    {
        // To the controlling function and back: 10 ms of access and 1 ms of core each way.
        const Range ideal{22, 22};
        AddTestCase(new GroupCallTest("ideal", UseNetwork<IdealNetwork>, ideal, ideal));

        // A grant comes four subframes before its data (TS 36.213 clause 8.0). The downlink and
        // the core add at least one and two more. An empty cell must meet the KPIs.
        const Range access{7, KPI_LIMIT_MS};
        const Range transit{7, KPI_LIMIT_MS - HANDSET_MS};
        AddTestCase(new GroupCallTest("lte", UseNetwork<LteNetwork>, access, transit));
        AddTestCase(new GroupCallTest("lte-fast", UseNetwork<FastLteNetwork>, access, transit));

        // An idle floor is taken after C201 x T201. A frame waits for a period of 40 ms, and for
        // that period's eight control subframes.
        AddTestCase(new GroupCallTest("sidelink", UseSidelink, {120, 120}, {8, 2 * 40}));

        AddTestCase(new FirstToAnswerTest);
    }
};

McpttTestSuite g_suite;

} // namespace
