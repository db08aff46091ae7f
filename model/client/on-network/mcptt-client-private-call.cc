// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-client-private-call.h"

#include "ns3/mcptt-key-management.h"
#include "ns3/mcptt-on-network-service.h"
#include "ns3/mcptt-resource-lists.h"
#include "ns3/mcptt-session-translation.h"

#include "ns3/log.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttClientPrivateCall");

namespace
{

MediaOptions
PrivateMediaOptions(const OnNetworkService& service, const CallOptions& call)
{
    MediaOptions options = service.GetMediaOptions();
    options.floorControl = call.floorControl; // Clause 11.1.2.2
    return options;
}

} // namespace

void
ClientPrivateCall::Make(OnNetworkService& service, CallRecord attempt, Plan plan)
{
    attempt.acknowledged = true;
    attempt.priority = plan.options.priority;
    const bool alert = plan.options.alert;
    ClientEmergency& emergency = service.GetEmergency();
    auto states = plan.firstToAnswer || plan.options.toAlias ? emergency.NewPrivate()
                                                             : emergency.Of(plan.targetIds.front());
    const CallId call = attempt.call;
    service
        .Add(std::make_unique<ClientPrivateCall>(service, call, std::move(plan), std::move(states)))
        .Originate(std::move(attempt), std::nullopt, alert);
}

void
ClientPrivateCall::Take(OnNetworkService& service,
                        SipResponder invite,
                        const McpttInfo& info,
                        const MediaDescription& offer)
{
    const SipMessage& request = invite.GetRequest();
    Plan plan{info.sessionType == FIRST_TO_ANSWER_SESSION, {info.callingUserId}, {}};
    plan.options.floorControl = offer.floor.has_value();
    if (AsksForAuto(request, "Priv-Answer-Mode"))
    {
        plan.options.commencement = Commencement::FORCE_AUTO;
    }
    auto states = service.GetEmergency().Of(info.callingUserId);
    const bool saved = states->GetPriority() == Priority::NORMAL;
    states->SetCall(request.GetCall());
    states->TakeNews(info);
    auto call = std::make_unique<ClientPrivateCall>(service,
                                                    request.GetCall(),
                                                    std::move(plan),
                                                    std::move(states));
    call->m_savedNoEmergency = saved;
    call->m_isCaller = false;
    call->m_calledAlias = info.calledAlias;
    call->m_otherForwardings = info.otherForwardings;
    service.Add(std::move(call)).Receive(std::move(invite), offer);
}

ClientPrivateCall::ClientPrivateCall(OnNetworkService& service,
                                     CallId call,
                                     Plan plan,
                                     ClientEmergency::States states)
    : ClientCall(service,
                 call,
                 PrivateMediaOptions(service, plan.options),
                 {service, nullptr, std::move(states)}),
      m_plan(std::move(plan)),
      m_forwardingWait(GetScope(), TimerId::ForwardingWait, [this] { GiveUpForwarding(); }),
      m_holdGuard(GetScope(), "HoldGuard", [this] { OfferHolding(false); })
{
}

void
ClientPrivateCall::Close()
{
    m_holdGuard.Stop();
    m_forwardingWait.Stop();
    ClientCall::Close();
}

std::string
ClientPrivateCall::GetReplacesValue() const
{
    const SipDialogId& id = GetSession()->GetDialogId();
    return id.callId + ";from-tag=" + id.remoteTag + ";to-tag=" + id.localTag;
}

void
ClientPrivateCall::Hold()
{
    // The guard allows for the new call's set-up, the re-INVITE to the target and two MESSAGEs.
    m_holdGuard.Start(LongestSetup(GetScope()) + SipTimeout(GetScope()) * int64_t{3});
    OfferHolding(true);
}

void
ClientPrivateCall::Retrieve()
{
    if (m_holdGuard.IsRunning())
    {
        m_holdGuard.Stop();
        OfferHolding(false);
    }
}

void
ClientPrivateCall::AnnounceTransfer(std::function<void(std::string)> proceed)
{
    McpttInfo info;
    info.transferAnnounced = true;
    SipMessage content;
    AddInfo(content, info);
    GetSignalling().Reinvite(
        std::move(content),
        false,
        [proceed = std::move(proceed)](const SipMessage& response) {
            proceed(response.IsSuccess() ? InfoOf(response).value_or(McpttInfo()).replaces : "");
        });
}

