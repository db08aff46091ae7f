// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-press-recovery.h"

#include "ns3/mcptt-on-network-service.h"

#include "ns3/log.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttPressRecovery");

bool
PressRecovery::GivesUp(bool pressedDuringSetup)
{
    // A server that has answered ahead of the members keeps the request until the first is in.
    const bool givesUp = !(pressedDuringSetup && m_call.IsUnconfirmed()) &&
                         m_call.GetService().GetPressKeeper().MayGiveUp(m_call);
    if (givesUp)
    {
        NS_LOG_INFO(m_call.GetService().GetProfile().name
                    << " gives up a call whose floor is silent");
        m_call.GiveUp();
    }
    return givesUp;
}

bool
PressRecovery::AsksAgain(bool alone)
{
    PressKeeper& keeper = m_call.GetService().GetPressKeeper();
    return (!alone || m_call.GetAttempt().automatic || keeper.IsRecovering()) && keeper.TakeRetry();
}

/// The other user's set-up may have waited for this user's return, so that user's press may be long
/// over.
bool
PressRecovery::DoubtsRival()
{
    PressKeeper& keeper = m_call.GetService().GetPressKeeper();
    return m_call.GetService().GetServiceCheck().IsFresh() && !keeper.HasRetried() &&
           keeper.TakeRetry();
}

void
PressRecovery::OnPressOutlivesCall()
{
    m_call.GetService().GetPressKeeper().OnReleased(m_call);
}

} // namespace ns3::mcptt
