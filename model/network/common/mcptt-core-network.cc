// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-core-network.h"

namespace ns3::mcptt
{

NS_OBJECT_ENSURE_REGISTERED(CoreNetwork);

TypeId
CoreNetwork::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::mcptt::CoreNetwork").SetParent<Object>().SetGroupName("Mcptt");
    return tid;
}

} // namespace ns3::mcptt
