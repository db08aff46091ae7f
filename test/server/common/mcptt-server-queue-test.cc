// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-simulation-test.h"

#include "ns3/mcptt-direct-network.h"
#include "ns3/mcptt-documents.h"
#include "ns3/mcptt-server-function.h"
#include "ns3/mcptt-sip-agent.h"
#include "ns3/mcptt-sip-processor.h"

#include "ns3/double.h"
#include "ns3/uinteger.h"

#include <gmock/gmock.h>

namespace ns3::mcptt
{
namespace
{

using ::testing::ElementsAre;
using ::testing::IsEmpty;

constexpr const char* EMERGENCY = "Resource-Priority: mcpttp.15\r\n";
constexpr const char* PERIL = "Resource-Priority: mcpttp.8\r\n";
constexpr const char* NORMAL = "Resource-Priority: mcpttp.1\r\n";

class BareFunction : public ServerFunction
{
  public:
    using ServerFunction::StartProcessor;
};

/// A function whose workers take 100 ms. Its one agent answers 486 to INVITE and 200 to the rest.
class ServerQueueTest : public SimulationTest
{
  protected:
    ServerQueueTest()
    {
        m_network->SetAttribute("Delay", TimeValue(Seconds(0)));
        m_function->SetAttribute("SipTime", TimeValue(MilliSeconds(100)));
        m_function->SetAttribute("LoadInterval", TimeValue(Hours(24)));
        m_function->TraceConnectWithoutContext("ServerLoad",
                                               MakeCallback(&ServerQueueTest::OnLoad, this));
    }

    ~ServerQueueTest() override
    {
        m_agent.Shutdown();
        m_function->Dispose();
    }

    void Start(uint32_t queueLimit = 1'000'000, uint32_t workers = 1)
    {
        m_function->SetAttribute("QueueLimit", UintegerValue(queueLimit));
        m_function->SetAttribute("Workers", UintegerValue(workers));
        m_processor = m_function->StartProcessor(m_service);
        m_agent.SetProcessor(m_processor);
    }

    /// A request, or with a status its response. From CSeq 2 on it is inside a dialog.
    static std::string Text(const std::string& method,
                            const std::string& callId,
                            const std::string& fields = "",
                            int sequence = 1,
                            int status = 0)
    {
        const std::string number = std::to_string(sequence);
        return (status == 0 ? method + " sip:f@example.org SIP/2.0"
                            : "SIP/2.0 " + std::to_string(status) + " Reason") +
               "\r\nVia: SIP/2.0/UDP example.org;branch=z9hG4bK" + callId + number +
               "\r\nMax-Forwards: 70\r\nFrom: <sip:u@example.org>;tag=1\r\nTo: "
               "<sip:f@example.org>" +
               (sequence > 1 ? ";tag=2" : "") + "\r\nCall-ID: " + callId + "\r\nCSeq: " + number +
               " " + method + "\r\nContact: <sip:u@example.org>\r\n" + fields +
               "Content-Length: 0\r\n\r\n";
    }

    /// Through the agent.
    void Send(const std::string& text)
    {
        m_peer->Send(m_agent.GetLocal(), MakeDatagram(text, {}));
    }

    /// Past the agent.
    void Queue(const std::string& name, const std::string& text)
    {
        m_processor->Queue(SipMessage::Parse(text).value(),
                           [this, name] { m_done.push_back(name); });
    }

    void NoteSending(const std::string& request, uint16_t status = 0)
    {
        m_processor->OnSending(SipMessage::Parse(request).value(), status);
    }

    /// Whether a message gets ahead of a normal one that has waited longer.
    bool Overtakes(const std::string& text)
    {
        RunFor(Seconds(1));
        Queue("running", Text("MESSAGE", "x"));
        Queue("waiting", Text("MESSAGE", "y"));
        Queue("tested", text);
        RunFor(Seconds(1));
        return m_done.back() == "waiting";
    }

    /// Offers Poisson arrivals, and returns the load that the function reports.
    ServerLoadRecord Offer(double load, int arrivals, const std::function<void(int)>& arrive)
    {
        const auto gap = CreateObject<ExponentialRandomVariable>();
        gap->SetAttribute("Mean", DoubleValue(0.1 / load));
        gap->SetStream(1);
        for (int i = 0; i < arrivals; ++i)
        {
            Simulator::Stop(Seconds(gap->GetValue()));
            Simulator::Run();
            arrive(i);
        }
        m_function->FlushMeasurements();
        return m_loads.back();
    }

    void OnLoad(const ServerLoadRecord& load)
    {
        m_loads.push_back(load);
    }

