// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-controlled-groups.h"

#include "ns3/mcptt-admission.h"
#include "ns3/mcptt-group-alerts.h"

#include "ns3/log.h"

#include <algorithm>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttControlledGroups");

ControlledGroups::ControlledGroups(FocusCore& core)
    : m_core(core)
{
    for (const GroupDocument& group : core.GetDirectory().GetGroups())
    {
        if (group.home == core.GetSystem().name)
        {
            m_emergencies.try_emplace(group.name, core, group);
        }
    }
}

void
ControlledGroups::Close()
{
    CloseAll(m_temporarySessions);
    CloseAll(m_sessions);
}

void
ControlledGroups::OnInvite(CallRequest request)
{
    const UserProfile* user = m_core.GetDirectory().FindUser(request.info.callingUserId);
    const GroupDocument* group = FindOwnGroup(request.info.requestUri);
    if (!SessionTokenOf(request.invite.GetRequest().GetUri()).empty())
    {
        Rejoin(std::move(request), group, user);
        return;
    }
    // Clause 10.1.1.4.2 looks at the offer first, and clause 10.1.2.4.1.1 last.
    const SipMessage& invite = request.invite.GetRequest();
    const bool chat = group && group->chat;
    // clang-format off
    if (Refuses(request.invite, {
            {!chat && !request.HasSpeech(),                     {488}},
            {!HasAcceptContacts(invite),                        {403}},
            {chat && invite.GetParameter("Contact", "isfocus"), {403}},
            {!IsValidCombination(request.info),                 {403, warning::INVALID_COMBINATION}},
            {!group,                                            {404, warning::NO_GROUP_DOCUMENT}},
        }) ||
        DocumentRefuses(request, *group, user) ||
        m_emergencies.at(group->name).Refuses(request.invite, *user, request.info) ||
        Refuses(request.invite, {{!request.HasSpeech(), {488}}}))
    // clang-format on
    {
        return;
    }
    if (!group->constituents.empty())
    {
        EnterTemporary(std::move(request), *group, *user);
    }
    else if (FindSession(*group))
    {
        Join(std::move(request), *group, *user);
    }
    else
    {
        Start(std::move(request), *group, *user);
    }
}

void
ControlledGroups::OnMessage(SipResponder message, const McpttInfo& info)
{
    const UserProfile* user = m_core.GetDirectory().FindUser(info.callingUserId);
    const GroupDocument* group = FindOwnGroup(info.requestUri);
    // clang-format off
    if (Refuses(message, {
            {!group,                                            {404, warning::NO_GROUP_DOCUMENT}},
            {group && group->preconfiguredUseOnly,              {403, warning::ALERT_ON_PRECONFIGURED_GROUP}},
            {!user || (group && !group->HasMember(user->name)), {403, warning::NOT_AFFILIATED}},
        }))
    // clang-format on
    {
        return;
    }
    GroupAffiliations& affiliations = m_core.GetAffiliations();
    const bool wasAffiliated = affiliations.IsAffiliated(*group, user->id);
    GroupEmergency& emergency = m_emergencies.at(group->name);
    info.alert == true ? TakeAlert(affiliations, *group, emergency, message, *user, info)
                       : TakeCancellation(emergency, message, *user, info);
    // An alert affiliates its sender, who then enters an ongoing call (clause 10.1.1.4.6).
    GroupSession* session = FindSession(*group);
    if (session && !wasAffiliated && affiliations.IsAffiliated(*group, user->id))
    {
        session->OnAffiliated(*user);
    }
}

void
ControlledGroups::OnSubscribe(SipResponder subscribe, const McpttInfo& info)
{
    const SipMessage& request = subscribe.GetRequest();
    const UserProfile* user = m_core.GetDirectory().FindUser(info.callingUserId);
    const GroupDocument* group = FindOwnGroup(info.requestUri);
    GroupSession* session = FindAddressed(request, group);
    const bool allowed =
        session && user && session->GetMembers().Has(*user) && group->allowConferenceState;
    // clang-format off
    if (!Refuses(subscribe, {
            {!request.HasToken("P-Asserted-Service", MCPTT_ICSI), {403}},
            {!AcceptsConferenceInfo(request),                     {406}},
            {group && !group->constituents.empty(),               {403, warning::NO_CONFERENCE_EVENTS}},
            {!session,                                            {404, warning::NO_SUCH_GROUP_CALL}},
            {session && session->IsBroadcast(),                   {480, warning::NO_SUBSCRIPTION_IN_BROADCAST}},
            {!allowed,                                            {403, warning::NO_CONFERENCE_EVENTS}},
        }))
    // clang-format on
    {
        session->GetRoster().Subscribe(*user, std::move(subscribe));
    }
}

