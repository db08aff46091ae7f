// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-relayed-participant.h"

#include "ns3/mcptt-rtp.h"

#include "ns3/log.h"

#include <algorithm>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttRelayedParticipant");

namespace
{

using P = RelayedParticipant;

} // namespace

// clang-format off
const P::Engine::Table P::TABLE{
    "floor participant interface",
    {"Start-stop", "P: has no permission", "P: has permission", "P: Releasing"},
    {"participant joined", "R: Floor Idle", "R: Floor Taken", "R: Floor Granted", "R: Floor Deny",
     "R: Floor Revoke", "R: Floor Queue Position Info", "R: Floor Ack from the server",
     "R: Floor Request", "R: Floor Release", "R: Floor Queue Position Request", "R: Floor Ack",
     "R: RTP media", "R: Queued Floor Requests", "MCPTT call release - 1", "MCPTT call release - 2"},
    {
        // from          event             guard               action                 to              clause
        {START_STOP,     JOINED,           ALWAYS,             NO_ACTION,             NO_PERMISSION,  "6.5.5.2.2"},

        {NO_PERMISSION,  IDLE,             ALWAYS,             &P::ToClient,          STAY,           "6.5.5.3.2"},
        {NO_PERMISSION,  TAKEN,            ALWAYS,             &P::ToClient,          STAY,           "6.5.5.3.3"},
        {NO_PERMISSION,  REQUEST,          &P::IsReceiveOnly,  &P::DenyReceiveOnly,   STAY,           "6.3.5.3.4"},
        // A talker repeats its request if Floor Granted was lost.
        {{NO_PERMISSION, HAS_PERMISSION},
                         REQUEST,          ALWAYS,             &P::PassRequest,       STAY,           "6.5.5.3.4"},
        {{NO_PERMISSION, HAS_PERMISSION},
                         GRANTED,          ALWAYS,             &P::PassGranted,       HAS_PERMISSION, "6.5.5.3.5"},
        {{NO_PERMISSION, HAS_PERMISSION},
                         DENY,             ALWAYS,             &P::PassDeny,          NO_PERMISSION,  "6.5.5.3.6"},
        {{NO_PERMISSION, HAS_PERMISSION},
                         POSITION_INFO,    ALWAYS,             &P::ToClient,          NO_PERMISSION,  "6.5.5.3.7"},
        {NO_PERMISSION,  POSITION_REQUEST, ALWAYS,             &P::ToServer,          STAY,           "6.5.5.3.8"},
        {NO_PERMISSION,  RTP,              ALWAYS,             &P::RevokeUnpermitted, STAY,           "6.5.5.3.9"},
        {NO_PERMISSION,  RELEASE,          &P::ExpectsRelease, &P::AbsorbRelease,     STAY,           "6.5.5.3.10"},
        {NO_PERMISSION,  RELEASE,          ALWAYS,             &P::PassRelease,       STAY,           "6.5.5.3.10"},

        {HAS_PERMISSION, RTP,              ALWAYS,             &P::PassMedia,         STAY,           "6.5.5.4.2"},
        {HAS_PERMISSION, RELEASE,          ALWAYS,             &P::PassRelease,       STAY,           "6.5.5.4.3"},
        // With a dual floor, these two can be about the other talker.
        {HAS_PERMISSION, IDLE,             &P::StillTalks,     &P::ToClient,          STAY,           "6.5.5.4.5"},
        {HAS_PERMISSION, TAKEN,            &P::StillTalks,     &P::ToClient,          STAY,           "6.5.5.4.6"},
        {HAS_PERMISSION, IDLE,             ALWAYS,             &P::ToClient,          NO_PERMISSION,  "6.5.5.4.5"},
        {HAS_PERMISSION, TAKEN,            ALWAYS,             &P::ToClient,          NO_PERMISSION,  "6.5.5.4.6"},
        {HAS_PERMISSION, REVOKE,           ALWAYS,             &P::ToClient,          STAY,           "6.5.5.4.7"},

        {{NO_PERMISSION, HAS_PERMISSION},
                         CLIENT_ACK,       &P::ExpectsAck,     &P::PassAck,           STAY,           "6.5.5.5.2"},
        {{NO_PERMISSION, HAS_PERMISSION},
                         SERVER_ACK,       ALWAYS,             &P::ToClient,          STAY,           "6.5.5.5.2"},
        {{NO_PERMISSION, HAS_PERMISSION},
                         QUEUED_REQUESTS,  ALWAYS,             &P::EitherWay,         STAY,           "6.5.4.1"},
        {{NO_PERMISSION, HAS_PERMISSION},
                         CALL_RELEASE_1,   ALWAYS,             &P::GiveUpFloor,       RELEASING,      "6.5.5.5.3"},
        {RELEASING,      CALL_RELEASE_2,   ALWAYS,             NO_ACTION,             START_STOP,     "6.5.5.6.2"},
    }};

