// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_TERMINAL_H
#define MCPTT_TERMINAL_H

#include "ns3/mcptt-call-list.h"
#include "ns3/mcptt-client-keys.h"
#include "ns3/mcptt-directory.h"
#include "ns3/mcptt-user-emergency.h"

// The terminal is the radio in the user's hand, without any protocol. It has:
//
// - The one PTT button. At most one call has it at a time.
// - The CallList, with the current call. A Call is all that the terminal knows of a call.
// - The loudspeaker. It plays all calls at once: each call has its own jitter buffer, made from
//   the terminal's MediaSettings, and no call mutes another.
// - The user's own emergency state (UserEmergency), keys (ClientKeys) and habits (UserHabits).
//
// The protocols are in its services: `on-network` over an access attachment, and `off-network` over
// a sidelink attachment. All services run, and take incoming calls, at the same time. The mode only
// says which of them gets a request that names a group or a user. A request that names neither goes
// to the current call, whichever service has it.
//
// Client, one folder up, is the ns-3 application. It builds a terminal and passes its calls on.

namespace ns3::mcptt
{

/// What a user has only once, however many networks the client is attached to.
class Terminal
{
  public:
    /// The entity, the profile and what the habits refer to must outlive the terminal.
    Terminal(Entity& entity,
             Ptr<const Directory> directory,
             const UserProfile& profile,
             const UserHabits& habits);
    ~Terminal();

    /// A terminal has one service for each mode at most. The first one sets the mode.
    void AddService(std::unique_ptr<Service> service);
    /// The service of the present mode.
    Service& GetService() const;
    /// Throws InputError if the terminal has no service for this mode.
    void SetMode(Mode mode);

    // These do what the methods of Client and of Service with the same names describe.

    void Start();
    void Stop();
    void Close();
    void PressPtt(const std::string& group, const GroupCallOptions& options);
    void ReleasePtt();
    void CallGroup(const std::string& group, const GroupCallOptions& options);
    void HangUp();
    void EndCall(CallId label);
    bool SelectCall(CallId label);
    void Upgrade(Priority priority, bool alert);
    void Downgrade(bool alert, const std::string& group);
    void EndEmergency(bool alert);
    void Affiliate(const std::string& group);
    void Deaffiliate(const std::string& group);
    void FlushMeasurements();

    bool IsPttPressed() const
    {
        return m_pressed.has_value();
    }

    bool IsInCall(const std::string& group) const;
    bool IsInPrivateCall() const;
    bool IsAffiliated(const std::string& group) const;
    Priority GetGroupPriority(const std::string& group) const;
    bool HasRaised(const std::string& group) const;

    // What services use.

    Entity& GetEntity() const
    {
        return m_scope.GetEntity();
    }

    const Directory& GetDirectory() const
    {
        return *m_directory;
    }

    const UserProfile& GetProfile() const
    {
        return m_profile;
    }

    const UserHabits& GetHabits() const
    {
        return m_habits;
    }

    /// How the microphone and the loudspeaker treat the voice of every call.
    const MediaSettings& GetMediaSettings() const
    {
        return *m_habits.media;
    }

    CallList& GetCalls()
    {
        return m_calls;
    }

    UserEmergency& GetEmergency()
    {
        return m_emergency;
    }

    ClientKeys& GetKeys()
    {
        return m_keys;
    }

    /// Throws InputError if there is none.
    const GroupDocument& GroupNamed(const std::string& name) const;
    /// A pending attempt of this user that begins now, with a new label. The caller reports it.
    CallRecord NewAttempt(CallType type, const std::string& target) const;

    /// Makes the call the current one. If `pressing`, it also becomes the call that has the button.
    void Select(Call& call, bool pressing);
    /// Takes a call out of the list, and the button from it. The button stays down.
    void Remove(const Call& call);
    /// Releases the button if it is down for this service, and hangs up the service's calls.
    void EndCallsOf(const Service& service);
    /// Reports that the present press can have no call. `cause` is static text.
    void DenyPress(CallId call, const char* cause) const;

  private:
    /// Null for a name that no group has.
    const GroupDocument* FindGroup(const std::string& name) const;

    void ReportSpeech(const Time& pressed) const;

    Scope m_scope;
    Ptr<const Directory> m_directory;
    const UserProfile& m_profile;
    UserHabits m_habits;
    ClientKeys m_keys;
    UserEmergency m_emergency;
    CallList m_calls;

    std::optional<Time> m_pressed;       ///< When the PTT button went down; empty while it is up
    Service* m_pressedService = nullptr; ///< The service for which it went down
    Call* m_pressedCall = nullptr;       ///< Null while a press has no call

    const GroupDocument* m_pressedGroup = nullptr; ///< Null for a private call
    std::vector<std::unique_ptr<Service>> m_services;
    Service* m_selected = nullptr; ///< The service of the present mode
};

} // namespace ns3::mcptt

#endif // MCPTT_TERMINAL_H
