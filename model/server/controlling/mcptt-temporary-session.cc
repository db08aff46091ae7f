// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-temporary-session.h"

#include "ns3/mcptt-admission.h"
#include "ns3/mcptt-floor-arbiter.h"
#include "ns3/mcptt-floor-trunk.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttTemporarySession");

/// The session with one constituent.
struct TemporarySession::Leg
{
    Leg(const GroupDocument& itsGroup, FloorArbiter& floor, Transport& transport, uint32_t sdpId)
        : group(itsGroup),
          media(floor, transport),
          sdp(sdpId)
    {
    }

    void Close()
    {
        if (session)
        {
            session->Close();
        }
        media.Close();
    }

    const GroupDocument& group;
    FloorTrunk media;
    SdpWriter sdp;
    std::unique_ptr<SipInviteSession> session;
    bool awaited = false; ///< Invited, and neither in the call nor known to ring
    Time unsureUntil;     ///< When the last exchange about the group's priority has surely ended
};

using T = TemporarySession;

// clang-format off
const T::Engine::Table T::TABLE{
    "temporary group session",
    {"idle", "inviting constituents", "active", "released"},
    {"R: INVITE", "constituent responded", "constituent failed or left", "ConstituentWait expired",
     "T4 expired", "TNG3 expired"},
    {
    // from           event                   guard                action         to               clause
    {State::IDLE,     Event::INVITE,          ALWAYS,              &T::StartWait, State::INVITING, "10.1.1.4.2"},
    {ANY_STATE,       Event::CONSTITUENT_OUT, &T::MustRelease,     &T::Release,   State::RELEASED, "6.3.8.1"},
    {State::INVITING, Event::RESPONSE,        &T::HasHeardFromAll, &T::OpenFloor, State::ACTIVE,   "10.1.1.4.2"},
    {State::INVITING, Event::CONSTITUENT_OUT, &T::HasHeardFromAll, &T::OpenFloor, State::ACTIVE,   "10.1.1.4.2"},
    {State::INVITING, Event::WAIT_EXPIRY,     ALWAYS,              &T::OpenFloor, State::ACTIVE,   "10.1.1.4.2"},
    {State::ACTIVE,   Event::T4_EXPIRY,       ALWAYS,              &T::Release,   State::RELEASED, "6.3.8.1"},
    {ANY_STATE,       Event::TNG3_EXPIRY,     ALWAYS,              &T::Release,   State::RELEASED, "6.3.3.5.1"},
    }};

// clang-format on

TemporarySession::TemporarySession(FocusCore& core,
                                   const GroupDocument& group,
                                   GroupEmergency& emergency,
                                   const CallRequest& request,
                                   std::function<void()> onReleased)
    : FocusSession(core, request, std::move(onReleased)),
      m_group(group),
      m_emergency(emergency),
      m_info(request.info),
      m_machine(*this, m_scope, TABLE, State::IDLE),
      m_wait(m_scope, "ConstituentWait", [this] { m_machine.Fire(Event::WAIT_EXPIRY); }),
      m_tng3(m_scope, TimerId::TNG3, [this] { m_machine.Fire(Event::TNG3_EXPIRY); }),
      m_floor(std::make_unique<FloorArbiter>(m_scope, core.RulesFor(group, m_info), [this] {
          m_machine.Fire(Event::T4_EXPIRY);
      }))
{
    m_info.callingGroupId = group.id;
    m_emergency.SetCall(*this, m_scope.GetCall());
    TemporarySession::OnPriorityChanged();
}

TemporarySession::~TemporarySession() = default;

void
TemporarySession::Close()
{
    m_floor->Release();
    m_emergency.ForgetCall(*this);
    m_lateEntry.Close();
    for (Leg& leg : m_legs)
    {
        leg.Close();
    }
    m_floor->Close();
    m_tng3.Stop();
    m_wait.Stop();
}

/// Clause 10.1.1.4.2, steps 14 f) and 15.
void
TemporarySession::Admit(const GroupDocument& constituent,
                        const UserProfile& user,
                        CallRequest request)
{
    // The constituent's own request replaces our invitation, or a session that it has lost.
    if (const Leg* old = FindLeg(constituent))
    {
        RemoveLeg(*old);
    }
    m_lateEntry.Forget(constituent.name);
    const bool starts = m_machine.In(State::IDLE);
    Leg& leg = AddLeg(constituent);
    const PriorityChange change = TakeRequest(leg, user, request.invite.GetRequest(), request.info);
    leg.session = std::make_unique<SipInviteSession>(m_core.GetAgent(),
                                                     m_scope,
                                                     std::move(request.invite),
                                                     CallbacksFor(leg));
    SipMessage response = NewAcceptance();
    AddWarning(response, starts ? Warning() : warning::SESSION_EXISTS);
    response.Include(m_emergency.Describe().Around(m_info)); // For the constituent's invitations
    leg.sdp.AddTo(response, leg.media.Answer(request.offer));
    leg.session->Accept(std::move(response), SipRefresher::UAC);
    if (!starts)
    {
        m_emergency.GetAnnouncer().SpreadToConstituents(change, &constituent);
        m_machine.Fire(Event::RESPONSE);
        return;
    }
    m_origin = &constituent;
    for (const std::string& name : m_group.constituents)
    {
        if (name != constituent.name)
        {
            InviteFirst(*m_core.GetDirectory().FindGroup(GroupId(name)), change);
        }
    }
    m_machine.Fire(Event::INVITE);
}

