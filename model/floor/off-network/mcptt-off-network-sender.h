// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_OFF_NETWORK_SENDER_H
#define MCPTT_OFF_NETWORK_SENDER_H

#include "ns3/mcptt-off-network-media.h"
#include "ns3/mcptt-off-network-queue.h"

namespace ns3::mcptt
{

/// Composes and sends the messages of an off-network floor participant (TS 24.380 clause 7.2.3).
class OffNetworkSender
{
  public:
    /// Carries a message to the group, or to the other end of a private call.
    class Outlet
    {
      public:
        virtual ~Outlet() = default;
        virtual void SendFloorMessage(const FloorMessage& message) = 0;
    };

    OffNetworkSender(const Scope& scope,
                     Outlet& outlet,
                     const OffNetworkMedia::Options& options,
                     uint32_t ssrc)
        : m_scope(scope),
          m_outlet(outlet),
          m_options(options),
          m_ssrc(ssrc)
    {
    }

    /// Sends a message that has only the User ID field.
    void Send(FloorMessageType type) const;
    void SendRequest(Priority callType) const;
    void SendTaken(Priority callType) const;
    void SendRelease() const;
    /// Grants the floor to the claim, and hands the queue over with it.
    void SendGranted(const FloorClaim& claim, const OffNetworkQueue& queue) const;
    void SendDeny(const FloorMessage& request, uint16_t cause) const;
    void SendPosition(const FloorMessage& request, const QueueInfo& position) const;

  private:
    FloorMessage Compose(FloorMessageType type) const;
    FloorMessage ComposeWithCallType(FloorMessageType type, Priority callType) const;

    const Scope& m_scope;
    Outlet& m_outlet;
    const OffNetworkMedia::Options& m_options;
    uint32_t m_ssrc;
};

} // namespace ns3::mcptt

#endif // MCPTT_OFF_NETWORK_SENDER_H
