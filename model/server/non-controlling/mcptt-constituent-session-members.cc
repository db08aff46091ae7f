// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-admission.h"
#include "ns3/mcptt-constituent-session.h"
#include "ns3/mcptt-focus-core.h"
#include "ns3/mcptt-relayed-participant.h"

// The side of a constituent's session towards its members.

namespace ns3::mcptt
{

void
ConstituentSession::Admit(const UserProfile& user, CallRequest request, const Warning& warning)
{
    // The user's own request replaces our invitation, or a session that the client has lost.
    RemoveLeg(user);
    m_lateEntry.Forget(user.name);
    m_memory.leavers.erase(user.name);
    const auto entry =
        std::make_shared<Entry>(Entry{&user, request.invite.GetRequest(), request.info, warning});
    m_waiting.push_back(m_entries[user.name] = entry);
    AddLeg(user).Take(std::move(request));
    m_machine.Fire(Event::MEMBER_INVITE);
}

void
ConstituentSession::OnAffiliation(const UserProfile& user, bool affiliated)
{
    const auto leg = m_legs.find(user.name);
    if (!affiliated)
    {
        m_lateEntry.Forget(user.name);
        m_scope.Report(ParticipantRecord{m_scope.GetCall(), user.name, ParticipantRecord::LEFT});
        if (leg != m_legs.end())
        {
            OnLegGone(leg->second, {});
        }
    }
    else if (leg == m_legs.end() && !m_machine.In(State::CALLING) && HasRoomFor(user))
    {
        Invite(user, {});
    }
    else if (leg == m_legs.end() && !m_machine.In(State::CALLING))
    {
        m_lateEntry.AwaitRoom(user.name);
    }
}

bool
ConstituentSession::HasRoomFor(const UserProfile& user) const
{
    return m_legs.size() < m_constituent.maxParticipants || m_legs.count(user.name) != 0;
}

bool
ConstituentSession::RefusesAsFull(SipResponder& invite, const UserProfile& user)
{
    const bool full = Refuses(invite, {{!HasRoomFor(user), {486, warning::TOO_MANY_PARTICIPANTS}}});
    if (full)
    {
        m_memory.leavers.erase(user.name);
        m_lateEntry.AwaitRoom(user.name);
    }
    return full;
}

bool
ConstituentSession::TakesLateEntry() const
{
    return !m_machine.In(State::IDLE) && !m_machine.In(State::CALLING) &&
           m_legs.size() < m_constituent.maxParticipants;
}

bool
ConstituentSession::InviteLate(const std::string& name)
{
    const UserProfile& user = *m_core.GetDirectory().FindUser(UserId(name));
    const bool wanted = m_legs.count(name) == 0 && m_emergency.Serves(user);
    if (wanted)
    {
        Invite(user, {});
    }
    return wanted;
}

void
ConstituentSession::EnterWaiting()
{
    for (const EntryPtr& entry : std::exchange(m_waiting, {}))
    {
        if (entry->wanted)
        {
            Enter(entry);
        }
    }
}

void
ConstituentSession::Enter(const EntryPtr& entry)
{
    const auto conclude = [this, entry](const SipMessage& response) {
        if (response.IsSuccess())
        {
            SipMessage content;
            AddWarning(content, entry->warning);
            m_emergency.Spread(Accept(*entry, LegMedia::Role::JOINER, std::move(content)),
                               entry->user);
        }
        else if (entry->wanted)
        {
            SessionLeg& leg = m_legs.at(entry->user->name);
            leg.End(EchoOf(response));
            OnLegGone(leg, {});
        }
    };
    if (HasIndication(entry->info))
    {
        AskFocus(entry->request, entry->info, conclude);
    }
    else
    {
        conclude(SipMessage::Response(200));
    }
}

ConstituentSession::Change
ConstituentSession::Accept(const Entry& entry, LegMedia::Role role, SipMessage content)
{
    const UserProfile& user = *entry.user;
    if (!entry.wanted) // The controlling function has acted on the request all the same
    {
        Change change = m_emergency.Apply(user, entry.request, entry.info);
        m_emergency.Greet(user);
        return change;
    }
    Change change = m_briefings.TakeRequest(user, entry.request, entry.info);
    SessionLeg& leg = m_legs.at(user.name);
    m_briefings.WarnOfVerdict(user, content);
    leg.Accept(role, std::move(content));
    m_briefings.FollowUp(leg);
    m_entries.erase(user.name);
    return change;
}

/// Clause 6.3.5.5.
void
ConstituentSession::InviteMembers(const PriorityNews& news)
{
    const Directory& directory = m_core.GetDirectory();
    if (std::exchange(m_memory.call, m_focus->GetRemoteTarget()) != m_focus->GetRemoteTarget())
    {
        m_memory.leavers.clear();
    }
    for (const std::string& name : m_constituent.members)
    {
        const UserProfile& user = *directory.FindUser(UserId(name));
        if (m_legs.count(name) != 0 || &user == m_initiator || m_memory.leavers.count(name) != 0 ||
            directory.FindConstituent(m_temporary, name) != &m_constituent)
        {
            continue;
        }
        const bool served = m_emergency.Serves(user) && !m_constituent.disabled;
        if (served && HasRoomFor(user))
        {
            Invite(user, news);
            continue;
        }
        // The controlling function took the user for a listener.
        m_scope.Report(ParticipantRecord{m_scope.GetCall(), name, ParticipantRecord::REFUSED});
        if (served)
        {
            m_lateEntry.AwaitRoom(name);
        }
    }
}

/// Clause 6.3.4.1.2.
void
ConstituentSession::Invite(const UserProfile& user, PriorityNews news)
{
    m_emergency.AddInProgress(news);
    McpttInfo info = m_info;
    info.requestUri = user.id;
    info.callingGroupId = m_temporary.id;
    info.associatedGroupId = m_constituent.id;
    AddLeg(user).Invite(news.Around(std::move(info)));
}

SessionLeg&
ConstituentSession::AddLeg(const UserProfile& user)
{
    FloorUser floorUser = FloorUserOf(user, m_constituent);
    floorUser.receiveOnly |= m_temporary.receiveOnly.count(user.name) != 0;
    LegOwner& owner = *this;
    SessionLeg& leg = m_legs
                          .try_emplace(user.name,
                                       owner,
                                       user,
                                       std::make_unique<RelayedParticipant>(m_floor, floorUser))
                          .first->second;
    leg.SetPriority(m_emergency.GetPriorityOf(user));
    return leg;
}

void
ConstituentSession::RemoveLeg(const UserProfile& user)
{
    if (const auto entry = m_entries.extract(user.name))
    {
        entry.mapped()->wanted = false;
    }
    m_legs.erase(user.name);
    m_briefings.Debrief(user);
}

void
ConstituentSession::OnLegProgress(SessionLeg& leg, const SipMessage& /* response */)
{
    if (leg.IsRinging())
    {
        m_machine.Fire(Event::RINGING);
    }
}

void
ConstituentSession::OnLegAnswered(SessionLeg& leg, const SipMessage& /* response */)
{
    m_briefings.FollowUp(leg);
    m_lateEntry.Forget(leg.GetUser().name);
    m_machine.Fire(Event::MEMBER_IN);
}

void
ConstituentSession::OnLegFailed(SessionLeg& leg, const SipMessage& response)
{
    // Clause 10.1.1.5.2.2 and RFC 3261 section 16.7: a 6xx, or else the lowest class.
    const auto rank = [](uint16_t status) { return status / 100 % 6; };
    if (!m_bestFailure || rank(response.GetStatus()) <= rank(*m_bestFailure))
    {
        m_bestFailure = response.GetStatus();
    }
    OnLegGone(leg, {});
}

void
ConstituentSession::OnLegConfirmed(SessionLeg& /* leg */)
{
}

void
ConstituentSession::OnLegGone(SessionLeg& leg, const SipMessage& /* cause */)
{
    const UserProfile& user = leg.GetUser();
    // NOLINTNEXTLINE(performance-unnecessary-copy-initialization): the copy outlives the leg.
    const Absence absence = leg.GetAbsence();
    if (absence.kind == Absence::CHOICE)
    {
        m_memory.leavers.insert(user.name);
    }
    RemoveLeg(user);
    m_lateEntry.NoteAbsence(user.name, absence);
    m_lateEntry.OnRoom();
    m_machine.Fire(Event::MEMBER_OUT);
}

void
ConstituentSession::OnLegChange(SessionLeg& leg, SipResponder request)
{
    const UserProfile& user = leg.GetUser();
    McpttInfo info = InfoOf(request.GetRequest()).value_or(McpttInfo());
    info.callingUserId = user.id;
    if (m_emergency.Refuses(request, user, info))
    {
        return;
    }
    if (!info.emergency && !info.imminentPeril)
    {
        leg.AcceptChange(request, {});
        return;
    }
    const auto waiting = std::make_shared<SipResponder>(std::move(request));
    AskFocus(waiting->GetRequest(), info, [this, &user, info, waiting](const SipMessage& response) {
        const auto present = m_legs.find(user.name);
        if (!response.IsSuccess())
        {
            waiting->Respond(EchoOf(response));
        }
        else if (waiting->IsPending() && present != m_legs.end() && present->second.IsEstablished())
        {
            m_briefings.AcceptChange(present->second, *waiting, info);
        }
        else // The user has gone, and must learn the outcome like the others
        {
            m_emergency.Spread(m_emergency.Apply(user, waiting->GetRequest(), info), nullptr);
        }
    });
}

void
ConstituentSession::OnPriorityChanged()
{
    m_floor.SetPriority(m_emergency.GetPriority());
    for (auto& [name, leg] : m_legs)
    {
        leg.SetPriority(m_emergency.GetPriorityOf(leg.GetUser()));
    }
}

bool
ConstituentSession::Inform(const UserProfile& user, const Change& change)
{
    const auto leg = m_legs.find(user.name);
    return leg != m_legs.end() && change.kind != Change::NOTICE &&
           m_briefings.Inform(leg->second, change);
}

bool
ConstituentSession::IsTalking(const std::string& user) const
{
    const auto leg = m_legs.find(user);
    return leg != m_legs.end() && leg->second.HoldsFloor();
}

} // namespace ns3::mcptt
