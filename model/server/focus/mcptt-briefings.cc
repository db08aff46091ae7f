// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-briefings.h"

#include "ns3/mcptt-resource-priority.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttBriefings");

Briefings::Briefings(const FocusSession& session, GroupEmergency& emergency)
    : m_session(session),
      m_emergency(emergency)
{
}

bool
Briefings::Inform(SessionLeg& leg, const PriorityChange& change)
{
    Briefing& briefing = m_briefings[leg.GetUser().name];
    briefing.stale = briefing.reinviting || !leg.IsEstablished();
    if (!briefing.stale)
    {
        Reinvite(leg, change);
    }
    return !briefing.stale;
}

void
Briefings::AcceptChange(SessionLeg& leg, SipResponder& request, const McpttInfo& info)
{
    const UserProfile& user = leg.GetUser();
    SipMessage content;
    content.Add("Supported", "tdialog");
    if (!info.emergency && !info.imminentPeril)
    {
        leg.AcceptChange(request, std::move(content));
        return;
    }
    const PriorityChange change = TakeRequest(user, request.GetRequest(), info);
    WarnOfVerdict(user, content);
    const bool upgrade = info.emergency == true || info.imminentPeril == true;
    leg.AcceptChange(request,
                     std::move(content),
                     upgrade ? std::optional(m_emergency.GetPriorityOf(user)) : std::nullopt);
    FollowUp(leg);
    m_emergency.GetAnnouncer().Spread(change, &user);
}

PriorityChange
Briefings::TakeRequest(const UserProfile& user, const SipMessage& request, const McpttInfo& info)
{
    PriorityChange change = m_emergency.Apply(user, request, info);
    const Priority asked = ResourcePriorityOf(request, m_session.GetCore().GetDirectory().service)
                               .value_or(Priority::NORMAL);
    if (HasIndication(info) || asked != m_emergency.GetPriority())
    {
        Briefing& briefing = m_briefings[user.name];
        briefing.stale |= briefing.reinviting; // Our older re-INVITE arrives after this answer.
        briefing.verdict = change.verdict;
        briefing.corrects = asked != m_emergency.GetPriority();
        briefing.unsureUntil = HasIndication(info) ? Time::Max() : Time();
    }
    return change;
}

void
Briefings::Accept(SessionLeg& leg, LegMedia::Role role, SipMessage content) const
{
    WarnOfVerdict(leg.GetUser(), content);
    leg.Accept(role, std::move(content));
}

void
Briefings::WarnOfVerdict(const UserProfile& user, SipMessage& response) const
{
    const auto briefing = m_briefings.find(user.name);
    if (briefing != m_briefings.end() && briefing->second.verdict)
    {
        AddWarning(response, warning::INFO_PENDING);
    }
}

void
Briefings::FollowUp(SessionLeg& leg)
{
    const auto found = m_briefings.find(leg.GetUser().name);
    if (found == m_briefings.end())
    {
        return;
    }
    Briefing& briefing = found->second;
    briefing.unsureUntil =
        std::min(briefing.unsureUntil, Simulator::Now() + m_session.GetScope().Get(TimerId::SipT4));
    if (const auto verdict = std::exchange(briefing.verdict, std::nullopt))
    {
        leg.Send(InfoRequest(*verdict));
        briefing.unsureUntil = Simulator::Now() + SipTimeout(m_session.GetScope());
    }
    if (std::exchange(briefing.corrects, false) && !briefing.stale) // Clause 6.3.3.1.8
    {
        SipMessage content;
        SetResourcePriority(content,
                            m_emergency.GetPriority(),
                            m_session.GetCore().GetDirectory().service);
        leg.Modify("UPDATE", std::move(content), {});
    }
    if (briefing.stale && !briefing.reinviting)
    {
        Reinvite(leg, m_emergency.Describe());
    }
}

void
Briefings::Reinvite(SessionLeg& leg, const PriorityNews& news)
{
    Briefing& briefing = m_briefings[leg.GetUser().name];
    briefing.stale = false;
    briefing.reinviting = true;
    leg.Modify("INVITE",
               m_emergency.ReinviteWith(news),
               [this, &leg, &briefing](const SipMessage& response) {
                   briefing.reinviting = false;
                   if (response.IsSuccess())
                   {
                       FollowUp(leg);
                   }
                   else
                   {
                       NS_LOG_INFO(leg.GetUser().name
                                   << " refuses the re-INVITE, and gets a MESSAGE");
                       m_emergency.GetAnnouncer().Tell(leg.GetUser(), m_emergency.Describe());
                   }
               });
}

void
Briefings::Debrief(const UserProfile& user)
{
    const auto briefing = m_briefings.extract(user.name);
    if (briefing &&
        (briefing.mapped().reinviting || Simulator::Now() < briefing.mapped().unsureUntil))
    {
        m_emergency.GetAnnouncer().Tell(user, m_emergency.Describe());
    }
}

void
Briefings::DebriefAll()
{
    while (!m_briefings.empty())
    {
        Debrief(*m_session.GetCore().GetDirectory().FindUser(UserId(m_briefings.begin()->first)));
    }
}

} // namespace ns3::mcptt
