// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_GROUP_CHANNEL_H
#define MCPTT_GROUP_CHANNEL_H

#include "ns3/mcptt-monp.h"
#include "ns3/mcptt-off-network-service.h"

namespace ns3::mcptt
{

/// A message that has come on a group's channel.
struct GroupMessage : MonpMessage
{
    MediaDescription media{};    ///< Its SDP, if it has one
    CallId label = CallId::NONE; ///< For measurement only
};

/// The simulation begins at 2020-01-01 00:00:00 UTC.
inline constexpr uint64_t UTC_AT_START = 1'577'836'800;

/// Whole seconds since 1970, as messages carry them.
uint64_t UtcNow();
/// What is left of `limit` since that UTC time, but not less than zero. This is X - (Y - Z) of
/// TS 24.379 clauses 10.2.2.4.1.2 and 10.2.3.4.1.
Time TimeLeft(const Time& limit, uint64_t utcSince);

/// The MONP port on a group's multicast address (TS 24.379 clause 10.2.1.1.1).
class GroupChannel
{
  public:
    /// Gets the well-formed messages that name this group.
    using Receiver = std::function<void(const GroupMessage&)>;

    GroupChannel(OffNetworkService& service, const GroupDocument& group, Receiver receiver);

    OffNetworkService& GetService() const
    {
        return m_service;
    }

    const GroupDocument& GetGroup() const
    {
        return m_group;
    }

    const UserProfile& GetUser() const
    {
        return m_service.GetProfile();
    }

    /// Sends `contents` as a message of this type, from this user to this group.
    void Send(MonpType type, MonpMessage contents, CallId label, Priority priority) const;

    /// Leaves the multicast group. Nothing may be sent after this.
    void Close()
    {
        m_port.reset();
    }

  private:
    void Receive(const Datagram& datagram) const;

    OffNetworkService& m_service;
    const GroupDocument& m_group;
    Receiver m_receiver;
    std::unique_ptr<Port> m_port;
};

} // namespace ns3::mcptt

#endif // MCPTT_GROUP_CHANNEL_H
