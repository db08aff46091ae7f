// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_INFO_H
#define MCPTT_INFO_H

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ns3::mcptt
{

inline constexpr const char* MCPTT_INFO_TYPE = "application/vnd.3gpp.mcptt-info+xml";

/// Values of <session-type>.
inline constexpr std::string_view PREARRANGED_SESSION = "prearranged";
inline constexpr std::string_view CHAT_SESSION = "chat";
inline constexpr std::string_view PRIVATE_SESSION = "private";
inline constexpr std::string_view FIRST_TO_ANSWER_SESSION = "first-to-answer";

/// Values of <request-type> and <response-type>.
inline constexpr std::string_view TRANSFER_REQUEST = "transfer-private-call-request";
inline constexpr std::string_view TRANSFER_RESPONSE = "transfer-private-call-response";
inline constexpr std::string_view FORWARD_REQUEST = "forward-private-call-request";
inline constexpr std::string_view FORWARD_RESPONSE = "forward-private-call-response";

/// Values of <release-reason>, spelt as in the schema.
inline constexpr std::string_view NOT_SELECTED = "not selected for call";
inline constexpr std::string_view PRIVATE_CALL_EXPIRY = "private-call-expiry";
inline constexpr std::string_view SIGNATURE_FAILED =
    "authentication of the MIKEY-SAKE I_MESSAGE failed";

/// One forwarding of a private call. A request to forward has one, and a call's history a list.
struct ForwardingStep
{
    std::string sequenceNumber;
    std::string byUser;
    std::string byAlias;
    std::string originalTarget; ///< A user or an alias
    std::optional<bool> targetIsAlias;
    std::string target; ///< A user
    std::string reason; ///< "immediate", "no-answer" or "manual-input"
};

/// The mcptt-info body (TS 24.379 annex F.1). An empty member is an absent element.
struct McpttInfo : ForwardingStep
{
    std::string accessToken;
    std::string sessionType;
    std::string requestUri;
    std::string callingUserId;
    std::string calledPartyId;
    std::string callingGroupId;
    std::optional<bool> emergency;
    std::optional<bool> alert;
    std::optional<bool> imminentPeril;
    std::optional<bool> broadcast;
    std::string organisation;
    std::string floorState;
    std::string associatedGroupId; ///< The constituent, in a request about a temporary group
    std::string originatedBy;
    std::string clientId;
    std::optional<bool> alertReceived;

    // Under <anyExt>
    std::optional<bool> multipleDevices;
    std::vector<std::string> nonAcknowledgedUsers;
    std::optional<bool> emergencyReceived;
    std::string releaseReason;
    std::string requestType;
    std::string responseType;
    std::string functionalAlias; ///< The caller's
    std::optional<bool> callToAlias;
    std::string calledAlias;
    std::optional<bool> callTransfer;
    std::optional<bool> transferAnnounced;
    std::string replaces;
    std::string transferOutcome;
    std::optional<bool> callForwarding;
    std::string forwardingOutcome;
    std::vector<ForwardingStep> immediateForwardings;
    std::vector<ForwardingStep> otherForwardings;
};

/// Whether it is about a private or a first-to-answer call.
inline bool
IsPrivateSession(const McpttInfo& info)
{
    return info.sessionType == PRIVATE_SESSION || info.sessionType == FIRST_TO_ANSWER_SESSION;
}

/// Whether it says anything of an emergency, an imminent peril or an alert.
inline bool
HasIndication(const McpttInfo& info)
{
    return info.emergency || info.alert || info.imminentPeril;
}

std::string EncodeInfo(const McpttInfo& info);
/// Empty if the text is not an mcptt-info document. Unknown elements are skipped.
std::optional<McpttInfo> DecodeInfo(std::string_view text);

} // namespace ns3::mcptt

#endif // MCPTT_INFO_H
