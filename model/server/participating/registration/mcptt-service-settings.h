// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SERVICE_SETTINGS_H
#define MCPTT_SERVICE_SETTINGS_H

#include "ns3/mcptt-bindings.h"

namespace ns3::mcptt
{

/// Answers PUBLISH and SUBSCRIBE of the event package poc-settings, by which a client has its user
/// authorised, publishes its answer mode and logs off (TS 24.379 clause 7.3).
class ServiceSettings
{
  public:
    /// The arguments must outlive this object. `access` is the agent towards the clients.
    ServiceSettings(const Scope& scope, SipAgent& access, const System& system, Bindings& bindings);

    /// Returns false, and does not answer, if the request is of another kind.
    bool Offer(const SipMessage& request, SipResponder& responder);

  private:
    using Registration = Bindings::Registration;

    void OnPublish(const SipMessage& request, SipResponder& responder, Registration& client);
    void OnSettings(const SipMessage& request, SipResponder& responder, Registration& client);
    void OnSubscribe(SipResponder& responder, Registration& client);
    void KeepSettings(const SipMessage& request, SipResponder& responder, Registration& client);

    const Scope& m_scope;
    SipAgent& m_agent;
    const System& m_system;
    Bindings& m_bindings;
};

} // namespace ns3::mcptt

#endif // MCPTT_SERVICE_SETTINGS_H
