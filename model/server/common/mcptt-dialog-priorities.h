// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_DIALOG_PRIORITIES_H
#define MCPTT_DIALOG_PRIORITIES_H

#include "ns3/mcptt-documents.h"
#include "ns3/mcptt-priority.h"
#include "ns3/mcptt-sip-message.h"

#include <unordered_map>

namespace ns3::mcptt
{

/// Remembers the priority of each Call-ID. Only the requests that set a priority carry
/// Resource-Priority, but all messages of the call are to be served with it.
class DialogPriorities
{
  public:
    /// A call is remembered for `linger` after its end.
    DialogPriorities(const ServiceConfiguration& service, const Time& linger);

    bool AsksForPriority(const SipMessage& request) const;
    Priority Get(const std::string& callId) const;
    /// Learns from a request or, unless `status` is 0, from a response. `message` is that response
    /// or its request.
    void Learn(const std::string& callId, const SipMessage& message, uint16_t status);

  private:
    struct Call
    {
        Priority agreed = Priority::NORMAL;
        Priority asked = Priority::NORMAL;
        std::string askingBranch; ///< The Via branch of an unanswered request for a change
        Time expiry = Time::Max();
        bool ended = false;
    };

    void LearnRequest(const std::string& callId, const SipMessage& request);
    void LearnResponse(Call& call, const SipMessage& message, uint16_t status) const;
    void End(Call& call) const;
    void ForgetExpired();

    const ServiceConfiguration& m_service;
    Time m_linger;
    Time m_nextSweep;
    std::unordered_map<std::string, Call> m_calls; ///< Only those that have asked for priority
};

} // namespace ns3::mcptt

#endif // MCPTT_DIALOG_PRIORITIES_H
