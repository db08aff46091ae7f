// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_MBMS_SUBCHANNEL_H
#define MCPTT_MBMS_SUBCHANNEL_H

#include "ns3/mcptt-machine.h"
#include "ns3/mcptt-mbms-control.h"
#include "ns3/mcptt-mbms-policy.h"
#include "ns3/mcptt-media-relay.h"
#include "ns3/mcptt-protocol-timer.h"
#include "ns3/mcptt-rtp.h"

// This folder is the media plane of MBMS at a participating function (TS 24.380 clause 10.2): a
// group call's voice is broadcast once instead of being sent to each listener.
//
// A function has one MbmsBearer, and an MbmsSubchannel for each group call. The MbmsPolicy says
// when a call is to be mapped to the bearer. The controlling function goes on sending one copy for
// each user, so each user has a Participant that taps the user's MediaRelay. While the user listens
// to the subchannel, the first copy of a packet is broadcast and the others are dropped.

namespace ns3::mcptt
{

/// What the subchannels of one participating function share.
struct MbmsBearer
{
    std::string tmgi;
    Endpoint generalPurpose;
    Ptr<MbmsPolicy> policy;
    uint32_t threshold = 1;       ///< The attribute MbmsThreshold, for the policy
    uint32_t freeSubchannels = 0; ///< How many more conversations it can carry
    std::unique_ptr<Port> port;   ///< Null once the function has shut down
};

/// The MBMS subchannel control of one group session in a participating function (TS 24.380 clause
/// 10.2). Its owner keeps it until the last participant has left.
class MbmsSubchannel
{
  public:
    /// One user's part in the subchannel. It keeps the user's relay from forwarding what is
    /// broadcast.
    class Participant final : private MediaRelay::Tap
    {
      public:
        /// The arguments must last until Close().
        Participant(MbmsSubchannel& subchannel, MediaRelay& relay);
        Participant(const Participant&) = delete;
        Participant& operator=(const Participant&) = delete;

        /// The user has left the call.
        void Close();

        MbmsSubchannel& GetSubchannel() const
        {
            return *m_subchannel;
        }

        /// Whether the client listens to the general purpose subchannel.
        void SetInReach(bool inReach);
        /// Whether the client listens to this subchannel.
        void SetListening(bool listening);

      private:
        friend class MbmsSubchannel;

        bool Takes(Stream stream, const DatagramPtr& datagram) override;

        MbmsSubchannel* m_subchannel; ///< Null after Close()
        bool m_listening = false;
        bool m_inReach = false;
        /// Since the last Floor Idle, the user has sent a floor message or has been sent a personal
        /// one.
        bool m_contending = false;
        MediaRelay& m_relay;
    };

    /// `bearer` must outlive it.
    MbmsSubchannel(const Scope& scope,
                   MbmsBearer& bearer,
                   std::string groupId,
                   const MbmsSubchannelAddress& address);
    ~MbmsSubchannel();
    MbmsSubchannel(const MbmsSubchannel&) = delete;
    MbmsSubchannel& operator=(const MbmsSubchannel&) = delete;

    /// The session is over. Participants who remain are served by unicast.
    void Close();

    bool IsClosed() const
    {
        return m_closed;
    }

    bool HasParticipants() const
    {
        return m_participants > 0;
    }

    const std::string& GetGroupId() const
    {
        return m_control.groupId;
    }

  private:
    enum State : uint8_t
    {
        START_STOP,
        ACTIVE,
    };

    enum Event : uint8_t
    {
        R_REQUEST_OR_TAKEN,
        R_IDLE,
        R_TAKEN,
        R_RELEASE_MULTI_TALKER,
        R_OTHER,
        R_RTP,
        T15_EXPIRY,
        T16_EXPIRY,
        T17_EXPIRY,
        ALL_ON_UNICAST,
        CALL_RELEASED,
        MOVE_TO_UNICAST,
    };

    struct Input
    {
        const DatagramPtr* datagram = nullptr;
        const FloorMessage* message = nullptr;
        const RtpHeader* header = nullptr;
    };

    using Engine = Machine<MbmsSubchannel, State, Event, Input>;
    static const Engine::Table TABLE;

    bool IsMapped() const;
    bool TakesVoice(const DatagramPtr& packet);
    bool TakesFloor(Participant& participant, const DatagramPtr& datagram, bool toClient);
    void Distribute(Participant& listener,
                    const DatagramPtr& datagram,
                    const FloorMessage& message);
    void ForwardLoneCopy();
    void OnReachLost();
    /// Asks the policy, unless nobody is in reach or no subchannel is to be had.
    bool IsBroadcastWanted() const;
    /// Returns a mapped call to unicast if the policy no longer wants it broadcast.
    void Reconsider();

    bool IsWorthMapping() const;
    bool IsNewMessage(const Input& input) const;
    bool IsNewPacket(const Input& input) const;
    bool HasListeners() const;
    bool MayRepeatUnmap() const;

    void Begin();
    void Map();
    void SendMap();
    void SendMessage(const Input& input);
    void SendPacket(const Input& input);
    void KeepAlive();
    void Unmap();
    void RepeatUnmap();
    void UnmapAndEnd();
    void End();
    void SendControl(MbmsControl::Type type, const Endpoint& to);
    void Send(const Endpoint& to, const DatagramPtr& datagram) const;

    Scope m_scope;
    MbmsBearer& m_bearer;
    MbmsControl m_control;
    Engine m_machine;
    ProtocolTimer m_t15;
    ProtocolTimer m_t16;
    ProtocolTimer m_t17;
    uint32_t m_c17 = 0;
    uint32_t m_participants = 0;
    uint32_t m_inReach = 0;
    uint32_t m_listeners = 0;
    bool m_closed = false;
    RtpHeader m_newestPacket;
    uint64_t m_sentPackets = 0; ///< Bit n: the nth packet before the newest has been sent
    std::optional<uint16_t> m_sentSequence;
    // The first copy of a floor message waits until the end of the instant. If no second copy has
    // come by then, the message is for one user only, and goes by unicast.
    std::optional<uint16_t> m_firstSequence;
    DatagramPtr m_firstCopy;
    Participant* m_firstListener = nullptr;
    EventId m_firstWait;
};

} // namespace ns3::mcptt

#endif // MCPTT_MBMS_SUBCHANNEL_H
