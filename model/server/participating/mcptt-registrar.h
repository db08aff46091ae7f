// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_REGISTRAR_H
#define MCPTT_REGISTRAR_H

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

/// Registers and authorises the clients of one system and keeps their service settings (RFC 3261
/// clause 10.3, TS 24.379 clause 7.3). The arguments of its constructor must outlive it.
class Registrar
{
  public:
    /// Either may be left empty.
    struct Observer
    {
        /// An authorisation or service settings were accepted and answered.
        std::function<void(const Binding&)> onAccepted;
        /// The client logged off, deregistered, expired or was replaced. Find() no longer has it.
        std::function<void(const Binding&)> onLoggedOff;
    };

    /// `access` is the agent towards the clients.
    Registrar(const Scope& scope,
              SipAgent& access,
              const Directory& directory,
              const System& system);

    void AddObserver(Observer observer);

    /// Takes REGISTER, and PUBLISH and SUBSCRIBE of poc-settings. Returns false for other requests.
    bool Offer(const SipMessage& request, SipResponder& responder);

    /// The authorised sender of a request, by its P-Preferred-Identity or From and its source; or
    /// null. Do not keep the pointer beyond the current event.
    const Binding* Assert(const SipMessage& request) const;
    /// The client on which this user is authorised; or null. Do not keep the pointer either.
    const Binding* Find(const std::string& mcpttId) const;

  private:
    struct Registration;
    using Deadlines = std::multimap<Time, Registration*>;

    struct Registration : Binding
    {
        std::string callId;
        uint32_t sequence = 0;
        std::string entityTag; ///< Of the service settings
        Time expires;
        Time settingsExpire = Time::Max();
        std::optional<Deadlines::iterator> deadline; ///< The earlier of the two
        Subscribers subscribers;
    };

    // RFC 3261 clause 10.3
    void OnRegister(const SipMessage& request, SipResponder& responder);
    Registration& Register(const std::string& publicId,
                           const SipMessage& request,
                           uint32_t expires);
    SipMessage ListBinding(const std::string& publicId) const;
    void Remove(Registration& client);
    void Schedule(Registration& client);
    void OnDeadline();
    Registration* FindRegistration(const std::string& publicId) const;
    Registration* FindSender(const SipMessage& request) const;

    // TS 24.379 clause 7.3
    void OnPublish(const SipMessage& request, SipResponder& responder, Registration& client);
    void OnSettings(const SipMessage& request, SipResponder& responder, Registration& client);
    void OnSubscribe(SipResponder& responder, Registration& client);
    void KeepSettings(const SipMessage& request, SipResponder& responder, Registration& client);
    /// The status is 0 if the token's user may be bound to this client.
    Rejection JudgeToken(const McpttInfo& info, const Registration& client) const;
    void Bind(Registration& client, const McpttInfo& info);
    void LogOff(Registration& client);
    void Tell(std::function<void(const Binding&)> Observer::*event, const Binding& client) const;

    const Scope& m_scope;
    SipAgent& m_agent;
    const Directory& m_directory;
    const System& m_system;
    std::vector<Observer> m_observers;
    std::unordered_map<std::string, std::unique_ptr<Registration>> m_byPublicId;
    std::unordered_map<std::string_view, Registration*> m_byMcpttId;
    Deadlines m_deadlines;
    Time m_nextCheck; ///< No later than the first of them
    ProtocolTimer m_expiry;
};

} // namespace ns3::mcptt

#endif // MCPTT_REGISTRAR_H
