// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-on-network-service.h"

#include "ns3/mcptt-client-mbms.h"
#include "ns3/mcptt-error.h"
#include "ns3/mcptt-location-info.h"
#include "ns3/mcptt-user-location.h"

#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::mcptt
{
namespace
{

template <typename Calls>
auto
PlaceOf(Calls& calls, const ClientCall& call)
{
    return std::find_if(calls.begin(), calls.end(), [&](const auto& c) {
        return c.get() == &call;
    });
}

const GroupDocument&
DocumentNamed(const Directory& directory, const std::string& name)
{
    const GroupDocument* group = directory.FindGroup(GroupId(name));
    if (!group)
    {
        throw InputError("there is no group named \"" + name + "\"");
    }
    return *group;
}

} // namespace

OnNetworkService::OnNetworkService(Entity& entity,
                                   Ptr<const Directory> directory,
                                   const UserProfile& profile,
                                   Ptr<Attachment> attachment,
                                   const UserHabits& habits)
    : m_scope(entity),
      m_directory(directory),
      m_profile(profile),
      m_attachment(attachment),
      m_habits(habits),
      m_agent(entity,
              &attachment->GetTransport(),
              [this](const SipMessage& request, SipResponder responder) {
                  OnRequest(request, std::move(responder));
              }),
      m_registration(m_scope, m_agent, *directory, attachment->GetResolver(), profile),
      m_affiliation(m_scope, m_agent, m_registration, profile),
      m_aliases(m_scope, m_agent, m_registration, profile),
      m_emergency(*this),
      m_preEstablished(*this),
      m_groupCalls(*this),
      m_privateCalls(*this)
{
    for (const std::string& group : profile.groups)
    {
        m_affiliation.Affiliate(group);
    }
    m_affiliation.onChange = [this] {
        m_standing.Update();
        m_pressKeeper.OnStanding();
    };
    m_registration.AddObserver([this](bool) { m_groupCalls.GetChats().Hurry(); });
}

OnNetworkService::~OnNetworkService()
{
    Simulator::Cancel(m_leaving);
    m_agent.Shutdown();
}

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
    ReleasePtt();
    while (!m_calls.empty())
    {
        HangUp();
    }
    m_groupCalls.GetChats().GiveUpAll();
    if (m_mbms)
    {
        m_mbms->Stop();
    }
    m_preEstablished.SetWanted(false);
    m_registration.Stop();
}

void
OnNetworkService::PressPtt(const std::string& group, const GroupCallOptions& options)
{
    const GroupDocument* document = group.empty() ? nullptr : &GroupNamed(group);
    ClientCall* current = m_calls.empty() ? nullptr : m_calls.back().get();
    if (m_pressedCall && m_pressedCall == (document ? FindCall(document->name) : current))
    {
        if (options.priority != Priority::NORMAL)
        {
            m_pressKeeper.Raise(options.priority, options.alert);
            m_pressedCall->ChangePriority({options.priority, options.alert});
        }
        return;
    }
    ReleasePtt();
    m_pressed = Simulator::Now();
    m_pressKeeper.Begin(options);
    m_serviceCheck.OnPress();
    if (document)
    {
        m_groupCalls.Enter(*document, m_pressed, options);
    }
    else if (current)
    {
        Select(*current, true);
        current->Answer();
        current->GetMedia().Press();
        Upgrade(options.priority, options.alert);
    }
    else
    {
        ReportDeniedPress(CallId::NONE, "no call");
    }
}

void
OnNetworkService::ReleasePtt()
{
    m_pressed.reset();
    m_pressKeeper.End();
    if (ClientCall* call = std::exchange(m_pressedCall, nullptr))
    {
        call->GetMedia().Release();
    }
}

void
OnNetworkService::CallGroup(const std::string& group, const GroupCallOptions& options)
{
    m_groupCalls.Enter(GroupNamed(group), std::nullopt, options);
}

void
OnNetworkService::Upgrade(Priority priority, bool alert)
{
    if (!m_calls.empty() && priority != Priority::NORMAL)
    {
        m_calls.back()->ChangePriority({priority, alert});
    }
}

void
OnNetworkService::Downgrade(bool alert, const std::string& group)
{
    ClientCall* call = group.empty() ? (m_calls.empty() ? nullptr : m_calls.back().get())
                                     : FindCall(GroupNamed(group).name);
    if (call && call->HasPriority())
    {
        call->ChangePriority({Priority::NORMAL, alert});
    }
    else if (group.empty())
    {
        m_emergency.CancelAll(alert);
    }
    else
    {
        m_emergency.CancelEmergency(GroupNamed(group), alert);
    }
}

void
OnNetworkService::HangUp()
{
    if (!m_calls.empty())
    {
        m_calls.back()->HangUp();
    }
    else
    {
        m_groupCalls.GetChats().GiveUpAll();
    }
}

void
OnNetworkService::EndCall(CallId call)
{
    const auto found = std::find_if(m_calls.begin(), m_calls.end(), [&](const auto& candidate) {
        return candidate->HasLabel(call);
    });
    if (found != m_calls.end())
    {
        (*found)->HangUp();
    }
}

void
OnNetworkService::Affiliate(const std::string& group)
{
    const GroupDocument& own = AffiliationGroup(group);
    if (!m_affiliation.IsAffiliated(own.name) && m_registration.IsAuthorised())
    {
        m_groupCalls.NoteInterest(own.regroupedInto.empty() ? own.name : own.regroupedInto);
    }
    m_affiliation.Affiliate(own.name);
}

