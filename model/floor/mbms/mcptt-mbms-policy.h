// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_MBMS_POLICY_H
#define MCPTT_MBMS_POLICY_H

#include "ns3/object.h"

#include <string_view>

namespace ns3::mcptt
{

/// What a participating function knows of one group call when it chooses between unicast and MBMS.
/// The counts are of the users whom this function serves.
struct MbmsSituation
{
    std::string_view groupId;  ///< The MCPTT group ID
    uint32_t participants = 0; ///< How many users are in the call
    uint32_t inReach = 0;      ///< How many of them report that they receive the bearer; at least 1
    bool broadcast = false;    ///< Whether the call is being broadcast now
    uint32_t freeSubchannels = 0; ///< How many subchannels no other call holds; at least 1
    uint32_t threshold = 0;       ///< The function's attribute MbmsThreshold
};

/**
 * Decides whether a group call is broadcast, which TS 24.380 clauses 10.2.2.2 and 10.2.3.12 leave
 * to the participating function. Each function has one policy object for all its calls.
 *
 * The function asks at each Floor Request from a participant and at each Floor Taken to one, so it
 * asks many times at the start of a talk burst. While a call is broadcast, it also asks when a
 * participant leaves the call or the bearer's reach. It does not ask if nobody is in reach or no
 * subchannel is free. The function itself carries out the switch, and ends a broadcast after T15 of
 * silence.
 */
class MbmsPolicy : public Object
{
  public:
    static TypeId GetTypeId();

    /// Returns true to start or to continue the broadcast, and false for unicast.
    virtual bool Broadcasts(const MbmsSituation& call) = 0;
};

/// The default. A call is broadcast while at least MbmsThreshold of its participants are in reach.
class ThresholdMbms : public MbmsPolicy
{
  public:
    static TypeId GetTypeId();

    bool Broadcasts(const MbmsSituation& call) override;
};

/// Keeps the subchannels for large groups. A broadcast starts when `Listeners` participants are in
/// reach, or MbmsThreshold if that is more. It goes on until their number has fallen more than
/// `Hysteresis` below that, so that users at the edge of the bearer do not switch it on and off.
class LargeGroupMbms : public MbmsPolicy
{
  public:
    static TypeId GetTypeId();

    bool Broadcasts(const MbmsSituation& call) override;

  private:
    uint32_t m_listeners = 0;
    uint32_t m_hysteresis = 0;
};

} // namespace ns3::mcptt

#endif // MCPTT_MBMS_POLICY_H
