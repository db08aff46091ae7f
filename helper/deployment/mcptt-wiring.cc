// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-wiring.h"

#include "ns3/mcptt-error.h"
#include "ns3/mcptt-ideal-network.h"
#include "ns3/mcptt-lte-sidelink.h"
#include "ns3/mcptt-wording.h"

#include "ns3/log.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttWiring");

namespace
{

using Kind = Attachment::Kind;

constexpr uint32_t FIRST_CORE_ADDRESS = 0xAC100001; // 172.16.0.1
constexpr int64_t DEFAULT_CORE_DELAY_MS = 1;
constexpr size_t FUNCTIONS_PER_SYSTEM = 3;

} // namespace

Wiring::Wiring(const Provisioning& provisioning)
    : network(CreateObject<IdealNetwork>()),
      sidelink(CreateObject<LteSidelink>()),
      coreDelay(MilliSeconds(DEFAULT_CORE_DELAY_MS)),
      m_provisioning(provisioning)
{
    for (const Kind kind : {Kind::ACCESS, Kind::SIDELINK, Kind::CORE})
    {
        m_resolvers[kind] = Create<Resolver>();
    }
}

void
Wiring::SetSystemDelay(const std::string& system, const std::string& other, const Time& delay)
{
    const size_t first = m_provisioning.GetSystemNames().IndexOf(system);
    const size_t second = m_provisioning.GetSystemNames().IndexOf(other);
    if (first == second || delay.IsStrictlyNegative())
    {
        throw InputError(first == second ? "within one system, the core delay applies"
                                         : "the delay between two systems cannot be negative");
    }
    if (m_systemDelays.emplace(std::minmax(first, second), delay).first->second != delay)
    {
        throw InputError("the systems " + Quote(system) + " and " + Quote(other) +
                         " already have another delay, which holds in both directions");
    }
}

void
Wiring::Install()
{
    NodeContainer edges;
    for (const Provisioning::Functions& functions : m_provisioning.GetSystems())
    {
        edges.Add(functions.participating->GetNode());
    }
    network->SetDscps(*marking);
    const auto access = network->Install(ListUsers(&Provisioning::User::HasAccess), edges);
    Transports onCore = core ? Transports() : InstallFixedDelays();
    const auto direct = ListUsers(&Provisioning::User::HasSidelink);
    const Transports onSidelink = direct.empty() ? Transports() : sidelink->Install(direct);
    if (core)
    {
        onCore = InstallCore(access, onSidelink);
    }
    ConfigureFunctions(access.functions, onCore);
    ConfigureClients(access.users, onSidelink);
}

std::vector<AccessNetwork::User>
Wiring::ListUsers(bool (Provisioning::User::*has)() const) const
{
    std::vector<AccessNetwork::User> users;
    for (const Provisioning::User& user : m_provisioning.GetUsers())
    {
        if ((user.*has)())
        {
            users.push_back({user.profile->name, user.client->GetNode()});
        }
    }
    return users;
}

Wiring::Transports
Wiring::InstallFixedDelays() const
{
    auto links = CreateObject<DirectNetwork>(FIRST_CORE_ADDRESS);
    links->SetAttribute("Delay", TimeValue(coreDelay));
    Transports transports;
    for (size_t i = 0; i < FUNCTIONS_PER_SYSTEM * m_provisioning.GetSystems().size(); ++i)
    {
        transports.push_back(links->CreateTransport(i / FUNCTIONS_PER_SYSTEM));
    }
    for (const auto& [systems, delay] : m_systemDelays)
    {
        links->SetDelay(systems.first, systems.second, delay);
    }
    return transports;
}

