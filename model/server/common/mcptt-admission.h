// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_ADMISSION_H
#define MCPTT_ADMISSION_H

#include "ns3/mcptt-sip-agent.h"
#include "ns3/mcptt-sip-conventions.h"

#include <initializer_list>

namespace ns3::mcptt
{

/// One step of a procedure that can refuse a request.
struct Check
{
    bool fails;
    Rejection rejection;
};

/// Answers the request with the rejection of the first check that fails. Says whether one did.
bool Refuses(SipResponder& responder, std::initializer_list<Check> checks);

/// The mcptt-info body of an INVITE or MESSAGE to this public service identity or to one of its
/// sessions; with `alsoConference`, of a SUBSCRIBE to conference events too. Any other request is
/// answered, and gives nothing.
std::optional<McpttInfo> ReadRequest(std::string_view serviceId,
                                     const Scope& scope,
                                     SipResponder& responder,
                                     bool alsoConference = false);

/// The final response to pass back for one that has come in: its status, warnings and mcptt-info.
SipMessage EchoOf(const SipMessage& response);
/// A function's MESSAGE for the MCPTT service, without a body.
SipMessage NewMessage(std::string_view from, std::string_view to);
/// Sends the MESSAGE `onward`, with `info` and with the location and priority of the request
/// `cause`. When the next hop answers, `cause` gets the same answer.
void RelayMessage(SipAgent& agent,
                  Entity& entity,
                  const Endpoint& nextHop,
                  SipMessage onward,
                  const McpttInfo& info,
                  SipResponder cause,
                  std::function<void(bool success)> onOutcome = {});

} // namespace ns3::mcptt

#endif // MCPTT_ADMISSION_H