// clang-format on

RelayedParticipant::RelayedParticipant(FloorRelay& relay, FloorUser user)
    : m_relay(relay),
      m_user(std::move(user)),
      m_reference(relay.Add(*this)),
      m_machine(*this, relay.m_scope, TABLE, START_STOP),
      m_audioPort(relay.m_transport.OpenMedia(
          TrafficKind::VOICE,
          [this](const DatagramPtr& packet, const Endpoint& from) { ReceiveRtp(packet, from); })),
      m_floorPort(
          relay.m_transport.OpenMedia(TrafficKind::FLOOR_CONTROL,
                                      [this](const DatagramPtr& datagram, const Endpoint& from) {
                                          ReceiveControl(datagram, from);
                                      }))
{
    FollowCallPriority();
}

void
RelayedParticipant::FollowCallPriority() const
{
    for (Port* port : {m_audioPort.get(), m_floorPort.get()})
    {
        if (port)
        {
            port->SetPriority(m_relay.m_priority);
        }
    }
}

void
RelayedParticipant::Close()
{
    if (!m_audioPort)
    {
        return;
    }
    m_machine.Fire(CALL_RELEASE_1);
    m_relay.Remove(*this);
    m_machine.Fire(CALL_RELEASE_2);
    m_floorPort.reset();
    m_audioPort.reset();
}

FloorAddress
RelayedParticipant::GetAddress() const
{
    return {m_audioPort->GetLocal(), m_floorPort->GetLocal(), m_relay.m_ssrc};
}

void
RelayedParticipant::SetPeer(const MediaDescription& peer)
{
    m_terms = Settle(peer, m_user, m_relay.m_rules);
    m_relay.RefreshListeners();
}

MediaDescription
RelayedParticipant::Offer() const
{
    return MakeOffer(GetAddress(), m_user, m_relay.m_rules);
}

void
RelayedParticipant::Accept(const MediaDescription& answer)
{
    SetPeer(answer);
    if (m_machine.Fire(JOINED))
    {
        m_relay.SendStatus(*this);
    }
}

MediaDescription
RelayedParticipant::Answer(const MediaDescription& offer, Role role)
{
    MediaDescription answer = Renegotiate(offer);
    m_initiator = role == Role::INITIATOR;
    m_machine.Fire(JOINED);
    // Floor priority alone does not pre-empt on joining (clause 6.3.5.2.2, step 3b).
    const uint8_t preemptive = m_relay.m_rules.preemptivePriority;
    const bool limited =
        m_relay.m_floors[0].taken && m_terms.maxPriority >= preemptive && preemptive > 0;
    if (!RequestImplicitly(offer, answer, limited ? preemptive - 1 : m_terms.maxPriority))
    {
        m_relay.SendStatus(*this);
    }
    return answer;
}

MediaDescription
RelayedParticipant::Renegotiate(const MediaDescription& offer)
{
    SetPeer(offer);
    return MakeAnswer(GetAddress(), offer, m_terms);
}

MediaDescription
RelayedParticipant::Upgrade(const MediaDescription& offer, Priority priority)
{
    SetPriority(priority);
    MediaDescription answer = Renegotiate(offer);
    RequestImplicitly(offer, answer, m_terms.maxPriority);
    return answer;
}

bool
RelayedParticipant::RequestImplicitly(const MediaDescription& offer,
                                      MediaDescription& answer,
                                      uint8_t priority)
{
    if (!answer.floor || !offer.floor->implicitRequest)
    {
        return false;
    }
    answer.floor->implicitRequest = true;
    answer.floor->ssrc =
        HoldsFloor() ? m_audioSsrc : offer.audioSsrc; // Floor Granted may change it.
    FloorMessage request(FloorMessageType::REQUEST);
    request.priority = priority;
    Receive(request);
    return true;
}

