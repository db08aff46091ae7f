// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_PARTICIPATING_FUNCTION_H
#define MCPTT_PARTICIPATING_FUNCTION_H

#include "ns3/mcptt-server-function.h"

#include "ns3/object-factory.h"

#include <memory>

// The participating function is the server that a user's client talks to. It knows where the client
// is, and carries the user's part in each call to and from the call's controlling function.
//
// ParticipatingFunction is the ns-3 application. Its ParticipatingCore owns everything else, and
// hands each SIP request to the part that deals with it:
//
// - The subfolder registration keeps track of the clients and of their authorised users.
// - The subfolder presence keeps each user's affiliations and functional aliases.
// - The subfolder pre-established keeps the sessions that clients set up ahead of their calls.
// - mcptt-participating-calls.h checks an INVITE or a MESSAGE against the user's profile. An
//   admitted INVITE gets a CallBridge, which joins the client to the controlling function, and
//   which may have a ConferenceRelay for the list of participants.
// - Redirections transfers and forwards private calls, ServedMbms broadcasts group calls, and
//   ServedReturns notices that a client is reachable again.

namespace ns3::mcptt
{

class Attachment;
class Directory;
class ParticipatingCore;
struct System;

/// Serves the users of one system (TS 24.379 clause 6.3.2). Its edge also registers them and
/// asserts their identity, in place of an IMS core.
class ParticipatingFunction : public ServerFunction
{
  public:
    static TypeId GetTypeId();

    ParticipatingFunction();
    ~ParticipatingFunction() override;

    /// Names the function and opens its ports. `system` belongs to `directory`.
    /// Call it once, before the run. McpttHelper does so.
    void Configure(Ptr<const Directory> directory,
                   const System& system,
                   Ptr<Attachment> towardsClients,
                   Ptr<Attachment> towardsFunctions);

    /// Offers the media of a user's pre-established session again, or releases that session.
    void ModifyPreEstablished(const std::string& user);
    void ReleasePreEstablished(const std::string& user);

  private:
    void DoDispose() override;

    std::unique_ptr<ParticipatingCore> m_core;
    ObjectFactory m_mbmsPolicy;
    uint32_t m_mbmsThreshold = 0;
    uint32_t m_mbmsSubchannels = 0;
};

} // namespace ns3::mcptt

#endif // MCPTT_PARTICIPATING_FUNCTION_H
