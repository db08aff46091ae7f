// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SWITCHED_CLIENT_H
#define MCPTT_SWITCHED_CLIENT_H

#include "ns3/mcptt-client.h"

namespace ns3::mcptt
{

/// A client that is on its node from the outset, so that Config paths find it, but starts only when
/// it is told to: nobody knows beforehand when a user will be attached.
class SwitchedClient : public Client
{
  public:
    /// Starts the client at its StartTime, or without one at `usual`, or now if that has passed.
    void SwitchOn(Time usual);
    /// Whether the script wants it off: its StopTime has come, or its StartTime is still to come or
    /// lies less than `settling` back.
    bool IsMeantToBeOff(const Time& settling = {}) const;

    /// A scripted press. It cuts all generated talk short, and prolongs another scripted press.
    void PressByScript(const std::string& group, const Time& hold, const GroupCallOptions& options);
    /// Takes the button from ordinary generated talk, and prolongs a press that is being held.
    void HoldPtt(const std::string& group, const Time& hold, const GroupCallOptions& options);
    /// Hides Client's for generated traffic, which must not end a scripted press.
    void ReleasePtt();

  private:
    void DoInitialize() override;
    bool HasStopped() const;
    void EndHoldIfDue();

    std::optional<Time> m_heldUntil;
    Time m_scriptedUntil;
    std::string m_heldFor; ///< The group
};

} // namespace ns3::mcptt

#endif // MCPTT_SWITCHED_CLIENT_H
