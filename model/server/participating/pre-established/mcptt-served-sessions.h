// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SERVED_SESSIONS_H
#define MCPTT_SERVED_SESSIONS_H

#include "ns3/mcptt-registrar.h"
#include "ns3/mcptt-served-session.h"

#include <unordered_map>

// This folder is the participating function's end of pre-established sessions, which let a client
// join a call without a new SIP dialog and new ports.
//
// ServedSessions admits the requests and owns the sessions. A ServedSession is one user's SIP
// dialog, and carries one call at a time. Its ServedCallControl sends Connect and Disconnect.

namespace ns3::mcptt
{

/// The pre-established sessions of a participating function: one for each user who wants one.
class ServedSessions
{
  public:
    /// `registrar` must outlive this object.
    ServedSessions(const ServedSession::Context& context, const Registrar& registrar);

    /// Takes a client's requests to the sessions' service identity, and returns false for others.
    /// A REFER for a call stays with `responder`, substituted by its INVITE.
    bool Offer(SipResponder& responder);
    /// Returns null if the user has no session.
    ServedSession* Find(const std::string& user);
    /// Closes the user's session, if there is one.
    void Release(const std::string& user);

  private:
    void Establish(SipResponder& invite, const UserProfile& user);
    /// Returns false if the REFER is to go on as an INVITE.
    bool OnRefer(SipResponder& refer, const UserProfile& user);

    ServedSession::Context m_context;
    const Registrar& m_registrar;
    std::string m_serviceId;
    std::unordered_map<std::string, std::unique_ptr<ServedSession>> m_sessions; ///< By user
};

} // namespace ns3::mcptt

#endif // MCPTT_SERVED_SESSIONS_H