/// Clause 10.1.1.4.1.2.
TemporarySession::Leg&
TemporarySession::Invite(const GroupDocument& constituent, const PriorityNews& news)
{
    const std::string& function = m_core.GetDirectory().FocusOf(constituent);
    Leg& leg = AddLeg(constituent);
    if (HasIndication(news.info))
    {
        leg.unsureUntil = Simulator::Now() + 2 * SipTimeout(m_scope);
    }
    McpttInfo info = m_info;
    info.requestUri = constituent.id;
    SipMessage invite = NewInvite(function);
    invite.Add("Recv-Info", "g.3gpp.mcptt-floor-request")
        .Include(m_emergency.InvitationWith(news, std::move(info)));
    leg.sdp.AddTo(invite, leg.media.Offer());
    leg.session = std::make_unique<SipInviteSession>(m_core.GetAgent(),
                                                     m_scope,
                                                     m_core.GetResolver().First(function),
                                                     std::move(invite),
                                                     CallbacksFor(leg));
    return leg;
}

void
TemporarySession::InviteFirst(const GroupDocument& constituent, const PriorityNews& news)
{
    const Directory& directory = m_core.GetDirectory();
    Invite(constituent, news).awaited = true;
    // If the INVITE never takes effect, these are the listeners who miss the call.
    for (const std::string& user : constituent.members)
    {
        if (directory.FindConstituent(m_group, user) == &constituent)
        {
            m_scope.Report(ParticipantRecord{m_scope.GetCall(), user, ParticipantRecord::INVITED});
        }
    }
}

bool
TemporarySession::TakesLateEntry() const
{
    return true;
}

bool
TemporarySession::InviteLate(const std::string& name)
{
    Invite(*m_core.GetDirectory().FindGroup(GroupId(name)), {});
    return true;
}

SipSessionCallbacks
TemporarySession::CallbacksFor(Leg& leg)
{
    SipSessionCallbacks on;
    on.onProvisional = [this, &leg](const SipMessage&) {
        leg.awaited = false;
        m_machine.Fire(Event::RESPONSE);
    };
    on.onAnswered = [this, &leg](const SipMessage& response) { OnAnswered(leg, response); };
    on.onFailed = [this, &leg](const SipMessage& response) {
        const Absence absence = Absence::Of(response);
        OnGone(leg, absence.kind == Absence::FAILURE, absence.retryAfter);
    };
    on.onModify = [this, &leg](const SipMessage&, SipResponder request) {
        OnChange(leg, std::move(request));
    };
    on.onEnded = [this, &leg](SipEndReason reason, const SipMessage& cause) {
        OnGone(leg, SipEndedByFailure(reason, cause));
    };
    return on;
}

void
TemporarySession::OnAnswered(Leg& leg, const SipMessage& response)
{
    const auto answer = MediaOf(response);
    if (!answer)
    {
        m_scope.CountMalformed();
        OnGone(leg, false);
        return;
    }
    m_lateEntry.Forget(leg.group.name);
    leg.awaited = false;
    leg.media.Accept(*answer);
    m_machine.Fire(Event::RESPONSE);
}

/// Without a failure the constituent has nobody for the call, and will say when it has.
void
TemporarySession::OnGone(const Leg& leg, bool byFailure, const Time& retryAfter)
{
    NS_LOG_INFO(leg.group.name << (byFailure ? " is lost to " : " has nobody for ")
                               << m_group.name);
    m_lateEntry.NoteAbsence(leg.group.name,
                            {byFailure ? Absence::FAILURE : Absence::BUSY, retryAfter});
    RemoveLeg(leg);
    m_machine.Fire(Event::CONSTITUENT_OUT);
}

/// Clause 10.1.1.4.7, for the request of a user behind the leg.
void
TemporarySession::OnChange(Leg& leg, SipResponder request)
{
    const SipMessage& received = request.GetRequest();
    const auto offer = MediaOf(received);
    const McpttInfo info = InfoOf(received).value_or(McpttInfo());
    const UserProfile* user = m_core.GetDirectory().FindUser(info.callingUserId);
    const bool asks = HasIndication(info);
    if (Refuses(
            request,
            {{!offer, {488}},
             {asks && !(user && leg.group.HasMember(user->name)), {403, warning::NOT_A_MEMBER}}}) ||
        (asks && m_emergency.Refuses(request, *user, info)))
    {
        return;
    }
    const PriorityChange change = asks ? TakeRequest(leg, *user, received, info) : PriorityChange();
    SipMessage response = SipMessage::Response(200);
    leg.sdp.AddTo(response.Add("Supported", "tdialog"), leg.media.Answer(*offer));
    request.Respond(std::move(response));
    m_emergency.GetAnnouncer().SpreadToConstituents(change, &leg.group);
}

