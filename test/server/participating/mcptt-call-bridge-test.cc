// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-call-test.h"
#include "mcptt-direct-delivery.h"

#include "ns3/mcptt-sip-sdp.h"

#include "ns3/simulator.h"

// What the participating function does with peers that fall silent or send what the module's own
// entities never would. Ordinary calls are tested with the controlling function.

namespace ns3::mcptt
{
namespace
{

using ::testing::ElementsAre;
using ::testing::IsEmpty;
using ::testing::SizeIs;

class CallBridgeTest : public CallTest
{
  protected:
    /// The first message of this name from any client is replaced by those that `change` returns.
    void Replace(const std::string& name,
                 const std::function<std::vector<SipMessage>(SipMessage)>& change)
    {
        SetFilter([this, name, change](const DatagramRecord& record) {
            if (m_replaced || record.datagram.labels.name != name)
            {
                return false;
            }
            m_replaced = true;
            for (const SipMessage& message :
                 change(SipMessage::Parse(record.datagram.bytes).value()))
            {
                const DatagramPtr datagram = MakeDatagram(message.Encode(), record.datagram.labels);
                Simulator::Schedule(
                    MilliSeconds(10),
                    [this, datagram, from = record.from, to = record.to] {
                        for (const NamedTransport& named : mcptt.GetTransports())
                        {
                            if (named.name == PF && named.transport->GetAddress() == to.address)
                            {
                                DeliverDirectly(*named.transport, datagram, from, to);
                            }
                        }
                    });
            }
            return true;
        });
    }

  private:
    bool m_replaced = false;
};

TEST_F(CallBridgeTest, AnAnswerWithoutSdpEndsBothSessions)
{
    Replace("200 INVITE", [](SipMessage answer) {
        answer.GetBodies().clear();
        return std::vector{answer};
    });
    CallPrivately(0, "crew-1", "crew-2");
    RunUntil(5);
    EXPECT_THAT(Sent(PF, CF, "502 INVITE"), SizeIs(1));
    EXPECT_THAT(Sent(PF, "crew-2", "BYE"), SizeIs(1));
    EXPECT_THAT(UsersInCall(), IsEmpty());
}

TEST_F(CallBridgeTest, ASecondOfferIsRefusedWhileTheFirstIsUnanswered)
{
    Replace("re-INVITE", [](const SipMessage& invite) {
        SipMessage second = SipMessage::Request("INFO", invite.GetUri());
        second.Add("Via", "SIP/2.0/UDP second.example;branch=z9hG4bKsecond");
        second.Add("CSeq", std::to_string(invite.GetKeys().sequence + 1) + " INFO");
        for (const char* field : {"Max-Forwards", "From", "To", "Call-ID"})
        {
            second.CopyFrom(invite, field);
        }
        second.AddBody(*invite.FindBody(SDP_TYPE));
        return std::vector{invite, second};
    });
    CallGroup(0, "crew-1");
    Upgrade(1, "crew-1");
    RunUntil(2);
    EXPECT_THAT(Sent(PF, "crew-1", "491 INFO"), SizeIs(1));
    EXPECT_EQ(AgreedPriority(), Priority::EMERGENCY);
}

TEST_F(CallBridgeTest, ASetUpIsGivenUpIfBothPeersFallSilentWhileItRings)
{
    SetTimer("NoAnswer", 20);
    SetAnswering("crew-2", Answering::NEVER);
    CallPrivately(0, "crew-1", "crew-2", {Commencement::MANUAL});
    Cut(1, 100, CF);
    Cut(1, 100, "crew-2");
    RunUntil(51.9); // NoAnswer and 64 x SipT1 are 52 s.
    EXPECT_THAT(Sent(PF, "crew-2", "CANCEL"), IsEmpty());
    RunUntil(52.1);
    EXPECT_THAT(Sent(PF, "crew-2", "CANCEL"), SizeIs(1));
    EXPECT_THAT(Sent(PF, CF, "408 INVITE"), SizeIs(1));
}

TEST_F(CallBridgeTest, ACallToAnUnreachableClientIsForwardedWhenTheInviteTimesOut)
{
    SetTimer("NoAnswer", 100);
    Profile("crew-2").forwarding = {Forwarding::NO_ANSWER, "crew-3"};
    Profile("crew-2").forwardingTimeout = Seconds(50);
    Cut(0, 100, "crew-2");
    CallPrivately(1, "crew-1", "crew-2");
    RunUntil(40); // The INVITE times out after 32 s, before TNP1.
    EXPECT_THAT(Answers(), ElementsAre("crew-1|crew-2|crew-3"));
}

} // namespace
} // namespace ns3::mcptt
