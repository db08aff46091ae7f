// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_DEPLOYMENT_H
#define MCPTT_DEPLOYMENT_H

#include "ns3/mcptt-attachment.h"
#include "ns3/mcptt-directory.h"
#include "ns3/mcptt-helper.h"
#include "ns3/mcptt-name-table.h"
#include "ns3/mcptt-switched-client.h"

#include <deque>
#include <map>
#include <set>

namespace ns3::mcptt
{

/// What McpttHelper has been told, and the steps that make a running simulation of it.
/// Scripts use McpttHelper.
struct Deployment
{
    struct Functions
    {
        System* system;
        Ptr<ParticipatingFunction> participating;
        Ptr<ControllingFunction> controlling;
        Ptr<NonControllingFunction> nonControlling;
    };

    struct Press
    {
        Time start;
        Time end;
        std::string group;
    };

    struct User
    {
        UserProfile* profile;
        Ptr<SwitchedClient> client;
        Placement placement;
        std::map<Time, Press> presses = {}; ///< For groups, by their ends. None overlap
        bool late = false;                  ///< Not seen ready since the warm-up ended
        bool outside = false;
    };

    struct Group
    {
        GroupDocument* document;
        Ptr<TalkTraffic> traffic = {};
    };

    /// The streams that AssignStreams() reserves.
    static constexpr int64_t STREAMS = int64_t{1} << 49;

    Deployment();

    /// Itself, if it can still be changed.
    Deployment& Unbuilt();
    /// Throws InputError if an outside client plays the user.
    User& SimulatedUser(const std::string& name);

    Ptr<CallTraffic> AddCallTraffic(const std::string& name, CallPattern pattern, double rate);
    Ptr<EmergencyTraffic> AddEmergencyTraffic(const std::string& name,
                                              const std::vector<std::string>& among,
                                              double rate,
                                              const std::vector<std::string>& within);
    GroupDocument& AddTemporaryGroup(const std::string& name,
                                     const std::vector<std::string>& constituents);
    /// The groups that the user can call: a temporary one stands for its constituents.
    std::vector<std::string> CallableGroups(const UserProfile& user) const;
    void Install();
    /// Fixes the streams of the network, the entities and the traffic.
    void AssignStreams() const;
    void CheckRun();

    Ptr<Directory> directory = Create<Directory>();
    Ptr<Timers> timers = CreateObject<Timers>();
    Ptr<MediaSettings> media = CreateObject<MediaSettings>();
    Ptr<KeyManagementServer> keyServer = CreateObject<KeyManagementServer>();
    Ptr<AccessNetwork> network;
    Ptr<Sidelink> sidelink;
    Time coreDelay = MilliSeconds(1);
    std::map<std::pair<size_t, size_t>, Time> systemDelays; ///< By both indices, the lower first
    Time warmUp = Seconds(2);
    int64_t firstStream = STREAMS; ///< Clear of the low numbers that scripts assign
    std::function<void(const std::string&)> warn;
    std::shared_ptr<std::vector<RunWarning>> warnings = std::make_shared<std::vector<RunWarning>>();
    std::set<Time> actionTimes;
    std::set<Time> faultTimes; ///< When they begin

    NameTable systemNames{"system"};
    NameTable userNames{"user"};
    NameTable groupNames{"group"};
    NameTable aliasNames{"functional alias"};
    NameTable callTrafficNames{"call traffic"};
    NameTable emergencyTrafficNames{"emergency traffic"};
    std::vector<Functions> systems; ///< These three are in the order of their names
    std::deque<User> users;
    std::vector<Group> groups;
    std::vector<Ptr<CallTraffic>> callTraffic;
    std::vector<Ptr<EmergencyTraffic>> emergencyTraffic;

    std::vector<NamedTransport> transports;
    FaultInjector faults;
    bool installed = false;

  private:
    /// Keeps the warning for the results, and hands it to `warn`.
    void Warn(const char* kind, const std::string& text) const;
    void CheckCoverage() const;
    void CheckDocuments() const;
    void CheckRegrouping(const Group& group) const;
    std::vector<Time> PlaceUsers();
    void Connect();
    void ConnectSidelink();
    void ConfigureClients(bool offNetwork,
                          const std::vector<Ptr<Transport>>& theirTransports,
                          Ptr<Resolver> resolver);
    void CheckModes() const;
    void StartClients(const std::vector<Time>& starts);
    void AddTalkers(const Group& group) const;
    void StartTraffic() const;
    void GatherChat(const GroupDocument& group) const;
    void CheckLag() const;
    void CheckBlocking() const;
    void CheckEmergencies() const;
    void EndWarmUp();
    void WatchLateUsers();
    /// Those of the late users who are still not ready.
    std::vector<std::string> UpdateLateUsers();
    int64_t StreamOf(const char* purpose, const std::string& name) const;
};

} // namespace ns3::mcptt

#endif // MCPTT_DEPLOYMENT_H
