// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_ON_NETWORK_SERVICE_H
#define MCPTT_ON_NETWORK_SERVICE_H

#include "ns3/mcptt-client-affiliation.h"
#include "ns3/mcptt-client-aliases.h"
#include "ns3/mcptt-client-group-call.h"
#include "ns3/mcptt-client-private-calls.h"
#include "ns3/mcptt-client-registration.h"
#include "ns3/mcptt-client-standing.h"
#include "ns3/mcptt-pre-established-calls.h"
#include "ns3/mcptt-press-keeper.h"
#include "ns3/mcptt-service-check.h"
#include "ns3/mcptt-service.h"

// The on-network service is the MCPTT client of TS 24.379: it reaches other users through its
// participating function, with SIP.
//
// OnNetworkService has the SIP agent, owns the calls, and gives each incoming request to the family
// of procedures that handles it:
//
// - ClientGroupCalls and ClientPrivateCalls make and accept calls. Each call is a ClientCall, which
//   has the state machine, the media, a CallSignalling and its priority (CallPriority and
//   PriorityChanges). A ParticipantWatch follows who is in a group call.
// - PreEstablishedSession keeps a session ready, and PreEstablishedCalls carries calls over it.
// - ClientEmergency sends and takes alerts. The folder `emergency` has the states of annex G.
// - The folder `registration` keeps the user registered, authorised and affiliated.
// - ClientMbms listens to the broadcast bearer.
// - ServiceCheck, PressKeeper and ChatRejoin bring the user back after a failure.
// - ClientStanding reports what service the user has, for measurement.

namespace ns3::mcptt
{

class ClientMbms;

/// The terminal's service over an access attachment.
class OnNetworkService : public Service
{
  public:
    OnNetworkService(Terminal& terminal, const Ptr<Attachment>& attachment);
    ~OnNetworkService() override;

    void Start() override;
    void Stop() override;
    void Close() override;
    bool IsReady() const override;
    const GroupDocument& GetCalledGroup(const GroupDocument& named) const override;
    void EnterGroup(const GroupDocument& group,
                    std::optional<Time> pressed,
                    const GroupCallOptions& options) override;
    CallId CallPrivately(const std::string& target, const CallOptions& options) override;
    void Affiliate(const GroupDocument& group) override;
    void Deaffiliate(const GroupDocument& group) override;
    bool IsAffiliated(const GroupDocument& group) const override;
    void SendAlert(const GroupDocument& group) override;
    void CancelAlert(const GroupDocument& group) override;
    void Downgrade(const GroupDocument* group, bool alert) override;
    void EndEmergency(bool alert) override;
    Priority GetGroupPriority(const GroupDocument& group) const override;
    bool HasRaised(const GroupDocument& group) const override;
    void OnPress(const GroupCallOptions& options) override;
    void OnPressEnd() override;
    void OnHangUpWithoutCall() override;

    /// Tells the participating function whether the user now answers automatically.
    void PublishAnswerMode();

    // What procedures use.

    /// The group that is called under this name. Throws InputError if there is none.
    const GroupDocument& GroupNamed(const std::string& name) const;
    /// The group to which the user affiliates: this one, or if it is temporary, the user's
    /// constituent.
    const GroupDocument& AffiliationGroup(const GroupDocument& group) const;
    /// The <associated-group-id> of a request about this group. It is empty unless the group is
    /// temporary.
    std::string GetAssociatedId(const GroupDocument& group) const;

    const System& GetHome() const
    {
        return m_registration.GetHome();
    }

    /// Where the client sends its requests.
    Endpoint GetServer() const
    {
        return m_registration.GetServer();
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

    PreEstablishedCalls& GetPreEstablished()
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

    /// This service's part of the terminal's call list. The call that was selected last comes last.
    std::vector<ClientCall*> GetCalls() const;

    std::string GetContact() const;
    MediaOptions GetMediaOptions() const;
    /// A request for the MCPTT service from this user, with its Accept-Contact fields.
    SipMessage NewRequest(const char* method, const std::string& requestUri) const;
    /// Adds "Privacy: id" if the user asks for it.
    void AddPrivacy(SipMessage& message) const;
    /// Adds a report of the node's position.
    void AddLocation(SipMessage& message, bool emergency) const;

    /// Refuses an invitation for lack of room, without saying so if the profile allows that.
    void RefuseAsBusy(SipResponder& invite, const Warning& warning) const;
    /// Reports an attempt that the client itself does not allow.
    void Refuse(CallRecord attempt) const;

    /// Takes a new call, which becomes the current one.
    ClientCall& Add(std::unique_ptr<ClientCall> call);

    /// Takes a call that has ended out of the lists, closes it and retires it.
    void Remove(ClientCall& call);
    ClientCall* FindCall(const std::string& group) const;
    size_t CountGroupCalls() const;
    /// Hangs up the group's call from an event of its own.
    void LeaveSoon(const GroupDocument& group);

    /// A request outside a dialog, or an invitation over the pre-established session.
    void OnRequest(const SipMessage& request, SipResponder responder);

  private:
    void Leave(const GroupDocument* group);

    Scope m_scope;

    SipAgent m_agent;
    ClientRegistration m_registration;
    ClientAffiliation m_affiliation;
    ClientStanding m_standing{*this};
    ClientAliases m_aliases;
    ClientEmergency m_emergency;
    PreEstablishedCalls m_preEstablished;
    ClientGroupCalls m_groupCalls;
    ClientPrivateCalls m_privateCalls;
    ServiceCheck m_serviceCheck{*this};
    PressKeeper m_pressKeeper{*this};
    std::vector<std::unique_ptr<ClientCall>> m_ownedCalls;
    std::unique_ptr<ClientMbms> m_mbms; ///< Null until a bearer is announced

    EventId m_leaving;
};

} // namespace ns3::mcptt

#endif // MCPTT_ON_NETWORK_SERVICE_H