void
RelayedParticipant::SetPriority(Priority priority)
{
    // Only a Floor Request can tell the server that a talker's rank has risen in mid-burst.
    if (std::exchange(m_priority, priority) < priority && HoldsFloor() && !m_hasReleased)
    {
        FloorMessage request(FloorMessageType::REQUEST);
        request.functionalAlias = m_functionalAlias;
        request.location = m_location;
        Receive(request);
    }
}

bool
RelayedParticipant::HoldsFloor() const
{
    return m_machine.In(HAS_PERMISSION);
}

void
RelayedParticipant::RequestPrivacy()
{
    m_user.privacy = true;
}

bool
RelayedParticipant::Hears(uint32_t audioSsrc) const
{
    return !m_machine.In(START_STOP) && m_wantsMedia && m_audioSsrc != audioSsrc;
}

void
RelayedParticipant::Introduce(FloorMessage& taken) const
{
    taken.location = m_location;
    if (!m_user.privacy)
    {
        taken.grantedParty = m_user.mcpttId;
        taken.functionalAlias = m_functionalAlias;
    }
}

void
RelayedParticipant::Deliver(const FloorMessage& message, const DatagramPtr& encoded, bool personal)
{
    static const std::map<FloorMessageType, Event> events{
        {FloorMessageType::IDLE, IDLE},
        {FloorMessageType::TAKEN, TAKEN},
        {FloorMessageType::GRANTED, GRANTED},
        {FloorMessageType::DENY, DENY},
        {FloorMessageType::REVOKE, REVOKE},
        {FloorMessageType::QUEUE_POSITION_INFO, POSITION_INFO},
        {FloorMessageType::ACK, SERVER_ACK},
        {FloorMessageType::QUEUED_FLOOR_REQUESTS, QUEUED_REQUESTS},
    };
    if (const auto event = events.find(message.type); event != events.end())
    {
        const Input input{&message, &encoded};
        personal ? m_machine.Fire(event->second, input)
                 : m_machine.FireQuietly(event->second, input);
    }
}

void
RelayedParticipant::ReceiveRtp(const DatagramPtr& packet, const Endpoint& from)
{
    if (from != m_terms.audio || m_relay.m_released || packet->bytes.size() == RTP_HEADER_BYTES)
    {
        return; // A packet without payload only keeps a path open
    }
    if (DecodeRtpHeader(packet->bytes))
    {
        m_machine.FireQuietly(RTP, {nullptr, &packet});
    }
    else
    {
        m_relay.m_scope.CountMalformed();
    }
}

void
RelayedParticipant::ReceiveControl(const DatagramPtr& datagram, const Endpoint& from)
{
    if (from != m_terms.floor || m_relay.m_released)
    {
        return;
    }
    const auto messages = DecodeFloorMessages(datagram->bytes);
    if (!messages)
    {
        m_relay.m_scope.CountMalformed();
        return;
    }
    for (const FloorMessage& message : *messages)
    {
        Receive(message);
    }
}

void
RelayedParticipant::Receive(const FloorMessage& message)
{
    static const std::map<FloorMessageType, Event> events{
        {FloorMessageType::REQUEST, REQUEST},
        {FloorMessageType::RELEASE, RELEASE},
        {FloorMessageType::QUEUE_POSITION_REQUEST, POSITION_REQUEST},
        {FloorMessageType::ACK, CLIENT_ACK},
        {FloorMessageType::QUEUED_FLOOR_REQUESTS, QUEUED_REQUESTS},
    };
    if (const auto event = events.find(message.type); event != events.end())
    {
        m_machine.Fire(event->second, {&message});
    }
    else if (message.type == FloorMessageType::UNICAST_MEDIA_FLOW_CONTROL && message.resumeMedia)
    {
        m_wantsMedia = *message.resumeMedia;
        m_relay.RefreshListeners();
        if (message.ackRequired)
        {
            Transmit(MakeFloorAck(message, FloorSource::NON_CONTROLLING_FUNCTION, m_relay.m_ssrc));
        }
    }
}

void
RelayedParticipant::Transmit(const FloorMessage& message) const
{
    Transmit(MakeFloorDatagram(message, m_relay.m_scope.GetCall()));
}

