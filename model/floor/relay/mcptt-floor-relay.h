// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_FLOOR_RELAY_H
#define MCPTT_FLOOR_RELAY_H

#include "ns3/mcptt-floor-message.h"
#include "ns3/mcptt-floor-terms.h"
#include "ns3/mcptt-media-distributor.h"
#include "ns3/mcptt-scope.h"

#include <array>
#include <map>

namespace ns3::mcptt
{

class RelayedParticipant;

/// The floor control server interface and the media distributor of a non-controlling function
/// (TS 24.380 clause 6.5.4). It must outlive its participants.
class FloorRelay
{
  public:
    FloorRelay(const Scope& scope, Transport& transport, const FloorRules& rules);

    /// These three negotiate the media with the controlling function.
    MediaDescription Offer() const;
    void Accept(const MediaDescription& answer);
    MediaDescription Answer(const MediaDescription& offer);

    /// A constituent may learn only from the answer that it has joined a broadcast call.
    void SetBroadcast(bool broadcast)
    {
        m_rules.broadcast = broadcast;
    }

    /// Sets the priority of the call as a whole, and of all its ports.
    void SetPriority(Priority priority);

    /// Release step 1 (clause 6.5.4.14): nothing more is sent.
    void Release();
    /// Does Release(), and closes the ports. Close the participants first.
    void Close();

  private:
    friend class RelayedParticipant;

    /// The general or the dual floor.
    struct Floor
    {
        std::optional<FloorMessage> taken;
        const RelayedParticipant* talker =
            nullptr; ///< Null unless the talker is one of this relay's users
    };

    /// The participants who are to hear one SSRC.
    struct Stream
    {
        explicit Stream(const FloorRelay& relay);
        Stream(const Stream&) = delete;
        Stream& operator=(const Stream&) = delete;

        std::optional<uint32_t> ssrc;
        MediaDistributor distributor;
    };

    // For participants
    uint32_t Add(RelayedParticipant& participant);
    void Remove(const RelayedParticipant& participant);
    void RefreshListeners();
    void SendUp(const FloorMessage& message) const;
    void SendUp(const DatagramPtr& rtp) const;
    /// Sends Floor Idle or Floor Taken, by what the controlling function has last said.
    void SendStatus(RelayedParticipant& participant);
    bool IsTalker(const RelayedParticipant& participant) const;
    FloorMessage Make(FloorMessageType type) const;

    FloorAddress GetAddress() const;
    void ReceiveRtp(const DatagramPtr& packet, const Endpoint& from);
    void ReceiveControl(const DatagramPtr& datagram, const Endpoint& from);
    void ReceiveForOne(FloorMessage message);
    void ReceiveForAll(FloorMessage message);
    void AnnounceTalker(const RelayedParticipant& talker, const FloorMessage& granted);
    void Tell(FloorMessage message, const std::function<bool(const RelayedParticipant&)>& audience);
    void Vacate(const RelayedParticipant& participant);
    Floor& FloorOf(const FloorMessage& message);

    const Scope& m_scope;
    Transport& m_transport;
    FloorRules m_rules;
    uint32_t m_ssrc;
    Priority m_priority = Priority::NORMAL;
    uint16_t m_sequenceNumber = 0;
    FloorTerms m_server; ///< What was negotiated with the controlling function
    bool m_released = false;
    std::deque<std::pair<DatagramPtr, Endpoint>>
        m_early; ///< Floor messages that overtook the SDP answer
    std::map<uint32_t, RelayedParticipant*> m_participants; ///< By temporary identifier
    std::array<Floor, 2> m_floors;
    bool m_open = false;             ///< Floor control has started
    std::array<Stream, 2> m_streams; ///< Two users can talk at once
    size_t m_lastStream = 0;
    std::unique_ptr<Port> m_audioPort;
    std::unique_ptr<Port> m_floorPort;
};

} // namespace ns3::mcptt

#endif // MCPTT_FLOOR_RELAY_H