Priority
ControlledGroups::GetPriority(const std::string& group) const
{
    const auto found = m_emergencies.find(group);
    return found == m_emergencies.end() ? Priority::NORMAL : found->second.GetPriority();
}

void
ControlledGroups::OnAffiliation(const GroupDocument& group,
                                const UserProfile& user,
                                bool affiliated)
{
    if (affiliated)
    {
        m_emergencies.at(group.name).Greet(user);
    }
    GroupSession* session = FindSession(group);
    if (session && affiliated)
    {
        session->OnAffiliated(user);
    }
    else if (session)
    {
        session->OnDeaffiliated(user);
    }
}

void
ControlledGroups::OnFunctionBack(std::optional<uint32_t> function)
{
    for (auto& [name, session] : m_sessions)
    {
        session.GetMembers().OnFunctionBack(function);
    }
    const Directory& directory = m_core.GetDirectory();
    for (auto& [name, session] : m_temporarySessions)
    {
        session.GetLateEntry().HurryFailed([&](const std::string& constituent) {
            const std::string& focus =
                directory.FocusOf(*directory.FindGroup(GroupId(constituent)));
            return !function || function == m_core.GetResolver().First(focus).address;
        });
    }
}

void
ControlledGroups::OnMemberBack(const GroupDocument& group, const UserProfile* user)
{
    if (GroupSession* session = FindSession(group); session && user)
    {
        session->GetMembers().GetLateEntry().Hurry(user->name);
    }
    else if (const auto temporary = m_temporarySessions.find(group.regroupedInto);
             temporary != m_temporarySessions.end())
    {
        temporary->second.GetLateEntry().Hurry(group.name);
    }
}

/// Clause 6.3.5.2, step 5, and clause 10.1.1.4.2, step 5.
bool
ControlledGroups::DocumentRefuses(CallRequest& request,
                                  const GroupDocument& group,
                                  const UserProfile* user)
{
    const bool rightType =
        request.info.sessionType == (group.chat ? CHAT_SESSION : PREARRANGED_SESSION);
    // clang-format off
    return Refuses(request.invite, {
        {!group.regroupedInto.empty(),          {403, warning::GROUP_REGROUPED}},
        {group.disabled,                        {403, warning::GROUP_DISABLED}},
        {!user || !group.HasMember(user->name), {403, warning::NOT_A_MEMBER}},
        {!rightType && !group.chat,             {404, warning::GROUP_IS_PREARRANGED}},
        {!rightType,                            {404, warning::GROUP_IS_CHAT}},
        {group.preconfiguredUseOnly,            {403, warning::CALL_ON_PRECONFIGURED_GROUP}},
        {group.chat && !group.allowJoin,        {403, warning::MAY_NOT_JOIN_CHAT}},
    });
    // clang-format on
}

/// Clause 10.1.1.4.2, step 14.
void
ControlledGroups::Start(CallRequest request, const GroupDocument& group, const UserProfile& user)
{
    // clang-format off
    if (Refuses(request.invite, {
            {!MayTakePart(request, group),                 {403, warning::NOT_AFFILIATED}},
            {!group.chat && !group.allowInitiate,          {403, warning::MAY_NOT_INITIATE}},
        }))
    // clang-format on
    {
        return;
    }
    if (!group.chat && LacksAffiliatedMembers(group))
    {
        NS_LOG_INFO("too few members of " << group.name << " are affiliated for a call");
        request.invite.Respond(
            m_core.RefusalForTooFew(group, {480, warning::ABANDONED_WITHOUT_REQUIRED}));
        return;
    }
    NS_LOG_INFO(user.name << " starts a call of " << group.name);
    AffiliateCaller(request, group, user);
    const auto onReleased = [this, &group] { CloseAndRetire(m_sessions, group.name); };
    m_sessions
        .try_emplace(group.name, m_core, group, m_emergencies.at(group.name), request, onReleased)
        .first->second.Start(user, std::move(request));
}

/// Clause 10.1.1.4.2, step 15.
void
ControlledGroups::Join(CallRequest request, const GroupDocument& group, const UserProfile& user)
{
    GroupSession& session = *FindSession(group);
    // clang-format off
    if (!Refuses(request.invite, {
            {!MayTakePart(request, group),  {403, warning::NOT_AFFILIATED}},
            {!group.allowJoin,              {403, warning::MAY_NOT_JOIN}},
        }) &&
        !session.GetMembers().RefusesAsFull(request.invite, user))
    // clang-format on
    {
        AffiliateCaller(request, group, user);
        session.Join(user, std::move(request), group.chat ? Warning() : warning::SESSION_EXISTS);
    }
}

