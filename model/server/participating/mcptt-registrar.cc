// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-registrar.h"

#include "ns3/mcptt-admission.h"

#include "ns3/simulator.h"

#include <algorithm>
#include <cmath>

namespace ns3::mcptt
{
namespace
{

constexpr uint32_t DEFAULT_REGISTRATION_SECONDS = 3600;
/// What a client asks for (TS 24.229 clause 5.1.1.2.1).
constexpr uint32_t LONGEST_REGISTRATION_SECONDS = 600'000;

/// The URI of a field in the form of PublicUserId(): without parameters, and escaped in one way.
std::string
AddressOfRecord(const SipMessage& request, std::string_view field)
{
    const std::string_view uri = BareUri(request.GetUriOf(field));
    const size_t at = uri.find('@');
    return at == std::string_view::npos
               ? std::string(uri)
               : "sip:" + PercentEncode(NameOf(uri)).append(uri.substr(at));
}

uint32_t
RequestedInterval(const SipMessage& request)
{
    const auto own = SipNumber(request.GetParameter("Contact", "expires").value_or(""));
    return own.value_or(request.GetNumber("Expires").value_or(DEFAULT_REGISTRATION_SECONDS));
}

} // namespace

Registrar::Registrar(const Scope& scope,
                     SipAgent& access,
                     const Directory& directory,
                     const System& system)
    : m_scope(scope),
      m_agent(access),
      m_directory(directory),
      m_system(system),
      m_expiry(scope, "RegistrationExpiry", [this] { OnDeadline(); })
{
}

void
Registrar::AddObserver(Observer observer)
{
    m_observers.push_back(std::move(observer));
}

bool
Registrar::Offer(const SipMessage& request, SipResponder& responder)
{
    if (request.GetMethod() == "REGISTER")
    {
        OnRegister(request, responder);
        return true;
    }
    if (!IsEventRequest(request, POC_SETTINGS_EVENT))
    {
        return false;
    }
    Registration* client = FindSender(request);
    if (!client)
    {
        responder.Respond(ResponseFor({404, warning::USER_UNKNOWN}));
    }
    else if (request.GetMethod() == "PUBLISH")
    {
        OnPublish(request, responder, *client);
    }
    else
    {
        OnSubscribe(responder, *client);
    }
    return true;
}

const Binding*
Registrar::Assert(const SipMessage& request) const
{
    const Registration* client = FindSender(request);
    return client && client->user ? client : nullptr;
}

const Binding*
Registrar::Find(const std::string& mcpttId) const
{
    const auto found = m_byMcpttId.find(mcpttId);
    return found == m_byMcpttId.end() ? nullptr : found->second;
}

void
Registrar::OnRegister(const SipMessage& request, SipResponder& responder)
{
    const std::string publicId = AddressOfRecord(request, "To");
    const UserProfile* subscriber = m_directory.FindUser(UserId(NameOf(publicId)));
    const bool served = subscriber && subscriber->home == m_system.name &&
                        publicId == PublicUserId(subscriber->name);
    const std::string domain = "sip:" + publicId.substr(publicId.find('@') + 1);
    const auto contacts = request.GetAll("Contact");
    const bool wildcard = std::find(contacts.begin(), contacts.end(), "*") != contacts.end();
    const uint32_t expires = std::min(RequestedInterval(request), LONGEST_REGISTRATION_SECONDS);
    Registration* known = FindRegistration(publicId);
    const bool stale = known && !contacts.empty() && known->callId == request.Get("Call-ID") &&
                       request.GetKeys().sequence <= known->sequence;
    // clang-format off
    if (Refuses(responder, {
            {AddressOfRecord(request, "From") != publicId,                {403}},
            {!served || !SipEqual(BareUri(request.GetUri()), domain),     {404}},
            {wildcard && (contacts.size() > 1 || expires != 0),           {400}},
            {stale,                                                       {500}},
        }))
    // clang-format on
    {
        return;
    }
    Registration* authorised = nullptr;
    if (!contacts.empty() && expires != 0)
    {
        Registration& client = Register(publicId, request, expires);
        // Clause 7.3.2. The registration stands even if the authorisation fails.
        const auto info = InfoOf(request);
        if (!request.GetParameter("Contact", "+g.3gpp.mcptt"))
        {
            LogOff(client); // Clause 7.2.1, note 1
        }
        else if (info && JudgeToken(*info, client).status == 0)
        {
            Bind(client, *info);
            authorised = &client;
        }
    }
    else if (known && (wildcard || request.GetUriOf("Contact") == known->contact))
    {
        Remove(*known);
    }
    responder.Respond(ListBinding(publicId));
    if (authorised)
    {
        Tell(&Observer::onAccepted, *authorised);
    }
}

/// An identity has one contact, so another one replaces it.
Registrar::Registration&
Registrar::Register(const std::string& publicId, const SipMessage& request, uint32_t expires)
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

SipMessage
Registrar::ListBinding(const std::string& publicId) const
{
    SipMessage response = SipMessage::Response(200);
    if (const Registration* client = FindRegistration(publicId))
    {
        const int64_t left = std::llround((client->expires - Simulator::Now()).GetSeconds());
        response.Add("Contact", SipNameAddr(client->contact) + ";expires=" + std::to_string(left));
        response.Add("P-Associated-URI", SipNameAddr(publicId));
    }
    return response;
}

void
Registrar::Remove(Registration& client)
{
    LogOff(client);
    m_deadlines.erase(*client.deadline);
    m_byPublicId.erase(m_byPublicId.find(client.publicId));
    if (m_deadlines.empty())
    {
        m_expiry.Stop();
    }
}

/// The timer is only ever brought forward, so it may find nothing due.
void
Registrar::Schedule(Registration& client)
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
Registrar::OnDeadline()
{
    const Time now = Simulator::Now();
    while (!m_deadlines.empty() && m_deadlines.begin()->first <= now)
    {
        Registration& client = *m_deadlines.begin()->second;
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

Registrar::Registration*
Registrar::FindRegistration(const std::string& publicId) const
{
    const auto found = m_byPublicId.find(publicId);
    return found == m_byPublicId.end() ? nullptr : found->second.get();
}

/// What a P-CSCF does to assert an identity (RFC 3325 clause 5).
Registrar::Registration*
Registrar::FindSender(const SipMessage& request) const
{
    const char* field = request.Has("P-Preferred-Identity") ? "P-Preferred-Identity" : "From";
    Registration* client = FindRegistration(AddressOfRecord(request, field));
    return client && client->source == request.GetSource() ? client : nullptr;
}

} // namespace ns3::mcptt
