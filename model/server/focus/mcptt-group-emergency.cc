// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-group-emergency.h"

#include "ns3/mcptt-admission.h"
#include "ns3/mcptt-location-info.h"
#include "ns3/mcptt-resource-priority.h"

#include "ns3/log.h"

#include <algorithm>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttGroupEmergency");

// clang-format off
const GroupEmergency::Engine::Table GroupEmergency::EMERGENCY_TABLE{
    "in-progress emergency group state",
    {"false", "true"},
    {"emergency call accepted", "cancellation accepted", "TNG2 expired"},
    {
    {OFF,         ACCEPTED,              ALWAYS, &GroupEmergency::StartTng2,       IN_PROGRESS, "G.2"},
    {IN_PROGRESS, CANCELLED,             ALWAYS, &GroupEmergency::ForgetEmergency, OFF,         "10.1.1.4.7"},
    {IN_PROGRESS, OVERRIDDEN_OR_EXPIRED, ALWAYS, &GroupEmergency::ForgetEmergency, OFF,         "6.3.3.1.16"},
    }};

const GroupEmergency::Engine::Table GroupEmergency::PERIL_TABLE{
    "in-progress imminent peril group state",
    {"false", "true"},
    {"imminent peril call accepted", "cancellation accepted", "emergency call accepted"},
    {
    {OFF,         ACCEPTED,              ALWAYS, NO_ACTION,                    IN_PROGRESS, "G.6"},
    {IN_PROGRESS, CANCELLED,             ALWAYS, &GroupEmergency::ForgetPeril, OFF,         "10.1.1.4.8"},
    {IN_PROGRESS, OVERRIDDEN_OR_EXPIRED, ALWAYS, &GroupEmergency::ForgetPeril, OFF,         "10.1.2.4.1.1"},
    }};

// clang-format on

GroupEmergency::GroupEmergency(FocusCore& core,
                               const GroupDocument& group,
                               const GroupDocument* constituent)
    : m_core(core),
      m_group(group),
      m_scope(core.GetEntity()),
      m_announcer(core, m_scope, group, constituent),
      m_isCopy(constituent != nullptr),
      m_emergency(*this, m_scope, EMERGENCY_TABLE, OFF),
      m_peril(*this, m_scope, PERIL_TABLE, OFF),
      m_tng2(m_scope, TimerId::TNG2, [this] { Expire(); })
{
}

void
GroupEmergency::SetCall(Call& call, CallId label)
{
    NS_ASSERT_MSG(!m_call || m_call == &call, "a group has one call at a time");
    m_call = &call;
    m_announcer.SetCall(&call);
    m_scope.SetCall(label);
}

void
GroupEmergency::ForgetCall(const Call& call)
{
    if (m_call == &call)
    {
        m_call = nullptr;
        m_announcer.SetCall(nullptr);
        m_scope.SetCall(CallId::NONE);
    }
}

Priority
GroupEmergency::GetPriority() const
{
    if (m_emergency.In(IN_PROGRESS))
    {
        return Priority::EMERGENCY;
    }
    return m_peril.In(IN_PROGRESS) ? Priority::IMMINENT_PERIL : Priority::NORMAL;
}

Priority
GroupEmergency::GetPriorityOf(const UserProfile& user) const
{
    const bool concerned = m_inEmergency.count(user.name) != 0 || m_inPeril.count(user.name) != 0;
    return concerned ? GetPriority() : Priority::NORMAL;
}

PriorityNews
GroupEmergency::Describe() const
{
    PriorityNews news;
    news.info.emergency = m_emergency.In(IN_PROGRESS);
    news.info.imminentPeril = m_peril.In(IN_PROGRESS);
    return news;
}

SipMessage
GroupEmergency::InvitationWith(PriorityNews news, McpttInfo body) const
{
    if (const Priority priority = GetPriority(); priority != Priority::NORMAL)
    {
        (priority == Priority::EMERGENCY ? news.info.emergency : news.info.imminentPeril) = true;
        SetResourcePriority(news.content, priority, m_core.GetDirectory().service);
    }
    if (news.info.emergency == true) // Clause 6.3.3.1.7, step 6 c)
    {
        news.info.alert = news.info.alert == true;
    }
    body.callingGroupId = m_group.id;
    return news.Around(std::move(body));
}

SipMessage
GroupEmergency::ReinviteWith(const PriorityNews& news) const
{
    McpttInfo body;
    body.callingGroupId = m_group.id;
    SipMessage content = news.Around(std::move(body));
    SetResourcePriority(content, GetPriority(), m_core.GetDirectory().service);
    return content;
}

