// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_CLIENT_GROUP_CALL_H
#define MCPTT_CLIENT_GROUP_CALL_H

#include "ns3/mcptt-call-options.h"
#include "ns3/mcptt-chat-rejoin.h"
#include "ns3/mcptt-client-call.h"
#include "ns3/mcptt-documents.h"

#include <map>

namespace ns3::mcptt
{

/// Whether a new call's initiator is answered only after a member has answered.
bool AwaitsMembers(const GroupDocument& group, const std::string& initiator);

/// The client's procedures for prearranged and chat group calls (TS 24.379 clauses 10.1.1.2
/// and 10.1.2.2).
class ClientGroupCalls
{
  public:
    explicit ClientGroupCalls(OnNetworkService& service);

    /// Starts, joins or answers the group's call. With `pressed`, asks for the floor in it.
    void Enter(const GroupDocument& group,
               std::optional<Time> pressed,
               const GroupCallOptions& options = {});
    /// Joins a chat call without the user's asking, unless the client is in it.
    void Rejoin(const GroupDocument& group);
    /// The user has deaffiliated, so nothing that was chosen or lost before counts any more.
    void Forget(const GroupDocument& group);

    ChatRejoin& GetChats()
    {
        return m_chats;
    }

    /// An invitation to a group call (clause 10.1.1.2.1.2).
    void Receive(SipResponder invite, const McpttInfo& info, const MediaDescription& offer);
    /// The user wants to hear this group from now on, so its next invitation may be a late entry.
    void NoteInterest(const std::string& group);
    /// These two do what the methods of Client with the same names describe.
    void WatchParticipants(const GroupDocument& group);
    std::vector<std::string> GetParticipants(const GroupDocument& group) const;

  private:
    class GroupCall;

    /// A call that went on without the user.
    struct LeftSession
    {
        std::string identity;
        Time probablyOver;
    };

    void Originate(const GroupDocument& group,
                   CallRecord attempt,
                   std::optional<Time> pressed,
                   const GroupCallOptions& options);
    CallRecord NewAttempt(const GroupDocument& group) const;

    OnNetworkService& m_service;
    ChatRejoin m_chats;
    /// By group, the session that the user hung up, declined or let ring. The server may not have
    /// learnt of that, and may invite the user again as it does after a failure.
    std::map<std::string, std::string> m_unwanted;
    std::map<std::string, LeftSession> m_leftSessions; ///< By group, as is m_interestedSince
    std::map<std::string, Time> m_interestedSince;
};

} // namespace ns3::mcptt

#endif // MCPTT_CLIENT_GROUP_CALL_H
