// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_OUTSIDE_CALLS_H
#define MCPTT_OUTSIDE_CALLS_H

#include "ns3/mcptt-media-gateway.h"
#include "ns3/mcptt-scope.h"

#include <list>

namespace ns3::mcptt
{

/// Follows one outside user's calls by their SIP messages. It gives each its label and its media
/// ports, and reports what a simulated client would report of itself.
class OutsideCalls
{
  public:
    static constexpr size_t MAX_CALLS = 64;

    /// `user` is the entity in whose name it reports.
    OutsideCalls(Entity& user, RealHost& host, Ptr<Transport> transport);

    /// Whether the message belongs to one of these calls.
    bool Has(const SipMessage& message) const;
    /// Takes a message of the client, translates its SDP, and returns its labels.
    Labels PassInward(SipMessage& message);
    /// Takes a message of the function, and translates its SDP.
    void PassOutward(SipMessage& message);

  private:
    enum class Stage : uint8_t
    {
        SETUP,
        ESTABLISHED,
        OVER, ///< The call is kept so that late messages still get its label
    };

    struct Call
    {
        bool Includes(const SipMessage& message) const;

        std::string callId;
        std::string callerTag;
        uint32_t sequence; ///< The CSeq of the first INVITE
        bool outgoing;
        CallRecord attempt;
        CallId label;
        Stage stage = Stage::SETUP;
        MediaGateway::Lease media{};
    };

    /// The message's call, brought up to date. Null if it has none.
    Call* Follow(const SipMessage& message, bool fromClient);
    Call& Begin(const SipMessage& invite, bool fromClient);
    void OnProgress(Call& call, const SipMessage& response);
    void OnOutcome(Call& call, const SipMessage& response);
    void End(Call& call);
    void Report(const Call& call, ParticipantRecord::Step step) const;

    Scope m_scope;
    MediaGateway m_media;
    std::list<Call> m_calls; ///< The newest first
};

} // namespace ns3::mcptt

#endif // MCPTT_OUTSIDE_CALLS_H
