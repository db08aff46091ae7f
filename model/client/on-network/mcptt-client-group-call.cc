// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-client-group-call.h"

#include "ns3/mcptt-on-network-service.h"
#include "ns3/mcptt-participant-watch.h"
#include "ns3/mcptt-turn.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttClientGroupCalls");

namespace
{

MediaOptions
MediaOptionsFor(OnNetworkService& service, const GroupDocument& group, bool broadcast)
{
    MediaOptions options = service.GetMediaOptions();
    options.audioCutIn = group.audioCutIn;
    options.broadcast = broadcast;
    options.opensLate = !group.chat && (!group.required.empty() || group.minimumToStart > 1);
    options.onBroadcastCompleted = [&service, &group] { service.LeaveSoon(group); };
    return options;
}

} // namespace

bool
AwaitsMembers(const GroupDocument& group, const std::string& initiator)
{
    return !group.chat && (group.required.size() > group.required.count(initiator) ||
                           group.minimumToStart > (group.confirmedSetup ? 0 : 1));
}

/// One prearranged or chat group call.
class ClientGroupCalls::GroupCall : public ClientCall
{
  public:
    GroupCall(ClientGroupCalls& family, const GroupDocument& group, CallId call, bool broadcast)
        : ClientCall(family.m_service,
                     call,
                     MediaOptionsFor(family.m_service, group, broadcast),
                     {family.m_service, &group, family.m_service.GetEmergency().Of(group.id)}),
          m_family(family),
          m_group(group),
          m_broadcast(broadcast)
    {
    }

    void Close() override
    {
        CloseAndRetire(m_watch);
        ClientCall::Close();
    }

    /// Clause 10.1.3.2.
    void Watch()
    {
        m_wantsWatch = !m_broadcast;
        if (IsEstablished())
        {
            OnEstablished();
        }
    }

    std::vector<std::string> GetParticipants() const
    {
        return m_watch ? m_watch->GetNames() : std::vector<std::string>();
    }

  private:
    /// Clause 10.1.1.2.4.1: a rejoin goes to the session identity.
    std::string GetFirstRequestUri() override
    {
        const auto left = m_family.m_leftSessions.extract(m_group.name);
        m_rejoining = left && Simulator::Now() < left.mapped().probablyOver;
        GetAttempt().acknowledged &= !m_rejoining;
        return m_rejoining ? left.mapped().identity : GetService().GetHome().participatingId;
    }

    /// Clause 10.1.1.2.1.1, step 14.
    void CompleteInvite(SipMessage&, McpttInfo& info, MediaDescription&) override
    {
        Identify(info);
        info.clientId = GetService().GetRegistration().GetClientId();
        info.associatedGroupId = GetService().GetAssociatedId(m_group);
        if (m_broadcast)
        {
            info.broadcast = true; // Clause 6.2.8.2
        }
    }

    void Identify(McpttInfo& info) const override
    {
        info.sessionType = m_group.chat ? CHAT_SESSION : PREARRANGED_SESSION;
        info.requestUri = m_group.id;
    }

    uint16_t GetAlertingStatus() const override
    {
        return 183; // Clause 6.2.3.2.2
    }

    /// The call that the user left has ended since, so a new one is needed.
    bool Retry(const SipMessage& response) override
    {
        if (!m_rejoining || response.GetStatus() != 404)
        {
            return false;
        }
        m_rejoining = false;
        GetAttempt().acknowledged = AwaitsMembers(m_group, GetAttempt().caller);
        Invite(GetService().GetHome().participatingId);
        return true;
    }

    void OnAnswered(const SipMessage& response) override
    {
        GetAttempt().acknowledged = !m_rejoining && !m_group.chat &&
                                    !HasWarning(response, warning::SESSION_EXISTS) &&
                                    !response.HasToken("P-Answer-State", "Unconfirmed");
    }

    void OnEstablished() override
    {
        m_family.m_chats.Forget(m_group);
        if (m_wantsWatch && (!m_watch || m_watch->HasEnded()))
        {
            CloseAndRetire(m_watch);
            m_watch = std::make_unique<ParticipantWatch>(GetService(), *this, m_group);
        }
    }

