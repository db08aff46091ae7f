// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-off-network-claims.h"

#include <algorithm>

namespace ns3::mcptt
{

void
OffNetworkClaims::SetCallType(Priority callType, bool raisesHolder)
{
    m_callType = callType;
    m_holder.callType = raisesHolder ? callType : std::min(m_holder.callType, callType);
}

FloorClaim
OffNetworkClaims::Own() const
{
    return MakeClaim(m_ssrc, m_options.mcpttId, m_callType, m_options.floorPriority);
}

FloorClaim
OffNetworkClaims::Of(const FloorMessage& request) const
{
    Priority callType = Priority::NORMAL;
    if (request.Indicates(FloorIndicator::EMERGENCY))
    {
        callType = Priority::EMERGENCY;
    }
    else if (request.Indicates(FloorIndicator::IMMINENT_PERIL))
    {
        callType = Priority::IMMINENT_PERIL;
    }
    return MakeClaim(request.ssrc, request.userId, callType, request.priority.value_or(0));
}

bool
OffNetworkClaims::WinsRace(const FloorMessage& request) const
{
    const FloorClaim rival = Of(request);
    const FloorClaim own = Own();
    return rival.Outranks(own) || (!own.Outranks(rival) && rival.ssrc > own.ssrc);
}

/// The floor priority is the lowest of what is asked, the user's priority and the number of levels.
FloorClaim
OffNetworkClaims::MakeClaim(uint32_t ssrc,
                            const std::string& userId,
                            Priority callType,
                            uint8_t asked) const
{
    const uint8_t allowed = m_options.priorityOf ? m_options.priorityOf(userId) : asked;
    const auto lowest = std::min<uint32_t>({asked, allowed, m_options.priorityLevels});
    return {ssrc, userId, callType, static_cast<uint8_t>(lowest)};
}

} // namespace ns3::mcptt
