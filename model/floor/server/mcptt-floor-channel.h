// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_FLOOR_CHANNEL_H
#define MCPTT_FLOOR_CHANNEL_H

#include "ns3/mcptt-floor-session.h"
#include "ns3/mcptt-floor-terms.h"

namespace ns3::mcptt
{

/// The floor control server's RTP and floor control ports towards one peer, and what SDP has
/// settled with that peer. The peer is a client or a non-controlling function.
class FloorChannel
{
  public:
    /// Gets what the peer sends, if it is well formed.
    class Receiver
    {
      public:
        virtual ~Receiver() = default;

        /// While this is false, the channel discards what arrives without reading it.
        virtual bool IsListening() const = 0;
        virtual void ReceiveVoice(const DatagramPtr& packet, uint32_t ssrc) = 0;
        virtual void Receive(const FloorMessage& message) = 0;
    };

    FloorChannel(FloorSession& session, Transport& transport, Receiver& receiver);

    /// Gives up the ports.
    void Close();

    /// Gives the priority of the call to the ports, whose packets are marked by it.
    void SetPriority(Priority priority) const;

    const FloorTerms& GetTerms() const
    {
        return m_terms;
    }

    MediaDistributor::Destination GetMediaDestination() const
    {
        return {m_audioPort.get(), m_terms.audio};
    }

    MediaDescription Offer(const FloorUser& user) const;
    /// Settles the terms from the peer's offer or answer.
    void SetPeer(const MediaDescription& peer, const FloorUser& user);
    /// Does SetPeer(), and gives the answer of TS 24.380 clause 14.3. The caller adds the answer
    /// to an implicit floor request.
    MediaDescription Answer(const MediaDescription& offer, const FloorUser& user);

    /// Sends a floor control message. `track` names a user behind a non-controlling function.
    void Send(const DatagramPtr& encoded, const std::optional<TrackInfo>& track) const;

  private:
    FloorAddress GetAddress() const;
    void ReceiveRtp(const DatagramPtr& packet, const Endpoint& from);
    void ReceiveControl(const DatagramPtr& datagram, const Endpoint& from);

    FloorSession& m_session;
    Receiver& m_receiver;
    FloorTerms m_terms;
    std::unique_ptr<Port> m_audioPort;
    std::unique_ptr<Port> m_floorPort; ///< Null in a call without floor control
};

} // namespace ns3::mcptt

#endif // MCPTT_FLOOR_CHANNEL_H
