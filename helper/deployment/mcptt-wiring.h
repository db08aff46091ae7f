// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_WIRING_H
#define MCPTT_WIRING_H

#include "ns3/mcptt-access-network.h"
#include "ns3/mcptt-attachment.h"
#include "ns3/mcptt-core-network.h"
#include "ns3/mcptt-faults.h"
#include "ns3/mcptt-marking.h"
#include "ns3/mcptt-provisioning.h"
#include "ns3/mcptt-sidelink.h"

#include <map>

namespace ns3::mcptt
{

/// The networks of a deployment. It builds them, and gives each entity its attachments.
class Wiring
{
  public:
    /// The argument must outlive it.
    explicit Wiring(const Provisioning& provisioning);

    /// As in McpttHelper.
    void SetSystemDelay(const std::string& system, const std::string& other, const Time& delay);

    /// Builds the networks and configures all entities. Call it once, when all users have their
    /// positions.
    void Install();

    /// Those of the functions, then the users' on the access network, then those on the sidelink.
    const std::vector<NamedTransport>& GetTransports() const
    {
        return m_transports;
    }

    Ptr<AccessNetwork> network;
    Ptr<Sidelink> sidelink;
    Ptr<CoreNetwork> core; ///< Null if the functions are joined by fixed delays
    Time coreDelay;
    const Ptr<Marking> marking = CreateObject<Marking>();

  private:
    using Transports = std::vector<Ptr<Transport>>;

    /// The users who have this attachment.
    std::vector<AccessNetwork::User> ListUsers(bool (Provisioning::User::*has)() const) const;
    Transports InstallFixedDelays() const;
    Transports InstallCore(const AccessNetwork::Transports& access,
                           const Transports& onSidelink) const;
    /// Also lists the transport under this name.
    Ptr<Attachment> Attach(const std::string& name,
                           Attachment::Kind kind,
                           const Ptr<Transport>& transport);
    void ConfigureFunctions(const Transports& onAccess, const Transports& onCore);
    void ConfigureClients(const Transports& onAccess, const Transports& onSidelink);

    const Provisioning& m_provisioning;
    /// By the indices of both systems, the lower first.
    std::map<std::pair<size_t, size_t>, Time> m_systemDelays;
    std::map<Attachment::Kind, Ptr<Resolver>> m_resolvers;
    std::vector<NamedTransport> m_transports;
};

} // namespace ns3::mcptt

#endif // MCPTT_WIRING_H
