// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-focus-core.h"
#include "ns3/mcptt-group-emergency.h"
#include "ns3/mcptt-location-info.h"

// How the states of a temporary group get from its controlling function to the copies that the
// non-controlling functions keep, and from there to the members.

namespace ns3::mcptt
{

void
GroupEmergency::SpreadToConstituents(const Change& change, const GroupDocument* except)
{
    for (const std::string& name : m_group.constituents)
    {
        const GroupDocument& constituent = *m_core.GetDirectory().FindGroup(GroupId(name));
        if (change.kind != Change::NOTHING && &constituent != except &&
            !(m_call && m_call->InformConstituent(constituent, change)))
        {
            Tell(constituent, change);
        }
    }
}

void
GroupEmergency::Tell(const GroupDocument& constituent, const PriorityNews& news) const
{
    McpttInfo body;
    body.requestUri = constituent.id;
    SendNews(m_core.GetDirectory().FocusOf(constituent), news, std::move(body));
}

GroupEmergency::Change
GroupEmergency::Adopt(const SipMessage& message, const McpttInfo& info)
{
    const Priority before = GetPriority();
    if (info.emergency)
    {
        m_emergency.Fire(*info.emergency ? ACCEPTED : CANCELLED);
    }
    if (m_emergency.In(IN_PROGRESS))
    {
        m_peril.Fire(OVERRIDDEN_OR_EXPIRED);
    }
    else if (info.imminentPeril)
    {
        m_peril.Fire(*info.imminentPeril ? ACCEPTED : CANCELLED);
    }
    Change change;
    change.info = info;
    if (const SipBody* location = message.FindBody(LOCATION_INFO_TYPE))
    {
        change.content.AddBody(location->type, location->text);
    }
    if (GetPriority() != before)
    {
        change.kind = GetPriority() > before ? Change::RAISED : Change::LOWERED;
        NoteChange();
    }
    else if (!info.callingUserId.empty()) // Without a sender, it only repeats the state
    {
        change.kind = Change::NOTICE;
    }
    return change;
}

void
GroupEmergency::Relay(const SipMessage& message, const McpttInfo& info)
{
    const Change change = Adopt(message, info);
    const UserProfile* sender = m_core.GetDirectory().FindUser(info.callingUserId);
    if (sender && m_call && change.kind == Change::LOWERED) // Clause 12.1.3.3
    {
        m_call->Inform(*sender, change);
    }
    Spread(change, sender);
}

} // namespace ns3::mcptt
