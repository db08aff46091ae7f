// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_CONFERENCE_RELAY_H
#define MCPTT_CONFERENCE_RELAY_H

#include "ns3/mcptt-info.h"
#include "ns3/mcptt-sip-subscription.h"

namespace ns3::mcptt
{

class ParticipatingCore;
struct UserProfile;

/// One user's subscription to conference events, as the participating function carries it: a
/// dialog with the client and one with the controlling function (TS 24.379 clause 10.1.3.3). It
/// belongs to the user's CallBridge, so it never outlives the user's part in the call.
class ConferenceRelay
{
  public:
    /// Refuses a served user's SUBSCRIBE, or passes it on. `info` has the asserted user.
    static void Admit(ParticipatingCore& core,
                      SipResponder subscribe,
                      const UserProfile& user,
                      const McpttInfo& info);

    /// `onEnded` tells the owner to close the relay, because one of the dialogs has ended.
    ConferenceRelay(ParticipatingCore& core,
                    SipResponder subscribe,
                    const McpttInfo& info,
                    std::function<void()> onEnded);

    /// Ends both dialogs.
    void Close();

  private:
    bool IsFetch() const;
    void OnNotify(const SipMessage& notify);
    void OnFocusEnded(const SipMessage& cause);
    void AcceptClient();

    ParticipatingCore& m_core;
    Scope m_scope;
    SipResponder m_subscribe; ///< The client's SUBSCRIBE, which waits for the first state
    std::string m_sessionToken;
    std::vector<SipMessage> m_firstStates;
    std::function<void()> m_onEnded;
    std::optional<SipNotifier> m_client;
    std::optional<SipSubscriber> m_focus;
};

} // namespace ns3::mcptt

#endif // MCPTT_CONFERENCE_RELAY_H
