// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-terminal.h"

#include "ns3/mcptt-error.h"
#include "ns3/mcptt-service.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttTerminal");

Terminal::Terminal(Entity& entity,
                   Ptr<const Directory> directory,
                   const UserProfile& profile,
                   const UserHabits& habits)
    : m_scope(entity),
      m_directory(directory),
      m_profile(profile),
      m_habits(habits),
      m_keys(m_scope, profile, m_habits),
      m_emergency(m_scope)
{
}

Terminal::~Terminal() = default;

void
Terminal::AddService(std::unique_ptr<Service> service)
{
    m_services.push_back(std::move(service));
    m_selected = m_services.front().get();
}

Service&
Terminal::GetService() const
{
    NS_ASSERT_MSG(m_selected, "the terminal has no service");
    return *m_selected;
}

void
Terminal::SetMode(Mode mode)
{
    const bool on = mode == Mode::ON_NETWORK;
    for (const auto& service : m_services)
    {
        if (service->GetMode() == mode)
        {
            NS_LOG_INFO(m_profile.name << " now calls " << (on ? "on" : "off") << "-network");
            m_selected = service.get();
            return;
        }
    }
    throw InputError("the client \"" + m_profile.name + "\" cannot go " +
                     (on ? "on-network without an access attachment"
                         : "off-network without a sidelink attachment"));
}

void
Terminal::Start()
{
    for (const auto& service : m_services)
    {
        service->Start();
    }
}

void
Terminal::Stop()
{
    for (const auto& service : m_services)
    {
        service->Stop();
    }
}

void
Terminal::Close()
{
    for (const auto& service : m_services)
    {
        service->Close();
    }
    NS_ASSERT_MSG(!m_calls.GetCurrent(), "a service has left a call in the list");
}

void
Terminal::PressPtt(const std::string& group, const GroupCallOptions& options)
{
    const Call* current = m_calls.GetCurrent();
    Service& service = group.empty() && current ? current->GetOwner() : GetService();
    const GroupDocument* called =
        group.empty() ? nullptr : &service.GetCalledGroup(GroupNamed(group));
    if (m_pressedCall && &m_pressedCall->GetOwner() == &service &&
        (called ? m_pressedCall->GetGroup() == called : m_pressedCall == current))
    {
        m_pressedCall->PressAgain(options);
        return;
    }
    ReleasePtt();
    NS_LOG_INFO(m_profile.name << " presses for " << (called ? called->name : "the current call"));
    m_pressed = Simulator::Now();
    m_pressedService = &service;
    m_pressedGroup = called || !m_calls.GetCurrent() ? called : m_calls.GetCurrent()->GetGroup();
    service.OnPress(options);
    if (called)
    {
        service.EnterGroup(*called, m_pressed, options);
    }
    else if (Call* call = m_calls.GetCurrent())
    {
        m_pressedCall = call;
        call->Press(options);
    }
    else
    {
        DenyPress(CallId::NONE, "no call");
    }
}

void
Terminal::ReleasePtt()
{
    const std::optional<Time> pressed = std::exchange(m_pressed, std::nullopt);
    if (Service* service = std::exchange(m_pressedService, nullptr))
    {
        service->OnPressEnd();
    }
    if (Call* call = std::exchange(m_pressedCall, nullptr))
    {
        call->Release();
    }
    if (pressed)
    {
        ReportSpeech(*pressed);
    }
}

void
Terminal::CallGroup(const std::string& group, const GroupCallOptions& options)
{
    Service& service = GetService();
    service.EnterGroup(service.GetCalledGroup(GroupNamed(group)), std::nullopt, options);
}

void
Terminal::HangUp()
{
    if (Call* call = m_calls.GetCurrent())
    {
        call->HangUp();
        return;
    }
    for (const auto& service : m_services)
    {
        service->OnHangUpWithoutCall();
    }
}

void
Terminal::EndCall(CallId label)
{
    if (Call* call = m_calls.Find([label](const Call& any) { return any.HasLabel(label); }))
    {
        call->HangUp();
    }
}

bool
Terminal::SelectCall(CallId label)
{
    Call* call = m_calls.Find(
        [label](const Call& any) { return any.HasLabel(label) && any.IsEstablished(); });
    if (call)
    {
        m_calls.Select(*call);
    }
    return call != nullptr;
}

void
Terminal::Upgrade(Priority priority, bool alert)
{
    if (Call* call = m_calls.GetCurrent())
    {
        call->Upgrade(priority, alert);
    }
}

