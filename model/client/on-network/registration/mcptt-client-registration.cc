// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-client-registration.h"

#include "ns3/mcptt-access-token.h"
#include "ns3/mcptt-error.h"
#include "ns3/mcptt-sip-conventions.h"
#include "ns3/mcptt-sip-subscription.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

#include <array>
#include <cstdio>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttClientRegistration");

namespace
{

/// TS 24.229 clause 5.1.1.2.1.
constexpr uint32_t REGISTRATION_SECONDS = 600'000;

const System&
HomeOf(const Directory& directory, const UserProfile& profile)
{
    const System* home = directory.FindSystem(profile.home);
    if (!home)
    {
        throw InputError("the home of user \"" + profile.name + "\" is \"" + profile.home +
                         "\", but there is no such system");
    }
    return *home;
}

/// A time-based UUID with a random node (clause 4.10; RFC 4122 clauses 4.2 and 4.5).
std::string
NewClientId(const Scope& scope)
{
    constexpr uint64_t TICKS_FROM_1582_TO_1970 = 0x01B21DD213814000;
    const uint64_t ticks = TICKS_FROM_1582_TO_1970 + Simulator::Now().GetNanoSeconds() / 100;
    const uint32_t high = scope.RandomBits();
    const uint32_t low = scope.RandomBits();
    std::array<char, 48> text{};
    const int size = std::snprintf(text.data(),
                                   text.size(),
                                   "urn:uuid:%08x-%04x-1%03x-%04x-%04x%08x",
                                   static_cast<uint32_t>(ticks),
                                   static_cast<uint32_t>(ticks >> 32) & 0xFFFF,
                                   static_cast<uint32_t>(ticks >> 48) & 0xFFF,
                                   0x8000 | (high >> 18),
                                   0x0100 | (high & 0xFFFF),
                                   low);
    return {text.data(), static_cast<size_t>(size)};
}

/// TS 24.229 clause 5.1.1.4.1.
Time
RefreshDelay(uint32_t granted)
{
    return Seconds(granted > 1200 ? granted - 600 : granted / 2.0);
}

/// RFC 3261 clause 10.2.4.
uint32_t
GrantedInterval(const SipMessage& response, std::string_view contactUri)
{
    const uint32_t general = response.GetNumber("Expires").value_or(REGISTRATION_SECONDS);
    for (const std::string_view contact : response.GetAll("Contact"))
    {
        if (SipUriOf(contact) == contactUri)
        {
            return SipNumber(SipParameter(contact, "expires").value_or("")).value_or(general);
        }
    }
    return general;
}

} // namespace

ClientRegistration::ClientRegistration(const Scope& scope,
                                       SipAgent& agent,
                                       const Directory& directory,
                                       const Resolver& resolver,
                                       const UserProfile& profile)
    : m_scope(scope),
      m_agent(agent),
      m_profile(profile),
      m_home(HomeOf(directory, profile)),
      m_resolver(resolver),
      m_settings(scope,
                 agent,
                 GetServer(),
                 m_publications,
                 {[this] { return MakeSettingsRequest(); },
                  [this](const SipMessage& response) { OnSettingsResponse(response); }}),
      m_refresh(scope, "RegistrationRefresh", [this] { Register(REGISTRATION_SECONDS); }),
      m_retry(scope, "RegistrationRetry", [this] { Advance(); })
{
}

void
ClientRegistration::AddObserver(Observer observer)
{
    m_observers.push_back(std::move(observer));
}

void
ClientRegistration::Start()
{
    if (m_clientId.empty())
    {
        m_clientId = NewClientId(m_scope);
        m_callId = m_agent.NewToken();
    }
    m_started = true;
    m_refused = false;
    Advance();
}

void
ClientRegistration::Stop()
{
    m_started = false;
    m_retry.Reset();
    Advance();
}

void
ClientRegistration::Close()
{
    m_retry.Reset();
    m_refresh.Stop();
    m_settings.Close();
    m_register.Close();
}

void
ClientRegistration::SetAnswerMode(AnswerModeSetting mode)
{
    m_answerMode = mode;
    Advance();
}

void
ClientRegistration::Recover()
{
    if (m_authorised)
    {
        NS_LOG_INFO(m_profile.name << " is unknown to its server, and registers anew");
        ForgetRegistration();
        m_retry.Start();
        Advance();
    }
}

void
ClientRegistration::Check(SipResponseHandler onFailure)
{
    if (m_authorised && !m_register.IsPending())
    {
        Register(REGISTRATION_SECONDS, std::move(onFailure));
    }
    else if (m_register.IsPending() || m_settings.IsPending())
    {
        // Over TCP, the answer to that request may be waiting for the function's back-off.
        SipMessage options = SipMessage::Request("OPTIONS", m_home.participatingId);
        options.Add("From", SipNameAddr(PublicUserId(m_profile.name)));
        m_agent.SendRequest(m_scope, GetServer(), std::move(options));
    }
}

