// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-non-controlling-core.h"

#include "ns3/mcptt-admission.h"

#include "ns3/log.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttNonControllingCore");

NonControllingCore::Constituent::Constituent(FocusCore& core, const GroupDocument& itsGroup)
    : group(itsGroup),
      temporary(*core.GetDirectory().FindGroup(GroupId(group.regroupedInto))),
      emergency(core, temporary, &group)
{
}

NonControllingCore::NonControllingCore(Entity& entity,
                                       Ptr<const Directory> directory,
                                       const System& system,
                                       Ptr<Attachment> attachment)
    : FocusCore(entity, directory, system, system.nonControllingId, attachment)
{
    for (const GroupDocument& group : directory->GetGroups())
    {
        if (group.home == system.name && !group.regroupedInto.empty())
        {
            m_constituents.try_emplace(group.id, *this, group);
        }
    }
}

void
NonControllingCore::Close()
{
    GetAgent().Shutdown();
    for (auto& [id, constituent] : m_constituents)
    {
        if (constituent.session)
        {
            constituent.session->Close();
        }
    }
}

void
NonControllingCore::OnRequest(const SipMessage& request, SipResponder responder)
{
    if (GetAffiliations().Offer(request, responder))
    {
        return;
    }
    const auto info = ReadRequest(GetServiceId(), GetScope(), responder);
    if (!info)
    {
        return;
    }
    const bool isMessage = request.GetMethod() == "MESSAGE";
    const bool fromMember = !info->associatedGroupId.empty();
    const auto offer = MediaOf(request);
    const auto found = m_constituents.find(fromMember ? info->associatedGroupId : info->requestUri);
    // clang-format off
    if (Refuses(responder, {
            {!offer && !isMessage,          {488}},
            {!HasAcceptContacts(request),   {403}},
            {found == m_constituents.end(), {404, warning::NO_GROUP_DOCUMENT}},
        }))
    // clang-format on
    {
        return;
    }
    Constituent& constituent = found->second;
    const UserProfile* user = GetDirectory().FindUser(info->callingUserId);
    const bool isMember = user && GetDirectory().FindConstituent(constituent.temporary,
                                                                 user->name) == &constituent.group;
    const bool namesTemporary =
        (fromMember ? info->requestUri : info->callingGroupId) == constituent.temporary.id;
    const bool fromFocus =
        request.GetUriOf("P-Asserted-Identity") == GetDirectory().FocusOf(constituent.temporary);
    // clang-format off
    if (Refuses(responder, {
            {!namesTemporary,                          {403, warning::GROUP_REGROUPED}},
            {!fromMember && !fromFocus,                {403, warning::ISFOCUS_ASSIGNED}},
            {fromMember && constituent.group.disabled, {403, warning::GROUP_DISABLED}},
            {fromMember && !isMember,                  {403, warning::NOT_A_MEMBER}},
            {isMessage && !HasIndication(*info),       {403}},
        }))
    // clang-format on
    {
        return;
    }
    if (isMessage && fromMember)
    {
        OnMemberMessage(constituent, *user, std::move(responder), *info);
    }
    else if (isMessage)
    {
        responder.Respond(200);
        constituent.emergency.Relay(request, *info);
    }
    else if (fromMember)
    {
        OnMemberInvite(constituent, *user, {std::move(responder), *info, *offer});
    }
    else
    {
        OnFocusInvite(constituent, {std::move(responder), *info, *offer});
    }
}

void
NonControllingCore::OnAffiliation(const GroupDocument& group,
                                  const UserProfile& user,
                                  bool affiliated)
{
    Constituent& constituent = m_constituents.at(group.id);
    if (GetDirectory().FindConstituent(constituent.temporary, user.name) != &group)
    {
        return;
    }
    if (affiliated)
    {
        constituent.emergency.Greet(user);
        constituent.memory.leavers.erase(user.name);
        AskBackIn(constituent);
    }
    if (constituent.session && !group.disabled)
    {
        constituent.session->OnAffiliation(user, affiliated);
    }
}

void
NonControllingCore::OnFunctionBack(std::optional<uint32_t> function)
{
    for (auto& [id, constituent] : m_constituents)
    {
        if (constituent.session)
        {
            constituent.session->GetMembers().OnFunctionBack(function);
        }
    }
}

void
NonControllingCore::OnMemberBack(const GroupDocument& group, const UserProfile* user)
{
    const auto found = m_constituents.find(group.id);
    if (found == m_constituents.end() || !user)
    {
        return;
    }
    AskBackIn(found->second);
    if (ConstituentSession* session = found->second.session.get())
    {
        session->GetMembers().GetLateEntry().Hurry(user->name);
    }
}

