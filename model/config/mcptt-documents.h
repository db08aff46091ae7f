// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_DOCUMENTS_H
#define MCPTT_DOCUMENTS_H

#include "ns3/nstime.h"

#include <optional>
#include <set>
#include <string>
#include <variant>
#include <vector>

// This folder has what configuration management and group management provision before a run.
//
// This header has the documents: the user profile and the service configuration of TS 24.484, and
// the group document of TS 24.481. They name users and groups, but do not say where an entity is
// or how it is reached; an Attachment and its Resolver do that. The Directory holds the documents,
// and keeps consistent the members that refer to each other, which a script should only read.

namespace ns3::mcptt
{

/// Names of users or of groups.
using Names = std::set<std::string>;

/// Ties a member of a document to the name under which the standard and scenario files know it.
template <typename Document>
struct Field
{
    const char* name;
    std::variant<bool Document::*,
                 uint32_t Document::*,
                 std::optional<Time> Document::*,
                 std::string Document::*,
                 Names Document::*>
        member;
    /// For a string, its valid values. For Names, "users", "groups" or "aliases".
    std::vector<const char*> choices = {};
    uint32_t least = 0; ///< For a number
    uint32_t most = UINT32_MAX;
    const char* meaning = ""; ///< For the manual
};

/// What the participating function does with private calls to a user (TS 24.379 clause 11.1.9).
struct Forwarding
{
    enum Condition : uint8_t
    {
        OFF,
        IMMEDIATE,
        NO_ANSWER,
    };

    Condition when = OFF;
    std::string to = {}; ///< A user, or with `toAlias` a functional alias
    bool toAlias = false;
};

/// The MCPTT user profile (TS 24.484 clause 8.3). Everything is allowed by default.
struct UserProfile
{
    static const std::vector<Field<UserProfile>>& GetFields();

    std::string name;
    std::string id;                  ///< The MCPTT ID
    std::string home = "main";       ///< The system whose participating function serves the user
    std::vector<std::string> groups; ///< <MCPTTGroupInfo>. The Directory fills it in
    uint8_t floorPriority = 1;       ///< The <user-priority> in each of those groups

    // These two are not part of the document, and the model reads neither. They pass between a
    // script and McpttHelper.
    bool offNetwork = false;      ///< Asks Install() to attach the user to the sidelink alone
    uint32_t sidelinkAddress = 0; ///< Install() writes it; 0 for a user who is not on the sidelink

    bool enabled = true; ///< If false, service authorisation fails
    uint32_t maxAffiliations = 1000;
    uint32_t maxSimultaneousGroupCalls = 1000;
    uint32_t maxOffNetworkGroupCalls = 255; ///< Of the UE configuration (TS 24.483 clause 4.2.9)
    Names implicitAffiliations;
    bool allowPrearrangedGroupCall = true;
    bool allowLocationWhenTalking = true;
    bool allowNonAcknowledgedUsersInformation = true;

    bool allowChatGroupCall = true;
    bool allowEmergencyGroupCall = true;
    bool allowCancelGroupEmergency = true;
    bool allowImminentPerilCall = true;
    bool allowCancelImminentPeril = true;
    bool allowAlert = true;
    bool allowCancelAlert = true;
    bool allowEmergencyPrivateCall = true;
    bool allowCancelPrivateEmergency = true;

    bool security = false; ///< Private calls from and to this user use MIKEY-SAKKE
    bool privacy = false;  ///< The user asks for "Privacy: id"
    /// <FunctionalAliasList>: the aliases that the user may activate. The client activates them
    /// when it starts. The Directory fills it in.
    std::vector<std::string> aliases;
    bool allowAliasTakeover = true;
    /// The aliases that the user may call, and be called from, under any of its own aliases. An
    /// empty list allows all.
    Names aliasesToCall;
    Names aliasesToBeCalledFrom;

    uint32_t maxPrivateCalls = 1; ///< Beyond it, an incoming call finds the user busy
    bool allowPrivateCall = true;
    bool allowFirstToAnswer = true;
    bool allowAutomaticCommencement = true;
    bool allowManualCommencement = true;
    bool allowForceAutoAnswer = true;
    bool allowPrivateCallParticipation = true;
    bool allowFailureRestriction = false; ///< If true, a busy client does not say why it refuses
    Names privateCallList;                ///< Ignored if allowPrivateCallToAnyUser
    bool allowPrivateCallToAnyUser = true;
    Names incomingPrivateCallList; ///< Ignored if allowPrivateCallFromAnyUser
    bool allowPrivateCallFromAnyUser = true;

