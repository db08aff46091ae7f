// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_DUAL_FLOOR_H
#define MCPTT_DUAL_FLOOR_H

#include "ns3/mcptt-floor-session.h"
#include "ns3/mcptt-machine.h"
#include "ns3/mcptt-protocol-timer.h"

namespace ns3::mcptt
{

/// The dual floor control operation (TS 24.380 clause 6.3.6): a talker who overrides another.
class DualFloor
{
  public:
    enum Event : uint8_t
    {
        REQUEST,
        RTP,
        RELEASE,
        CLIENT_RELEASE,
        T11_EXPIRY,
        T12_EXPIRY,
        TERMINATE,
        CALL_RELEASE_1,
        CALL_RELEASE_2,
    };

    explicit DualFloor(FloorSession& session);

    void Fire(Event event, const FloorInput& input = {});
    /// The overridden talker has finished, so the overriding one takes over the general floor.
    void Promote();

  private:
    enum State : uint8_t
    {
        START_STOP,
        TAKEN,
        RELEASING,
    };

    using DualMachine = Machine<DualFloor, State, Event, FloorInput>;
    static const DualMachine::Table TABLE;

    void Grant(const FloorInput& input);
    void RepeatGranted(const FloorInput& input);
    void Distribute(const FloorInput& input);
    void End();
    void Revoke();
    void RestoreListeners();
    void StopTimers();
    bool IsDeafToOverridden(const FloorInterface& user) const;

    FloorSession& m_session;
    DualMachine m_machine;
    ProtocolTimer m_t11;
    ProtocolTimer m_t12;
};

} // namespace ns3::mcptt

#endif // MCPTT_DUAL_FLOOR_H
