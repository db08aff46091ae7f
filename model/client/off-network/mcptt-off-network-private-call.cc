// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-off-network-private-call.h"

#include "ns3/mcptt-key-management.h"
#include "ns3/mcptt-turn.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttOffNetworkPrivateCall");

using Own = OffNetworkPrivateCall;
using Caller = PrivateCaller;
using Callee = PrivateCallee;

// clang-format off
const Own::Control::Table Own::TABLE{
    "off-network private call",
    {"P0: start-stop", "P1: ignoring same call id", "P2: waiting for call response",
     "P3: waiting for release response", "P4: part of ongoing call", "P5: pending"},
    {"user calls", "user accepts", "user hangs up", "PRIVATE CALL SETUP REQUEST",
     "PRIVATE CALL RINGING", "PRIVATE CALL ACCEPT", "PRIVATE CALL ACCEPT ACK", "PRIVATE CALL REJECT",
     "PRIVATE CALL RELEASE", "PRIVATE CALL RELEASE ACK", "RTP", "TFP1 expires", "TFP2 expires",
     "TFP3 expires", "TFP4 expires", "TFP5 expires", "TFP6 expires", "TFP7 expires", "TFP9 expires",
     "T230 expires"},
    {
    {{P0, P1}, USER_CALLS,    ALWAYS,                                      &Own::Invite,                         P2,   "11.2.2.4.2.1"},
    {P2,       TFP1_EXPIRES,  &Own::CallerSays<&Caller::MayRepeatRequest>, &Own::AsCaller<&Caller::SendRequest>, STAY, "11.2.2.4.2.2"},
    {P2,       RINGING,       ALWAYS,                                      &Own::AsCaller<&Caller::NoteRinging>, STAY, "11.2.2.4.2.3"},
    {P2,       TFP1_EXPIRES,  &Own::CallerSays<&Caller::IsAutomatic>,      &Own::TimeOut,                        P1,   "11.2.2.4.2.4"},
    {P2,       TFP1_EXPIRES,  ALWAYS,                                      &Own::AsCaller<&Caller::AwaitUser>,   STAY, "11.2.2.4.2.5"},
    {P2,       TFP9_EXPIRES,  ALWAYS,                                      &Own::TimeOut,                        P1,   "11.2.2.4.2.6"},
    {P2,       REJECT,        ALWAYS,                                      &Own::TakeReject,                     P1,   "11.2.2.4.2.7"},
    {P2,       ACCEPT,        &Own::LacksMedia,                            &Own::RefuseAnswer,                   P3,   "11.2.2.4.2.9"},
    {P2,       ACCEPT,        ALWAYS,                                      &Own::TakeAccept,                     P4,   "11.2.2.4.2.8"},
    {P2,       USER_HANGS_UP, &Own::CallerSays<&Caller::IsEncrypting>,     &Own::Withdraw,                       P1,   "11.2.2.4.2.9"},
    {P2,       USER_HANGS_UP, ALWAYS,                                      &Own::Cancel,                         P3,   "11.2.2.4.2.9"},

    {{P0, P1}, NEW_REQUEST,   &Own::LacksMedia,                            &Own::RejectMedia,                    P1,   "11.2.2.4.3.1"},
    {{P0, P1}, NEW_REQUEST,   &Own::CalleeSays<&Callee::BarsCaller>,       &Own::RejectCaller,                   P1,   "11.2.2.4.4.7"},
    {{P0, P1}, NEW_REQUEST,   &Own::IsBusy,                                &Own::RejectBusy,                     P1,   "11.2.2.1"},
    {{P0, P1}, NEW_REQUEST,   &Own::IsManual,                              &Own::Ring,                           P5,   "11.2.2.4.4.1"},
    {{P0, P1}, NEW_REQUEST,   &Own::IsForged,                              &Own::RejectSignature,                STAY, "11.2.2.4.3.2"},
    {{P0, P1}, NEW_REQUEST,   ALWAYS,                                      &Own::Answer,                         P5,   "11.2.2.4.3.2"},
    {P5,       TFP4_EXPIRES,  &Own::CalleeSays<&Callee::MayRepeatAccept>,  &Own::AsCallee<&Callee::SendAccept>,  STAY, "11.2.2.4.3.3"},
    {P5,       ACCEPT_ACK,    &Own::CalleeSays<&Callee::HasAccepted>,      &Own::Confirm,                        P4,   "11.2.2.4.3.4"},
    {P5,       RTP,           &Own::CalleeSays<&Callee::HasAccepted>,      &Own::Confirm,                        P4,   "11.2.2.4.3.4"},
    {P5,       TFP4_EXPIRES,  ALWAYS,                                      &Own::Lose,                           P1,   "11.2.2.4.3.5"},
    {P5,       TFP2_EXPIRES,  ALWAYS,                                      &Own::RejectUnanswered,               P1,   "11.2.2.4.4.2"},
    {P5,       USER_ACCEPTS,  &Own::IsForged,                              &Own::RejectForged,                   P1,   "11.2.2.4.4.3"},
    {P5,       USER_ACCEPTS,  ALWAYS,                                      &Own::AsCallee<&Callee::Accept>,      STAY, "11.2.2.4.4.3"},
    {P5,       USER_HANGS_UP, &Own::CalleeSays<&Callee::HasAccepted>,      &Own::BeginRelease,                   P3,   "11.2.2.4.5.1"},
    {P5,       USER_HANGS_UP, ALWAYS,                                      &Own::Decline,                        P1,   "11.2.2.4.4.7"},
    {P5,       RELEASE,       ALWAYS,                                      &Own::TakeRelease,                    P1,   "11.2.2.4.4.8"},
    {P1,       RELEASE,       ALWAYS,                                      &Own::AcknowledgeRelease,             STAY, "11.2.2.4.4.8"},

    {P4,       USER_HANGS_UP, ALWAYS,                                      &Own::BeginRelease,                   P3,   "11.2.2.4.5.1"},
    {P4,       T230_EXPIRES,  ALWAYS,                                      &Own::BeginRelease,                   P3,   "11.2.2.4.5.1"},
    {P3,       TFP3_EXPIRES,  &Own::MayRepeatRelease,                      &Own::SendRelease,                    STAY, "11.2.2.4.5.2"},
    {P3,       TFP3_EXPIRES,  ALWAYS,                                      &Own::StartIgnoring,                  P1,   "11.2.2.4.5.3"},
    {P4,       RELEASE,       ALWAYS,                                      &Own::TakeRelease,                    P1,   "11.2.2.4.5.4"},
    {P3,       RELEASE_ACK,   ALWAYS,                                      &Own::StartIgnoring,                  P1,   "11.2.2.4.5.5"},
    {P4,       TFP5_EXPIRES,  ALWAYS,                                      &Own::Leave,                          P1,   "11.2.2.4.5.6"},
    {P1,       TFP7_EXPIRES,  ALWAYS,                                      &Own::StopIgnoring,                   P0,   "11.2.2.4.5.7"},
    {P4,       TFP1_EXPIRES,  ALWAYS,                                      &Own::Lose,                           P1,   "11.2.2.4.5.8"},
    {P4,       TFP6_EXPIRES,  ALWAYS,                                      &Own::Lose,                           P1,   "11.2.2.4.5.9"},
    }};

