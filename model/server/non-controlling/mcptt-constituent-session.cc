// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-constituent-session.h"

#include "ns3/mcptt-admission.h"
#include "ns3/mcptt-focus-core.h"
#include "ns3/mcptt-location-info.h"

#include <algorithm>

// The state table of a constituent's session, and its side towards the controlling function.

namespace ns3::mcptt
{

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
    : m_core(core),
      m_temporary(temporary),
      m_constituent(constituent),
      m_emergency(emergency),
      m_memory(memory),
      m_scope(core.GetEntity(), request.invite.GetRequest().GetCall()),
      m_onReleased(std::move(onReleased)),
      m_identity(SessionIdentity(core.GetServiceId(), core.GetAgent().NewToken())),
      m_info(request.info),
      m_machine(*this, m_scope, TABLE, State::IDLE),
      m_floor(m_scope, core.GetTransport(), core.RulesFor(temporary, m_info)),
      m_sdp(m_scope.RandomBits())
{
    m_emergency.SetCall(this, m_scope.GetCall());
    m_floor.SetPriority(m_emergency.GetPriority());
    m_memory.outside = false;
}

ConstituentSession::~ConstituentSession()
{
    m_floor.Release();
    m_emergency.SetCall(nullptr, CallId::NONE);
}

void
ConstituentSession::Receive(CallRequest request)
{
    // The invitation shows all that is in progress, and we may have missed a cancellation.
    McpttInfo state = m_info;
    state.emergency = m_info.emergency == true;
    state.imminentPeril = m_info.imminentPeril == true;
    Change news = m_emergency.Adopt(request.invite.GetRequest(), state);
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
    return m_legs.size() == m_lateEntry.CountInviting() ||
           (needsInitiator && m_legs.count(m_initiator->name) == 0);
}

/// The controlling function keeps the floor closed for those who answer automatically.
bool
ConstituentSession::AwaitsOnlyPeople() const
{
    return !m_alerted && std::all_of(m_legs.begin(), m_legs.end(), [](const auto& leg) {
        return leg.second.IsRinging();
    });
}

/// Clause 6.3.4.1.4.
void
ConstituentSession::CallFocus()
{
    const Focus focus = m_core.GetDirectory().FocusOf(m_temporary);
    SipMessage invite = m_core.NewInvite(m_identity, focus.id);
    invite.Include(Forwarded(m_waiting.front()->request, m_waiting.front()->info));
    m_focus = std::make_unique<SipInviteSession>(m_core.GetAgent(),
                                                 m_scope,
                                                 focus.address,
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
    m_lateEntry.OnRoom();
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
    m_emergency.SetCall(this, m_scope.GetCall());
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
    // No member has answered yet. Only a floor request waits for that.
    const auto floor = MediaOf(first->request)->floor;
    if (!joins && !(floor && floor->implicitRequest))
    {
        content.Add("P-Answer-State", "Unconfirmed");
    }
    m_initiator = joins ? nullptr : first->user;
    const Change change = Accept(*first,
                                 joins ? LegMedia::Role::JOINER : LegMedia::Role::INITIATOR,
                                 std::move(content));
    m_emergency.Adopt({}, m_info); // Another constituent may have had its say first
    for (const EntryPtr& entry : m_waiting)
    {
        if (change.kind != Change::NOTHING && !Inform(*entry->user, change))
        {
            m_emergency.Tell(*entry->user, change);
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
    if (m_lateEntry.IsAtWork()) // The controlling function is to try again.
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
    m_focus->End(m_lateEntry.IsAtWork() ? SipFailureRelease() : SipMessage());
    m_memory.outside = true;
    Release();
}

/// `cause` is the controlling function's refusal, or the content of a BYE.
void
ConstituentSession::PassOnEnd(const SipMessage& cause)
{
    for (auto& [name, leg] : m_legs)
    {
        leg.End(cause.GetStatus() != 0 ? EchoOf(cause) : cause);
    }
    Release();
}

/// Each session sends its BYE or CANCEL as it is destroyed.
void
ConstituentSession::Release()
{
    m_briefings.DebriefAll();
    const auto destroy = std::move(m_onReleased);
    destroy();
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
    response.Add("Contact", McpttContact(m_identity)).Add("Supported", "tdialog");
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

} // namespace ns3::mcptt
