// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-controlled-private-calls.h"

#include "ns3/mcptt-admission.h"
#include "ns3/mcptt-owned-aliases.h"
#include "ns3/mcptt-policy.h"
#include "ns3/mcptt-resource-lists.h"

#include "ns3/log.h"

#include <algorithm>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttControlledPrivateCalls");

namespace
{

constexpr Rejection NOBODY_TO_CALL{403, warning::NO_CALLED_PARTY};

} // namespace

ControlledPrivateCalls::ControlledPrivateCalls(FocusCore& core,
                                               OwnedAliases& aliases,
                                               const ObjectFactory& ringing,
                                               UserLocator locator)
    : m_core(core),
      m_aliases(aliases),
      m_ringingType(ringing),
      m_locator(std::move(locator)),
      m_emergencies(core)
{
}

void
ControlledPrivateCalls::OnInvite(CallRequest request)
{
    const std::vector<std::string> listed = RecipientsOf(request.invite.GetRequest());
    const bool toAlias = request.info.callToAlias == true;
    const bool toOne = toAlias || request.info.sessionType == PRIVATE_SESSION;
    const Users targets = Known(listed, request.info.callingUserId);
    // clang-format off
    if (Refuses(request.invite, {
            {!m_core.GetDirectory().FindUser(request.info.callingUserId), {403}},
            {toOne && listed.size() != 1,                                 NOBODY_TO_CALL},
            {!toAlias && targets.empty(),                                 NOBODY_TO_CALL},
            {!request.HasSpeech(),                                        {488}},
        }))
    // clang-format on
    {
        return;
    }
    const bool toKnownUser = toOne && !toAlias;
    if (m_emergencies.Refuses(request.invite,
                              *m_core.GetDirectory().FindUser(request.info.callingUserId),
                              toKnownUser ? targets[0] : nullptr,
                              request.info))
    {
        return;
    }
    if (!toAlias)
    {
        Start(std::move(request), targets);
        return;
    }
    const Scope scope(m_core.GetEntity(), request.invite.GetRequest().GetCall());
    const auto waiting = std::make_shared<CallRequest>(std::move(request));
    m_aliases.Resolve(scope, listed[0], [this, waiting, alias = listed[0]](auto ids) {
        const Users holders = Known(ids, waiting->info.callingUserId);
        CallAlias(std::move(*waiting), alias, holders);
    });
}

void
ControlledPrivateCalls::OnMessage(SipResponder message, McpttInfo info)
{
    const std::vector<std::string> listed = RecipientsOf(message.GetRequest());
    const bool forward = info.requestType == FORWARD_REQUEST;
    const bool known = forward || info.requestType == TRANSFER_REQUEST ||
                       info.responseType == TRANSFER_RESPONSE ||
                       info.responseType == FORWARD_RESPONSE;
    if (Refuses(
            message,
            {{!known, {403}}, {listed.size() != 1 || Known(listed, "").empty(), NOBODY_TO_CALL}}))
    {
        return;
    }
    info.requestUri = listed[0];
    if (forward)
    {
        info.calledPartyId = info.originalTarget;
        info.targetIsAlias = info.callToAlias == true;
    }
    if (info.callToAlias != true)
    {
        PassOn(std::move(message), std::move(info));
        return;
    }
    const Scope scope(m_core.GetEntity(), message.GetRequest().GetCall());
    const auto waiting = std::make_shared<SipResponder>(std::move(message));
    m_aliases.Resolve(scope, info.calledPartyId, [this, waiting, info](auto ids) mutable {
        ids.erase(std::remove(ids.begin(), ids.end(), info.callingUserId), ids.end());
        const Users holders = Known(ids, info.requestUri);
        if (!Refuses(*waiting, {{holders.empty(), NOBODY_TO_CALL}}))
        {
            info.calledPartyId = holders.front()->id;
            info.callToAlias = false;
            PassOn(std::move(*waiting), std::move(info));
        }
    });
}

ControlledPrivateCalls::Users
ControlledPrivateCalls::Known(const std::vector<std::string>& ids, const std::string& except) const
{
    Users users;
    for (const std::string& id : ids)
    {
        if (const UserProfile* user = m_core.GetDirectory().FindUser(id); user && id != except)
        {
            users.push_back(user);
        }
    }
    return users;
}

/// Clause 11.1.1.4.2, steps 8a and 12.
void
ControlledPrivateCalls::CallAlias(CallRequest request,
                                  const std::string& aliasId,
                                  const Users& holders)
{
    NS_LOG_INFO(aliasId << " has " << holders.size() << " holders to call");
    if (!request.invite.IsPending() || Refuses(request.invite, {{holders.empty(), NOBODY_TO_CALL}}))
    {
        return;
    }
    if (request.info.sessionType == FIRST_TO_ANSWER_SESSION)
    {
        request.info.calledAlias = aliasId;
        Start(std::move(request), holders);
        return;
    }
    McpttInfo choice;
    choice.requestUri = holders.front()->id;
    SipMessage response = SipMessage::Response(300);
    const std::string& self = m_core.GetSystem().controllingId;
    response.Add("Contact", SipNameAddr(SessionIdentity(self, m_core.GetAgent().NewToken())));
    AddInfo(response, choice);
    request.invite.Respond(std::move(response));
}

void
ControlledPrivateCalls::Start(CallRequest request, const Users& targets)
{
    if (!m_ringing)
    {
        m_ringing = CreatePolicy<RingingPolicy>(m_ringingType);
    }
    const auto onReleased = [this, key = ++m_started] { CloseAndRetire(m_sessions, key); };
    m_sessions.try_emplace(m_started, m_core, m_emergencies, request, onReleased)
        .first->second.Start(std::move(request), targets, *m_ringing, m_locator);
}

void
ControlledPrivateCalls::PassOn(SipResponder message, McpttInfo info)
{
    if (info.requestType == FORWARD_REQUEST)
    {
        info.target = info.calledPartyId;
    }
    const Directory& directory = m_core.GetDirectory();
    const System& home = *directory.FindSystem(directory.FindUser(info.requestUri)->home);
    RelayMessage(m_core.GetAgent(),
                 m_core.GetEntity(),
                 m_core.GetResolver().First(home.participatingId),
                 NewMessage(m_core.GetSystem().controllingId, home.participatingId),
                 info,
                 std::move(message));
}

} // namespace ns3::mcptt
