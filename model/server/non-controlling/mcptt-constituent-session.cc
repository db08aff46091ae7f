// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-constituent-session.h"

#include "ns3/mcptt-admission.h"
#include "ns3/mcptt-location-info.h"
#include "ns3/mcptt-relayed-participant.h"

#include "ns3/log.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttConstituentSession");

using C = ConstituentSession;

// clang-format off
const C::Engine::Table C::TABLE{
    "constituent session",
    {"idle", "calling", "inviting members", "active", "released"},
    {"R: INVITE from a member", "R: INVITE from the controlling function", "R: 200",
     "controlling function refused or left", "R: 183", "member joined", "member failed or left"},
    {
    // from           event                  guard                 action                   to               clause
    {State::IDLE,     Event::MEMBER_INVITE,  ALWAYS,               &C::CallFocus,           State::CALLING,  "10.1.1.5.5"},
    {State::CALLING,  Event::FOCUS_ANSWERED, ALWAYS,               &C::TakeAnswer,          State::ACTIVE,   "10.1.1.5.5"},

    {State::IDLE,     Event::FOCUS_INVITE,   &C::MustRelease,      &C::RefuseFocus,         State::RELEASED, "10.1.1.5.2.2"},
    {State::IDLE,     Event::FOCUS_INVITE,   ALWAYS,               NO_ACTION,               State::INVITING, "10.1.1.5.2.2"},
    {State::INVITING, Event::MEMBER_IN,      ALWAYS,               &C::AnswerFocus,         State::ACTIVE,   "10.1.1.5.2.2"},
    {State::INVITING, Event::MEMBER_INVITE,  ALWAYS,               &C::AnswerFocusAndEnter, State::ACTIVE,   "10.1.1.5.2.2"},
    {State::INVITING, Event::MEMBER_OUT,     &C::MustRelease,      &C::RefuseFocus,         State::RELEASED, "10.1.1.5.2.2"},
    {State::INVITING, Event::MEMBER_OUT,     &C::AwaitsOnlyPeople, &C::AlertFocus,          STAY,            "10.1.1.5.2.2"},
    {State::INVITING, Event::RINGING,        &C::AwaitsOnlyPeople, &C::AlertFocus,          STAY,            "10.1.1.5.2.2"},

    {State::ACTIVE,   Event::MEMBER_INVITE,  ALWAYS,               &C::EnterWaiting,        STAY,            "10.1.1.5.3.1"},
    {{State::CALLING, State::ACTIVE},
                      Event::MEMBER_OUT,     &C::MustRelease,      &C::LeaveFocus,          State::RELEASED, "6.3.8.1"},
    {ANY_STATE,       Event::FOCUS_GONE,     ALWAYS,               &C::PassOnEnd,           State::RELEASED, "10.1.1.5.2.4"},
    }};

// clang-format on

ConstituentSession::ConstituentSession(FocusCore& core,
                                       const GroupDocument& temporary,
                                       const GroupDocument& constituent,
                                       GroupEmergency& emergency,
                                       Memory& memory,
                                       const CallRequest& request,
                                       std::function<void()> onReleased)
    : Owner(core, request, std::move(onReleased)),
      m_temporary(temporary),
      m_constituent(constituent),
      m_emergency(emergency),
      m_memory(memory),
      m_info(request.info),
      m_machine(*this, m_scope, TABLE, State::IDLE),
      m_floor(m_scope, core.GetTransport(), core.RulesFor(temporary, m_info)),
      m_sdp(m_scope.RandomBits())
{
    m_emergency.SetCall(*this, m_scope.GetCall());
    m_floor.SetPriority(m_emergency.GetPriority());
    m_memory.outside = false;
}

void
ConstituentSession::Close()
{
    m_floor.Release();
    m_emergency.ForgetCall(*this);
    m_members.Close();
    if (m_focus)
    {
        m_focus->Close();
    }
    m_floor.Close();
}

void
ConstituentSession::Receive(CallRequest request)
{
    // The invitation shows all that is in progress, and we may have missed a cancellation.
    McpttInfo state = m_info;
    state.emergency = m_info.emergency == true;
    state.imminentPeril = m_info.imminentPeril == true;
    PriorityChange news = m_emergency.Adopt(request.invite.GetRequest(), state);
    news.info = m_info;
    m_focusOffer = request.offer;
    m_focus = std::make_unique<SipInviteSession>(m_core.GetAgent(),
                                                 m_scope,
                                                 std::move(request.invite),
                                                 FocusCallbacks());
    InviteMembers(news);
    m_machine.Fire(Event::FOCUS_INVITE);
}

