// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-off-network-media.h"

#include "ns3/mcptt-floor-denial.h"
#include "ns3/mcptt-media-ports.h"
#include "ns3/mcptt-off-network-floor.h"
#include "ns3/mcptt-playout.h"
#include "ns3/mcptt-ptt-button.h"
#include "ns3/mcptt-turn.h"
#include "ns3/mcptt-voice-source.h"

#include "ns3/simulator.h"

#include <utility>

namespace ns3::mcptt
{

/// Joins the ports, the floor, the voice and the user's button.
class OffNetworkMedia::Session final : private OffNetworkFloor::Client
{
  public:
    Session(const Scope& scope,
            Transport& transport,
            const MediaSettings& settings,
            uint32_t multicastAddress,
            Options options,
            Callbacks callbacks)
        : m_ssrc(scope.RandomBits()),
          m_playout(scope, settings),
          m_floor(scope, *this, m_options, m_ssrc),
          m_silence(scope, TimerId::T203, [this] { OnEndOfMedia(); }),
          m_scope(scope),
          m_options(std::move(options)),
          m_callbacks(std::move(callbacks)),
          m_ports(scope),
          m_source(
              scope,
              settings,
              [this](const DatagramPtr& packet) { SendVoice(packet); },
              [this] { OnSpeechSent(); })
    {
        const auto open = [&](const Endpoint& group, TrafficKind kind, Port::Receiver receiver) {
            return multicastAddress != 0 ? transport.Join(group, std::move(receiver), kind)
                                         : transport.OpenMedia(kind, std::move(receiver), this);
        };
        m_peerVoice = {multicastAddress, GROUP_VOICE_PORT};
        m_ports.peerFloor = {multicastAddress, GROUP_FLOOR_PORT};
        m_peerVoice.port += m_options.portOffset;
        m_ports.peerFloor.port += m_options.portOffset;
        m_ports.voice = open(m_peerVoice,
                             TrafficKind::VOICE,
                             [this](const DatagramPtr& packet, const Endpoint& from) {
                                 ReceiveVoice(*packet, from);
                             });
        if (m_options.floorControl)
        {
            m_ports.floor = open(m_ports.peerFloor,
                                 TrafficKind::FLOOR_CONTROL,
                                 [this](const DatagramPtr& data, const Endpoint& from) {
                                     ReceiveFloor(*data, from);
                                 });
        }
    }

    void Close()
    {
        if (m_phase == Phase::CLOSED)
        {
            return;
        }
        Simulator::Remove(m_talkEnd);
        m_floor.ReleaseCall();
        m_source.Abort();
        ClosePress(FloorRequestRecord::FAILED,
                   m_phase == Phase::SETTING_UP ? "call not established" : "call ended");
        m_phase = Phase::CLOSED;
        m_ports.Close();
        m_silence.Stop();
        m_playout.Flush();
    }

    Session(const Session&) = delete;
    Session& operator=(const Session&) = delete;

  private:
    friend class OffNetworkMedia;

    enum class Phase : uint8_t
    {
        SETTING_UP,
        WITH_FLOOR_CONTROL,
        WITHOUT_FLOOR_CONTROL,
        CLOSED,
    };

    void SendFloorMessage(const FloorMessage& message) override
    {
        m_ports.SendFloor(message);
    }

    void OnFloorGranted() override
    {
        if (!m_button.open) // Flush() has closed the press.
        {
            m_floor.Release();
            return;
        }
        m_source.Start(m_ssrc, m_payloadType, m_srtpBytes);
        ClosePress(m_queuePosition ? FloorRequestRecord::QUEUED_GRANTED
                                   : FloorRequestRecord::GRANTED);
    }

    void OnRequestQueued(uint8_t position) override
    {
        m_queuePosition = position;
        NoteContention();
    }

    void OnRequestOutranked() override
    {
        NoteContention();
    }

    /// The button is down, since letting go withdraws a queued request.
    void OnGrantOffered() override
    {
        m_floor.Request();
    }

