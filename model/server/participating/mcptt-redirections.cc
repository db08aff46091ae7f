// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-redirections.h"

#include "ns3/mcptt-admission.h"
#include "ns3/mcptt-participating-core.h"
#include "ns3/mcptt-resource-lists.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttRedirections");

namespace
{

/// Clause 11.1.8.3.1, steps 4 and 5.
bool
MayTransfer(const UserProfile& user, const McpttInfo& info)
{
    const Names& allowed = info.callToAlias == true ? user.transferAliases : user.transferUsers;
    return user.allowTransfer &&
           (user.allowTransferToAnyUser || allowed.count(NameOf(info.calledPartyId)) != 0);
}

} // namespace

Redirections::Redirections(ParticipatingCore& core)
    : m_core(core)
{
}

void
Redirections::Originate(SipResponder message, const UserProfile& user, McpttInfo info)
{
    const bool transfer = info.requestType == TRANSFER_REQUEST;
    const bool forward = info.requestType == FORWARD_REQUEST;
    // clang-format off
    if (Refuses(message, {
            {transfer && !MayTransfer(user, info),   {403, warning::NO_TRANSFER}},
            {forward && !user.allowManualForwarding, {403, warning::NO_FORWARDING}},
        }))
    // clang-format on
    {
        return;
    }
    if (forward)
    {
        info.byUser = user.id;
    }
    const System& system = m_core.GetSystem();
    SipMessage onward = NewMessage(system.participatingId, system.controllingId);
    AddRecipients(onward, RecipientsOf(message.GetRequest()));
    RelayMessage(m_core.GetCoreAgent(),
                 m_core.GetEntity(),
                 m_core.GetResolver().First(system.controllingId),
                 std::move(onward),
                 info,
                 std::move(message));
}

void
Redirections::Note(const UserProfile& user, const McpttInfo& info)
{
    const Scope scope(m_core.GetEntity());
    while (!m_mappings.empty() && m_mappings.front().expiry < Simulator::Now())
    {
        m_mappings.pop_front();
    }
    if (info.requestType == TRANSFER_REQUEST || info.requestType == FORWARD_REQUEST)
    {
        // The MESSAGE, and then the INVITE, may each take a transaction's time.
        const Time expiry = Simulator::Now() + SipTimeout(scope) * int64_t{2};
        m_mappings.push_back({&user, info.calledPartyId, expiry});
    }
}

/// Clause 11.1.1.3.2, steps 4 and 6, and clauses 6.3.2.5 and 6.3.2.6.
Rejection
Redirections::Forward(const Scope& scope, const UserProfile& user, const McpttInfo& invite)
{
    const Forwarding& forwarding = user.forwarding;
    const bool immediate = forwarding.when == Forwarding::IMMEDIATE;
    const uint32_t limit = m_core.GetDirectory().service.maxImmediateForwardings;
    if (immediate ? invite.immediateForwardings.size() >= limit : !invite.otherForwardings.empty())
    {
        NS_LOG_INFO("A call to " << user.name << " has been forwarded too often");
        return {403, warning::TOO_MANY_FORWARDINGS};
    }
    NS_LOG_INFO("Forwards a call from " << user.name << " to " << forwarding.to);
    McpttInfo info;
    info.callingUserId = user.id;
    info.requestType = FORWARD_REQUEST;
    info.callToAlias = forwarding.toAlias;
    info.originalTarget = forwarding.toAlias ? AliasId(forwarding.to) : UserId(forwarding.to);
    info.byUser = user.id;
    info.byAlias = invite.calledAlias;
    info.reason = immediate ? "immediate" : "no-answer";
    const UserProfile* caller = m_core.GetDirectory().FindUser(invite.callingUserId);
    const System& home =
        caller ? *m_core.GetDirectory().FindSystem(caller->home) : m_core.GetSystem();
    SipMessage message = NewMessage(m_core.GetSystem().participatingId, home.controllingId);
    AddInfo(message, info);
    AddRecipients(message, {invite.callingUserId});
    m_core.GetCoreAgent().SendRequest(scope,
                                      m_core.GetResolver().First(home.controllingId),
                                      std::move(message));
    return {480, warning::CALL_FORWARDED};
}

bool
Redirections::Redeem(const UserProfile& user, const std::string& targetId)
{
    const auto found = std::find_if(m_mappings.begin(), m_mappings.end(), [&](const Mapping& m) {
        return m.user == &user && m.targetId == targetId && m.expiry >= Simulator::Now();
    });
    if (found == m_mappings.end())
    {
        return false;
    }
    m_mappings.erase(found);
    return true;
}

} // namespace ns3::mcptt
