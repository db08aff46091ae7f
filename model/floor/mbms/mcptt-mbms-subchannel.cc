// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-mbms-subchannel.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

#include <utility>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttMbmsSubchannel");

namespace
{

/// How far behind the newest RTP packet a copy is recognised.
constexpr int32_t WINDOW_PACKETS = 64;

} // namespace

// clang-format off
const MbmsSubchannel::Engine::Table MbmsSubchannel::TABLE = [] {
  using S = MbmsSubchannel;
  return Engine::Table{"MBMS subchannel control",
   {"Start-stop", "M: A conversation is active"},
   {"R: Floor Request or Floor Taken", "R: Floor Idle", "R: Floor Taken",
    "R: Floor Release Multi Talker", "R: Any other message", "R: RTP packet", "T15 expired",
    "T16 expired", "T17 expired", "End conversation", "Group call released",
    "Move conversation to unicast"},
   {
    // from      event                   guard                    action           to          clause
    {START_STOP, R_REQUEST_OR_TAKEN,     &S::IsWorthMapping,      &S::Begin,       ACTIVE,     "10.2.2.2"},
    // This event does not occur while the call is mapped, so here it interrupts the unmapping.
    {ACTIVE,     R_REQUEST_OR_TAKEN,     &S::IsWorthMapping,      &S::Map,         STAY,       "10.2.2.2"},
    {ACTIVE,     R_IDLE,                 &S::IsNewMessage,        &S::SendMessage, STAY,       "10.2.3.2"},
    {ACTIVE,     R_TAKEN,                &S::IsNewMessage,        &S::SendMessage, STAY,       "10.2.3.3"},
    {ACTIVE,     R_RELEASE_MULTI_TALKER, &S::IsNewMessage,        &S::SendMessage, STAY,       "10.2.3.3a"},
    {ACTIVE,     R_OTHER,                &S::IsMapped,            &S::KeepAlive,   STAY,       "10.2.3.4"},
    {ACTIVE,     R_RTP,                  &S::IsNewPacket,         &S::SendPacket,  STAY,       "10.2.3.5"},
    {ACTIVE,     T15_EXPIRY,             &S::HasListeners,        &S::Unmap,       STAY,       "10.2.3.6"},
    {ACTIVE,     T15_EXPIRY,             ALWAYS,                  &S::End,         START_STOP, "10.2.3.6"},
    {ACTIVE,     T16_EXPIRY,             ALWAYS,                  &S::SendMap,     STAY,       "10.2.3.7"},
    {ACTIVE,     T17_EXPIRY,             &S::MayRepeatUnmap,      &S::RepeatUnmap, STAY,       "10.2.3.8"},
    {ACTIVE,     T17_EXPIRY,             ALWAYS,                  &S::UnmapAndEnd, START_STOP, "10.2.3.9"},
    {ACTIVE,     ALL_ON_UNICAST,         ALWAYS,                  &S::End,         START_STOP, "10.2.3.10"},
    {ACTIVE,     CALL_RELEASED,          ALWAYS,                  &S::UnmapAndEnd, START_STOP, "10.2.3.11"},
    {ACTIVE,     MOVE_TO_UNICAST,        &S::IsMapped,            &S::Unmap,       STAY,       "10.2.3.12"},
   }};
}();

// clang-format on

MbmsSubchannel::Participant::Participant(MbmsSubchannel& subchannel, MediaRelay& relay)
    : m_subchannel(&subchannel),
      m_relay(relay)
{
    ++subchannel.m_participants;
    m_relay.SetTap(this);
}

void
MbmsSubchannel::Participant::Close()
{
    if (!m_subchannel)
    {
        return;
    }
    m_relay.SetTap(nullptr);
    if (m_subchannel->m_firstListener == this)
    {
        m_subchannel->m_firstListener = nullptr;
    }
    // When the last participant leaves, the call is released (clause 10.2.3.11), not moved to
    // unicast.
    if (--m_subchannel->m_participants > 0)
    {
        SetInReach(false);
    }
    m_subchannel = nullptr;
}

void
MbmsSubchannel::Participant::SetInReach(bool inReach)
{
    if (!inReach)
    {
        SetListening(false);
    }
    if (std::exchange(m_inReach, inReach) == inReach)
    {
        return;
    }
    if (inReach)
    {
        ++m_subchannel->m_inReach;
    }
    else
    {
        m_subchannel->OnReachLost();
    }
}

void
MbmsSubchannel::Participant::SetListening(bool listening)
{
    if (std::exchange(m_listening, listening) != listening)
    {
        listening ? ++m_subchannel->m_listeners : --m_subchannel->m_listeners;
    }
}

bool
MbmsSubchannel::Participant::Takes(Stream stream, const DatagramPtr& datagram)
{
    return stream == VOICE_TO_CLIENT
               ? m_listening && m_subchannel->TakesVoice(datagram)
               : m_subchannel->TakesFloor(*this, datagram, stream == FLOOR_TO_CLIENT);
}