// clang-format on

OffNetworkPrivateCall::OffNetworkPrivateCall(OffNetworkService& service,
                                             OffNetworkPrivateCalls& family,
                                             const UserProfile& peer)
    : OffNetworkCall(service),
      m_link(service, family, peer),
      m_machine(*this, m_link.scope, TABLE, P0),
      m_caller(m_link, Raise(TFP1_EXPIRES), Raise(TFP9_EXPIRES)),
      m_callee(m_link,
               {Raise(TFP2_EXPIRES),
                Raise(TFP4_EXPIRES),
                [this](bool badSignature) {
                    m_machine.Fire(USER_ACCEPTS, {{}, {}, CallId::NONE, badSignature});
                },
                Raise(USER_HANGS_UP)}),
      m_tfp3(m_link.scope, TimerId::TFP3, Raise(TFP3_EXPIRES)),
      m_tfp5(m_link.scope, TimerId::TFP5, Raise(TFP5_EXPIRES)),
      m_tfp7(m_link.scope, TimerId::TFP7, Raise(TFP7_EXPIRES)),
      m_decryption(m_link.scope, "decryption", [this] { FinishDecryption(); })
{
}

void
OffNetworkPrivateCall::Close()
{
    m_caller.StopTimers();
    m_callee.StopTimers();
    for (ProtocolTimer* timer : {&m_decryption, &m_tfp7, &m_tfp5, &m_tfp3})
    {
        timer->Stop();
    }
    CloseAndRetire(m_type);
    GetOwner().GetTerminal().Remove(*this);
    CloseAndRetire(m_link.media);
}