    void OnRequestDenied(uint16_t cause) override
    {
        if (IsContention(cause))
        {
            NoteContention();
        }
        ClosePress(FloorRequestRecord::DENIED, DenyText(cause));
    }

    void OnRequestFailed(const char* cause) override
    {
        ClosePress(FloorRequestRecord::FAILED, cause);
    }

    void OnPermissionEnded(bool preempted) override
    {
        preempted ? m_source.Abort() : m_source.CutOff();
        // Call control is told in an event of its own, after the floor has finished this step.
        Simulator::Remove(m_talkEnd);
        m_talkEnd = Simulator::ScheduleNow([this] {
            const Turn turn;
            Notify(m_callbacks.onTalkEnd);
        });
        FollowButton();
    }

    void OnEndOfMedia() override
    {
        m_playout.Flush();
    }

    void OnInactivity() override
    {
        Notify(m_callbacks.onInactivity);
    }

    static void Notify(const std::function<void()>& callback)
    {
        if (callback)
        {
            callback();
        }
    }

    void OnSpeechSent()
    {
        if (m_phase == Phase::WITH_FLOOR_CONTROL)
        {
            m_floor.Release();
        }
        else
        {
            OnPermissionEnded(false);
        }
    }

    /// Makes or withdraws a request, so that there is one exactly while a press is open. A press
    /// that comes while the end of the last burst is being sent waits for that.
    void FollowButton()
    {
        if (!m_button.open)
        {
            if (m_floor.IsRequesting())
            {
                m_floor.Release();
            }
        }
        else if (m_phase == Phase::WITH_FLOOR_CONTROL)
        {
            m_floor.Request();
        }
        else if (m_phase == Phase::WITHOUT_FLOOR_CONTROL)
        {
            OnFloorGranted();
        }
    }

    void NoteContention()
    {
        if (m_button.open)
        {
            m_button.open->contended = true;
        }
    }

    void ClosePress(FloorRequestRecord::Outcome outcome, const char* cause = "")
    {
        m_queuePosition.reset();
        m_button.Report(m_scope, outcome, m_priority, cause);
    }

    void SendVoice(const DatagramPtr& packet)
    {
        m_floor.NoteMediaSent();
        m_ports.voice->Send(m_peerVoice, packet);
    }

    /// Anyone may send to a group, but only the other end to a private call.
    static bool Admits(const Endpoint& peer, const Endpoint& from)
    {
        return IsMulticast(peer.address) || from == peer;
    }

    void ReceiveVoice(const Datagram& packet, const Endpoint& from)
    {
        if (!Admits(m_peerVoice, from))
        {
            return;
        }
        const auto header = m_ports.ReadVoice(packet, m_payloadType);
        if (!header || (m_phase == Phase::SETTING_UP && !StartsOnVoice()))
        {
            return;
        }
        if (m_phase == Phase::WITHOUT_FLOOR_CONTROL)
        {
            m_silence.Extend();
        }
        else if (!m_floor.ReceiveMedia(header->ssrc))
        {
            return;
        }
        m_playout.Receive(*header, packet.labels);
    }

    /// Tells call control of early voice. Returns whether that has started the media.
    bool StartsOnVoice()
    {
        Notify(m_callbacks.onFirstVoice);
        return m_phase != Phase::SETTING_UP && m_phase != Phase::CLOSED;
    }

    void ReceiveFloor(const Datagram& datagram, const Endpoint& from)
    {
        if (m_phase != Phase::WITH_FLOOR_CONTROL || !Admits(m_ports.peerFloor, from))
        {
            return;
        }
        for (const FloorMessage& message : m_ports.ReadFloor(datagram))
        {
            m_floor.Receive(message);
        }
    }

    // What every voice packet touches comes first.
    Endpoint m_peerVoice;
    Phase m_phase = Phase::SETTING_UP;
    uint8_t m_payloadType = MediaDescription().payloadType;
    uint32_t m_ssrc;
    Playout m_playout;
    OffNetworkFloor m_floor;
    ProtocolTimer m_silence; ///< Ends a reception in a call without floor control

