// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-scenario-groups.h"

namespace ns3::mcptt
{
namespace
{

void
CheckMembers(const GroupsDescription& groups)
{
    if (groups.members.empty() && groups.constituents.empty())
    {
        throw InputError(
            R"(the key "members" is missing; a temporary group has "constituents" in its place)");
    }
    if (!groups.constituents.empty() && (!groups.members.empty() || groups.split))
    {
        throw InputError(
            R"(a temporary group has "constituents" in place of "members" and "split")");
    }
}

// clang-format off
Keys
GroupKeys(GroupsDescription& g)
{
    static const Fields<GroupDocument> localPolicy{
        {"queueing", &GroupDocument::queueing, {}, 0, 0, "Floor requests wait for the talker"},
        {"dual_floor", &GroupDocument::dualFloor, {}, 0, 0, "A pre-empting talker overrides, and the other goes on"},
        {"confirmed_setup", &GroupDocument::confirmedSetup, {}, 0, 0, "The caller is answered only once a member has answered"},
        {"ends_when_initiator_leaves", &GroupDocument::endsWhenInitiatorLeaves, {}, 0, 0, "The call is released when the user who started it leaves"},
    };
    return Keys{
        g.NamesKey("members", g.members, NameKind::USERS, "Users and sets, in the order of invitation. Every group but a temporary one needs it"),
        g.NamesKey("constituents", g.constituents, NameKind::GROUPS, "In place of ``members``: two or more groups, from tables further up, that this temporary group joins (:doc:`systems`)"),
        Choice("type", g.chat, {"prearranged", "chat"}, "The members of a chat group join its call by themselves"),
        g.NameKey("home", g.home, NameKind::SYSTEM, "The system whose controlling function owns the group"),
        Whole("split", g.split, 1, McpttHelper::MAX_USERS, "Deals the members, in order, into groups NAME-1, NAME-2 and so on of this size. The last takes what is left"),
        Then([&g] { CheckMembers(g); }),
    } + AttributeKeys({TalkTraffic::GetTypeId()}, g.traffic) + g.document.KeysFor(localPolicy) + Keys{
        Section("document", "The group document of TS 24.481. In a split group, each part lists only its own members", g.document.KeysFor(GroupDocument::GetFields())),
    };
}

// clang-format on

} // namespace

Key
GroupsKey(std::vector<GroupsDescription>& list)
{
    return Entries(
        "groups",
        ValueType::NAMED_TABLES,
        list,
        ":doc:`group-calls`, :doc:`floor-control` and :doc:`traffic` explain the effects. "
        "The keys from ``contention`` to ``start_spread`` apply only if ``activity`` is "
        "above 0",
        GroupKeys);
}

void
BuildGroups(McpttHelper& mcptt, const GroupsDescription& groups)
{
    groups.Build(mcptt, [&] {
        const std::string& name = groups.table->key;
        if (!groups.constituents.empty())
        {
            mcptt.AddTemporaryGroup(name, groups.constituents);
        }
        else if (groups.split)
        {
            mcptt.AddGroups(name, groups.members, *groups.split);
        }
        else
        {
            mcptt.AddGroup(name, groups.members);
        }
        const double activity = groups.At("activity").number;
        std::vector<GroupDocument*> documents;
        std::vector<Ptr<Object>> traffic;
        for (const std::string& group : mcptt.GetGroupNames(name))
        {
            GroupDocument& document = *documents.emplace_back(&mcptt.GetGroup(group));
            document.home = groups.home;
            document.chat = groups.chat;
            if (activity > 0)
            {
                traffic.emplace_back(mcptt.AddTalkTraffic(group, activity));
            }
            groups.document.SetValues(document);
        }
        SetAttributes(groups.traffic, traffic);
        groups.document.SetLists(mcptt, documents);
    });
}

} // namespace ns3::mcptt
