// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SERVED_SESSIONS_H
#define MCPTT_SERVED_SESSIONS_H

#include "ns3/mcptt-served-session.h"

#include <unordered_map>

namespace ns3::mcptt
{

/// The pre-established sessions of a participating function: one for each user who wants one.
class ServedSessions
{
  public:
    explicit ServedSessions(ParticipatingCore& core);

    /// Takes a client's requests to the sessions' service identity, and returns false for others.
    /// A REFER for a call stays with `responder`, substituted by its INVITE.
    bool Offer(SipResponder& responder);
    /// Null if the user has none.
    ServedSession* Find(const std::string& user);

  private:
    void Establish(SipResponder& invite, const UserProfile& user);
    /// Returns false if the REFER is to go on as an INVITE.
    bool OnRefer(SipResponder& refer, const UserProfile& user);

    ParticipatingCore& m_core;
    std::string m_serviceId;
    std::unordered_map<std::string, ServedSession> m_sessions; ///< Never iterated
};

} // namespace ns3::mcptt

#endif // MCPTT_SERVED_SESSIONS_H
