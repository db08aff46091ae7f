// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-call-list.h"
#include "ns3/mcptt-chat-attendance.h"
#include "ns3/mcptt-deployment.h"
#include "ns3/mcptt-wording.h"

#include "ns3/double.h"

#include <algorithm>

// The generated traffic of a deployment.

namespace ns3::mcptt
{
namespace
{

void
SetRate(PoissonTraffic& traffic, double rate)
{
    if (!traffic.SetAttributeFailSafe("Rate", DoubleValue(rate)))
    {
        throw InputError("a rate of " + FormatNumber(rate) + " a second is out of range");
    }
}

/// In a temporary group's call, both its document and that of the user's constituent apply.
bool
MayTalk(const Directory& directory, const GroupDocument& group, const std::string& user)
{
    const GroupDocument& called =
        group.regroupedInto.empty() ? group : *directory.FindGroup(GroupId(group.regroupedInto));
    const GroupDocument* constituent = directory.FindConstituent(called, user);
    return group.receiveOnly.count(user) == 0 && called.receiveOnly.count(user) == 0 &&
           (!constituent || constituent->receiveOnly.count(user) == 0);
}

} // namespace

Ptr<CallTraffic>
Deployment::AddCallTraffic(const std::string& name, CallPattern pattern, double rate)
{
    pattern.callers = userNames.ExpandAll(pattern.callers);
    for (const std::string& caller : pattern.callers)
    {
        SimulatedUser(caller);
    }
    pattern.targets = (pattern.options.toAlias ? aliasNames : userNames).ExpandAll(pattern.targets);
    if (pattern.type == CallType::FIRST_TO_ANSWER)
    {
        CheckCallList(pattern.targets, pattern.ring.value_or(pattern.targets.size()));
    }
    CallUsers access{
        [this](const std::string& user) { return users[userNames.IndexOf(user)].client; },
        [](Client& client) { static_cast<SwitchedClient&>(client).ReleasePtt(); },
        [](const Client& client) {
            return static_cast<const SwitchedClient&>(client).IsMeantToBeOff();
        }};
    auto traffic = CreateObject<CallTraffic>(name, std::move(pattern), std::move(access));
    SetRate(*traffic, rate);
    callTrafficNames.Add(name);
    return callTraffic.emplace_back(traffic);
}

Ptr<EmergencyTraffic>
Deployment::AddEmergencyTraffic(const std::string& name,
                                const std::vector<std::string>& among,
                                double rate,
                                const std::vector<std::string>& within)
{
    const std::vector<std::string> listed = groupNames.ExpandAll(within);
    Names chosen;
    for (const std::string& group : listed)
    {
        const std::string& temporary = groups[groupNames.IndexOf(group)].document->regroupedInto;
        chosen.insert(temporary.empty() ? group : temporary);
    }
    std::vector<EmergencyUser> people;
    for (const std::string& userName : userNames.ExpandAll(among))
    {
        const User& user = SimulatedUser(userName);
        EmergencyUser& person = people.emplace_back();
        person.client = user.client;
        person.press = [client = user.client](const auto&... press) { client->HoldPtt(press...); };
        person.isAway = [client = user.client] { return client->IsMeantToBeOff(); };
        const std::vector<std::string> callable = CallableGroups(*user.profile);
        std::copy_if(callable.begin(),
                     callable.end(),
                     std::back_inserter(person.groups),
                     [&](const auto& group) { return chosen.empty() || chosen.count(group) != 0; });
        if (person.groups.empty())
        {
            throw InputError(Quote(userName) + " is in no group in which to raise an emergency");
        }
    }
    if (people.empty())
    {
        throw InputError("generated emergencies need users");
    }
    auto traffic = CreateObject<EmergencyTraffic>(name, people);
    SetRate(*traffic, rate);
    emergencyTrafficNames.Add(name);
    return emergencyTraffic.emplace_back(traffic);
}

void
Deployment::AddTalkers(const Group& group) const
{
    if (!group.traffic)
    {
        return;
    }
    const GroupDocument& document = *group.document;
    const auto mayTalk = [&](const std::string& user) {
        return !users[userNames.IndexOf(user)].outside && MayTalk(*directory, document, user);
    };
    if (std::none_of(document.members.begin(), document.members.end(), mayTalk))
    {
        throw InputError("the group " + Quote(document.name) +
                         " has talk traffic, but all its members may only listen, or are outside");
    }
    for (const std::string& member : document.members)
    {
        if (mayTalk(member))
        {
            const Ptr<SwitchedClient> client = users[userNames.IndexOf(member)].client;
            group.traffic->AddTalker(client, [client] { return client->IsMeantToBeOff(); });
        }
    }
}

void
Deployment::StartTraffic() const
{
    for (const Group& group : groups)
    {
        if (group.traffic)
        {
            group.traffic->Start(warmUp);
        }
        if (group.traffic && group.document->chat)
        {
            GatherChat(*group.document);
        }
    }
    for (const Ptr<CallTraffic>& traffic : callTraffic)
    {
        traffic->Start(warmUp);
    }
    for (const Ptr<EmergencyTraffic>& traffic : emergencyTraffic)
    {
        traffic->Start(warmUp);
    }
}

/// The members join when their clients have had time to affiliate, and before the talk starts.
void
Deployment::GatherChat(const GroupDocument& group) const
{
    auto random = CreateObject<UniformRandomVariable>();
    random->SetStream(StreamOf("chat", group.name));
    for (const std::string& member : group.members)
    {
        if (const User& user = users[userNames.IndexOf(member)]; !user.outside)
        {
            AttendChat(user.client, group.name, warmUp * random->GetValue(0.7, 0.9));
        }
    }
}

} // namespace ns3::mcptt
