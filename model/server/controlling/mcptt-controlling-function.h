// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_CONTROLLING_FUNCTION_H
#define MCPTT_CONTROLLING_FUNCTION_H

#include "ns3/mcptt-ringing-policy.h"
#include "ns3/mcptt-server-function.h"

#include "ns3/object-factory.h"

#include <memory>

namespace ns3::mcptt
{

class Attachment;
class ControllingCore;
class Directory;
struct System;

/// Owns the groups of one system, and controls their calls and floors (TS 24.379 clause 6.3.3).
class ControllingFunction : public ServerFunction
{
  public:
    static TypeId GetTypeId();

    ControllingFunction();
    ~ControllingFunction() override;

    /// Names the function and opens its port. `system` belongs to `directory`.
    /// Call it once, before the run. McpttHelper does so.
    void Configure(Ptr<const Directory> directory,
                   const System& system,
                   Ptr<Attachment> attachment);

    /// Says where the ringing policy gets positions. Without a locator, all are unknown.
    /// McpttHelper sets one that reads the mobility models of the users' nodes.
    void SetLocator(UserLocator locator);

    /// What is in progress in one of its groups (TS 24.379 annexes G.2 and G.6).
    Priority GetGroupPriority(const std::string& group) const;

  private:
    void DoDispose() override;

    ObjectFactory m_floorPolicy;
    ObjectFactory m_ringing;
    UserLocator m_locator;
    std::unique_ptr<ControllingCore> m_core;
};

} // namespace ns3::mcptt

#endif // MCPTT_CONTROLLING_FUNCTION_H
