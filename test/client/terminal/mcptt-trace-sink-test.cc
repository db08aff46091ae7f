// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-testbed.h"

#include "ns3/mcptt-fast-lte-network.h"

#include "ns3/simulator.h"

namespace ns3::mcptt
{
namespace
{

using testing::AllOf;
using testing::HasSubstr;
using testing::ThrowsMessage;

class TraceSink : public testing::Test
{
  protected:
    TraceSink()
    {
        m_mcptt.AddUsers("crew", 2);
        m_mcptt.AddGroup("ops", {"crew"});
        m_mcptt.Press(Seconds(3), "crew-1", "ops", Seconds(1));
        m_client = m_mcptt.GetClient("crew-1");
    }

    ~TraceSink() override
    {
        Simulator::Destroy();
    }

    template <typename Record>
    static void Connect(const Ptr<Object>& object, const char* source, std::function<void()> sink)
    {
        ASSERT_TRUE(object->TraceConnectWithoutContext(
            source,
            Callback<void, const Record&>([sink](const Record&) { sink(); })));
    }

    /// A sink that hangs up must end the run with an error that says what to do.
    template <typename Record>
    void ExpectRefusal(const Ptr<Object>& object, const char* source)
    {
        Connect<Record>(object, source, [this, armed = true]() mutable {
            if (std::exchange(armed, false))
            {
                m_client->HangUp();
            }
        });
        EXPECT_THAT([this] { m_mcptt.Run(Seconds(20)); },
                    ThrowsMessage<RunError>(AllOf(HasSubstr("Client::HangUp()"),
                                                  HasSubstr("\"crew-1\""),
                                                  HasSubstr("ScheduleNow"))));
        EXPECT_FALSE(SinkCall::IsUnderWay());
    }

    McpttHelper m_mcptt;
    Ptr<Client> m_client;
};

TEST_F(TraceSink, OfAClientCannotAct)
{
    ExpectRefusal<FloorRequestRecord>(m_client, "FloorRequest");
}

TEST_F(TraceSink, OfAFunctionCannotAct)
{
    ExpectRefusal<ParticipantRecord>(m_mcptt.GetControllingFunction(), "Participant");
}

TEST_F(TraceSink, OfATransportCannotAct)
{
    m_mcptt.Install();
    ExpectRefusal<DatagramRecord>(m_mcptt.GetTransports().back().transport, "Rx");
}

TEST_F(TraceSink, OfANetworkCannotAct)
{
    m_mcptt.SetNetwork(CreateObject<FastLteNetwork>());
    ExpectRefusal<CellLoadRecord>(m_mcptt.GetNetwork(), "CellLoad");
}

TEST_F(TraceSink, OfGeneratedCallsCannotAct)
{
    ExpectRefusal<ArrivalRecord>(
        m_mcptt.AddCallTraffic("calls", {CallType::PRIVATE, {"crew-1"}, {"crew-2"}}, 5),
        "Arrival");
}

TEST_F(TraceSink, MayAskAndSchedule)
{
    bool pressed = false;
    Connect<FloorRequestRecord>(m_client, "FloorRequest", [&] {
        pressed = m_client->IsPttPressed() && m_client->IsInCall("ops");
        Simulator::ScheduleNow(&Client::HangUp, m_client);
    });
    m_mcptt.Run(Seconds(3.5));
    EXPECT_TRUE(pressed);
    EXPECT_FALSE(m_client->IsInCall());
}

} // namespace
} // namespace ns3::mcptt