void
OffNetworkPrivateCall::Originate(const CallRecord& attempt,
                                 MonpCommencement commencement,
                                 bool floorControl)
{
    NS_ASSERT(IsIdle());
    m_caller.Plan(attempt, commencement, floorControl);
    m_link.scope.SetCall(attempt.call);
    m_machine.Fire(USER_CALLS);
}

void
OffNetworkPrivateCall::Receive(MonpMessage message, CallId label)
{
    auto media = message.sdp.empty() ? std::nullopt : DecodeSdp(message.sdp);
    m_inbox.push_back({std::move(message), std::move(media), label});
    if (!m_decryption.IsRunning())
    {
        ReadInbox();
    }
}

bool
OffNetworkPrivateCall::IsIdle() const
{
    return m_machine.In(P0) || m_machine.In(P1);
}

bool
OffNetworkPrivateCall::OccupiesUser() const
{
    return !IsIdle() && !m_machine.In(P3);
}

void
OffNetworkPrivateCall::RequestFloor()
{
    m_link.media->Press(Simulator::Now(), m_machine.In(P2));
    if (m_machine.In(P2) && m_caller.GetAttempt().alerted)
    {
        m_link.media->NoteAlerted();
    }
    m_callee.Answer();
}

void
OffNetworkPrivateCall::Release()
{
    m_link.media->Release();
}

void
OffNetworkPrivateCall::End()
{
    m_machine.Fire(USER_HANGS_UP);
}

void
OffNetworkPrivateCall::ChangePriority(Priority priority)
{
    if (m_type && priority != Priority::IMMINENT_PERIL)
    {
        m_type->Fire(priority == Priority::EMERGENCY ? OffNetworkPrivateType::USER_UPGRADES
                                                     : OffNetworkPrivateType::USER_CANCELS);
    }
}

void
OffNetworkPrivateCall::Flush()
{
    m_link.media->Flush();
}

bool
OffNetworkPrivateCall::IsEstablished() const
{
    return m_machine.In(P4);
}

bool
OffNetworkPrivateCall::HasLabel(CallId call) const
{
    return m_link.scope.GetCall() == call;
}

const GroupDocument*
OffNetworkPrivateCall::GetGroup() const
{
    return nullptr;
}

std::function<void()>
OffNetworkPrivateCall::Raise(Event event)
{
    return [this, event] { m_machine.Fire(event); };
}

/// Messages wait in order behind a request whose key is being decrypted.
void
OffNetworkPrivateCall::ReadInbox()
{
    while (!m_inbox.empty())
    {
        if (NeedsDecryption(m_inbox.front()))
        {
            if (m_machine.In(P0))
            {
                m_link.scope.SetCall(m_inbox.front().label);
            }
            m_decryption.Start(
                m_link.service.GetTerminal().GetKeys().GetServer().GetDecryptionTime());
            return;
        }
        Dispatch(m_inbox.front());
        m_inbox.pop_front();
    }
    if (m_machine.In(P0))
    {
        m_link.family.Forget(GetPeer());
    }
}

bool
OffNetworkPrivateCall::NeedsDecryption(const Input& input) const
{
    return IsIdle() && input.message.type == MonpType::PRIVATE_CALL_SETUP_REQUEST &&
           input.message.callIdentifier != m_link.callIdentifier && !IsManual(input) &&
           input.media && !input.media->keyManagement.empty();
}

void
OffNetworkPrivateCall::FinishDecryption()
{
    Input& request = m_inbox.front();
    request.badSignature = m_callee.HasBadSignature(request.media.value());
    Dispatch(request);
    m_inbox.pop_front();
    ReadInbox();
}