void
ConstituentSession::Abandon()
{
    m_machine.Fire(Event::FOCUS_GONE);
}

bool
ConstituentSession::BelongsTo(std::string_view session) const
{
    return m_machine.In(State::CALLING) || m_focus->GetRemoteTarget() == session;
}

/// Clause 6.3.8.1, items 2 and 3. The other participants are in other constituents.
bool
ConstituentSession::MustRelease() const
{
    const bool needsInitiator =
        m_initiator && (m_temporary.endsWhenInitiatorLeaves || m_info.broadcast == true);
    return m_members.CountParticipants() == 0 || (needsInitiator && !m_members.Has(*m_initiator));
}

/// The controlling function keeps the floor closed for those who answer automatically.
bool
ConstituentSession::AwaitsOnlyPeople() const
{
    return !m_alerted && m_members.AllRing();
}

/// Clause 6.3.4.1.4.
void
ConstituentSession::CallFocus()
{
    const std::string& focus = m_core.GetDirectory().FocusOf(m_temporary);
    SipMessage invite = NewInvite(focus);
    invite.Include(Forwarded(m_waiting.front()->request, m_waiting.front()->info));
    m_focus = std::make_unique<SipInviteSession>(m_core.GetAgent(),
                                                 m_scope,
                                                 m_core.GetResolver().First(focus),
                                                 std::move(invite),
                                                 FocusCallbacks());
}

void
ConstituentSession::AlertFocus()
{
    m_alerted = true;
    m_focus->Progress(NewResponse(183));
}

/// Clause 6.3.4.2.2.2.
void
ConstituentSession::AnswerFocus()
{
    SipMessage response = NewResponse(200);
    McpttInfo info;
    info.calledPartyId = m_constituent.id;
    info.floorState = "floor-idle";
    AddInfo(response, info);
    m_sdp.AddTo(response, m_floor.Answer(m_focusOffer));
    m_focus->Accept(std::move(response), SipRefresher::UAC);
    m_members.GetLateEntry().OnRoom();
}

void
ConstituentSession::AnswerFocusAndEnter()
{
    AnswerFocus();
    EnterWaiting();
}

/// Clause 10.1.1.5.5, upon a 2xx.
void
ConstituentSession::TakeAnswer(const SipMessage& response)
{
    const EntryPtr first = m_waiting.front();
    m_waiting.pop_front();
    const bool joins = HasWarning(response, warning::SESSION_EXISTS);
    m_scope.SetCall(response.GetCall());
    m_emergency.SetCall(*this, m_scope.GetCall());
    m_info = InfoOf(response).value_or(m_info);
    m_floor.SetBroadcast(m_info.broadcast == true);
    m_floor.Accept(*MediaOf(response));
    if (!HasIndication(first->info))
    {
        m_emergency.Adopt({}, m_info);
    }
    SipMessage content;
    AddWarning(content, joins ? warning::SESSION_EXISTS : Warning());
    AddWarning(content, warning::GROUP_REGROUPED);
    // No member has answered yet. A caller who asks for the floor learns that from floor control.
    const auto floor = MediaOf(first->request)->floor;
    if (!joins && !(floor && floor->implicitRequest))
    {
        content.Add("P-Answer-State", "Unconfirmed");
    }
    m_initiator = joins ? nullptr : first->user;
    const PriorityChange change = Accept(*first,
                                         joins ? LegMedia::Role::JOINER : LegMedia::Role::INITIATOR,
                                         std::move(content));
    m_emergency.Adopt({}, m_info); // Another constituent may have had its say first
    for (const EntryPtr& entry : m_waiting)
    {
        if (change.kind != PriorityChange::NOTHING && !Inform(*entry->user, change))
        {
            m_emergency.GetAnnouncer().Tell(*entry->user, change);
        }
    }
    InviteMembers(change);
    EnterWaiting();
    if (!first->wanted)
    {
        m_machine.Fire(Event::MEMBER_OUT);
    }
}

void
ConstituentSession::RefuseFocus()
{
    SipMessage refusal = ResponseFor({m_bestFailure.value_or(480)});
    if (m_members.GetLateEntry().IsAtWork()) // The controlling function is to try again.
    {
        refusal.Add("Retry-After", "0");
    }
    m_focus->End(std::move(refusal));
    m_memory.outside = true;
    Release();
}

