// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-registrar.h"

#include "ns3/mcptt-admission.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <cmath>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttRegistrar");

namespace
{

constexpr uint32_t DEFAULT_REGISTRATION_SECONDS = 3600;
/// This is also what a client asks for (TS 24.229 clause 5.1.1.2.1).
constexpr uint32_t LONGEST_REGISTRATION_SECONDS = 600'000;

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
    : m_directory(directory),
      m_system(system),
      m_bindings(scope, directory, system),
      m_settings(scope, access, system, m_bindings)
{
}

bool
Registrar::Offer(const SipMessage& request, SipResponder& responder)
{
    if (request.GetMethod() != "REGISTER")
    {
        return m_settings.Offer(request, responder);
    }
    OnRegister(request, responder);
    return true;
}

const Binding*
Registrar::Assert(const SipMessage& request) const
{
    const Registration* client = m_bindings.FindSender(request);
    return client && client->user ? client : nullptr;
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
    Registration* known = m_bindings.FindRegistration(publicId);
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
        NS_LOG_INFO(publicId << " registers for " << expires << " s");
        Registration& client = m_bindings.Register(publicId, request, expires);
        // Clause 7.3.2. The registration stands even if the authorisation fails.
        const auto info = InfoOf(request);
        if (!request.GetParameter("Contact", "+g.3gpp.mcptt"))
        {
            m_bindings.LogOff(client); // Clause 7.2.1, note 1
        }
        else if (info && m_bindings.JudgeToken(*info, client).status == 0)
        {
            m_bindings.Bind(client, *info);
            authorised = &client;
        }
    }
    else if (known && (wildcard || request.GetUriOf("Contact") == known->contact))
    {
        NS_LOG_INFO(publicId << " deregisters");
        m_bindings.Remove(*known);
    }
    responder.Respond(ListBinding(publicId));
    if (authorised)
    {
        m_bindings.ReportAccepted(*authorised);
    }
}

SipMessage
Registrar::ListBinding(const std::string& publicId) const
{
    SipMessage response = SipMessage::Response(200);
    if (const Registration* client = m_bindings.FindRegistration(publicId))
    {
        const int64_t left = std::llround((client->expires - Simulator::Now()).GetSeconds());
        response.Add("Contact", SipNameAddr(client->contact) + ";expires=" + std::to_string(left));
        response.Add("P-Associated-URI", SipNameAddr(publicId));
    }
    return response;
}

} // namespace ns3::mcptt
