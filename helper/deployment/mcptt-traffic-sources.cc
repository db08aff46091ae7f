// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-traffic-sources.h"

#include "ns3/mcptt-call-list-check.h"
#include "ns3/mcptt-chat-attendance.h"
#include "ns3/mcptt-error.h"
#include "ns3/mcptt-shared-button.h"
#include "ns3/mcptt-wording.h"

#include "ns3/double.h"

#include <algorithm>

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

TrafficSources::TrafficSources(const Provisioning& provisioning, const StreamPlan& streams)
    : m_provisioning(provisioning),
      m_streams(streams)
{
}

Ptr<TalkTraffic>
TrafficSources::AddTalk(const std::string& group, double activity)
{
    const size_t place = m_provisioning.GetGroupNames().IndexOf(group);
    if (m_talk.count(place) != 0)
    {
        throw InputError("a group can have only one source of talk traffic");
    }
    auto traffic = CreateObject<TalkTraffic>();
    if (!(activity > 0) || !traffic->SetAttributeFailSafe("Activity", DoubleValue(activity)))
    {
        throw InputError("activity is a share of the time, between 0 and 1");
    }
    traffic->SetGroup(group);
    m_talk[place] = {&m_provisioning.GetGroup(group), traffic};
    return traffic;
}

Ptr<CallTraffic>
TrafficSources::AddCalls(const std::string& name, CallPattern pattern, double rate)
{
    const NameTable& userNames = m_provisioning.GetUserNames();
    pattern.callers = userNames.ExpandAll(pattern.callers);
    for (const std::string& caller : pattern.callers)
    {
        m_provisioning.GetSimulatedUser(caller);
    }
    pattern.targets = (pattern.options.toAlias ? m_provisioning.GetAliasNames() : userNames)
                          .ExpandAll(pattern.targets);
    if (pattern.type == CallType::FIRST_TO_ANSWER)
    {
        CheckCallList(pattern.targets, pattern.ring.value_or(pattern.targets.size()));
    }
    CallUsers access{
        [this](const std::string& user) { return m_provisioning.GetUser(user).client; },
        &SharedButton::ReleaseUnlessHeld,
        [](const Client& client) { return client.IsMeantToBeOff(); }};
    auto traffic = CreateObject<CallTraffic>(name, std::move(pattern), std::move(access));
    SetRate(*traffic, rate);
    m_callNames.Add(name);
    return m_calls.emplace_back(traffic);
}

Ptr<EmergencyTraffic>
TrafficSources::AddEmergencies(const std::string& name,
                               const std::vector<std::string>& among,
                               double rate,
                               const std::vector<std::string>& within)
{
    const std::vector<std::string> listed = m_provisioning.GetGroupNames().ExpandAll(within);
    Names chosen;
    for (const std::string& group : listed)
    {
        const std::string& temporary = m_provisioning.GetGroup(group).regroupedInto;
        chosen.insert(temporary.empty() ? group : temporary);
    }
    std::vector<EmergencyUser> people;
    for (const std::string& userName : m_provisioning.GetUserNames().ExpandAll(among))
    {
        const Provisioning::User& user = m_provisioning.GetSimulatedUser(userName);
        EmergencyUser& person = people.emplace_back();
        person.client = user.client;
        person.press = [client = user.client](const auto&... press) {
            SharedButton::Of(*client).Hold(press...);
        };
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
    m_emergencyNames.Add(name);
    return m_emergencies.emplace_back(traffic);
}

void
TrafficSources::AddTalkers() const
{
    for (const auto& [place, talk] : m_talk)
    {
        std::vector<Ptr<Client>> talkers;
        for (const std::string& member : talk.group->members)
        {
            const Provisioning::User& user = m_provisioning.GetUser(member);
            if (!user.outside && MayTalk(*m_provisioning.directory, *talk.group, member))
            {
                talkers.push_back(user.client);
            }
        }
        if (talkers.empty())
        {
            throw InputError(
                "the group " + Quote(talk.group->name) +
                " has talk traffic, but all its members may only listen, or are outside");
        }
        for (const auto& client : talkers)
        {
            talk.traffic->AddTalker(
                client,
                [client] { return client->IsMeantToBeOff(); },
                [client] { SharedButton::ReleaseUnlessHeld(*client); });
        }
    }
}

void
TrafficSources::AssignStreams() const
{
    for (const auto& [place, talk] : m_talk)
    {
        talk.traffic->AssignStreams(m_streams.Of("talk", talk.group->name));
    }
    for (const Ptr<CallTraffic>& traffic : m_calls)
    {
        traffic->AssignStreams(m_streams.Of("calls", traffic->GetName()));
    }
    for (const Ptr<EmergencyTraffic>& traffic : m_emergencies)
    {
        traffic->AssignStreams(m_streams.Of("emergencies", traffic->GetName()));
    }
}

void
TrafficSources::Start(const Time& warmUp) const
{
    for (const auto& [place, talk] : m_talk)
    {
        talk.traffic->Start(warmUp);
        if (talk.group->chat)
        {
            GatherChat(*talk.group, warmUp);
        }
    }
    for (const Ptr<CallTraffic>& traffic : m_calls)
    {
        traffic->Start(warmUp);
    }
    for (const Ptr<EmergencyTraffic>& traffic : m_emergencies)
    {
        traffic->Start(warmUp);
    }
}

std::vector<std::string>
TrafficSources::CallableGroups(const UserProfile& user) const
{
    std::vector<std::string> callable;
    for (const std::string& name : user.groups)
    {
        const std::string& temporary = m_provisioning.GetGroup(name).regroupedInto;
        if (std::find(callable.begin(), callable.end(), temporary) == callable.end())
        {
            callable.push_back(temporary.empty() ? name : temporary);
        }
    }
    return callable;
}

/// The members join when their clients have had time to affiliate, and before the talk starts.
void
TrafficSources::GatherChat(const GroupDocument& group, const Time& warmUp) const
{
    auto random = CreateObject<UniformRandomVariable>();
    random->SetStream(m_streams.Of("chat", group.name));
    for (const std::string& member : group.members)
    {
        if (const Provisioning::User& user = m_provisioning.GetUser(member); !user.outside)
        {
            AttendChat(user.client, group.name, warmUp * random->GetValue(0.7, 0.9));
        }
    }
}

} // namespace ns3::mcptt
