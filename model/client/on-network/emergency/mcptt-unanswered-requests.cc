// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-unanswered-requests.h"

#include "ns3/mcptt-sip-conventions.h"

#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::mcptt
{

uint32_t
UnansweredRequests::NoteSent()
{
    m_open[++m_sent] = Simulator::Now();
    return m_sent;
}

void
UnansweredRequests::NoteResponse(uint32_t request, const SipMessage& response)
{
    if (response.IsSuccess() || IsRefusal(response))
    {
        m_open.erase(request);
    }
}

uint32_t
UnansweredRequests::Count() const
{
    return std::count_if(m_open.begin(), m_open.end(), [](const auto& request) {
        return Simulator::Now() - request.second >= Seconds(1);
    });
}

} // namespace ns3::mcptt
