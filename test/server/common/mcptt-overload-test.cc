// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-call-test.h"

#include "ns3/double.h"
#include "ns3/object-factory.h"
#include "ns3/uinteger.h"

namespace ns3::mcptt
{
namespace
{

using ::testing::ElementsAre;
using ::testing::IsEmpty;

class OverloadTest : public CallTest
{
  protected:
    OverloadTest()
        : CallTest(3)
    {
    }

    static void Limit(const Ptr<ServerFunction>& function, int64_t sipMs, uint32_t queueLimit)
    {
        function->SetAttribute("SipTime", TimeValue(MilliSeconds(sipMs)));
        function->SetAttribute("QueueLimit", UintegerValue(queueLimit));
    }

    double Number(const std::string& query)
    {
        return std::stod(Query("SELECT " + query).at(0));
    }

    /// Presses for a second, and hangs up after another.
    void Call(double at, const std::string& user, const std::string& group, Priority priority)
    {
        Do(at, user, [=](Client& client) { client.PressPtt(group, {priority}); });
        Do(at + 1, user, &Client::ReleasePtt);
        HangUp(at + 2, user);
    }

    void ExpectRecoveryFromRefusalsBy(const Ptr<ServerFunction>& function)
    {
        mcptt.AddUsers("more", 20);
        mcptt.AddGroups("team", {"more"}, 4);
        mcptt.GrantAlias("more", "medic");
        mcptt.SetWarmUp(MilliSeconds(20));
        Limit(function, 5, 4);
        RecordLittle(true);
        RunUntil(0);
        const Rows users = mcptt.GetUserNames("more");
        for (size_t i = 0; i < users.size(); ++i)
        {
            const Ptr<Client> client = mcptt.GetClient(users[i]);
            EXPECT_TRUE(client->IsReady()) << users[i];
            EXPECT_TRUE(client->IsAffiliated("team-" + std::to_string(i / 4 + 1))) << users[i];
            EXPECT_TRUE(client->IsAliasActive("medic")) << users[i];
        }
        EXPECT_GT(Number("sum(refused) FROM server_load"), 10);
    }
};

TEST_F(OverloadTest, RegistrationAndAffiliationRecoverFromAFullParticipatingFunction)
{
    ExpectRecoveryFromRefusalsBy(mcptt.GetParticipatingFunction());
}

TEST_F(OverloadTest, AffiliationRecoversFromAFullControllingFunction)
{
    ExpectRecoveryFromRefusalsBy(mcptt.GetControllingFunction());
}

TEST_F(OverloadTest, Clause10_1_1_3_1_1_RefusedPressAndCallAreKpiMisses)
{
    Limit(mcptt.GetParticipatingFunction(), 5, 0);
    mcptt.AddUsers("more", 2);
    mcptt.AddGroup("team", {"more"});
    Do(1, "more-1", [](Client& client) { client.Deaffiliate("team"); });
    Press(1.001, "crew-1", 1);
    CallGroup(1.002, "crew-2");
    RunUntil(40);
    EXPECT_THAT(Outcomes(), ElementsAre("rejected|500|", "rejected|500|"));
    EXPECT_EQ(First(PF, "crew-1", "500 INVITE").Get("Retry-After"), "1");
    EXPECT_THAT(Query("SELECT sum(samples), sum(misses) FROM kpi_summary"), ElementsAre("2|2"));
    EXPECT_EQ(Number("sum(refused) FROM server_load"),
              Number("count(*) FROM messages WHERE entity = 'pf:main' AND event = 'tx' AND "
                     "name LIKE '500 %'"));
}

TEST_F(OverloadTest, EachMessageThatAFunctionReceivesTakesItsTime)
{
    Limit(mcptt.GetParticipatingFunction(), 2, 100);
    Limit(mcptt.GetControllingFunction(), 2, 100);
    Call(1, "crew-1", "ops", Priority::NORMAL);
    RunUntil(100);
    EXPECT_THAT(Leftovers(), IsEmpty());
    EXPECT_THAT(Outcomes(), ElementsAre("established|200|"));
    EXPECT_EQ(Query("SELECT entity, sum(served), round(sum(utilisation) * 1000) FROM server_load "
                    "GROUP BY entity"),
              Query("SELECT entity, count(*), count(*) * 2.0 FROM messages WHERE event = 'rx' AND "
                    "protocol = 'sip' AND entity LIKE '_f:main' GROUP BY entity"));
}

TEST_F(OverloadTest, AtHalfAgainItsCapacityEmergencyCallsMeetTheirKpiAndNormalOnesFail)
{
    // For a call of two, the participating function gets the controlling function's 100 and, on
    // each of two legs, INVITE, 200, ACK, BYE and 200.
    constexpr int MESSAGES_PER_CALL = 11;
    constexpr int SIP_MS = 10;
    constexpr double RATE = 1.5 * 1000 / SIP_MS / MESSAGES_PER_CALL;
    constexpr uint32_t CALLS = 150;
    Limit(mcptt.GetParticipatingFunction(), SIP_MS, 50);
    mcptt.SetWarmUp(Seconds(EPOCH - 10));
    const Rows users = mcptt.AddUsers("pair", 2 * CALLS);
    const Rows groups = mcptt.AddGroups("team", {"pair"}, 2);
    const auto gap =
        CreateObjectWithAttributes<ExponentialRandomVariable>("Mean", DoubleValue(1 / RATE));
    gap->SetStream(1);
    double at = 0;
    for (size_t i = 0; i < CALLS; ++i)
    {
        mcptt.GetGroup(groups[i]).confirmedSetup = i % 30 == 29; // A third of the emergencies
        at += gap->GetValue();
        Call(at, users[2 * i], groups[i], i % 10 == 9 ? Priority::EMERGENCY : Priority::NORMAL);
    }
    RunUntil(at + 10);
    const std::string verdict = "SELECT samples, pass FROM kpi_summary WHERE kpi = ";
    EXPECT_THAT(Query(verdict + "'emergency-access'"), ElementsAre("10|1"));
    EXPECT_THAT(Query(verdict + "'end-to-end-access'"), ElementsAre("5|1"));
    EXPECT_THAT(Query(verdict + "'access'"), ElementsAre("135|0"));
    // The responses on both legs have kept their priority, or they alone would take longer.
    EXPECT_LT(Number("max(access_ms) FROM floor_requests WHERE priority = 'emergency'"), 300);
    EXPECT_GT(Number("max(mean_wait_ms) FROM server_load"), 500);
    EXPECT_GT(Number("count(*) FROM calls WHERE sip_status = 500"), CALLS / 5);
    EXPECT_EQ(Number("count(*) FROM calls WHERE sip_status = 500 AND priority != 'normal'"), 0);
}

} // namespace
} // namespace ns3::mcptt