void
ClientPrivateCall::ForwardTo(const std::string& targetId, bool isAlias)
{
    if (m_plan.firstToAnswer || !m_otherForwardings.empty())
    {
        return;
    }
    McpttInfo request;
    request.requestType = FORWARD_REQUEST;
    request.callToAlias = isAlias;
    request.reason = "manual-input";
    request.byAlias = m_calledAlias;
    request.byUser = GetService().GetProfile().id;
    request.originalTarget = targetId;
    GetService().GetPrivateCalls().Tell(GetScope(), GetPeer(), request);
    Refuse({480, warning::CALL_FORWARDED});
}

void
ClientPrivateCall::OnForwarded(const McpttInfo& request)
{
    m_nextForwarding = request;
    if (m_forwardingWait.IsRunning())
    {
        FollowForwarding();
    }
}

std::string
ClientPrivateCall::GetFirstRequestUri()
{
    return GetService().GetHome().participatingId;
}

/// Clause 11.1.1.2.1.1, steps 9 to 15.
void
ClientPrivateCall::CompleteInvite(SipMessage& invite, McpttInfo& info, MediaDescription& offer)
{
    AddRecipients(invite, m_plan.targetIds);
    Identify(info);
    info.callToAlias = m_plan.options.toAlias;
    if (m_plan.firstToAnswer)
    {
        return;
    }
    const Commencement commencement = m_plan.options.commencement;
    invite.Add(commencement == Commencement::FORCE_AUTO ? "Priv-Answer-Mode" : "Answer-Mode",
               commencement == Commencement::MANUAL ? "Manual" : "Auto");
    const size_t forwardings = m_immediateForwardings.size() + m_otherForwardings.size();
    info.sequenceNumber = std::to_string(forwardings);
    if (forwardings != 0)
    {
        info.callForwarding = true;
        info.immediateForwardings = m_immediateForwardings;
        info.otherForwardings = m_otherForwardings;
    }
    else if (m_plan.transferred)
    {
        info.callTransfer = true;
        if (!m_plan.replaces.empty())
        {
            invite.Add("Replaces", m_plan.replaces);
        }
    }
    else if (!m_calledAlias.empty())
    {
        info.callToAlias.reset();
        info.calledAlias = m_calledAlias;
    }
    if (MakesKey())
    {
        offer.keyManagement = MakeKey();
    }
}

uint16_t
ClientPrivateCall::GetAlertingStatus() const
{
    return 180; // Clause 6.2.3.2.1
}

/// The last paragraphs of clause 11.1.1.2.1.1.
bool
ClientPrivateCall::Retry(const SipMessage& response)
{
    const auto info = InfoOf(response);
    if (response.GetStatus() == 300 && m_plan.options.toAlias && info && !info->requestUri.empty())
    {
        m_calledAlias = GetPeer();
        m_plan.targetIds = {info->requestUri};
        m_plan.options.toAlias = false;
        Invite(GetFirstRequestUri());
        return true;
    }
    if (m_plan.firstToAnswer || !HasWarning(response, warning::CALL_FORWARDED))
    {
        return false;
    }
    if (m_nextForwarding)
    {
        FollowForwarding();
    }
    else
    {
        m_forwardingWait.Start();
    }
    return true;
}

void
ClientPrivateCall::OnAnswered(const SipMessage& response)
{
    McpttInfo info = InfoOf(response).value_or(McpttInfo());
    if (!m_plan.firstToAnswer)
    {
        info.calledPartyId = GetPeer();
    }
    OnInformed(info);
    GetAttempt().acknowledged = !response.HasToken("P-Answer-State", "Unconfirmed");
    if (GetAttempt().acknowledged)
    {
        GetAttempt().answeredBy = NameOf(info.calledPartyId);
    }
    SendReports(true);
}

/// Over a pre-established session, an INFO says who has answered a first-to-answer call.
void
ClientPrivateCall::OnInformed(const McpttInfo& info)
{
    if (info.calledPartyId.empty())
    {
        return;
    }
    m_plan.targetIds = {info.calledPartyId};
    if (GetEmergencyStates()->GetPriority() != Priority::NORMAL ||
        GetService().GetEmergency().GetPriority(GetPeer()) == Priority::NORMAL)
    {
        GetService().GetEmergency().Keep(GetPeer(), GetEmergencyStates());
    }
}

void
ClientPrivateCall::OnEnding(Ending ending, const SipMessage& cause)
{
    SendReports(false);
    const std::string reason = InfoOf(cause).value_or(McpttInfo()).releaseReason;
    if (m_savedNoEmergency &&
        (ending == Ending::NEVER_JOINED || reason == NOT_SELECTED || reason == SIGNATURE_FAILED))
    {
        GetEmergencyStates()->RestoreNoEmergency();
    }
}

void
ClientPrivateCall::Identify(McpttInfo& info) const
{
    info.sessionType = m_plan.firstToAnswer ? FIRST_TO_ANSWER_SESSION : PRIVATE_SESSION;
}

