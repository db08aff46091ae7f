// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-return-notices.h"

#include "ns3/mcptt-sip-conventions.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttReturnNotices");

ReturnNotices::ReturnNotices(const Scope& scope,
                             SipAgent& agent,
                             Attachment& attachment,
                             const Directory& directory,
                             const std::string& serviceId,
                             FunctionHandler onFunction,
                             MemberHandler onMember)
    : m_scope(scope),
      m_agent(agent),
      m_resolver(attachment.GetResolver()),
      m_directory(directory),
      m_serviceId(serviceId),
      m_onFunction(std::move(onFunction)),
      m_onMember(std::move(onMember)),
      m_link(WatchReturn(scope, attachment, [this] { OnLinkUp(); }))
{
}

bool
ReturnNotices::Offer(const SipMessage& request, SipResponder& responder)
{
    if (request.GetMethod() != "OPTIONS" || BareUri(request.GetUri()) != m_serviceId)
    {
        return false;
    }
    const uint32_t sender = request.GetSource().address;
    const std::vector<std::string> functions = ListOtherFunctions();
    if (std::none_of(functions.begin(), functions.end(), [&](const std::string& function) {
            return m_resolver.IsAt(function, sender);
        }))
    {
        return false;
    }
    responder.Respond(200);
    if (const auto info = InfoOf(request); !info)
    {
        Resume(sender);
    }
    else if (const GroupDocument* group = m_directory.FindGroup(info->requestUri);
             group && m_onMember)
    {
        m_onMember(*group, m_directory.FindUser(info->callingUserId));
    }
    return true;
}

void
ReturnNotices::Tell(const std::string& to,
                    const GroupDocument& group,
                    const UserProfile* user) const
{
    McpttInfo info;
    info.requestUri = group.id;
    info.callingUserId = user ? user->id : "";
    SipMessage notice = NewNotice(to);
    AddInfo(notice, info);
    m_agent.SendRequest(m_scope, m_resolver.First(to), std::move(notice));
}

bool
ReturnNotices::IsJustAfterOutage() const
{
    return Simulator::Now() < m_settled;
}

void
ReturnNotices::OnLinkUp()
{
    for (const std::string& function : ListOtherFunctions())
    {
        // The peer resets a TCP connection that it gave up in the outage. The next one is new.
        const auto repeat = [this, function](const SipMessage& response) {
            if (response.GetStatus() == 503)
            {
                m_agent.SendRequest(m_scope, m_resolver.First(function), NewNotice(function));
            }
        };
        m_agent.SendDetached(m_scope, m_resolver.First(function), NewNotice(function), repeat);
    }
    Resume(std::nullopt);
}

/// The handler comes first, since it may withdraw requests that are out of date.
void
ReturnNotices::Resume(std::optional<uint32_t> function)
{
    NS_LOG_INFO(m_serviceId << (function ? " learns that a peer is back" : " is back")
                            << " from an outage");
    m_settled = Simulator::Now() + m_scope.Get(TimerId::SipT2);
    m_onFunction(function);
    m_agent.Resume(function);
}

std::vector<std::string>
ReturnNotices::ListOtherFunctions() const
{
    std::vector<std::string> others;
    for (const System& system : m_directory.GetSystems())
    {
        for (const std::string& function :
             {system.participatingId, system.controllingId, system.nonControllingId})
        {
            if (function != m_serviceId && m_resolver.Knows(function))
            {
                others.push_back(function);
            }
        }
    }
    return others;
}

SipMessage
ReturnNotices::NewNotice(const std::string& to) const
{
    SipMessage notice = SipMessage::Request("OPTIONS", to);
    notice.Add("From", SipNameAddr(m_serviceId));
    AssertIdentity(notice, m_serviceId);
    return notice;
}

} // namespace ns3::mcptt