void
NonControllingCore::AskBackIn(Constituent& constituent)
{
    if (std::exchange(constituent.memory.outside, false) &&
        !GetScope().Get(TimerId::LateEntry).IsZero())
    {
        GetNotices().Tell(GetDirectory().FocusOf(constituent.temporary),
                          constituent.group,
                          nullptr);
    }
}

/// Clause 10.1.1.5.2.
void
NonControllingCore::OnFocusInvite(Constituent& constituent, CallRequest request)
{
    if (ConstituentSession* session = constituent.session.get())
    {
        // Two constituents have started at once, and our own INVITE joins the call. But that may
        // fail, or the controlling function may have lost our session, so it is to ask again.
        if (session->BelongsTo(request.invite.GetRequest().GetUriOf("Contact")))
        {
            request.invite.Respond(SipMessage::Response(486).Add("Retry-After", "0"));
            return;
        }
        NS_LOG_INFO(constituent.group.name << " gives up its call for a newer one");
        session->Abandon();
    }
    OpenSession(constituent, request);
    constituent.session->Receive(std::move(request));
}

/// Clauses 10.1.1.5.5 and 10.1.1.5.3.1.
void
NonControllingCore::OnMemberInvite(Constituent& constituent,
                                   const UserProfile& user,
                                   CallRequest request)
{
    const GroupDocument& group = constituent.group;
    ConstituentSession* session = constituent.session.get();
    const std::string_view token = SessionTokenOf(request.invite.GetRequest().GetUri());
    const bool rejoins = !token.empty();
    const bool mayTakePart =
        GetAffiliations().IsAffiliated(group, user.id, request.info.clientId) ||
        constituent.emergency.Authorises(user, request.info);
    const bool mayJoin = group.allowJoin && constituent.temporary.allowJoin;
    // clang-format off
    if (Refuses(request.invite, {
            {rejoins && (!session || SessionTokenOf(session->GetIdentity()) != token), {404}},
            {request.info.sessionType != PREARRANGED_SESSION, {404, warning::GROUP_IS_PREARRANGED}},
            {!session && !group.allowInitiate,                {403, warning::MAY_NOT_INITIATE}},
            {session && !mayJoin,                             {403, warning::MAY_NOT_JOIN}},
            {!mayTakePart,                                    {403, warning::NOT_AFFILIATED}},
        }) ||
        (session && session->RefusesAsFull(request.invite, user)) ||
        constituent.emergency.Refuses(request.invite, user, request.info))
    // clang-format on
    {
        return;
    }
    AffiliateImplicitly(constituent, user, request.info.clientId);
    if (!session)
    {
        OpenSession(constituent, request);
    }
    constituent.session->Admit(user,
                               std::move(request),
                               rejoins ? Warning() : warning::SESSION_EXISTS);
}

/// An alert or a cancellation is for the controlling function to judge and to spread.
void
NonControllingCore::OnMemberMessage(Constituent& constituent,
                                    const UserProfile& user,
                                    SipResponder message,
                                    McpttInfo info)
{
    const std::string& focus = GetDirectory().FocusOf(constituent.temporary);
    info.callingGroupId = std::exchange(info.associatedGroupId, {});
    RelayMessage(GetAgent(),
                 GetEntity(),
                 GetResolver().First(focus),
                 NewMessage(GetServiceId(), focus),
                 info,
                 std::move(message),
                 [this, &constituent, &user, info](bool success) {
                     if (success && info.alert == true)
                     {
                         AffiliateImplicitly(constituent, user, info.clientId);
                     }
                 });
}

void
NonControllingCore::AffiliateImplicitly(const Constituent& constituent,
                                        const UserProfile& user,
                                        const std::string& clientId)
{
    if (!GetAffiliations().IsAffiliated(constituent.group, user.id, clientId))
    {
        GetAffiliations().AffiliateImplicitly(constituent.group, user.id, clientId);
        constituent.emergency.Greet(user);
    }
}

void
NonControllingCore::OpenSession(Constituent& constituent, const CallRequest& request)
{
    const auto onReleased = [&constituent] {
        std::unique_ptr<ConstituentSession> session = std::move(constituent.session);
        session->Close();
        Retire(std::move(session));
    };
    constituent.session = std::make_unique<ConstituentSession>(*this,
                                                               constituent.temporary,
                                                               constituent.group,
                                                               constituent.emergency,
                                                               constituent.memory,
                                                               request,
                                                               onReleased);
}

} // namespace ns3::mcptt
