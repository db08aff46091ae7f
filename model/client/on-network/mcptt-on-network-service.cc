// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-on-network-service.h"

#include "ns3/mcptt-client-mbms.h"
#include "ns3/mcptt-location-info.h"
#include "ns3/mcptt-turn.h"
#include "ns3/mcptt-user-location.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttOnNetworkService");

OnNetworkService::OnNetworkService(Terminal& terminal, const Ptr<Attachment>& attachment)
    : Service(terminal, Mode::ON_NETWORK, attachment),
      m_scope(GetEntity()),
      m_agent(GetEntity(),
              &GetTransport(),
              [this](const SipMessage& request, SipResponder responder) {
                  OnRequest(request, std::move(responder));
              }),
      m_registration(m_scope, m_agent, GetDirectory(), GetResolver(), GetProfile()),
      m_affiliation(m_scope, m_agent, m_registration, GetProfile()),
      m_aliases(m_scope, m_agent, m_registration, GetProfile()),
      m_emergency(*this),
      m_preEstablished(*this),
      m_groupCalls(*this),
      m_privateCalls(*this)
{
    for (const std::string& group : GetProfile().groups)
    {
        m_affiliation.Affiliate(group);
    }
    m_affiliation.onChange = [this] {
        m_standing.Update();
        m_pressKeeper.OnStanding();
    };
    m_registration.AddObserver([this](bool) { m_groupCalls.GetChats().Hurry(); });
}

OnNetworkService::~OnNetworkService() = default;

void
OnNetworkService::Start()
{
    m_standing.SetSwitchedOn(true);
    m_serviceCheck.OnSwitchedOn();
    PublishAnswerMode();
    m_registration.Start();
}

void
OnNetworkService::Stop()
{
    m_standing.SetSwitchedOn(false);
    GetTerminal().EndCallsOf(*this);
    m_groupCalls.GetChats().GiveUpAll();
    if (m_mbms)
    {
        m_mbms->Stop();
    }
    m_preEstablished.GetSession().SetWanted(false);
    m_registration.Stop();
}

void
OnNetworkService::Close()
{
    Simulator::Cancel(m_leaving);
    m_agent.Shutdown();
    if (m_mbms)
    {
        m_mbms->Stop();
    }
    for (auto& call : std::exchange(m_ownedCalls, {}))
    {
        GetTerminal().Remove(*call);
        CloseAndRetire(call);
    }
    m_preEstablished.GetSession().Close();
    m_aliases.Close();
    m_affiliation.Close();
    m_registration.Close();
}

bool
OnNetworkService::IsReady() const
{
    return m_affiliation.IsSettled() && m_aliases.IsSettled() &&
           m_preEstablished.GetSession().IsSettled();
}

/// A constituent's document tells its members to use the temporary group (clause 10.1.1.2.1.1).
const GroupDocument&
OnNetworkService::GetCalledGroup(const GroupDocument& named) const
{
    const bool regrouped = !named.regroupedInto.empty() && named.HasMember(GetProfile().name);
    return regrouped ? GetTerminal().GroupNamed(named.regroupedInto) : named;
}

void
OnNetworkService::EnterGroup(const GroupDocument& group,
                             std::optional<Time> pressed,
                             const GroupCallOptions& options)
{
    m_groupCalls.Enter(group, pressed, options);
}

CallId
OnNetworkService::CallPrivately(const std::string& target, const CallOptions& options)
{
    return m_privateCalls.Place(CallType::PRIVATE, {target}, options);
}

void
OnNetworkService::Affiliate(const GroupDocument& group)
{
    const GroupDocument& own = AffiliationGroup(group);
    if (!m_affiliation.IsAffiliated(own.name) && m_registration.IsAuthorised())
    {
        m_groupCalls.NoteInterest(own.regroupedInto.empty() ? own.name : own.regroupedInto);
    }
    m_affiliation.Affiliate(own.name);
}

void
OnNetworkService::Deaffiliate(const GroupDocument& group)
{
    const GroupDocument& own = AffiliationGroup(group);
    m_affiliation.Deaffiliate(own.name);
    m_groupCalls.Forget(GetCalledGroup(group));
    const bool servesTemporary =
        !own.regroupedInto.empty() &&
        &AffiliationGroup(GetTerminal().GroupNamed(own.regroupedInto)) == &own;
    // No more news of the group's emergencies will come.
    m_emergency.Of(servesTemporary ? GroupId(own.regroupedInto) : group.id)->Forget();
    m_emergency.Prune();
}

