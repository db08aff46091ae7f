// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SIP_ACK_WAIT_H
#define MCPTT_SIP_ACK_WAIT_H

#include "ns3/mcptt-protocol-timer.h"
#include "ns3/mcptt-sip-dialog.h"

namespace ns3::mcptt
{

/// Repeats a dialog's 2xx to an INVITE until the ACK arrives (RFC 3261 clause 13.3.1.4).
class SipAckWait
{
  public:
    /// `onNoAck` runs when 64 times T1 have passed without the ACK.
    SipAckWait(SipDialog& dialog, std::function<void()> onNoAck);

    /// `invite` has just sent its 2xx. `sequence` is its CSeq.
    void Start(std::shared_ptr<SipServerTransaction> invite, uint32_t sequence);
    void Stop();

    bool IsWaiting() const
    {
        return m_invite != nullptr;
    }

    /// Whether this ACK, or this later request of the peer, shows that the 2xx has arrived.
    bool IsEndedBy(const SipMessage& request) const
    {
        return m_invite && request.GetKeys().sequence >= m_sequence;
    }

  private:
    void Repeat();

    SipDialog& m_dialog;
    std::function<void()> m_onNoAck;
    std::shared_ptr<SipServerTransaction> m_invite;
    uint32_t m_sequence = 0;
    Time m_interval;
    Time m_patience; ///< What is left of 64 times T1
    SipStalls::Place m_stall;
    ProtocolTimer m_timer;
};

} // namespace ns3::mcptt

#endif // MCPTT_SIP_ACK_WAIT_H
