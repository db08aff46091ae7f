// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_CHAT_REJOIN_H
#define MCPTT_CHAT_REJOIN_H

#include "ns3/mcptt-documents.h"
#include "ns3/mcptt-publication.h"

#include <map>

namespace ns3::mcptt
{

class OnNetworkService;

/// Takes a client back into the chat calls that a failure has put it out of, or has kept it from
/// entering. Nobody is invited to a chat call, so the client must ask (TS 23.379
/// clause 10.6.2.3.1.2.5).
class ChatRejoin
{
  public:
    explicit ChatRejoin(OnNetworkService& service);

    /// Joins after a wait that grows with each failure. `failure` is the response, if there is one.
    void Start(const GroupDocument& group, const SipMessage& failure = {});
    /// Joins when another group call of the user has ended.
    void AwaitRoom(const GroupDocument& group);
    void OnRoom();
    /// Stops trying, because the user is in the call or no longer wants it.
    void Forget(const GroupDocument& group);
    /// The user hangs up between two attempts, and wants none of these calls.
    void GiveUpAll();
    /// Cuts the waits short.
    void Hurry();

  private:
    void Join(const GroupDocument& group);

    OnNetworkService& m_service;
    Scope m_scope;
    std::map<std::string, RetryTimer> m_retries; ///< By group
    Names m_awaitingRoom;
};

} // namespace ns3::mcptt

#endif // MCPTT_CHAT_REJOIN_H
