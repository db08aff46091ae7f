// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_PRIORITY_NEWS_H
#define MCPTT_PRIORITY_NEWS_H

#include "ns3/mcptt-documents.h"
#include "ns3/mcptt-info.h"
#include "ns3/mcptt-sip-agent.h"

// What a controlling function does alike with the priority requests of group and private calls.

namespace ns3::mcptt
{

/// What others are told of an accepted request, and what its sender must learn by INFO.
struct PriorityNews
{
    McpttInfo info;                   ///< The indications, and their sender
    SipMessage content;               ///< The location of an alert
    std::optional<McpttInfo> verdict; ///< On a part that was refused (TS 24.379 clause 6.3.3.1.18)

    /// Replaces the indications of `body`, and gives the message content with it.
    SipMessage Around(McpttInfo body) const;
};

/// For an alert, alone or with an emergency call (clause 6.3.3.1.12).
PriorityNews NewsOfAlert(const UserProfile& user,
                         const SipMessage& request,
                         const McpttInfo& info,
                         bool mayAlert);
/// For a cancellation, with what it says of an alert.
PriorityNews NewsOfCancellation(const UserProfile& user, const McpttInfo& info);

/// Clause 6.3.3.1.17.
bool IsValidCombination(const McpttInfo& info);
/// If `fails`, answers 403 with these indications. Returns `fails`.
bool Forbids(SipResponder& responder,
             bool fails,
             std::optional<bool> emergency,
             std::optional<bool> alert = {},
             std::optional<bool> imminentPeril = {});

} // namespace ns3::mcptt

#endif // MCPTT_PRIORITY_NEWS_H
