// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_REFERRAL_H
#define MCPTT_REFERRAL_H

#include "ns3/mcptt-sip-agent.h"

// Over a pre-established session, a client asks for a call with a REFER that holds the content of
// an INVITE. These functions put the INVITE in, and take it out again (TS 24.379 clauses
// 10.1.2.2.2.1, 11.1.1.2.2.1 and 6.3.2.1.4).

namespace ns3::mcptt
{

/// Adds what every REFER for this session has, with its dialog as the sender sees it.
void AddressReferral(SipMessage& refer, const SipDialogId& dialog);
/// Adds Refer-To and the resource list that it points to, under this Content-ID.
void FoldInvite(SipMessage& refer, const SipMessage& invite, const std::string& contentId);
/// The INVITE, to `serviceId` or to one of its sessions. Empty if the REFER holds none.
std::optional<SipMessage> UnfoldInvite(const SipMessage& refer, const std::string& serviceId);

/// "call-id;FIRST=tag;SECOND=tag", as in Target-Dialog and Replaces.
std::string DialogReference(const SipDialogId& id, const char* localName, const char* remoteName);
/// Whether such a value names this dialog, whose local tag is under `localName`.
bool RefersToDialog(std::string_view value,
                    const SipDialogId& id,
                    const char* localName,
                    const char* remoteName);

} // namespace ns3::mcptt

#endif // MCPTT_REFERRAL_H