void
RelayedParticipant::Transmit(const DatagramPtr& encoded) const
{
    if (m_terms.floor.port != 0)
    {
        m_floorPort->Send(m_terms.floor, Addressed(encoded, m_terms));
    }
}

/// Clauses 6.5.4.2 to 6.5.4.5. Any Track Info from the client is replaced, since the client
/// could use it to pose as many users.
void
RelayedParticipant::SendUp(FloorMessage message) const
{
    message.trackInfo = TrackInfo{m_terms.queueing, "unknown", {m_reference}};
    m_relay.SendUp(message);
}

bool
RelayedParticipant::IsReceiveOnly() const
{
    return m_user.receiveOnly || (m_relay.m_rules.broadcast && !m_initiator);
}

bool
RelayedParticipant::StillTalks() const
{
    return m_relay.IsTalker(*this);
}

bool
RelayedParticipant::ExpectsRelease() const
{
    return m_expectsRelease && !m_requesting;
}

bool
RelayedParticipant::ExpectsAck(const Input& input) const
{
    return input.message->ackedType && m_expectedAcks.count(*input.message->ackedType) != 0;
}

void
RelayedParticipant::ToClient(const Input& input)
{
    if (input.message->ackRequired)
    {
        m_expectedAcks.insert(input.message->type);
    }
    Transmit(*input.datagram);
}

void
RelayedParticipant::ToServer(const Input& input)
{
    SendUp(*input.message);
}

void
RelayedParticipant::EitherWay(const Input& input)
{
    input.datagram ? ToClient(input) : ToServer(input);
}

void
RelayedParticipant::PassGranted(const Input& input)
{
    m_requesting = false;
    m_audioSsrc = input.message->audioSsrc;
    ToClient(input);
}

void
RelayedParticipant::PassDeny(const Input& input)
{
    m_requesting = false;
    ToClient(input);
}

/// Clause 6.5.4.2. The server knows neither what the user has negotiated nor whose emergency it is.
void
RelayedParticipant::PassRequest(const Input& input)
{
    FloorMessage request = *input.message;
    m_requesting = true;
    m_hasReleased = false;
    m_expectsRelease = false;
    m_functionalAlias = request.functionalAlias;
    m_location = request.location;
    request.userId = m_user.privacy ? "" : m_user.mcpttId;
    request.priority = std::min(request.priority.value_or(0), m_terms.maxPriority);
    request.indicator = FloorIndicator::OfCall(m_priority, m_relay.m_rules.broadcast) |
                        FloorIndicator::TEMPORARY_GROUP;
    SendUp(std::move(request));
}

void
RelayedParticipant::PassRelease(const Input& input)
{
    m_requesting = false;
    m_hasReleased = true;
    ToServer(input);
}

void
RelayedParticipant::PassAck(const Input& input)
{
    m_expectedAcks.erase(*input.message->ackedType);
    ToServer(input);
}

void
RelayedParticipant::PassMedia(const Input& input)
{
    m_relay.SendUp(*input.datagram);
}

void
RelayedParticipant::DenyReceiveOnly()
{
    NS_LOG_INFO("Denies the floor to " << m_user.mcpttId << ", who may only listen");
    FloorMessage deny = m_relay.Make(FloorMessageType::DENY);
    deny.rejectCause = DenyCause::RECEIVE_ONLY;
    Transmit(deny);
}

void
RelayedParticipant::RevokeUnpermitted()
{
    NS_LOG_INFO(m_user.mcpttId << " sends voice without permission");
    FloorMessage revoke = m_relay.Make(FloorMessageType::REVOKE);
    revoke.rejectCause = RevokeCause::NO_PERMISSION;
    Transmit(revoke);
    m_expectsRelease = true;
}

void
RelayedParticipant::AbsorbRelease(const Input& input)
{
    m_expectsRelease = false;
    if (input.message->ackRequired)
    {
        Transmit(
            MakeFloorAck(*input.message, FloorSource::NON_CONTROLLING_FUNCTION, m_relay.m_ssrc));
    }
    m_relay.SendStatus(*this); // Otherwise the client would repeat its Floor Release.
}

/// The server does not learn otherwise that a talker or a queued user has gone.
void
RelayedParticipant::GiveUpFloor()
{
    if (m_requesting || StillTalks())
    {
        SendUp(m_relay.Make(FloorMessageType::RELEASE));
    }
}

} // namespace ns3::mcptt