bool
OnNetworkService::IsAffiliated(const GroupDocument& group) const
{
    return m_affiliation.IsAffiliated(AffiliationGroup(group).name);
}

void
OnNetworkService::SendAlert(const GroupDocument& group)
{
    m_emergency.SendAlert(GetCalledGroup(group));
}

void
OnNetworkService::CancelAlert(const GroupDocument& group)
{
    m_emergency.CancelAlert(GetCalledGroup(group));
}

void
OnNetworkService::Downgrade(const GroupDocument* group, bool alert)
{
    ClientCall* call = group ? FindCall(GetCalledGroup(*group).name) : GetCalls().back();
    if (call && call->HasPriority())
    {
        call->ChangePriority({Priority::NORMAL, alert});
    }
    else if (group)
    {
        m_emergency.CancelEmergency(GetCalledGroup(*group), alert);
    }
    else
    {
        GetTerminal().EndEmergency(alert);
    }
}

void
OnNetworkService::EndEmergency(bool alert)
{
    m_emergency.CancelAll(alert);
}

Priority
OnNetworkService::GetGroupPriority(const GroupDocument& group) const
{
    return m_emergency.GetPriority(GetCalledGroup(group).id);
}

bool
OnNetworkService::HasRaised(const GroupDocument& group) const
{
    return m_emergency.HasRaised(GetCalledGroup(group).id);
}

void
OnNetworkService::OnPress(const GroupCallOptions& options)
{
    m_pressKeeper.Begin(options);
    m_serviceCheck.OnPress();
}

void
OnNetworkService::OnPressEnd()
{
    m_pressKeeper.End();
}

void
OnNetworkService::OnHangUpWithoutCall()
{
    m_groupCalls.GetChats().GiveUpAll();
}

void
OnNetworkService::PublishAnswerMode()
{
    m_registration.SetAnswerMode(GetHabits().answering == Answering::AUTO
                                     ? AnswerModeSetting::AUTOMATIC
                                     : AnswerModeSetting::MANUAL);
}

const GroupDocument&
OnNetworkService::GroupNamed(const std::string& name) const
{
    return GetCalledGroup(GetTerminal().GroupNamed(name));
}

const GroupDocument&
OnNetworkService::AffiliationGroup(const GroupDocument& group) const
{
    const GroupDocument* constituent = GetDirectory().FindConstituent(group, GetProfile().name);
    return constituent ? *constituent : group;
}

std::string
OnNetworkService::GetAssociatedId(const GroupDocument& group) const
{
    const GroupDocument& own = AffiliationGroup(group);
    return &own == &group ? "" : own.id;
}

std::vector<ClientCall*>
OnNetworkService::GetCalls() const
{
    std::vector<ClientCall*> calls;
    for (Call* call : GetTerminal().GetCalls().GetAll())
    {
        if (&call->GetOwner() == this)
        {
            calls.push_back(static_cast<ClientCall*>(call));
        }
    }
    return calls;
}

std::string
OnNetworkService::GetContact() const
{
    return McpttContact(m_agent.GetContactUri());
}

MediaOptions
OnNetworkService::GetMediaOptions() const
{
    MediaOptions options;
    options.userId = GetProfile().id;
    options.floorPriority = GetProfile().floorPriority;
    options.preemptive = GetProfile().floorPriority >= GetDirectory().service.preemptivePriority;
    return options;
}

SipMessage
OnNetworkService::NewRequest(const char* method, const std::string& requestUri) const
{
    const std::string identity = SipNameAddr(PublicUserId(GetProfile().name));
    SipMessage request = SipMessage::Request(method, requestUri);
    request.Add("From", identity).Add("P-Preferred-Identity", identity);
    request.Add("P-Preferred-Service", MCPTT_ICSI);
    AddAcceptContacts(request);
    AddPrivacy(request);
    return request;
}

void
OnNetworkService::AddPrivacy(SipMessage& message) const
{
    if (GetProfile().privacy)
    {
        message.Add("Privacy", "id");
    }
}

void
OnNetworkService::AddLocation(SipMessage& message, bool emergency) const
{
    if (std::string report = ReportLocation(GetEntity(), emergency); !report.empty())
    {
        message.AddBody(LOCATION_INFO_TYPE, std::move(report));
    }
}

