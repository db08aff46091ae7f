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
    /// A group call is broadcast while `threshold` of its participants here are in reach of the
    /// bearer, but at most `subchannels` calls at once.
    ServedMbms(ParticipatingCore& core, uint32_t threshold, uint32_t subchannels);

    /// Nothing more is broadcast.
    void Shutdown();

    /// Does nothing if the bearer has been announced since the user logged on.
    void Announce(const UserProfile& user);
    void Forget(const UserProfile& user);
    /// Takes a MESSAGE with MBMS usage information. Returns false for other requests.
    bool Offer(SipResponder& responder);

    /// For a call that has just been answered. Null if it is not one that may be broadcast.
    std::unique_ptr<MbmsSubchannel::Participant> Admit(const CallBridge& bridge,
                                                       const Scope& scope,
                                                       MediaRelay& relay);

  private:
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
        std::string sessionToken;
        std::weak_ptr<MbmsSubchannel> subchannel;
    };

    void SendAnnouncement(const UserProfile& user);
    /// False if it claims to listen to a session in which the user takes no part.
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
