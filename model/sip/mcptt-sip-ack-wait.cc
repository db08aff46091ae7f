// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-sip-ack-wait.h"

#include "ns3/mcptt-sip-server-transaction.h"

namespace ns3::mcptt
{

SipAckWait::SipAckWait(SipDialog& dialog, std::function<void()> onNoAck)
    : m_dialog(dialog),
      m_onNoAck(std::move(onNoAck)),
      m_timer(dialog.GetScope(), "Sip2xx", [this] { Repeat(); })
{
}

void
SipAckWait::Start(std::shared_ptr<SipServerTransaction> invite, uint32_t sequence)
{
    m_invite = std::move(invite);
    m_sequence = sequence;
    m_interval = m_dialog.GetScope().Get(TimerId::SipT1);
    m_patience = SipTimeout(m_dialog.GetScope()) - m_interval;
    m_timer.Start(m_interval);
}

void
SipAckWait::Stop()
{
    m_timer.Stop();
    m_invite.reset();
}

void
SipAckWait::Repeat()
{
    if (!m_patience.IsStrictlyPositive())
    {
        m_onNoAck();
        return;
    }
    SipStack& stack = m_dialog.GetStack();
    const uint32_t peer = m_dialog.GetNextHop().address;
    const Time& longest = m_dialog.GetScope().Get(TimerId::SipT2);
    // Over TCP the repetition would wait behind the first, for a back-off of up to a minute.
    if (stack.resumesWhenHeard && m_interval >= longest)
    {
        stack.ResumeTcp(peer);
    }
    m_invite->RepeatSuccess();
    m_interval = std::min({m_interval + m_interval, longest, m_patience});
    m_patience -= m_interval;
    m_timer.Start(m_interval);
    m_stall.Take(stack.stalls, peer, [this] {
        if (m_timer.IsRunning())
        {
            m_invite->RepeatSuccess();
        }
    });
}

} // namespace ns3::mcptt