Time
ClientPrivateCall::GetTimeFor(Work work, const MediaDescription& received) const
{
    const bool makes = work != Work::READ_ANSWER && MakesKey();
    const bool opens = !received.keyManagement.empty();
    const ClientKeys& keys = GetService().GetTerminal().GetKeys();
    return (makes ? keys.GetServer().GetEncryptionTime() : Time()) +
           (opens ? keys.GetServer().GetDecryptionTime() : Time());
}

bool
ClientPrivateCall::TakeKey(const MediaDescription& received)
{
    if (received.keyManagement.empty())
    {
        return true;
    }
    const auto opened = GetService().GetTerminal().GetKeys().Get().Open(received.keyManagement);
    m_hasKey = opened && (m_isCaller || opened->sender == GetPeer() || GetPeer() == ANONYMOUS_USER);
    GetMedia().SetSrtpBytes(SRTP_BYTES);
    return m_hasKey;
}

void
ClientPrivateCall::CompleteAnswer(const SipMessage& request,
                                  McpttInfo& info,
                                  MediaDescription& answer)
{
    if (InfoOf(request).value_or(McpttInfo()).transferAnnounced == true)
    {
        info.replaces = GetReplacesValue();
    }
    if (ClientPrivateCall* replaced = GetService().GetPrivateCalls().FindReplacedBy(request))
    {
        replaced->HangUp();
    }
    // The time for making the key was spent before the ringing, but only a user who answers needs
    // the key itself.
    if (MakesKey() && !m_hasKey)
    {
        answer.keyManagement = MakeKey();
    }
}

bool
ClientPrivateCall::JoinsByAnswering() const
{
    return !m_plan.firstToAnswer;
}

Time
ClientPrivateCall::GetLongestRinging() const
{
    return GetScope().Get(TimerId::RingTimeout);
}

bool
ClientPrivateCall::MakesKey() const
{
    const UserProfile* peer = GetService().GetDirectory().FindUser(GetPeer());
    return m_isCaller != m_plan.firstToAnswer && peer &&
           (peer->security || GetService().GetProfile().security);
}

std::string
ClientPrivateCall::MakeKey()
{
    m_hasKey = true;
    GetMedia().SetSrtpBytes(SRTP_BYTES);
    return GetService().GetTerminal().GetKeys().MakeKeyFor(GetPeer());
}

/// RFC 3264 clause 8.4. In a pre-established session, the body shows that it is about the call.
void
ClientPrivateCall::OfferHolding(bool holding)
{
    McpttInfo info;
    Identify(info);
    SipMessage content;
    AddInfo(content, info);
    GetMedia().SetHolding(holding);
    GetSignalling().Reinvite(std::move(content), false, [](const SipMessage&) {});
}

/// Clause 11.1.1.2.1.1, step 14C.
void
ClientPrivateCall::FollowForwarding()
{
    m_forwardingWait.Stop();
    ForwardingStep step = *std::exchange(m_nextForwarding, std::nullopt);
    step.sequenceNumber =
        std::to_string(m_immediateForwardings.size() + m_otherForwardings.size() + 1);
    McpttInfo report;
    report.calledPartyId = step.target;
    report.responseType = FORWARD_RESPONSE;
    NS_LOG_INFO(GetService().GetProfile().name << " is forwarded to " << step.target);
    m_plan.reports.emplace_back(step.byUser, report);
    m_plan.targetIds = {step.target};
    m_hasKey = false;
    GetMedia().SetSrtpBytes(0);
    if (step.reason == "immediate")
    {
        step.reason.clear();
        m_immediateForwardings.push_back(step);
    }
    else
    {
        m_otherForwardings.push_back(step);
    }
    Invite(GetFirstRequestUri());
}

void
ClientPrivateCall::GiveUpForwarding()
{
    NS_LOG_INFO(GetService().GetProfile().name << " was forwarded, but was never told to whom");
    McpttInfo report;
    report.responseType = FORWARD_RESPONSE;
    m_plan.reports.emplace_back(GetPeer(), report);
    Fail(CallOutcome::REJECTED, "call rejected", ResponseFor({480, warning::CALL_FORWARDED}));
}

/// Clauses 11.1.8.2.2 and 11.1.9.2.2.
void
ClientPrivateCall::SendReports(bool success)
{
    for (auto& [userId, report] : std::exchange(m_plan.reports, {}))
    {
        const bool transfer = report.responseType == TRANSFER_RESPONSE;
        (transfer ? report.transferOutcome : report.forwardingOutcome) =
            success ? "success" : "fail";
        GetService().GetPrivateCalls().Tell(GetScope(), userId, report);
    }
}

} // namespace ns3::mcptt
