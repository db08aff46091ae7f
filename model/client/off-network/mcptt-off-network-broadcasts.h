// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_OFF_NETWORK_BROADCASTS_H
#define MCPTT_OFF_NETWORK_BROADCASTS_H

#include "ns3/mcptt-group-channel.h"

namespace ns3::mcptt
{

/// The broadcasts of one group at one client (TS 24.379 clause 10.3). Each has a machine and media
/// ports of its own, so it can run beside the group call and other broadcasts.
class OffNetworkBroadcasts
{
  public:
    explicit OffNetworkBroadcasts(const GroupChannel& channel);
    ~OffNetworkBroadcasts();

    /// The broadcast that this user is making, or null.
    OffNetworkCall* FindOwn() const;
    OffNetworkCall& Start(bool byPress);
    void Receive(const GroupMessage& message);
    void Close();

  private:
    class Broadcast;

    Broadcast& Add(uint16_t portOffset);

    const GroupChannel& m_channel;
    std::map<uint16_t, std::unique_ptr<Broadcast>> m_calls; ///< By the offset of their ports
};

} // namespace ns3::mcptt

#endif // MCPTT_OFF_NETWORK_BROADCASTS_H
