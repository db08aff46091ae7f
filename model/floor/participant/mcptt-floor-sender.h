// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_FLOOR_SENDER_H
#define MCPTT_FLOOR_SENDER_H

#include "ns3/mcptt-floor-message.h"

namespace ns3::mcptt
{

/// Composes and sends the messages of an on-network floor participant (TS 24.380 clause 6.2.4).
class FloorSender
{
  public:
    /// Carries a message to the floor control server.
    class Outlet
    {
      public:
        virtual ~Outlet() = default;
        virtual void SendFloorMessage(FloorMessage message) = 0;
    };

    /// What the call's signalling has settled. It may change during the call.
    struct Terms
    {
        std::optional<uint8_t> floorPriority; ///< To request; empty for the default
        bool preemptive = false;              ///< That priority pre-empts a talker
        bool queueing = false;
        bool audioCutIn = false;
        bool broadcast = false;
        bool opensLate = false; ///< Floor control may wait for several members to answer
        Priority callPriority = Priority::NORMAL;
    };

    FloorSender(Outlet& outlet, const Terms& terms)
        : m_outlet(outlet),
          m_terms(terms)
    {
    }

    /// Sets the G-bit of the next Floor Release. While it is empty, there is no Floor Indicator.
    void SetReleasesDualFloor(std::optional<bool> dual)
    {
        m_releasesDualFloor = dual;
    }

    void SendRequest() const;
    void SendRelease() const;
    /// Sends Floor Ack, if the message asks for it.
    void Acknowledge(const FloorMessage& message) const;

    static FloorMessage MakeCancel(const std::string& ownId, std::vector<std::string> userIds);
    static FloorMessage MakeFlowControl(bool resume);

  private:
    Outlet& m_outlet;
    const Terms& m_terms;
    std::optional<bool> m_releasesDualFloor;
};

} // namespace ns3::mcptt

#endif // MCPTT_FLOOR_SENDER_H