MbmsSubchannel::MbmsSubchannel(const Scope& scope,
                               MbmsBearer& bearer,
                               std::string groupId,
                               const MbmsSubchannelAddress& address)
    : m_scope(scope),
      m_bearer(bearer),
      m_control{MbmsControl::MAP, scope.RandomBits(), std::move(groupId), bearer.tmgi, address},
      m_machine(*this, m_scope, TABLE, START_STOP),
      m_t15(m_scope, TimerId::T15, [this] { m_machine.Fire(T15_EXPIRY); }),
      m_t16(m_scope, TimerId::T16, [this] { m_machine.Fire(T16_EXPIRY); }),
      m_t17(m_scope, TimerId::T17, [this] { m_machine.Fire(T17_EXPIRY); })
{
}

MbmsSubchannel::~MbmsSubchannel()
{
    Simulator::Cancel(m_firstWait);
}

void
MbmsSubchannel::Close()
{
    m_closed = true;
    m_machine.Fire(CALL_RELEASED);
}

/// A call counts as unmapped from the first Unmap Group To Bearer on, since clients then leave.
bool
MbmsSubchannel::IsMapped() const
{
    return m_t16.IsRunning();
}

bool
MbmsSubchannel::TakesVoice(const DatagramPtr& packet)
{
    const auto header = DecodeRtpHeader(packet->bytes);
    if (!header || !IsMapped())
    {
        return false;
    }
    m_machine.FireQuietly(R_RTP, {&packet, nullptr, &*header});
    return true;
}

bool
MbmsSubchannel::TakesFloor(Participant& participant, const DatagramPtr& datagram, bool toClient)
{
    const auto messages = DecodeFloorMessages(datagram->bytes);
    if (!messages || messages->size() != 1)
    {
        return false;
    }
    const FloorMessage& message = messages->front();
    const FloorMessageType type = message.type;
    if (type == (toClient ? FloorMessageType::TAKEN : FloorMessageType::REQUEST))
    {
        if (IsMapped())
        {
            Reconsider();
        }
        else
        {
            m_machine.Fire(R_REQUEST_OR_TAKEN);
        }
    }
    const bool forGroup = toClient && message.sequenceNumber &&
                          (type == FloorMessageType::IDLE || type == FloorMessageType::TAKEN ||
                           type == FloorMessageType::RELEASE_MULTI_TALKER);
    if (forGroup && IsMapped() && participant.m_listening && !participant.m_contending)
    {
        Distribute(participant, datagram, message);
        return true;
    }
    if (m_firstListener == &participant)
    {
        ForwardLoneCopy();
    }
    // The broadcast is slower than the server's answers, so a user who contends for the floor
    // gets all floor messages by unicast.
    participant.m_contending =
        !forGroup || (participant.m_contending && type != FloorMessageType::IDLE);
    forGroup ? m_machine.FireQuietly(R_OTHER) : m_machine.Fire(R_OTHER);
    return false;
}

/// Clause 4.1.3.3: only what is meant for several members is broadcast. The server also sends Floor
/// Idle and Floor Taken to single members, and those would mislead the others.
void
MbmsSubchannel::Distribute(Participant& listener,
                           const DatagramPtr& datagram,
                           const FloorMessage& message)
{
    if (m_firstSequence != message.sequenceNumber)
    {
        ForwardLoneCopy();
        m_firstSequence = message.sequenceNumber;
        m_firstCopy = datagram;
        m_firstListener = &listener;
        Simulator::Cancel(m_firstWait);
        m_firstWait = Simulator::ScheduleNow(&MbmsSubchannel::ForwardLoneCopy, this);
        return;
    }
    for (const Participant* served : {std::exchange(m_firstListener, nullptr), &listener})
    {
        if (served && message.ackRequired)
        {
            served->m_relay.Acknowledge(message, m_scope.GetCall());
        }
    }
    m_machine.Fire(message.type == FloorMessageType::IDLE    ? R_IDLE
                   : message.type == FloorMessageType::TAKEN ? R_TAKEN
                                                             : R_RELEASE_MULTI_TALKER,
                   {&datagram, &message, nullptr});
}

void
MbmsSubchannel::ForwardLoneCopy()
{
    if (const Participant* listener = std::exchange(m_firstListener, nullptr))
    {
        listener->m_relay.SendFloorToClient(m_firstCopy);
        m_machine.FireQuietly(R_OTHER);
    }
}

void
MbmsSubchannel::OnReachLost()
{
    NS_ASSERT(m_inReach > 0);
    if (--m_inReach == 0)
    {
        m_machine.Fire(ALL_ON_UNICAST);
    }
    else if (IsMapped())
    {
        Reconsider();
    }
}

