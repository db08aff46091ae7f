// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-simulation-test.h"

#include "ns3/mcptt-error.h"
#include "ns3/mcptt-transport.h"

namespace ns3::mcptt
{

namespace
{

class BareTransport : public Transport
{
  public:
    BareTransport()
    {
        AddAddress(1);
    }
};

/// Carries nothing, and notes what it is told.
class NotingTransport : public BareTransport
{
  public:
    std::pair<TrafficKind, Priority> last;
    int lastMediaCloses = 0;

  private:
    void Transmit(const DatagramPtr&,
                  const Endpoint&,
                  const Endpoint&,
                  TrafficClass traffic) override
    {
        last = {traffic.kind, traffic.priority};
    }

    void OnLastMediaClose() override
    {
        ++lastMediaCloses;
    }
};

class TrafficClassTest : public SimulationTest
{
  protected:
    std::pair<TrafficKind, Priority> ClassSentBy(const Port& port) const
    {
        port.Send({2, 2}, MakeDatagram("x", {Protocol::RTP, "RTP"}));
        return m_transport->last;
    }

    Ptr<NotingTransport> m_transport = CreateObject<NotingTransport>();
};

TEST_F(TrafficClassTest, ADatagramHasThatOfItsPortWhateverItsLabels)
{
    EXPECT_EQ(ClassSentBy(*m_transport->Open(SIP_PORT, {})).first, TrafficKind::SIGNALLING);
    EXPECT_EQ(ClassSentBy(*m_transport->OpenMedia({})).first, TrafficKind::MEDIA);
    EXPECT_EQ(
        ClassSentBy(*m_transport->Join({0xEF000001, 1}, {}, TrafficKind::FLOOR_CONTROL)).first,
        TrafficKind::FLOOR_CONTROL);
}

TEST_F(TrafficClassTest, ALentPortHasItsBorrowersPriorityUntilItIsGivenBack)
{
    const auto lender = m_transport->OpenMedia(TrafficKind::VOICE, {});
    auto borrower = lender->Lend({});
    borrower->SetPriority(Priority::EMERGENCY);
    EXPECT_EQ(ClassSentBy(*borrower), std::pair(TrafficKind::VOICE, Priority::EMERGENCY));
    EXPECT_EQ(ClassSentBy(*lender), std::pair(TrafficKind::VOICE, Priority::EMERGENCY));
    borrower.reset();
    EXPECT_EQ(ClassSentBy(*lender), std::pair(TrafficKind::VOICE, Priority::NORMAL));
}

TEST_F(TrafficClassTest, TheNetworkLearnsWhenTheLastMediaPortCloses)
{
    auto sip = m_transport->Open(SIP_PORT, {});
    auto voice = m_transport->OpenMedia(TrafficKind::VOICE, {});
    m_transport->OpenMedia(TrafficKind::FLOOR_CONTROL, {}).reset();
    EXPECT_EQ(m_transport->lastMediaCloses, 0);
    voice.reset();
    sip.reset();
    EXPECT_EQ(m_transport->lastMediaCloses, 1);
}

TEST_F(TrafficClassTest, ATransportThatCannotCarryIsAnError)
{
    EXPECT_THROW(ClassSentBy(*CreateObject<BareTransport>()->Open(SIP_PORT, {})), RunError);
}

} // namespace

} // namespace ns3::mcptt
