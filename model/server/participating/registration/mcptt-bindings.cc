// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-bindings.h"

#include "ns3/mcptt-access-token.h"
#include "ns3/mcptt-sip-conventions.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttBindings");

std::string
AddressOfRecord(const SipMessage& request, std::string_view field)
{
    const std::string_view uri = BareUri(request.GetUriOf(field));
    const size_t at = uri.find('@');
    return at == std::string_view::npos
               ? std::string(uri)
               : "sip:" + PercentEncode(NameOf(uri)).append(uri.substr(at));
}

Bindings::Bindings(const Scope& scope, const Directory& directory, const System& system)
    : m_directory(directory),
      m_system(system),
      m_expiry(scope, "RegistrationExpiry", [this] { OnDeadline(); })
{
}

void
Bindings::AddObserver(Observer observer)
{
    m_observers.push_back(std::move(observer));
}

void
Bindings::ReportAccepted(const Binding& client) const
{
    Tell(&Observer::onAccepted, client);
}

const Binding*
Bindings::Find(const std::string& mcpttId) const
{
    const auto found = m_byMcpttId.find(mcpttId);
    return found == m_byMcpttId.end() ? nullptr : found->second;
}

Bindings::Registration*
Bindings::FindRegistration(const std::string& publicId) const
{
    const auto found = m_byPublicId.find(publicId);
    return found == m_byPublicId.end() ? nullptr : found->second.get();
}

/// The identity is asserted as a P-CSCF does it: the request must come from the registered address
/// (RFC 3325 clause 5).
Bindings::Registration*
Bindings::FindSender(const SipMessage& request) const
{
    const char* field = request.Has("P-Preferred-Identity") ? "P-Preferred-Identity" : "From";
    Registration* client = FindRegistration(AddressOfRecord(request, field));
    return client && client->source == request.GetSource() ? client : nullptr;
}

/// A public user identity has one contact, so a new contact replaces the old one.
Bindings::Registration&
Bindings::Register(const std::string& publicId, const SipMessage& request, uint32_t expires)
{
    std::unique_ptr<Registration>& client = m_byPublicId[publicId];
    if (!client)
    {
        client = std::make_unique<Registration>();
        client->publicId = publicId;
    }
    const std::string_view contact = request.GetUriOf("Contact");
    if (client->contact != contact || client->source != request.GetSource())
    {
        LogOff(*client);
    }
    client->contact = contact;
    client->source = request.GetSource();
    client->callId = request.Get("Call-ID");
    client->sequence = request.GetKeys().sequence;
    client->expires = Simulator::Now() + Seconds(expires);
    Schedule(*client);
    return *client;
}

void
Bindings::Remove(Registration& client)
{
    LogOff(client);
    m_deadlines.erase(*client.deadline);
    m_byPublicId.erase(m_byPublicId.find(client.publicId));
    if (m_deadlines.empty())
    {
        m_expiry.Stop();
    }
}

void
Bindings::KeepSettings(Registration& client, uint32_t expires)
{
    client.settingsExpire = Simulator::Now() + Seconds(expires);
    Schedule(client);
}

/// TS 24.379 clause 7.3.3, steps 3a to 6. A user may be authorised on one client at a time.
Rejection
Bindings::JudgeToken(const McpttInfo& info, const Registration& client) const
{
    const std::string mcpttId = UserOfAccessToken(info.accessToken);
    const Binding* other = Find(mcpttId);
    if (other && other != &client)
    {
        return {486, warning::TOO_MANY_AUTHORISATIONS};
    }
    const UserProfile* user = m_directory.FindUser(mcpttId);
    if (!user || !user->enabled || user->home != m_system.name || info.clientId.empty())
    {
        return {403, warning::SERVICE_AUTHORISATION_FAILED};
    }
    return {};
}

void
Bindings::Bind(Registration& client, const McpttInfo& info)
{
    const UserProfile* user = m_directory.FindUser(UserOfAccessToken(info.accessToken));
    NS_ASSERT_MSG(user, "the token has not been judged");
    if (client.user != user || client.clientId != info.clientId)
    {
        LogOff(client);
        NS_LOG_INFO(user->name << " is authorised on " << client.contact);
        client.user = user;
        client.clientId = info.clientId;
        m_byMcpttId[user->id] = &client;
    }
}

void
Bindings::LogOff(Registration& client)
{
    if (!client.user)
    {
        return;
    }
    NS_LOG_INFO(client.user->name << " is logged off");
    m_byMcpttId.erase(client.user->id);
    Tell(&Observer::onLoggedOff, client);
    client.subscribers.EndAll();
    client.user = nullptr;
    client.answerMode.reset();
    client.entityTag.clear();
    client.settingsExpire = Time::Max();
    Schedule(client);
}

/// The timer is never put back when a deadline moves, so it may expire when nothing is due.
void
Bindings::Schedule(Registration& client)
{
    const Time deadline = std::min(client.expires, client.settingsExpire);

    if (client.deadline)
    {
        m_deadlines.erase(*client.deadline);
    }
    client.deadline = m_deadlines.emplace(deadline, &client);
    if (!m_expiry.IsRunning() || deadline < m_nextCheck)
    {
        m_nextCheck = deadline;
        m_expiry.Start(deadline - Simulator::Now());
    }
}

void
Bindings::OnDeadline()
{
    const Time now = Simulator::Now();
    while (!m_deadlines.empty() && m_deadlines.begin()->first <= now)
    {
        Registration& client = *m_deadlines.begin()->second;
        NS_LOG_INFO("The registration or the settings of " << client.publicId << " have expired");
        if (client.expires <= now)
        {
            Remove(client);
        }
        else
        {
            LogOff(client);
        }
    }
    if (!m_deadlines.empty())
    {
        m_nextCheck = m_deadlines.begin()->first;
        m_expiry.Start(m_nextCheck - now);
    }
}

void
Bindings::Tell(std::function<void(const Binding&)> Observer::*event, const Binding& client) const
{
    for (const Observer& observer : m_observers)
    {
        if (observer.*event)
        {
            (observer.*event)(client);
        }
    }
}

} // namespace ns3::mcptt
