// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_DEPLOYMENT_HELPER_H
#define MCPTT_DEPLOYMENT_HELPER_H

#include "ns3/mcptt-access-network.h"
#include "ns3/mcptt-call-traffic.h"
#include "ns3/mcptt-client.h"
#include "ns3/mcptt-controlling-function.h"
#include "ns3/mcptt-core-network.h"
#include "ns3/mcptt-documents.h"
#include "ns3/mcptt-emergency-traffic.h"
#include "ns3/mcptt-error.h"
#include "ns3/mcptt-faults.h"
#include "ns3/mcptt-key-management.h"
#include "ns3/mcptt-marking.h"
#include "ns3/mcptt-media-settings.h"
#include "ns3/mcptt-non-controlling-function.h"
#include "ns3/mcptt-participating-function.h"
#include "ns3/mcptt-placement.h"
#include "ns3/mcptt-run-warning.h"
#include "ns3/mcptt-sidelink.h"
#include "ns3/mcptt-start-up.h"
#include "ns3/mcptt-talk-traffic.h"

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

namespace ns3::mcptt
{

class Deployment;

/**
 * Builds an MCPTT deployment and says what its users do:
 *
 *     McpttHelper mcptt;
 *     mcptt.AddUsers("crew", 5);
 *     mcptt.AddGroup("ops", {"crew"});
 *     mcptt.Press(Seconds(3), "crew-1", "ops", Seconds(2));
 *     mcptt.Run(Seconds(10));
 *     Simulator::Destroy();
 *
 * Users, groups, aliases and systems go by name, and must be added before they are named. Where a
 * parameter is called `users`, the name of a set stands for all of its users. Times count from the
 * start of the simulation. A request that cannot be met throws InputError. Keep the helper until
 * the run ends.
 */
class McpttHelper
{
  public:
    static constexpr uint32_t MAX_USERS = 200'000;

    /// Starts with the system "main" and an IdealNetwork.
    McpttHelper();
    /// The same, with the functions of "main" on your nodes.
    explicit McpttHelper(const FunctionNodes& nodes);
    ~McpttHelper();
    McpttHelper(const McpttHelper&) = delete;
    McpttHelper& operator=(const McpttHelper&) = delete;

    // The deployment. Call these before Install().

    void SetNetwork(Ptr<AccessNetwork> network);
    /// What carries off-network users; an LteSidelink by default.
    void SetSidelink(Ptr<Sidelink> sidelink);
    /// Lets the functions reach each other over this network, such as an IpCoreNetwork. The core
    /// delay and the delays between systems must then be left as they are.
    void SetCoreNetwork(Ptr<CoreNetwork> core);
    /// The one-way delay between two functions; 1 ms by default.
    void SetCoreDelay(Time delay);
    /// Clients start during its first half, and generated traffic at its end; 2 s by default.
    void SetWarmUp(Time warmUp);

    /// Adds the functions "pf:NAME", "cf:NAME" and "ncf:NAME", each on a new node.
    void AddSystem(const std::string& name);
    /// The same on your nodes.
    void AddSystem(const std::string& name, const FunctionNodes& nodes);
    /// The one-way delay between the functions of two systems, in both directions. It replaces the
    /// core delay for them.
    void SetSystemDelay(const std::string& system, const std::string& other, Time delay);

    /// Adds a user on a new node.
    Ptr<Client> AddUser(const std::string& name, const Placement& placement = {});
    /// Adds a user on your node, which is placed only if it has no MobilityModel at Install().
    Ptr<Client> AddUser(const std::string& name, Ptr<Node> node);
    /// These add the set NAME, of the users NAME-1, NAME-2 and so on, and return their names.
    std::vector<std::string> AddUsers(const std::string& name,
                                      uint32_t count,
                                      const Placement& placement = {});
    std::vector<std::string> AddUsers(const std::string& name, const NodeContainer& nodes);
    /// Puts a user into the set of this name, which is made if need be.
    void AddToSet(const std::string& set, const std::string& user);
    /// Leaves these users to clients outside the simulation, which a Gateway lets in. They are
    /// provisioned and attached, but their own clients never start. Call it before naming them.
    void SetOutside(const std::string& users);
    /// Attaches these users to the sidelink as well as to the access network. To attach a user to
    /// the sidelink alone, set `offNetwork` in its profile.
    void AttachToSidelink(const std::string& users);

    GroupDocument& AddGroup(const std::string& name, const std::vector<std::string>& users);
    /// Deals the users, in order, into the groups NAME-1, NAME-2 and so on of `size` members each;
    /// the last takes what is left. Returns the groups' names.
    std::vector<std::string> AddGroups(const std::string& name,
                                       const std::vector<std::string>& users,
                                       uint32_t size);

    /// Joins two or more groups, which may name split ones, for the whole run. Their members then
    /// call the temporary group, and no longer their own.
    GroupDocument& AddTemporaryGroup(const std::string& name,
                                     const std::vector<std::string>& constituents);

    /// Lets users activate a functional alias, which they do once they are authorised.
    AliasDocument& GrantAlias(const std::string& users, const std::string& alias);