    ServiceConfiguration m_service;
    Ptr<DirectNetwork> m_network = CreateObject<DirectNetwork>();
    Ptr<BareFunction> m_function = CreateObject<BareFunction>();
    SipProcessor* m_processor = nullptr;
    std::vector<std::string> m_done;
    std::vector<std::string> m_responses; ///< "ms status Call-ID", and any Retry-After
    std::vector<ServerLoadRecord> m_loads;
    SipAgent m_agent{*m_function,
                     m_network->CreateTransport(),
                     [this](const SipMessage& request, SipResponder responder) {
                         m_done.emplace_back(request.Get("Call-ID"));
                         responder.Respond(request.GetMethod() == "INVITE" ? 486 : 200);
                     }};
    std::unique_ptr<Port> m_peer = m_network->CreateTransport()->Open(
        SIP_PORT,
        [this](const DatagramPtr& datagram, const Endpoint&) {
            const SipMessage response = SipMessage::Parse(datagram->bytes).value();
            std::string& text =
                m_responses.emplace_back(std::to_string(Simulator::Now().GetMilliSeconds()) + " " +
                                         std::to_string(response.GetStatus()) + " ");
            text.append(response.Get("Call-ID"));
            if (response.Has("Retry-After"))
            {
                text.append(" after ").append(response.Get("Retry-After"));
            }
        });
};

/// The Pollaczek-Khinchine mean for a service of 100 ms (s).
double
WaitInMD1(double load)
{
    return 0.1 * load / (2 * (1 - load));
}

TEST_F(ServerQueueTest, RequestsAtHalfLoadWaitAsInMD1)
{
    Start();
    m_peer = m_network->CreateTransport()->Open(SIP_PORT, [](auto&&...) {});
    const ServerLoadRecord load =
        Offer(0.5, 80'000, [this](int i) { Send(Text("MESSAGE", std::to_string(i) + "-")); });
    EXPECT_NEAR(load.meanWait.value().GetSeconds(), WaitInMD1(0.5), 0.05 * WaitInMD1(0.5));
    EXPECT_NEAR(load.utilisation, 0.5, 0.01);
}

TEST_F(ServerQueueTest, MessagesAtHighLoadWaitAsInMD1)
{
    Start();
    const SipMessage response = SipMessage::Response(200);
    const ServerLoadRecord load =
        Offer(0.8, 200'000, [&](int) { m_processor->Queue(response, [] {}); });
    EXPECT_NEAR(load.meanWait.value().GetSeconds(), WaitInMD1(0.8), 0.05 * WaitInMD1(0.8));
    EXPECT_NEAR(load.utilisation, 0.8, 0.01);
}

TEST_F(ServerQueueTest, WithoutSipTimeNothingWaitsOrIsSampled)
{
    m_function->SetAttribute("SipTime", TimeValue(Seconds(0)));
    Start(0);
    Send(Text("MESSAGE", "a"));
    Send(Text("MESSAGE", "b"));
    Simulator::Run();
    m_function->FlushMeasurements();
    EXPECT_THAT(m_responses, ElementsAre("0 200 a", "0 200 b"));
    EXPECT_THAT(m_loads, IsEmpty());
}

TEST_F(ServerQueueTest, WorkersShareOneQueueAndSamplesSplitTheirTime)
{
    m_function->SetAttribute("LoadInterval", TimeValue(MilliSeconds(150)));
    Start(10, 2);
    for (const char* callId : {"a", "b", "c", "d", "e"})
    {
        Send(Text("MESSAGE", callId));
    }
    RunFor(MilliSeconds(450));
    EXPECT_THAT(m_responses,
                ElementsAre("100 200 a", "100 200 b", "200 200 c", "200 200 d", "300 200 e"));
    ASSERT_EQ(m_loads.size(), 3U);
    EXPECT_NEAR(m_loads[0].utilisation, 1, 1e-9);
    EXPECT_EQ(m_loads[0].queueLength, 1U);
    EXPECT_EQ(m_loads[0].served, 4U);
    EXPECT_EQ(m_loads[0].meanWait, MilliSeconds(50));
    EXPECT_NEAR(m_loads[1].utilisation, 2.0 / 3, 1e-9);
    EXPECT_EQ(m_loads[1].meanWait, MilliSeconds(200));
    EXPECT_EQ(m_loads[2].meanWait, std::nullopt);
}

TEST_F(ServerQueueTest, FullQueueRefusesNormalRequestsAndServesTheRestByPriority)
{
    m_function->SetAttribute("RetryAfter", TimeValue(Seconds(2.5)));
    Start(1);
    Send(Text("MESSAGE", "running"));
    Send(Text("MESSAGE", "waiting"));
    Send(Text("MESSAGE", "plain"));
    Send(Text("MESSAGE", "normal", NORMAL));
    Send(Text("MESSAGE", "peril", PERIL));
    Send(Text("MESSAGE", "first", EMERGENCY));
    Send(Text("MESSAGE", "second", EMERGENCY));
    RunFor(Seconds(1));
    EXPECT_THAT(m_responses,
                ElementsAre("0 500 plain after 3",
                            "0 500 normal after 3",
                            "100 200 running",
                            "200 200 first",
                            "300 200 second",
                            "400 200 peril",
                            "500 200 waiting"));
}

TEST_F(ServerQueueTest, WhatContinuesOrEndsIsNeverRefused)
{
    Start(0);
    Send(Text("MESSAGE", "running"));
    Send(Text("BYE", "bye", "", 2));
    Send(Text("CANCEL", "cancel"));
    Send(Text("MESSAGE", "response", "", 1, 200));
    Send(Text("ACK", "ack", "", 2));
    Send(Text("REGISTER", "leave", "Expires: 0\r\n"));
    RunFor(Seconds(1));
    EXPECT_THAT(m_responses,
                ElementsAre("100 200 running", "200 481 bye", "300 481 cancel", "600 200 leave"));
}

TEST_F(ServerQueueTest, RepeatsOfAWaitingRequestAndTheAckOfARefusalCostNothing)
{
    Start(1);
    for (int repeat = 0; repeat < 2; ++repeat)
    {
        Send(Text("MESSAGE", "a"));
        Send(Text("INVITE", "b"));
        Send(Text("INVITE", "c"));
    }
    Send(Text("ACK", "c"));
    RunFor(MilliSeconds(600));
    EXPECT_THAT(m_responses,
                ElementsAre("0 100 b",
                            "0 500 c after 1",
                            "0 100 b",
                            "0 500 c after 1",
                            "100 200 a",
                            "200 486 b"));
    m_function->FlushMeasurements();
    EXPECT_EQ(m_loads.at(0).served, 2U);
    EXPECT_EQ(m_loads.at(0).refused, 1U);
}

TEST_F(ServerQueueTest, AgentThatShutsDownLeavesWhatWaitsUndone)
{
    Start();
    Send(Text("MESSAGE", "a"));
    RunFor(MilliSeconds(50));
    m_agent.Shutdown();
    RunFor(Seconds(1));
    EXPECT_THAT(m_done, IsEmpty());
}

TEST_F(ServerQueueTest, CallKeepsItsPriorityWhileItRingsAndUntilItsByeIsOver)
{
    Start();
    NoteSending(Text("INVITE", "a", EMERGENCY));
    EXPECT_TRUE(Overtakes(Text("INVITE", "a", "", 1, 180)));
    RunFor(Minutes(2));
    EXPECT_TRUE(Overtakes(Text("INVITE", "a", "", 1, 200)));
    RunFor(Hours(2));
    EXPECT_TRUE(Overtakes(Text("INVITE", "a", "", 2, 491)));
    RunFor(Minutes(2));
    NoteSending(Text("BYE", "a", "", 3));
    EXPECT_TRUE(Overtakes(Text("BYE", "a", "", 3, 200)));
    RunFor(Seconds(32));
    EXPECT_FALSE(Overtakes(Text("BYE", "a", "", 3, 200)));
}

TEST_F(ServerQueueTest, CallThatFailsIsForgotten)
{
    Start();
    EXPECT_TRUE(Overtakes(Text("INVITE", "a", EMERGENCY)));
    NoteSending(Text("INVITE", "a", EMERGENCY), 100);
    NoteSending(Text("INVITE", "a", EMERGENCY), 403);
    RunFor(Seconds(32));
    EXPECT_FALSE(Overtakes(Text("ACK", "a")));
}

TEST_F(ServerQueueTest, ChangeOfPriorityLastsOnlyIfItIsAccepted)
{
    Start();
    int sequence = 1;
    const auto hasPriorityAfter = [&](const char* asked, uint16_t status) {
        const std::string request = Text("INVITE", "a", asked, ++sequence);
        EXPECT_TRUE(Overtakes(request));
        NoteSending(request, 100);
        NoteSending(request, status);
        return Overtakes(Text("INFO", "a", "", ++sequence));
    };
    EXPECT_FALSE(hasPriorityAfter(EMERGENCY, 403));
    EXPECT_TRUE(hasPriorityAfter(EMERGENCY, 200));
    EXPECT_TRUE(hasPriorityAfter(NORMAL, 403));
    EXPECT_FALSE(hasPriorityAfter(NORMAL, 200));
}

TEST_F(ServerQueueTest, UpgradeDoesNotOvertakeItsOwnCall)
{
    Start();
    Queue("running", Text("MESSAGE", "x"));
    Queue("other", Text("MESSAGE", "y"));
    Queue("ack", Text("ACK", "a"));
    Queue("upgrade", Text("INVITE", "a", EMERGENCY, 2));
    RunFor(Seconds(1));
    EXPECT_THAT(m_done, ElementsAre("running", "ack", "upgrade", "other"));
}

} // namespace
} // namespace ns3::mcptt