Wiring::Transports
Wiring::InstallCore(const AccessNetwork::Transports& access, const Transports& onSidelink) const
{
    if (coreDelay != MilliSeconds(DEFAULT_CORE_DELAY_MS) || !m_systemDelays.empty())
    {
        throw InputError("the core network has delays of its own, so neither the core delay nor a "
                         "delay between systems can be set");
    }
    // Faults and results know an entity by its address, so no two transports may share one.
    std::set<uint32_t> taken;
    for (const Transports* others : {&access.users, &access.functions, &onSidelink})
    {
        for (const Ptr<Transport>& transport : *others)
        {
            taken.insert(transport->GetAddress());
        }
    }
    std::vector<CoreNetwork::Function> functions;
    for (const Ptr<Entity>& function : m_provisioning.ListFunctions())
    {
        functions.push_back({function->GetName(), function->GetNode()});
    }
    Transports transports = core->Install(functions, taken);
    for (size_t i = 0; i < functions.size(); ++i)
    {
        if (i >= transports.size() || !transports[i] || transports[i]->GetAddresses().empty() ||
            !taken.insert(transports[i]->GetAddress()).second)
        {
            throw InputError(core->GetInstanceTypeId().GetName() + " gives " + functions[i].name +
                             " no transport with an address of its own");
        }
    }
    return transports;
}

Ptr<Attachment>
Wiring::Attach(const std::string& name, Kind kind, const Ptr<Transport>& transport)
{
    NS_LOG_INFO(name << " is attached at " << FormatAddress(transport->GetAddress()));
    transport->SetDscps(*marking);
    m_transports.push_back({name, transport});
    return Create<Attachment>(kind, transport, m_resolvers.at(kind));
}

void
Wiring::ConfigureFunctions(const Transports& onAccess, const Transports& onCore)
{
    const auto attach = [this](const Entity& function,
                               const std::string& id,
                               Kind kind,
                               const Ptr<Transport>& transport) {
        m_resolvers.at(kind)->Add(id, {transport->GetAddress(), SIP_PORT});
        return Attach(function.GetName(), kind, transport);
    };
    const Ptr<const Directory> directory = m_provisioning.directory;
    auto access = onAccess.begin();
    auto next = onCore.begin();
    for (const auto& [system, pf, cf, ncf] : m_provisioning.GetSystems())
    {
        const auto edge = attach(*pf, system->participatingId, Kind::ACCESS, *access++);
        pf->Configure(directory,
                      *system,
                      edge,
                      attach(*pf, system->participatingId, Kind::CORE, *next++));
        cf->Configure(directory, *system, attach(*cf, system->controllingId, Kind::CORE, *next++));
        ncf->Configure(directory,
                       *system,
                       attach(*ncf, system->nonControllingId, Kind::CORE, *next++));
    }
}

void
Wiring::ConfigureClients(const Transports& onAccess, const Transports& onSidelink)
{
    const std::deque<Provisioning::User>& users = m_provisioning.GetUsers();
    std::vector<std::vector<Ptr<Attachment>>> attachments(users.size());
    auto next = onAccess.begin();
    for (size_t i = 0; i < users.size(); ++i)
    {
        if (users[i].HasAccess())
        {
            attachments[i].push_back(Attach(users[i].profile->name, Kind::ACCESS, *next++));
        }
    }
    next = onSidelink.begin();
    for (size_t i = 0; i < users.size(); ++i)
    {
        if (!users[i].HasSidelink())
        {
            continue;
        }
        UserProfile& profile = *users[i].profile;
        const uint32_t address = (*next)->GetAddress();
        if (users[i].HasAccess() && attachments[i][0]->GetTransport().GetAddress() == address)
        {
            throw InputError(Quote(profile.name) + " would have the address " +
                             FormatAddress(address) +
                             " both on the access network and on the sidelink");
        }
        profile.sidelinkAddress = address;
        m_resolvers.at(Kind::SIDELINK)->Add(profile.id, {address, MONP_PORT});
        attachments[i].push_back(Attach(profile.name, Kind::SIDELINK, *next++));
    }
    for (size_t i = 0; i < users.size(); ++i)
    {
        if (!users[i].outside) // A Gateway takes the transport of an outside user.
        {
            users[i].client->Configure(m_provisioning.directory, attachments[i]);
        }
    }
}

} // namespace ns3::mcptt
