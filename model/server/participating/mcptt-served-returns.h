// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SERVED_RETURNS_H
#define MCPTT_SERVED_RETURNS_H

#include "ns3/mcptt-documents.h"
#include "ns3/mcptt-link-watch.h"
#include "ns3/mcptt-sip-message.h"

#include <unordered_map>

namespace ns3::mcptt
{

class ParticipatingCore;

/// What a participating function does for a client that is reachable again, which it learns from a
/// REGISTER or OPTIONS: it sends what has been waiting for the client, and tells the functions of
/// the group calls that the user has missed (TS 24.379 clause 10.1.1.4.6).
class ServedReturns
{
  public:
    explicit ServedReturns(ParticipatingCore& core);

    /// The user's part in a call of this group has ended, with this response, BYE or CANCEL.
    void NoteEnd(const UserProfile& user, const std::string& groupId, const SipMessage& content);
    /// Looks at a client's request, and does not answer it.
    void NoteRequest(const SipMessage& request);

  private:
    ParticipatingCore& m_core;
    Attachment::Watch m_accessLink;
    std::unordered_map<const UserProfile*, Names> m_missed; ///< Group IDs; never iterated
};

} // namespace ns3::mcptt

#endif // MCPTT_SERVED_RETURNS_H
