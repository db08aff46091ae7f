// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_OFF_NETWORK_ALERTS_H
#define MCPTT_OFF_NETWORK_ALERTS_H

#include "ns3/mcptt-group-channel.h"
#include "ns3/mcptt-machine.h"
#include "ns3/mcptt-protocol-timer.h"

namespace ns3::mcptt
{

/// The emergency alerts of one group at one client (TS 24.379 clause 12.2).
class OffNetworkAlerts
{
  public:
    explicit OffNetworkAlerts(const GroupChannel& channel);

    void Raise();
    void Cancel();
    void Receive(const MonpMessage& message);
    bool HasOwn() const;
    /// Stops the timers. An alert of the user's is no longer repeated, and no longer counts as an
    /// emergency.
    void Close();

  private:
    enum State : uint8_t
    {
        E1_NOT_IN_EMERGENCY,
        E2_EMERGENCY,
    };

    enum Event : uint8_t
    {
        USER_ALERTS,
        USER_CANCELS,
        R_ALERT,
        R_CANCEL,
        TFE1_EXPIRY,
        TFE2_EXPIRY,
    };

    using Control = Machine<OffNetworkAlerts, State, Event, MonpMessage>;
    static const Control::Table TABLE;

    bool MayAlert() const;
    bool MayCancel() const;
    bool IsListed(const MonpMessage& message) const;

    void SendAlert();
    void SendCancel();
    void List(const MonpMessage& alert);
    void Prolong(const MonpMessage& alert);
    void AcknowledgeCancel(const MonpMessage& cancel);
    void Unlist(const MonpMessage& message);

    void Send(MonpType type, const MonpMessage& contents) const;

    const GroupChannel& m_channel;
    UserEmergency& m_user;
    Scope m_scope;
    Control m_machine{*this, m_scope, TABLE, E1_NOT_IN_EMERGENCY};
    ProtocolTimer m_tfe2{m_scope, TimerId::TFE2, [this] { m_machine.Fire(TFE2_EXPIRY); }};
    std::map<std::string, std::unique_ptr<ProtocolTimer>> m_usersInEmergency; ///< TFE1, by MCPTT ID
};

} // namespace ns3::mcptt

#endif // MCPTT_OFF_NETWORK_ALERTS_H
