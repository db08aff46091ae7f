// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_CLIENT_MEDIA_H
#define MCPTT_CLIENT_MEDIA_H

#include "ns3/mcptt-media-negotiator.h"
#include "ns3/mcptt-media-ports.h"
#include "ns3/mcptt-on-network-participant.h"
#include "ns3/mcptt-playout.h"
#include "ns3/mcptt-ptt-button.h"
#include "ns3/mcptt-session-channel.h"
#include "ns3/mcptt-voice-source.h"

namespace ns3::mcptt
{

// This folder is the media plane of a client's on-network call. Call control uses only ClientMedia,
// which joins these parts:
//
// - FloorParticipant is the machine of TS 24.380 clause 6.2.4. It sends through a FloorSender, and
//   follows the talker with a TalkerWatch.
// - MediaNegotiator makes the SDP offers and answers (clause 14).
// - MediaPorts and PttButton come from model/floor/common, and VoiceSource and Playout from
//   model/media.

/**
 * The media plane of one call in a client: its two ports, floor participant, voice source and
 * playout. It reports exactly one FloorRequestRecord for each press of the PTT button.
 *
 * It reports records in the middle of its work, so a trace sink must not call or close it
 * directly: the sink schedules that with Simulator::ScheduleNow().
 */
class ClientMedia final : private FloorParticipant::Client
{
  public:
    /// What call control does about a request for the floor that a failure may have stopped.
    class Recovery
    {
      public:
        virtual ~Recovery() = default;
        /// The server has not answered. True if the call is given up, which closes the media.
        virtual bool GivesUp(bool pressedDuringSetup) = 0;
        /// Whether a denied press asks again. It was denied because the user is `alone` in the
        /// call, or else because of a talker who is not heard.
        virtual bool AsksAgain(bool alone) = 0;
        /// Whether a press that has just lost to another user's call set-up asks once more.
        virtual bool DoubtsRival() = 0;
        /// The call is about to end, and the open press may be handed over to the next.
        virtual void OnPressOutlivesCall() = 0;
    };

    /// Opens the ports. `scope` must outlive this object.
    ClientMedia(const Scope& scope,
                Transport& transport,
                const MediaSettings& settings,
                MediaOptions options);
    ClientMedia(const ClientMedia&) = delete;
    ClientMedia& operator=(const ClientMedia&) = delete;

    /// `recovery` must outlive this object. Without one, such a press ends.
    void SetRecovery(Recovery& recovery)
    {
        m_recovery = &recovery;
    }

    /// Before the first offer or answer: borrows the ports of a pre-established session, or with
    /// null opens its own again.
    void UsePorts(SessionChannel* channel);

    /// The offer for an INVITE or re-INVITE. Until it is answered, its implicit request serves any
    /// press, and no Floor Request is sent.
    MediaDescription Offer(bool implicitRequest);
    /// The 200 (OK) to the last offer has arrived.
    void Accept(const MediaDescription& answer);
    /// The re-INVITE with the last offer failed, and the call goes on as it was.
    void WithdrawOffer();
    /// The answer for the 200 (OK) to an INVITE or re-INVITE. Call it when that is sent.
    MediaDescription Answer(const MediaDescription& offer);
    /// Step 1 of the release: nothing more is sent or played, and an open or later press fails.
    void Stop();
    /// Does Stop(), then step 2 of the release (TS 24.380 clause 6.2.2), and closes the ports.
    void Close();

    /// Whether offers and answers from now on ask the peer to send no voice (RFC 3264 clause 8.4).
    void SetHolding(bool holding)
    {
        m_negotiator.SetHolding(holding);
    }

    /// What SRTP adds to each voice packet from now on.
    void SetSrtpBytes(uint32_t bytes)
    {
        m_options.srtpBytes = bytes;
    }

    /// The call's priority, for the Floor Indicator and the records.
    void SetPriority(Priority priority);

    /// Whether the set-up waits for called users (KPI 2). Call it before Accept().
    void SetAcknowledgedSetup(bool acknowledged)
    {
        m_button.acknowledgedSetup = acknowledged;
    }

    /// The caller has just learnt that the set-up waits for a person.
    void SetAlerted();

    /// The PTT button goes down, at any time. Ignored if it is down.
    void Press();
    /// As Press(), for a button that has been down since before this object could take it.
    void Press(const Time& since);
    /// The PTT button goes up, at any time. Ignored if it is up.
    void Release();
    /// Ends a press that has no outcome yet, if there is one. `cause` is static text.
    void FailPress(const char* cause);
    /// As FailPress(), for a refusal by policy.
    void DenyPress(const char* cause);
    /// Gives up a press that has no outcome yet, without a record, so that another call can take
    /// it over. Returns when the button went down.
    std::optional<Time> HandOverPress();