    bool allowTransfer = true;
    bool allowTransferToAnyUser = true;
    Names transferUsers; ///< Ignored, like transferAliases, if allowTransferToAnyUser
    Names transferAliases;
    bool allowForwarding = true;
    bool allowManualForwarding = true;
    Forwarding forwarding;
    std::optional<Time> forwardingTimeout; ///< TNP1
};

/// The group document (TS 24.481 clause 7.2), with the local policy for the group's calls.
struct GroupDocument
{
    static const std::vector<Field<GroupDocument>>& GetFields();

    bool HasMember(const std::string& user) const
    {
        return memberSet.count(user) != 0;
    }

    std::string name;
    std::string id;                   ///< The MCPTT group ID
    std::string home = "main";        ///< The system whose controlling function owns the group
    std::vector<std::string> members; ///< The entries of <list>, in the order of invitation
    Names memberSet;                  ///< The same users, for HasMember()
    /// <on-network-temporary>: the groups that a temporary group joins. Empty for other groups.
    std::vector<std::string> constituents;
    /// <on-network-regrouped>: the temporary group that has joined this one. Empty if none has.
    std::string regroupedInto;

    bool chat = false; ///< Members join by themselves: <on-network-invite-members> is false
    bool queueing = false;
    bool dualFloor = false; ///< A pre-empting talker overrides, and the other goes on
    /// If true, the caller is answered once a member has answered. If false, on the first
    /// unconfirmed indication, and the controlling function buffers the voice (RFC 4964).
    bool confirmedSetup = true;
    bool endsWhenInitiatorLeaves = false; ///< TS 24.379 clause 6.3.8.1, item 3

    bool disabled = false;
    bool preconfiguredUseOnly = false;
    bool allowInitiate = true;
    bool allowJoin = true;
    bool allowEmergencyCall = true;
    bool allowImminentPerilCall = true;
    bool allowAlert = true;
    bool allowConferenceState = true;
    bool audioCutIn = false;
    uint32_t maxParticipants = 1000000;
    uint32_t minimumToStart = 1;
    uint32_t minimumAffiliated = 0;
    std::optional<Time> hangTime;               ///< T4
    std::optional<Time> maximumDuration;        ///< TNG3
    std::optional<Time> acknowledgementTimeout; ///< TNG1
    std::string acknowledgementTimeoutAction = "proceed";
    Names required;
    Names affiliationRequired;
    Names receiveOnly;

    uint32_t multicastAddress = 0;                      ///< <off-network-IP-multicast-address>
    bool offNetworkConfirmMode = false;                 ///< Announcements ask for GROUP CALL ACCEPT
    std::optional<Time> offNetworkHangTime;             ///< T230
    std::optional<Time> offNetworkMaximumDuration;      ///< For TFG6
    std::optional<Time> offNetworkEmergencyTimeout;     ///< For TFG13
    std::optional<Time> offNetworkImminentPerilTimeout; ///< For TFG14
};

/// A <functional-alias-entry> of the service configuration (TS 24.484 clause 8.4).
struct AliasDocument
{
    static const std::vector<Field<AliasDocument>>& GetFields();

    std::string name;
    std::string id;
    std::string home = "main"; ///< The system whose controlling function owns the alias
    Names users;               ///< Who may activate it. The Directory fills it in
    uint32_t maxActivations = 1000000;
    bool allowTakeover = true;
};

/// The service configuration (TS 24.484 clause 8.4), which all systems share.
struct ServiceConfiguration
{
    static const std::vector<Field<ServiceConfiguration>>& GetFields();

    uint32_t priorityLevels = 255;
    /// A floor request at or above this pre-empts a lower talker (TS 24.380 clause 4.1.1.4).
    uint32_t preemptivePriority = 2;

    /// Resource-Priority values in the namespace "mcpttp" (RFC 8101).
    uint32_t normalResourcePriority = 1;
    uint32_t imminentPerilResourcePriority = 8;
    uint32_t emergencyResourcePriority = 15;

    std::optional<Time> privateHangTime; ///< T4
    std::optional<Time> privateMaximumDuration;
    std::optional<Time> privateMaximumDurationWithoutFloorControl;
    /// If true, the caller of a private call is answered on the unconfirmed indication.
    bool privateCallBuffering = false;
    uint32_t maxImmediateForwardings = 5;
};

} // namespace ns3::mcptt

#endif // MCPTT_DOCUMENTS_H
