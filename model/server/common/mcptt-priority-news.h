// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_PRIORITY_NEWS_H
#define MCPTT_PRIORITY_NEWS_H

#include "ns3/mcptt-documents.h"
#include "ns3/mcptt-info.h"
#include "ns3/mcptt-sip-agent.h"

// How a controlling function deals with requests about emergencies, imminent peril and alerts, as
// far as that is the same for group calls and private calls.

namespace ns3::mcptt
{

/// What others are told of an accepted request, and what its sender must learn by INFO.
struct PriorityNews
{
    McpttInfo info;     ///< The indications, and their sender
    SipMessage content; ///< The location of an alert
    std::optional<McpttInfo>
        verdict; ///< The INFO body if a part was refused (TS 24.379 6.3.3.1.18)

    /// The content of a message that tells the news: `body` with these indications, and the
    /// location.
    SipMessage Around(McpttInfo body) const;
};

/// The news of an alert, alone or with an emergency call (clause 6.3.3.1.12).
PriorityNews NewsOfAlert(const UserProfile& user,
                         const SipMessage& request,
                         const McpttInfo& info,
                         bool mayAlert);
/// The news of a cancellation, which may cancel an alert too.
PriorityNews NewsOfCancellation(const UserProfile& user, const McpttInfo& info);

/// Whether a request may have these indications together (clause 6.3.3.1.17).
bool IsValidCombination(const McpttInfo& info);
/// If `fails`, answers 403 with these indications. Returns `fails`.
bool Forbids(SipResponder& responder,
             bool fails,
             std::optional<bool> emergency,
             std::optional<bool> alert = {},
             std::optional<bool> imminentPeril = {});

} // namespace ns3::mcptt

#endif // MCPTT_PRIORITY_NEWS_H
