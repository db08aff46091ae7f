// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_FLOOR_SERVER_FIXTURE_H
#define MCPTT_FLOOR_SERVER_FIXTURE_H

#include "mcptt-simulation-test.h"

#include "ns3/mcptt-direct-network.h"
#include "ns3/mcptt-floor-message.h"
#include "ns3/mcptt-floor-server.h"
#include "ns3/mcptt-rtp.h"

#include "ns3/pointer.h"

#include <deque>
#include <utility>

namespace ns3::mcptt
{

/// A floor participant that sends what a test tells it to, and notes what it gets.
struct ScriptedFloorPeer
{
    struct Frame
    {
        Time arrived;
        DatagramPtr packet;
    };

    explicit ScriptedFloorPeer(DirectNetwork& network)
        : transport(network.CreateTransport()),
          audio(transport->OpenMedia([this](const DatagramPtr& packet, const Endpoint&) {
              frames.push_back({Simulator::Now(), packet});
          })),
          floor(transport->OpenMedia([this](const DatagramPtr& datagram, const Endpoint&) {
              last = DecodeFloorMessages(datagram->bytes).value().at(0);
              lastArrived = Simulator::Now();
              log += (log.empty() ? "" : ", ") + Describe(last);
          }))
    {
        media.audio = audio->GetLocal();
        media.floor.emplace().endpoint = floor->GetLocal();
        media.floor->queueing = true;
        media.floor->priority = 255;
    }

    /// "Granted", "Taken a", "Deny 1", "Position 2", "Idle dual" and the like.
    static std::string Describe(const FloorMessage& message)
    {
        if (message.queueResult)
        {
            return "Result " + std::to_string(static_cast<int>(*message.queueResult));
        }
        if (message.queuePurpose == QueuePurpose::CANCEL_NOTIFICATION)
        {
            return "Cancelled";
        }
        if (message.queueInfo)
        {
            return "Position " + std::to_string(message.queueInfo->position);
        }
        std::string text = std::string(FloorMessageName(message.type)).substr(sizeof "Floor");
        text += message.grantedParty.empty() ? "" : " " + message.grantedParty;
        text += message.rejectCause ? " " + std::to_string(*message.rejectCause) : "";
        return text + (message.Indicates(FloorIndicator::DUAL_FLOOR) ? " dual" : "");
    }

    /// The messages since the last call.
    std::string Got()
    {
        return std::exchange(log, {});
    }

    /// How many RTP packets have come since the last call.
    size_t Heard()
    {
        return std::exchange(frames, {}).size();
    }

    Ptr<Transport> transport;
    std::unique_ptr<Port> audio;
    std::unique_ptr<Port> floor;
    MediaDescription media;  ///< Its own
    MediaDescription server; ///< The server's
    std::unique_ptr<FloorServer::Participant> handle;
    std::string log;
    FloorMessage last;
    Time lastArrived;
    std::vector<Frame> frames;
};

/// A floor control server with scripted participants, 10 ms away. Each step runs one round trip.
class FloorServerFixture : public SimulationTest
{
  protected:
    using Peer = ScriptedFloorPeer;
    using Type = FloorMessageType;
    using Role = FloorServer::Role;

    /// A floor priority that pre-empts, and that every user may ask for.
    static constexpr uint8_t HIGH = 200;

    FloorServerFixture()
    {
        rules.preemptivePriority = HIGH;
        entity->SetAttribute("Timers", PointerValue(timers));
    }

    /// However a test ends, nothing may be left behind.
    ~FloorServerFixture() override
    {
        EndCall();
        server.reset();
        peers.clear();
        EXPECT_EQ(entity->GetHoldings().machines, 0U);
        EXPECT_EQ(entity->GetHoldings().runningTimers, 0U);
        EXPECT_EQ(transport->GetOpenPortCount(), 0U);
    }

    void EndCall()
    {
        if (!server)
        {
            return;
        }
        server->Release();
        for (Peer& peer : peers)
        {
            Remove(peer);
        }
        server->Close();
    }

    static void Remove(Peer& peer)
    {
        if (const auto handle = std::move(peer.handle))
        {
            handle->Close();
        }
    }

    void SetTimer(const std::string& name, const Time& length)
    {
        timers->SetAttribute(name, TimeValue(length));
    }

