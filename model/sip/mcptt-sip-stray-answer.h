// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SIP_STRAY_ANSWER_H
#define MCPTT_SIP_STRAY_ANSWER_H

#include "ns3/mcptt-sip-message.h"

namespace ns3::mcptt
{

class SipStack;

/**
 * Acknowledges a 2xx whose INVITE transaction is over, and sends BYE, unless its dialog lives.
 *
 * After an outage, TCP delivers an INVITE that has long timed out. Its receiver would take the
 * sender for a participant, and so not invite it, until it gives up waiting for the ACK.
 */
void EndStraySession(SipStack& stack, const SipMessage& answer);

} // namespace ns3::mcptt

#endif // MCPTT_SIP_STRAY_ANSWER_H