/// If members are missing through a failure, the controlling function is to invite us again.
void
ConstituentSession::LeaveFocus()
{
    m_focus->End(m_members.GetLateEntry().IsAtWork() ? SipFailureRelease() : SipMessage());
    m_memory.outside = true;
    Release();
}

/// `cause` is the controlling function's refusal, or the content of a BYE.
void
ConstituentSession::PassOnEnd(const SipMessage& cause)
{
    m_members.EndAll(cause.GetStatus() != 0 ? EchoOf(cause) : cause);
    Release();
}

void
ConstituentSession::Release()
{
    NS_LOG_INFO(m_constituent.name << " is out of the call of " << m_temporary.name);
    m_members.GetBriefings().DebriefAll();
    m_onReleased();
}

SipSessionCallbacks
ConstituentSession::FocusCallbacks()
{
    SipSessionCallbacks on;
    on.onAnswered = [this](const SipMessage& response) {
        if (MediaOf(response))
        {
            m_machine.Fire(Event::FOCUS_ANSWERED, response);
            return;
        }
        m_scope.CountMalformed();
        m_machine.Fire(Event::FOCUS_GONE, SipMessage::Response(502));
    };
    on.onFailed = [this](const SipMessage& response) {
        m_machine.Fire(Event::FOCUS_GONE, response);
    };
    on.onCancelled = [this](const SipMessage&) { m_machine.Fire(Event::FOCUS_GONE); };
    on.onModify = [this](const SipMessage&, SipResponder request) {
        OnFocusChange(std::move(request));
    };
    on.onEnded = [this](SipEndReason reason, const SipMessage& cause) {
        m_machine.Fire(Event::FOCUS_GONE,
                       SipEndedByFailure(reason, cause) ? SipFailureRelease() : SipMessage());
    };
    return on;
}

/// Clause 6.3.4.2.2. The option tag "norefersub" is only for a participating function to offer.
SipMessage
ConstituentSession::NewResponse(uint16_t status) const
{
    SipMessage response = SipMessage::Response(status);
    response.Add("Contact", McpttContact(GetIdentity())).Add("Supported", "tdialog");
    AssertIdentity(response, m_core.GetServiceId());
    return response;
}

SipMessage
ConstituentSession::Forwarded(const SipMessage& request, McpttInfo info)
{
    info.callingGroupId = m_constituent.id;
    info.associatedGroupId.clear();
    SipMessage content;
    content.CopyFrom(request, "Resource-Priority");
    AddInfo(content, info);
    if (const SipBody* location = request.FindBody(LOCATION_INFO_TYPE))
    {
        content.AddBody(location->type, location->text);
    }
    m_sdp.AddTo(content, m_floor.Offer());
    return content;
}

/// The states of a temporary group are its controlling function's to change.
void
ConstituentSession::AskFocus(const SipMessage& request,
                             const McpttInfo& info,
                             SipResponseHandler onResponse)
{
    SipMessage reinvite = SipMessage::Request("INVITE");
    AssertIdentity(reinvite, m_core.GetServiceId());
    reinvite.Include(Forwarded(request, info));
    m_focus->SendRequest(std::move(reinvite), std::move(onResponse));
}

void
ConstituentSession::OnFocusChange(SipResponder request)
{
    const SipMessage& received = request.GetRequest();
    const auto offer = MediaOf(received);
    if (Refuses(request, {{!offer, {488}}}))
    {
        return;
    }
    SipMessage response = SipMessage::Response(200);
    m_sdp.AddTo(response, m_floor.Answer(*offer));
    request.Respond(std::move(response));
    m_emergency.Relay(received, InfoOf(received).value_or(McpttInfo()));
}

void
ConstituentSession::Admit(const UserProfile& user, CallRequest request, const Warning& warning)
{
    // The user's own request replaces our invitation, or a session that the client has lost.
    RemoveLeg(user);
    m_members.GetLateEntry().Forget(user.name);
    m_memory.leavers.erase(user.name);
    const auto entry =
        std::make_shared<Entry>(Entry{&user, request.invite.GetRequest(), request.info, warning});
    m_waiting.push_back(m_entries[user.name] = entry);
    m_members.Take(user, std::move(request));
    m_machine.Fire(Event::MEMBER_INVITE);
}

void
ConstituentSession::OnAffiliation(const UserProfile& user, bool affiliated)
{
    if (!affiliated)
    {
        if (SessionLeg* leg = m_members.NoteDeaffiliation(user))
        {
            OnLegGone(*leg, {});
        }
    }
    else if (!m_members.Has(user) && !m_machine.In(State::CALLING))
    {
        m_members.HasRoom() ? Invite(user, {}) : m_members.GetLateEntry().AwaitRoom(user.name);
    }
}