    const Scope& m_scope;
    Options m_options;
    Callbacks m_callbacks;
    MediaPorts m_ports;
    VoiceSource m_source;
    uint32_t m_srtpBytes = 0;
    Priority m_priority = Priority::NORMAL;
    PttButton m_button;
    std::optional<uint8_t> m_queuePosition;
    EventId m_talkEnd;
};

OffNetworkMedia::OffNetworkMedia(const Scope& scope,
                                 Transport& transport,
                                 const MediaSettings& settings,
                                 uint32_t multicastAddress,
                                 Options options,
                                 Callbacks callbacks)
    : m_session(std::make_unique<Session>(scope,
                                          transport,
                                          settings,
                                          multicastAddress,
                                          std::move(options),
                                          std::move(callbacks)))
{
}

OffNetworkMedia::~OffNetworkMedia() = default;

void
OffNetworkMedia::Close()
{
    m_session->Close();
}

MediaDescription
OffNetworkMedia::Describe() const
{
    MediaDescription description = m_session->m_ports.Describe(m_session->m_payloadType);
    if (description.floor)
    {
        description.floor->queueing = m_session->m_options.queueing;
        // The standard requires the line "a=fmtp:MCPTT", which must have a parameter.
        description.floor->priority = m_session->m_options.floorPriority;
    }
    return description;
}

void
OffNetworkMedia::SetPeer(const MediaDescription& peer, uint32_t srtpBytes)
{
    Session& session = *m_session;
    session.m_peerVoice = peer.audio;
    session.m_payloadType = peer.payloadType;
    session.m_srtpBytes = srtpBytes;
    if (peer.floor)
    {
        session.m_ports.peerFloor = peer.floor->endpoint;
    }
    else if (session.m_phase == Session::Phase::SETTING_UP)
    {
        session.m_ports.floor.reset();
    }
}

void
OffNetworkMedia::Start(Role role)
{
    Session& session = *m_session;
    if (session.m_phase != Session::Phase::SETTING_UP)
    {
        return;
    }
    session.m_phase = session.m_ports.floor ? Session::Phase::WITH_FLOOR_CONTROL
                                            : Session::Phase::WITHOUT_FLOOR_CONTROL;
    if (session.m_ports.floor)
    {
        session.m_floor.Establish(role, session.m_button.open.has_value());
    }
    session.FollowButton();
}

void
OffNetworkMedia::SetPriority(Priority priority, bool raisedByUser)
{
    Session& session = *m_session;
    session.m_priority = priority;
    session.m_floor.SetCallType(priority, raisedByUser);
    session.m_ports.SetPriority(priority);
}

void
OffNetworkMedia::Press(const Time& pressed, bool acknowledged)
{
    Session& session = *m_session;
    if (session.m_button.Push(pressed, session.m_phase == Session::Phase::SETTING_UP))
    {
        session.m_button.acknowledgedSetup = acknowledged;
        session.m_button.alerted.reset();
        session.FollowButton();
    }
}

void
OffNetworkMedia::Release()
{
    Session& session = *m_session;
    if (session.m_button.Lift())
    {
        session.ClosePress(FloorRequestRecord::ABANDONED);
        session.m_source.Finish(); // Floor Release follows the last frame
        session.FollowButton();
    }
}

void
OffNetworkMedia::RequestQueuePosition()
{
    m_session->m_floor.RequestQueuePosition();
}

std::optional<uint8_t>
OffNetworkMedia::GetQueuePosition() const
{
    return m_session->m_queuePosition;
}

void
OffNetworkMedia::NoteAlerted()
{
    if (m_session->m_button.open && m_session->m_phase == Session::Phase::SETTING_UP)
    {
        m_session->m_button.alerted = Simulator::Now();
    }
}

void
OffNetworkMedia::Fail(const char* cause)
{
    m_session->ClosePress(FloorRequestRecord::FAILED, cause);
    m_session->FollowButton();
}

void
OffNetworkMedia::Flush()
{
    m_session->ClosePress(FloorRequestRecord::ABANDONED);
    m_session->m_source.Abort();
    m_session->m_playout.Flush();
}

} // namespace ns3::mcptt
