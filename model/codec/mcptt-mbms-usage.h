// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_MBMS_USAGE_H
#define MCPTT_MBMS_USAGE_H

#include "ns3/mcptt-mbms-control.h"
#include "ns3/mcptt-sip-message.h"

// The bodies of TS 24.379 clause 14 and annex F.2.

namespace ns3::mcptt
{

inline constexpr const char* MBMS_USAGE_TYPE = "application/vnd.3gpp.mcptt-mbms-usage-info+xml";

/// The media lines of an announcement that Map Group To Bearer refers to.
inline constexpr uint8_t MBMS_AUDIO_LINE = 1;
inline constexpr uint8_t MBMS_FLOOR_LINE = 3;

/// A bearer that carries a general purpose subchannel. A TMGI is held as octets.
struct MbmsAnnouncement
{
    std::string tmgi;
    std::optional<Endpoint> generalPurpose; ///< Empty in a cancellation (clause 14.2.2.4)
};

struct MbmsListeningStatus
{
    bool listening = false;
    std::string sessionId; ///< Empty if it is only about the general purpose subchannel
    std::string tmgi;
    bool alsoGeneral = false; ///< The report covers the general purpose subchannel too
};

/// Adds the SDP and the usage information of clause 14.2.2.2. `origin` is the function's address.
void AddAnnouncement(SipMessage& message, const MbmsAnnouncement& announcement, uint32_t origin);
void AddListeningStatus(SipMessage& message, const MbmsListeningStatus& status);

/// These are empty if the message has no such element, or a malformed one.
std::optional<MbmsAnnouncement> AnnouncementOf(const SipMessage& message);
std::optional<MbmsListeningStatus> ListeningStatusOf(const SipMessage& message);

} // namespace ns3::mcptt

#endif // MCPTT_MBMS_USAGE_H
