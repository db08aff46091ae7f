// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_OFF_NETWORK_SERVICE_H
#define MCPTT_OFF_NETWORK_SERVICE_H

#include "ns3/mcptt-off-network-media.h"
#include "ns3/mcptt-service.h"

#include <map>

// The off-network service calls other users directly, over the sidelink, with the MCPTT off-network
// protocol (MONP; TS 24.379 clauses 10.2, 10.3, 11.2 and 12.2). There is no server, so every client
// runs the same state machines and takes all decisions itself.
//
// OffNetworkService has an OffNetworkGroup for each group that the user listens to. Its
// GroupChannel is the group's multicast port, which these share:
//
// - OffNetworkGroupCall, with GroupCallType for its priority.
// - OffNetworkBroadcasts. A broadcast and the group call are both a MulticastCall.
// - OffNetworkAlerts.
//
// OffNetworkPrivateCalls has the client's own port, and an OffNetworkPrivateCall for each other
// user. That has the state machine, and leaves the steps of the two roles to PrivateCaller and
// PrivateCallee, and the priority to OffNetworkPrivateType. They share an OffNetworkPrivateLink.

namespace ns3::mcptt
{

class OffNetworkGroup;
class OffNetworkPrivateCalls;

/// Whether the user's profile and the group document allow a call of this priority.
bool MayAskFor(Priority priority, const UserProfile& user, const GroupDocument& group);

/// What all off-network calls do when the user acts.
class OffNetworkCall : public Call
{
  public:
    void Press(const GroupCallOptions& options) final;
    void PressAgain(const GroupCallOptions& options) final;
    void Upgrade(Priority priority, bool alert) final;
    void HangUp() final;

    /// Asks for the floor, and answers a call that rings.
    virtual void RequestFloor() = 0;
    /// Leaves, releases, cancels or declines the call. A press that is still open has then failed.
    virtual void End() = 0;
    /// Upgrades the call, or with NORMAL downgrades it, if the user may.
    virtual void ChangePriority(Priority priority) = 0;

  protected:
    using Call::Call;
};

/// The terminal's service over a sidelink attachment.
class OffNetworkService : public Service
{
  public:
    /// What the user will do about a call that has begun to ring.
    struct Reaction
    {
        Time delay;
        bool accepts;
    };

    OffNetworkService(Terminal& terminal, const Ptr<Attachment>& attachment);
    ~OffNetworkService() override;

    void Start() override;
    void Stop() override;
    void Close() override;
    bool IsReady() const override;
    void EnterGroup(const GroupDocument& group,
                    std::optional<Time> pressed,
                    const GroupCallOptions& options) override;
    CallId CallPrivately(const std::string& target, const CallOptions& options) override;
    /// To be affiliated off-network is to listen to the group's multicast address.
    void Affiliate(const GroupDocument& group) override;
    void Deaffiliate(const GroupDocument& group) override;
    bool IsAffiliated(const GroupDocument& group) const override;
    void SendAlert(const GroupDocument& group) override;
    void CancelAlert(const GroupDocument& group) override;
    void Downgrade(const GroupDocument* group, bool alert) override;
    void EndEmergency(bool alert) override;
    Priority GetGroupPriority(const GroupDocument& group) const override;
    bool HasRaised(const GroupDocument& group) const override;

    // What procedures use.

    /// For a call of this group, or with null for a private call.
    OffNetworkMedia::Options GetMediaOptions(const GroupDocument* group) const;
    /// Whether the user has as many group calls as TS 24.379 clause 10.2.2.1 allows.
    bool HasMostGroupCalls() const;
    /// Empty if the user will not react.
    std::optional<Reaction> DrawReaction() const;

    /// Reports that every member of the group ought to hear the call of `scope`. Its originator
    /// calls it.
    void ReportInvitations(const Scope& scope, const GroupDocument& group) const;

  private:
    /// Null unless the client listens to the group.
    OffNetworkGroup* Find(const GroupDocument& group) const;
    /// This service's calls of the group that are in the terminal's list.
    std::vector<OffNetworkCall*> GetCallsOf(const GroupDocument& group) const;
    /// Starts or joins the group's call. Null if that is not allowed.
    OffNetworkCall* Enter(const GroupDocument& group, GroupCallOptions options, bool byPress);
    void Refuse(CallRecord attempt, Priority priority) const;

    Scope m_scope;
    std::map<std::string, std::unique_ptr<OffNetworkGroup>> m_groups;
    std::unique_ptr<OffNetworkPrivateCalls>
        m_privateCalls; ///< Null while the service is not started
};

} // namespace ns3::mcptt

#endif // MCPTT_OFF_NETWORK_SERVICE_H
