// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_PRIVATE_CALLEE_H
#define MCPTT_PRIVATE_CALLEE_H

#include "ns3/mcptt-off-network-private-link.h"
#include "ns3/mcptt-protocol-timer.h"

namespace ns3::mcptt
{

/// The called user's steps in the set-up of an off-network private call (TS 24.379 clauses
/// 11.2.2.4.3 and 11.2.2.4.4). The state machine of OffNetworkPrivateCall decides when each is
/// taken.
class PrivateCallee
{
  public:
    struct Callbacks
    {
        std::function<void()> onTfp2;
        std::function<void()> onTfp4;
        /// The user has answered, and any key in the request has been checked.
        std::function<void(bool badSignature)> onAnswer;
        std::function<void()> onDecline;
    };

    PrivateCallee(OffNetworkPrivateLink& link, Callbacks callbacks);

    bool MayRepeatAccept() const;
    bool HasAccepted() const;
    bool BarsCaller() const;
    bool HasBadSignature(const MediaDescription& offer) const;

    /// Stores a request that the client does not reject at once.
    void Admit(const PrivateCallInput& request);
    /// Rejects a new request.
    void Reject(const PrivateCallInput& request, MonpReason reason);
    /// Rejects the stored request.
    void SendReject(MonpReason reason);
    void Ring();
    /// The user answers the call, if it rings.
    void Answer();
    void Accept();
    void SendAccept();
    void StopTimers();

  private:
    void Store(const PrivateCallInput& request);
    void React();

    OffNetworkPrivateLink& m_link;
    Callbacks m_callbacks;
    MediaDescription m_offer;
    bool m_willAccept = false; ///< What the user will do when m_reaction expires
    uint32_t m_cfp4 = 0;
    ProtocolTimer m_tfp2;
    ProtocolTimer m_tfp4;
    ProtocolTimer m_reaction;
    ProtocolTimer m_decryption; ///< Runs while the key is checked after the user's answer
};

} // namespace ns3::mcptt

#endif // MCPTT_PRIVATE_CALLEE_H
