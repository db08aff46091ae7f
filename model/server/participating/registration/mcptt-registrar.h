// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_REGISTRAR_H
#define MCPTT_REGISTRAR_H

#include "ns3/mcptt-service-settings.h"

// This folder tells the participating function who its users are and where they can be reached.
//
// Bindings is the table of registered clients and of the users who are authorised on them. Two
// classes change it: Registrar answers REGISTER, and ServiceSettings answers the PUBLISH by which a
// user is authorised or logs off. The rest of the function uses only the Registrar, to look a
// client up or to learn that a user has logged on or off.

namespace ns3::mcptt
{

/// Registers and authorises the clients of one system (RFC 3261 clause 10.3, TS 24.379 clause 7.3).
class Registrar
{
  public:
    using Observer = Bindings::Observer;

    /// The arguments must outlive this object. `access` is the agent towards the clients.
    Registrar(const Scope& scope,
              SipAgent& access,
              const Directory& directory,
              const System& system);

    void AddObserver(Observer observer)
    {
        m_bindings.AddObserver(std::move(observer));
    }

    /// Takes REGISTER, and PUBLISH and SUBSCRIBE of poc-settings. Returns false for other requests.
    bool Offer(const SipMessage& request, SipResponder& responder);

    /// The authorised sender of a request, by its P-Preferred-Identity or From and its source; or
    /// null. Do not keep the pointer beyond the current event.
    const Binding* Assert(const SipMessage& request) const;

    /// The client on which this user is authorised; or null. Do not keep the pointer either.
    const Binding* Find(const std::string& mcpttId) const
    {
        return m_bindings.Find(mcpttId);
    }

  private:
    using Registration = Bindings::Registration;

    void OnRegister(const SipMessage& request, SipResponder& responder);
    SipMessage ListBinding(const std::string& publicId) const;

    const Directory& m_directory;
    const System& m_system;
    Bindings m_bindings;
    ServiceSettings m_settings;
};

} // namespace ns3::mcptt

#endif // MCPTT_REGISTRAR_H
