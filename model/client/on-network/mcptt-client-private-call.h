// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_CLIENT_PRIVATE_CALL_H
#define MCPTT_CLIENT_PRIVATE_CALL_H

#include "ns3/mcptt-call-options.h"
#include "ns3/mcptt-client-call.h"

namespace ns3::mcptt
{

/// One private or first-to-answer call in a client, in either role (TS 24.379 clause 11.1.1.2.1).
class ClientPrivateCall : public ClientCall
{
  public:
    /// What the caller wants.
    struct Plan
    {
        bool firstToAnswer;
        std::vector<std::string> targetIds;
        CallOptions options;
        bool transferred = false;
        std::string replaces = {};
        /// The users who transferred or forwarded the call, each with the message that will tell
        /// them how the attempt has ended. The outcome is added when it is sent.
        std::vector<std::pair<std::string, McpttInfo>> reports = {};
    };

    /// These two add an outgoing or an incoming call to the service, and start it.
    static void Make(OnNetworkService& service, CallRecord attempt, Plan plan);
    static void Take(OnNetworkService& service,
                     SipResponder invite,
                     const McpttInfo& info,
                     const MediaDescription& offer);

    ClientPrivateCall(OnNetworkService& service,
                      CallId call,
                      Plan plan,
                      ClientEmergency::States states);

    void Close() override;

    /// The MCPTT ID of the other party; until a first-to-answer call is answered, of the first
    /// target.
    const std::string& GetPeer() const
    {
        return m_plan.targetIds.front();
    }

    /// Whether the other party is this user, or was called by this alias.
    bool Reaches(const std::string& id) const
    {
        return id == GetPeer() || (m_isCaller && id == m_calledAlias);
    }

    const CallOptions& GetOptions() const
    {
        return m_plan.options;
    }

    /// How a Replaces field names this call's dialog.
    std::string GetReplacesValue() const;
    /// Puts the call on hold (clause 11.1.8.2.3, step 1). That lasts until Retrieve(), or until a
    /// transfer must have failed.
    void Hold();
    /// Does nothing unless this side holds the call.
    void Retrieve();
    /// Announces a transfer to the other party (step 3 of that clause). `proceed` gets the other
    /// party's <replaces-header-value>, or "" after a failure.
    void AnnounceTransfer(std::function<void(std::string)> proceed);
    /// Clause 11.1.9.2.1, for a call that rings.
    void ForwardTo(const std::string& targetId, bool isAlias);
    /// Clause 11.1.9.2.2.
    void OnForwarded(const McpttInfo& request);

  private:
    std::string GetFirstRequestUri() override;
    void CompleteInvite(SipMessage& invite, McpttInfo& info, MediaDescription& offer) override;
    uint16_t GetAlertingStatus() const override;
    bool Retry(const SipMessage& response) override;
    void OnAnswered(const SipMessage& response) override;
    void OnEnding(Ending ending, const SipMessage& cause) override;
    void Identify(McpttInfo& info) const override;
    void OnInformed(const McpttInfo& info) override;
    Time GetTimeFor(Work work, const MediaDescription& received) const override;
    bool TakeKey(const MediaDescription& received) override;
    void CompleteAnswer(const SipMessage& request,
                        McpttInfo& info,
                        MediaDescription& answer) override;
    bool JoinsByAnswering() const override;
    Time GetLongestRinging() const override;

    /// Whether this side makes the key: the caller, or in a first-to-answer call the called user.
    bool MakesKey() const;
    std::string MakeKey();

    void OfferHolding(bool holding);
    void FollowForwarding();
    void GiveUpForwarding();
    void SendReports(bool success);

    Plan m_plan;
    bool m_isCaller = true;
    bool m_hasKey = false;
    bool m_savedNoEmergency = false; ///< The MEPP state was no-emergency before the call came
    std::string m_calledAlias;
    std::vector<ForwardingStep> m_immediateForwardings;
    std::vector<ForwardingStep> m_otherForwardings;
    std::optional<ForwardingStep> m_nextForwarding; ///< Its MESSAGE can overtake the 480
    ProtocolTimer m_forwardingWait;
    ProtocolTimer m_holdGuard; ///< Runs while this side holds the call
};

} // namespace ns3::mcptt

#endif // MCPTT_CLIENT_PRIVATE_CALL_H
