// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-group-session.h"

#include "ns3/mcptt-admission.h"
#include "ns3/mcptt-focus-core.h"

// Who is in a group session. Its state table is in mcptt-group-session-machine.cc.

namespace ns3::mcptt
{

GroupSession::GroupSession(FocusCore& core,
                           const GroupDocument& group,
                           GroupEmergency& emergency,
                           const CallRequest& request,
                           std::function<void()> onReleased)
    : m_core(core),
      m_group(group),
      m_emergency(emergency),
      m_scope(core.GetEntity(), request.invite.GetRequest().GetCall()),
      m_onReleased(std::move(onReleased)),
      m_identity(SessionIdentity(core.GetServiceId(), core.GetAgent().NewToken())),
      m_machine(*this, m_scope, TABLE, State::IDLE),
      m_tng1(m_scope, TimerId::TNG1, [this] { m_machine.Fire(Event::TNG1_EXPIRY); }),
      m_tng3(m_scope, TimerId::TNG3, [this] { m_machine.Fire(Event::TNG3_EXPIRY); }),
      m_floor(m_scope, core.GetTransport(), core.RulesFor(group, request.info), [this] {
          m_machine.Fire(Event::T4_EXPIRY);
      })
{
    m_emergency.SetCall(this, m_scope.GetCall());
}

GroupSession::~GroupSession()
{
    m_floor.Release();
    m_emergency.SetCall(nullptr, CallId::NONE);
}

/// Clause 10.1.1.4.2, steps 14 e) and g).
void
GroupSession::Start(const UserProfile& initiator, CallRequest request)
{
    m_info = request.info;
    const Change change = m_briefings.TakeRequest(initiator, request.invite.GetRequest(), m_info);
    OnPriorityChanged();
    m_initiator = &AddLeg(initiator);
    m_initiator->Take(std::move(request));
    if (!m_group.chat)
    {
        ChooseMembers();
        InviteWaitingMembers(change);
    }
    m_emergency.Spread(change, &initiator);
    m_machine.Fire(Event::INVITE);
}

/// Clause 10.1.1.4.2, step 15, and clause 10.1.1.4.5.1.
void
GroupSession::Join(const UserProfile& user, CallRequest request, const Warning& warning)
{
    if (m_initiator && &m_initiator->GetUser() == &user && !m_machine.In(State::ACTIVE))
    {
        // The initiator has given up an INVITE whose CANCEL is still to come.
        request.invite.Respond(SipMessage::Response(500).Add("Retry-After", "1"));
        return;
    }
    // The user's own request replaces our invitation, or a session that the client has lost.
    RemoveLeg(user);
    const Change change = m_briefings.TakeRequest(user, request.invite.GetRequest(), request.info);
    SessionLeg& leg = AddLeg(user);
    leg.Take(std::move(request));
    SipMessage content;
    AddWarning(content, warning);
    m_briefings.WarnOfVerdict(user, content);
    leg.Accept(FloorServer::Role::JOINER, std::move(content));
    m_briefings.FollowUp(leg);
    m_emergency.Spread(change, &user);
    CountIn(user);
}

void
GroupSession::OnAffiliated(const UserProfile& user)
{
    if (m_legs.count(user.name) == 0 && !m_group.chat)
    {
        m_waiting.push_back(&user);
        InviteWaitingMembers();
    }
}

void
GroupSession::OnDeaffiliated(const UserProfile& user)
{
    m_waiting.remove(&user);
    m_lateEntry.Forget(user.name);
    m_scope.Report(ParticipantRecord{m_scope.GetCall(), user.name, ParticipantRecord::LEFT});
    if (const auto leg = m_legs.find(user.name); leg != m_legs.end())
    {
        // An old PUBLISH may have done this, and then the caller is affiliated again in a moment.
        if (&leg->second == m_initiator && !m_machine.In(State::ACTIVE) &&
            m_core.GetNotices().IsJustAfterOutage())
        {
            m_initiator->End(m_core.RefusalForTooFew(m_group, {480}));
        }
        OnLegGone(leg->second, {});
    }
    else if (!m_group.chat || m_group.minimumAffiliated != 0)
    {
        m_machine.Fire(Event::MEMBER_OUT);
    }
}

bool
GroupSession::HasRoomFor(const UserProfile& user) const
{
    return m_legs.size() < m_group.maxParticipants || m_legs.count(user.name) != 0;
}

bool
GroupSession::RefusesAsFull(SipResponder& invite, const UserProfile& user)
{
    const bool full = Refuses(invite, {{!HasRoomFor(user), {486, warning::TOO_MANY_PARTICIPANTS}}});
    if (full)
    {
        m_lateEntry.AwaitRoom(user.name);
    }
    return full;
}

bool
GroupSession::TakesLateEntry() const
{
    return m_machine.In(State::ACTIVE) && m_legs.size() < m_group.maxParticipants;
}

bool
GroupSession::InviteLate(const std::string& name)
{
    const UserProfile& user = *m_core.GetDirectory().FindUser(UserId(name));
    const bool wanted = !HasLeg(user) && m_emergency.Serves(user);
    if (wanted)
    {
        Invite(user, {});
    }
    return wanted;
}

size_t
GroupSession::CountParticipants() const
{
    return m_legs.size() - m_lateEntry.CountInviting();
}

void
GroupSession::OnLegProgress(SessionLeg& leg, const SipMessage& /* response */)
{
    if (leg.IsRinging())
    {
        m_automatic.erase(leg.GetUser().name);
    }
    m_machine.Fire(leg.IsRinging() ? Event::RINGING : Event::UNCONFIRMED);
}

void
GroupSession::OnLegAnswered(SessionLeg& leg, const SipMessage& response)
{
    if (!m_machine.In(State::ACTIVE))
    {
        m_warnings.CopyFrom(response, "Warning");
        m_unconfirmedAnswer = response.HasToken("P-Answer-State", "Unconfirmed");
    }
    m_briefings.FollowUp(leg);
    CountIn(leg.GetUser());
}

void
GroupSession::OnLegFailed(SessionLeg& leg, const SipMessage& response)
{
    m_lastFailure = {response.GetStatus()};
    if (HasWarning(response, warning::USER_DECLINED))
    {
        m_lastFailure.warning = warning::USER_DECLINED;
    }
    OnLegGone(leg, {});
}

/// The last paragraph of clause 6.3.3.3.
void
GroupSession::OnLegConfirmed(SessionLeg& leg)
{
    if (&leg != m_initiator || !std::exchange(m_informInitiator, false))
    {
        return;
    }
    McpttInfo info;
    for (const std::string& user : m_unanswered)
    {
        info.nonAcknowledgedUsers.push_back(UserId(user));
    }
    leg.Send(InfoRequest(info));
}

/// Clause 6.3.3.2.4.
void
GroupSession::OnLegGone(SessionLeg& leg, const SipMessage& /* cause */)
{
    const bool initiator = &leg == m_initiator;
    m_requiredFailed |= m_missingRequired.count(leg.GetUser().name) != 0;
    const UserProfile& user = leg.GetUser();
    const Absence absence = leg.GetAbsence();
    // One who has been in a chat call rejoins it without an invitation.
    const bool rejoins = m_group.chat && m_unanswered.count(user.name) == 0;
    RemoveLeg(user);
    m_lateEntry.NoteAbsence(user.name, rejoins ? Absence() : absence);
    if (!initiator || (m_machine.In(State::ACTIVE) && !EndsWithInitiator()))
    {
        InviteWaitingMembers();
        m_lateEntry.OnRoom();
    }
    // A client that has given the call up asks to rejoin it in the next moment.
    if (absence.kind == Absence::FAILURE && m_machine.In(State::ACTIVE) &&
        CountParticipants() == 1 && !(initiator && EndsWithInitiator()) &&
        !m_scope.Get(TimerId::LateEntry).IsZero())
    {
        m_reprieve.Start(m_scope.Get(TimerId::LateEntry));
        m_floor.AwaitReturn(m_scope.Get(TimerId::LateEntry));
        return;
    }
    m_machine.Fire(initiator ? Event::INITIATOR_OUT : Event::MEMBER_OUT);
}

void
GroupSession::EndReprieve()
{
    if (m_group.chat && MustRelease())
    {
        // The last member learns that a failure ends the call, and so rejoins to await the others.
        for (auto& [name, leg] : m_legs)
        {
            leg.End(SipFailureRelease());
        }
    }
    m_machine.Fire(Event::MEMBER_OUT);
}

/// Clause 6.3.5.5: affiliated members only, and the required ones first.
void
GroupSession::ChooseMembers()
{
    std::list<const UserProfile*> others;
    for (const std::string& name : m_group.members)
    {
        const UserProfile* user = m_core.GetDirectory().FindUser(UserId(name));
        if (user != &m_initiator->GetUser() &&
            m_core.GetAffiliations().IsAffiliated(m_group, user->id))
        {
            const bool required = m_group.required.count(name) != 0;
            (required ? m_waiting : others).push_back(user);
            if (required)
            {
                m_missingRequired.insert(name);
            }
        }
    }
    m_waiting.splice(m_waiting.end(), others);
}

void
GroupSession::InviteWaitingMembers(const PriorityNews& news)
{
    while (!m_waiting.empty() && m_legs.size() < m_group.maxParticipants)
    {
        const UserProfile& user = *m_waiting.front();
        m_waiting.pop_front();
        if (m_legs.count(user.name) == 0)
        {
            Invite(user, news);
        }
    }
}

/// Clauses 10.1.1.4.1.1 and 6.3.3.1.7.
void
GroupSession::Invite(const UserProfile& user, PriorityNews news)
{
    m_emergency.AddInProgress(news);
    McpttInfo info = m_info;
    info.requestUri = user.id;
    info.callingGroupId = m_group.id;
    AddLeg(user).Invite(news.Around(std::move(info)));
    m_unanswered.insert(user.name);
    m_automatic.insert(user.name);
}

SessionLeg&
GroupSession::AddLeg(const UserProfile& user)
{
    const FloorUser floorUser = FloorUserOf(user, m_group);
    LegOwner& owner = *this;
    SessionLeg& leg =
        m_legs.try_emplace(user.name, owner, user, m_floor.AddParticipant(floorUser)).first->second;
    leg.SetPriority(m_emergency.GetPriorityOf(user));
    return leg;
}

void
GroupSession::RemoveLeg(const UserProfile& user)
{
    if (m_initiator && &m_initiator->GetUser() == &user)
    {
        m_initiator = nullptr;
    }
    m_answered.erase(user.name);
    m_automatic.erase(user.name);
    m_roster.Leave(user);
    m_legs.erase(user.name);
    m_briefings.Debrief(user);
}

void
GroupSession::CountIn(const UserProfile& user)
{
    if (!m_machine.In(State::ACTIVE))
    {
        m_answered.insert(user.name);
    }
    m_roster.Enter(m_legs.at(user.name));
    m_lateEntry.Forget(user.name);
    m_unanswered.erase(user.name);
    m_missingRequired.erase(user.name);
    m_automatic.erase(user.name);
    m_machine.Fire(Event::MEMBER_IN);
}

} // namespace ns3::mcptt
