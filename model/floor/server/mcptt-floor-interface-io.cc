// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-floor-arbiter.h"
#include "ns3/mcptt-floor-interface.h"
#include "ns3/mcptt-floor-trunk.h"
#include "ns3/mcptt-rtp.h"

#include <algorithm>
#include <utility>

// The ports of a FloorInterface: datagrams become events of its machine, and messages datagrams.

namespace ns3::mcptt
{

FloorInterface::FloorInterface(FloorArbiter& arbiter, Transport& transport, FloorUser user)
    : m_arbiter(arbiter),
      m_session(arbiter.GetSession()),
      m_user(std::move(user)),
      m_machine(*this, m_session.GetScope(), TABLE, START_STOP),
      m_t8(m_session.GetScope(), TimerId::T8, [this] { m_machine.Fire(T8_EXPIRY); }),
      m_audioPort(transport.OpenMedia(
          TrafficKind::VOICE,
          [this](const DatagramPtr& packet, const Endpoint& from) { ReceiveRtp(packet, from); }))
{
    if (m_session.GetRules().floorControl)
    {
        m_floorPort =
            transport.OpenMedia(TrafficKind::FLOOR_CONTROL,
                                [this](const DatagramPtr& datagram, const Endpoint& from) {
                                    ReceiveControl(datagram, from);
                                });
    }
    m_arbiter.Expect();
}

FloorInterface::FloorInterface(FloorInterface& link, TrackInfo track)
    : m_arbiter(link.m_arbiter),
      m_session(link.m_session),
      m_initiator(true), // In a broadcast, the non-controlling function denies all others
      m_wantsMedia(false),
      m_machine(*this, m_session.GetScope(), TABLE, START_STOP),
      m_t8(m_session.GetScope(), TimerId::T8, [this] { m_machine.Fire(T8_EXPIRY); }),
      m_link(&link),
      m_track(std::move(track))
{
    m_terms.queueing = m_track.queueing && m_session.GetRules().queueing;
    m_terms.maxPriority = m_session.GetRules().priorityLevels;
    m_session.Add(*this);
    Initiate(nullptr);
}

FloorInterface::~FloorInterface()
{
    Close();
}

void
FloorInterface::Close()
{
    if (std::exchange(m_closed, true))
    {
        return;
    }
    Release();
    m_arbiter.Leave(*this);
    m_machine.Fire(CALL_RELEASE_2);
    m_floorPort.reset();
    m_audioPort.reset();
}

FloorAddress
FloorInterface::GetAddress() const
{
    return {m_audioPort->GetLocal(),
            m_floorPort ? m_floorPort->GetLocal() : Endpoint(),
            m_session.GetSsrc()};
}

MediaDescription
FloorInterface::Offer() const
{
    return MakeOffer(GetAddress(), m_user, m_session.GetRules());
}

void
FloorInterface::SetPeer(const MediaDescription& peer)
{
    m_terms = Settle(peer, m_user, m_session.GetRules());
    m_session.RefreshListeners();
}

MediaDescription
FloorInterface::Answer(const MediaDescription& offer)
{
    SetPeer(offer);
    return MakeAnswer(GetAddress(), offer, m_terms);
}

bool
FloorInterface::IsActive() const
{
    return IsMember() && !m_arbiter.IsReleased();
}

void
FloorInterface::ReceiveRtp(const DatagramPtr& packet, const Endpoint& from)
{
    if (from != m_terms.audio || !IsActive() || packet->bytes.size() == RTP_HEADER_BYTES)
    {
        return; // A packet without payload only keeps a path open
    }
    const auto header = DecodeRtpHeader(packet->bytes);
    if (!header)
    {
        m_session.GetScope().CountMalformed();
    }
    else if (m_trunk)
    {
        if (FloorInterface* talker = m_trunk->FindTalker(header->ssrc))
        {
            talker->m_machine.FireQuietly(R_MEDIA, {talker, nullptr, &packet});
        }
    }
    else if (m_floorPort)
    {
        m_machine.FireQuietly(R_MEDIA, {this, nullptr, &packet});
    }
    else if (!m_user.receiveOnly)
    {
        for (const FloorInterface* member : m_session.GetMembers())
        {
            if (member != this)
            {
                member->m_audioPort->Send(member->m_terms.audio, packet);
            }
        }
    }
}

void
FloorInterface::ReceiveControl(const DatagramPtr& datagram, const Endpoint& from)
{
    if (from != m_terms.floor || !IsActive())
    {
        return;
    }
    const auto messages = DecodeFloorMessages(datagram->bytes);
    if (!messages)
    {
        m_session.GetScope().CountMalformed();
        return;
    }
    for (const FloorMessage& message : *messages)
    {
        m_trunk ? m_trunk->Receive(message) : Receive(message);
    }
}

void
FloorInterface::Receive(const FloorMessage& message)
{
    if (message.ackRequired)
    {
        Transmit(MakeFloorAck(message, FloorSource::CONTROLLING_FUNCTION, m_session.GetSsrc()));
    }
    const FloorInput input{this, &message};
    switch (message.type)
    {
    case FloorMessageType::REQUEST:
        ReceiveRequest(message);
        break;
    case FloorMessageType::RELEASE:
        m_machine.Fire(R_RELEASE, input);
        break;
    case FloorMessageType::QUEUE_POSITION_REQUEST:
        m_machine.Fire(R_POSITION_REQUEST, input);
        break;
    case FloorMessageType::QUEUED_FLOOR_REQUESTS:
        if (message.queuePurpose == QueuePurpose::CANCEL_REQUEST)
        {
            m_machine.Fire(R_CANCEL, input);
        }
        break;
    case FloorMessageType::UNICAST_MEDIA_FLOW_CONTROL:
        if (message.resumeMedia)
        {
            m_arbiter.Fire(FloorArbiter::MEDIA_FLOW, input);
        }
        break;
    default:
        break; // The server asks for no Floor Ack, and the rest is not meant for a server
    }
}

void
FloorInterface::ReceiveRequest(const FloorMessage& message)
{
    // Clause 6.3.5.4.4, step 1.
    const uint8_t priority = std::min(message.priority.value_or(0), m_terms.maxPriority);
    const FloorRequest request{this,
                               RankAt(priority),
                               priority,
                               std::nullopt,
                               message.functionalAlias,
                               message.location};
    m_machine.Fire(R_REQUEST, {this, &message, nullptr, &request});
}

FloorInterface::Event
FloorInterface::EventOfSending(FloorMessageType type)
{
    switch (type)
    {
    case FloorMessageType::GRANTED:
        return S_GRANTED;
    case FloorMessageType::TAKEN:
        return S_TAKEN;
    case FloorMessageType::IDLE:
        return S_IDLE;
    case FloorMessageType::DENY:
        return S_DENY;
    case FloorMessageType::REVOKE:
        return S_REVOKE;
    default:
        return S_CANCEL;
    }
}

void
FloorInterface::Send(const FloorMessage& message)
{
    const DatagramPtr encoded = MakeFloorDatagram(message, m_session.GetScope().GetCall());
    m_machine.Fire(EventOfSending(message.type), {this, &message, &encoded});
}

void
FloorInterface::Announce(const FloorMessage& message, const DatagramPtr& encoded)
{
    // Dual floor sends a plain Floor Idle while someone still talks. A queued participant would
    // drop its request (clause 6.2.4.9.8), and then ignore the grant.
    if (message.type == FloorMessageType::IDLE && !message.Indicates(FloorIndicator::DUAL_FLOOR) &&
        m_arbiter.GetQueue().Find(*this))
    {
        return;
    }
    // A non-controlling function announces its own talkers itself (clause 6.5.4.6).
    m_muted = m_link || (m_trunk && message.audioSsrc && m_trunk->FindTalker(*message.audioSsrc));
    m_machine.FireQuietly(EventOfSending(message.type), {this, &message, &encoded});
    m_muted = false;
}

void
FloorInterface::SendStatus()
{
    bool taken = false;
    for (const FloorSlot slot : {FloorSlot::GENERAL, FloorSlot::DUAL})
    {
        if (m_session.Hears(*this, slot))
        {
            Transmit(m_session.MakeTaken(slot));
            taken = true;
        }
    }
    if (!taken)
    {
        Transmit(m_session.MakeIdle());
    }
}

void
FloorInterface::SendPosition(const QueueInfo& info)
{
    if (m_terms.queueing)
    {
        TransmitPosition(info);
    }
}

void
FloorInterface::SendCancelResult(const FloorMessage& request, QueueResult result)
{
    FloorMessage answer = m_session.MakeCancelMessage(QueuePurpose::CANCEL_RESULT);
    answer.queueResult = result;
    answer.userId = request.userId;
    answer.functionalAlias = request.functionalAlias;
    Send(answer);
}

void
FloorInterface::TransmitPosition(const QueueInfo& info) const
{
    FloorMessage message = m_session.Make(FloorMessageType::QUEUE_POSITION_INFO);
    message.queueInfo = info;
    Transmit(message);
}

void
FloorInterface::Transmit(const FloorMessage& message) const
{
    Transmit(MakeFloorDatagram(message, m_session.GetScope().GetCall()));
}

void
FloorInterface::Transmit(const DatagramPtr& encoded) const
{
    const FloorInterface& sender = m_link ? *m_link : *this;
    const FloorTerms& terms = sender.m_terms;
    if (m_muted || terms.floor.port == 0)
    {
        return;
    }
    DatagramPtr datagram = encoded;
    if (m_link)
    {
        FloorMessage tracked = DecodeFloorMessages(encoded->bytes)->front();
        tracked.trackInfo = m_track;
        datagram = MakeFloorDatagram(tracked, encoded->labels.call);
    }
    sender.m_floorPort->Send(terms.floor, Addressed(datagram, terms));
}

} // namespace ns3::mcptt