void
GroupEmergency::SuperviseDuration(ProtocolTimer& tng3) const
{
    if (m_emergency.In(IN_PROGRESS))
    {
        tng3.Stop();
    }
    else if (!tng3.IsRunning())
    {
        tng3.Start(m_group.maximumDuration.value_or(m_scope.Get(TimerId::TNG3)));
    }
}

/// Clauses 6.3.3.1.13.2 and 6.3.3.1.13.5.
bool
GroupEmergency::Authorises(const UserProfile& user, const McpttInfo& info) const
{
    return (info.emergency == true && user.allowEmergencyGroupCall && m_group.allowEmergencyCall) ||
           (info.imminentPeril == true && user.allowImminentPerilCall &&
            m_group.allowImminentPerilCall);
}

/// Clause 10.1.1.4.7, steps 2 to 7a, and clause 10.1.1.4.8, step 2.
bool
GroupEmergency::Refuses(SipResponder& responder,
                        const UserProfile& user,
                        const McpttInfo& info) const
{
    const auto asked = ResourcePriorityOf(responder.GetRequest(), m_core.GetDirectory().service);
    const bool unfounded =
        (asked == Priority::EMERGENCY && info.emergency != true && m_emergency.In(OFF)) ||
        (asked == Priority::IMMINENT_PERIL && info.imminentPeril != true && m_peril.In(OFF));
    const auto talks = [&](const std::string& name) {
        return name != user.name && m_call->IsTalking(name);
    };
    const bool otherTalks = info.emergency == false && m_call &&
                            (std::any_of(m_inEmergency.begin(), m_inEmergency.end(), talks) ||
                             m_call->HasAnonymousEmergencyTalker(user));
    const bool mayCancel = user.allowCancelGroupEmergency && !otherTalks;
    const auto alertStays =
        info.alert == false && m_alerts.count(user.name) != 0 ? std::optional(true) : std::nullopt;
    // clang-format off
    return mcptt::Refuses(responder, {{!IsValidCombination(info), {403, warning::INVALID_COMBINATION}}}) ||
           Forbids(responder, info.emergency == true && !Authorises(user, info), false, false) ||
           Forbids(responder, info.imminentPeril == true && !Authorises(user, info), {}, {}, false) ||
           mcptt::Refuses(responder, {{unfounded, {403}}}) ||
           Forbids(responder, info.emergency == false && !mayCancel, true, alertStays) ||
           Forbids(responder, info.imminentPeril == false && !user.allowCancelImminentPeril, {}, {}, true);
    // clang-format on
}

PriorityChange
GroupEmergency::Apply(const UserProfile& user, const SipMessage& request, const McpttInfo& info)
{
    PriorityChange change;
    if (info.emergency)
    {
        change = *info.emergency ? BeginEmergency(user, request, info) : Cancel(user, info, true);
    }
    else if (info.imminentPeril)
    {
        change = ChangePeril(user, info);
    }
    if (change.kind != PriorityChange::NOTHING)
    {
        NoteChange();
    }
    return change;
}

PriorityChange
GroupEmergency::ApplyAlert(const UserProfile& user,
                           const SipMessage& request,
                           const McpttInfo& info)
{
    m_alerts.insert(user.name);
    PriorityChange change{NewsOfAlert(user, request, info, true), PriorityChange::NOTICE};
    change.info.emergency.reset();
    return change;
}

PriorityChange
GroupEmergency::ApplyCancellation(const UserProfile& user, const McpttInfo& info, bool emergency)
{
    PriorityChange change = Cancel(user, info, emergency);
    if (change.kind == PriorityChange::LOWERED)
    {
        NoteChange();
    }
    return change;
}

PriorityChange
GroupEmergency::Adopt(const SipMessage& message, const McpttInfo& info)
{
    const Priority before = GetPriority();
    if (info.emergency)
    {
        m_emergency.Fire(*info.emergency ? ACCEPTED : CANCELLED);
    }
    if (m_emergency.In(IN_PROGRESS))
    {
        m_peril.Fire(OVERRIDDEN_OR_EXPIRED);
    }
    else if (info.imminentPeril)
    {
        m_peril.Fire(*info.imminentPeril ? ACCEPTED : CANCELLED);
    }
    PriorityChange change;
    change.info = info;
    if (const SipBody* location = message.FindBody(LOCATION_INFO_TYPE))
    {
        change.content.AddBody(location->type, location->text);
    }
    if (GetPriority() != before)
    {
        change.kind = GetPriority() > before ? PriorityChange::RAISED : PriorityChange::LOWERED;
        NoteChange();
    }
    else if (!info.callingUserId.empty()) // Without a sender, it only repeats the state
    {
        change.kind = PriorityChange::NOTICE;
    }
    return change;
}

