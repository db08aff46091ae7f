// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-private-callee.h"

#include "ns3/mcptt-key-management.h"

#include "ns3/log.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttPrivateCallee");

PrivateCallee::PrivateCallee(OffNetworkPrivateLink& link, Callbacks callbacks)
    : m_link(link),
      m_callbacks(std::move(callbacks)),
      m_tfp2(link.scope, TimerId::TFP2, m_callbacks.onTfp2),
      m_tfp4(link.scope, TimerId::TFP4, m_callbacks.onTfp4),
      m_reaction(link.scope, "user", [this] { React(); }),
      m_decryption(link.scope, "decryption", [this] {
          m_callbacks.onAnswer(HasBadSignature(m_offer));
      })
{
}

bool
PrivateCallee::MayRepeatAccept() const
{
    return m_cfp4 < m_link.scope.Get(CounterId::CFP4);
}

bool
PrivateCallee::HasAccepted() const
{
    return m_tfp4.IsRunning();
}

bool
PrivateCallee::BarsCaller() const
{
    const UserProfile& user = m_link.service.GetProfile();
    return !user.allowPrivateCallParticipation ||
           (!user.allowPrivateCallFromAnyUser &&
            user.incomingPrivateCallList.count(m_link.peer.name) == 0);
}

bool
PrivateCallee::HasBadSignature(const MediaDescription& offer) const
{
    const auto opened = m_link.service.GetTerminal().GetKeys().Get().Open(offer.keyManagement);
    return !opened || opened->sender != m_link.peer.id;
}

void
PrivateCallee::Admit(const PrivateCallInput& request)
{
    Store(request);
    m_offer = request.media.value();
    m_link.srtpBytes = m_offer.keyManagement.empty() ? 0 : SRTP_BYTES;
}

void
PrivateCallee::Reject(const PrivateCallInput& request, MonpReason reason)
{
    Store(request);
    SendReject(reason);
}

void
PrivateCallee::SendReject(MonpReason reason)
{
    NS_LOG_INFO(m_link.service.GetProfile().name << " rejects the call of " << m_link.peer.name
                                                 << " with reason " << static_cast<int>(reason));
    MonpMessage reject = m_link.Compose(MonpType::PRIVATE_CALL_REJECT);
    reject.reason = m_link.Disclose(reason);
    m_link.Send(reject);
    m_link.Report(ParticipantRecord::REFUSED);
}

void
PrivateCallee::Ring()
{
    m_link.Send(MonpType::PRIVATE_CALL_RINGING);
    m_tfp2.Start();
    m_link.Report(ParticipantRecord::RINGING);
    if (const auto reaction = m_link.service.DrawReaction())
    {
        m_willAccept = reaction->accepts;
        m_reaction.Start(reaction->delay);
    }
}

void
PrivateCallee::Answer()
{
    if (!m_tfp2.IsRunning() || m_decryption.IsRunning())
    {
        return;
    }
    m_reaction.Stop();
    if (m_offer.keyManagement.empty())
    {
        m_callbacks.onAnswer(false);
    }
    else
    {
        m_decryption.Start(m_link.service.GetTerminal().GetKeys().GetServer().GetDecryptionTime());
    }
}

void
PrivateCallee::Accept()
{
    m_link.media->SetPeer(m_offer, m_link.srtpBytes);
    m_link.Describe();
    m_tfp2.Stop();
    m_cfp4 = 0;
    SendAccept();
}

void
PrivateCallee::SendAccept()
{
    m_link.SendAccept();
    ++m_cfp4;
    m_tfp4.Start();
}

void
PrivateCallee::StopTimers()
{
    for (ProtocolTimer* timer : {&m_tfp2, &m_tfp4, &m_reaction, &m_decryption})
    {
        timer->Stop();
    }
}

void
PrivateCallee::Store(const PrivateCallInput& request)
{
    m_link.callIdentifier = request.message.callIdentifier;
    m_link.isCaller = false;
    m_link.packetPriority = request.message.callType == MonpCallType::EMERGENCY_PRIVATE_CALL
                                ? Priority::EMERGENCY
                                : Priority::NORMAL;
}

void
PrivateCallee::React()
{
    if (m_willAccept)
    {
        Answer();
    }
    else
    {
        m_callbacks.onDecline();
    }
}

} // namespace ns3::mcptt
