// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_PARTICIPANT_WATCH_H
#define MCPTT_PARTICIPANT_WATCH_H

#include "ns3/mcptt-documents.h"
#include "ns3/mcptt-sip-subscription.h"

namespace ns3::mcptt
{

class ClientCall;
class OnNetworkService;

/// A client's subscription to the conference events of one group call, and the list that it has
/// built from them (TS 24.379 clause 10.1.3.2).
class ParticipantWatch
{
  public:
    /// Subscribes. The call is established, and outlives this.
    ParticipantWatch(OnNetworkService& service, const ClientCall& call, const GroupDocument& group);

    /// Unsubscribes.
    void Close()
    {
        m_subscriber.Close();
    }

    /// Whether the subscription was refused, has failed or was terminated.
    bool HasEnded() const
    {
        return m_ended;
    }

    /// Sorted; empty once it has ended.
    std::vector<std::string> GetNames() const;

  private:
    SipSubscriberCallbacks Callbacks();
    void OnNotify(const SipMessage& notify);

    const Scope& m_scope;
    std::optional<uint32_t> m_version;
    std::set<std::string> m_entities;
    bool m_ended = false;
    SipSubscriber m_subscriber;
};

} // namespace ns3::mcptt

#endif // MCPTT_PARTICIPANT_WATCH_H
