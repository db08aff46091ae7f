// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-client-private-calls.h"

#include "ns3/mcptt-client-private-call.h"
#include "ns3/mcptt-error.h"
#include "ns3/mcptt-on-network-service.h"
#include "ns3/mcptt-resource-lists.h"
#include "ns3/mcptt-session-translation.h"

#include "ns3/log.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttClientPrivateCalls");

ClientPrivateCalls::ClientPrivateCalls(OnNetworkService& service)
    : m_service(service)
{
}

CallId
ClientPrivateCalls::Place(CallType type,
                          const std::vector<std::string>& targets,
                          const CallOptions& options)
{
    if (targets.empty() || (options.toAlias && targets.size() > 1))
    {
        throw InputError("a call needs one functional alias, or at least one user");
    }
    if (options.priority == Priority::IMMINENT_PERIL)
    {
        throw InputError("only a group call can be an imminent peril call");
    }
    ClientPrivateCall::Plan plan{type == CallType::FIRST_TO_ANSWER, {}, options};
    std::string list;
    for (const std::string& target : targets)
    {
        plan.targetIds.push_back(IdOf(target, options.toAlias));
        list.append(list.empty() ? "" : ",").append(target);
    }
    CallRecord attempt = m_service.GetTerminal().NewAttempt(type, list);

    const CallId label = attempt.call;
    attempt.priority = options.priority;
    // Clause 11.1.1.2.1.1, steps 2 and 3
    if ((plan.firstToAnswer && !m_service.GetProfile().allowFirstToAnswer) ||
        !CallPriority::IsAllowed(options.priority, m_service.GetProfile(), false))
    {
        m_service.Refuse(attempt);
    }
    else
    {
        ClientPrivateCall::Make(m_service, std::move(attempt), std::move(plan));
    }
    return label;
}

void
ClientPrivateCalls::Receive(SipResponder invite,
                            const McpttInfo& info,
                            const MediaDescription& offer)
{
    const ClientPrivateCall* replaced = FindReplacedBy(invite.GetRequest());
    if (info.callTransfer == true && invite.GetRequest().Has("Replaces") && !replaced &&
        !m_service.GetPreEstablished().IsReplacedBy(invite.GetRequest())) // RFC 3891 clause 3
    {
        NS_LOG_INFO(m_service.GetProfile().name << " has no call for this transfer to replace");
        invite.Respond(481);
        return;
    }
    // Steps 1 a) and 8 c)
    const size_t privateCalls = m_service.GetCalls().size() - m_service.CountGroupCalls();
    const bool busy = m_service.GetTerminal().IsPttPressed() ||
                      privateCalls >= m_service.GetProfile().maxPrivateCalls ||
                      Find([](const auto& call) { return !call.IsRinging(); });
    if (info.sessionType == FIRST_TO_ANSWER_SESSION && busy)
    {
        NS_LOG_INFO(m_service.GetProfile().name << " is too busy for a first-to-answer call");
        invite.Respond(486);
    }
    else if (!replaced && privateCalls >= m_service.GetProfile().maxPrivateCalls &&
             info.emergency != true)
    {
        m_service.RefuseAsBusy(invite, warning::TOO_MANY_PRIVATE_CALLS);
    }
    else
    {
        ClientPrivateCall::Take(m_service, std::move(invite), info, offer);
    }
}

void
ClientPrivateCalls::Transfer(const std::string& target, bool toAlias)
{
    McpttInfo request;
    request.calledPartyId = IdOf(target, toAlias);
    request.requestType = TRANSFER_REQUEST;
    request.callToAlias = toAlias;
    const auto isWithTarget = [id = request.calledPartyId](const ClientPrivateCall& call) {
        return call.IsEstablished() && call.Reaches(id);
    };
    const auto transferred = [this, isWithTarget] {
        return Find([&](const auto& call) { return call.IsEstablished() && !isWithTarget(call); });
    };
    if (!m_service.GetProfile().allowTransfer || !transferred())
    {
        NS_LOG_INFO(m_service.GetProfile().name << " may not transfer, or has no call to transfer");
        return;
    }
    ClientPrivateCall* consultation = Find(isWithTarget);
    if (!consultation)
    {
        Tell(transferred()->GetScope(), transferred()->GetPeer(), request);
        return;
    }
    request.calledPartyId = consultation->GetPeer();
    request.callToAlias = false;
    transferred()->Hold();
    const auto retrieve = [this, peer = transferred()->GetPeer()] {
        if (ClientPrivateCall* call = FindEstablishedWith(peer))
        {
            call->Retrieve();
        }
    };
    consultation->AnnounceTransfer(
        [this, request, transferred, retrieve](std::string replaces) mutable {
            const ClientPrivateCall* call = transferred();
            if (!call || replaces.empty())
            {
                retrieve();
                return;
            }
            request.replaces = std::move(replaces);
            Tell(call->GetScope(), call->GetPeer(), request, retrieve);
        });
}

