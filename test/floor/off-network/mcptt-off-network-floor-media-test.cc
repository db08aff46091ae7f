// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-simulation-test.h"

#include "ns3/mcptt-ideal-sidelink.h"
#include "ns3/mcptt-off-network-media.h"
#include "ns3/mcptt-turn.h"

#include "ns3/constant-position-mobility-model.h"
#include "ns3/double.h"
#include "ns3/node.h"

#include <deque>

// Several users' floor control and voice over an ideal sidelink of 1 ms.

namespace ns3::mcptt
{
namespace
{

using Role = OffNetworkMedia::Role;
using Press = FloorRequestRecord;

constexpr uint32_t GROUP = 0xEF000001;

struct Member
{
    void OnPress(const Press& record)
    {
        presses.push_back(record);
        waited = Simulator::Now() - record.pressed;
    }

    void OnBurst(const BurstRecord& record)
    {
        framesSent += record.framesSent;
        talking = !record.ended;
    }

    void OnReception(const ReceptionRecord& record)
    {
        framesPlayed += record.framesPlayed;
    }

    void Push(bool acknowledged = false) const
    {
        media->Press(Simulator::Now(), acknowledged);
    }

    std::vector<Press> presses;
    Time waited; ///< Of the last press
    uint32_t framesSent = 0;
    uint32_t framesPlayed = 0;
    bool talking = false;
    Ptr<Entity> entity = CreateObject<Entity>();
    Scope scope{*entity, CallId{7}};
    Ptr<Transport> transport;
    std::unique_ptr<OffNetworkMedia> media;
};

class OffNetworkFloorMedia : public SimulationTest
{
  protected:
    OffNetworkFloorMedia()
    {
        std::vector<AccessNetwork::User> users;
        for (size_t index = 0; index < m_members.size(); ++index)
        {
            users.push_back({std::to_string(index), CreateObject<Node>()});
            users.back().node->AggregateObject(CreateObject<ConstantPositionMobilityModel>());
        }
        m_sidelink->SetAttribute("Delay", TimeValue(MilliSeconds(1)));
        int64_t stream = m_sidelink->AssignStreams(0);
        const auto transports = m_sidelink->Install(users);
        for (size_t index = 0; index < m_members.size(); ++index)
        {
            Member& member = m_members[index];
            Entity& entity = *member.entity;
            member.transport = transports[index];
            entity.SetName("sip:" + users[index].name + "@example.org");
            stream += entity.AssignStreams(stream);
            entity.TraceConnectWithoutContext("FloorRequest",
                                              MakeCallback(&Member::OnPress, &member));
            entity.TraceConnectWithoutContext("Burst", MakeCallback(&Member::OnBurst, &member));
            entity.TraceConnectWithoutContext("Reception",
                                              MakeCallback(&Member::OnReception, &member));
        }
    }

    /// Ends the member's media, if there is any, as call control would.
    static void End(Member& member)
    {
        const Turn turn;
        CloseAndRetire(member.media);
    }

    void Open(Member& member, uint32_t address, OffNetworkMedia::Callbacks callbacks = {})
    {
        m_options.mcpttId = member.entity->GetName();
        End(member);
        member.media = std::make_unique<OffNetworkMedia>(member.scope,
                                                         *member.transport,
                                                         *m_settings,
                                                         address,
                                                         m_options,
                                                         std::move(callbacks));
    }

    void StartGroup()
    {
        for (Member& member : m_members)
        {
            Open(member, GROUP);
            member.media->Start(&member == &m_ann ? Role::ORIGINATING : Role::TERMINATING);
        }
    }

    void OpenPrivate(OffNetworkMedia::Callbacks ofBob = {})
    {
        m_options.privateCall = true;
        Open(m_ann, 0);
        Open(m_bob, 0, std::move(ofBob));
        m_ann.media->SetPeer(m_bob.media->Describe(), 0);
        m_bob.media->SetPeer(m_ann.media->Describe(), 0);
    }

    static void RunMs(int64_t milliseconds)
    {
        RunFor(MilliSeconds(milliseconds));
    }

    static void ExpectPress(const Member& member, Press::Outcome outcome, bool contended)
    {
        ASSERT_EQ(member.presses.size(), 1U);
        EXPECT_EQ(member.presses[0].outcome, outcome);
        EXPECT_EQ(member.presses[0].contended, contended);
    }

