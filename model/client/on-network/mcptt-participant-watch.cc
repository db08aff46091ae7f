// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-participant-watch.h"

#include "ns3/mcptt-conference-info.h"
#include "ns3/mcptt-on-network-service.h"

#include "ns3/log.h"

#include <algorithm>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttParticipantWatch");

namespace
{

SipMessage
NewSubscribe(const OnNetworkService& service, const ClientCall& call, const GroupDocument& group)
{
    SipMessage subscribe = service.NewRequest("SUBSCRIBE", call.GetSessionIdentity());
    subscribe.Add("Contact", service.GetContact());
    AskForConferenceInfo(subscribe, SIP_FOREVER);
    McpttInfo info;
    info.requestUri = group.id;
    AddInfo(subscribe, info);
    return subscribe;
}

} // namespace

ParticipantWatch::ParticipantWatch(OnNetworkService& service,
                                   const ClientCall& call,
                                   const GroupDocument& group)
    : m_scope(call.GetScope()),
      m_subscriber(service.GetAgent(),
                   m_scope,
                   service.GetServer(),
                   NewSubscribe(service, call, group),
                   Callbacks())
{
}

std::vector<std::string>
ParticipantWatch::GetNames() const
{
    std::vector<std::string> names(m_entities.size());
    std::transform(m_entities.begin(), m_entities.end(), names.begin(), [](const std::string& id) {
        return NameOf(id);
    });
    std::sort(names.begin(), names.end());
    return names;
}

SipSubscriberCallbacks
ParticipantWatch::Callbacks()
{
    SipSubscriberCallbacks on;
    on.onNotify = [this](const SipMessage& notify) { OnNotify(notify); };
    on.onEnded = [this](SipEndReason, const SipMessage&) {
        m_ended = true;
        m_entities.clear();
    };
    return on;
}

/// RFC 4575 clause 4.6.
void
ParticipantWatch::OnNotify(const SipMessage& notify)
{
    const SipBody* body = notify.FindBody(CONFERENCE_INFO_TYPE);
    const auto document = body ? DecodeConferenceInfo(body->text) : std::nullopt;
    if (body && !document)
    {
        m_scope.CountMalformed();
    }
    if (!document || document->version <= m_version)
    {
        return;
    }
    if (document->partial && document->version - 1 != m_version)
    {
        NS_LOG_INFO(m_scope.GetEntity().GetName()
                    << " has missed a notification, and asks for the whole list");
        m_subscriber.Refresh();
        return;
    }
    m_version = document->version;
    if (document->listsAll)
    {
        m_entities.clear();
    }
    for (const ConferenceUser& user : document->users)
    {
        if (user.left)
        {
            m_entities.erase(user.entity);
        }
        else
        {
            m_entities.insert(user.entity);
        }
    }
}

} // namespace ns3::mcptt