SipMessage
ClientRegistration::NewRequest(const char* method, const char* event, uint32_t expires) const
{
    const std::string identity = SipNameAddr(PublicUserId(m_profile.name));
    SipMessage request = SipMessage::Request(method, m_home.participatingId);
    request.Add("From", identity).Add("P-Preferred-Identity", identity);
    request.Add("P-Preferred-Service", MCPTT_ICSI);
    request.Add("Event", event).Add("Expires", std::to_string(expires));
    return request;
}

/// Takes the next step from what the participating function holds towards what the user wants.
void
ClientRegistration::Advance()
{
    ReportAuthorisation();
    if (m_register.IsPending() || m_settings.IsPending() || m_retry.IsRunning() ||
        (m_started && m_refused))
    {
        return;
    }
    const bool settingsHold = m_published == m_answerMode && m_sent == m_answerMode;
    if (m_started && !m_registered)
    {
        Register(REGISTRATION_SECONDS);
    }
    else if (m_started ? !settingsHold : m_published.has_value())
    {
        m_settings.Send();
    }
    else if (!m_started && m_registered)
    {
        ForgetRegistration();
        Register(0);
    }
}

void
ClientRegistration::ReportAuthorisation()
{
    const bool authorised = m_started && m_published && m_sent;
    if (authorised != std::exchange(m_authorised, authorised))
    {
        NS_LOG_INFO(m_profile.name << (authorised ? " is authorised" : " is no longer authorised"));
        for (const Observer& observer : m_observers)
        {
            observer(authorised);
        }
    }
}

/// Clause 7.2.1AA.
void
ClientRegistration::Register(uint32_t expires, SipResponseHandler onTemporaryFailure)
{
    const std::string publicId = PublicUserId(m_profile.name);
    const std::string domain = "sip:" + publicId.substr(publicId.find('@') + 1);
    SipMessage request = SipMessage::Request("REGISTER", domain);
    request.Add("From", SipNameAddr(publicId)).Add("To", SipNameAddr(publicId));
    request.Add("Call-ID", m_callId).Add("CSeq", std::to_string(++m_sequence) + " REGISTER");
    request.Add("Contact", McpttContact(m_agent.GetContactUri()));
    request.Add("Expires", std::to_string(expires));
    request.Add("Supported", "path"); // TS 24.229 clause 5.1.1.2.1, item g
    m_register = m_agent.SendRequest(
        m_scope,
        GetServer(),
        std::move(request),
        [this, expires, lenient = std::move(onTemporaryFailure)](const SipMessage& response) {
            if (lenient && IsTemporaryFailure(response))
            {
                lenient(response);
            }
            else if (expires != 0)
            {
                OnRegistered(response);
            }
            Advance();
        });
}

void
ClientRegistration::OnRegistered(const SipMessage& response)
{
    const uint32_t granted = GrantedInterval(response, m_agent.GetContactUri());
    if (response.IsSuccess() && granted != 0)
    {
        m_registered = true;
        m_refresh.Start(RefreshDelay(granted));
        return;
    }
    // The binding may expire before the next attempt arrives, and the authorisation with it.
    ForgetRegistration();
    OnFailure(response);
}

/// Clause 7.2.2 until the client is logged on, then clause 7.2.3.
SipMessage
ClientRegistration::MakeSettingsRequest()
{
    m_sent = m_started ? std::optional(m_answerMode) : std::nullopt;
    SipMessage request = NewRequest("PUBLISH", POC_SETTINGS_EVENT, m_sent ? SIP_FOREVER : 0);
    AddAcceptContacts(request);
    McpttInfo info;
    info.clientId = m_clientId;
    if (m_published)
    {
        info.requestUri = m_profile.id;
    }
    else
    {
        info.accessToken = MakeAccessToken(m_profile.id);
    }
    AddInfo(request, info);
    request.AddBody(POC_SETTINGS_TYPE, EncodePocSettings({m_clientId, m_answerMode}));
    return request;
}

void
ClientRegistration::OnSettingsResponse(const SipMessage& response)
{
    // A log-off that fails is not repeated: deregistration has the same effect.
    if (response.IsSuccess() || !m_sent)
    {
        m_published = m_sent;
        m_retry.Reset();
    }
    else
    {
        if (HasWarning(response, warning::USER_UNKNOWN))
        {
            ForgetRegistration();
        }
        OnFailure(response);
    }
    Advance();
}

void
ClientRegistration::OnFailure(const SipMessage& response)
{
    if (!IsTemporaryFailure(response) && !HasWarning(response, warning::USER_UNKNOWN))
    {
        NS_LOG_WARN(m_profile.name << " is refused service with " << response.GetStatus());
        m_refused = true;
    }
    else if (m_started)
    {
        m_retry.Start(response);
    }
}

void
ClientRegistration::ForgetRegistration()
{
    m_registered = false;
    m_published.reset();
    m_settings.Abandon();
    m_refresh.Stop();
}

} // namespace ns3::mcptt
