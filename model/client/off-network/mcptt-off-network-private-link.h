// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_OFF_NETWORK_PRIVATE_LINK_H
#define MCPTT_OFF_NETWORK_PRIVATE_LINK_H

#include "ns3/mcptt-monp.h"
#include "ns3/mcptt-off-network-private-calls.h"

namespace ns3::mcptt
{

/// A message of a private call, as its two state machines get it.
struct PrivateCallInput
{
    MonpMessage message;
    std::optional<MediaDescription>
        media; ///< From its SDP; empty if no media session can be established with it
    CallId label = CallId::NONE;
    bool badSignature = false;
};

/// What call control and call type control of a private call share: the values that TS 24.379
/// clause 11.2 stores, the media session, and the way to the other user.
struct OffNetworkPrivateLink
{
    OffNetworkPrivateLink(OffNetworkService& itsService,
                          OffNetworkPrivateCalls& itsFamily,
                          const UserProfile& itsPeer);

    /// A message with the stored call identifier, caller ID and callee ID.
    MonpMessage Compose(MonpType type) const;
    void Send(const MonpMessage& message) const;
    void Send(MonpType type) const;
    void SendRequest(MonpCommencement commencement, Priority callType) const;
    void SendAccept() const;
    /// The reason to give, which is FAILED under FailRestrict.
    MonpReason Disclose(MonpReason reason) const;
    /// Stores the SDP of the next offer or answer (clause 11.2.1.1.2).
    void Describe(std::string keyMessage = "");
    /// Reports a step in this user's part in the call.
    void Report(ParticipantRecord::Step step);

    OffNetworkService& service;
    OffNetworkPrivateCalls& family;
    const UserProfile& peer;
    Scope scope;
    std::optional<uint16_t> callIdentifier;
    bool isCaller = false; ///< An upgrade makes its sender the caller
    Priority packetPriority = Priority::NORMAL;
    SdpOrigin origin;
    std::string sdp;
    uint32_t srtpBytes = 0;
    bool takesPart = false; ///< RINGING or JOINED was the last step reported
    std::unique_ptr<OffNetworkMedia> media;
};

} // namespace ns3::mcptt

#endif // MCPTT_OFF_NETWORK_PRIVATE_LINK_H
