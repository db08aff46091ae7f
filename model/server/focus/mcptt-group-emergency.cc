// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-group-emergency.h"

#include "ns3/mcptt-admission.h"
#include "ns3/mcptt-focus-core.h"
#include "ns3/mcptt-resource-priority.h"

#include <algorithm>

namespace ns3::mcptt
{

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
      m_constituent(constituent),
      m_scope(core.GetEntity()),
      m_emergency(*this, m_scope, EMERGENCY_TABLE, OFF),
      m_peril(*this, m_scope, PERIL_TABLE, OFF),
      m_tng2(m_scope, TimerId::TNG2, [this] { Expire(); })
{
}

void
GroupEmergency::SetCall(Call* call, CallId label)
{
    m_call = call;
    m_scope.SetCall(label);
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

void
GroupEmergency::AddInProgress(PriorityNews& news) const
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

bool
GroupEmergency::Serves(const UserProfile& user) const
{
    return m_core.GetDirectory().FindConstituent(m_group, user.name) == m_constituent &&
           m_core.GetAffiliations().IsAffiliated(m_constituent ? *m_constituent : m_group, user.id);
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

GroupEmergency::Change
GroupEmergency::Apply(const UserProfile& user, const SipMessage& request, const McpttInfo& info)
{
    Change change;
    if (info.emergency)
    {
        change = *info.emergency ? BeginEmergency(user, request, info) : Cancel(user, info, true);
    }
    else if (info.imminentPeril)
    {
        change = ChangePeril(user, info);
    }
    if (change.kind != Change::NOTHING)
    {
        NoteChange();
    }
    return change;
}

void
GroupEmergency::Spread(const Change& change, const UserProfile* except)
{
    if (change.kind == Change::NOTHING)
    {
        return;
    }
    if (!m_constituent && !m_group.constituents.empty())
    {
        SpreadToConstituents(change, nullptr);
        return;
    }
    for (const std::string& name : (m_constituent ? *m_constituent : m_group).members)
    {
        const UserProfile* user = m_core.GetDirectory().FindUser(UserId(name));
        if (user != except && Serves(*user) && !(m_call && m_call->Inform(*user, change)))
        {
            Tell(*user, change);
        }
    }
}

void
GroupEmergency::Tell(const UserProfile& user, const PriorityNews& news, McpttInfo body) const
{
    body.requestUri = user.id;
    const System& home = *m_core.GetDirectory().FindSystem(user.home);
    SendNews({home.participatingId, home.participatingCore}, news, std::move(body));
}

void
GroupEmergency::SendNews(const Focus& to, const PriorityNews& news, McpttInfo body) const
{
    body.callingGroupId = m_group.id;
    SipMessage message = NewMessage(m_core.GetServiceId(), to.id);
    message.Include(news.Around(std::move(body)));
    SetResourcePriority(message, Priority::EMERGENCY, m_core.GetDirectory().service);
    m_core.GetAgent().SendRequest(m_scope, to.address, std::move(message));
}

void
GroupEmergency::Greet(const UserProfile& user) const
{
    if (GetPriority() != Priority::NORMAL)
    {
        Tell(user, Describe());
    }
}

/// Clause 12.1.3.1.
void
GroupEmergency::OnMessage(SipResponder message, const UserProfile& user, const McpttInfo& info)
{
    if (info.alert == true)
    {
        OnAlert(message, user, info);
    }
    else
    {
        OnCancellation(message, user, info);
    }
}

void
GroupEmergency::StartTng2()
{
    if (!m_constituent)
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
GroupEmergency::Change
GroupEmergency::BeginEmergency(const UserProfile& user,
                               const SipMessage& request,
                               const McpttInfo& info)
{
    Change change{NewsOfAlert(user, request, info, MayAlert(user))};
    if (change.info.alert == true)
    {
        m_alerts.insert(user.name);
    }
    if (m_inEmergency.insert(user.name).second || change.info.alert == true)
    {
        change.kind = m_emergency.Fire(ACCEPTED) ? Change::RAISED : Change::NOTICE;
    }
    if (m_peril.Fire(OVERRIDDEN_OR_EXPIRED))
    {
        change.info.imminentPeril = false;
    }
    return change;
}

/// Clause 10.1.1.4.8.
GroupEmergency::Change
GroupEmergency::ChangePeril(const UserProfile& user, const McpttInfo& info)
{
    Change change;
    change.info.callingUserId = user.id;
    change.info.functionalAlias = info.functionalAlias;
    if (m_emergency.In(IN_PROGRESS))
    {
        change.verdict = *info.imminentPeril ? std::optional(Describe().info) : std::nullopt;
    }
    else if (*info.imminentPeril && m_inPeril.insert(user.name).second)
    {
        change.info.imminentPeril = true;
        change.kind = m_peril.Fire(ACCEPTED) ? Change::RAISED : Change::NOTICE;
    }
    else if (!*info.imminentPeril && m_peril.Fire(CANCELLED))
    {
        change.info.emergency = false; // Clause 6.3.3.1.15
        change.info.imminentPeril = false;
        change.kind = Change::LOWERED;
    }
    return change;
}

/// Clause 10.1.1.4.7, step 8, and clauses 12.1.3.2 and 12.1.3.3.
GroupEmergency::Change
GroupEmergency::Cancel(const UserProfile& user, const McpttInfo& info, bool emergency)
{
    Change change{NewsOfCancellation(user, info)};
    if (change.info.alert)
    {
        m_alerts.erase(info.originatedBy.empty() ? user.name : NameOf(info.originatedBy));
        change.kind = Change::NOTICE;
    }
    if (emergency && m_emergency.Fire(CANCELLED))
    {
        change.info.emergency = false;
        change.kind = Change::LOWERED;
    }
    return change;
}

/// Clause 12.1.3.1, step 4.
void
GroupEmergency::OnAlert(SipResponder& message, const UserProfile& user, const McpttInfo& info)
{
    if (Forbids(message, !MayAlert(user), {}, false))
    {
        return;
    }
    if (GroupAffiliations& affiliations = m_core.GetAffiliations();
        m_group.constituents.empty() && !affiliations.IsAffiliated(m_group, user.id))
    {
        affiliations.AffiliateImplicitly(m_group, user.id, info.clientId);
        Greet(user);
    }
    m_alerts.insert(user.name);
    Change change{NewsOfAlert(user, message.GetRequest(), info, true), Change::NOTICE};
    change.info.emergency.reset();
    Spread(change, &user);
    message.Respond(200);
    PriorityNews outcome;
    outcome.info.alert = true;
    McpttInfo receipt;
    receipt.alertReceived = true;
    receipt.clientId = info.clientId;
    Tell(user, outcome, receipt);
}

void
GroupEmergency::OnCancellation(SipResponder& message,
                               const UserProfile& user,
                               const McpttInfo& info)
{
    const bool ofEmergency = info.emergency == false && user.allowCancelGroupEmergency;
    const bool ofAlert = info.alert == false && user.allowCancelAlert;
    const auto ifAsked = [](const std::optional<bool>& asked, bool stays) {
        return asked ? std::optional(stays) : std::nullopt;
    };
    if (Forbids(message,
                !ofEmergency && !ofAlert,
                ifAsked(info.emergency, m_emergency.In(IN_PROGRESS)),
                ifAsked(info.alert, true)))
    {
        return;
    }
    const Change change = Cancel(user, info, ofEmergency);
    if (change.kind == Change::LOWERED && m_call)
    {
        NoteChange();
        m_call->Inform(user, change);
    }
    Spread(change, &user);
    message.Respond(200);
    PriorityNews outcome;
    outcome.info.emergency = ifAsked(info.emergency, m_emergency.In(IN_PROGRESS));
    outcome.info.alert = ifAsked(info.alert, !ofAlert);
    outcome.info.originatedBy = info.originatedBy;
    McpttInfo receipt;
    receipt.alertReceived = ifAsked(info.alert, true);
    receipt.emergencyReceived = ifAsked(info.emergency, true);
    receipt.clientId = info.clientId;
    Tell(user, outcome, receipt);
}

/// Clause 6.3.3.1.16.
void
GroupEmergency::Expire()
{
    m_emergency.Fire(OVERRIDDEN_OR_EXPIRED);
    NoteChange();
    Change change;
    change.info.emergency = false;
    change.kind = Change::LOWERED;
    Spread(change, nullptr);
}

void
GroupEmergency::NoteChange() const
{
    if (m_call)
    {
        m_call->OnPriorityChanged();
    }
}

} // namespace ns3::mcptt
