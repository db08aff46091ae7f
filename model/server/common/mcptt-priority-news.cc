// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-priority-news.h"

#include "ns3/mcptt-location-info.h"
#include "ns3/mcptt-sip-conventions.h"

namespace ns3::mcptt
{

SipMessage
PriorityNews::Around(McpttInfo body) const
{
    body.emergency = info.emergency;
    body.alert = info.alert;
    body.imminentPeril = info.imminentPeril;
    body.organisation = info.organisation;
    body.originatedBy = info.originatedBy;
    if (!info.callingUserId.empty())
    {
        body.callingUserId = info.callingUserId;
        body.functionalAlias = info.functionalAlias;
    }
    SipMessage message;
    AddInfo(message, body);
    message.Include(content);
    return message;
}

PriorityNews
NewsOfAlert(const UserProfile& user,
            const SipMessage& request,
            const McpttInfo& info,
            bool mayAlert)
{
    PriorityNews news;
    news.info.callingUserId = user.id;
    news.info.functionalAlias = info.functionalAlias;
    news.info.emergency = info.emergency;
    news.info.alert = info.alert == true && mayAlert;
    if (*news.info.alert)
    {
        news.info.organisation = user.home;
        if (const SipBody* location = request.FindBody(LOCATION_INFO_TYPE))
        {
            news.content.AddBody(location->type, location->text);
        }
    }
    else if (info.alert == true)
    {
        news.verdict.emplace().emergency = true;
        news.verdict->alert = false;
    }
    return news;
}

PriorityNews
NewsOfCancellation(const UserProfile& user, const McpttInfo& info)
{
    PriorityNews news;
    news.info.callingUserId = user.id;
    if (info.alert == false && user.allowCancelAlert)
    {
        news.info.alert = false;
        news.info.originatedBy = info.originatedBy;
    }
    else if (info.alert == false)
    {
        news.verdict.emplace().alert = true;
        news.verdict->originatedBy = info.originatedBy;
    }
    return news;
}

bool
IsValidCombination(const McpttInfo& info)
{
    return info.imminentPeril ? !info.emergency && !info.alert
                              : info.emergency != true || info.alert;
}

bool
Forbids(SipResponder& responder,
        bool fails,
        std::optional<bool> emergency,
        std::optional<bool> alert,
        std::optional<bool> imminentPeril)
{
    if (fails)
    {
        McpttInfo info;
        info.emergency = emergency;
        info.alert = alert;
        info.imminentPeril = imminentPeril;
        SipMessage response = SipMessage::Response(403);
        AddInfo(response, info);
        responder.Respond(std::move(response));
    }
    return fails;
}

} // namespace ns3::mcptt
