// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_NON_CONTROLLING_FUNCTION_H
#define MCPTT_NON_CONTROLLING_FUNCTION_H

#include "ns3/mcptt-server-function.h"

#include <memory>

namespace ns3::mcptt
{

class Attachment;
class Directory;
class NonControllingCore;
struct System;

/// Serves those groups of one system that are constituents of a temporary group: it keeps their
/// affiliations, and joins their members to that group's calls (TS 24.379 clause 6.3.4).
class NonControllingFunction : public ServerFunction
{
  public:
    static TypeId GetTypeId();

    NonControllingFunction();
    ~NonControllingFunction() override;

    /// As ControllingFunction::Configure().
    void Configure(Ptr<const Directory> directory,
                   const System& system,
                   Ptr<Attachment> attachment);

  private:
    void DoDispose() override;

    std::unique_ptr<NonControllingCore> m_core;
};

} // namespace ns3::mcptt

#endif // MCPTT_NON_CONTROLLING_FUNCTION_H
