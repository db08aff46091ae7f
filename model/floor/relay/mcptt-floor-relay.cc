// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-floor-relay.h"

#include "ns3/mcptt-relayed-participant.h"
#include "ns3/mcptt-rtp.h"

#include "ns3/log.h"

#include <utility>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttFloorRelay");

namespace
{

/// How many floor messages are kept until the SDP answer has said who the server is.
constexpr size_t MAX_EARLY_DATAGRAMS = 16;

} // namespace

/// Clause 6.5.4.12: a talker's own voice comes back from the server, and goes no further.
FloorRelay::Stream::Stream(const FloorRelay& relay)
    : distributor([this, &relay](std::vector<MediaDistributor::Destination>& listeners) {
          for (const auto& [reference, participant] : relay.m_participants)
          {
              if (participant->Hears(*ssrc))
              {
                  listeners.push_back(participant->GetMediaDestination());
              }
          }
      })
{
}

FloorRelay::FloorRelay(const Scope& scope, Transport& transport, const FloorRules& rules)
    : m_scope(scope),
      m_transport(transport),
      m_rules(rules),
      m_ssrc(scope.RandomBits()),
      m_streams{Stream(*this), Stream(*this)},
      m_audioPort(transport.OpenMedia(
          TrafficKind::VOICE,
          [this](const DatagramPtr& packet, const Endpoint& from) { ReceiveRtp(packet, from); })),
      m_floorPort(transport.OpenMedia(TrafficKind::FLOOR_CONTROL,
                                      [this](const DatagramPtr& datagram, const Endpoint& from) {
                                          ReceiveControl(datagram, from);
                                      }))
{
}

FloorAddress
FloorRelay::GetAddress() const
{
    return {m_audioPort->GetLocal(), m_floorPort->GetLocal(), m_ssrc};
}

MediaDescription
FloorRelay::Offer() const
{
    return MakeOffer(GetAddress(), {}, m_rules);
}

void
FloorRelay::Accept(const MediaDescription& answer)
{
    m_server = Settle(answer, {}, m_rules);
    for (const auto& [datagram, from] : std::exchange(m_early, {}))
    {
        ReceiveControl(datagram, from);
    }
}

MediaDescription
FloorRelay::Answer(const MediaDescription& offer)
{
    Accept(offer);
    return MakeAnswer(GetAddress(), offer, m_server);
}

void
FloorRelay::SetPriority(Priority priority)
{
    m_priority = priority;
    for (Port* port : {m_audioPort.get(), m_floorPort.get()})
    {
        if (port)
        {
            port->SetPriority(priority);
        }
    }
    for (const auto& [reference, participant] : m_participants)
    {
        participant->FollowCallPriority();
    }
}

void
FloorRelay::Release()
{
    m_released = true;
}

void
FloorRelay::Close()
{
    Release();
    m_floorPort.reset();
    m_audioPort.reset();
}

/// Clause 6.5.2.2, step 2.
uint32_t
FloorRelay::Add(RelayedParticipant& participant)
{
    uint32_t reference = m_scope.RandomBits();
    while (!m_participants.emplace(reference, &participant).second)
    {
        reference = m_scope.RandomBits();
    }
    return reference;
}

void
FloorRelay::Remove(const RelayedParticipant& participant)
{
    NS_ASSERT(m_participants.count(participant.GetReference()) == 1);
    m_participants.erase(participant.GetReference());
    Vacate(participant);
    RefreshListeners();
}

void
FloorRelay::RefreshListeners()
{
    for (Stream& stream : m_streams)
    {
        stream.distributor.Invalidate();
    }
}

void
FloorRelay::SendUp(const FloorMessage& message) const
{
    if (!m_released && m_server.floor.port != 0)
    {
        m_floorPort->Send(m_server.floor,
                          Addressed(MakeFloorDatagram(message, m_scope.GetCall()), m_server));
    }
}

/// Clause 6.5.4.13.
void
FloorRelay::SendUp(const DatagramPtr& rtp) const
{
    m_audioPort->Send(m_server.audio, rtp);
}

void
FloorRelay::SendStatus(RelayedParticipant& participant)
{
    const auto only = [&participant](const RelayedParticipant& other) {
        return &other == &participant;
    };
    for (const Floor& floor : m_floors)
    {
        if (floor.taken)
        {
            Tell(*floor.taken, only);
        }
    }
    if (m_open && !m_floors[0].taken)
    {
        Tell(Make(FloorMessageType::IDLE), only);
    }
}

bool
FloorRelay::IsTalker(const RelayedParticipant& participant) const
{
    return m_floors[0].talker == &participant || m_floors[1].talker == &participant;
}

FloorMessage
FloorRelay::Make(FloorMessageType type) const
{
    FloorMessage message(type, m_ssrc);
    message.indicator = FloorIndicator::OfCall(m_priority, m_rules.broadcast) |
                        FloorIndicator::TEMPORARY_GROUP |
                        (m_rules.queueing ? FloorIndicator::QUEUEING : 0);
    return message;
}

