// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-press-keeper.h"

#include "ns3/mcptt-client-private-call.h"
#include "ns3/mcptt-on-network-service.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttPressKeeper");

PressKeeper::PressKeeper(OnNetworkService& service)
    : m_service(service),
      m_scope(service.GetEntity()),
      m_timer(m_scope, TimerId::PressRetry, [this] { PressAgain(); })
{
}

void
PressKeeper::Begin(const GroupCallOptions& options)
{
    m_options = options;
    // In an ongoing call, a press with a forbidden priority goes on as a normal one. It does the
    // same in the next call.
    if (!CallPriority::IsAllowed(options.priority, m_service.GetProfile(), true))
    {
        m_options.priority = Priority::NORMAL;
    }
    m_pressed = Simulator::Now();
    m_retries = 0;
    m_failedBefore = std::exchange(m_failed, false);
}

void
PressKeeper::Raise(Priority priority, bool alert)
{
    if (priority > m_options.priority &&
        CallPriority::IsAllowed(priority, m_service.GetProfile(), true))
    {
        m_options.priority = priority;
        m_options.alert = alert;
    }
}

void
PressKeeper::End()
{
    m_timer.Stop();
    m_awaitsStanding = false;
    if (const auto kept = std::exchange(m_kept, std::nullopt))
    {
        m_scope.Report(kept->record);
    }
}

bool
PressKeeper::AwaitRegistration(const GroupDocument& group, const Time& pressed)
{
    if (!m_service.GetRegistration().IsUnderWay() || m_scope.Get(CounterId::PressRetries) == 0)
    {
        return false;
    }
    Keep(&group, CallId::NONE, pressed);
    NS_LOG_INFO(m_service.GetProfile().name << " keeps its press until it is registered");
    m_awaitsStanding = true;
    return true;
}

void
PressKeeper::OnStanding()
{
    if (!m_awaitsStanding || !m_service.GetRegistration().IsAuthorised())
    {
        return;
    }
    // The request for a chat call or a priority call affiliates by itself (clause 9.2.2.3.6).
    const GroupDocument& group = *m_kept->group;
    if (group.chat || m_kept->record.priority != Priority::NORMAL ||
        m_service.GetAffiliation().IsAffiliated(m_service.AffiliationGroup(group).name))
    {
        m_timer.Start(Time());
    }
    else if (!m_timer.IsRunning()) // The affiliation may take effect though its NOTIFY is lost.
    {
        m_timer.Start();
    }
}

void
PressKeeper::OnReleased(ClientCall& call)
{
    if (!call.GetGroup() || !call.GetMedia().WantsFloor())
    {
        return;
    }
    // An older press that is still open has been queued, or has been held up by a failure.
    const Time longestRequest = m_scope.Get(TimerId::T101) * int64_t{m_scope.Get(CounterId::C101)};
    if (Simulator::Now() - m_pressed <= longestRequest)
    {
        Take(call, Time());
    }
    else
    {
        Restart(call);
    }
}

void
PressKeeper::OnLost(ClientCall& call)
{
    m_failed = true;
    Restart(call);
}

void
PressKeeper::Restart(ClientCall& call)
{
    if (CanRestart(call) && TakeRetry())
    {
        Take(call, Time());
    }
}

void
PressKeeper::OnFailed(ClientCall& call, const SipMessage& response)
{
    m_failed |= response.IsTimeout() || response.GetStatus() == 408;
    if (!call.GetGroup() || !CanRestart(call) ||
        !MayPass(response, m_service.GetCalledGroup(*call.GetGroup())) || !TakeRetry())
    {
        return;
    }
    const Time asked = Seconds(response.GetNumber("Retry-After").value_or(0));
    const bool atOnce = m_retries == 1 && response.IsTimeout();
    Take(call, atOnce ? Time() : Max(asked, m_scope.Get(TimerId::PressRetry)));
}

bool
PressKeeper::MayGiveUp(ClientCall& call) const
{
    // Nothing but a press would bring a private call back.
    const uint32_t limit = m_scope.Get(CounterId::PressRetries);
    return call.GetMedia().WantsFloor() ? CanRestart(call) && m_retries < limit
                                        : call.GetGroup() && limit != 0;
}

