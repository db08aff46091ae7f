// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_BINDINGS_H
#define MCPTT_BINDINGS_H

#include "ns3/mcptt-directory.h"
#include "ns3/mcptt-event-state.h"
#include "ns3/mcptt-poc-settings.h"
#include "ns3/mcptt-protocol-timer.h"
#include "ns3/mcptt-warning.h"

#include <map>

namespace ns3::mcptt
{

/// A registered client, and the user who is authorised on it.
struct Binding
{
    std::string publicId;              ///< The public user identity
    std::string contact;               ///< The registered URI, without <> and feature tags
    Endpoint source;                   ///< Where its requests come from, and where ours go
    const UserProfile* user = nullptr; ///< Its `id` is the MCPTT ID
    std::string clientId;
    std::optional<AnswerModeSetting> answerMode; ///< Empty until the client has published one
};

/// The URI in a header field, in the form that PublicUserId() gives: without parameters, and with
/// only one way of escaping.
std::string AddressOfRecord(const SipMessage& request, std::string_view field);

/// The table of one system's registered clients and their users. It removes a registration, or logs
/// its user off, when the registration or the service settings expire.
class Bindings
{
  public:
    /// Either handler may be left empty.
    struct Observer
    {
        /// An authorisation or service settings were accepted and answered.
        std::function<void(const Binding&)> onAccepted;
        /// The client logged off, deregistered, expired or was replaced. Find() no longer has it.
        std::function<void(const Binding&)> onLoggedOff;
    };

    struct Registration;
    using Deadlines = std::multimap<Time, Registration*>;

    /// A binding, and what is needed to refresh it.
    struct Registration : Binding
    {
        std::string callId;    ///< The Call-ID of the last REGISTER
        uint32_t sequence = 0; ///< The CSeq of the last REGISTER
        std::string entityTag; ///< Identifies the published service settings
        Time expires;
        Time settingsExpire = Time::Max();
        std::optional<Deadlines::iterator> deadline; ///< The earlier of those two times
        Subscribers subscribers;                     ///< The subscriptions to the service settings
    };

    /// The arguments must outlive this object.
    Bindings(const Scope& scope, const Directory& directory, const System& system);

    void AddObserver(Observer observer);
    /// Calls each observer's `onAccepted`.
    void ReportAccepted(const Binding& client) const;

    /// These return null if there is no such client.
    const Binding* Find(const std::string& mcpttId) const;
    Registration* FindRegistration(const std::string& publicId) const;
    Registration* FindSender(const SipMessage& request) const;

    /// Adds or refreshes the contact of a REGISTER, for `expires` seconds.
    Registration& Register(const std::string& publicId,
                           const SipMessage& request,
                           uint32_t expires);
    void Remove(Registration& client);
    /// Keeps the client's service settings for `expires` seconds.
    void KeepSettings(Registration& client, uint32_t expires);

    /// The status is 0 if the user of the access token may be bound to this client.
    Rejection JudgeToken(const McpttInfo& info, const Registration& client) const;
    /// Authorises the user of an access token that JudgeToken() has accepted.
    void Bind(Registration& client, const McpttInfo& info);
    /// Ends the authorisation, if there is one. The client stays registered.
    void LogOff(Registration& client);

  private:
    void Schedule(Registration& client);
    void OnDeadline();
    void Tell(std::function<void(const Binding&)> Observer::*event, const Binding& client) const;

    const Directory& m_directory;
    const System& m_system;
    std::vector<Observer> m_observers;
    std::unordered_map<std::string, std::unique_ptr<Registration>> m_byPublicId;
    std::unordered_map<std::string_view, Registration*> m_byMcpttId;
    Deadlines m_deadlines;
    Time m_nextCheck; ///< When the timer expires, which is no later than the first deadline
    ProtocolTimer m_expiry;
};

} // namespace ns3::mcptt

#endif // MCPTT_BINDINGS_H
