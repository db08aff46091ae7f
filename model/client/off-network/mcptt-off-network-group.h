// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_OFF_NETWORK_GROUP_H
#define MCPTT_OFF_NETWORK_GROUP_H

#include "ns3/mcptt-off-network-service.h"

namespace ns3::mcptt
{

/// A client's part in one off-network group: its MONP port, and its group call, broadcasts and
/// alerts.
class OffNetworkGroup
{
  public:
    OffNetworkGroup(OffNetworkService& service, const GroupDocument& group);
    ~OffNetworkGroup();

    /// Stops listening to the group, without a message to its members.
    void Close();

    /// Starts or joins the call, or a broadcast; in a call, `options` may upgrade it. The service
    /// has checked the rights. If `byPress`, the service then presses in the call that this
    /// returns.
    OffNetworkCall& Enter(const GroupCallOptions& options, bool byPress);
    /// Whether the group call is being probed for, rings or is established.
    bool HasCall() const;
    /// Whether Enter() would give the user one more group call. A broadcast does not count.
    bool NeedsNewCall(const GroupCallOptions& options) const;
    /// Ends the call's emergency or imminent peril, if the user may.
    void Downgrade();
    void SendAlert();
    void CancelAlert();

    Priority GetPriority() const;
    /// Whether this user gave the call that priority.
    bool HasRaised() const;
    bool HasOwnAlert() const;

  private:
    struct Procedures;

    std::unique_ptr<Procedures> m_procedures;
};

} // namespace ns3::mcptt

#endif // MCPTT_OFF_NETWORK_GROUP_H
