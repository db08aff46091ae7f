// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_USER_EMERGENCY_H
#define MCPTT_USER_EMERGENCY_H

#include "ns3/mcptt-machine.h"

namespace ns3::mcptt
{

/// The user's own emergency state. The on-network procedures set and clear it as TS 24.379 annex
/// G.1 says. It is also set while the user has an off-network alert in any group (clause 12.2).
class UserEmergency
{
  public:
    enum Event : uint8_t
    {
        CALL_INITIATED,
        ALERT_INITIATED,
        CALL_CANCELLED,
        ALERT_CANCELLED,
        USER_CLEARS,
    };

    explicit UserEmergency(const Scope& scope);

    bool IsSet() const
    {
        return IsSetOnNetwork() || m_offNetworkAlerts != 0;
    }

    bool IsSetOnNetwork() const
    {
        return m_machine.In(SET);
    }

    void Fire(Event event)
    {
        m_machine.Fire(event);
    }

    void BeginOffNetworkAlert();
    void EndOffNetworkAlert();

  private:
    enum State : uint8_t
    {
        CLEAR,
        SET,
    };

    using Engine = Machine<UserEmergency, State, Event>;
    static const Engine::Table TABLE;

    Engine m_machine;
    uint32_t m_offNetworkAlerts = 0;
};

} // namespace ns3::mcptt

#endif // MCPTT_USER_EMERGENCY_H
