// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_ON_NETWORK_SERVICE_H
#define MCPTT_ON_NETWORK_SERVICE_H

#include "ns3/mcptt-attachment.h"
#include "ns3/mcptt-call-options.h"
#include "ns3/mcptt-client-affiliation.h"
#include "ns3/mcptt-client-aliases.h"
#include "ns3/mcptt-client-group-call.h"
#include "ns3/mcptt-client-pre-established.h"
#include "ns3/mcptt-client-private-calls.h"
#include "ns3/mcptt-client-registration.h"
#include "ns3/mcptt-client-standing.h"
#include "ns3/mcptt-directory.h"
#include "ns3/mcptt-press-keeper.h"
#include "ns3/mcptt-service-check.h"
#include "ns3/mcptt-user-habits.h"

namespace ns3::mcptt
{

class ClientMbms;

/// What the procedures of one client share: its SIP agent, its calls and the PTT button.
class OnNetworkService
{
  public:
    OnNetworkService(Entity& entity,
                     Ptr<const Directory> directory,
                     const UserProfile& profile,
                     Ptr<Attachment> attachment,
                     const UserHabits& habits);
    ~OnNetworkService();

    // What the user does.

    void Start();
    void Stop();
    void PressPtt(const std::string& group, const GroupCallOptions& options);
    void ReleasePtt();
    void CallGroup(const std::string& group, const GroupCallOptions& options);
    void Upgrade(Priority priority, bool alert);
    void Downgrade(bool alert, const std::string& group);
    void HangUp();
    void EndCall(CallId call);
    void Affiliate(const std::string& group);
    void Deaffiliate(const std::string& group);
    /// The group of this name, or for a temporary one the user's constituent.
    const GroupDocument& AffiliationGroup(const std::string& name) const;
    /// The <associated-group-id> of a request about this group; empty unless it is temporary.
    std::string GetAssociatedId(const GroupDocument& group) const;
    void PublishAnswerMode();
    void FlushMeasurements();

    bool IsPttPressed() const
    {
        return m_pressed.has_value();
    }

    bool IsInCall(const std::string& group) const;

    // What procedures use.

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

    const System& GetHome() const
    {
        return m_registration.GetHome();
    }

    /// Where the client sends its requests.
    Endpoint GetServer() const
    {
        return m_registration.GetServer();
    }

    Attachment& GetAttachment() const
    {
        return *m_attachment;
    }

    Transport& GetTransport() const
    {
        return m_attachment->GetTransport();
    }

    const Resolver& GetResolver() const
    {
        return m_attachment->GetResolver();
    }

    SipAgent& GetAgent()
    {
        return m_agent;
    }

    ClientRegistration& GetRegistration()
    {
        return m_registration;
    }

    const ClientAffiliation& GetAffiliation() const
    {
        return m_affiliation;
    }

    ClientAffiliation& GetAffiliation()
    {
        return m_affiliation;
    }

    ServiceCheck& GetServiceCheck()
    {
        return m_serviceCheck;
    }

    PressKeeper& GetPressKeeper()
    {
        return m_pressKeeper;
    }

    ClientStanding& GetStanding()
    {
        return m_standing;
    }

    ClientEmergency& GetEmergency()
    {
        return m_emergency;
    }

    /// Throws InputError if there is none.
    const GroupDocument& GroupNamed(const std::string& name) const;

    ClientPreEstablished& GetPreEstablished()
    {
        return m_preEstablished;
    }

    ClientAliases& GetAliases()
    {
        return m_aliases;
    }

    ClientGroupCalls& GetGroupCalls()
    {
        return m_groupCalls;
    }

    ClientPrivateCalls& GetPrivateCalls()
    {
        return m_privateCalls;
    }

    /// The last is the current one.
    const std::vector<std::unique_ptr<ClientCall>>& GetCalls() const
    {
        return m_calls;
    }

    std::string GetContact() const;
    MediaOptions GetMediaOptions() const;
    /// A request for the MCPTT service from this user, with its Accept-Contact fields.
    SipMessage NewRequest(const char* method, const std::string& requestUri) const;
    /// Adds "Privacy: id" if the user asks for it.
    void AddPrivacy(SipMessage& message) const;
    /// Adds a report of the node's position.
    void AddLocation(SipMessage& message, bool emergency) const;

    CallRecord NewAttempt(CallType type, const std::string& target) const;
    /// Refuses an invitation for lack of room, without saying so if the profile allows that.
    void RefuseAsBusy(SipResponder& invite, const Warning& warning) const;
    /// Reports an attempt that the client itself does not allow.
    void Refuse(CallRecord attempt) const;

    /// The new call is the current one.
    ClientCall& Add(std::unique_ptr<ClientCall> call);
    /// Makes a call the current one and, if `pressing`, the one that has the PTT button.
    void Select(ClientCall& call, bool pressing);
    /// Destroys it.
    void Remove(ClientCall& call);
    ClientCall* FindCall(const std::string& group) const;
    size_t CountGroupCalls() const;
    /// Hangs up the group's call from an event of its own.
    void LeaveSoon(const GroupDocument& group);

    /// A request outside a dialog, or an invitation over the pre-established session.
    void OnRequest(const SipMessage& request, SipResponder responder);

  private:
    void Leave(const GroupDocument* group);
    void ReportDeniedPress(CallId call, const char* cause) const;

    Scope m_scope;
    Ptr<const Directory> m_directory;
    const UserProfile& m_profile;
    Ptr<Attachment> m_attachment;
    UserHabits m_habits;
    SipAgent m_agent;
    ClientRegistration m_registration;
    ClientAffiliation m_affiliation;
    ClientStanding m_standing{*this};
    ClientAliases m_aliases;
    ClientEmergency m_emergency;
    ClientPreEstablished m_preEstablished;
    ClientGroupCalls m_groupCalls;
    ClientPrivateCalls m_privateCalls;
    ServiceCheck m_serviceCheck{*this};
    PressKeeper m_pressKeeper{*this};
    std::vector<std::unique_ptr<ClientCall>> m_calls;
    std::unique_ptr<ClientMbms> m_mbms; ///< Null until a bearer is announced
    std::optional<Time> m_pressed;      ///< When the PTT button went down
    ClientCall* m_pressedCall = nullptr;
    EventId m_leaving;
};

} // namespace ns3::mcptt

#endif // MCPTT_ON_NETWORK_SERVICE_H
