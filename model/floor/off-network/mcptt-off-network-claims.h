// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_OFF_NETWORK_CLAIMS_H
#define MCPTT_OFF_NETWORK_CLAIMS_H

#include "ns3/mcptt-off-network-media.h"
#include "ns3/mcptt-off-network-queue.h"

namespace ns3::mcptt
{

/// Works out the priority of each request in an off-network call, and compares it with those of the
/// talker and of this user (TS 24.380 clause 7.2.1.2).
class OffNetworkClaims
{
  public:
    OffNetworkClaims(const OffNetworkMedia::Options& options, uint32_t ssrc)
        : m_options(options),
          m_ssrc(ssrc)
    {
    }

    Priority GetCallType() const
    {
        return m_callType;
    }

    /// A lower type also lowers the holder's claim. A higher one raises it only if `raisesHolder`.
    void SetCallType(Priority callType, bool raisesHolder);

    /// This is the user's own claim while it has permission, and then the claim that it has
    /// granted.
    const FloorClaim& GetHolder() const
    {
        return m_holder;
    }

    void SetHolder(FloorClaim claim)
    {
        m_holder = std::move(claim);
    }

    FloorClaim Own() const;
    FloorClaim Of(const FloorMessage& request) const;
    /// Whether another user's request beats this user's simultaneous one (clause 7.2.3.6.10).
    bool WinsRace(const FloorMessage& request) const;

  private:
    FloorClaim MakeClaim(uint32_t ssrc,
                         const std::string& userId,
                         Priority callType,
                         uint8_t asked) const;

    const OffNetworkMedia::Options& m_options;
    uint32_t m_ssrc;
    Priority m_callType = Priority::NORMAL;
    FloorClaim m_holder;
};

} // namespace ns3::mcptt

#endif // MCPTT_OFF_NETWORK_CLAIMS_H
