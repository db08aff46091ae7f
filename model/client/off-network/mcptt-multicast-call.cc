// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-multicast-call.h"

#include "ns3/mcptt-sip-sdp.h"
#include "ns3/mcptt-turn.h"

#include "ns3/simulator.h"

namespace ns3::mcptt
{

MulticastCall::MulticastCall(const GroupChannel& channel)
    : OffNetworkCall(channel.GetService()),
      m_channel(channel),
      m_scope(channel.GetService().GetEntity())
{
}

void
MulticastCall::Close()
{
    m_reaction.Cancel();
    GetOwner().GetTerminal().Remove(*this);
    CloseAndRetire(m_media);
}

void
MulticastCall::Release()
{
    if (m_media)
    {
        m_media->Release();
    }
}

void
MulticastCall::Flush()
{
    if (m_media)
    {
        m_media->Flush();
    }
}

bool
MulticastCall::HasLabel(CallId call) const
{
    return m_scope.GetCall() == call || (m_attempt && m_attempt->call == call);
}

const GroupDocument*
MulticastCall::GetGroup() const
{
    return &m_channel.GetGroup();
}

bool
MulticastCall::AsksUser() const
{
    return m_channel.GetService().GetHabits().answering != Answering::AUTO;
}

void
MulticastCall::Ring()
{
    GetOwner().GetTerminal().GetCalls().Add(*this);
    Report(ParticipantRecord::RINGING);
    if (const auto reaction = m_channel.GetService().DrawReaction())
    {
        m_reaction = Simulator::Schedule(reaction->delay, [this, accepts = reaction->accepts] {
            const Turn turn;
            React(accepts);
        });
    }
}

void
MulticastCall::Report(ParticipantRecord::Step step) const
{
    m_scope.Report(ParticipantRecord{m_scope.GetCall(), m_channel.GetUser().name, step});
}

void
MulticastCall::BeginAttempt(CallType type, Priority priority, bool byPress)
{
    m_attempt = m_channel.GetService().GetTerminal().NewAttempt(type, m_channel.GetGroup().name);
    m_attempt->priority = priority;
    m_attempt->byPress = byPress;
    m_scope.SetCall(m_attempt->call);
    m_scope.Report(*m_attempt);
}

void
MulticastCall::OpenMedia(OffNetworkMedia::Options options, OffNetworkMedia::Callbacks callbacks)
{
    const OffNetworkService& service = m_channel.GetService();
    NS_ASSERT_MSG(!m_media, "the media of a call is opened twice");
    m_media = std::make_unique<OffNetworkMedia>(m_scope,
                                                service.GetTransport(),
                                                service.GetTerminal().GetMediaSettings(),
                                                m_channel.GetGroup().multicastAddress,
                                                std::move(options),
                                                std::move(callbacks));
}

MonpMessage
MulticastCall::DescribeNewCall(uint16_t identifier) const
{
    // The connection address is the group's, but the origin is a host (RFC 4566 clause 5.2).
    SipSdp sdp = SipSdp::Parse(EncodeSdp(m_media->Describe(), {identifier, 0})).value();
    sdp.originAddress = m_channel.GetService().GetTransport().GetAddress();
    MonpMessage call;
    call.callIdentifier = identifier;
    call.originatingUser = m_channel.GetUser().id;
    call.sdp = sdp.Encode();
    return call;
}

void
MulticastCall::NoteJoined()
{
    m_reaction.Cancel();
    GetOwner().GetTerminal().GetCalls().Add(*this);
    if (IsAttempting())
    {
        m_attempt->outcome = CallOutcome::ESTABLISHED;
        if (m_attempt->call == m_scope.GetCall())
        {
            m_channel.GetService().ReportInvitations(m_scope, m_channel.GetGroup());
        }
        else
        {
            m_attempt->joined = m_scope.GetCall();
            m_scope.Report(LateEntryRecord{m_attempt->joined, m_attempt->requested});
        }
        m_scope.Report(*m_attempt);
    }
    Report(ParticipantRecord::JOINED);
}

void
MulticastCall::EndPart()
{
    MulticastCall::Close();
    if (IsAttempting())
    {
        m_attempt->outcome = CallOutcome::CANCELLED;
        m_scope.Report(*m_attempt);
    }
    m_attempt.reset();
}

bool
MulticastCall::IsAttempting() const
{
    return m_attempt && m_attempt->outcome == CallOutcome::PENDING;
}

} // namespace ns3::mcptt
