// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-key-management.h"
#include "ns3/mcptt-off-network-private-call.h"

#include "ns3/simulator.h"

// The guards and actions by which a call is set up: first the caller's, then the callee's.

namespace ns3::mcptt
{

namespace
{

Priority
TypeOf(const MonpMessage& request)
{
    return request.callType == MonpCallType::EMERGENCY_PRIVATE_CALL ? Priority::EMERGENCY
                                                                    : Priority::NORMAL;
}

} // namespace

bool
OffNetworkPrivateCall::MayRepeatRequest() const
{
    return m_cfp1 < m_link.scope.Get(CounterId::CFP1);
}

bool
OffNetworkPrivateCall::IsAutomatic() const
{
    return m_commencement == MonpCommencement::AUTOMATIC;
}

bool
OffNetworkPrivateCall::IsEncrypting() const
{
    return m_encryption.IsRunning();
}

void
OffNetworkPrivateCall::Invite()
{
    const Scope& scope = m_link.scope;
    // The peer would ignore the identifier of the last call.
    const std::optional<uint16_t> last = m_link.callIdentifier;
    while (m_link.callIdentifier == last)
    {
        m_link.callIdentifier = static_cast<uint16_t>(1 + scope.RandomFraction() * UINT16_MAX);
    }
    m_link.isCaller = true;
    m_cfp1 = 0;
    Open(m_attempt.priority, m_floorControl);
    scope.Report(ParticipantRecord{scope.GetCall(), GetPeer().name, ParticipantRecord::INVITED});
    const bool secure = GetPeer().security || m_link.service.GetProfile().security;
    m_link.srtpBytes = secure ? SRTP_BYTES : 0;
    if (!secure)
    {
        m_link.Describe();
        SendRequest();
        return;
    }

    m_link.Describe(m_link.service.GetTerminal().GetKeys().MakeKeyFor(GetPeer().id));
    m_encryption.Start(m_link.service.GetTerminal().GetKeys().GetServer().GetEncryptionTime());
}

void
OffNetworkPrivateCall::SendRequest()
{
    m_link.SendRequest(m_commencement, m_type.value().GetType());
    ++m_cfp1;
    m_tfp1.Start();
}

void
OffNetworkPrivateCall::NoteRinging()
{
    if (!m_attempt.alerted)
    {
        m_attempt.alerted = Simulator::Now();
        m_link.media->NoteAlerted();
        m_link.scope.Report(m_attempt); // The run may end before the answer.
    }
}

void
OffNetworkPrivateCall::AwaitUser()
{
    m_tfp9.Start();
}

void
OffNetworkPrivateCall::TimeOut()
{
    Conclude(CallOutcome::TIMED_OUT, "call timed out");
    Leave();
}

void
OffNetworkPrivateCall::TakeReject()
{
    Conclude(CallOutcome::REJECTED, "call rejected");
    Leave();
}

void
OffNetworkPrivateCall::TakeAccept(const Input& accept)
{
    m_link.Send(MonpType::PRIVATE_CALL_ACCEPT_ACK);
    m_tfp1.Stop();
    m_tfp9.Stop();
    m_encryption.Stop();
    m_link.media->SetPeer(accept.media.value(), m_link.srtpBytes);
    m_attempt.outcome = CallOutcome::ESTABLISHED;
    m_attempt.answeredBy = GetPeer().name;
    m_link.scope.Report(m_attempt);
    Report(ParticipantRecord::JOINED);
    Establish(OffNetworkMedia::Role::ORIGINATING);
}

void
OffNetworkPrivateCall::RefuseAnswer()
{
    Conclude(CallOutcome::REJECTED, "no usable SDP answer");
    BeginRelease();
}

/// Nothing has been sent yet, so there is nothing to release.
void
OffNetworkPrivateCall::Withdraw()
{
    Conclude(CallOutcome::CANCELLED, "call cancelled");
    Leave();
}

void
OffNetworkPrivateCall::Cancel()
{
    Conclude(CallOutcome::CANCELLED, "call cancelled");
    BeginRelease();
}

void
OffNetworkPrivateCall::Conclude(CallOutcome outcome, const char* cause)
{
    m_attempt.outcome = outcome;
    m_link.scope.Report(m_attempt);
    m_link.media->Fail(cause);
}

bool
OffNetworkPrivateCall::MayRepeatAccept() const
{
    return m_cfp4 < m_link.scope.Get(CounterId::CFP4);
}

bool
OffNetworkPrivateCall::HasAccepted() const
{
    return m_tfp4.IsRunning();
}

bool
OffNetworkPrivateCall::IsBusy() const
{
    return m_link.family.IsFull();
}

bool
OffNetworkPrivateCall::BarsCaller() const
{
    const UserProfile& user = m_link.service.GetProfile();
    return !user.allowPrivateCallParticipation ||
           (!user.allowPrivateCallFromAnyUser &&
            user.incomingPrivateCallList.count(GetPeer().name) == 0);
}

bool
OffNetworkPrivateCall::IsManual(const Input& request) const
{
    return request.message.commencement == MonpCommencement::MANUAL;
}

bool
OffNetworkPrivateCall::IsForged(const Input& input) const
{
    return input.badSignature;
}

void
OffNetworkPrivateCall::Store(const Input& request)
{
    m_link.callIdentifier = request.message.callIdentifier;
    m_link.isCaller = false;
    m_link.packetPriority = TypeOf(request.message);
}

void
OffNetworkPrivateCall::SendReject(MonpReason reason)
{
    MonpMessage reject = m_link.Compose(MonpType::PRIVATE_CALL_REJECT);
    reject.reason = m_link.Disclose(reason);
    m_link.Send(reject);
    Report(ParticipantRecord::REFUSED);
}

void
OffNetworkPrivateCall::RejectMedia(const Input& request)
{
    Store(request);
    SendReject(MonpReason::MEDIA_FAILURE);
    StartIgnoring();
}

void
OffNetworkPrivateCall::RejectBusy(const Input& request)
{
    Store(request);
    SendReject(MonpReason::BUSY);
    StartIgnoring();
}

void
OffNetworkPrivateCall::RejectCaller(const Input& request)
{
    Store(request);
    SendReject(MonpReason::REJECT);
    StartIgnoring();
}

/// Step 5 d) leaves TFP7 alone: in P1 it runs on, and P0 keeps nothing.
void
OffNetworkPrivateCall::RejectSignature(const Input& request)
{
    Store(request);
    SendReject(MonpReason::E2E_SECURITY_CONTEXT_FAILURE);
    if (m_machine.In(P0))
    {
        m_link.callIdentifier.reset();
    }
}

void
OffNetworkPrivateCall::Admit(const Input& request)
{
    Store(request);
    m_offer = request.media.value();
    m_link.srtpBytes = m_offer.keyManagement.empty() ? 0 : SRTP_BYTES;
    Open(TypeOf(request.message), m_offer.floor.has_value());
}

void
OffNetworkPrivateCall::Answer(const Input& request)
{
    Admit(request);
    Accept();
}

void
OffNetworkPrivateCall::Ring(const Input& request)
{
    Admit(request);
    m_link.Send(MonpType::PRIVATE_CALL_RINGING);
    m_tfp2.Start();
    Report(ParticipantRecord::RINGING);
    if (const auto reaction = m_link.service.DrawReaction())
    {
        m_willAccept = reaction->accepts;
        m_reaction.Start(reaction->delay);
    }
}

void
OffNetworkPrivateCall::React()
{
    if (m_willAccept)
    {
        BeginAccepting();
    }
    else
    {
        End();
    }
}

void
OffNetworkPrivateCall::BeginAccepting()
{
    m_reaction.Stop();
    if (m_offer.keyManagement.empty())
    {
        m_machine.Fire(USER_ACCEPTS);
    }
    else
    {
        m_acceptance.Start(m_link.service.GetTerminal().GetKeys().GetServer().GetDecryptionTime());
    }
}

void
OffNetworkPrivateCall::Accept()
{
    m_link.media->SetPeer(m_offer, m_link.srtpBytes);
    m_link.Describe();
    m_tfp2.Stop();
    m_cfp4 = 0;
    SendAccept();
}

void
OffNetworkPrivateCall::SendAccept()
{
    m_link.SendAccept();
    ++m_cfp4;
    m_tfp4.Start();
}

void
OffNetworkPrivateCall::Confirm()
{
    m_tfp4.Stop();
    Report(ParticipantRecord::JOINED);
    Establish(OffNetworkMedia::Role::TERMINATING);
}

void
OffNetworkPrivateCall::RejectUnanswered()
{
    SendReject(MonpReason::FAILED);
    Leave();
}

void
OffNetworkPrivateCall::RejectForged()
{
    SendReject(MonpReason::E2E_SECURITY_CONTEXT_FAILURE);
    m_link.media->Fail("bad signature");
    Leave();
}

void
OffNetworkPrivateCall::Decline()
{
    SendReject(MonpReason::REJECT);
    Leave();
}

} // namespace ns3::mcptt
