// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-service-settings.h"

#include "ns3/mcptt-admission.h"

#include "ns3/log.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttServiceSettings");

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

ServiceSettings::ServiceSettings(const Scope& scope,
                                 SipAgent& access,
                                 const System& system,
                                 Bindings& bindings)
    : m_scope(scope),
      m_agent(access),
      m_system(system),
      m_bindings(bindings)
{
}

bool
ServiceSettings::Offer(const SipMessage& request, SipResponder& responder)
{
    if (!IsEventRequest(request, POC_SETTINGS_EVENT))
    {
        return false;
    }
    Registration* client = m_bindings.FindSender(request);
    if (!client)
    {
        responder.Respond(ResponseFor({404, warning::USER_UNKNOWN}));
    }
    else if (request.GetMethod() == "PUBLISH")
    {
        OnPublish(request, responder, *client);
    }
    else
    {
        OnSubscribe(responder, *client);
    }
    return true;
}

void
ServiceSettings::OnPublish(const SipMessage& request, SipResponder& responder, Registration& client)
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
        m_bindings.LogOff(client);
    }
    else
    {
        KeepSettings(request, responder, client);
    }
}

/// Clause 7.3.3 with an access token, clause 7.3.4 without.
void
ServiceSettings::OnSettings(const SipMessage& request,
                            SipResponder& responder,
                            Registration& client)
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
    const Rejection verdict = authorises ? m_bindings.JudgeToken(*info, client) : Rejection{};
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
        m_bindings.Bind(client, *info);
    }
    NS_LOG_INFO("Takes the service settings of " << client.user->name);
    client.answerMode = settings->answerMode;
    KeepSettings(request, responder, client);
    client.subscribers.Notify([&client](const std::string&) { return SettingsContent(client); });
    m_bindings.ReportAccepted(client);
}

/// Clause 7.3.6.1.
void
ServiceSettings::OnSubscribe(SipResponder& responder, Registration& client)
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
ServiceSettings::KeepSettings(const SipMessage& request,
                              SipResponder& responder,
                              Registration& client)
{
    const uint32_t expires = request.GetNumber("Expires").value_or(SIP_FOREVER);
    m_bindings.KeepSettings(client, expires);
    responder.Respond(AcceptPublication(m_agent, expires, client.entityTag));
}

} // namespace ns3::mcptt