void
GroupEmergency::Relay(const SipMessage& message, const McpttInfo& info)
{
    const PriorityChange change = Adopt(message, info);
    const UserProfile* sender = m_core.GetDirectory().FindUser(info.callingUserId);
    if (sender && change.kind == PriorityChange::LOWERED) // Clause 12.1.3.3
    {
        m_announcer.TellInCall(*sender, change);
    }
    m_announcer.Spread(change, sender);
}

void
GroupEmergency::Greet(const UserProfile& user) const
{
    if (GetPriority() != Priority::NORMAL)
    {
        m_announcer.Tell(user, Describe());
    }
}

void
GroupEmergency::StartTng2()
{
    if (!m_isCopy)
    {
        m_tng2.Start();
    }
}

void
GroupEmergency::ForgetEmergency()
{
    m_tng2.Stop();
    m_inEmergency.clear();
}

void
GroupEmergency::ForgetPeril()
{
    m_inPeril.clear();
}

/// Clause 6.3.3.1.13.1.
bool
GroupEmergency::MayAlert(const UserProfile& user) const
{
    return user.allowAlert && m_group.allowAlert;
}

/// Clause 10.1.1.4.7, step 6.
PriorityChange
GroupEmergency::BeginEmergency(const UserProfile& user,
                               const SipMessage& request,
                               const McpttInfo& info)
{
    PriorityChange change{NewsOfAlert(user, request, info, MayAlert(user))};
    if (change.info.alert == true)
    {
        m_alerts.insert(user.name);
    }
    if (m_inEmergency.insert(user.name).second || change.info.alert == true)
    {
        change.kind = m_emergency.Fire(ACCEPTED) ? PriorityChange::RAISED : PriorityChange::NOTICE;
    }
    if (m_peril.Fire(OVERRIDDEN_OR_EXPIRED))
    {
        change.info.imminentPeril = false;
    }
    return change;
}

/// Clause 10.1.1.4.8.
PriorityChange
GroupEmergency::ChangePeril(const UserProfile& user, const McpttInfo& info)
{
    PriorityChange change;
    change.info.callingUserId = user.id;
    change.info.functionalAlias = info.functionalAlias;
    if (m_emergency.In(IN_PROGRESS))
    {
        change.verdict = *info.imminentPeril ? std::optional(Describe().info) : std::nullopt;
    }
    else if (*info.imminentPeril && m_inPeril.insert(user.name).second)
    {
        change.info.imminentPeril = true;
        change.kind = m_peril.Fire(ACCEPTED) ? PriorityChange::RAISED : PriorityChange::NOTICE;
    }
    else if (!*info.imminentPeril && m_peril.Fire(CANCELLED))
    {
        change.info.emergency = false; // Clause 6.3.3.1.15
        change.info.imminentPeril = false;
        change.kind = PriorityChange::LOWERED;
    }
    return change;
}

/// Clause 10.1.1.4.7, step 8, and clauses 12.1.3.2 and 12.1.3.3.
PriorityChange
GroupEmergency::Cancel(const UserProfile& user, const McpttInfo& info, bool emergency)
{
    PriorityChange change{NewsOfCancellation(user, info)};
    if (change.info.alert)
    {
        m_alerts.erase(info.originatedBy.empty() ? user.name : NameOf(info.originatedBy));
        change.kind = PriorityChange::NOTICE;
    }
    if (emergency && m_emergency.Fire(CANCELLED))
    {
        change.info.emergency = false;
        change.kind = PriorityChange::LOWERED;
    }
    return change;
}

/// Clause 6.3.3.1.16.
void
GroupEmergency::Expire()
{
    m_emergency.Fire(OVERRIDDEN_OR_EXPIRED);
    NoteChange();
    PriorityChange change;
    change.info.emergency = false;
    change.kind = PriorityChange::LOWERED;
    m_announcer.Spread(change, nullptr);
}

void
GroupEmergency::NoteChange() const
{
    NS_LOG_INFO(m_group.name << ": " << m_inEmergency.size() << " in emergency, "
                             << m_inPeril.size() << " in imminent peril; priority "
                             << static_cast<int>(GetPriority()));
    if (m_call)
    {
        m_call->OnPriorityChanged();
    }
}

} // namespace ns3::mcptt