std::string
OnNetworkService::GetAssociatedId(const GroupDocument& group) const
{
    const GroupDocument& own = AffiliationGroup(group.name);
    return &own == &group ? "" : own.id;
}

const GroupDocument&
OnNetworkService::AffiliationGroup(const std::string& name) const
{
    const GroupDocument& group = DocumentNamed(*m_directory, name);
    const GroupDocument* constituent = m_directory->FindConstituent(group, GetProfile().name);
    return constituent ? *constituent : group;
}

void
OnNetworkService::Deaffiliate(const std::string& group)
{
    const GroupDocument& own = AffiliationGroup(group);
    m_affiliation.Deaffiliate(own.name);
    m_groupCalls.Forget(GroupNamed(group));
    const bool servesTemporary =
        !own.regroupedInto.empty() && &AffiliationGroup(own.regroupedInto) == &own;
    m_emergency.Of(GroupId(servesTemporary ? own.regroupedInto : group))
        ->Forget(); // No more news of the group will come.
    m_emergency.Prune();
}

void
OnNetworkService::PublishAnswerMode()
{
    m_registration.SetAnswerMode(m_habits.answering == Answering::AUTO
                                     ? AnswerModeSetting::AUTOMATIC
                                     : AnswerModeSetting::MANUAL);
}

void
OnNetworkService::FlushMeasurements()
{
    m_pressKeeper.End();
    for (const auto& call : m_calls)
    {
        call->GetMedia().Flush();
    }
}

bool
OnNetworkService::IsInCall(const std::string& group) const
{
    const std::string& called =
        m_directory->FindGroup(GroupId(group)) ? GroupNamed(group).name : group;
    return std::any_of(m_calls.begin(), m_calls.end(), [&](const auto& call) {
        return call->IsEstablished() && (group.empty() || call->GetGroup() == called);
    });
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
    options.userId = m_profile.id;
    options.floorPriority = m_profile.floorPriority;
    options.preemptive = m_profile.floorPriority >= m_directory->service.preemptivePriority;
    return options;
}

SipMessage
OnNetworkService::NewRequest(const char* method, const std::string& requestUri) const
{
    const std::string identity = SipNameAddr(PublicUserId(m_profile.name));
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
    if (m_profile.privacy)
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

CallRecord
OnNetworkService::NewAttempt(CallType type, const std::string& target) const
{
    return NewCallRecord(type, m_profile.name, target);
}

/// Step 2 of clauses 10.1.1.2.1.2 and 11.1.1.2.1.2.
void
OnNetworkService::RefuseAsBusy(SipResponder& invite, const Warning& warning) const
{
    invite.Respond(m_profile.allowFailureRestriction ? SipMessage::Response(480)
                                                     : ResponseFor({486, warning}));
}

void
OnNetworkService::Refuse(CallRecord attempt) const
{
    m_scope.Report(attempt);
    attempt.outcome = CallOutcome::NOT_ALLOWED;
    m_scope.Report(attempt);
    if (attempt.byPress)
    {
        ReportDeniedPress(attempt.call, "call not allowed");
    }
}

ClientCall&
OnNetworkService::Add(std::unique_ptr<ClientCall> call)
{
    return *m_calls.emplace_back(std::move(call));
}

void
OnNetworkService::Select(ClientCall& call, bool pressing)
{
    const auto place = PlaceOf(m_calls, call);
    std::rotate(place, place + 1, m_calls.end());
    if (pressing)
    {
        m_pressedCall = &call;
    }
}

void
OnNetworkService::Remove(ClientCall& call)
{
    if (m_pressedCall == &call)
    {
        m_pressedCall = nullptr;
    }
    if (m_mbms)
    {
        m_mbms->Forget(call);
    }
    const bool ofGroup = !call.GetGroup().empty();
    m_calls.erase(PlaceOf(m_calls, call));
    if (ofGroup)
    {
        m_serviceCheck.OnGroupCallEnded();
    }
    m_emergency.Prune();
}

ClientCall*
OnNetworkService::FindCall(const std::string& group) const
{
    const auto found = std::find_if(m_calls.begin(), m_calls.end(), [&](const auto& call) {
        return call->GetGroup() == group;
    });
    return found == m_calls.end() ? nullptr : found->get();
}

size_t
OnNetworkService::CountGroupCalls() const
{
    return std::count_if(m_calls.begin(), m_calls.end(), [](const auto& call) {
        return !call->GetGroup().empty();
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
    if (m_attachment->SupportsMbms() && isMessage && request.FindBody(MBMS_USAGE_TYPE))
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

/// A constituent's document tells its members to use the temporary group (clause 10.1.1.2.1.1).
const GroupDocument&
OnNetworkService::GroupNamed(const std::string& name) const
{
    const GroupDocument& group = DocumentNamed(*m_directory, name);
    const bool regrouped = !group.regroupedInto.empty() && group.HasMember(m_profile.name);
    return regrouped ? DocumentNamed(*m_directory, group.regroupedInto) : group;
}

void
OnNetworkService::ReportDeniedPress(CallId call, const char* cause) const
{
    FloorRequestRecord record;
    record.call = call;
    record.pressed = m_pressed.value_or(Simulator::Now());
    record.outcome = FloorRequestRecord::DENIED;
    record.cause = cause;
    m_scope.Report(record);
}

} // namespace ns3::mcptt
