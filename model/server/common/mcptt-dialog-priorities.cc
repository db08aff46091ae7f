// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-dialog-priorities.h"

#include "ns3/mcptt-resource-priority.h"

#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::mcptt
{
namespace
{

constexpr int LONGEST_RINGING_HOURS = 1;

std::string_view
BranchOf(const SipMessage& message)
{
    return message.GetParameter("Via", "branch").value_or("");
}

} // namespace

DialogPriorities::DialogPriorities(const ServiceConfiguration& service, const Time& linger)
    : m_service(service),
      m_linger(linger)
{
}

bool
DialogPriorities::AsksForPriority(const SipMessage& request) const
{
    return ResourcePriorityOf(request, m_service) > Priority::NORMAL;
}

Priority
DialogPriorities::Get(const std::string& callId) const
{
    const auto found = m_calls.find(callId);
    if (found == m_calls.end() || found->second.expiry < Simulator::Now())
    {
        return Priority::NORMAL;
    }
    return std::max(found->second.agreed, found->second.asked);
}

void
DialogPriorities::Learn(const std::string& callId, const SipMessage& message, uint16_t status)
{
    ForgetExpired();
    if (status == 0)
    {
        LearnRequest(callId, message);
    }
    else if (const auto found = m_calls.find(callId); found != m_calls.end())
    {
        LearnResponse(found->second, message, status);
    }
}

void
DialogPriorities::LearnRequest(const std::string& callId, const SipMessage& request)
{
    if (!AsksForPriority(request) && m_calls.count(callId) == 0)
    {
        return;
    }
    Call& call = m_calls[callId];
    const std::string& method = request.GetMethod();
    const std::optional<Priority> priority = ResourcePriorityOf(request, m_service);
    if (method == "BYE")
    {
        End(call);
    }
    else if (method == "ACK" || method == "CANCEL")
    {
        return;
    }
    else if (!request.GetParameter("To", "tag"))
    {
        call = {};
        call.agreed = priority.value_or(Priority::NORMAL);
        call.expiry = Simulator::Now() + m_linger;
    }
    else if (priority)
    {
        call.asked = *priority;
        call.askingBranch = BranchOf(request);
    }
}

void
DialogPriorities::LearnResponse(Call& call, const SipMessage& message, uint16_t status) const
{
    if (!call.askingBranch.empty() && call.askingBranch == BranchOf(message))
    {
        if (status >= 200)
        {
            call.agreed = status < 300 ? call.asked : call.agreed;
            call.asked = Priority::NORMAL;
            call.askingBranch.clear();
        }
    }
    else if (message.GetMethod() == "INVITE" && !call.ended && call.expiry != Time::Max())
    {
        // The first INVITE. It may ring for longer than a transaction waits for an answer.
        if (status < 200)
        {
            call.expiry = Simulator::Now() + m_linger + Hours(LONGEST_RINGING_HOURS);
        }
        else if (status < 300)
        {
            call.expiry = Time::Max();
        }
        else
        {
            End(call);
        }
    }
}

void
DialogPriorities::End(Call& call) const
{
    call.ended = true;
    call.expiry = Simulator::Now() + m_linger;
}

void
DialogPriorities::ForgetExpired()
{
    const Time now = Simulator::Now();
    if (now < m_nextSweep)
    {
        return;
    }
    m_nextSweep = now + m_linger;
    for (auto call = m_calls.begin(); call != m_calls.end();)
    {
        call = call->second.expiry < now ? m_calls.erase(call) : std::next(call);
    }
}

} // namespace ns3::mcptt
