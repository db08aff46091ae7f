// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SIP_CONVENTIONS_H
#define MCPTT_SIP_CONVENTIONS_H

#include "ns3/mcptt-info.h"
#include "ns3/mcptt-media-description.h"
#include "ns3/mcptt-scope.h"
#include "ns3/mcptt-sip-message.h"
#include "ns3/mcptt-warning.h"

#include <memory>

// This folder turns MCPTT's messages into bytes and back. Each header has plain structs, a function
// that encodes them, and one that decodes them and returns nothing for malformed input.
//
// - The XML bodies of TS 24.379: McpttInfo, presence, conference, location, MBMS and the like.
// - MCPTT's use of SDP, in mcptt-media-description.h.
// - The RTCP messages of TS 24.380: floor control, pre-established sessions and MBMS.
// - RTP, and the off-network protocol MONP.
//
// This header has the SIP header fields and bodies that the procedures of TS 24.379 share.

namespace ns3::mcptt
{

inline constexpr const char* MCPTT_ICSI = "urn:urn-7:3gpp-service.ims.icsi.mcptt";
inline constexpr const char* INFO_PACKAGE = "g.3gpp.mcptt-info";

/// How long an entity waits for the final response to an INVITE. By then the controlling function
/// has stopped waiting for the called users, and its response would have arrived.
Time LongestSetup(const Scope& scope);

/// A Contact value with the g.3gpp.mcptt and g.3gpp.icsi-ref feature tags.
std::string McpttContact(std::string_view uri);
/// The same with the isfocus feature tag.
std::string FocusContact(std::string_view uri);

/// Adds an Accept-Contact field that requires each of the two feature tags.
void AddAcceptContacts(SipMessage& request);
/// Whether an Accept-Contact field names the MCPTT service, which is all that a MESSAGE needs.
bool AcceptsMcpttService(const SipMessage& request);
/// Whether Accept-Contact fields name both feature tags.
bool HasAcceptContacts(const SipMessage& request);

/// Whether this field, Answer-Mode or Priv-Answer-Mode, asks for automatic commencement.
bool AsksForAuto(const SipMessage& request, std::string_view field);
/// The public service identity of a system's pre-established sessions.
std::string PreEstablishedServiceId(const std::string& system);
/// Sets P-Asserted-Identity.
void AssertIdentity(SipMessage& message, std::string_view uri);

/// An MCPTT session identity: a GRUU of a function's public service identity (clause 4.5).
std::string SessionIdentity(std::string_view serviceId, std::string_view token);
/// The token of a session identity; "" for any other URI.
std::string_view SessionTokenOf(std::string_view uri);
/// A URI without its parameters, such as the function that hosts a session identity.
std::string_view BareUri(std::string_view uri);

/// Adds a Warning field (clause 4.4), unless the code is 0.
void AddWarning(SipMessage& response, const Warning& warning);
/// The code of the first MCPTT warning; 0 if there is none.
uint16_t WarningCodeOf(const SipMessage& response);
bool HasWarning(const SipMessage& response, const Warning& warning);
SipMessage ResponseFor(const Rejection& rejection);
/// Whether a user or a policy chose this failure, rather than the system causing it.
bool IsRefusal(const SipMessage& response);

void AddInfo(SipMessage& message, const McpttInfo& info);
/// Empty if the body is absent or malformed.
std::optional<McpttInfo> InfoOf(const SipMessage& message);
/// The content of a BYE with this <release-reason>.
SipMessage ReleaseFor(std::string_view reason);
/// A SIP INFO request of the g.3gpp.mcptt-info package (annex J.2).
SipMessage InfoRequest(const McpttInfo& info);

/// Empty if the body is absent or malformed, or offers no MCPTT speech.
std::optional<MediaDescription> MediaOf(const SipMessage& message);

/// Writes the offers and answers of one side of one dialog, and keeps their o= line right.
class SdpWriter
{
  public:
    explicit SdpWriter(uint32_t sessionId);

    void AddTo(SipMessage& message, MediaDescription media);
    /// For a pre-established session, whose descriptions keep their control channel even in a call
    /// without floor control (TS 24.380 clause 14.2.6), and have no SSRCs of any one call.
    void KeepControlChannel(const Endpoint& channel);

  private:
    std::shared_ptr<SdpOrigin> m_origin; ///< Copies write for the same dialog
    std::optional<Endpoint> m_controlChannel;
};

} // namespace ns3::mcptt

#endif // MCPTT_SIP_CONVENTIONS_H
