// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SESSION_TRANSLATION_H
#define MCPTT_SESSION_TRANSLATION_H

#include "ns3/mcptt-session-control.h"
#include "ns3/mcptt-sip-message.h"

// Over a pre-established session, Connect, Disconnect and Acknowledge take the place of SIP
// messages (TS 24.380 clause 9.3.2). These functions translate in both directions, without SDP.

namespace ns3::mcptt
{

inline constexpr const char* ANONYMOUS_USER = "anonymous@anonymous.invalid";

/// For the invited client (clause 9.3.2.3.3).
SessionControl ConnectForInvite(const SipMessage& invite);
SipMessage InviteOfConnect(const SessionControl& connect);

/// For the client that has called (clause 9.3.2.4.10).
SessionControl ConnectForAnswer(const SipMessage& response);
SipMessage AnswerOfConnect(const SessionControl& connect);

/// `content` is that of a BYE, or a failure. The status of a failure begins the Warning Text.
SessionControl DisconnectFor(const SipMessage& content, const std::string& sessionIdentity);
SipMessage ContentOfDisconnect(const SessionControl& disconnect);

SessionControl::Reason ReasonForResponse(const SipMessage& response);

} // namespace ns3::mcptt

#endif // MCPTT_SESSION_TRANSLATION_H