/// Clause 10.1.1.4.2, steps 6a, 14 and 15. The non-controlling function has checked the
/// affiliation.
void
ControlledGroups::EnterTemporary(CallRequest request,
                                 const GroupDocument& group,
                                 const UserProfile& user)
{
    const GroupDocument& constituent = *m_core.GetDirectory().FindConstituent(group, user.name);
    const bool ongoing = m_temporarySessions.count(group.name) != 0;
    // clang-format off
    if (Refuses(request.invite, {
            {request.info.callingGroupId != constituent.id, {403}},
            {!ongoing && !group.allowInitiate,              {403, warning::MAY_NOT_INITIATE}},
            {ongoing && !group.allowJoin,                   {403, warning::MAY_NOT_JOIN}},
        }))
    // clang-format on
    {
        return;
    }
    const auto onReleased = [this, &group] { CloseAndRetire(m_temporarySessions, group.name); };
    m_temporarySessions
        .try_emplace(group.name, m_core, group, m_emergencies.at(group.name), request, onReleased)
        .first->second.Admit(constituent, user, std::move(request));
}

/// Clause 10.1.1.4.5.1.
void
ControlledGroups::Rejoin(CallRequest request, const GroupDocument* group, const UserProfile* user)
{
    GroupSession* session = FindAddressed(request.invite.GetRequest(), group);
    if (Refuses(request.invite,
                {{!session, {404}},
                 {!request.HasSpeech(), {488}},
                 {!HasAcceptContacts(request.invite.GetRequest()), {403}}}))
    {
        return;
    }
    const bool mayJoin = user && group->HasMember(user->name) && group->allowJoin;
    // clang-format off
    if (!Refuses(request.invite, {
            {!mayJoin,                               {403, warning::MAY_NOT_JOIN}},
            {mayJoin && !MayTakePart(request, *group), {403, warning::NOT_AFFILIATED}},
        }) &&
        !session->GetMembers().RefusesAsFull(request.invite, *user) &&
        !m_emergencies.at(group->name).Refuses(request.invite, *user, request.info))
    // clang-format on
    {
        AffiliateCaller(request, *group, *user);
        session->Join(*user, std::move(request), {});
    }
}

const GroupDocument*
ControlledGroups::FindOwnGroup(const std::string& id) const
{
    const GroupDocument* group = m_core.GetDirectory().FindGroup(id);
    return group && group->home == m_core.GetSystem().name ? group : nullptr;
}

bool
ControlledGroups::MayTakePart(const CallRequest& request, const GroupDocument& group) const
{
    const McpttInfo& info = request.info;
    const GroupAffiliations& affiliations = m_core.GetAffiliations();
    const UserProfile& user = *m_core.GetDirectory().FindUser(info.callingUserId);
    return affiliations.IsAffiliated(group, user.id, info.clientId) ||
           ((group.chat || m_emergencies.at(group.name).Authorises(user, info)) &&
            affiliations.IsEligible(group, user.id));
}

void
ControlledGroups::AffiliateCaller(const CallRequest& request,
                                  const GroupDocument& group,
                                  const UserProfile& user)
{
    GroupAffiliations& affiliations = m_core.GetAffiliations();
    if (!affiliations.IsAffiliated(group, user.id, request.info.clientId))
    {
        affiliations.AffiliateImplicitly(group, user.id, request.info.clientId);
        m_emergencies.at(group.name).Greet(user);
    }
}

/// Clause 10.1.1.4.2, step 14 g) i).
bool
ControlledGroups::LacksAffiliatedMembers(const GroupDocument& group) const
{
    const GroupAffiliations& affiliations = m_core.GetAffiliations();
    return affiliations.CountAffiliated(group) < group.minimumAffiliated ||
           std::any_of(
               group.affiliationRequired.begin(),
               group.affiliationRequired.end(),
               [&](const auto& name) { return !affiliations.IsAffiliated(group, UserId(name)); });
}

GroupSession*
ControlledGroups::FindSession(const GroupDocument& group)
{
    const auto found = m_sessions.find(group.name);
    return found == m_sessions.end() ? nullptr : &found->second;
}

GroupSession*
ControlledGroups::FindAddressed(const SipMessage& request, const GroupDocument* group)
{
    GroupSession* session = group ? FindSession(*group) : nullptr;
    const bool addressed =
        session && SessionTokenOf(session->GetIdentity()) == SessionTokenOf(request.GetUri());
    return addressed ? session : nullptr;
}

} // namespace ns3::mcptt
