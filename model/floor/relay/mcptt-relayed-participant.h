// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_RELAYED_PARTICIPANT_H
#define MCPTT_RELAYED_PARTICIPANT_H

#include "ns3/mcptt-floor-relay.h"
#include "ns3/mcptt-leg-media.h"
#include "ns3/mcptt-machine.h"

#include <set>

namespace ns3::mcptt
{

/// A non-controlling function's floor participant interface towards one client (TS 24.380 clause
/// 6.5.5). An implicit floor request goes on as a Floor Request, which can say whose it is.
class RelayedParticipant : public LegMedia
{
  public:
    RelayedParticipant(FloorRelay& relay, FloorUser user);

    void Close() override;
    MediaDescription Offer() const override;
    void Accept(const MediaDescription& answer) override;
    MediaDescription Answer(const MediaDescription& offer, Role role) override;
    MediaDescription Renegotiate(const MediaDescription& offer) override;
    MediaDescription Upgrade(const MediaDescription& offer, Priority priority) override;
    void SetPriority(Priority priority) override;
    bool HoldsFloor() const override;
    void RequestPrivacy() override;

    // For the relay

    uint32_t GetReference() const
    {
        return m_reference;
    }

    /// Whether the user is in the passive floor request queue.
    bool IsRequesting() const
    {
        return m_requesting;
    }

    /// Gives the priority of the call as a whole to the ports.
    void FollowCallPriority() const;

    MediaDistributor::Destination GetMediaDestination() const
    {
        return {m_audioPort.get(), m_terms.audio};
    }

    bool Hears(uint32_t audioSsrc) const;
    /// Fills in what Floor Taken says of this user.
    void Introduce(FloorMessage& taken) const;
    /// Passes a message on to the client. Unless the message is `personal`, the step is traced only
    /// if the state changes.
    void Deliver(const FloorMessage& message, const DatagramPtr& encoded, bool personal);

  private:
    enum State : uint8_t
    {
        START_STOP,
        NO_PERMISSION,
        HAS_PERMISSION,
        RELEASING,
    };

    enum Event : uint8_t
    {
        JOINED,
        IDLE,
        TAKEN,
        GRANTED,
        DENY,
        REVOKE,
        POSITION_INFO,
        SERVER_ACK,
        REQUEST,
        RELEASE,
        POSITION_REQUEST,
        CLIENT_ACK,
        RTP,
        QUEUED_REQUESTS,
        CALL_RELEASE_1,
        CALL_RELEASE_2,
    };

    struct Input
    {
        const FloorMessage* message = nullptr;
        const DatagramPtr* datagram = nullptr; ///< Null for a message from the client
    };

    using Engine = Machine<RelayedParticipant, State, Event, Input>;
    static const Engine::Table TABLE;

    FloorAddress GetAddress() const;
    void SetPeer(const MediaDescription& peer);
    /// Acts on the offer's implicit floor request, if it has one, and says so in the answer.
    bool RequestImplicitly(const MediaDescription& offer,
                           MediaDescription& answer,
                           uint8_t priority);
    void ReceiveRtp(const DatagramPtr& packet, const Endpoint& from);
    void ReceiveControl(const DatagramPtr& datagram, const Endpoint& from);
    void Receive(const FloorMessage& message);
    void Transmit(const FloorMessage& message) const;
    void Transmit(const DatagramPtr& encoded) const;
    /// Adds the Track Info field, and sends the message to the controlling function.
    void SendUp(FloorMessage message) const;

    bool IsReceiveOnly() const;
    bool StillTalks() const;
    bool ExpectsRelease() const;
    bool ExpectsAck(const Input& input) const;

    void ToClient(const Input& input);
    void ToServer(const Input& input);
    void EitherWay(const Input& input);
    void PassGranted(const Input& input);
    void PassDeny(const Input& input);
    void PassRequest(const Input& input);
    void PassRelease(const Input& input);
    void PassAck(const Input& input);
    void PassMedia(const Input& input);
    void DenyReceiveOnly();
    void RevokeUnpermitted();
    void AbsorbRelease(const Input& input);
    void GiveUpFloor();

    FloorRelay& m_relay;
    FloorUser m_user;
    uint32_t m_reference; ///< The temporary identifier
    FloorTerms m_terms;
    Priority m_priority = Priority::NORMAL;
    bool m_initiator = false;
    bool m_hasReleased = false; ///< The user has sent Floor Release since its last request
    bool m_wantsMedia = true;
    bool m_requesting = false;
    bool m_expectsRelease = false;
    std::set<FloorMessageType> m_expectedAcks;
    std::optional<uint32_t> m_audioSsrc; ///< From the user's last Floor Granted
    std::string m_functionalAlias;       ///< This and the location are from the last Floor Request
    std::optional<FloorLocation> m_location;
    Engine m_machine;
    std::unique_ptr<Port> m_audioPort;
    std::unique_ptr<Port> m_floorPort;
};

} // namespace ns3::mcptt

#endif // MCPTT_RELAYED_PARTICIPANT_H