    static FloorUser User(const std::string& id)
    {
        FloorUser user;
        user.mcpttId = id;
        user.userPriority = 255;
        return user;
    }

    /// The first one creates the server, so set the rules before it.
    Peer& Add(const FloorUser& user)
    {
        if (!server)
        {
            server.emplace(scope, *transport, rules, [this] { onInactivity(); });
        }
        Peer& peer = peers.emplace_back(*network);
        peer.handle = server->AddParticipant(user);
        return peer;
    }

    static void Accept(Peer& peer)
    {
        peer.server = peer.handle->Offer();
        peer.handle->Accept(peer.media);
    }

    void Answer(Peer& peer, Role role, bool implicitRequest)
    {
        peer.media.floor->implicitRequest = implicitRequest;
        peer.server = peer.handle->Answer(peer.media, role);
        RunFor(hop);
    }

    void Upgrade(Peer& peer, Priority priority = Priority::EMERGENCY)
    {
        peer.media.floor->implicitRequest = true;
        peer.server = peer.handle->Upgrade(peer.media, priority);
        RunFor(hop);
    }

    /// A member who is invited and accepts. What that makes the server send is forgotten.
    Peer& Invite(const FloorUser& user)
    {
        Peer& peer = Add(user);
        Accept(peer);
        RunFor(hop);
        peer.Got();
        return peer;
    }

    /// An idle call that a has started with b, c and d.
    void Call()
    {
        a = &Add(User("a"));
        b = &Invite(User("b"));
        c = &Invite(User("c"));
        d = &Invite(User("d"));
        Answer(*a, Role::INITIATOR, false);
        Forget();
    }

    /// The same call, in which a has the floor.
    void CallWithTalker()
    {
        Call();
        Request(*a);
        Forget();
    }

    void Forget()
    {
        for (Peer& peer : peers)
        {
            peer.Got();
            peer.Heard();
        }
    }

    void Send(Peer& peer, const FloorMessage& message)
    {
        peer.floor->Send(peer.server.floor->endpoint, MakeFloorDatagram(message, CallId::NONE));
        RunFor(2 * hop);
    }

    void Request(Peer& peer, std::optional<uint8_t> priority = {})
    {
        FloorMessage message(Type::REQUEST);
        message.priority = priority;
        Send(peer, message);
    }

    void Release(Peer& peer)
    {
        Send(peer, FloorMessage(Type::RELEASE));
    }

    void Cancel(Peer& peer, const std::vector<std::string>& users = {})
    {
        FloorMessage message(Type::QUEUED_FLOOR_REQUESTS);
        message.queuePurpose = QueuePurpose::CANCEL_REQUEST;
        message.queuedUsers = users;
        Send(peer, message);
    }

    void SetMediaFlow(Peer& peer, bool resume)
    {
        FloorMessage message(Type::UNICAST_MEDIA_FLOW_CONTROL);
        message.resumeMedia = resume;
        Send(peer, message);
    }

    /// Sends one packet every 20 ms.
    void Talk(Peer& peer, int frames = 1)
    {
        for (int count = 0; count < frames; ++count)
        {
            Labels labels{Protocol::RTP, "RTP"};
            labels.sent = Simulator::Now();
            peer.audio->Send(peer.server.audio, MakeDatagram(EncodeVoicePacket({}, 33), labels));
            RunFor(2 * hop);
        }
    }

    void Leave(Peer& peer)
    {
        Remove(peer);
        RunFor(hop);
    }

    const Time hop = MilliSeconds(10);
    Ptr<Timers> timers = CreateObject<Timers>();
    Ptr<Entity> entity = MakeEntity("cf:main");
    Scope scope{*entity};
    Ptr<DirectNetwork> network = CreateObject<DirectNetwork>();
    Ptr<Transport> transport = network->CreateTransport();
    FloorRules rules;
    std::function<void()> onInactivity = [] {};
    std::optional<FloorServer> server;
    std::deque<Peer> peers;
    Peer* a = nullptr;
    Peer* b = nullptr;
    Peer* c = nullptr;
    Peer* d = nullptr;
};

} // namespace ns3::mcptt

#endif // MCPTT_FLOOR_SERVER_FIXTURE_H
