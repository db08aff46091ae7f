// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SERVED_MBMS_H
#define MCPTT_SERVED_MBMS_H

#include "ns3/mcptt-mbms-subchannel.h"
#include "ns3/mcptt-mbms-usage.h"
#include "ns3/mcptt-publication.h"
#include "ns3/mcptt-registrar.h"

namespace ns3::mcptt
{

class CallBridge;
class ParticipatingCore;

/// The MBMS bearer of a participating function: it is announced to each authorised user, and
/// shared out among group calls by what the clients report (TS 24.379 clause 14.2).
class ServedMbms
{
  public:
    /// `policy` chooses the group calls to broadcast, at most `subchannels` at once. It is told
    /// `threshold`.
    ServedMbms(ParticipatingCore& core,
               Ptr<MbmsPolicy> policy,
               uint32_t threshold,
               uint32_t subchannels);

    /// Closes the bearer's port. Nothing more is broadcast.
    void Close();

    /// Announces the bearer, unless that has been done since the user logged on.
    void Announce(const UserProfile& user);
    void Forget(const UserProfile& user);
    /// Takes a MESSAGE with MBMS usage information. Returns false for other requests.
    bool Offer(SipResponder& responder);

    /// Adds the user of a call that has just been answered to the call's subchannel. Returns null
    /// if the call is not one that may be broadcast.
    std::unique_ptr<MbmsSubchannel::Participant> Admit(const CallBridge& bridge,
                                                       const Scope& scope,
                                                       MediaRelay& relay);
    /// Closes a participant that Admit() has made, and its subchannel if it was the last.
    void Dismiss(MbmsSubchannel::Participant& participant);

  private:
    /// A user to whom the bearer is announced.
    struct Audience
    {
        Audience(ServedMbms& owner, const UserProfile& user);

        bool inReach = false;
        SipRequestHandle announcement;
        RetryTimer retry;
    };

    /// A group keeps its address, so a client that has missed an Unmap hears no other group.
    struct Mapping
    {
        uint32_t address = 0;
        std::string sessionToken; ///< Identifies the group's newest call
        /// Only the last can be open. The others are of earlier calls that users have yet to leave.
        std::vector<std::unique_ptr<MbmsSubchannel>> subchannels;
    };

    void SendAnnouncement(const UserProfile& user);
    /// Returns false if the client claims to listen to a session in which the user takes no part.
    bool TakeStatus(const UserProfile& user, const MbmsListeningStatus& status);
    uint32_t NewAddress();

    ParticipatingCore& m_core;
    Scope m_scope;
    std::string m_serviceId;
    uint32_t m_nextAddress;
    MbmsBearer m_bearer;
    std::unordered_map<std::string, Audience> m_audience; ///< By user
    std::unordered_map<std::string, Mapping> m_mappings;  ///< By MCPTT group ID
};

} // namespace ns3::mcptt

#endif // MCPTT_SERVED_MBMS_H
