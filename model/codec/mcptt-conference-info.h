// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_CONFERENCE_INFO_H
#define MCPTT_CONFERENCE_INFO_H

#include "ns3/mcptt-sip-message.h"

namespace ns3::mcptt
{

inline constexpr const char* CONFERENCE_INFO_TYPE = "application/conference-info+xml";
inline constexpr const char* CONFERENCE_EVENT = "conference";

/// A <user> with its one <endpoint>.
struct ConferenceUser
{
    std::string entity;
    std::string functionalAlias = {};
    bool left = false; ///< Deleted, or disconnected
};

/// A conference-info document (RFC 4575) within the limits of TS 24.379 clause 6.3.3.4.
struct ConferenceInfo
{
    std::string entity; ///< The MCPTT group ID
    uint32_t version = 0;
    bool partial = false; ///< The document only has the changes since the last version
    bool listsAll = true; ///< `users` is the whole list. Always true unless `partial`
    std::vector<ConferenceUser> users = {};
};

std::string EncodeConferenceInfo(const ConferenceInfo& info);
/// Empty if the text is not such a document. A deleted conference has no users.
std::optional<ConferenceInfo> DecodeConferenceInfo(std::string_view text);
/// An upper bound on the bytes that this user adds to a document. A URI needs no escaping.
size_t EncodedSizeOf(const ConferenceUser& user);

bool IsConferenceSubscription(const SipMessage& request);
/// Whether the Accept fields of a SUBSCRIBE, if it has any, allow this document (RFC 4575 3.4).
bool AcceptsConferenceInfo(const SipMessage& subscribe);
/// Adds the Event, Expires and Accept fields.
void AskForConferenceInfo(SipMessage& subscribe, uint32_t seconds);

} // namespace ns3::mcptt

#endif // MCPTT_CONFERENCE_INFO_H
