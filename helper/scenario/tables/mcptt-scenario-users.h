// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SCENARIO_USERS_H
#define MCPTT_SCENARIO_USERS_H

#include "ns3/mcptt-scenario-call-keys.h"
#include "ns3/mcptt-scenario-documents.h"

namespace ns3::mcptt
{

/// A user with a name of its own, who may differ from the others of its table in a few keys.
struct PersonDescription : TableDescription
{
    std::optional<Vector> position;
    std::optional<uint8_t> floorPriority;
};

struct ForwardDescription : TableDescription
{
    Forwarding::Condition when = Forwarding::OFF;
    CallDescription call;
};

/// One table under [users]: a user, or a set of like users.
struct UsersDescription : TableDescription
{
    enum Mode : uint8_t
    {
        ON_NETWORK,
        OFF_NETWORK,
        OUTSIDE,
    };

    std::optional<uint32_t> count;
    bool listsPeople = false;
    std::vector<PersonDescription> people;
    std::string home = UserProfile().home;
    Mode mode = ON_NETWORK;
    bool preEstablished = false;
    Placement placement;
    uint8_t floorPriority = UserProfile().floorPriority;
    Answering answering = Answering::AUTO;
    AttributeSettings client;
    ForwardDescription forward; ///< Without the key, it has no `table`
    DocumentDescription<UserProfile> profile;
};

/// One table under [aliases].
struct AliasDescription : TableDescription
{
    std::string home = AliasDocument().home;
    DocumentDescription<AliasDocument> document;
};

Key UsersKey(std::vector<UsersDescription>& list);
Key AliasesKey(std::vector<AliasDescription>& list);

void BuildUsers(McpttHelper& mcptt, const UsersDescription& users);
void BuildAlias(McpttHelper& mcptt, const AliasDescription& alias);
/// Sets the forwarding and the profile's lists, which may name any user, alias or group. Call it
/// once they all exist.
void LinkUsers(McpttHelper& mcptt, const UsersDescription& users);

} // namespace ns3::mcptt

#endif // MCPTT_SCENARIO_USERS_H
