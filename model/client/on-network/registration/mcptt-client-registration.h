// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_CLIENT_REGISTRATION_H
#define MCPTT_CLIENT_REGISTRATION_H

#include "ns3/mcptt-directory.h"
#include "ns3/mcptt-poc-settings.h"
#include "ns3/mcptt-publication.h"
#include "ns3/mcptt-resolver.h"

// This folder keeps a user known to the participating function (TS 24.379 clauses 7, 9 and 9A). It
// knows nothing of calls.
//
// ClientRegistration registers, and gets the service authorised. While it is authorised,
// ClientAffiliation and ClientAliases publish the groups and the functional aliases that the user
// wants. Both are a ClientPresence, which runs a PresenceExchange: a PUBLISH with the wish, and a
// subscription that tells what became of it. Publication is one published state (RFC 3903), and
// RetryTimer spaces out the attempts after a failure. The participating function uses these last
// three too, towards the owners of groups and aliases.

namespace ns3::mcptt
{

/// Keeps a client registered and authorised, and its service settings published (TS 24.379 clause
/// 7.2). It handles no incoming requests. The arguments of its constructor must outlive it.
class ClientRegistration
{
  public:
    /// Told when the client gains or loses its authorisation.
    using Observer = std::function<void(bool authorised)>;

    /// Throws InputError if the user's home system is not in the directory.
    ClientRegistration(const Scope& scope,
                       SipAgent& agent,
                       const Directory& directory,
                       const Resolver& resolver,
                       const UserProfile& profile);

    /// Observers are called in the order in which they were added.
    void AddObserver(Observer observer);

    /// Registers and asks for authorisation, again and again until it is granted or refused.
    void Start();
    /// Logs off, then deregisters. The agent must live on for both to complete.
    void Stop();
    /// Gives up its timers and requests without logging off.
    void Close();
    /// May be called at any time. The default is AUTOMATIC.
    void SetAnswerMode(AnswerModeSetting mode);
    /// Registers anew after a pause. Call it when the participating function does not know a user
    /// who IsAuthorised().
    void Recover();

    /// Re-registers to show that the client is reachable (TS 24.229 clause 5.1.1.4.1). A temporary
    /// failure goes to `onFailure`, and leaves the registration as it is. While an earlier request
    /// of the registration is pending, an OPTIONS request shows it instead.
    void Check(SipResponseHandler onFailure);

    /// Tries again at once if it is waiting to.
    void Hurry()
    {
        m_retry.Hurry();
    }

    /// Whether the client is switched on and not authorised, but may yet be.
    bool IsUnderWay() const
    {
        return m_started && !m_refused && !m_authorised;
    }

    bool IsAuthorised() const
    {
        return m_authorised;
    }

    /// Whether registration or authorisation was refused. Only Start() tries again.
    bool IsRefused() const
    {
        return m_refused;
    }

    /// The MCPTT client ID (clause 4.10), from the first Start() on.
    const std::string& GetClientId() const
    {
        return m_clientId;
    }

    const System& GetHome() const
    {
        return m_home;
    }

    /// Where the client reaches its participating function.
    Endpoint GetServer() const
    {
        return m_resolver.First(m_home.participatingId);
    }

    /// A request from this user to the participating function, for an event package of the service.
    SipMessage NewRequest(const char* method, const char* event, uint32_t expires) const;

    /// The queue that all publications of this client share.
    PublicationQueue& GetPublicationQueue()
    {
        return m_publications;
    }

  private:
    void Advance();
    void ReportAuthorisation();
    void Register(uint32_t expires, SipResponseHandler onTemporaryFailure = {});
    void OnRegistered(const SipMessage& response);

    SipMessage MakeSettingsRequest();
    void OnSettingsResponse(const SipMessage& response);
    void OnFailure(const SipMessage& response);
    void ForgetRegistration();

    const Scope& m_scope;
    SipAgent& m_agent;
    const UserProfile& m_profile;
    const System& m_home;
    const Resolver& m_resolver;
    std::vector<Observer> m_observers;
    std::string m_clientId;

    // What the user wants
    bool m_started = false;
    AnswerModeSetting m_answerMode = AnswerModeSetting::AUTOMATIC;

    // What the participating function holds, as far as the client knows
    bool m_registered = false;
    bool m_refused = false;
    std::optional<AnswerModeSetting> m_published; ///< Empty unless it is logged on
    std::optional<AnswerModeSetting> m_sent;      ///< In the last PUBLISH; empty for a log-off

    bool m_authorised = false; ///< As the observers were last told
    std::string m_callId;      ///< Of every REGISTER (RFC 3261 clause 10.2)
    uint32_t m_sequence = 0;
    SipRequestHandle m_register;
    PublicationQueue m_publications;
    Publication m_settings;
    ProtocolTimer m_refresh;
    RetryTimer m_retry;
};

} // namespace ns3::mcptt

#endif // MCPTT_CLIENT_REGISTRATION_H
