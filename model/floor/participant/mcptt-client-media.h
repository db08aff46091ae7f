// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_CLIENT_MEDIA_H
#define MCPTT_CLIENT_MEDIA_H

#include "ns3/mcptt-media-description.h"
#include "ns3/mcptt-on-network-participant.h"
#include "ns3/mcptt-playout.h"
#include "ns3/mcptt-session-channel.h"
#include "ns3/mcptt-voice-source.h"

namespace ns3::mcptt
{

/// What a client wants of the media plane of one call.
struct MediaOptions
{
    std::string userId; ///< The user's own MCPTT ID
    bool floorControl = true;
    std::optional<uint8_t> floorPriority; ///< Empty: the default priority
    bool preemptive = false;              ///< That priority pre-empts a talker
    bool queueing = true;                 ///< The client supports it; the SDP answer decides
    bool audioCutIn = false;
    bool broadcast = false;
    bool opensLate = false; ///< Floor control may wait for several members to answer
    uint32_t srtpBytes = 0; ///< Added to each voice packet
    /// The user's broadcast is over (clause 6.2.4.6.4). It is bound by the rule for trace sinks.
    std::function<void()> onBroadcastCompleted;
};

/**
 * The media plane of one call in a client: its two ports, floor participant, voice source and
 * playout. It reports exactly one FloorRequestRecord for each press of the PTT button.
 *
 * It reports records in the middle of its work, so a trace sink must not call or destroy it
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
        /// The server has not answered. True if the call is given up, which destroys the media.
        virtual bool GivesUp(bool pressedDuringSetup) = 0;
        /// Whether a press that was denied for a silent talker, or else for being `alone`, goes on.
        virtual bool AsksAgain(bool alone) = 0;
        /// Whether a press that has just lost to another's set-up asks once more.
        virtual bool DoubtsRival() = 0;
        /// The call is about to end, and the open press may be handed over to the next.
        virtual void OnPressOutlivesCall() = 0;
    };

    /// Opens the ports. `scope` must outlive this object.
    ClientMedia(const Scope& scope,
                Transport& transport,
                const MediaSettings& settings,
                MediaOptions options);
    ~ClientMedia() override;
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

    /// For an INVITE or re-INVITE. An implicit request stands for any press until the answer.
    MediaDescription Offer(bool implicitRequest);
    /// The 200 (OK) to the last offer has arrived.
    void Accept(const MediaDescription& answer);
    /// The re-INVITE with the last offer failed, and the call goes on as it was.
    void WithdrawOffer();
    /// For the 200 (OK) to an INVITE or re-INVITE. Call it when that is sent.
    MediaDescription Answer(const MediaDescription& offer);
    /// Step 1 of the release: nothing more is sent or played, and an open or later press fails.
    void Stop();
    /// Does Stop(), then step 2 of the release (TS 24.380 clause 6.2.2), and closes the ports.
    void Close();

    /// Whether offers and answers from now on ask the peer to send no voice (RFC 3264 clause 8.4).
    void SetHolding(bool holding)
    {
        m_holding = holding;
    }

    /// What SRTP adds to each voice packet from now on.
    void SetSrtpBytes(uint32_t bytes)
    {
        m_options.srtpBytes = bytes;
    }

    /// The call's priority, for the Floor Indicator and the records.
    void SetPriority(Priority priority);
    /// Whether the set-up waits for called users (KPI 2). Call it before Accept().
    void SetAcknowledgedSetup(bool acknowledged);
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
    void RequestQueuePosition();
    /// Cancels these users' queued requests, or all if none is named (clause 6.2.4.7.4).
    void CancelQueuedRequests(std::vector<std::string> userIds);
    /// Asks the server to stop or resume unicast voice (clauses 6.2.4.3.8 and 6.2.4.3.9).
    void SetUnicastMedia(bool wanted);

    /// RTP and floor control from the call's MBMS subchannel (clause 10.3.3).
    void ReceiveBroadcastVoice(const Datagram& packet);
    void ReceiveBroadcastFloor(const Datagram& datagram);

    bool IsPressed() const
    {
        return m_buttonDown;
    }

    /// Whether the button is down, and the floor has been neither given nor refused.
    bool WantsFloor() const
    {
        return m_press.has_value();
    }

    /// Whether the open press has been queued behind a talker.
    bool IsQueued() const
    {
        return m_press && m_press->queued;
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

    /// A press that has no outcome yet.
    struct OpenPress
    {
        Time since;
        bool duringSetup;
        bool queued;
        /// An upgrade has asked again, and the Floor Request before it is still to be answered.
        bool askedTwice = false;
    };

    /// Floor control that overtook the 200 (OK) (clause 6.2.4.2.2).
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
    void OnFloorRevoked() override;
    void OnFloorReleased() override;
    void OnBroadcastCompleted() override;
    void OnEndOfMedia() override;

    MediaDescription Describe() const;
    void AdoptPeer(const MediaDescription& peer);
    void TakeImplicitAnswer(const FloorDescription& answer);
    /// Whether a grant of this time may have lapsed, since the server has had no voice for T1.
    bool MayHaveLapsed(const Time& granted) const;
    void FollowButton();
    void Talk();
    void ClosePress(FloorRequestRecord::Outcome outcome, const char* cause, bool contended = false);
    void ReceiveVoice(const Datagram& packet, const Endpoint& from);
    /// Empty, and counted, if the packet is malformed.
    std::optional<RtpHeader> ReadVoice(const Datagram& packet) const;
    void ReceiveFloor(const DatagramPtr& datagram, const Endpoint& from);
    std::vector<FloorMessage> ReadFloor(const Datagram& datagram) const;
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
    std::unique_ptr<Port> m_voicePort;
    std::unique_ptr<Port> m_floorPort;
    VoiceSource m_source;
    Endpoint m_peerFloor;
    uint32_t m_audioSsrc;
    std::optional<uint32_t> m_formerAudioSsrc; ///< The broadcast may still carry that burst
    std::optional<uint16_t> m_floorSequence;   ///< The highest Message Sequence Number so far
    uint32_t m_ownFloorSsrc;
    uint32_t m_peerFloorSsrc = 0;
    std::vector<Stored> m_stored;
    Time m_offered; ///< When the last offer was made
    std::optional<OpenPress> m_press;
    bool m_buttonDown = false;
    bool m_holding = false;
    bool m_held = false;            ///< The peer wants no voice
    bool m_implicitOffered = false; ///< And not yet answered
    bool m_acknowledgedSetup = false;
    std::optional<Time> m_alerted;
    Recovery* m_recovery = nullptr;
    bool m_unanswered = false; ///< No floor message has come since the last Floor Request
    ProtocolTimer m_askAgain{m_scope, TimerId::PressRetry, [this] { FollowButton(); }};
};

} // namespace ns3::mcptt

#endif // MCPTT_CLIENT_MEDIA_H
