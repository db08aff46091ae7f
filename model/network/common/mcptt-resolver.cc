// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-resolver.h"

#include "ns3/log.h"

#include <algorithm>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttResolver");

void
Resolver::Add(const std::string& id, const Endpoint& endpoint)
{
    NS_LOG_INFO(id << " is at " << FormatAddress(endpoint.address) << ':' << endpoint.port);
    m_endpoints[id].push_back(endpoint);
}

const std::vector<Endpoint>&
Resolver::Resolve(const std::string& id) const
{
    static const std::vector<Endpoint> none;
    const auto found = m_endpoints.find(id);
    return found == m_endpoints.end() ? none : found->second;
}

Endpoint
Resolver::First(const std::string& id) const
{
    const std::vector<Endpoint>& endpoints = Resolve(id);
    NS_ASSERT_MSG(!endpoints.empty(), id << " is not on this network");
    return endpoints.empty() ? Endpoint{} : endpoints.front();
}

bool
Resolver::Knows(const std::string& id) const
{
    return m_endpoints.count(id) != 0;
}

bool
Resolver::IsAt(const std::string& id, uint32_t address) const
{
    const std::vector<Endpoint>& endpoints = Resolve(id);
    return std::any_of(endpoints.begin(), endpoints.end(), [address](const Endpoint& endpoint) {
        return endpoint.address == address;
    });
}

} // namespace ns3::mcptt