bool
ConstituentSession::RefusesAsFull(SipResponder& invite, const UserProfile& user)
{
    const bool full = m_members.RefusesAsFull(invite, user);
    if (full)
    {
        m_memory.leavers.erase(user.name);
    }
    return full;
}

bool
ConstituentSession::IsOpenToLateEntry() const
{
    return !m_machine.In(State::IDLE) && !m_machine.In(State::CALLING);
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
            m_emergency.GetAnnouncer().Spread(
                Accept(*entry, LegMedia::Role::JOINER, std::move(content)),
                entry->user);
        }
        else if (entry->wanted)
        {
            SessionLeg& leg = *m_members.Find(*entry->user);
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

PriorityChange
ConstituentSession::Accept(const Entry& entry, LegMedia::Role role, SipMessage content)
{
    const UserProfile& user = *entry.user;
    if (!entry.wanted) // The controlling function has acted on the request all the same
    {
        PriorityChange change = m_emergency.Apply(user, entry.request, entry.info);
        m_emergency.Greet(user);
        return change;
    }
    PriorityChange change = m_members.GetBriefings().TakeRequest(user, entry.request, entry.info);
    SessionLeg& leg = *m_members.Find(user);
    m_members.GetBriefings().Accept(leg, role, std::move(content));
    m_members.GetBriefings().FollowUp(leg);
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
        if (m_members.Has(user) || &user == m_initiator || m_memory.leavers.count(name) != 0 ||
            directory.FindConstituent(m_temporary, name) != &m_constituent)
        {
            continue;
        }
        const bool served = m_emergency.GetAnnouncer().Serves(user) && !m_constituent.disabled;
        if (served && m_members.HasRoom())
        {
            Invite(user, news);
            continue;
        }
        // The controlling function has reported the user as invited, which this takes back.
        m_scope.Report(ParticipantRecord{m_scope.GetCall(), name, ParticipantRecord::REFUSED});
        if (served)
        {
            m_members.GetLateEntry().AwaitRoom(name);
        }
    }
}

void
ConstituentSession::Invite(const UserProfile& user, const PriorityNews& news)
{
    McpttInfo info = m_info;
    info.associatedGroupId = m_constituent.id;
    m_members.Invite(user, news, std::move(info));
}

std::unique_ptr<LegMedia>
ConstituentSession::NewMedia(const UserProfile& user)
{
    FloorUser floorUser = FloorUserOf(user, m_constituent);
    floorUser.receiveOnly |= m_temporary.receiveOnly.count(user.name) != 0;
    return std::make_unique<RelayedParticipant>(m_floor, floorUser);
}

void
ConstituentSession::RemoveLeg(const UserProfile& user)
{
    if (const auto entry = m_entries.extract(user.name))
    {
        entry.mapped()->wanted = false;
    }
    m_members.Remove(user);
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
    m_members.GetBriefings().FollowUp(leg);
    m_members.GetLateEntry().Forget(leg.GetUser().name);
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
ConstituentSession::OnLegGone(SessionLeg& leg, const SipMessage& /* cause */)
{
    const UserProfile& user = leg.GetUser();
    const Absence& absence = leg.GetAbsence();
    if (absence.kind == Absence::CHOICE)
    {
        m_memory.leavers.insert(user.name);
    }
    RemoveLeg(user);
    m_members.GetLateEntry().NoteAbsence(user.name, absence);
    m_members.GetLateEntry().OnRoom();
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
        SessionLeg* present = m_members.Find(user);
        if (!response.IsSuccess())
        {
            waiting->Respond(EchoOf(response));
        }
        else if (waiting->IsPending() && present && present->IsEstablished())
        {
            m_members.GetBriefings().AcceptChange(*present, *waiting, info);
        }
        else // The user has gone, and must learn the outcome like the others
        {
            m_emergency.GetAnnouncer().Spread(m_emergency.Apply(user, waiting->GetRequest(), info),
                                              nullptr);
        }
    });
}

void
ConstituentSession::OnPriorityChanged()
{
    m_floor.SetPriority(m_emergency.GetPriority());
    m_members.UpdatePriorities();
}

bool
ConstituentSession::Inform(const UserProfile& user, const PriorityChange& change)
{
    return m_members.Inform(user, change);
}

bool
ConstituentSession::IsTalking(const std::string& user) const
{
    return m_members.IsTalking(user);
}

} // namespace ns3::mcptt
