// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-event-state.h"

#include "ns3/mcptt-admission.h"
#include "ns3/mcptt-turn.h"

#include "ns3/log.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttEventState");

bool
IsEventRequest(const SipMessage& request, std::string_view event)
{
    const std::string& method = request.GetMethod();
    return (method == "PUBLISH" || method == "SUBSCRIBE") && request.HasToken("Event", event);
}

/// The bodies are searched as text first, so that those of an affiliation are not parsed twice.
bool
IsAliasRequest(const SipMessage& request)
{
    if (!IsEventRequest(request, PRESENCE_EVENT))
    {
        return false;
    }
    if (request.GetMethod() == "PUBLISH")
    {
        const SipBody* body = request.FindBody(PIDF_TYPE);
        if (!body || !MentionsAliases(body->text))
        {
            return false;
        }
        const auto presence = DecodePresence(body->text);
        return !presence || presence->kind == PresenceKind::FUNCTIONAL_ALIAS;
    }
    if (const SipBody* filter = request.FindBody(SIMPLE_FILTER_TYPE);
        filter && MentionsAliases(filter->text))
    {
        return true;
    }
    const SipBody* info = request.FindBody(MCPTT_INFO_TYPE);
    return info && info->text.find(ALIAS_STATUS_REQUEST) != std::string::npos &&
           DecodeInfo(info->text).value_or(McpttInfo{}).requestType == ALIAS_STATUS_REQUEST;
}

/// Clauses 9.2.2.2.6, 9.2.2.2.7 and 9A.2.2.2.6 to 9A.2.2.2.8.
SipMessage
NewOwnerRequest(const char* method,
                uint32_t expires,
                const std::string& senderId,
                const std::string& ownerId,
                const std::string& subjectId,
                const std::string& userId)
{
    SipMessage request = SipMessage::Request(method, ownerId);
    request.Add("From", SipNameAddr(senderId));
    AssertIdentity(request, senderId);
    request.Add("P-Asserted-Service", MCPTT_ICSI);
    request.Add("Event", PRESENCE_EVENT).Add("Expires", std::to_string(expires));
    McpttInfo info;
    info.requestUri = subjectId;
    info.callingUserId = userId;
    AddInfo(request, info);
    return request;
}

std::optional<McpttInfo>
ReadEventRequest(std::string_view serviceId,
                 const char* serviceField,
                 const Scope& scope,
                 SipResponder& responder)
{
    const SipMessage& request = responder.GetRequest();
    if (Refuses(responder,
                {
                    {BareUri(request.GetUri()) != serviceId, {404}},
                    {!request.HasToken(serviceField, MCPTT_ICSI), {403}},
                }))
    {
        return std::nullopt;
    }
    auto info = InfoOf(request);
    if (!info)
    {
        RefuseBody(MCPTT_INFO_TYPE, scope, responder);
    }
    return info;
}

std::optional<Presence>
ReadPresence(const Scope& scope, SipResponder& responder)
{
    const SipBody* body = responder.GetRequest().FindBody(PIDF_TYPE);
    auto presence = body ? DecodePresence(body->text) : std::nullopt;
    if (!presence)
    {
        RefuseBody(PIDF_TYPE, scope, responder);
    }
    return presence;
}

void
RefuseBody(const char* type, const Scope& scope, SipResponder& responder)
{
    const SipMessage& request = responder.GetRequest();
    NS_LOG_WARN("A " << request.GetMethod() << " has no valid body of type " << type);
    scope.CountMalformed();
    if (request.GetBodies().empty() || request.FindBody(type))
    {
        responder.Respond(400);
    }
    else
    {
        responder.Respond(SipMessage::Response(415).Add("Accept", type));
    }
}

std::optional<std::string>
TupleFilterOf(const SipMessage& subscribe)
{
    const SipBody* body = subscribe.FindBody(SIMPLE_FILTER_TYPE);
    return body ? DecodeTupleFilter(body->text) : "";
}

bool
RefusesInterval(SipResponder& responder)
{
    const auto expires = responder.GetRequest().GetNumber("Expires");
    if (expires && (*expires == 0 || *expires == SIP_FOREVER))
    {
        return false;
    }
    responder.Respond(SipMessage::Response(423).Add("Min-Expires", std::to_string(SIP_FOREVER)));
    return true;
}

bool
RefusesPrecondition(SipResponder& responder, const std::string& entityTag)
{
    const SipMessage& request = responder.GetRequest();
    const auto tags = request.GetAll("SIP-If-Match");
    const bool single = tags.size() == 1 && !tags.front().empty();
    return request.Has("SIP-If-Match") &&
           Refuses(responder, {{!single, {400}}, {single && tags.front() != entityTag, {412}}});
}

SipMessage
AcceptPublication(SipAgent& agent, uint32_t expires, std::string& entityTag)
{
    entityTag = agent.NewToken();
    SipMessage response = SipMessage::Response(200);
    response.Add("Expires", std::to_string(expires)).Add("SIP-ETag", entityTag);
    if (expires == 0)
    {
        entityTag.clear();
    }
    return response;
}

SipMessage
PresenceContent(const Presence& presence)
{
    SipMessage content;
    content.AddBody(PIDF_TYPE, EncodePresence(presence));
    return content;
}

void
Subscribers::Accept(SipAgent& agent,
                    const Scope& scope,
                    SipResponder subscribe,
                    std::string filter,
                    SipMessage state)
{
    // A subscription lasts for 136 years, so those of a peer that keeps restarting would pile up.
    constexpr size_t MOST_SUBSCRIBERS = 8;
    if (m_subscribers.size() == MOST_SUBSCRIBERS)
    {
        NS_LOG_INFO("A resource has too many subscriptions, so its oldest is ended");
        End(m_subscribers.begin());
    }
    const auto place = m_subscribers.emplace(m_subscribers.end());
    place->filter = std::move(filter);
    place->notifier = std::make_unique<SipNotifier>(agent,
                                                    scope,
                                                    std::move(subscribe),
                                                    SipMessage::Response(200),
                                                    std::move(state),
                                                    [this, place](SipEndReason) { End(place); });
}

void
Subscribers::Notify(const Render& render)
{
    for (Subscriber& subscriber : m_subscribers)
    {
        subscriber.notifier->Notify(render(subscriber.filter));
    }
}

void
Subscribers::EndAll()
{
    while (!m_subscribers.empty())
    {
        End(m_subscribers.begin());
    }
}

void
Subscribers::End(std::list<Subscriber>::iterator subscriber)
{
    std::unique_ptr<SipNotifier> notifier = std::move(subscriber->notifier);
    m_subscribers.erase(subscriber);
    notifier->Close();
    Retire(std::move(notifier));
}

} // namespace ns3::mcptt
