// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_MEDIA_RELAY_H
#define MCPTT_MEDIA_RELAY_H

#include "ns3/mcptt-floor-message.h"
#include "ns3/mcptt-media-description.h"
#include "ns3/mcptt-session-channel.h"

#include <memory>
#include <vector>

// This folder has the parts of the media plane that pass voice and floor control on, and decide
// nothing about the floor.
//
// A participating function has a MediaRelay for each user in each call. A non-controlling function
// has a FloorRelay for each call, which looks like a single participant to the controlling
// function's floor control server, and a RelayedParticipant for each of its own members.

namespace ns3::mcptt
{

/**
 * The participating function's media plane for one user in one call (TS 24.380 clause 6.4).
 *
 * It forwards RTP and floor control at once and unchanged. Each end's mc_floor_ssrc is passed on
 * to the other, so the RTCP header already holds what clause 6.4.2 asks for.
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
        /// Returns true to keep the relay from forwarding the datagram.
        virtual bool Takes(Stream stream, const DatagramPtr& datagram) = 0;
    };

    /// How many datagrams of one port wait while an offer has not been answered.
    static constexpr size_t HOLD_LIMIT = 16;

    /// `access` reaches the client and `core` the controlling function. They may be the same.
    MediaRelay(Transport& access, Transport& core);
    MediaRelay(const MediaRelay&) = delete;
    MediaRelay& operator=(const MediaRelay&) = delete;

    /// Does both release steps of clause 6.4.4: closes the ports, so that nothing more is
    /// forwarded.
    void Close();

    /// Takes the client's offer or answer, and gives the one to send to the controlling function.
    MediaDescription FromClient(const MediaDescription& media);
    /// Takes the controlling function's offer or answer, and gives the one to send to the client.
    MediaDescription FromCore(const MediaDescription& media);

    /// Makes the relay reach the client by the ports of its pre-established session. Call it before
    /// the first offer.
    void UsePorts(SessionChannel& channel);
    /// Sets the priority of the bearer to the client, and of the ports towards the core.
    void SetPriority(Priority priority);

    /// Null removes the tap. A new relay has none.
    void SetTap(Tap* tap);
    /// Forwards a floor message that the tap had taken.
    void SendFloorToClient(const DatagramPtr& datagram) const;
    /// Acknowledges a floor message that the tap has taken, on behalf of the client.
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
