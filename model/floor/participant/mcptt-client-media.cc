// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-client-media.h"

#include "ns3/mcptt-floor-denial.h"

#include "ns3/simulator.h"

#include <algorithm>
#include <utility>

namespace ns3::mcptt
{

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
      m_source(
          scope,
          settings,
          [this](const DatagramPtr& packet) { m_voicePort->Send(m_peerAudio, packet); },
          [this] { m_participant.Release(); }),
      m_audioSsrc(scope.RandomBits()),
      m_ownFloorSsrc(scope.RandomBits())
{
    UsePorts(nullptr);
    FloorParticipant::Terms& terms = m_participant.GetTerms();
    terms.preemptive = m_options.preemptive;
    terms.audioCutIn = m_options.audioCutIn;
    terms.broadcast = m_options.broadcast;
    terms.opensLate = m_options.opensLate;
}

ClientMedia::~ClientMedia()
{
    Close();
}

void
ClientMedia::Close()
{
    Stop();
    m_participant.CompleteCallRelease();
    m_floorPort.reset();
    m_voicePort.reset();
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
    m_voicePort = channel ? channel->GetVoicePort().Lend(voice)
                          : m_transport.OpenMedia(TrafficKind::VOICE, voice, this);
    if (m_options.floorControl)
    {
        m_floorPort = channel ? channel->GetControlPort().Lend(floor)
                              : m_transport.OpenMedia(TrafficKind::FLOOR_CONTROL, floor);
    }
    m_stored.clear();
    SetPriority(m_participant.GetTerms().callPriority);
}

MediaDescription
ClientMedia::Offer(bool implicitRequest)
{
    m_offered = Simulator::Now();
    MediaDescription offer = Describe();
    if (offer.floor)
    {
        offer.floor->queueing = m_options.queueing;
        offer.floor->priority = m_options.floorPriority;
        offer.floor->floorSsrc = m_ownFloorSsrc;
        if (implicitRequest)
        {
            offer.audioSsrc = m_audioSsrc;
            offer.floor->implicitRequest = true;
            offer.floor->granted = m_phase == Phase::SETTING_UP; // Clause 14.5
        }
        // A talker's upgrade asks for nothing that it does not have.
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
        // One who joins an ongoing call gets neither attribute, and must ask (clause 14.3.5).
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
    if (!m_askAgain.IsRunning()) // Otherwise a stored denial has been given its wait.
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
    MediaDescription answer = Describe();
    answer.sends = offer.receives; // TS 24.379 clause 6.2.2, steps 3 c) and d)
    answer.receives &= offer.sends;
    if (answer.floor && offer.floor)
    {
        // Clause 14.3: nothing that the offer lacks.
        answer.floor->queueing = m_options.queueing && offer.floor->queueing;
        answer.floor->priority = offer.floor->priority;
        if (offer.floor->floorSsrc)
        {
            answer.floor->floorSsrc = m_ownFloorSsrc;
        }
    }
    else
    {
        answer.floor.reset();
    }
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
    for (Port* port : {m_voicePort.get(), m_floorPort.get()})
    {
        if (port)
        {
            port->SetPriority(priority);
        }
    }
}

void
ClientMedia::SetAcknowledgedSetup(bool acknowledged)
{
    m_acknowledgedSetup = acknowledged;
}

void
ClientMedia::SetAlerted()
{
    m_alerted = Simulator::Now();
}

void
ClientMedia::Press()
{
    Press(Simulator::Now());
}

void
ClientMedia::Press(const Time& since)
{
    if (!std::exchange(m_buttonDown, true))
    {
        m_press = OpenPress{since, m_phase == Phase::SETTING_UP, false};
        FollowButton();
    }
}

void
ClientMedia::Release()
{
    if (std::exchange(m_buttonDown, false))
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
    if (!m_press)
    {
        return std::nullopt;
    }
    const Time since = m_press->since;
    m_press.reset();
    m_askAgain.Stop();
    Release();
    return since;
}

void
ClientMedia::RequestQueuePosition()
{
    m_participant.RequestQueuePosition();
}

void
ClientMedia::CancelQueuedRequests(std::vector<std::string> userIds)
{
    m_participant.CancelQueuedRequests(m_options.userId, std::move(userIds));
}

void
ClientMedia::SetUnicastMedia(bool wanted)
{
    m_participant.SetUnicastMedia(wanted);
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
    message.ssrc = m_peerFloorSsrc;
    m_unanswered |= message.type == FloorMessageType::REQUEST;
    m_floorPort->Send(m_peerFloor, MakeFloorDatagram(message, m_scope.GetCall()));
}

void
ClientMedia::OnFloorGranted(std::optional<uint32_t> audioSsrc)
{
    m_formerAudioSsrc = std::exchange(m_audioSsrc, audioSsrc.value_or(m_audioSsrc));
    if (m_press)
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
    if (m_press)
    {
        m_press->queued = true;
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
    if (m_press && !IsQueued() && (silentTalker || alone) && m_recovery &&
        m_recovery->AsksAgain(alone))
    {
        m_askAgain.Start();
        return;
    }
    if (m_press && !IsQueued() && byAnotherTalker && m_recovery && m_recovery->DoubtsRival())
    {
        m_askAgain.Start();
        return;
    }
    ClosePress(FloorRequestRecord::DENIED, cause, byAnotherTalker);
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
    if (!m_recovery || !m_recovery->GivesUp(m_press && m_press->duringSetup))
    {
        FloorParticipant::Client::OnRequestUnanswered();
    }
}

void
ClientMedia::OnFloorRevoked()
{
    m_source.Abort();
}

void
ClientMedia::OnFloorReleased()
{
    if (m_options.broadcast && m_formerAudioSsrc && !m_press) // The Floor Idle has been lost.
    {
        OnBroadcastCompleted();
        return;
    }
    // A short press has ended before its request could time out, and its release has timed out.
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
    // But for the lost Floor Release, this press would have found the broadcast over.
    if (m_press && m_recovery && m_participant.HasRepeatedRelease())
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

MediaDescription
ClientMedia::Describe() const
{
    MediaDescription description;
    description.audio = m_voicePort->GetLocal();
    description.payloadType = m_payloadType;
    description.receives = !m_holding;
    if (m_floorPort)
    {
        description.floor = FloorDescription{};
        description.floor->endpoint = m_floorPort->GetLocal();
    }
    return description;
}

void
ClientMedia::AdoptPeer(const MediaDescription& peer)
{
    // The first exchange decides for the whole call whether it has floor control.
    if (m_phase == Phase::SETTING_UP)
    {
        if (!peer.floor)
        {
            m_floorPort.reset();
        }
        m_phase = m_floorPort ? Phase::WITH_FLOOR_CONTROL : Phase::WITHOUT_FLOOR_CONTROL;
    }
    m_peerAudio = peer.audio;
    m_payloadType = peer.payloadType;
    m_held = !peer.receives;
    if (m_held)
    {
        m_source.Finish();
    }
    if (!peer.floor)
    {
        return;
    }
    m_peerFloor = peer.floor->endpoint;
    m_peerFloorSsrc = peer.floor->floorSsrc.value_or(m_ownFloorSsrc); // Clause 4.3.3.1
    FloorParticipant::Terms& terms = m_participant.GetTerms();
    terms.queueing = m_options.queueing && peer.floor->queueing;
    // Never above what was negotiated (clause 6.2.4.3.5). An empty optional is the least.
    terms.floorPriority = std::min(m_options.floorPriority, peer.floor->priority);
}

void
ClientMedia::TakeImplicitAnswer(const FloorDescription& answer)
{
    m_audioSsrc = answer.ssrc.value_or(m_audioSsrc); // Clause 14.4
    if (m_press)
    {
        m_press->askedTwice = m_participant.IsRequesting() && !m_press->queued;
    }
    // A 200 (OK) may have been repeated for long. If its grant is new, Floor Granted comes with it.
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
    if (!m_press)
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
    ClosePress(m_press->queued ? FloorRequestRecord::QUEUED_GRANTED : FloorRequestRecord::GRANTED,
               "");
}

void
ClientMedia::ClosePress(FloorRequestRecord::Outcome outcome, const char* cause, bool contended)
{
    if (const auto press = std::exchange(m_press, std::nullopt))
    {
        m_askAgain.Stop();
        m_scope.Report(FloorRequestRecord{m_scope.GetCall(),
                                          press->since,
                                          outcome,
                                          m_participant.GetTerms().callPriority,
                                          m_acknowledgedSetup && press->duringSetup,
                                          contended || press->queued,
                                          cause,
                                          press->duringSetup ? m_alerted : std::nullopt});
    }
}

} // namespace ns3::mcptt