/// Gives a message to the machine that has rows for it. The others are discarded (11.2.2.4.6.1).
void
OffNetworkPrivateCall::Dispatch(const Input& input)
{
    using Type = OffNetworkPrivateType;

    struct Route
    {
        MonpType message;
        std::optional<Event> callEvent;
        std::optional<Type::Event> typeEvent; ///< In P4
    };

    static constexpr Route ROUTES[] = {
        {MonpType::PRIVATE_CALL_SETUP_REQUEST, {}, Type::SETUP_REQUEST},
        {MonpType::PRIVATE_CALL_RINGING, RINGING, {}},
        {MonpType::PRIVATE_CALL_ACCEPT, ACCEPT, Type::ACCEPT},
        {MonpType::PRIVATE_CALL_REJECT, REJECT, Type::REJECT},
        {MonpType::PRIVATE_CALL_RELEASE, RELEASE, {}},
        {MonpType::PRIVATE_CALL_RELEASE_ACK, RELEASE_ACK, {}},
        {MonpType::PRIVATE_CALL_ACCEPT_ACK, ACCEPT_ACK, {}},
        {MonpType::PRIVATE_CALL_EMERGENCY_CANCEL, {}, Type::CANCEL},
        {MonpType::PRIVATE_CALL_EMERGENCY_CANCEL_ACK, {}, Type::CANCEL_ACK},
    };

    if (input.message.callIdentifier != m_link.callIdentifier)
    {
        if (input.message.type == MonpType::PRIVATE_CALL_SETUP_REQUEST && IsIdle())
        {
            m_link.scope.SetCall(input.label);
            m_machine.Fire(NEW_REQUEST, input);
        }
        return;
    }
    for (const Route& route : ROUTES)
    {
        if (route.message != input.message.type)
        {
            continue;
        }
        if (route.typeEvent && m_type && IsEstablished())
        {
            m_type->Fire(*route.typeEvent, input);
        }
        else if (route.callEvent)
        {
            m_machine.Fire(*route.callEvent, input);
        }
    }
}

void
OffNetworkPrivateCall::Open(Priority type, bool floorControl)
{
    NS_ASSERT_MSG(!m_link.media && !m_type, "the last call has not ended");
    m_tfp7.Stop(); // Otherwise it could expire just after this call, whose messages must then be
                   // ignored.
    OffNetworkService& service = m_link.service;
    OffNetworkMedia::Options options = service.GetMediaOptions(nullptr);
    options.floorControl = floorControl;
    m_link.media = std::make_unique<OffNetworkMedia>(
        m_link.scope,
        service.GetTransport(),
        service.GetTerminal().GetMediaSettings(),
        0,
        std::move(options),
        OffNetworkMedia::Callbacks{Raise(RTP), Raise(T230_EXPIRES), nullptr});
    m_link.origin = {m_link.scope.RandomBits(), 0};
    m_type = std::make_unique<OffNetworkPrivateType>(
        m_link,
        type,
        [this](OffNetworkPrivateType::Event expiry) {
            m_machine.Fire(expiry == OffNetworkPrivateType::TFP1_EXPIRES ? TFP1_EXPIRES
                                                                         : TFP6_EXPIRES);
        });
    service.GetTerminal().GetCalls().Add(*this);
}

void
OffNetworkPrivateCall::Establish(OffNetworkMedia::Role role)
{
    m_tfp5.Start();
    m_type->Fire(OffNetworkPrivateType::ESTABLISHED);
    m_link.media->Start(role);
}

void
OffNetworkPrivateCall::EndPart()
{
    m_caller.StopTimers();
    m_callee.StopTimers();
    m_tfp5.Stop();
    if (m_type)
    {
        m_type->Fire(OffNetworkPrivateType::RELEASED);
    }
    CloseAndRetire(m_type);
    m_link.service.GetTerminal().Remove(*this);
    CloseAndRetire(m_link.media);
    if (m_link.takesPart)
    {
        m_link.Report(ParticipantRecord::LEFT);
    }
}

bool
OffNetworkPrivateCall::LacksMedia(const Input& input) const
{
    return !input.media;
}

bool
OffNetworkPrivateCall::MayRepeatRelease() const
{
    return m_cfp3 < m_link.scope.Get(CounterId::CFP3);
}

void
OffNetworkPrivateCall::Invite()
{
    m_caller.ChooseIdentifier();
    Open(m_caller.GetAttempt().priority, m_caller.WantsFloorControl());
    m_caller.Invite();
}

void
OffNetworkPrivateCall::TakeAccept(const Input& accept)
{
    m_caller.TakeAccept(accept);
    Establish(OffNetworkMedia::Role::ORIGINATING);
}

void
OffNetworkPrivateCall::TimeOut()
{
    m_caller.Fail(CallOutcome::TIMED_OUT, "call timed out");
    Leave();
}

