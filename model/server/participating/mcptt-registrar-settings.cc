// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-access-token.h"
#include "ns3/mcptt-admission.h"
#include "ns3/mcptt-registrar.h"

#include "ns3/simulator.h"

// Service authorisation and service settings (TS 24.379 clause 7.3).

namespace ns3::mcptt
{
namespace
{

/// Clause 7.3.6.2.
SipMessage
SettingsContent(const Binding& client)
{
    SipMessage content;
    content.AddBody(POC_SETTINGS_TYPE, EncodePocSettings({client.clientId, client.answerMode}));
    return content;
}

} // namespace

void
Registrar::OnPublish(const SipMessage& request, SipResponder& responder, Registration& client)
{
    const bool bare = request.GetBodies().empty();
    if (Refuses(responder,
                {
                    {BareUri(request.GetUri()) != m_system.participatingId, {404}},
                    {bare && !request.Has("SIP-If-Match"), {400}},
                }))
    {
        return;
    }
    const bool logsOff = request.GetNumber("Expires") == 0U;
    if (!bare && !logsOff)
    {
        OnSettings(request, responder, client);
    }
    else if (RefusesPrecondition(responder, client.entityTag))
    {
        return;
    }
    else if (logsOff)
    {
        // Clause 7.3.5
        responder.Respond(AcceptPublication(m_agent, 0, client.entityTag));
        LogOff(client);
    }
    else
    {
        KeepSettings(request, responder, client);
    }
}

/// Clause 7.3.3 with an access token, clause 7.3.4 without.
void
Registrar::OnSettings(const SipMessage& request, SipResponder& responder, Registration& client)
{
    const auto info = InfoOf(request);
    const SipBody* body = request.FindBody(POC_SETTINGS_TYPE);
    const auto settings = body ? DecodePocSettings(body->text) : std::nullopt;
    if (!settings || !info)
    {
        RefuseBody(settings ? MCPTT_INFO_TYPE : POC_SETTINGS_TYPE, m_scope, responder);
        return;
    }
    const bool authorises = !info->accessToken.empty();
    const Rejection verdict = authorises ? JudgeToken(*info, client) : Rejection{};
    const bool bound = client.user && client.user->id == info->requestUri;
    if (Refuses(responder,
                {
                    {verdict.status != 0, verdict},
                    {!authorises && !bound, {404, warning::USER_UNKNOWN}},
                }) ||
        RefusesPrecondition(responder, client.entityTag))
    {
        return;
    }
    if (authorises)
    {
        Bind(client, *info);
    }
    client.answerMode = settings->answerMode;
    KeepSettings(request, responder, client);
    client.subscribers.Notify([&client](const std::string&) { return SettingsContent(client); });
    Tell(&Observer::onAccepted, client);
}

/// Clause 7.3.6.1.
void
Registrar::OnSubscribe(SipResponder& responder, Registration& client)
{
    const auto info =
        ReadEventRequest(m_system.participatingId, "P-Preferred-Service", m_scope, responder);
    if (info && !Refuses(responder,
                         {
                             {!client.user, {404, warning::USER_UNKNOWN}},
                             {client.user && client.user->id != info->requestUri, {403}},
                         }))
    {
        client.subscribers.Accept(m_agent,
                                  m_scope,
                                  std::move(responder),
                                  "",
                                  SettingsContent(client));
    }
}

void
Registrar::KeepSettings(const SipMessage& request, SipResponder& responder, Registration& client)
{
    const uint32_t expires = request.GetNumber("Expires").value_or(SIP_FOREVER);
    client.settingsExpire = Simulator::Now() + Seconds(expires);
    Schedule(client);
    responder.Respond(AcceptPublication(m_agent, expires, client.entityTag));
}

/// Clause 7.3.3, steps 3a to 6. A user may be authorised on one client at a time.
Rejection
Registrar::JudgeToken(const McpttInfo& info, const Registration& client) const
{
    const std::string mcpttId = UserOfAccessToken(info.accessToken);
    const Binding* other = Find(mcpttId);
    if (other && other != &client)
    {
        return {486, warning::TOO_MANY_AUTHORISATIONS};
    }
    const UserProfile* user = m_directory.FindUser(mcpttId);
    if (!user || !user->enabled || user->home != m_system.name || info.clientId.empty())
    {
        return {403, warning::SERVICE_AUTHORISATION_FAILED};
    }
    return {};
}

void
Registrar::Bind(Registration& client, const McpttInfo& info)
{
    const UserProfile* user = m_directory.FindUser(UserOfAccessToken(info.accessToken));
    if (client.user != user || client.clientId != info.clientId)
    {
        LogOff(client);
        client.user = user;
        client.clientId = info.clientId;
        m_byMcpttId[user->id] = &client;
    }
}

void
Registrar::LogOff(Registration& client)
{
    if (!client.user)
    {
        return;
    }
    m_byMcpttId.erase(client.user->id);
    Tell(&Observer::onLoggedOff, client);
    client.subscribers.EndAll();
    client.user = nullptr;
    client.answerMode.reset();
    client.entityTag.clear();
    client.settingsExpire = Time::Max();
    Schedule(client);
}

void
Registrar::Tell(std::function<void(const Binding&)> Observer::*event, const Binding& client) const
{
    for (const Observer& observer : m_observers)
    {
        if (observer.*event)
        {
            (observer.*event)(client);
        }
    }
}

} // namespace ns3::mcptt
