// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_MEDIA_RELAY_H
#define MCPTT_MEDIA_RELAY_H

#include "ns3/mcptt-floor-message.h"
#include "ns3/mcptt-media-description.h"
#include "ns3/mcptt-session-channel.h"

#include <memory>
#include <vector>

namespace ns3::mcptt
{

/**
 * The participating function's media plane for one user in one call (TS 24.380 clause 6.4).
 *
 * It forwards RTP and floor control at once and unchanged. Each end's mc_floor_ssrc is passed on
 * to the other, so the RTCP header already holds what clause 6.4.2 asks for. Destroying the relay
 * is both steps of clause 6.4.4.
 */
class MediaRelay
{
  public:
    /// Sees datagrams before they are forwarded, and may deliver them in another way.
    class Tap
    {
      public:
        enum Stream : uint8_t
        {
            VOICE_TO_CLIENT,
            FLOOR_TO_CLIENT,
            FLOOR_FROM_CLIENT,
        };

        virtual ~Tap() = default;
        /// If true, the relay does not forward it.
        virtual bool Takes(Stream stream, const DatagramPtr& datagram) = 0;
    };

    /// How many datagrams of one port wait while an offer has not been answered.
    static constexpr size_t HOLD_LIMIT = 16;

    /// `access` reaches the client and `core` the controlling function. They may be the same.
    MediaRelay(Transport& access, Transport& core);
    MediaRelay(const MediaRelay&) = delete;
    MediaRelay& operator=(const MediaRelay&) = delete;

    /// Takes the client's offer or answer, and gives the one to send to the controlling function.
    MediaDescription FromClient(const MediaDescription& media);
    /// Takes the controlling function's offer or answer, and gives the one to send to the client.
    MediaDescription FromCore(const MediaDescription& media);

    /// Before the first offer: reaches the client by the ports of its pre-established session.
    void UsePorts(SessionChannel& channel);
    /// Of the bearer to the client.
    void SetPriority(Priority priority);

    /// Null for none, as at first.
    void SetTap(Tap* tap);
    /// Forwards a floor message that the tap had taken.
    void SendFloorToClient(const DatagramPtr& datagram) const;
    /// Sends the Floor Ack for one that the tap has taken, in the client's stead.
    void Acknowledge(const FloorMessage& message, CallId call) const;

  private:
    struct Held
    {
        DatagramPtr datagram;
        Endpoint from;
    };

    /// One port, and the peer that it serves.
    struct Leg
    {
        void Open(Transport& transport, TrafficKind kind, const Leg& onward);
        Port::Receiver ReceiverFor(const Leg& onward);
        void Receive(const DatagramPtr& datagram, const Endpoint& from, const Leg& onward);
        void Flush(const Leg& onward);

        Endpoint peer; ///< Port 0 until it is known
        std::unique_ptr<Port> port;
        Tap* tap = nullptr;
        Tap::Stream stream = Tap::VOICE_TO_CLIENT; ///< What arrives here, if it is tapped
        std::vector<Held> held;
    };

    struct Side
    {
        Leg audio;
        Leg floor;
    };

    static MediaDescription PassOn(MediaDescription media, Side& from, Side& to);

    Side m_access;
    Side m_core;
    uint32_t m_coreFloorSsrc = 0;
};

} // namespace ns3::mcptt

#endif // MCPTT_MEDIA_RELAY_H
