// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_MARKING_H
#define MCPTT_MARKING_H

#include "ns3/mcptt-transport.h"

namespace ns3::mcptt
{

/// The DSCPs of a deployment as attributes. They apply to all of its networks.
///
/// Attributes: SignallingDscp, FloorControlDscp, VoiceDscp, PrioritySignallingDscp,
/// PriorityFloorControlDscp and PriorityVoiceDscp.
class Marking : public Object, public Dscps
{
  public:
    static TypeId GetTypeId();
};

} // namespace ns3::mcptt

#endif // MCPTT_MARKING_H
