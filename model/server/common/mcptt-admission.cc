// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-admission.h"

#include "ns3/mcptt-conference-info.h"
#include "ns3/mcptt-location-info.h"

#include "ns3/log.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttAdmission");

bool
Refuses(SipResponder& responder, std::initializer_list<Check> checks)
{
    for (const Check& check : checks)
    {
        if (check.fails)
        {
            NS_LOG_INFO("Answers " << responder.GetRequest().GetMethod() << " "
                                   << responder.GetRequest().GetUri() << " from "
                                   << responder.GetRequest().GetUriOf("From") << " with "
                                   << check.rejection.status);
            responder.Respond(ResponseFor(check.rejection));
            return true;
        }
    }
    return false;
}

std::optional<McpttInfo>
ReadRequest(std::string_view serviceId,
            const Scope& scope,
            SipResponder& responder,
            bool alsoConference)
{
    const SipMessage& request = responder.GetRequest();
    const std::string& method = request.GetMethod();
    const bool wanted = method == "INVITE" || method == "MESSAGE" ||
                        (alsoConference && IsConferenceSubscription(request));
    if (Refuses(responder,
                {
                    {BareUri(request.GetUri()) != serviceId, {404}}, // TS 24.379 clause 6.3.7.1
                    {method == "OPTIONS", {200}},
                    {!wanted && (method == "SUBSCRIBE" || method == "PUBLISH"), {489}},
                    {!wanted, {403}},
                }))
    {
        return std::nullopt;
    }
    auto info = InfoOf(request);
    if (!info)
    {
        NS_LOG_WARN("A " << method << " to " << serviceId << " has no valid mcptt-info body");
        scope.CountMalformed();
        responder.Respond(400);
    }
    return info;
}

SipMessage
NewMessage(std::string_view from, std::string_view to)
{
    SipMessage message = SipMessage::Request("MESSAGE", to);
    message.Add("From", SipNameAddr(from)).Add("P-Asserted-Service", MCPTT_ICSI);
    AssertIdentity(message, from);
    AddAcceptContacts(message);

    return message;
}

void
RelayMessage(SipAgent& agent,
             Entity& entity,
             const Endpoint& nextHop,
             SipMessage onward,
             const McpttInfo& info,
             SipResponder cause,
             std::function<void(bool success)> onOutcome)
{
    const auto waiting = std::make_shared<SipResponder>(std::move(cause));
    const SipMessage& received = waiting->GetRequest();
    onward.CopyFrom(received, "Resource-Priority").CopyFrom(received, "Reject-Contact");
    SipMessage identity;
    identity.CopyFrom(onward, "P-Asserted-Identity");
    onward.GetBodies().insert(onward.GetBodies().begin(), {MCPTT_INFO_TYPE, EncodeInfo(info)});
    if (const SipBody* location = received.FindBody(LOCATION_INFO_TYPE))
    {
        onward.AddBody(location->type, location->text);
    }
    agent.SendDetached(
        Scope(entity, received.GetCall()),
        nextHop,
        std::move(onward),
        [waiting, identity, onOutcome = std::move(onOutcome)](const SipMessage& response) {
            if (onOutcome)
            {
                onOutcome(response.IsSuccess());
            }
            waiting->Respond(EchoOf(response).Include(identity));
        });
}

SipMessage
EchoOf(const SipMessage& response)
{
    SipMessage echo = SipMessage::Response(response.IsSuccess() ? 200 : response.GetStatus());
    echo.CopyFrom(response, "Warning").CopyFrom(response, "Retry-After");
    if (const SipBody* info = response.FindBody(MCPTT_INFO_TYPE))
    {
        echo.AddBody(info->type, info->text);
    }
    return echo;
}

} // namespace ns3::mcptt
