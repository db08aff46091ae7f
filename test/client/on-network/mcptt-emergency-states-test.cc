// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-simulation-test.h"

#include "ns3/mcptt-emergency-states.h"
#include "ns3/mcptt-sip-conventions.h"

#include <gmock/gmock.h>
#include <map>

// The client's tables, driven without a network. Each test runs for a group and for a private call.

namespace ns3::mcptt
{
namespace
{

class EmergencyTables : public SimulationTest, public testing::WithParamInterface<bool>
{
  protected:
    EmergencyTables()
    {
        entity->TraceConnectWithoutContext("Transition",
                                           MakeCallback(&EmergencyTables::Note, this));
    }

    /// The numbers of the three emergency states, such as "231" for MEG 2, MEGC 3 and MEA 1.
    std::string Emergency()
    {
        return GetParam() ? Number("MEG") + Number("MEGC") + Number("MEA")
                          : Number("MEPP") + Number("MEPC") + Number("MPEA");
    }

    std::string Peril()
    {
        return Number("MIG") + Number("MIGC");
    }

    void Ask(bool alert)
    {
        states.RequestEmergency(alert, sent = {});
    }

    void AskPeril()
    {
        states.RequestImminentPeril(sent = {});
    }

    void Cancel(bool alert)
    {
        states.RequestCancellation(alert, true, sent = {});
    }

    void Answer(uint16_t status, const Warning& warning = {})
    {
        states.TakeResponse(sent, ResponseFor({status, warning}));
    }

    static McpttInfo Saying(std::optional<bool> emergency,
                            std::optional<bool> alert = {},
                            std::optional<bool> peril = {})
    {
        McpttInfo info;
        info.callingUserId = "sip:other@x";
        info.emergency = emergency;
        info.alert = alert;
        info.imminentPeril = peril;
        return info;
    }

    Ptr<Entity> entity = MakeEntity("me");
    Scope scope{*entity};
    const std::string ownId = "sip:me@x";
    UserEmergency user{scope};
    EmergencyStates states{*entity, user, ownId, GetParam()};
    McpttInfo sent;

  private:
    void Note(const TransitionRecord& record)
    {
        m_names[record.machine] = record.to;
    }

    std::string Number(const std::string& machine)
    {
        return m_names.count(machine) ? m_names[machine].substr(machine.size() + 1, 1) : "1";
    }

