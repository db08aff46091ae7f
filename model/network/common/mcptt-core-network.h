// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_CORE_NETWORK_H
#define MCPTT_CORE_NETWORK_H

#include "ns3/mcptt-transport.h"

#include "ns3/node.h"

#include <set>

namespace ns3::mcptt
{

/// The nodes of the three functions of one system. A null member stands for a new node.
struct FunctionNodes
{
    Ptr<Node> participating = {};
    Ptr<Node> controlling = {};
    Ptr<Node> nonControlling = {};
};

/// A network between the functions, in place of the fixed delays that McpttHelper gives them.
class CoreNetwork : public Object
{
  public:
    struct Function
    {
        std::string name; ///< Such as "cf:main"
        Ptr<Node> node;
    };

    static TypeId GetTypeId();

    /// Builds the network, once, before the simulation starts. Returns a transport for each
    /// function, in their order and with its address. The addresses in `taken` belong to the access
    /// network or the sidelink. Throws InputError if it cannot serve these functions.
    virtual std::vector<Ptr<Transport>> Install(const std::vector<Function>& functions,
                                                const std::set<uint32_t>& taken) = 0;
};

} // namespace ns3::mcptt

#endif // MCPTT_CORE_NETWORK_H
