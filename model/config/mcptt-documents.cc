// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-documents.h"

namespace ns3::mcptt
{
namespace
{

template <typename Document, typename Value>
Field<Document>
Row(const char* name,
    Value Document::*member,
    const char* meaning,
    std::vector<const char*> choices = {})
{
    return {name, member, std::move(choices), 0, UINT32_MAX, meaning};
}

template <typename Document>
Field<Document>
Number(const char* name,
       uint32_t Document::*member,
       uint32_t least,
       uint32_t most,
       const char* meaning)
{
    return {name, member, {}, least, most, meaning};
}

} // namespace

// Each row is a key of a scenario and an entry of the manual. Its default is the member's.
// clang-format off
const std::vector<Field<UserProfile>>&
UserProfile::GetFields()
{
    using P = UserProfile;
    static const std::vector<Field<P>> fields{
        Row("Status", &P::enabled, "If false, service authorisation fails"),
        Row("MaxAffiliationsN2", &P::maxAffiliations, "The most groups to which the user may be affiliated"),
        Number("MaxSimultaneousCallsN6", &P::maxSimultaneousGroupCalls, 1, UINT32_MAX, "The most group calls that the user may be in"),
        Number("MaxCallN4", &P::maxOffNetworkGroupCalls, 1, 255, "The most off-network group calls that the user may be in"),
        Row("ImplicitAffiliations", &P::implicitAffiliations, "Those of the user's groups to which the server affiliates the user", {"groups"}),
        Row("allow-prearranged-group-call", &P::allowPrearrangedGroupCall, "The user may start a prearranged group call"),
        Row("allow-location-info-when-talking", &P::allowLocationWhenTalking, "The user's location may be sent"),
        Row("allow-to-receive-non-acknowledged-users-information", &P::allowNonAcknowledgedUsersInformation, "As a caller, the user may learn which required members did not answer"),
        Row("allow-chat-group-call", &P::allowChatGroupCall, "The user may join a chat group call"),
        Row("allow-emergency-group-call", &P::allowEmergencyGroupCall, "The user may make an emergency group call, or upgrade to one"),
        Row("allow-cancel-group-emergency", &P::allowCancelGroupEmergency, "The user may cancel a group's emergency"),
        Row("allow-imminent-peril-call", &P::allowImminentPerilCall, "The user may make an imminent peril call, or upgrade to one"),
        Row("allow-cancel-imminent-peril", &P::allowCancelImminentPeril, "The user may cancel a group's imminent peril"),
        Row("allow-activate-emergency-alert", &P::allowAlert, "The user may send an emergency alert"),
        Row("allow-cancel-emergency-alert", &P::allowCancelAlert, "The user may cancel an emergency alert"),
        Row("allow-emergency-private-call", &P::allowEmergencyPrivateCall, "The user may make an emergency private call, or upgrade to one"),
        Row("allow-cancel-private-emergency-call", &P::allowCancelPrivateEmergency, "The user may cancel the emergency of a private call"),
        Row("allow-takeover-functional-alias-other-user", &P::allowAliasTakeover, "The user may take a functional alias from another user"),
        Row("ListOfAllowedFAsToCall", &P::aliasesToCall, "The aliases that the user's aliases may call; if empty, any", {"aliases"}),
        Row("ListOfAllowedFAsToBeCalledFrom", &P::aliasesToBeCalledFrom, "The aliases that may call the user's aliases; if empty, any", {"aliases"}),
        Number("MaxCall", &P::maxPrivateCalls, 1, UINT32_MAX, "With so many private and first-to-answer calls, ringing ones too, the user is busy for a private call"),
        Row("allow-private-call", &P::allowPrivateCall, "The user may make a private call"),
        Row("allow-request-first-to-answer-call", &P::allowFirstToAnswer, "The user may make a first-to-answer call"),
        Row("allow-automatic-commencement", &P::allowAutomaticCommencement, "The user may ask for automatic commencement"),
        Row("allow-manual-commencement", &P::allowManualCommencement, "The user may ask for manual commencement"),
        Row("allow-force-auto-answer", &P::allowForceAutoAnswer, "The user may force the called client to answer automatically"),
        Row("allow-private-call-participation", &P::allowPrivateCallParticipation, "The user may be called privately"),
        Row("allow-failure-restriction", &P::allowFailureRestriction, "If true, a busy client does not say why it refuses a call"),
        Row("PrivateCallList", &P::privateCallList, "The users and sets whom the user may call, unless it may call any user", {"users"}),
        Row("allow-private-call-to-any-user", &P::allowPrivateCallToAnyUser, "If false, and PrivateCallList is not empty, the user may call only those on that list"),
        Row("IncomingPrivateCallList", &P::incomingPrivateCallList, "The users and sets who may call the user, unless any user may", {"users"}),
        Row("allow-to-receive-private-call-from-any-user", &P::allowPrivateCallFromAnyUser, "If false, and IncomingPrivateCallList is not empty, only those on that list may call the user"),
        Row("allow-call-transfer", &P::allowTransfer, "The user may transfer a private call"),
        Row("allow-call-transfer-to-any-user", &P::allowTransferToAnyUser, "If false, the user may transfer a call only to those in the next two lists"),
        Row("AllowedMCPTTIdsForCallTransfer", &P::transferUsers, "The users and sets to whom the user may transfer a call", {"users"}),
        Row("AllowedFunctionalAliasesForCallTransfer", &P::transferAliases, "The aliases to which the user may transfer a call", {"aliases"}),
        Row("allow-call-forwarding", &P::allowForwarding, "The user's forwarding (the key forward) applies"),
        Row("allow-call-forward-manual-input", &P::allowManualForwarding, "The user may forward a call that rings (the action forward)"),
        Row("call-forwarding-no-answer-timeout", &P::forwardingTimeout, "How long a call rings before it is forwarded; by default TNP1"),
    };
    return fields;
}

const std::vector<Field<GroupDocument>>&
GroupDocument::GetFields()
{
    using G = GroupDocument;
    static const std::vector<Field<G>> fields{
        Row("on-network-disabled", &G::disabled, "If true, the group is disabled and calls are refused"),
        Row("preconfigured-group-use-only", &G::preconfiguredUseOnly, "If true, the group is only a preconfiguration and calls are refused"),
        Row("allow-initiate-conference", &G::allowInitiate, "Members may start a call"),
        Row("join-handling", &G::allowJoin, "Members may join a call"),
        Row("allow-MCPTT-emergency-call", &G::allowEmergencyCall, "Members may make an emergency call"),
        Row("allow-imminent-peril-call", &G::allowImminentPerilCall, "Members may make an imminent peril call"),
        Row("allow-MCPTT-emergency-alert", &G::allowAlert, "Members may send an emergency alert"),
        Row("on-network-allow-conference-state", &G::allowConferenceState, "Participants may watch who is in the call"),
        Row("mcptt-on-network-audio-cut-in", &G::audioCutIn, "If true, every floor request takes the floor"),
        Number("on-network-max-participant-count", &G::maxParticipants, 2, UINT32_MAX, "The most participants in one call"),
        Row("on-network-minimum-number-to-start", &G::minimumToStart, "How many members must answer for a call to start"),
        Row("on-network-minimum-number-of-affiliated-members", &G::minimumAffiliated, "How many members must be affiliated for a call to start"),
        Row("on-network-hang-timer", &G::hangTime, "An idle call is released after this time; by default T4"),
        Row("on-network-maximum-duration", &G::maximumDuration, "The longest that a call lasts; by default TNG3"),
        Row("on-network-timeout-for-acknowledgement-of-required-members", &G::acknowledgementTimeout, "How long the set-up awaits the required members; by default TNG1"),
        Row("on-network-action-upon-expiration-of-timeout-for-acknowledgement-of-required-members", &G::acknowledgementTimeoutAction, "What the set-up does if a required member has not answered in time", {"proceed", "abandon"}),
        Row("on-network-required", &G::required, "The members whose answers the set-up awaits", {"users"}),
        Row("on-network-affiliation-to-group-required", &G::affiliationRequired, "The members who must be affiliated", {"users"}),
        Row("on-network-recvonly", &G::receiveOnly, "The members who may only listen, off-network too", {"users"}),
        Row("off-network-confirm-mode", &G::offNetworkConfirmMode, "Whether members confirm an off-network call with GROUP CALL ACCEPT"),
        Row("off-network-hang-timer", &G::offNetworkHangTime, "An idle off-network call ends after this time; by default T230"),
        Row("off-network-maximum-duration", &G::offNetworkMaximumDuration, "The longest that an off-network call lasts; by default TFG6"),
        Row("off-network-in-progress-emergency-state-cancellation-timeout", &G::offNetworkEmergencyTimeout, "The longest that an off-network emergency lasts; by default TFG13"),
        Row("off-network-in-progress-imminent-peril-state-cancellation-timeout", &G::offNetworkImminentPerilTimeout, "The longest that an off-network imminent peril lasts; by default TFG14"),
    };
    return fields;
}

const std::vector<Field<AliasDocument>>&
AliasDocument::GetFields()
{
    static const std::vector<Field<AliasDocument>> fields{
        Number("max-simultaneous-activations", &AliasDocument::maxActivations, 1, UINT32_MAX, "How many users may have the alias active at once"),
        Row("allow-takeover", &AliasDocument::allowTakeover, "Whether another user may take the alias over when that limit is reached"),
    };
    return fields;
}

const std::vector<Field<ServiceConfiguration>>&
ServiceConfiguration::GetFields()
{
    using S = ServiceConfiguration;
    static const std::vector<Field<S>> fields{
        Number("num-levels-priority-hierarchy", &S::priorityLevels, 1, 255, "The highest floor priority"),
        Number("pre-emptive-floor-priority", &S::preemptivePriority, 1, 255, "A floor request at or above this priority pre-empts a talker with a lower one"),
        Number("normal-resource-priority", &S::normalResourcePriority, 0, 15, "The Resource-Priority of a normal call, in the namespace mcpttp. The three values must differ"),
        Number("imminent-peril-resource-priority", &S::imminentPerilResourcePriority, 0, 15, "The Resource-Priority of an imminent peril call"),
        Number("emergency-resource-priority", &S::emergencyResourcePriority, 0, 15, "The Resource-Priority of an emergency call"),
        Row("private-call-hang-time", &S::privateHangTime, "An idle private or first-to-answer call with floor control is released after this time; by default T4"),
        Row("max-duration-with-floor-control", &S::privateMaximumDuration, "The longest private or first-to-answer call with floor control; by default there is no limit"),
        Row("max-duration-without-floor-control", &S::privateMaximumDurationWithoutFloorControl, "The longest private or first-to-answer call without floor control; by default there is no limit"),
        Row("private-call-media-buffering", &S::privateCallBuffering, "If true, the caller of a private call is answered on the unconfirmed indication"),
        Number("max-immediate-forwardings", &S::maxImmediateForwardings, 1, UINT32_MAX, "The most immediate forwardings in one call"),
    };
    return fields;
}

// clang-format on

} // namespace ns3::mcptt