    /// The client's link is back.
    void OnServiceBack()
    {
        m_participant.OnServiceBack();
    }

    /// Asks for the place of a queued request (clause 6.2.4.9.9).
    void RequestQueuePosition()
    {
        m_participant.RequestQueuePosition();
    }

    /// Cancels these users' queued requests, or all if none is named (clause 6.2.4.7.4).
    void CancelQueuedRequests(std::vector<std::string> userIds)
    {
        m_participant.CancelQueuedRequests(m_options.userId, std::move(userIds));
    }

    /// Asks the server to stop or resume unicast voice (clauses 6.2.4.3.8 and 6.2.4.3.9).
    void SetUnicastMedia(bool wanted)
    {
        m_participant.SetUnicastMedia(wanted);
    }

    /// RTP and floor control from the call's MBMS subchannel (clause 10.3.3).
    void ReceiveBroadcastVoice(const Datagram& packet);
    void ReceiveBroadcastFloor(const Datagram& datagram);

    bool IsPressed() const
    {
        return m_button.IsDown();
    }

    /// Whether the button is down, and the floor has been neither given nor refused.
    bool WantsFloor() const
    {
        return m_button.open.has_value();
    }

    /// Whether the open press has been queued behind a talker.
    bool IsQueued() const
    {
        return m_button.open && m_button.open->queued;
    }

    /// Whether voice is being sent.
    bool IsTalking() const
    {
        return m_source.IsSending();
    }

    /// Reports the open press, burst and receptions. Call it when the run ends.
    void Flush();

  private:
    enum class Phase : uint8_t
    {
        SETTING_UP,
        WITH_FLOOR_CONTROL,
        WITHOUT_FLOOR_CONTROL,
        STOPPED,
    };

    /// A floor control datagram that has overtaken the 200 (OK) (clause 6.2.4.2.2).
    struct Stored
    {
        DatagramPtr datagram;
        Endpoint from;
        Time arrived;
    };

    void SendFloorMessage(FloorMessage message) override;
    void OnFloorGranted(std::optional<uint32_t> audioSsrc) override;
    void OnRequestQueued() override;
    void OnGrantOffered() override;
    void OnRequestDenied(const char* cause, bool byAnotherTalker) override;
    void OnRequestFailed(const char* cause) override;
    void OnRequestUnanswered() override;
    void OnFloorRevoked(bool byUsers) override;
    void OnFloorReleased() override;
    void OnBroadcastCompleted() override;
    void OnEndOfMedia() override;

    void AdoptPeer(const MediaDescription& peer);
    void TakeImplicitAnswer(const FloorDescription& answer);
    /// Whether a grant of this time may have lapsed, since the server has had no voice for T1.
    bool MayHaveLapsed(const Time& granted) const;
    void FollowButton();
    void Talk();
    void ClosePress(FloorRequestRecord::Outcome outcome, const char* cause);
    void ReceiveVoice(const Datagram& packet, const Endpoint& from);
    void ReceiveFloor(const DatagramPtr& datagram, const Endpoint& from);
    bool IsNews(const FloorMessage& message) const;
    void ReceiveFloorMessage(const FloorMessage& message);

    // What every voice packet touches comes first.
    Endpoint m_peerAudio;
    Phase m_phase = Phase::SETTING_UP;
    uint8_t m_payloadType = MediaDescription().payloadType;
    Playout m_playout;
    FloorParticipant m_participant;
    ProtocolTimer m_silence; ///< Does the work of T103 in a call without floor control

    const Scope& m_scope;
    Transport& m_transport;
    MediaOptions m_options;
    MediaPorts m_ports;
    VoiceSource m_source;
    uint32_t m_audioSsrc;
    std::optional<uint32_t>
        m_formerAudioSsrc;                   ///< That of the last burst, which MBMS may still carry
    std::optional<uint16_t> m_floorSequence; ///< The highest Message Sequence Number so far
    MediaNegotiator m_negotiator;
    std::vector<Stored> m_stored;
    Time m_offered; ///< When the last offer was made
    PttButton m_button;
    bool m_held = false;            ///< The peer wants no voice
    bool m_implicitOffered = false; ///< An implicit request is offered, and not yet answered
    Recovery* m_recovery = nullptr;
    bool m_unanswered = false; ///< No floor message has come since the last Floor Request
    ProtocolTimer m_askAgain{m_scope, TimerId::PressRetry, [this] { FollowButton(); }};
};

} // namespace ns3::mcptt

#endif // MCPTT_CLIENT_MEDIA_H