void
FloorRelay::ReceiveRtp(const DatagramPtr& packet, const Endpoint& from)
{
    if (from != m_server.audio || m_released)
    {
        return;
    }
    const auto header = DecodeRtpHeader(packet->bytes);
    if (!header)
    {
        m_scope.CountMalformed();
        return;
    }
    if (m_streams[m_lastStream].ssrc != header->ssrc)
    {
        m_lastStream = 1 - m_lastStream;
    }
    Stream& stream = m_streams[m_lastStream];
    if (std::exchange(stream.ssrc, header->ssrc) != header->ssrc)
    {
        stream.distributor.Invalidate();
    }
    stream.distributor.Send(packet);
}

void
FloorRelay::ReceiveControl(const DatagramPtr& datagram, const Endpoint& from)
{
    if (m_server.audio.port == 0)
    {
        m_early.emplace_back(datagram, from);
        if (m_early.size() > MAX_EARLY_DATAGRAMS)
        {
            m_early.pop_front();
        }
    }
    if (from != m_server.floor || m_released)
    {
        return;
    }
    const auto messages = DecodeFloorMessages(datagram->bytes);
    if (!messages)
    {
        m_scope.CountMalformed();
        return;
    }
    for (const FloorMessage& message : *messages)
    {
        message.trackInfo ? ReceiveForOne(message) : ReceiveForAll(message);
    }
}

/// Clauses 6.5.4.6 to 6.5.4.11.
void
FloorRelay::ReceiveForOne(FloorMessage message)
{
    std::vector<uint32_t>& path = message.trackInfo->references;
    const auto found = path.empty() ? m_participants.end() : m_participants.find(path.back());
    if (found == m_participants.end())
    {
        NS_LOG_INFO("Drops a floor message for a participant who has left");
        return;
    }
    RelayedParticipant& participant = *found->second;
    path.pop_back();
    if (path.empty())
    {
        message.trackInfo.reset();
    }
    if (message.type == FloorMessageType::IDLE || message.type == FloorMessageType::TAKEN)
    {
        Vacate(participant);
        message.sequenceNumber = ++m_sequenceNumber;
    }
    participant.Deliver(message, MakeFloorDatagram(message, m_scope.GetCall()), true);
    if (message.type == FloorMessageType::GRANTED && FloorOf(message).talker != &participant)
    {
        AnnounceTalker(participant, message);
    }
}

/// Step 2 of clauses 6.5.4.8 and 6.5.4.9.
void
FloorRelay::ReceiveForAll(FloorMessage message)
{
    const bool idle = message.type == FloorMessageType::IDLE;
    if (!idle && message.type != FloorMessageType::TAKEN)
    {
        return;
    }
    if (message.ackRequired)
    {
        SendUp(MakeFloorAck(message, FloorSource::NON_CONTROLLING_FUNCTION, m_ssrc));
        message.ackRequired = false;
    }
    m_open = true;
    Floor& floor = FloorOf(message);
    floor = idle ? Floor() : Floor{message};
    // When an overridden talker stops, the other goes on, and so does the queue (clause 6.3.4.3.2).
    const bool promotes = idle && m_floors[1].taken;
    if (promotes)
    {
        floor = std::exchange(m_floors[1], {});
        *floor.taken->indicator &= ~FloorIndicator::DUAL_FLOOR;
    }
    Tell(std::move(message),
         [promotes](const RelayedParticipant& user) { return !(promotes && user.IsRequesting()); });
}

/// Clause 6.5.4.6, step 2.
void
FloorRelay::AnnounceTalker(const RelayedParticipant& talker, const FloorMessage& granted)
{
    FloorMessage taken(FloorMessageType::TAKEN, m_ssrc);
    taken.indicator = granted.indicator;
    taken.audioSsrc = granted.audioSsrc;
    taken.permissionToRequest = !m_rules.broadcast;
    talker.Introduce(taken);
    m_open = true;
    FloorOf(granted) = {taken, &talker};
    RefreshListeners();
    Tell(std::move(taken), [&talker](const RelayedParticipant& user) { return &user != &talker; });
}

void
FloorRelay::Tell(FloorMessage message,
                 const std::function<bool(const RelayedParticipant&)>& audience)
{
    message.sequenceNumber = ++m_sequenceNumber;
    const DatagramPtr encoded = MakeFloorDatagram(message, m_scope.GetCall());
    for (const auto& [reference, participant] : m_participants)
    {
        if (audience(*participant))
        {
            participant->Deliver(message, encoded, false);
        }
    }
}

void
FloorRelay::Vacate(const RelayedParticipant& participant)
{
    for (Floor& floor : m_floors)
    {
        if (floor.talker == &participant)
        {
            floor.talker = nullptr;
        }
    }
}

FloorRelay::Floor&
FloorRelay::FloorOf(const FloorMessage& message)
{
    return m_floors[message.Indicates(FloorIndicator::DUAL_FLOOR) ? 1 : 0];
}

} // namespace ns3::mcptt