    /// Makes the members of a group talk for the share `activity` of the time. Those of a chat
    /// group join its call during the warm-up, and stay.
    Ptr<TalkTraffic> AddTalkTraffic(const std::string& group, double activity);
    /// Generates private or first-to-answer calls, `rate` a second. The pattern may name sets.
    Ptr<CallTraffic> AddCallTraffic(const std::string& name, CallPattern pattern, double rate);
    /// Generates emergencies, `rate` a second, each in one of its user's groups. `groups` may name
    /// split groups, and narrows the choice unless it is empty.
    Ptr<EmergencyTraffic> AddEmergencyTraffic(const std::string& name,
                                              const std::vector<std::string>& users,
                                              double rate,
                                              const std::vector<std::string>& groups = {});

    // Its parts. Change settings and documents before Install().

    Ptr<AccessNetwork> GetNetwork() const;
    Ptr<Sidelink> GetSidelink() const;
    Time GetCoreDelay() const;
    Time GetWarmUp() const;
    /// The DSCP of each kind of traffic.
    Ptr<Marking> GetMarking() const;
    Ptr<Timers> GetTimers() const;
    Ptr<MediaSettings> GetMediaSettings() const;
    Ptr<KeyManagementServer> GetKeyManagementServer() const;
    ServiceConfiguration& GetServiceConfiguration();
    UserProfile& GetProfile(const std::string& user);
    GroupDocument& GetGroup(const std::string& group);
    AliasDocument& GetAlias(const std::string& alias);
    const std::vector<Ptr<CallTraffic>>& GetCallTraffic() const;
    /// Every source of generated traffic, named "talk:GROUP", "calls:NAME" or "emergencies:NAME".
    std::vector<std::pair<std::string, Ptr<Object>>> GetTraffic() const;
    Ptr<Client> GetClient(const std::string& user) const;
    /// Whether the user has a sidelink attachment, alone or beside one to the access network.
    bool IsOnSidelink(const std::string& user) const;
    std::vector<std::string> GetOutsideUsers() const;
    Ptr<ParticipatingFunction> GetParticipatingFunction(const std::string& system = "main") const;
    Ptr<ControllingFunction> GetControllingFunction(const std::string& system = "main") const;
    Ptr<NonControllingFunction> GetNonControllingFunction(const std::string& system = "main") const;
    /// The users of a set, or the one user of this name.
    std::vector<std::string> GetUserNames(const std::string& users) const;
    /// The users that these names stand for, each once, as Client::CallFirstToAnswer() takes them.
    /// Throws InputError if they are too many for one INVITE.
    std::vector<std::string> GetCallList(const std::vector<std::string>& users) const;
    /// The groups that AddGroups() made under this name, or the one group of this name.
    std::vector<std::string> GetGroupNames(const std::string& groups) const;
    /// The users of a set, or the one user or function of this name.
    std::vector<std::string> GetEntityNames(const std::string& name) const;
    /// The name of each group that has a member on the sidelink, by its multicast address.
    std::map<uint32_t, std::string> GetMulticastGroups() const;
    /// The functions, then the clients.
    std::vector<Ptr<Entity>> GetEntities() const;
    /// Call it after Install().
    const std::vector<NamedTransport>& GetTransports() const;

    // What happens. Call these before or after Install().

    /// Holds the PTT button for `hold`; with an empty `group`, in the current call. Where presses
    /// of one user overlap, the button stays down until the last of them ends. It cuts the user's
    /// generated talk short.
    void Press(Time at,
               const std::string& users,
               const std::string& group,
               Time hold,
               const GroupCallOptions& options = {});
    /// Does anything else that a Client offers: `Schedule(at, "crew", &Client::HangUp)`.
    void Schedule(Time at, const std::string& users, std::function<void(Client&)> action);
    void AddDrop(const Drop& drop);
    void AddOutage(const Outage& outage);
    void AddBadSignature(const BadSignature& fault);

    // The run.

    /// Moves the random streams, which are fixed in any case, and returns how many it reserves.
    /// Those of a user, group or function follow from its name, so adding one disturbs no other.
    /// Positions are drawn by Install().
    int64_t AssignStreams(int64_t stream);
    /// Warnings go to standard error unless a handler takes them.
    void SetWarningHandler(std::function<void(const std::string&)> handler);
    /// All the warnings so far, whoever has handled them. The list grows, and may outlive the
    /// helper.
    std::shared_ptr<const std::vector<RunWarning>> GetWarnings() const;
    /// Tells from when to measure, given the traffic, actions and faults so far:
    /// `options.measureFrom = mcptt.GetStartUp().GetEnd(duration)`.
    StartUp GetStartUp() const;

    /// Builds the network and configures all entities, once, before the simulation starts.
    /// It warns of users whom no cell covers.
    /// At the end of the warm-up, Simulator::Run() throws RunError if a user is not attached.
    void Install();
    /// Calls Install() if need be, simulates `duration` more, and calls CheckRun(). Returns false,
    /// without that check, if something else stopped the simulator first.
    bool Run(Time duration);
    /// Throws RunError if a user is not attached. Warns of users who never became ready, of talk
    /// that fell behind, of generated calls and emergencies that were blocked, and of faults that
    /// had no effect. Call it after your own Simulator::Run().
    void CheckRun();

  private:
    std::unique_ptr<Deployment> m_deployment;
};

} // namespace ns3::mcptt

#endif // MCPTT_DEPLOYMENT_HELPER_H
