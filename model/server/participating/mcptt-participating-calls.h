// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_PARTICIPATING_CALLS_H
#define MCPTT_PARTICIPATING_CALLS_H

#include "ns3/mcptt-info.h"
#include "ns3/mcptt-sip-agent.h"

// The participating function's procedures for an initial INVITE or a MESSAGE. Each refuses the
// request, or passes it on.

namespace ns3::mcptt
{

struct Binding;
class CallBridge;
class ParticipatingCore;
struct MediaDescription;
struct UserProfile;

/// An INVITE from a served user (TS 24.379 clauses 10.1.1.3.1.1, 10.1.1.3.5.1 and 11.1.1.3.1.1).
/// `info` has the asserted caller.
void OriginateGroupCall(ParticipatingCore& core,
                        SipResponder invite,
                        const UserProfile& user,
                        const McpttInfo& info);
void OriginatePrivateCall(ParticipatingCore& core,
                          SipResponder invite,
                          const UserProfile& user,
                          const McpttInfo& info);

/// An INVITE to a served user (clauses 10.1.1.3.2 and 11.1.1.3.2).
void TerminateGroupCall(ParticipatingCore& core, SipResponder invite, const McpttInfo& info);
void TerminatePrivateCall(ParticipatingCore& core, SipResponder invite, const McpttInfo& info);

/// A served user's alert, or a cancellation outside a call (clause 12.1.2.1).
void OriginateAlert(ParticipatingCore& core,
                    SipResponder message,
                    const UserProfile& user,
                    const McpttInfo& info);
/// Any MESSAGE to a served user (clause 6.3.2.2.11).
void TerminateMessage(ParticipatingCore& core, SipResponder message, const McpttInfo& info);

/// Invites a served user with automatic or manual commencement (clauses 6.3.2.2.5 and 6.3.2.2.6).
CallBridge& InviteClient(ParticipatingCore& core,
                         SipResponder invite,
                         const Binding& client,
                         const McpttInfo& info,
                         const MediaDescription& offer);

} // namespace ns3::mcptt

#endif // MCPTT_PARTICIPATING_CALLS_H