void
ClientPrivateCalls::Forward(const std::string& target, bool toAlias)
{
    const std::string id = IdOf(target, toAlias);
    ClientPrivateCall* call = Find([](const auto& candidate) { return candidate.IsRinging(); });
    if (call && m_service.GetProfile().allowManualForwarding)
    {
        call->ForwardTo(id, toAlias);
    }
}

void
ClientPrivateCalls::OnMessage(SipResponder& message, const McpttInfo& info)
{
    const bool known =
        info.requestType == TRANSFER_REQUEST || info.requestType == FORWARD_REQUEST ||
        info.responseType == TRANSFER_RESPONSE || info.responseType == FORWARD_RESPONSE;
    message.Respond(known ? 200 : 403);
    if (info.requestType == TRANSFER_REQUEST)
    {
        OnTransferRequest(Scope(m_service.GetEntity(), message.GetRequest().GetCall()), info);
    }
    else if (info.responseType == TRANSFER_RESPONSE)
    {
        OnTransferResponse(info);
    }
    else if (info.requestType == FORWARD_REQUEST)
    {
        const auto calledTheSender = [&](const ClientPrivateCall& call) {
            return call.IsCalling() && call.GetPeer() == info.byUser;
        };
        if (ClientPrivateCall* call = Find(calledTheSender))
        {
            call->OnForwarded(info);
        }
    }
}

void
ClientPrivateCalls::Tell(const Scope& scope,
                         const std::string& userId,
                         const McpttInfo& info,
                         std::function<void()> onFailure) const
{
    SipMessage message = m_service.NewRequest("MESSAGE", m_service.GetHome().participatingId);
    AddInfo(message, info);
    AddRecipients(message, {userId});
    m_service.GetAgent().SendDetached(scope,
                                      m_service.GetServer(),
                                      std::move(message),
                                      [handler = std::move(onFailure)](const SipMessage& response) {
                                          if (handler && !response.IsSuccess())
                                          {
                                              handler();
                                          }
                                      });
}

ClientPrivateCall*
ClientPrivateCalls::Find(const Condition& condition) const
{
    const std::vector<ClientCall*> calls = m_service.GetCalls();
    for (auto place = calls.rbegin(); place != calls.rend(); ++place)
    {
        if (auto* call = dynamic_cast<ClientPrivateCall*>(*place); call && condition(*call))
        {
            return call;
        }
    }
    return nullptr;
}

ClientPrivateCall*
ClientPrivateCalls::FindEstablishedWith(const std::string& userId) const
{
    const auto with = [this](const std::string& peer) {
        return Find(
            [&](const auto& call) { return call.IsEstablished() && call.GetPeer() == peer; });
    };
    ClientPrivateCall* call = with(userId);
    return call ? call : with(ANONYMOUS_USER); // Connect hides a caller who wants privacy.
}

std::string
ClientPrivateCalls::IdOf(const std::string& target, bool isAlias) const
{
    const Directory& directory = m_service.GetDirectory();
    std::string id = isAlias ? AliasId(target) : UserId(target);
    if (isAlias ? !directory.FindAlias(id) : !directory.FindUser(id))
    {
        throw InputError(std::string("there is no ") + (isAlias ? "functional alias" : "user") +
                         " named \"" + target + "\"");
    }
    return id;
}

ClientPrivateCall*
ClientPrivateCalls::FindReplacedBy(const SipMessage& invite) const
{
    return Find([&](const ClientPrivateCall& call) {
        return call.IsEstablished() && call.GetReplacesValue() == invite.Get("Replaces");
    });
}

void
ClientPrivateCalls::OnTransferRequest(const Scope& scope, const McpttInfo& info)
{
    ClientPrivateCall::Plan plan{false, {info.calledPartyId}, {}};
    McpttInfo report;
    report.calledPartyId = info.calledPartyId;
    report.responseType = TRANSFER_RESPONSE;
    const ClientPrivateCall* old = FindEstablishedWith(info.callingUserId);
    if (!old)
    {
        report.transferOutcome = "fail";
        Tell(scope, info.callingUserId, report);
        return;
    }
    plan.options = old->GetOptions();
    plan.options.toAlias = false;
    plan.options.priority = Priority::NORMAL;
    plan.transferred = true;
    plan.replaces = info.replaces;
    plan.reports.push_back({info.callingUserId, report});
    ClientPrivateCall::Make(
        m_service,
        m_service.GetTerminal().NewAttempt(CallType::PRIVATE, NameOf(info.calledPartyId)),
        std::move(plan));
}

void
ClientPrivateCalls::OnTransferResponse(const McpttInfo& info) const
{
    for (const std::string& userId : {info.callingUserId, info.calledPartyId})
    {
        ClientPrivateCall* call = FindEstablishedWith(userId);
        if (call && info.transferOutcome == "success")
        {
            call->HangUp();
        }
        else if (call)
        {
            call->Retrieve();
        }
    }
}

} // namespace ns3::mcptt
