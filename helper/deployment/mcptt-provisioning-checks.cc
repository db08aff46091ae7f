// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-provisioning-checks.h"

#include "ns3/mcptt-error.h"
#include "ns3/mcptt-provisioning.h"
#include "ns3/mcptt-resource-priority.h"
#include "ns3/mcptt-wording.h"

#include <algorithm>

namespace ns3::mcptt
{
namespace
{

/// Calls `check(kind, list, name)` for each name in each list of a document.
template <typename Document, typename Check>
void
ForEachListedName(const Document& document, Check check)
{
    for (const Field<Document>& field : Document::GetFields())
    {
        if (const auto* list = std::get_if<Names Document::*>(&field.member))
        {
            for (const std::string& name : document.**list)
            {
                check(field.choices.at(0), field.name, name);
            }
        }
    }
}

/// A setting that the calls of a temporary group cannot honour must not pass unnoticed.
void
CheckRegrouping(const GroupDocument& document)
{
    const bool temporary = !document.constituents.empty();
    if (!temporary && document.regroupedInto.empty())
    {
        return;
    }
    const GroupDocument usual;
    const std::pair<bool, const char*> settings[]{
        {document.chat, "be a chat group"},
        {!document.required.empty() || !document.affiliationRequired.empty(),
         "have required members"},
        {document.minimumToStart != usual.minimumToStart ||
             document.minimumAffiliated != usual.minimumAffiliated,
         "have a minimum number of members"},
        {temporary && document.maxParticipants != usual.maxParticipants,
         "limit its participants; its constituents can"},
        {!document.confirmedSetup, "have an unconfirmed set-up"},
    };
    for (const auto& [present, what] : settings)
    {
        if (present)
        {
            throw InputError((temporary ? "the temporary group " : "the constituent group ") +
                             Quote(document.name) + " cannot " + what);
        }
    }
}

void
CheckDocuments(const Provisioning& provisioning)
{
    const NameTable& users = provisioning.GetUserNames();
    const NameTable& groups = provisioning.GetGroupNames();
    const NameTable& aliases = provisioning.GetAliasNames();
    // Each look-up throws if the name is unknown.
    for (const UserProfile& profile : provisioning.directory->GetUsers())
    {
        provisioning.GetSystem(profile.home);
        ForEachListedName(profile, [&](std::string_view kind, const char*, const auto& name) {
            (kind == "users" ? users : kind == "groups" ? groups : aliases).IndexOf(name);
        });
        if (profile.forwarding.when != Forwarding::OFF)
        {
            (profile.forwarding.toAlias ? aliases : users).IndexOf(profile.forwarding.to);
        }
    }
    for (const std::string& alias : aliases.GetNames())
    {
        provisioning.GetSystem(provisioning.GetAlias(alias).home);
    }
    for (const GroupDocument& document : provisioning.directory->GetGroups())
    {
        provisioning.GetSystem(document.home);
        CheckRegrouping(document);
        ForEachListedName(document, [&](std::string_view kind, const char* list, const auto& name) {
            if (kind == "users" && !document.HasMember(name))
            {
                throw InputError(Quote(name) + " is in " + list + " of the group " +
                                 Quote(document.name) + " but is not a member");
            }
        });
    }
}

void
CheckAttachments(const Provisioning::User& user)
{
    const UserProfile& profile = *user.profile;
    if (user.HasSidelink() && user.outside)
    {
        throw InputError(Quote(profile.name) +
                         (user.HasAccess() ? " is on the sidelink" : " is off-network") +
                         ", where no outside client can be");
    }
    if (!user.HasAccess() &&
        (!profile.aliases.empty() || profile.forwarding.when != Forwarding::OFF))
    {
        throw InputError(
            Quote(profile.name) +
            " is off-network, where there are no functional aliases and no forwarding");
    }
}

/// A member with both attachments can be in any group.
void
CheckAttachments(const Provisioning& provisioning, const GroupDocument& group)
{
    const auto findWithout = [&](bool (Provisioning::User::*has)() const) {
        return std::find_if(group.members.begin(), group.members.end(), [&](const auto& member) {
            return !(provisioning.GetUser(member).*has)();
        });
    };
    const auto off = findWithout(&Provisioning::User::HasAccess);
    if (off == group.members.end())
    {
        return;
    }
    if (const auto on = findWithout(&Provisioning::User::HasSidelink); on != group.members.end())
    {
        throw InputError("the group " + Quote(group.name) + " has the off-network member " +
                         Quote(*off) + " and the on-network member " + Quote(*on) +
                         ", who could never hear each other");
    }
    if (group.chat || !group.regroupedInto.empty())
    {
        throw InputError("the group " + Quote(group.name) +
                         " is off-network, so it can be neither a chat group nor a constituent");
    }
}

} // namespace

void
CheckProvisioning(const Provisioning& provisioning)
{
    CheckResourcePriorities(provisioning.directory->service);
    CheckDocuments(provisioning);
    for (const Provisioning::User& user : provisioning.GetUsers())
    {
        CheckAttachments(user);
    }
    for (const GroupDocument& group : provisioning.directory->GetGroups())
    {
        CheckAttachments(provisioning, group);
    }
}

} // namespace ns3::mcptt
