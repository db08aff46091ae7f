// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-client-media.h"

#include "ns3/mcptt-floor-denial.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

#include <utility>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttClientMedia");

namespace
{

/// Until the 200 (OK) names the peer, anyone can fill the store, so it has a limit.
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

ClientMedia::ClientMedia(const Scope& scope,
                         Transport& transport,
                         const MediaSettings& settings,
                         MediaOptions options)
    : m_playout(scope, settings),
      m_participant(scope, *this),
      m_silence(scope, TimerId::T103, [this] { OnEndOfMedia(); }),
      m_scope(scope),
      m_transport(transport),
      m_options(std::move(options)),
      m_ports(scope),
      m_source(
          scope,
          settings,
          [this](const DatagramPtr& packet) { m_ports.voice->Send(m_peerAudio, packet); },
          [this] { m_participant.Release(); }),
      m_audioSsrc(scope.RandomBits()),
      m_negotiator(m_options, scope.RandomBits())
{
    UsePorts(nullptr);
    FloorParticipant::Terms& terms = m_participant.GetTerms();
    terms.preemptive = m_options.preemptive;
    terms.audioCutIn = m_options.audioCutIn;
    terms.broadcast = m_options.broadcast;
    terms.opensLate = m_options.opensLate;
}

void
ClientMedia::Close()
{
    Stop();
    m_participant.CompleteCallRelease();
    m_ports.Close();
}

void
ClientMedia::UsePorts(SessionChannel* channel)
{
    const auto voice = [this](const DatagramPtr& packet, const Endpoint& from) {
        ReceiveVoice(*packet, from);
    };
    const auto floor = [this](const DatagramPtr& datagram, const Endpoint& from) {
        ReceiveFloor(datagram, from);
    };
    m_ports.voice = channel ? channel->GetVoicePort().Lend(voice)
                            : m_transport.OpenMedia(TrafficKind::VOICE, voice, this);
    if (m_options.floorControl)
    {
        m_ports.floor = channel ? channel->GetControlPort().Lend(floor)
                                : m_transport.OpenMedia(TrafficKind::FLOOR_CONTROL, floor);
    }
    m_stored.clear();
    SetPriority(m_participant.GetTerms().callPriority);
}

MediaDescription
ClientMedia::Offer(bool implicitRequest)
{
    m_offered = Simulator::Now();
    MediaDescription offer = m_negotiator.Offer(m_ports.Describe(m_payloadType));
    if (offer.floor)
    {
        if (implicitRequest)
        {
            offer.audioSsrc = m_audioSsrc;
            offer.floor->implicitRequest = true;
            offer.floor->granted = m_phase == Phase::SETTING_UP; // Clause 14.5
        }
        // A user who is talking has the floor already, and so waits for no grant.
        m_implicitOffered = implicitRequest && !IsTalking();
    }
    return offer;
}

void
ClientMedia::Accept(const MediaDescription& answer)
{
    AdoptPeer(answer);
    const bool offered = std::exchange(m_implicitOffered, false);
    if (m_phase == Phase::WITH_FLOOR_CONTROL)
    {
        // A user who joins a call may get neither attribute, and must then ask (clause 14.3.5).
        if (offered && answer.floor && (answer.floor->implicitRequest || answer.floor->granted))
        {
            TakeImplicitAnswer(*answer.floor);
        }
        else
        {
            m_participant.Establish();
        }
    }
    for (const Stored& stored : std::exchange(m_stored, {}))
    {
        if (!MayHaveLapsed(stored.arrived))
        {
            ReceiveFloor(stored.datagram, stored.from);
        }
    }
    if (!m_askAgain.IsRunning()) // Otherwise a stored denial has set when to ask again.
    {
        FollowButton();
    }
}

void
ClientMedia::WithdrawOffer()
{
    m_implicitOffered = false;
    FollowButton();
}

MediaDescription
ClientMedia::Answer(const MediaDescription& offer)
{
    AdoptPeer(offer);
    MediaDescription answer = m_negotiator.Answer(m_ports.Describe(m_payloadType), offer);
    if (m_phase == Phase::WITH_FLOOR_CONTROL)
    {
        m_participant.Establish();
    }
    m_stored.clear();
    WithdrawOffer();
    return answer;
}

void
ClientMedia::Stop()
{
    const char* cause = m_phase == Phase::SETTING_UP ? "call not established" : "call ended";
    m_phase = Phase::STOPPED;
    m_participant.BeginCallRelease();
    m_silence.Stop();
    m_source.Abort();
    m_playout.Flush();
    ClosePress(FloorRequestRecord::FAILED, cause);
}

void
ClientMedia::SetPriority(Priority priority)
{
    m_participant.GetTerms().callPriority = priority;
    m_ports.SetPriority(priority);
}

void
ClientMedia::SetAlerted()
{
    m_button.alerted = Simulator::Now();
}

void
ClientMedia::Press()
{
    Press(Simulator::Now());
}

void
ClientMedia::Press(const Time& since)
{
    if (m_button.Push(since, m_phase == Phase::SETTING_UP))
    {
        FollowButton();
    }
}

void
ClientMedia::Release()
{
    if (m_button.Lift())
    {
        ClosePress(FloorRequestRecord::ABANDONED, "");
        m_source.Finish(); // Floor Release follows the last frame
        FollowButton();
    }
}

void
ClientMedia::FailPress(const char* cause)
{
    ClosePress(FloorRequestRecord::FAILED, cause);
    FollowButton();
}

void
ClientMedia::DenyPress(const char* cause)
{
    ClosePress(FloorRequestRecord::DENIED, cause);
    FollowButton();
}

std::optional<Time>
ClientMedia::HandOverPress()
{
    if (!m_button.open)
    {
        return std::nullopt;
    }
    const Time since = m_button.open->since;
    m_button.open.reset();
    m_askAgain.Stop();
    Release();
    return since;
}

void
ClientMedia::Flush()
{
    ClosePress(FloorRequestRecord::ABANDONED, "");
    m_source.Abort();
    m_playout.Flush();
}

void
ClientMedia::SendFloorMessage(FloorMessage message)
{
    message.ssrc = m_negotiator.GetPeerFloorSsrc();
    m_unanswered |= message.type == FloorMessageType::REQUEST;
    m_ports.SendFloor(message);
}

void
ClientMedia::OnFloorGranted(std::optional<uint32_t> audioSsrc)
{
    m_formerAudioSsrc = std::exchange(m_audioSsrc, audioSsrc.value_or(m_audioSsrc));
    if (m_button.open)
    {
        Talk();
    }
    else
    {
        m_participant.Release();
    }
}

void
ClientMedia::OnRequestQueued()
{
    if (m_button.open)
    {
        m_button.open->queued = true;
    }
}

void
ClientMedia::OnGrantOffered()
{
    m_participant.AcceptGrant();
}

void
ClientMedia::OnRequestDenied(const char* cause, bool byAnotherTalker)
{
    if (m_implicitOffered) // The upgrade that followed this request asks again, with its priority.
    {
        return;
    }
    // The server keeps the floor until T1 for a talker whom it has lost.
    const Time& longestSilence = m_scope.Get(TimerId::SilentTalker);
    const bool silentTalker = byAnotherTalker && !longestSilence.IsZero() &&
                              m_participant.GetTalkerSilence() >= longestSilence;
    const bool alone = std::string_view(cause) == DenyText(DenyCause::ONLY_ONE_PARTICIPANT);
    if (!m_button.open)
    {
        return;
    }
    if (!IsQueued() && m_recovery &&
        (((silentTalker || alone) && m_recovery->AsksAgain(alone)) ||
         (byAnotherTalker && m_recovery->DoubtsRival())))
    {
        NS_LOG_INFO(m_scope.GetEntity().GetName() << " will ask again after the denial: " << cause);
        m_askAgain.Start();
        return;
    }
    m_button.open->contended = byAnotherTalker;
    ClosePress(FloorRequestRecord::DENIED, cause);
}

void
ClientMedia::OnRequestFailed(const char* cause)
{
    ClosePress(FloorRequestRecord::FAILED, cause);
}

void
ClientMedia::OnRequestUnanswered()
{
    m_unanswered = false;
    if (!m_recovery || !m_recovery->GivesUp(m_button.open && m_button.open->duringSetup))
    {
        FloorParticipant::Client::OnRequestUnanswered();
    }
}

void
ClientMedia::OnFloorRevoked(bool byUsers)
{
    byUsers ? m_source.Abort() : m_source.CutOff();
}

void
ClientMedia::OnFloorReleased()
{
    if (m_options.broadcast && m_formerAudioSsrc && !m_button.open) // The Floor Idle has been lost.
    {
        OnBroadcastCompleted();
        return;
    }
    // If the server has answered neither a short press's request nor its release, call control
    // may give the call up.
    if (!std::exchange(m_unanswered, false) || !m_recovery || !m_recovery->GivesUp(false))
    {
        FollowButton();
    }
}

void
ClientMedia::OnBroadcastCompleted()
{
    if (m_options.onBroadcastCompleted)
    {
        m_options.onBroadcastCompleted();
    }
    // Had no Floor Release been lost, the broadcast would have been over before this press, and
    // the press would have started a new call.
    if (m_button.open && m_recovery && m_participant.HasRepeatedRelease())
    {
        m_recovery->OnPressOutlivesCall();
    }
    Stop();
}

void
ClientMedia::OnEndOfMedia()
{
    m_playout.Flush();
}

void
ClientMedia::AdoptPeer(const MediaDescription& peer)
{
    // The first exchange decides for the whole call whether it has floor control.
    if (m_phase == Phase::SETTING_UP)
    {
        if (!peer.floor)
        {
            m_ports.floor.reset();
        }
        m_phase = m_ports.floor ? Phase::WITH_FLOOR_CONTROL : Phase::WITHOUT_FLOOR_CONTROL;
    }
    m_peerAudio = peer.audio;
    m_payloadType = peer.payloadType;
    m_held = !peer.receives;
    if (m_held)
    {
        m_source.Finish();
    }
    if (peer.floor)
    {
        m_ports.peerFloor = peer.floor->endpoint;
        m_negotiator.Settle(*peer.floor, m_participant.GetTerms());
    }
}

void
ClientMedia::TakeImplicitAnswer(const FloorDescription& answer)
{
    m_audioSsrc = answer.ssrc.value_or(m_audioSsrc); // Clause 14.4
    if (m_button.open)
    {
        m_button.open->askedTwice = m_participant.IsRequesting() && !m_button.open->queued;
    }
    // A 200 (OK) that has been repeated for long may carry a grant that has lapsed. Such a grant
    // is ignored: if it is still good, Floor Granted comes too.
    if (m_participant.RequestImplicitly() && answer.granted && !MayHaveLapsed(m_offered))
    {
        m_participant.Receive(FloorMessage(FloorMessageType::GRANTED));
    }
}

bool
ClientMedia::MayHaveLapsed(const Time& granted) const
{
    // The last part of T1 is left for the first frame to reach the server.
    return Simulator::Now() - granted > m_scope.Get(TimerId::T1) * int64_t{7} / int64_t{8};
}

/// Makes or withdraws a request, so that there is one exactly while a press is open. A press that
/// comes while the floor is being released waits, and is followed up when that is done.
void
ClientMedia::FollowButton()
{
    if (m_held)
    {
        ClosePress(FloorRequestRecord::DENIED, "call on hold");
    }
    if (!m_button.open)
    {
        if (m_participant.IsRequesting())
        {
            m_participant.Release();
        }
    }
    else if (m_phase == Phase::WITH_FLOOR_CONTROL && !m_implicitOffered)
    {
        m_participant.Request();
    }
    else if (m_phase == Phase::WITHOUT_FLOOR_CONTROL)
    {
        Talk();
    }
    else if (m_phase == Phase::STOPPED)
    {
        ClosePress(FloorRequestRecord::FAILED, "call ended");
    }
}

void
ClientMedia::Talk()
{
    m_source.Start(m_audioSsrc, m_payloadType, m_options.srtpBytes);
    ClosePress(m_button.open->queued ? FloorRequestRecord::QUEUED_GRANTED
                                     : FloorRequestRecord::GRANTED,
               "");
}

void
ClientMedia::ClosePress(FloorRequestRecord::Outcome outcome, const char* cause)
{
    m_askAgain.Stop();
    m_button.Report(m_scope, outcome, m_participant.GetTerms().callPriority, cause);
}

void
ClientMedia::ReceiveBroadcastVoice(const Datagram& packet)
{
    const auto header = m_ports.ReadVoice(packet, m_payloadType);
    if (header && header->ssrc != m_audioSsrc && header->ssrc != m_formerAudioSsrc &&
        m_participant.ReceiveMedia())
    {
        m_playout.ReceiveBroadcast(*header, packet.labels);
    }
}

/// Only a bystander takes floor control from MBMS. A user who requests, holds or releases the floor
/// gets these messages by unicast. The slower broadcast copies could undo a later answer, and they
/// include the Floor Taken of the user's own burst.
void
ClientMedia::ReceiveBroadcastFloor(const Datagram& datagram)
{
    for (const FloorMessage& message : m_ports.ReadFloor(datagram))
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
    const auto header =
        from == m_peerAudio ? m_ports.ReadVoice(packet, m_payloadType) : std::nullopt;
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
    if (m_phase != Phase::WITH_FLOOR_CONTROL || from != m_ports.peerFloor)
    {
        return;
    }
    for (const FloorMessage& message : m_ports.ReadFloor(*datagram))
    {
        ReceiveFloorMessage(message);
    }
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
    if (m_button.open && AnswersRequest(message.type) &&
        std::exchange(m_button.open->askedTwice, false) && message.type == FloorMessageType::DENY)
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
    if (message.type == FloorMessageType::GRANTED && awaitedFirstGrant && !m_button.open &&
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
