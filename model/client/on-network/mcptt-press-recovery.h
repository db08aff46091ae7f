// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_PRESS_RECOVERY_H
#define MCPTT_PRESS_RECOVERY_H

#include "ns3/mcptt-client-media.h"

namespace ns3::mcptt
{

class ClientCall;

/// Tells the media of one call what to do about a request for the floor that a failure may have
/// stopped. The PressKeeper counts the tries, because a press can outlive its call.
class PressRecovery : public ClientMedia::Recovery
{
  public:
    explicit PressRecovery(ClientCall& call)
        : m_call(call)
    {
    }

    bool GivesUp(bool pressedDuringSetup) override;
    bool AsksAgain(bool alone) override;
    bool DoubtsRival() override;
    void OnPressOutlivesCall() override;

  private:
    ClientCall& m_call;
};

} // namespace ns3::mcptt

#endif // MCPTT_PRESS_RECOVERY_H
