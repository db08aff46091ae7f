// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-timetable.h"

#include "ns3/mcptt-error.h"
#include "ns3/mcptt-shared-button.h"
#include "ns3/mcptt-turn.h"
#include "ns3/mcptt-wiring.h"
#include "ns3/mcptt-wording.h"

#include "ns3/simulator.h"

namespace ns3::mcptt
{

Timetable::Timetable(const Provisioning& provisioning, const Wiring& wiring, const Time& warmUp)
    : m_provisioning(provisioning),
      m_wiring(wiring),
      m_warmUp(warmUp)
{
}

void
Timetable::Press(const Time& at,
                 const std::string& users,
                 const std::string& group,
                 const Time& hold,
                 const GroupCallOptions& options)
{
    if (!hold.IsStrictlyPositive())
    {
        throw InputError("a press must be held for longer than 0s");
    }
    if (!group.empty())
    {
        m_provisioning.GetGroup(group); // Throws if there is no such group
    }
    for (const std::string& name : m_provisioning.GetUserNames().Expand(users))
    {
        if (!group.empty())
        {
            BookButton(name, {at, at + hold, group});
        }
        Schedule(at, name, [group, hold, options](Client& client) {
            SharedButton::Of(client).PressByScript(group, hold, options);
        });
    }
}

void
Timetable::Schedule(const Time& at,
                    const std::string& users,
                    const std::function<void(Client&)>& action)
{
    if (at < Simulator::Now())
    {
        throw InputError("an action cannot lie in the past");
    }
    m_actionTimes.insert(at);
    for (const std::string& name : m_provisioning.GetUserNames().Expand(users))
    {
        const Ptr<Client> client = m_provisioning.GetSimulatedUser(name).client;
        Simulator::ScheduleWithContext(client->GetNode()->GetId(),
                                       at - Simulator::Now(),
                                       [client, action] {
                                           const Turn turn;
                                           action(*client);
                                       });
    }
}

template <typename Fault>
void
Timetable::AddFault(const Fault& fault)
{
    NoteFault(fault.start, fault.end);
    m_faults.Add(fault,
                 [this](const std::string& name) { return m_provisioning.FindEntities(name); });
    m_faults.Install(m_wiring.GetTransports());
}

void
Timetable::AddDrop(const Drop& drop)
{
    AddFault(drop);
}

void
Timetable::AddOutage(const Outage& outage)
{
    if (const auto cell = CellNamed(outage.entity))
    {
        m_wiring.network->AddCellOutage(*cell, outage.start, outage.end);
        NoteFault(outage.start, outage.end);
        return;
    }
    AddFault(outage);
}

void
Timetable::AddBadSignature(const BadSignature& fault)
{
    m_faults.Add(fault, m_provisioning.GetUserNames().Expand(fault.entity));
    NoteFault(fault.start, fault.end);
}

void
Timetable::Install()
{
    for (const Provisioning::User& user : m_provisioning.GetUsers())
    {
        if (!user.outside)
        {
            user.client->SetSignatureFault(
                [this, &user] { return m_faults.SpoilsSignature(user.profile->name); });
        }
    }
    m_faults.Install(m_wiring.GetTransports());
}

StartUp
Timetable::GetStartUp() const
{
    const auto firstOf = [this](const std::set<Time>& times) {
        const auto first = times.lower_bound(m_warmUp);
        return first == times.end() ? Time::Max() : *first;
    };
    return {m_warmUp,
            std::nullopt,
            firstOf(m_actionTimes),
            firstOf(m_faultTimes),
            m_provisioning.timers->Get(TimerId::T2)};
}

/// Joins a hold with those that it overlaps, which must be for the same group.
void
Timetable::BookButton(const std::string& user, Hold hold)
{
    std::map<Time, Hold>& holds = m_holds[user];
    auto next = holds.upper_bound(hold.start);
    for (; next != holds.end() && next->second.start < hold.end; next = holds.erase(next))
    {
        const Hold& other = next->second;
        if (other.group != hold.group)
        {
            throw InputError(Quote(user) + " has one PTT button, but would hold it for " +
                             Quote(other.group) + " and " + Quote(hold.group) + " at once");
        }
        hold.start = Min(hold.start, other.start);
        hold.end = Max(hold.end, other.end);
    }
    holds.emplace(hold.end, hold);
}

/// A fault that outlasts the warm-up and then ends must be measured from the warm-up's end on.
void
Timetable::NoteFault(const Time& start, const std::optional<Time>& end)
{
    m_faultTimes.insert(end > m_warmUp ? Max(start, m_warmUp) : start);
}

} // namespace ns3::mcptt
