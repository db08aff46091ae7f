// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_TRAFFIC_SOURCES_H
#define MCPTT_TRAFFIC_SOURCES_H

#include "ns3/mcptt-call-traffic.h"
#include "ns3/mcptt-emergency-traffic.h"
#include "ns3/mcptt-provisioning.h"
#include "ns3/mcptt-stream-plan.h"
#include "ns3/mcptt-talk-traffic.h"

#include <map>

namespace ns3::mcptt
{

/// The generated traffic of a deployment: talk in groups, calls and emergencies.
class TrafficSources
{
  public:
    struct Talk
    {
        const GroupDocument* group;
        Ptr<TalkTraffic> traffic;
    };

    /// The arguments must outlive it.
    TrafficSources(const Provisioning& provisioning, const StreamPlan& streams);

    // These are as in McpttHelper.
    Ptr<TalkTraffic> AddTalk(const std::string& group, double activity);
    Ptr<CallTraffic> AddCalls(const std::string& name, CallPattern pattern, double rate);
    Ptr<EmergencyTraffic> AddEmergencies(const std::string& name,
                                         const std::vector<std::string>& among,
                                         double rate,
                                         const std::vector<std::string>& within);

    /// Tells each source of talk which members may talk. Throws InputError if none may.
    void AddTalkers() const;
    void AssignStreams() const;
    /// Lets the traffic begin when the warm-up ends.
    void Start(const Time& warmUp) const;

    /// By the place of the group among all groups.
    const std::map<size_t, Talk>& GetTalk() const
    {
        return m_talk;
    }

    const std::vector<Ptr<CallTraffic>>& GetCalls() const
    {
        return m_calls;
    }

    const std::vector<Ptr<EmergencyTraffic>>& GetEmergencies() const
    {
        return m_emergencies;
    }

  private:
    /// The groups that the user can call. A temporary group takes the place of its constituents.
    std::vector<std::string> CallableGroups(const UserProfile& user) const;
    void GatherChat(const GroupDocument& group, const Time& warmUp) const;

    const Provisioning& m_provisioning;
    const StreamPlan& m_streams;
    NameTable m_callNames{"call traffic"};
    NameTable m_emergencyNames{"emergency traffic"};
    std::map<size_t, Talk> m_talk;
    std::vector<Ptr<CallTraffic>> m_calls;
    std::vector<Ptr<EmergencyTraffic>> m_emergencies;
};

} // namespace ns3::mcptt

#endif // MCPTT_TRAFFIC_SOURCES_H