    Ptr<IdealSidelink> m_sidelink = CreateObject<IdealSidelink>();
    Ptr<MediaSettings> m_settings = CreateObject<MediaSettings>();
    OffNetworkMedia::Options m_options;
    std::deque<Member> m_members{5};
    Member& m_ann = m_members[0];
    Member& m_bob = m_members[1];
    Member& m_cy = m_members[2];
};

TEST_F(OffNetworkFloorMedia, IdleFloorTakesC201TimesT201AndEveryFrameIsHeard)
{
    StartGroup();
    m_bob.Push();
    RunMs(120 + 1000);
    m_bob.media->Release();
    RunMs(100);
    ExpectPress(m_bob, Press::GRANTED, false);
    EXPECT_EQ(m_bob.waited, MilliSeconds(3 * 40));
    EXPECT_EQ(m_bob.framesSent, 50U);
    EXPECT_EQ(m_ann.framesPlayed, 50U);
    EXPECT_EQ(m_cy.framesPlayed, 50U);
}

TEST_F(OffNetworkFloorMedia, OneOfSimultaneousRequestsWins)
{
    StartGroup();
    for (const Member& member : m_members)
    {
        member.Push();
    }
    RunMs(1000);
    int talkers = 0;
    for (const Member& member : m_members)
    {
        talkers += member.talking ? 1 : 0;
        ExpectPress(member, member.talking ? Press::GRANTED : Press::DENIED, !member.talking);
    }
    EXPECT_EQ(talkers, 1);
}

TEST_F(OffNetworkFloorMedia, QueuedUsersTakeTheFloorAtOnceAndInTurn)
{
    m_options.queueing = true;
    StartGroup();
    for (const Member* member : {&m_ann, &m_bob, &m_cy, &m_members[3]})
    {
        member->Push();
        RunMs(500);
    }
    EXPECT_EQ(m_cy.media->GetQueuePosition(), 2);
    m_members[3].media->Release();
    ExpectPress(m_members[3], Press::ABANDONED, true);
    m_ann.media->Release();
    RunMs(500);
    ExpectPress(m_bob, Press::QUEUED_GRANTED, true);
    // The last frame leaves 40 ms after the end of its speech, and the grant takes 1 ms.
    EXPECT_EQ(m_bob.waited, MilliSeconds(1500 + 40 + 1));
    m_cy.media->RequestQueuePosition();
    RunMs(2);
    EXPECT_EQ(m_cy.media->GetQueuePosition(), 1);
    m_bob.media->Release();
    RunMs(500);
    ExpectPress(m_cy, Press::QUEUED_GRANTED, true);
    m_cy.media->Release();
    RunMs(500);
    EXPECT_EQ(m_members[4].framesPlayed, m_ann.framesSent + m_bob.framesSent + m_cy.framesSent);
}

TEST_F(OffNetworkFloorMedia, EmergencyPreemptsInOneRoundTrip)
{
    StartGroup();
    m_ann.Push();
    RunMs(500);
    m_bob.media->SetPriority(Priority::EMERGENCY);
    m_bob.Push();
    RunMs(500);
    ExpectPress(m_ann, Press::GRANTED, false);
    ExpectPress(m_bob, Press::GRANTED, false);
    EXPECT_EQ(m_bob.waited, MilliSeconds(2));
    EXPECT_EQ(m_bob.presses[0].priority, Priority::EMERGENCY);
    EXPECT_FALSE(m_ann.talking);
}

TEST_F(OffNetworkFloorMedia, TwoArbitratorsTalkOnAndAListenerHearsOneAtATime)
{
    StartGroup();
    m_sidelink->SetAttribute("Loss", DoubleValue(1));
    m_ann.Push();
    m_bob.Push();
    RunMs(130);
    m_sidelink->SetAttribute("Loss", DoubleValue(0));
    RunMs(990);
    EXPECT_TRUE(m_ann.talking && m_bob.talking);
    m_cy.media->Flush();
    EXPECT_EQ(m_cy.framesPlayed, (1119U - 180) / 20 + 1);
}

TEST_F(OffNetworkFloorMedia, PrivateCallStartsOnVoiceAndThePeerGrants)
{
    OpenPrivate({[this] { m_bob.media->Start(Role::TERMINATING); }, {}, {}});
    m_ann.Push(true);
    RunMs(10);
    m_ann.media->NoteAlerted();
    RunMs(20);
    m_ann.media->Start(Role::ORIGINATING);
    ExpectPress(m_ann, Press::GRANTED, false);
    EXPECT_TRUE(m_ann.presses[0].acknowledgedSetup);
    EXPECT_EQ(m_ann.presses[0].alerted, MilliSeconds(10));
    RunMs(200);
    m_ann.media->Release();
    RunMs(200);
    EXPECT_EQ(m_bob.framesPlayed, 10U);
    m_bob.Push();
    RunMs(200);
    ExpectPress(m_bob, Press::GRANTED, false);
    EXPECT_EQ(m_bob.waited, MilliSeconds(2));
}

TEST_F(OffNetworkFloorMedia, WithoutFloorControlBothTalkAtOnce)
{
    m_options.floorControl = false;
    OpenPrivate();
    EXPECT_FALSE(m_ann.media->Describe().floor);
    for (const Member* member : {&m_ann, &m_bob})
    {
        member->media->Start(member == &m_ann ? Role::ORIGINATING : Role::TERMINATING);
        member->Push();
    }
    RunMs(1000);
    m_ann.media->Release();
    m_bob.media->Release();
    RunMs(5000);
    EXPECT_EQ(m_ann.framesPlayed, 50U);
    EXPECT_EQ(m_bob.framesPlayed, 50U);
}

TEST_F(OffNetworkFloorMedia, PressThatGetsNoCallHasOneRecord)
{
    m_options.receiveOnly = true;
    for (Member* member : {&m_ann, &m_bob, &m_cy})
    {
        Open(*member, GROUP);
        member->Push();
    }
    m_ann.media->Fail("rejected");
    m_cy.media->Start(Role::ORIGINATING);
    for (Member& member : m_members)
    {
        End(member);
    }
    ExpectPress(m_ann, Press::FAILED, false);
    ExpectPress(m_bob, Press::FAILED, false);
    ExpectPress(m_cy, Press::DENIED, false);
    EXPECT_STREQ(m_ann.presses[0].cause, "rejected");
    EXPECT_STREQ(m_bob.presses[0].cause, "call not established");
    EXPECT_STREQ(m_cy.presses[0].cause, "receive only");
}

TEST_F(OffNetworkFloorMedia, EachCallbackMayCloseTheMedia)
{
    m_options.hangTime = Seconds(5);
    Open(m_ann, GROUP, {{}, {}, [this] { End(m_ann); }});
    Open(m_bob, GROUP, {[this] { End(m_bob); }, {}, {}});
    Open(m_cy, GROUP, {{}, [this] { End(m_cy); }, {}});
    m_cy.media->Start(Role::TERMINATING);
    m_ann.Push();
    m_ann.media->Start(Role::ORIGINATING);
    RunMs(200);
    m_ann.media->Release();
    RunMs(6000);
    for (const Member& member : m_members)
    {
        EXPECT_FALSE(member.media);
        EXPECT_EQ(member.entity->GetHoldings().runningTimers, 0U);
        EXPECT_EQ(member.transport->GetOpenPortCount(), 0U);
    }
}

TEST_F(OffNetworkFloorMedia, MalformedPacketsAreCounted)
{
    StartGroup();
    const auto port = m_ann.transport->OpenMedia({});
    port->Send({GROUP, GROUP_VOICE_PORT}, MakeDatagram("junk", {}));
    port->Send({GROUP, GROUP_FLOOR_PORT}, MakeDatagram("junk", {}));
    RunMs(10);
    EXPECT_EQ(m_bob.entity->GetMalformedCount(), 2U);
}

TEST_F(OffNetworkFloorMedia, RandomPressesWithLossLeaveNobodyStuck)
{
    const auto random = CreateObject<UniformRandomVariable>();
    random->SetStream(1000);
    for (int round = 0; round < 24; ++round)
    {
        SCOPED_TRACE(round);
        const double loss = 0.2 * (round % 4);
        m_options.queueing = round / 4 % 2 == 0;
        m_sidelink->SetAttribute("Loss", DoubleValue(loss));
        StartGroup();
        std::vector<size_t> pushes(m_members.size());
        std::vector<bool> down(m_members.size());
        for (int step = 0; step < 200; ++step)
        {
            const uint32_t index = random->GetInteger(0, 4);
            Member& member = m_members[index];
            down[index] = !down[index];
            if (down[index])
            {
                member.media->SetPriority(random->GetValue() < 0.1 ? Priority::EMERGENCY
                                                                   : Priority::NORMAL);
                member.Push();
                ++pushes[index];
            }
            else
            {
                member.media->Release();
            }
            RunMs(random->GetInteger(0, 300));
        }
        // Those who keep the button down get an answer, after a burst of 30 s for each other user.
        RunMs(200'000);
        for (size_t index = 0; index < m_members.size(); ++index)
        {
            EXPECT_EQ(m_members[index].presses.size(), pushes[index]);
            EXPECT_FALSE(m_members[index].talking);
            m_members[index].media->Release();
        }
        m_sidelink->SetAttribute("Loss", DoubleValue(0));
        for (Member& member : m_members)
        {
            member.presses.clear();
            member.Push();
            RunMs(200);
            member.media->Release();
            RunMs(200);
            ExpectPress(member, Press::GRANTED, false);
            EXPECT_EQ(member.waited, MilliSeconds(120));
            member.presses.clear();
        }
    }
}

} // namespace
} // namespace ns3::mcptt
