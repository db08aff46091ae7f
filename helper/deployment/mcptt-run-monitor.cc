// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-run-monitor.h"

#include "ns3/mcptt-traffic-sources.h"
#include "ns3/mcptt-wiring.h"
#include "ns3/mcptt-wording.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <iostream>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttRunMonitor");

namespace
{

/// Talk may lag by the larger of these, since one slow press delays the next spurt for a while.
constexpr double TOLERATED_LAG_SECONDS = 5;
constexpr double TOLERATED_LAG_SHARE = 0.02;

} // namespace

RunMonitor::RunMonitor(const Provisioning& provisioning, const Wiring& wiring, const Time& warmUp)
    : onWarning([](const std::string& text) { std::cerr << "warning: " << text << '\n'; }),
      m_provisioning(provisioning),
      m_wiring(wiring),
      m_warmUp(warmUp)
{
}

void
RunMonitor::CheckCoverage() const
{
    std::vector<std::string> uncovered;
    for (const NamedTransport& named : m_wiring.GetTransports())
    {
        if (named.transport->GetLinkFault())
        {
            uncovered.push_back(named.name);
        }
    }
    if (!uncovered.empty())
    {
        Warn("coverage",
             "no cell covers " + std::to_string(uncovered.size()) + " of " +
                 std::to_string(m_provisioning.GetUsers().size()) +
                 " users where they start: " + ListSome(uncovered));
    }
}

void
RunMonitor::EndWarmUp()
{
    m_wiring.network->CheckAttached();
    for (const Provisioning::User& user : m_provisioning.GetUsers())
    {
        if (!user.outside)
        {
            m_late.push_back(&user);
        }
    }
    if (const auto late = UpdateLateUsers(); !late.empty())
    {
        Warn("registration",
             std::to_string(late.size()) + " of " +
                 std::to_string(m_provisioning.GetUsers().size()) +
                 " users are not yet registered and affiliated at the end of the warm-up: " +
                 ListSome(late));
    }
    WatchLateUsers();
}

void
RunMonitor::CheckRun(const TrafficSources& traffic, const FaultInjector& faults)
{
    if (Simulator::Now() >= m_warmUp)
    {
        m_wiring.network->CheckAttached();
    }
    if (const auto late = UpdateLateUsers(); !late.empty())
    {
        Warn("unregistered",
             std::to_string(late.size()) + " of " +
                 std::to_string(m_provisioning.GetUsers().size()) +
                 " users were never registered and affiliated, and count as unserved: " +
                 ListSome(late));
    }
    CheckLag(traffic);
    CheckBlocking(traffic);
    CheckEmergencies();
    for (const std::string& fault : faults.GetUnmatched())
    {
        Warn("fault", "the " + fault + " matched no datagram");
    }
}

void
RunMonitor::Warn(const char* kind, const std::string& text) const
{
    const auto isSame = [&](const RunWarning& known) { return known.text == text; };
    if (std::none_of(warnings->begin(), warnings->end(), isSame)) // Each Run() checks again
    {
        warnings->push_back({kind, text});
    }
    NS_LOG_WARN(text);
    onWarning(text);
}

void
RunMonitor::WatchLateUsers()
{
    // A look at the end alone would count a user who is just then changing an affiliation.
    UpdateLateUsers();
    if (!m_late.empty())
    {
        Simulator::Schedule(Seconds(1), &RunMonitor::WatchLateUsers, this);
    }
}

std::vector<std::string>
RunMonitor::UpdateLateUsers()
{
    const auto isReady = [](const Provisioning::User* user) { return user->client->IsReady(); };
    m_late.erase(std::remove_if(m_late.begin(), m_late.end(), isReady), m_late.end());
    std::vector<std::string> names;
    for (const Provisioning::User* user : m_late)
    {
        // Like the others, a user who starts later on purpose gets half a warm-up to settle.
        if (!user->client->IsMeantToBeOff(m_warmUp / 2))
        {
            names.push_back(user->profile->name);
        }
    }
    return names;
}

void
RunMonitor::CheckLag(const TrafficSources& traffic) const
{
    const Time tolerated =
        Max(Seconds(TOLERATED_LAG_SECONDS), (Simulator::Now() - m_warmUp) * TOLERATED_LAG_SHARE);
    std::vector<std::string> behind;
    Time most;
    for (const auto& [place, talk] : traffic.GetTalk())
    {
        if (talk.traffic->GetLag() > tolerated)
        {
            behind.push_back(talk.group->name);
            most = Max(most, talk.traffic->GetLag());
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
RunMonitor::CheckBlocking(const TrafficSources& sources) const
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
    for (const Ptr<CallTraffic>& traffic : sources.GetCalls())
    {
        check(*traffic, "calls", "were never made, because all its callers were busy; add callers");
    }
    for (const Ptr<EmergencyTraffic>& traffic : sources.GetEmergencies())
    {
        check(*traffic, "emergencies", "never happened, because all its users had one; add users");
    }
}

void
RunMonitor::CheckEmergencies() const
{
    uint32_t requests = 0;
    std::vector<std::string> senders;
    for (const Provisioning::User& user : m_provisioning.GetUsers())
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

} // namespace ns3::mcptt
