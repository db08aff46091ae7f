// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_NETWORK_TEST_H
#define MCPTT_NETWORK_TEST_H

#include "mcptt-simulation-test.h"

#include "ns3/mcptt-access-network.h"

#include "ns3/constant-velocity-mobility-model.h"

#include <gmock/gmock.h>
#include <list>

namespace ns3::mcptt
{

/// A fixture that sends bare datagrams across an access network with one function.
class NetworkTest : public SimulationTest
{
  protected:
    /// A port that keeps what arrives.
    struct Inbox
    {
        struct Arrival
        {
            DatagramPtr datagram;
            Endpoint from;
            Time delay;
        };

        void Send(const Inbox& to, size_t bytes) const
        {
            Labels labels;
            labels.sent = Simulator::Now();
            port->Send(to.port->GetLocal(), MakeDatagram(std::string(bytes, 'x'), labels));
        }

        std::unique_ptr<Port> port;
        std::vector<Arrival> arrivals;
    };

    /// Adds "user-1", "user-2" and so on.
    Ptr<Node> AddUser(const Vector& position = {100, 0, 1.5}, const Vector& velocity = {})
    {
        auto mobility = CreateObject<ConstantVelocityMobilityModel>();
        mobility->SetPosition(position);
        mobility->SetVelocity(velocity);
        auto node = CreateObject<Node>();
        node->AggregateObject(mobility);
        m_users.push_back({"user-" + std::to_string(m_users.size() + 1), node});
        return node;
    }

    void Install(AccessNetwork& network)
    {
        m_transports = network.Install(m_users, m_function);
    }

    Inbox& OpenSip(const Ptr<Transport>& transport)
    {
        Inbox& inbox = m_inboxes.emplace_back();
        inbox.port = transport->Open(SIP_PORT, ReceiverOf(inbox));
        return inbox;
    }

    Inbox& OpenMedia(const Ptr<Transport>& transport, TrafficKind kind = TrafficKind::MEDIA)
    {
        Inbox& inbox = m_inboxes.emplace_back();
        inbox.port = transport->OpenMedia(kind, ReceiverOf(inbox));
        return inbox;
    }

    /// Sends a voice frame each way every 20 ms, `frames` times, and lets the last ones arrive.
    static void Talk(const Inbox& one, const Inbox& other, int frames)
    {
        for (int i = 0; i < frames; ++i)
        {
            one.Send(other, 45);
            other.Send(one, 45);
            RunFor(MilliSeconds(20));
        }
        RunFor(MilliSeconds(100));
    }

    /// Sends a datagram of distinct bytes and labels, and expects all of it to arrive.
    static void ExpectCarried(const Inbox& from, const Inbox& to, size_t size)
    {
        std::string bytes;
        while (bytes.size() < size)
        {
            bytes += static_cast<char>(bytes.size() % 251);
        }
        const Labels sent{Protocol::FLOOR, "Floor Taken", CallId{7}, BurstId{9}, Hours(3)};
        const size_t before = to.arrivals.size();
        from.port->Send(to.port->GetLocal(), MakeDatagram(bytes, sent));
        EXPECT_EQ(to.arrivals.size(), before);
        RunFor(MilliSeconds(200));
        ASSERT_EQ(to.arrivals.size(), before + 1);
        const Inbox::Arrival& arrival = to.arrivals.back();
        EXPECT_EQ(arrival.from, from.port->GetLocal());
        EXPECT_TRUE(arrival.datagram->bytes == bytes);
        const Labels& got = arrival.datagram->labels;
        EXPECT_EQ(std::tie(got.protocol, got.name, got.call, got.burst, got.sent),
                  std::tie(sent.protocol, sent.name, sent.call, sent.burst, sent.sent));
    }

    template <typename Error>
    static auto ThrowsWith(const std::string& text)
    {
        return ::testing::ThrowsMessage<Error>(::testing::HasSubstr(text));
    }

    /// Ends the simulation, so that the test can start another.
    void Restart()
    {
        m_inboxes.clear();
        m_transports = {};
        m_users.clear();
        Simulator::Destroy();
        m_function = CreateObject<Node>();
    }

    std::vector<AccessNetwork::User> m_users;
    Ptr<Node> m_function = CreateObject<Node>();
    AccessNetwork::Transports m_transports;

  private:
    static Port::Receiver ReceiverOf(Inbox& inbox)
    {
        return [&inbox](const DatagramPtr& datagram, const Endpoint& from) {
            inbox.arrivals.push_back({datagram, from, Simulator::Now() - datagram->labels.sent});
        };
    }

    std::list<Inbox> m_inboxes;
};

} // namespace ns3::mcptt

#endif // MCPTT_NETWORK_TEST_H
