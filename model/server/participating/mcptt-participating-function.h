// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_PARTICIPATING_FUNCTION_H
#define MCPTT_PARTICIPATING_FUNCTION_H

#include "ns3/mcptt-server-function.h"

#include <memory>

namespace ns3::mcptt
{

class Directory;
class ParticipatingCore;
class Transport;
struct System;

/// Serves the users of one system (TS 24.379 clause 6.3.2). Its edge also registers them and
/// asserts their identity, in place of an IMS core.
class ParticipatingFunction : public ServerFunction
{
  public:
    static TypeId GetTypeId();

    ParticipatingFunction();
    ~ParticipatingFunction() override;

    /// Names the function, opens its ports and enters their addresses in `system`, which belongs to
    /// `directory`. Call it once, before the run. McpttHelper does so.
    void Configure(Ptr<const Directory> directory,
                   System& system,
                   Ptr<Transport> towardsClients,
                   Ptr<Transport> towardsFunctions);

    /// Offers the media of a user's pre-established session again, or releases that session.
    void ModifyPreEstablished(const std::string& user);
    void ReleasePreEstablished(const std::string& user);

  private:
    void DoDispose() override;

    std::unique_ptr<ParticipatingCore> m_core;
    uint32_t m_mbmsThreshold = 0;
    uint32_t m_mbmsSubchannels = 0;
};

} // namespace ns3::mcptt

#endif // MCPTT_PARTICIPATING_FUNCTION_H
