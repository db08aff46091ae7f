// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-ptt-button.h"

#include "ns3/log.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttPttButton");

bool
PttButton::Push(const Time& since, bool duringSetup)
{
    if (std::exchange(m_down, true))
    {
        return false;
    }
    NS_ASSERT_MSG(!open, "a press has outlived the release of the button");
    open = Press{since, duringSetup};
    return true;
}

void
PttButton::Report(const Scope& scope,
                  FloorRequestRecord::Outcome outcome,
                  Priority priority,
                  const char* cause)
{
    const auto press = std::exchange(open, std::nullopt);
    if (!press)
    {
        return;
    }
    if (outcome == FloorRequestRecord::DENIED || outcome == FloorRequestRecord::FAILED)
    {
        NS_LOG_INFO(scope.GetEntity().GetName() << " does not get the floor: " << cause);
    }
    scope.Report(FloorRequestRecord{scope.GetCall(),
                                    press->since,
                                    outcome,
                                    priority,
                                    acknowledgedSetup && press->duringSetup,
                                    press->contended || press->queued,
                                    cause,
                                    press->duringSetup ? alerted : std::nullopt});
}

} // namespace ns3::mcptt
