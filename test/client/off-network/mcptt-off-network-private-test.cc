// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-off-network-test.h"

#include "ns3/mcptt-monp.h"

#include "ns3/simulator.h"

namespace ns3::mcptt
{
namespace
{

using testing::ElementsAre;
using testing::IsEmpty;

constexpr const char* A = "crew-1";
constexpr const char* B = "crew-2";
const CallOptions MANUAL{Commencement::MANUAL};
const CallOptions EMERGENCY{Commencement::AUTO, true, false, Priority::EMERGENCY};

/// A case of crew-1 calling crew-2 at 1 s. Both hang up in the end, crew-1 at 100 s.
struct Case
{
    const char* name;
    CallOptions options;
    Story story;
    const char* messages; ///< All that are sent: "-" marks a lost one, and REJECT has its reason
    CallOutcome outcome = CallOutcome::ESTABLISHED;
    const char* lost = "";   ///< Every message of this name is lost
    const char* spoilt = ""; ///< Every message of this name that is sent after 2 s has useless SDP
};

void
PrintTo(const Case& row, std::ostream* stream)
{
    *stream << row.name;
}

Story
Answers(Answering answering)
{
    return [=](Testbed& bed) { bed.SetAnswering(B, answering); };
}

Story
Sets(
    const char* user,
    bool UserProfile::*right,
    bool value,
    const Story& rest = [](Testbed&) {})
{
    return [=](Testbed& bed) {
        bed.mcptt.GetProfile(user).*right = value;
        rest(bed);
    };
}

Story
HangsUp(double at, const char* user)
{
    return [=](Testbed& bed) { bed.HangUp(at, user); };
}

void
Nothing(Testbed&)
{
}

void
Forges(Testbed& bed)
{
    bed.mcptt.GetProfile(A).security = true;
    bed.Do(0, A, [](Client& client) { client.SetSignatureFault([] { return true; }); });
}

void
Upgrades(Testbed& bed)
{
    bed.Upgrade(5, B);
}

void
Downgrades(Testbed& bed)
{
    bed.Downgrade(5, B);
}

void
CallsAgain(Testbed& bed)
{
    bed.HangUp(3, A);
    bed.CallPrivately(3.5, A, B);
}

#define UP "SETUP REQUEST,ACCEPT,ACCEPT ACK,"
#define DOWN "RELEASE,RELEASE ACK,"
#define THRICE(text) text text text

using Outcome = CallOutcome;
using User = UserProfile;

// clang-format off
const Case CASES[] = {
    {"Clause11_2_2_4_3_2AutomaticNeverRings", {}, Answers(Answering::NEVER), UP DOWN},
    {"Clause11_2_2_4_3_2Secure", {}, Sets(B, &User::security, true), UP DOWN},
    {"Clause11_2_2_4_2_4NoResponse", {}, Nothing, THRICE("-SETUP REQUEST,"), Outcome::TIMED_OUT, "SETUP REQUEST"},
    {"Clause11_2_2_4_2_6NoResponse", MANUAL, Nothing, THRICE("-SETUP REQUEST,"), Outcome::TIMED_OUT, "SETUP REQUEST"},
    {"Clause11_2_2_4_4_3Accepted", MANUAL, Sets(B, &User::security, true, Answers(Answering::MANUAL)),
     "SETUP REQUEST,RINGING,SETUP REQUEST,SETUP REQUEST,ACCEPT,ACCEPT ACK," DOWN},
    {"Clause11_2_2_4_4_7Declined", MANUAL, Answers(Answering::DECLINE),
     "SETUP REQUEST,RINGING,SETUP REQUEST,SETUP REQUEST,REJECT 0,", Outcome::REJECTED},
    {"Clause11_2_2_4_4_7FailRestrict", MANUAL, Sets(B, &User::allowFailureRestriction, true, Answers(Answering::DECLINE)),
     "SETUP REQUEST,RINGING,SETUP REQUEST,SETUP REQUEST,REJECT 4,", Outcome::REJECTED},
    {"Clause11_2_2_4_4_2Unanswered", MANUAL, Answers(Answering::NEVER),
     "SETUP REQUEST,RINGING,SETUP REQUEST,SETUP REQUEST,REJECT 4,", Outcome::REJECTED},
    {"Clause11_2_2_4_4_8CancelledAndAcknowledgedInP1", MANUAL, HangsUp(1.02, A),
     "SETUP REQUEST,RINGING," THRICE("RELEASE,-RELEASE ACK,"), Outcome::CANCELLED, "RELEASE ACK"},
    {"Clause11_2_2_4_2_9CancelledBeforeSending", {}, Sets(A, &User::security, true, HangsUp(1.005, A)), "", Outcome::CANCELLED},
    {"Clause11_2_2_4_3_2BadSignature", {}, Forges, "SETUP REQUEST,REJECT 3,", Outcome::REJECTED},
    {"Clause11_2_2_4_4_3BadSignature", MANUAL, Forges,
     "SETUP REQUEST,RINGING,SETUP REQUEST,SETUP REQUEST,REJECT 3,", Outcome::REJECTED},
    {"Clause11_2_2_1Busy", {}, [](Testbed& bed) { bed.CallPrivately(0, "crew-3", B); }, UP "SETUP REQUEST,REJECT 2," DOWN, Outcome::REJECTED},
    {"CallerBarred", {}, Sets(B, &User::allowPrivateCallFromAnyUser, false), "SETUP REQUEST,REJECT 0,", Outcome::REJECTED},
    {"Clause11_2_2_4_2_1NotAuthorised", {}, Sets(A, &User::allowPrivateCall, false), "", Outcome::NOT_ALLOWED},
    {"Clause11_2_3_4_2NotAuthorised", EMERGENCY, Sets(A, &User::allowEmergencyPrivateCall, false), "", Outcome::NOT_ALLOWED},
    {"Clause11_2_2_4_6_1CrossingCalls", {}, [](Testbed& bed) { bed.CallPrivately(1, B, A); },
     THRICE("SETUP REQUEST,SETUP REQUEST,"), Outcome::TIMED_OUT},
    {"Clause11_2_2_4_3_5NoAcknowledgement", {}, Nothing, "SETUP REQUEST," THRICE("ACCEPT,-ACCEPT ACK,") THRICE("RELEASE,"),
     Outcome::ESTABLISHED, "ACCEPT ACK"},
    {"Clause11_2_2_4_3_4VoiceAcknowledges", {}, [](Testbed& bed) { bed.SetTimer("TFP4", 0.5); bed.Press(1.001, A, 2, ""); },
     "SETUP REQUEST,ACCEPT,-ACCEPT ACK," DOWN, Outcome::ESTABLISHED, "ACCEPT ACK"},
    {"Clause11_2_2_4_5_1ReleasedAfterAccepting", {}, HangsUp(1.02, B), "SETUP REQUEST,ACCEPT,-ACCEPT ACK," DOWN,
     Outcome::ESTABLISHED, "ACCEPT ACK"},
    {"Clause11_2_2_4_5_6MaximumDuration", {}, [](Testbed& bed) { bed.SetTimer("TFP5", 10); }, UP},
    {"Clause11_2_2_4_3_1MediaFailure", {}, CallsAgain, UP DOWN "SETUP REQUEST,REJECT 1,", Outcome::REJECTED, "", "SETUP REQUEST"},
    {"UselessAnswer", {}, CallsAgain, UP DOWN "SETUP REQUEST,ACCEPT," DOWN, Outcome::REJECTED, "", "ACCEPT"},
    {"Clause11_2_3_4_5Upgraded", {}, Upgrades, UP UP DOWN},
    {"Clause11_2_3_4_5_4UpgradeRejected", {}, Upgrades, UP "SETUP REQUEST,REJECT 1," DOWN, Outcome::ESTABLISHED, "", "SETUP REQUEST"},
    {"Clause11_2_3_4_6Cancelled", EMERGENCY, Downgrades, UP "EMERGENCY CANCEL,EMERGENCY CANCEL ACK," DOWN},
    {"Clause11_2_3_4_6_1RecipientMayNotCancel", EMERGENCY, Sets(B, &User::allowCancelPrivateEmergency, false, Downgrades), UP DOWN},
    {"Clause11_2_3_4_6_4CancelUnanswered", EMERGENCY, Downgrades, UP THRICE("-EMERGENCY CANCEL,") THRICE("RELEASE,"),
     Outcome::ESTABLISHED, "EMERGENCY CANCEL"},
    {"Clause11_2_3_4_6AImplicitDowngrade", EMERGENCY, [](Testbed& bed) { bed.SetTimer("TFP8", 3); bed.Upgrade(5, B); }, UP UP DOWN},
};

// clang-format on

class OffNetworkPrivateCase : public testing::TestWithParam<Case>
{
};

TEST_P(OffNetworkPrivateCase, SendsWhatTheClauseSays)
{
    const Case& row = GetParam();
    Testbed bed;
    MakeOffNetwork(bed);
    std::string messages;
    bed.SetFilter([&](const DatagramRecord& record) {
        const Labels& labels = record.datagram.labels;
        if (labels.protocol != Protocol::MONP || record.from.port != MONP_PORT)
        {
            return false;
        }
        MonpMessage message = DecodeMonp(record.datagram.bytes).value();
        const std::string name = labels.name.substr(sizeof "PRIVATE CALL");
        const std::string reason = " " + std::to_string(static_cast<int>(message.reason));
        messages += (name == row.lost ? "-" : "") + name + (name == "REJECT" ? reason : "") + ",";
        if (name != row.spoilt || Simulator::Now() < Seconds(Testbed::EPOCH + 2))
        {
            return name == row.lost;
        }
        message.sdp = "v=0\r\n";
        for (const NamedTransport& named : bed.mcptt.GetTransports())
        {
            if (named.transport->GetAddress() == record.from.address)
            {
                named.transport->Open(MONP_PORT + 1, {})
                    ->Send(record.to, MakeMonpDatagram(message, labels.call));
            }
        }
        return true;
    });
    bed.CallPrivately(1, A, B, row.options);
    row.story(bed);
    bed.HangUp(100, A);
    bed.HangUp(101, B);
    ExpectCleanEnd(bed);
    EXPECT_EQ(messages, row.messages);
    EXPECT_EQ(bed.attempts.rbegin()->second.outcome, row.outcome);
}

INSTANTIATE_TEST_SUITE_P(Cases,
                         OffNetworkPrivateCase,
                         testing::ValuesIn(CASES),
                         [](const auto& test) { return test.param.name; });

class OffNetworkPrivate : public OffNetworkTest
{
  protected:
    Rows Steps(const std::string& user, const std::string& clause)
    {
        return Query("SELECT round(1000 * (time_s - " + std::to_string(EPOCH) +
                     ")) FROM transitions WHERE entity = '" + user + "' AND clause = '" + clause +
                     "' ORDER BY seq");
    }
};

TEST_F(OffNetworkPrivate, Clause11_2_2_4_2_1ACallInP1StopsTfp7AtBothEnds)
{
    std::vector<TimerRecord::Event> events;
    CallPrivately(1, A, B);
    CallsAgain(*this);
    HangUp(6, A);
    CallPrivately(6.5, A, B, MANUAL);
    RunUntil(0.5);
    for (const char* user : {A, B})
    {
        mcptt.GetClient(user)->TraceConnectWithoutContext(
            "Timer",
            Callback<void, const TimerRecord&>([&events](const TimerRecord& record) {
                if (record.timer == std::string_view("TFP7"))
                {
                    events.push_back(record.event);
                }
            }));
    }
    RunUntil(20);
    EXPECT_EQ(std::count(events.begin(), events.end(), TimerRecord::START), 4);
    EXPECT_EQ(std::count(events.begin(), events.end(), TimerRecord::STOP), 4);
    EXPECT_THAT(UsersInCall(), ElementsAre(A, B));
    HangUp(21, A);
    ExpectCleanEnd(*this);
}

TEST_F(OffNetworkPrivate, Clause11_2_2_4_3_2TheCalleesSettingHasNoSayInAutomaticCommencement)
{
    SetAnswering(B, Answering::NEVER);
    CallPrivately(1, A, B);
    RunUntil(1.1);
    EXPECT_THAT(UsersInCall(), ElementsAre(A, B));
}

TEST_F(OffNetworkPrivate, Clause11_2_2_4_4_8ARepeatedReleaseDoesNotRestartTfp7)
{
    SetFilter([](const DatagramRecord& record) {
        return record.datagram.labels.name == "PRIVATE CALL RELEASE ACK";
    });
    CallPrivately(1, A, B, MANUAL);
    HangUp(1.5, A);
    RunUntil(10);
    EXPECT_THAT(Steps(B, "11.2.2.4.5.7"), ElementsAre("2501.0"));
}

TEST_F(OffNetworkPrivate, Clause11_2_2_4_5_8AnUnansweredUpgradeEndsTheCall)
{
    SetFilter([](const DatagramRecord& record) {
        return record.datagram.labels.name == "PRIVATE CALL ACCEPT" &&
               Simulator::Now() > Seconds(EPOCH + 2);
    });
    CallPrivately(1, A, B);
    Upgrade(5, A);
    RunUntil(10);
    EXPECT_THAT(UsersInCall(), ElementsAre(B));
    EXPECT_THAT(Steps(A, "11.2.2.4.5.8"), ElementsAre("5120.0"));
}

TEST_F(OffNetworkPrivate, Clause11_2_2_4_5_1InactivityReleasesTheCall)
{
    SetTimer("T230", 10);
    CallPrivately(1, A, B);
    Press(2, A, 1, "");
    RunUntil(20);
    EXPECT_THAT(UsersInCall(), IsEmpty());
}

TEST_F(OffNetworkPrivate, Clause11_2_3_4_5_3ARepeatedAcceptOfAnEmergencyIsAcknowledged)
{
    int acknowledgements = 0;
    SetFilter([&](const DatagramRecord& record) {
        return record.datagram.labels.name == "PRIVATE CALL ACCEPT ACK" && ++acknowledgements == 1;
    });
    CallPrivately(1, A, B, EMERGENCY);
    RunUntil(2);
    EXPECT_THAT(Steps(B, "11.2.3.4.4"), ElementsAre("1043.0")); // TFP4 and three hops
}

TEST_F(OffNetworkPrivate, Clause11_2_1_1_2TheOfferHasSpeechFloorControlAndTheKey)
{
    std::string offer;
    SetFilter([&](const DatagramRecord& record) {
        offer = DecodeMonp(record.datagram.bytes).value().sdp;
        return true;
    });
    Profile(B).security = true;
    CallPrivately(1, A, B);
    RunUntil(2);
    for (const char* line : {"\no=- ",
                             "\ns=-\r",
                             "\nc=IN IP4 ",
                             "\nm=audio ",
                             "\ni=speech\r",
                             "\na=rtpmap:",
                             " udp MCPTT\r",
                             "\na=fmtp:MCPTT",
                             "\na=key-mgmt:mikey "})
    {
        EXPECT_THAT(offer, testing::HasSubstr(line));
    }
}

TEST_F(OffNetworkPrivate, SecureSetUpTakesEncryptionDecryptionAndTwoHops)
{
    Profile(A).security = true;
    CallPrivately(1, A, B);
    RunUntil(5);
    EXPECT_THAT(SetupTimesMs(), ElementsAre("38.0")); // 13 + 1 + 23 + 1
    EXPECT_THAT(Answers(), ElementsAre("crew-1|crew-2|crew-2"));
}

void
WholeCall(Testbed& bed)
{
    MakeOffNetwork(bed);
    bed.CallPrivately(1, A, B, MANUAL);
    bed.Press(5, A, 0.3, "");
    bed.Upgrade(7, B);
    bed.Downgrade(8, A);
    bed.HangUp(9, B);
    bed.CallPrivately(9.5, B, A, EMERGENCY);
    bed.HangUp(50, "crew");
}

TEST(OffNetworkPrivateLoss, NoSingleLossFailsACall)
{
    const Story check = [](Testbed& bed) {
        for (const auto& [call, attempt] : bed.attempts)
        {
            EXPECT_EQ(attempt.outcome, CallOutcome::ESTABLISHED);
        }
    };
    EXPECT_GE(DropEachMessageInTurn(2, WholeCall, check), 20U);
}

TEST(OffNetworkPrivateLoss, HeavyLossLeavesNothingBehind)
{
    ForEachRun(40, 2, [](Testbed& bed) {
        WholeCall(bed);
        bed.SetLoss(0.35);
    });
}

} // namespace
} // namespace ns3::mcptt