    /// Whether the user no longer wants the call, or has no right to it. After a mere failure it is
    /// false.
    bool IsGivenUp(Ending ending)
    {
        const CallRecord& attempt = GetAttempt();
        const bool forbidden =
            attempt.sipStatus == 403 && attempt.warning != warning::NOT_AFFILIATED.code;
        // While an affiliation is in doubt, the server may remove a user who wants to stay.
        const ClientAffiliation& affiliation = GetService().GetAffiliation();
        if (ending == Ending::RELEASED && affiliation.IsWanted(m_group.name) &&
            !affiliation.IsSettled())
        {
            return false;
        }
        return ending == Ending::NEVER_JOINED
                   ? attempt.outcome == CallOutcome::CANCELLED || forbidden
                   : ending != Ending::LOST;
    }

    void OnChatEnding(Ending ending, const SipMessage& cause)
    {
        ChatRejoin& chats = m_family.m_chats;
        if (IsGivenUp(ending))
        {
            GetService().GetStanding().SetInChat(m_group.name, false);
            chats.Forget(m_group);
        }
        else if (HasWarning(cause, warning::TOO_MANY_GROUP_CALLS))
        {
            chats.AwaitRoom(m_group);
        }
        else if (ending != Ending::NEVER_JOINED || IsTemporaryFailure(cause) ||
                 HasWarning(cause, warning::USER_UNKNOWN) ||
                 (cause.GetStatus() == 0 && GetAttempt().outcome == CallOutcome::REJECTED))
        {
            chats.Start(m_group, cause);
        }
    }

    void OnEnding(Ending ending, const SipMessage& cause) override
    {
        const bool wasInvited = GetAttempt().caller.empty();
        if (ending != Ending::NEVER_JOINED)
        {
            m_family.m_chats.OnRoom();
        }
        if (m_group.chat)
        {
            OnChatEnding(ending, cause);
        }
        else if (ending == Ending::LEFT || (ending == Ending::NEVER_JOINED && wasInvited))
        {
            m_family.m_unwanted[m_group.name] = GetSessionIdentity();
        }
        if ((ending == Ending::LEFT || ending == Ending::LOST) && !m_group.chat && !m_broadcast)
        {
            const Time hangTime = m_group.hangTime.value_or(GetScope().Get(TimerId::T4));
            m_family.m_leftSessions[m_group.name] = {GetSessionIdentity(),
                                                     Simulator::Now() + hangTime};
        }
    }

    ClientGroupCalls& m_family;
    const GroupDocument& m_group;
    bool m_broadcast;
    bool m_rejoining = false;
    bool m_wantsWatch = false;
    std::unique_ptr<ParticipantWatch> m_watch;
};

ClientGroupCalls::ClientGroupCalls(OnNetworkService& service)
    : m_service(service),
      m_chats(service)
{
}

void
ClientGroupCalls::Enter(const GroupDocument& group,
                        std::optional<Time> pressed,
                        const GroupCallOptions& options)
{
    m_unwanted.erase(group.name);
    if (ClientCall* call = m_service.FindCall(group.name); call && call->IsStalled())
    {
        NS_LOG_INFO(m_service.GetProfile().name << " gives up a stalled set-up in " << group.name);
        call->GiveUp();
    }
    if (ClientCall* call = m_service.FindCall(group.name))
    {
        m_service.GetTerminal().Select(*call, pressed.has_value());
        call->Answer();
        if (pressed)
        {
            call->GetMedia().Press(*pressed);
        }
        call->Upgrade(options.priority, options.alert);
        return;
    }
    const bool allowed = !group.preconfiguredUseOnly && !(options.broadcast && group.chat) &&
                         CallPriority::IsAllowed(options.priority, m_service.GetProfile(), true);
    if (allowed && group.chat)
    {
        m_service.GetStanding().SetInChat(group.name, true);
    }
    if (allowed && pressed && m_service.GetPressKeeper().AwaitRegistration(group, *pressed))
    {
        if (group.chat) // The user is to be in the call even after letting go.
        {
            m_chats.Start(group);
        }
        return;
    }
    CallRecord attempt = NewAttempt(group);
    attempt.priority = options.priority;
    attempt.byPress = pressed.has_value();
    if (!allowed)
    {
        m_service.Refuse(attempt);
        return;
    }
    Originate(group, std::move(attempt), pressed, options);
}

void
ClientGroupCalls::Rejoin(const GroupDocument& group)
{
    if (!m_service.FindCall(group.name))
    {
        CallRecord attempt = NewAttempt(group);
        attempt.automatic = true;
        Originate(group, std::move(attempt), std::nullopt, {});
    }
}