void
OffNetworkPrivateCall::TakeReject()
{
    m_caller.Fail(CallOutcome::REJECTED, "call rejected");
    Leave();
}

void
OffNetworkPrivateCall::RefuseAnswer()
{
    m_caller.Fail(CallOutcome::REJECTED, "no usable SDP answer");
    BeginRelease();
}

/// Nothing has been sent yet, so there is nothing to release.
void
OffNetworkPrivateCall::Withdraw()
{
    m_caller.Fail(CallOutcome::CANCELLED, "call cancelled");
    Leave();
}

void
OffNetworkPrivateCall::Cancel()
{
    m_caller.Fail(CallOutcome::CANCELLED, "call cancelled");
    BeginRelease();
}

bool
OffNetworkPrivateCall::IsBusy() const
{
    return m_link.family.IsFull();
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
OffNetworkPrivateCall::RejectMedia(const Input& request)
{
    m_callee.Reject(request, MonpReason::MEDIA_FAILURE);
    StartIgnoring();
}

void
OffNetworkPrivateCall::RejectBusy(const Input& request)
{
    m_callee.Reject(request, MonpReason::BUSY);
    StartIgnoring();
}

void
OffNetworkPrivateCall::RejectCaller(const Input& request)
{
    m_callee.Reject(request, MonpReason::REJECT);
    StartIgnoring();
}

/// Step 5 d) does not start TFP7. In P1 that timer runs on, and in P0 the client keeps nothing of
/// the call.
void
OffNetworkPrivateCall::RejectSignature(const Input& request)
{
    m_callee.Reject(request, MonpReason::E2E_SECURITY_CONTEXT_FAILURE);
    if (m_machine.In(P0))
    {
        m_link.callIdentifier.reset();
    }
}

void
OffNetworkPrivateCall::Admit(const Input& request)
{
    m_callee.Admit(request);
    Open(m_link.packetPriority, request.media.value().floor.has_value());
}

void
OffNetworkPrivateCall::Ring(const Input& request)
{
    Admit(request);
    m_callee.Ring();
}

void
OffNetworkPrivateCall::Answer(const Input& request)
{
    Admit(request);
    m_callee.Accept();
}

void
OffNetworkPrivateCall::Confirm()
{
    m_callee.StopTimers();
    m_link.Report(ParticipantRecord::JOINED);
    Establish(OffNetworkMedia::Role::TERMINATING);
}

void
OffNetworkPrivateCall::RejectUnanswered()
{
    m_callee.SendReject(MonpReason::FAILED);
    Leave();
}

void
OffNetworkPrivateCall::RejectForged()
{
    m_callee.SendReject(MonpReason::E2E_SECURITY_CONTEXT_FAILURE);
    m_link.media->Fail("bad signature");
    Leave();
}

void
OffNetworkPrivateCall::Decline()
{
    m_callee.SendReject(MonpReason::REJECT);
    Leave();
}

void
OffNetworkPrivateCall::BeginRelease()
{
    EndPart();
    m_cfp3 = 0;
    SendRelease();
}

void
OffNetworkPrivateCall::SendRelease()
{
    m_link.Send(MonpType::PRIVATE_CALL_RELEASE);
    ++m_cfp3;
    m_tfp3.Start();
}

void
OffNetworkPrivateCall::AcknowledgeRelease()
{
    m_link.Send(MonpType::PRIVATE_CALL_RELEASE_ACK);
}

void
OffNetworkPrivateCall::TakeRelease()
{
    AcknowledgeRelease();
    Leave();
}

void
OffNetworkPrivateCall::Leave()
{
    EndPart();
    StartIgnoring();
}

void
OffNetworkPrivateCall::Lose()
{
    NS_LOG_INFO(m_link.service.GetProfile().name << " has lost its call with " << GetPeer().name);
    m_link.media->Fail("call lost");
    m_link.Report(ParticipantRecord::LOST);
    Leave();
}

void
OffNetworkPrivateCall::StartIgnoring()
{
    m_tfp3.Stop();
    m_tfp7.Start();
}

void
OffNetworkPrivateCall::StopIgnoring()
{
    m_link.callIdentifier.reset();
    if (m_inbox.empty())
    {
        m_link.family.Forget(GetPeer());
    }
}

} // namespace ns3::mcptt
