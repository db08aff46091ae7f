// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-priority-announcer.h"

#include "ns3/mcptt-admission.h"
#include "ns3/mcptt-resource-priority.h"

#include "ns3/log.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttPriorityAnnouncer");

PriorityAnnouncer::PriorityAnnouncer(FocusCore& core,
                                     const Scope& scope,
                                     const GroupDocument& group,
                                     const GroupDocument* constituent)
    : m_core(core),
      m_scope(scope),
      m_group(group),
      m_constituent(constituent)
{
}

bool
PriorityAnnouncer::Serves(const UserProfile& user) const
{
    return m_core.GetDirectory().FindConstituent(m_group, user.name) == m_constituent &&
           m_core.GetAffiliations().IsAffiliated(m_constituent ? *m_constituent : m_group, user.id);
}

void
PriorityAnnouncer::Spread(const PriorityChange& change, const UserProfile* except) const
{
    if (change.kind == PriorityChange::NOTHING)
    {
        return;
    }
    if (!m_constituent && !m_group.constituents.empty())
    {
        SpreadToConstituents(change, nullptr);
        return;
    }
    for (const std::string& name : (m_constituent ? *m_constituent : m_group).members)
    {
        const UserProfile* user = m_core.GetDirectory().FindUser(UserId(name));
        if (user != except && Serves(*user) && !TellInCall(*user, change))
        {
            Tell(*user, change);
        }
    }
}

void
PriorityAnnouncer::SpreadToConstituents(const PriorityChange& change,
                                        const GroupDocument* except) const
{
    for (const std::string& name : m_group.constituents)
    {
        const GroupDocument& constituent = *m_core.GetDirectory().FindGroup(GroupId(name));
        if (change.kind != PriorityChange::NOTHING && &constituent != except &&
            !(m_call && m_call->InformConstituent(constituent, change)))
        {
            Tell(constituent, change);
        }
    }
}

bool
PriorityAnnouncer::TellInCall(const UserProfile& user, const PriorityChange& change) const
{
    return m_call && m_call->Inform(user, change);
}

void
PriorityAnnouncer::Tell(const UserProfile& user, const PriorityNews& news, McpttInfo body) const
{
    body.requestUri = user.id;
    const System& home = *m_core.GetDirectory().FindSystem(user.home);
    Send(home.participatingId, news, std::move(body));
}

void
PriorityAnnouncer::Tell(const GroupDocument& constituent, const PriorityNews& news) const
{
    McpttInfo body;
    body.requestUri = constituent.id;
    Send(m_core.GetDirectory().FocusOf(constituent), news, std::move(body));
}

void
PriorityAnnouncer::Send(const std::string& to, const PriorityNews& news, McpttInfo body) const
{
    NS_LOG_DEBUG(m_group.name << ": a MESSAGE tells " << body.requestUri << " of the priority");
    body.callingGroupId = m_group.id;
    SipMessage message = NewMessage(m_core.GetServiceId(), to);
    message.Include(news.Around(std::move(body)));
    SetResourcePriority(message, Priority::EMERGENCY, m_core.GetDirectory().service);
    m_core.GetAgent().SendRequest(m_scope, m_core.GetResolver().First(to), std::move(message));
}

} // namespace ns3::mcptt