void
ClientGroupCalls::Forget(const GroupDocument& group)
{
    m_unwanted.erase(group.name);
    m_chats.Forget(group);
}

CallRecord
ClientGroupCalls::NewAttempt(const GroupDocument& group) const
{
    CallRecord attempt =
        m_service.GetTerminal().NewAttempt(group.chat ? CallType::CHAT : CallType::PREARRANGED,
                                           group.name);
    attempt.acknowledged = AwaitsMembers(group, attempt.caller);
    return attempt;
}

void
ClientGroupCalls::Originate(const GroupDocument& group,
                            CallRecord attempt,
                            std::optional<Time> pressed,
                            const GroupCallOptions& options)
{
    NS_ASSERT_MSG(!m_service.FindCall(group.name), "a client has one call of a group at most");
    ClientCall& call =
        m_service.Add(std::make_unique<GroupCall>(*this, group, attempt.call, options.broadcast));
    m_service.GetTerminal().Select(call, pressed.has_value());
    call.Originate(std::move(attempt), pressed, options.alert);
}

void
ClientGroupCalls::Receive(SipResponder invite, const McpttInfo& info, const MediaDescription& offer)
{
    const GroupDocument* group = m_service.GetDirectory().FindGroup(info.callingGroupId);
    if (!group)
    {
        invite.Respond(ResponseFor({404, warning::NO_GROUP_DOCUMENT}));
        return;
    }
    McpttInfo news = info;
    if (!HasIndication(info) &&
        !m_service.FindCall(group->name)) // A cancellation may have been missed.
    {
        news.emergency = news.imminentPeril = false;
    }
    m_service.GetEmergency().OnMessage(news, invite.GetRequest().GetCall());
    const std::string_view identity = invite.GetRequest().GetUriOf("Contact");
    if (const auto unwanted = m_unwanted.find(group->name);
        unwanted != m_unwanted.end() && unwanted->second == identity)
    {
        NS_LOG_INFO(m_service.GetProfile().name << " declines the call of " << group->name
                                                << " again");
        invite.Respond(ResponseFor({480, warning::USER_DECLINED}));
        return;
    }
    if (ClientCall* existing = m_service.FindCall(group->name))
    {
        if (existing->IsCalling() && !existing->IsStalled()) // Two members started at once.
        {
            NS_LOG_INFO(m_service.GetProfile().name
                        << " holds an invitation that has crossed its own call");
            existing->HoldCrossingInvite(std::move(invite));
            return;
        }
        if (existing->GetSessionIdentity() == identity && existing->MayCrossInvitation())
        {
            invite.Respond(486);
            return;
        }
        // A group has one session at a time, and the server invites no one who is in it. So the
        // client's part in the session that it holds has ended, and the news was lost.
        m_service.GetPressKeeper().OnReleased(*existing);
        NS_LOG_INFO(m_service.GetProfile().name << " gives up its stale call of " << group->name);
        existing->GiveUp();
    }
    m_unwanted.erase(group->name);
    if (m_service.CountGroupCalls() >= m_service.GetProfile().maxSimultaneousGroupCalls &&
        info.emergency != true)
    {
        m_service.GetServiceCheck().NoteBusy();
        m_service.RefuseAsBusy(invite, warning::TOO_MANY_GROUP_CALLS);
        return;
    }
    m_leftSessions.erase(group->name);
    const CallId label = invite.GetRequest().GetCall();
    ClientCall& call =
        m_service.Add(std::make_unique<GroupCall>(*this, *group, label, info.broadcast == true));
    call.Receive(std::move(invite), offer);
    const auto interest = m_interestedSince.extract(group->name);
    if (interest && call.IsEstablished())
    {
        Scope(m_service.GetEntity()).Report(LateEntryRecord{label, interest.mapped()});
    }
}

void
ClientGroupCalls::NoteInterest(const std::string& group)
{
    m_unwanted.erase(group);
    m_interestedSince[group] = Simulator::Now();
}

void
ClientGroupCalls::WatchParticipants(const GroupDocument& group)
{
    if (auto* call = static_cast<GroupCall*>(m_service.FindCall(group.name)))
    {
        call->Watch();
    }
}

std::vector<std::string>
ClientGroupCalls::GetParticipants(const GroupDocument& group) const
{
    const auto* call = static_cast<const GroupCall*>(m_service.FindCall(group.name));
    return call ? call->GetParticipants() : std::vector<std::string>();
}

} // namespace ns3::mcptt