/// Step 2 of clauses 10.1.1.2.1.2 and 11.1.1.2.1.2.
void
OnNetworkService::RefuseAsBusy(SipResponder& invite, const Warning& warning) const
{
    NS_LOG_INFO(GetProfile().name << " refuses a call as busy, with warning " << warning.code);
    invite.Respond(GetProfile().allowFailureRestriction ? SipMessage::Response(480)
                                                        : ResponseFor({486, warning}));
}

void
OnNetworkService::Refuse(CallRecord attempt) const
{
    NS_LOG_INFO(attempt.caller << " may not call " << attempt.target);
    m_scope.Report(attempt);
    attempt.outcome = CallOutcome::NOT_ALLOWED;
    m_scope.Report(attempt);
    if (attempt.byPress)
    {
        GetTerminal().DenyPress(attempt.call, "call not allowed");
    }
}

ClientCall&
OnNetworkService::Add(std::unique_ptr<ClientCall> call)
{
    GetTerminal().GetCalls().Add(*call);
    return *m_ownedCalls.emplace_back(std::move(call));
}

void
OnNetworkService::Remove(ClientCall& call)
{
    GetTerminal().Remove(call);
    if (m_mbms)
    {
        m_mbms->Forget(call);
    }
    const auto place = std::find_if(m_ownedCalls.begin(),
                                    m_ownedCalls.end(),
                                    [&](const auto& owned) { return owned.get() == &call; });
    NS_ASSERT_MSG(place != m_ownedCalls.end(), "a call ends twice");
    std::unique_ptr<ClientCall> ended = std::move(*place);
    m_ownedCalls.erase(place);
    CloseAndRetire(ended);
    if (call.GetGroup())
    {
        m_serviceCheck.OnGroupCallEnded();
    }
    m_emergency.Prune();
}

ClientCall*
OnNetworkService::FindCall(const std::string& group) const
{
    const auto found =
        std::find_if(m_ownedCalls.begin(), m_ownedCalls.end(), [&](const auto& call) {
            return call->GetGroup() && call->GetGroup()->name == group;
        });
    return found == m_ownedCalls.end() ? nullptr : found->get();
}

size_t
OnNetworkService::CountGroupCalls() const
{
    return std::count_if(m_ownedCalls.begin(), m_ownedCalls.end(), [](const auto& call) {
        return call->GetGroup() != nullptr;
    });
}

void
OnNetworkService::LeaveSoon(const GroupDocument& group)
{
    m_leaving = Simulator::ScheduleNow(&OnNetworkService::Leave, this, &group);
}

void
OnNetworkService::Leave(const GroupDocument* group)
{
    const Turn turn;
    if (ClientCall* call = FindCall(group->name))
    {
        call->HangUp();
    }
}

void
OnNetworkService::OnRequest(const SipMessage& request, SipResponder responder)
{
    const bool isMessage = request.GetMethod() == "MESSAGE";
    if (request.GetMethod() != "INVITE" && !isMessage)
    {
        responder.Respond(request.GetMethod() == "OPTIONS" ? 200 : 403);
        return;
    }
    if (GetAttachment().SupportsMbms() && isMessage && request.FindBody(MBMS_USAGE_TYPE))
    {
        if (!m_mbms)
        {
            m_mbms = std::make_unique<ClientMbms>(*this);
        }
        m_mbms->OnAnnouncement(responder);
        return;
    }
    const auto info = InfoOf(request);
    const auto offer = MediaOf(request);
    if (!info)
    {
        NS_LOG_WARN(GetProfile().name << " refuses a request without usable MCPTT information");
        m_scope.CountMalformed();
        responder.Respond(400);
    }
    else if (isMessage && HasIndication(*info))
    {
        responder.Respond(200);
        m_emergency.OnMessage(*info, request.GetCall());
    }
    else if (isMessage)
    {
        m_privateCalls.OnMessage(responder, *info);
    }
    else if (!offer)
    {
        NS_LOG_WARN(GetProfile().name << " refuses an invitation without a usable offer");
        responder.Respond(488);
    }
    else if (IsPrivateSession(*info))
    {
        m_privateCalls.Receive(std::move(responder), *info, *offer);
    }
    else
    {
        m_groupCalls.Receive(std::move(responder), *info, *offer);
    }
}

} // namespace ns3::mcptt
