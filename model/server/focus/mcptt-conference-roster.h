// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_CONFERENCE_ROSTER_H
#define MCPTT_CONFERENCE_ROSTER_H

#include "ns3/mcptt-conference-info.h"
#include "ns3/mcptt-session-leg.h"
#include "ns3/mcptt-sip-subscription.h"

#include <map>

namespace ns3::mcptt
{

/// Who is in one group session, and the subscriptions to that (TS 24.379 clause 10.1.3.4). A
/// participant has at most one, which ends when the participant leaves.
class ConferenceRoster
{
  public:
    ConferenceRoster(const FocusSession& session, const GroupDocument& group);

    /// Ends all subscriptions.
    void Close();

    void Enter(const SessionLeg& leg);
    void Leave(const UserProfile& user);
    /// Accepts a SUBSCRIBE that has passed its checks.
    void Subscribe(const UserProfile& user, SipResponder subscribe);

  private:
    using Users = std::vector<ConferenceUser>;

    struct Subscription
    {
        const UserProfile* user = nullptr;
        uint32_t version = 0;
        std::optional<SipNotifier> notifier;

        void Close()
        {
            notifier->Close();
        }
    };

    void NoteChange(const ConferenceUser& user);
    void SendChanges();
    std::vector<SipMessage> DescribeAll(Subscription& subscription) const;
    /// The content of one NOTIFY, or of several if one datagram is too small.
    std::vector<SipMessage> Describe(Subscription& subscription,
                                     const Users& users,
                                     bool partial) const;
    SipMessage ContentFor(const UserProfile& user, const ConferenceInfo& document) const;

    const FocusSession& m_session;
    const GroupDocument& m_group;
    std::map<std::string, ConferenceUser> m_present; ///< By name, as are the subscriptions
    std::map<std::string, Subscription> m_subscriptions;
    std::map<std::string, ConferenceUser> m_changes; ///< Not told yet; by entity
    ProtocolTimer m_pacing;
    uint32_t m_anonymous = 0;
};

} // namespace ns3::mcptt

#endif // MCPTT_CONFERENCE_ROSTER_H
