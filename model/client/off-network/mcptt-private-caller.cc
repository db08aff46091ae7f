// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-private-caller.h"

#include "ns3/mcptt-key-management.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttPrivateCaller");

PrivateCaller::PrivateCaller(OffNetworkPrivateLink& link,
                             std::function<void()> onTfp1,
                             std::function<void()> onTfp9)
    : m_link(link),
      m_tfp1(link.scope, TimerId::TFP1, std::move(onTfp1)),
      m_tfp9(link.scope, TimerId::TFP9, std::move(onTfp9)),
      m_encryption(link.scope, "encryption", [this] { SendRequest(); })
{
}

void
PrivateCaller::Plan(const CallRecord& attempt, MonpCommencement commencement, bool floorControl)
{
    m_attempt = attempt;
    m_commencement = commencement;
    m_floorControl = floorControl;
}

bool
PrivateCaller::MayRepeatRequest() const
{
    return m_cfp1 < m_link.scope.Get(CounterId::CFP1);
}

bool
PrivateCaller::IsAutomatic() const
{
    return m_commencement == MonpCommencement::AUTOMATIC;
}

bool
PrivateCaller::IsEncrypting() const
{
    return m_encryption.IsRunning();
}

void
PrivateCaller::ChooseIdentifier()
{
    const Scope& scope = m_link.scope;
    // The peer would ignore the identifier of the last call.
    const std::optional<uint16_t> last = m_link.callIdentifier;
    while (m_link.callIdentifier == last)
    {
        m_link.callIdentifier = static_cast<uint16_t>(1 + scope.RandomFraction() * UINT16_MAX);
    }
    m_link.isCaller = true;
}

void
PrivateCaller::Invite()
{
    const Scope& scope = m_link.scope;
    m_cfp1 = 0;
    scope.Report(ParticipantRecord{scope.GetCall(), m_link.peer.name, ParticipantRecord::INVITED});
    const bool secure = m_link.peer.security || m_link.service.GetProfile().security;
    m_link.srtpBytes = secure ? SRTP_BYTES : 0;
    if (!secure)
    {
        m_link.Describe();
        SendRequest();
        return;
    }

    m_link.Describe(m_link.service.GetTerminal().GetKeys().MakeKeyFor(m_link.peer.id));
    m_encryption.Start(m_link.service.GetTerminal().GetKeys().GetServer().GetEncryptionTime());
}

void
PrivateCaller::SendRequest()
{
    m_link.SendRequest(m_commencement, m_attempt.priority);
    ++m_cfp1;
    m_tfp1.Start();
}

void
PrivateCaller::NoteRinging()
{
    if (!m_attempt.alerted)
    {
        m_attempt.alerted = Simulator::Now();
        m_link.media->NoteAlerted();
        m_link.scope.Report(m_attempt); // The run may end before the answer.
    }
}

void
PrivateCaller::AwaitUser()
{
    m_tfp9.Start();
}

void
PrivateCaller::TakeAccept(const PrivateCallInput& accept)
{
    m_link.Send(MonpType::PRIVATE_CALL_ACCEPT_ACK);
    StopTimers();
    m_link.media->SetPeer(accept.media.value(), m_link.srtpBytes);
    m_attempt.outcome = CallOutcome::ESTABLISHED;
    m_attempt.answeredBy = m_link.peer.name;
    m_link.scope.Report(m_attempt);
    m_link.Report(ParticipantRecord::JOINED);
}

void
PrivateCaller::Fail(CallOutcome outcome, const char* cause)
{
    NS_LOG_INFO("the call of " << m_attempt.caller << " to " << m_attempt.target
                               << " ends: " << cause);
    m_attempt.outcome = outcome;
    m_link.scope.Report(m_attempt);
    m_link.media->Fail(cause);
}

void
PrivateCaller::StopTimers()
{
    m_tfp1.Stop();
    m_tfp9.Stop();
    m_encryption.Stop();
}

} // namespace ns3::mcptt