bool
MbmsSubchannel::IsBroadcastWanted() const
{
    MbmsSituation call;
    call.groupId = GetGroupId();
    call.participants = m_participants;
    call.inReach = m_inReach;
    call.broadcast = IsMapped();
    call.freeSubchannels = m_bearer.freeSubchannels + (m_machine.In(ACTIVE) ? 1 : 0);
    call.threshold = m_bearer.threshold;
    return m_inReach > 0 && call.freeSubchannels > 0 && m_bearer.policy->Broadcasts(call);
}

void
MbmsSubchannel::Reconsider()
{
    if (!IsBroadcastWanted())
    {
        m_machine.Fire(MOVE_TO_UNICAST);
    }
}

bool
MbmsSubchannel::IsWorthMapping() const
{
    return !m_closed && IsBroadcastWanted();
}

bool
MbmsSubchannel::IsNewMessage(const Input& input) const
{
    return !m_sentSequence ||
           static_cast<int16_t>(*input.message->sequenceNumber - *m_sentSequence) > 0;
}

bool
MbmsSubchannel::IsNewPacket(const Input& input) const
{
    const auto behind = static_cast<uint16_t>(m_newestPacket.sequence - input.header->sequence);
    return input.header->ssrc != m_newestPacket.ssrc || behind >= WINDOW_PACKETS ||
           (m_sentPackets >> behind & 1) == 0;
}

bool
MbmsSubchannel::HasListeners() const
{
    return m_listeners > 0;
}

bool
MbmsSubchannel::MayRepeatUnmap() const
{
    return m_c17 < m_scope.Get(CounterId::C17);
}

void
MbmsSubchannel::Begin()
{
    NS_ASSERT(m_bearer.freeSubchannels > 0);
    --m_bearer.freeSubchannels;
    Map();
}

void
MbmsSubchannel::Map()
{
    NS_LOG_INFO("Maps " << GetGroupId() << " with " << m_inReach << " users in reach");
    m_sentSequence.reset();
    m_t17.Stop();
    m_t15.Start();
    SendMap();
}

void
MbmsSubchannel::SendMap()
{
    SendControl(MbmsControl::MAP, m_bearer.generalPurpose);
    m_t16.Start();
}

void
MbmsSubchannel::SendMessage(const Input& input)
{
    FloorMessage message = *input.message;
    m_sentSequence = message.sequenceNumber;
    message.ackRequired = false;
    message.ssrc = m_control.ssrc; // The unicast copy had the SSRC that one client expects.
    Send(m_control.subchannel.floor, MakeFloorDatagram(message, (*input.datagram)->labels.call));
    KeepAlive();
}

void
MbmsSubchannel::SendPacket(const Input& input)
{
    const int32_t ahead = static_cast<int16_t>(input.header->sequence - m_newestPacket.sequence);
    const bool near = input.header->ssrc == m_newestPacket.ssrc && std::abs(ahead) < WINDOW_PACKETS;
    if (near && ahead < 0)
    {
        m_sentPackets |= uint64_t{1} << -ahead;
    }
    else
    {
        m_sentPackets = (near ? m_sentPackets << ahead : 0) | 1;
        m_newestPacket = *input.header;
    }
    Send(m_control.subchannel.voice, *input.datagram);
    KeepAlive();
}

void
MbmsSubchannel::KeepAlive()
{
    m_t15.Extend();
}

void
MbmsSubchannel::Unmap()
{
    NS_LOG_INFO("Unmaps " << GetGroupId() << " with " << m_inReach << " users in reach");
    m_t15.Stop();
    m_t16.Stop();
    m_c17 = 0;
    RepeatUnmap();
}

void
MbmsSubchannel::RepeatUnmap()
{
    SendControl(MbmsControl::UNMAP, m_control.subchannel.floor);
    ++m_c17;
    m_t17.Start();
}

void
MbmsSubchannel::UnmapAndEnd()
{
    SendControl(MbmsControl::UNMAP, m_control.subchannel.floor);
    End();
}

void
MbmsSubchannel::End()
{
    m_t15.Stop();
    m_t16.Stop();
    m_t17.Stop();
    ++m_bearer.freeSubchannels;
    NS_LOG_INFO(GetGroupId() << " frees its subchannel; " << m_bearer.freeSubchannels
                             << " are free");
}

void
MbmsSubchannel::SendControl(MbmsControl::Type type, const Endpoint& to)
{
    m_control.type = type;
    Send(to,
         MakeDatagram(EncodeMbmsControl(m_control),
                      {Protocol::MBMS, NameOf(type), m_scope.GetCall()}));
}

void
MbmsSubchannel::Send(const Endpoint& to, const DatagramPtr& datagram) const
{
    if (m_bearer.port)
    {
        m_bearer.port->Send(to, datagram);
    }
}

} // namespace ns3::mcptt
