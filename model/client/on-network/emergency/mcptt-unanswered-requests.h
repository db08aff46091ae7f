// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_UNANSWERED_REQUESTS_H
#define MCPTT_UNANSWERED_REQUESTS_H

#include "ns3/mcptt-sip-message.h"

#include "ns3/nstime.h"

#include <map>

namespace ns3::mcptt
{

/// Counts a client's alerts and upgrades that the system has not taken. No KPI measures them, so
/// without this count a lost call for help would show nowhere.
class UnansweredRequests
{
  public:
    /// Returns a number for NoteResponse().
    uint32_t NoteSent();
    void NoteResponse(uint32_t request, const SipMessage& response);

    /// Counts those that have failed, or have been open for longer than a call's set-up may take.
    uint32_t Count() const;

  private:
    std::map<uint32_t, Time> m_open; ///< When each was sent. A request that fails is never removed
    uint32_t m_sent = 0;
};

} // namespace ns3::mcptt

#endif // MCPTT_UNANSWERED_REQUESTS_H
