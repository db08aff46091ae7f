// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_GROUP_ALERTS_H
#define MCPTT_GROUP_ALERTS_H

#include "ns3/mcptt-group-emergency.h"

namespace ns3::mcptt
{

// The controlling function's answers to a group member's MESSAGE (TS 24.379 clause 12.1.3). Each
// tells the other members, and sends the sender a receipt.

/// Takes an emergency alert (clause 12.1.3.1, step 4). It affiliates its sender to `group`.
void TakeAlert(GroupAffiliations& affiliations,
               const GroupDocument& group,
               GroupEmergency& emergency,
               SipResponder& message,
               const UserProfile& user,
               const McpttInfo& info);

/// Takes the cancellation of an alert, of the emergency or of both (clauses 12.1.3.2 and 12.1.3.3).
void TakeCancellation(GroupEmergency& emergency,
                      SipResponder& message,
                      const UserProfile& user,
                      const McpttInfo& info);

} // namespace ns3::mcptt

#endif // MCPTT_GROUP_ALERTS_H