void
Terminal::Downgrade(bool alert, const std::string& group)
{
    if (!group.empty())
    {
        GetService().Downgrade(&GroupNamed(group), alert);
    }
    else if (const Call* call = m_calls.GetCurrent())
    {
        call->GetOwner().Downgrade(nullptr, alert);
    }
    else
    {
        EndEmergency(alert);
    }
}

void
Terminal::EndEmergency(bool alert)
{
    for (const auto& service : m_services)
    {
        service->EndEmergency(alert);
    }
}

void
Terminal::Affiliate(const std::string& group)
{
    for (const auto& service : m_services)
    {
        service->Affiliate(GroupNamed(group));
    }
}

void
Terminal::Deaffiliate(const std::string& group)
{
    for (const auto& service : m_services)
    {
        service->Deaffiliate(GroupNamed(group));
    }
}

void
Terminal::FlushMeasurements()
{
    if (m_pressedService)
    {
        m_pressedService->OnPressEnd();
    }
    for (Call* call : m_calls.GetAll())
    {
        call->Flush();
    }
    if (m_pressed)
    {
        ReportSpeech(*m_pressed);
    }
}

bool
Terminal::IsInCall(const std::string& group) const
{
    const GroupDocument* named = group.empty() ? nullptr : FindGroup(group);
    return m_calls.Find([&](const Call& call) {
        return call.IsEstablished() &&
               (named ? call.GetGroup() == &call.GetOwner().GetCalledGroup(*named) : group.empty());
    }) != nullptr;
}

bool
Terminal::IsInPrivateCall() const
{
    return m_calls.Find([](const Call& call) { return !call.GetGroup(); }) != nullptr;
}

bool
Terminal::IsAffiliated(const std::string& group) const
{
    const GroupDocument* named = FindGroup(group);
    return named && GetService().IsAffiliated(*named);
}

Priority
Terminal::GetGroupPriority(const std::string& group) const
{
    Priority highest = Priority::NORMAL;
    if (const GroupDocument* named = FindGroup(group))
    {
        for (const auto& service : m_services)
        {
            highest = std::max(highest, service->GetGroupPriority(*named));
        }
    }
    return highest;
}

bool
Terminal::HasRaised(const std::string& group) const
{
    const GroupDocument* named = FindGroup(group);
    return named && std::any_of(m_services.begin(), m_services.end(), [named](const auto& service) {
               return service->HasRaised(*named);
           });
}

const GroupDocument&
Terminal::GroupNamed(const std::string& name) const
{
    const GroupDocument* group = FindGroup(name);
    if (!group)
    {
        throw InputError("there is no group named \"" + name + "\"");
    }
    return *group;
}

CallRecord
Terminal::NewAttempt(CallType type, const std::string& target) const
{
    CallRecord attempt;
    attempt.call = NewCallId();
    attempt.type = type;
    attempt.caller = m_profile.name;
    attempt.target = target;
    attempt.requested = Simulator::Now();
    return attempt;
}

void
Terminal::Select(Call& call, bool pressing)
{
    m_calls.Select(call);
    if (pressing)
    {
        m_pressedCall = &call;
    }
}

void
Terminal::Remove(const Call& call)
{
    m_calls.Remove(call);
    if (m_pressedCall == &call)
    {
        m_pressedCall = nullptr;
    }
}

void
Terminal::EndCallsOf(const Service& service)
{
    if (m_pressedService == &service)
    {
        ReleasePtt();
    }
    const std::vector<Call*> calls = m_calls.GetAll();
    for (auto call = calls.rbegin(); call != calls.rend(); ++call)
    {
        if (&(*call)->GetOwner() == &service)
        {
            (*call)->HangUp();
        }
    }
}

void
Terminal::DenyPress(CallId call, const char* cause) const
{
    NS_LOG_INFO("the press of " << m_profile.name << " is denied: " << cause);
    FloorRequestRecord record{call,
                              m_pressed.value_or(Simulator::Now()),
                              FloorRequestRecord::DENIED};
    record.cause = cause;
    m_scope.Report(record);
}

void
Terminal::ReportSpeech(const Time& pressed) const
{
    m_scope.Report(SpeechRecord{pressed,
                                Simulator::Now() - pressed,
                                m_pressedGroup ? m_pressedGroup->name : ""});
}

const GroupDocument*
Terminal::FindGroup(const std::string& name) const
{
    return m_directory->FindGroup(GroupId(name));
}

} // namespace ns3::mcptt
