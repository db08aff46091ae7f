// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-sidelink.h"

#include "ns3/mcptt-error.h"

namespace ns3::mcptt
{
namespace
{

/// The hosts of 192.168.0.0/16.
constexpr size_t MOST_USERS = 65534;

} // namespace

NS_OBJECT_ENSURE_REGISTERED(Sidelink);

TypeId
Sidelink::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::mcptt::Sidelink").SetParent<Object>().SetGroupName("Mcptt");
    return tid;
}

void
Sidelink::BeginInstall(const std::vector<AccessNetwork::User>& users)
{
    if (m_installed)
    {
        throw InputError("a sidelink can be installed only once");
    }
    if (users.size() > MOST_USERS)
    {
        throw InputError("a sidelink carries at most " + std::to_string(MOST_USERS) + " users");
    }
    m_installed = true;
}

} // namespace ns3::mcptt
