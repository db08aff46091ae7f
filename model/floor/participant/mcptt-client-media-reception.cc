// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-client-media.h"

#include "ns3/simulator.h"

// What arrives at a ClientMedia, by unicast and over MBMS.

namespace ns3::mcptt
{
namespace
{

/// Until the 200 (OK) names the peer anyone can fill the store, so it has a limit.
constexpr size_t MAX_STORED_DATAGRAMS = 16;

bool
AnswersRequest(FloorMessageType type)
{
    return type == FloorMessageType::GRANTED || type == FloorMessageType::DENY ||
           type == FloorMessageType::QUEUE_POSITION_INFO;
}

bool
EndsBurst(FloorMessageType type)
{
    return type == FloorMessageType::IDLE || type == FloorMessageType::TAKEN ||
           type == FloorMessageType::GRANTED;
}

} // namespace

inline std::optional<RtpHeader>
ClientMedia::ReadVoice(const Datagram& packet) const
{
    const auto header = DecodeRtpHeader(packet.bytes);
    if (!header || header->payloadType != m_payloadType)
    {
        m_scope.CountMalformed();
        return std::nullopt;
    }
    return header;
}

void
ClientMedia::ReceiveBroadcastVoice(const Datagram& packet)
{
    const auto header = ReadVoice(packet);
    if (header && header->ssrc != m_audioSsrc && header->ssrc != m_formerAudioSsrc &&
        m_participant.ReceiveMedia())
    {
        m_playout.ReceiveBroadcast(*header, packet.labels);
    }
}

/// Who deals with the server gets these messages by unicast. Their slower broadcast copies could
/// undo a later answer, and include the Floor Taken of the user's own burst.
void
ClientMedia::ReceiveBroadcastFloor(const Datagram& datagram)
{
    for (const FloorMessage& message : ReadFloor(datagram))
    {
        if (m_participant.IsBystander() && IsNews(message))
        {
            ReceiveFloorMessage(message);
        }
    }
}

void
ClientMedia::ReceiveVoice(const Datagram& packet, const Endpoint& from)
{
    const auto header = from == m_peerAudio ? ReadVoice(packet) : std::nullopt;
    if (!header)
    {
        return;
    }
    if (m_phase == Phase::WITHOUT_FLOOR_CONTROL)
    {
        m_silence.Extend();
    }
    else if (!m_participant.ReceiveMedia())
    {
        return;
    }
    m_playout.Receive(*header, packet.labels);
}

void
ClientMedia::ReceiveFloor(const DatagramPtr& datagram, const Endpoint& from)
{
    if (m_phase == Phase::SETTING_UP && m_stored.size() < MAX_STORED_DATAGRAMS)
    {
        m_stored.push_back({datagram, from, Simulator::Now()});
    }
    if (m_phase != Phase::WITH_FLOOR_CONTROL || from != m_peerFloor)
    {
        return;
    }
    for (const FloorMessage& message : ReadFloor(*datagram))
    {
        ReceiveFloorMessage(message);
    }
}

std::vector<FloorMessage>
ClientMedia::ReadFloor(const Datagram& datagram) const
{
    auto messages = DecodeFloorMessages(datagram.bytes);
    if (!messages)
    {
        m_scope.CountMalformed();
        return {};
    }
    return std::move(*messages);
}

bool
ClientMedia::IsNews(const FloorMessage& message) const
{
    return message.sequenceNumber &&
           (!m_floorSequence ||
            static_cast<int16_t>(*message.sequenceNumber - *m_floorSequence) > 0);
}

void
ClientMedia::ReceiveFloorMessage(const FloorMessage& message)
{
    m_unanswered = false;
    if (IsNews(message))
    {
        m_floorSequence = message.sequenceNumber;
    }
    if (EndsBurst(message.type))
    {
        m_playout.Flush();
    }
    // The grant that began this burst may have answered a request that was withdrawn since. The
    // server then knows the talker only by the SSRC of its latest grant (clause 6.3.4.4.2).
    if (message.type == FloorMessageType::GRANTED && IsTalking() &&
        message.audioSsrc.value_or(m_audioSsrc) != m_audioSsrc)
    {
        m_formerAudioSsrc = std::exchange(m_audioSsrc, *message.audioSsrc);
        m_source.SetSsrc(m_audioSsrc);
    }
    // The 200 (OK) of an upgrade can overtake the denial of the request at the lower priority. If
    // this denial is of the upgrade's request after all, T101 brings it again.
    if (m_press && AnswersRequest(message.type) && std::exchange(m_press->askedTwice, false) &&
        message.type == FloorMessageType::DENY)
    {
        return;
    }
    // The answer to the request in a re-INVITE can overtake the 200 (OK). One that comes while a
    // Floor Release is under way answers what that release has withdrawn.
    const bool overtakes = m_implicitOffered && AnswersRequest(message.type) &&
                           m_participant.IsBystander() && m_participant.RequestImplicitly();
    m_implicitOffered = m_implicitOffered && !overtakes;
    // Over a pre-established session, a caller who has let go cannot always tell that the implicit
    // request stands. Taking its grant gives the floor back, where the server would wait for T1.
    const bool awaitedFirstGrant = !m_offered.IsZero() && !m_formerAudioSsrc;
    if (message.type == FloorMessageType::GRANTED && awaitedFirstGrant && !m_press &&
        m_participant.IsBystander())
    {
        m_participant.RequestImplicitly();
    }
    m_participant.Receive(message);
    if (overtakes || (m_askAgain.IsRunning() && message.type == FloorMessageType::IDLE))
    {
        FollowButton();
    }
}

} // namespace ns3::mcptt