PriorityChange
TemporarySession::TakeRequest(Leg& leg,
                              const UserProfile& user,
                              const SipMessage& request,
                              const McpttInfo& info)
{
    if (HasIndication(info))
    {
        leg.unsureUntil = Simulator::Now() + SipTimeout(m_scope);
    }
    return m_emergency.Apply(user, request, info);
}

/// Clause 6.3.3.5.2.
void
TemporarySession::OnPriorityChanged()
{
    const Priority priority = m_emergency.GetPriority();
    m_floor->GetSession().SetPriority(priority);
    for (Leg& leg : m_legs)
    {
        leg.media.SetPriority(priority);
    }
    m_emergency.SuperviseDuration(m_tng3);
}

/// Clauses 6.3.3.1.6, 6.3.3.1.10 and 6.3.3.1.15.
bool
TemporarySession::InformConstituent(const GroupDocument& constituent, const PriorityChange& change)
{
    Leg* leg = FindLeg(constituent);
    if (!leg || !leg->session->IsEstablished() || change.kind == PriorityChange::NOTICE)
    {
        return false;
    }
    leg->unsureUntil = Simulator::Now() + 2 * SipTimeout(m_scope);
    SipMessage request = Introduced(SipMessage::Request("INVITE"));
    request.Include(m_emergency.ReinviteWith(change));
    leg->sdp.AddTo(request, leg->media.Offer());
    leg->session->SendRequest(std::move(request), [this, leg](const SipMessage& response) {
        if (!response.IsSuccess())
        {
            Debrief(*leg);
        }
    });
    return true;
}

bool
TemporarySession::IsTalking(const std::string& user) const
{
    return std::any_of(m_legs.begin(), m_legs.end(), [id = UserId(user)](const Leg& leg) {
        return leg.media.IsTalking(id);
    });
}

/// The user's own non-controlling function can name its talkers, and has looked at them.
bool
TemporarySession::HasAnonymousEmergencyTalker(const UserProfile& except) const
{
    const GroupDocument* own = m_core.GetDirectory().FindConstituent(m_group, except.name);
    return std::any_of(m_legs.begin(), m_legs.end(), [own](const Leg& leg) {
        return &leg.group != own && leg.media.HasAnonymousEmergencyTalker();
    });
}

bool
TemporarySession::HasHeardFromAll() const
{
    return std::none_of(m_legs.begin(), m_legs.end(), [](const Leg& leg) { return leg.awaited; });
}

/// Clause 6.3.8.1, items 2 and 3. A single constituent may have several participants.
bool
TemporarySession::MustRelease() const
{
    const bool needsOrigin = m_group.endsWhenInitiatorLeaves || m_info.broadcast == true;
    return std::none_of(m_legs.begin(), m_legs.end(), [&](const Leg& leg) {
        return needsOrigin ? &leg.group == m_origin : leg.session->IsEstablished();
    });
}

/// The floor must open while the caller still repeats its Floor Request.
void
TemporarySession::StartWait()
{
    m_wait.Start(m_scope.Get(TimerId::T101) *
                 static_cast<int64_t>(m_scope.Get(CounterId::C101) - 1));
}

void
TemporarySession::OpenFloor()
{
    NS_LOG_INFO("the floor of " << m_group.name << " opens to " << m_legs.size() << " groups");
    m_wait.Stop();
    m_floor->Start([this] {
        for (Leg& leg : m_legs)
        {
            leg.media.Open();
        }
    });
}

void
TemporarySession::Release()
{
    m_scope.Report(CallEndRecord{m_scope.GetCall()});
    for (const Leg& leg : m_legs)
    {
        Debrief(leg);
    }
    m_onReleased();
}

TemporarySession::Leg&
TemporarySession::AddLeg(const GroupDocument& constituent)
{
    Leg& leg =
        m_legs.emplace_back(constituent, *m_floor, m_core.GetTransport(), m_scope.RandomBits());
    leg.media.SetPriority(m_emergency.GetPriority());
    return leg;
}

TemporarySession::Leg*
TemporarySession::FindLeg(const GroupDocument& constituent)
{
    const auto found = std::find_if(m_legs.begin(), m_legs.end(), [&](const Leg& leg) {
        return &leg.group == &constituent;
    });
    return found == m_legs.end() ? nullptr : &*found;
}

void
TemporarySession::RemoveLeg(const Leg& leg)
{
    Debrief(leg);
    const auto removed = std::make_shared<std::list<Leg>>();
    removed->splice(removed->end(),
                    m_legs,
                    std::find_if(m_legs.begin(), m_legs.end(), [&leg](const Leg& other) {
                        return &other == &leg;
                    }));
    removed->front().Close();
    Retire(removed);
}

/// A constituent that leaves in the middle of an exchange may not have learnt how it ended.
void
TemporarySession::Debrief(const Leg& leg) const
{
    if (Simulator::Now() < leg.unsureUntil)
    {
        m_emergency.GetAnnouncer().Tell(leg.group, m_emergency.Describe());
    }
}

} // namespace ns3::mcptt