bool
PressKeeper::TakeRetry()
{
    const bool allowed = m_retries < m_scope.Get(CounterId::PressRetries);
    m_retries += allowed ? 1 : 0;
    return allowed;
}

bool
PressKeeper::IsRecovering() const
{
    return m_retries != 0 || m_failedBefore || m_service.GetServiceCheck().IsFresh();
}

bool
PressKeeper::MayPass(const SipMessage& response, const GroupDocument& group) const
{
    const uint16_t status = response.GetStatus();
    if (HasWarning(response, warning::USER_UNKNOWN))
    {
        return m_service.GetRegistration().IsUnderWay();
    }
    if (HasWarning(response, warning::NOT_AFFILIATED))
    {
        const ClientAffiliation& affiliation = m_service.GetAffiliation();
        const std::string& own = m_service.AffiliationGroup(group).name;
        return affiliation.IsWanted(own) &&
               (!affiliation.IsSettled() || affiliation.IsAffiliated(own));
    }
    if (status == 408 || status == 503 || (status == 480 && response.Has("Retry-After")))
    {
        return true;
    }
    // Otherwise an overloaded server, or a group that nobody answers, is to be left alone.
    const bool tooFew = HasWarning(response, warning::ABANDONED_WITHOUT_REQUIRED);
    const bool temporary = status == 0 || status == 487 || IsTemporaryFailure(response);
    return IsRecovering() && temporary && (tooFew || !IsRefusal(response));
}

/// A queued press is not restarted, because its wait for the talker would count as access time in
/// the next call.
bool
PressKeeper::CanRestart(ClientCall& call) const
{
    const auto* privateCall = dynamic_cast<const ClientPrivateCall*>(&call);
    return call.GetMedia().WantsFloor() && !call.GetMedia().IsQueued() &&
           (!privateCall || m_service.GetDirectory().FindUser(privateCall->GetPeer()));
}

void
PressKeeper::Take(ClientCall& call, const Time& wait)
{
    const auto* privateCall = dynamic_cast<const ClientPrivateCall*>(&call);
    Keep(privateCall ? nullptr : &m_service.GetCalledGroup(*call.GetGroup()),
         call.GetScope().GetCall(),
         call.GetMedia().HandOverPress().value());
    if (privateCall)
    {
        m_kept->peer = NameOf(privateCall->GetPeer());
        m_kept->privateOptions = privateCall->GetOptions();
        m_kept->privateOptions.toAlias = false;
        m_kept->privateOptions.priority = Priority::NORMAL; // A user's own emergency still counts.
    }
    NS_LOG_INFO(m_service.GetProfile().name << " keeps its press, and calls again after "
                                            << wait.As(Time::MS));
    m_timer.Start(wait);
}

void
PressKeeper::Keep(const GroupDocument* group, CallId call, const Time& pressed)
{
    const UserProfile& user = m_service.GetProfile();
    const bool inEmergency = m_service.GetTerminal().GetEmergency().IsSet() &&
                             CallPriority::IsAllowed(Priority::EMERGENCY, user, group);
    FloorRequestRecord record;
    record.call = call;
    record.pressed = pressed;
    record.outcome = FloorRequestRecord::ABANDONED;
    record.priority = inEmergency ? Priority::EMERGENCY : m_options.priority;
    record.acknowledgedSetup = !group || AwaitsMembers(*group, user.name);
    m_kept = Kept{record, group};
}

void
PressKeeper::PressAgain()
{
    NS_ASSERT_MSG(m_kept, "the timer runs only while a press is kept");
    const Kept kept = *std::exchange(m_kept, std::nullopt);
    m_awaitsStanding = false;
    if (kept.group)
    {
        m_service.GetGroupCalls().Enter(*kept.group, kept.record.pressed, m_options);
        return;
    }
    m_service.CallPrivately(kept.peer, kept.privateOptions);
    ClientCall& call = *m_service.GetCalls().back();
    m_service.GetTerminal().Select(call, true);
    call.GetMedia().Press(kept.record.pressed);
}

} // namespace ns3::mcptt
