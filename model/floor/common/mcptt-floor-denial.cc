// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-floor-denial.h"

#include "ns3/mcptt-floor-message.h"

namespace ns3::mcptt
{

const char*
DenyText(uint16_t cause)
{
    switch (cause)
    {
    case DenyCause::ANOTHER_HAS_PERMISSION:
        return "another client has permission";
    case DenyCause::INTERNAL_ERROR:
        return "internal floor control server error";
    case DenyCause::ONLY_ONE_PARTICIPANT:
        return "only one participant";
    case DenyCause::RETRY_AFTER_RUNNING:
        return "retry-after timer has not expired";
    case DenyCause::RECEIVE_ONLY:
        return "receive only";
    case DenyCause::NO_RESOURCES:
        return "no resources available";
    case DenyCause::QUEUE_FULL:
        return "queue full";
    default:
        return "other reason";
    }
}

bool
IsContention(uint16_t cause)
{
    return cause == DenyCause::ANOTHER_HAS_PERMISSION || cause == DenyCause::QUEUE_FULL;
}

} // namespace ns3::mcptt
