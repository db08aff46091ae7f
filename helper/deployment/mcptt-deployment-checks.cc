// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-deployment.h"
#include "ns3/mcptt-resource-priority.h"
#include "ns3/mcptt-wording.h"

#include "ns3/simulator.h"

#include <algorithm>

// What a deployment checks before, during and after its run.

namespace ns3::mcptt
{
namespace
{

/// Talk may lag by the larger of these, since one slow press delays the next spurt for a while.
constexpr double TOLERATED_LAG_SECONDS = 5;
constexpr double TOLERATED_LAG_SHARE = 0.02;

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

} // namespace

void
Deployment::Warn(const char* kind, const std::string& text) const
{
    const auto isSame = [&](const RunWarning& known) { return known.text == text; };
    if (std::none_of(warnings->begin(), warnings->end(), isSame)) // Each Run() checks again
    {
        warnings->push_back({kind, text});
    }
    warn(text);
}

void
Deployment::CheckCoverage() const
{
    std::vector<std::string> uncovered;
    for (const auto& [name, transport] : transports)
    {
        if (transport->GetLinkFault())
        {
            uncovered.push_back(name);
        }
    }
    if (!uncovered.empty())
    {
        Warn("coverage",
             "no cell covers " + std::to_string(uncovered.size()) + " of " +
                 std::to_string(users.size()) + " users where they start: " + ListSome(uncovered));
    }
}

void
Deployment::CheckDocuments() const
{
    CheckResourcePriorities(directory->service);
    for (const User& user : users)
    {
        const UserProfile& profile = *user.profile;
        systemNames.IndexOf(profile.home);
        ForEachListedName(profile, [&](std::string_view kind, const char*, const auto& name) {
            (kind == "users"    ? userNames
             : kind == "groups" ? groupNames
                                : aliasNames)
                .IndexOf(name);
        });
        if (profile.forwarding.when != Forwarding::OFF)
        {
            (profile.forwarding.toAlias ? aliasNames : userNames).IndexOf(profile.forwarding.to);
        }
    }
    for (const std::string& alias : aliasNames.GetNames())
    {
        systemNames.IndexOf(directory->FindAlias(AliasId(alias))->home);
    }
    for (const Group& group : groups)
    {
        const GroupDocument& document = *group.document;
        systemNames.IndexOf(document.home);
        CheckRegrouping(group);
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
Deployment::EndWarmUp()
{
    network->CheckAttached();
    for (User& user : users)
    {
        user.late = !user.outside;
    }
    if (const auto late = UpdateLateUsers(); !late.empty())
    {
        Warn("registration",
             std::to_string(late.size()) + " of " + std::to_string(users.size()) +
                 " users are not yet registered and affiliated at the end of the warm-up: " +
                 ListSome(late));
    }
    WatchLateUsers();
}

void
Deployment::WatchLateUsers()
{
    // A look at the end alone would count a user who is just then changing an affiliation.
    UpdateLateUsers();
    if (std::any_of(users.begin(), users.end(), [](const User& user) { return user.late; }))
    {
        Simulator::Schedule(Seconds(1), &Deployment::WatchLateUsers, this);
    }
}

std::vector<std::string>
Deployment::UpdateLateUsers()
{
    std::vector<std::string> late;
    for (User& user : users)
    {
        user.late = user.late && !user.client->IsReady();
        // Like the others, a user who starts later on purpose gets half a warm-up to settle.
        if (user.late && !user.client->IsMeantToBeOff(warmUp / 2))
        {
            late.push_back(user.profile->name);
        }
    }
    return late;
}

void
Deployment::CheckRun()
{
    if (Simulator::Now() >= warmUp)
    {
        network->CheckAttached();
    }
    if (const auto late = UpdateLateUsers(); !late.empty())
    {
        Warn("registration",
             std::to_string(late.size()) + " of " + std::to_string(users.size()) +
                 " users were never registered and affiliated, and count as unserved: " +
                 ListSome(late));
    }
    CheckLag();
    CheckBlocking();
    CheckEmergencies();
    for (const std::string& fault : faults.GetUnmatched())
    {
        Warn("fault", "the " + fault + " matched no datagram");
    }
}

void
Deployment::CheckLag() const
{
    const Time tolerated =
        Max(Seconds(TOLERATED_LAG_SECONDS), (Simulator::Now() - warmUp) * TOLERATED_LAG_SHARE);
    std::vector<std::string> behind;
    Time most;
    for (const Group& group : groups)
    {
        if (group.traffic && group.traffic->GetLag() > tolerated)
        {
            behind.push_back(group.document->name);
            most = Max(most, group.traffic->GetLag());
        }
    }
    if (!behind.empty())
    {
        Warn("traffic",
             "generated talk is up to " + std::to_string(most.ToInteger(Time::S)) +
                 " s behind its schedule, so these groups carried less than their activity: " +
                 ListSome(behind));
    }
}

void
Deployment::CheckEmergencies() const
{
    uint32_t requests = 0;
    std::vector<std::string> senders;
    for (const User& user : users)
    {
        if (const uint32_t own = user.client->CountUnansweredEmergencies(); own > 0)
        {
            requests += own;
            senders.push_back(user.profile->name);
        }
    }
    if (requests > 0)
    {
        Warn("emergency",
             "emergency alerts or upgrades failed or had no answer, which no KPI counts: " +
                 std::to_string(requests) + ", from " + ListSome(senders));
    }
}

void
Deployment::CheckBlocking() const
{
    const auto check = [this](const PoissonTraffic& traffic, const char* kind, const char* fate) {
        if (traffic.GetBlocked() > 0)
        {
            Warn("traffic",
                 std::to_string(traffic.GetBlocked()) + " of the " +
                     std::to_string(traffic.GetOffered()) + " " + kind + " of " +
                     Quote(traffic.GetName()) + " " + fate + " to carry its rate");
        }
    };
    for (const Ptr<CallTraffic>& traffic : callTraffic)
    {
        check(*traffic, "calls", "were never made, because all its callers were busy; add callers");
    }
    for (const Ptr<EmergencyTraffic>& traffic : emergencyTraffic)
    {
        check(*traffic, "emergencies", "never happened, because all its users had one; add users");
    }
}

} // namespace ns3::mcptt