    std::map<std::string, std::string> m_names;
};

TEST_P(EmergencyTables, Clauses_6_2_8_1_1_and_6_2_8_3_2_RequestedThenGranted)
{
    Ask(true);
    EXPECT_EQ(Emergency(), "422");
    EXPECT_TRUE(user.IsSet());
    Answer(200);
    EXPECT_EQ(Emergency(), "233");
}

TEST_P(EmergencyTables, Clauses_6_2_8_1_5_and_6_2_8_3_5_RefusalLeavesOnlyTheUsersState)
{
    Ask(true);
    Answer(403);
    EXPECT_EQ(Emergency(), "111");
    EXPECT_TRUE(user.IsSet());
    EXPECT_TRUE(states.IsIdle());
}

TEST_P(EmergencyTables, Clauses_6_2_8_1_17_and_6_2_8_1_18_ReleaseEndsWhatIsPending)
{
    Ask(true);
    states.Release();
    EXPECT_EQ(Emergency(), "111");
    Ask(true);
    Answer(200);
    Cancel(true);
    states.Release();
    EXPECT_EQ(Emergency(), "233");
}

TEST_P(EmergencyTables, Clauses_6_2_8_1_13_and_6_2_8_3_7_After149TheInfoDecidesTheAlert)
{
    Ask(true);
    Answer(200, warning::INFO_PENDING);
    EXPECT_EQ(Emergency(), "232");
    states.TakeVerdict(Saying(true, false));
    EXPECT_EQ(Emergency(), "231");
    Ask(true);
    Answer(200);
    Cancel(true);
    Answer(200, warning::INFO_PENDING);
    EXPECT_EQ(Emergency(), "114");
    states.TakeVerdict(Saying({}, true));
    EXPECT_EQ(Emergency(), "113");
}

TEST_P(EmergencyTables, AnInfoThatNeverComesCountsAsARefusal)
{
    Ask(true);
    Answer(200, warning::INFO_PENDING);
    RunFor(Seconds(63));
    EXPECT_EQ(Emergency(), "232");
    RunFor(Seconds(2));
    EXPECT_EQ(Emergency(), "231");
    Ask(true);
    Answer(200);
    Cancel(true);
    Answer(200, warning::INFO_PENDING);
    RunFor(Seconds(65));
    EXPECT_EQ(Emergency(), "113");
}

TEST_P(EmergencyTables, Clause_6_2_8_3_7_TheAlertIndicationAloneRefusesTheAlert)
{
    Ask(true);
    Answer(200, warning::INFO_PENDING);
    states.TakeVerdict(Saying({}, false));
    EXPECT_EQ(Emergency(), "231");
}

TEST_P(EmergencyTables, Clauses_10_1_1_2_1_4_and_11_1_1_2_1_4_CancellationRefusedThenGranted)
{
    Ask(true);
    Answer(200);
    Cancel(true);
    EXPECT_EQ(Emergency(), "334");
    EXPECT_FALSE(user.IsSet());
    Answer(403);
    EXPECT_EQ(Emergency(), "233");
    Cancel(true);
    Answer(200);
    EXPECT_EQ(Emergency(), "111");
}

TEST_P(EmergencyTables, Clauses_6_2_8_1_3_and_6_2_8_3_6_AnAlertKeepsTheUserInEmergency)
{
    Ask(true);
    Answer(200);
    Cancel(false);
    EXPECT_EQ(sent.alert, std::nullopt);
    Answer(200);
    EXPECT_EQ(Emergency(), "113");
    EXPECT_TRUE(user.IsSet());
}

TEST_P(EmergencyTables, Clauses_10_1_1_2_1_6_and_11_1_1_2_1_3_AnotherUserEndsIt)
{
    Ask(true);
    Answer(200);
    McpttInfo news = Saying(false, false);
    news.originatedBy = ownId;
    states.TakeNews(news);
    EXPECT_EQ(Emergency(), "111");
    EXPECT_FALSE(user.IsSet());
}

TEST_P(EmergencyTables, Clauses_6_2_8_1_14_and_6_2_8_3_8_AThirdPartyNamesTheAlertsOriginator)
{
    states.TakeNews(Saying(true, true));
    EXPECT_EQ(Emergency(), "211");
    Cancel(true);
    EXPECT_EQ(Emergency(), "311");
    EXPECT_EQ(sent.originatedBy, "sip:other@x");
    EXPECT_EQ(sent.alert, false);
}

TEST_P(EmergencyTables, Clauses_6_2_8_1_9_to_6_2_8_1_11_ImminentPeril)
{
    AskPeril();
    EXPECT_EQ(Peril(), "42");
    Answer(403);
    EXPECT_EQ(Peril(), "11");
    AskPeril();
    states.Release();
    EXPECT_EQ(Peril(), "11");
    AskPeril();
    Answer(200);
    EXPECT_EQ(Peril(), "23");
    EXPECT_FALSE(user.IsSet());
    Cancel(false);
    EXPECT_EQ(Peril(), "33");
    Answer(403);
    EXPECT_EQ(Peril(), "23");
    Cancel(false);
    states.Release();
    EXPECT_EQ(Peril(), "23");
    Cancel(false);
    Answer(200);
    EXPECT_EQ(Peril(), "11");
}

TEST_P(EmergencyTables, Clause_10_1_1_2_1_6_AnEmergencyEndsImminentPeril)
{
    states.TakeNews(Saying({}, {}, true));
    EXPECT_EQ(Peril(), "21");
    AskPeril();
    Answer(200, warning::INFO_PENDING);
    EXPECT_EQ(Peril(), "22");
    states.TakeVerdict(Saying(true, {}, false));
    EXPECT_EQ(Peril(), "11");
    EXPECT_EQ(Emergency(), "211");
}

INSTANTIATE_TEST_SUITE_P(AnnexG, EmergencyTables, testing::Bool(), [](const auto& test) {
    return test.param ? "Group" : "Private";
});

} // namespace
} // namespace ns3::mcptt
