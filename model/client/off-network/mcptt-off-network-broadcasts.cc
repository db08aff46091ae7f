// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-off-network-broadcasts.h"

#include "ns3/mcptt-machine.h"
#include "ns3/mcptt-multicast-call.h"
#include "ns3/mcptt-protocol-timer.h"
#include "ns3/mcptt-turn.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttOffNetworkBroadcasts");

namespace
{

/// The ports of broadcasts follow those of the group call, in blocks of four.
constexpr int PORT_STEP = 4;
constexpr int PORT_BLOCKS = (FIRST_MEDIA_PORT - GROUP_VOICE_PORT) / PORT_STEP - 1;

} // namespace

class OffNetworkBroadcasts::Broadcast : public MulticastCall
{
  public:
    enum Event : uint8_t
    {
        USER_INITIATES,
        USER_ACCEPTS,
        USER_REJECTS,
        USER_RELEASES,
        R_BROADCAST,
        R_END,
        TFB1_EXPIRY,
        TFB2_EXPIRY,
        TFB3_EXPIRY,
    };

    Broadcast(OffNetworkBroadcasts& owner, uint16_t portOffset)
        : MulticastCall(owner.m_channel),
          m_owner(owner),
          m_portOffset(portOffset)
    {
    }

    void Initiate(bool byPress)
    {
        m_own = true;
        m_startsOnPress = byPress;
        BeginAttempt(CallType::OFF_NETWORK_BROADCAST, Priority::NORMAL, byPress);
        m_machine.Fire(USER_INITIATES);
    }

    void Receive(const GroupMessage& message)
    {
        m_machine.Fire(message.type == MonpType::GROUP_CALL_BROADCAST ? R_BROADCAST : R_END,
                       message);
    }

    bool IsOwn() const
    {
        return m_own;
    }

    bool IsNamedBy(const MonpMessage& message) const
    {
        return message.callIdentifier == m_call.callIdentifier &&
               message.originatingUser == m_call.originatingUser;
    }

    void RequestFloor() override
    {
        m_machine.Fire(USER_ACCEPTS);
        const bool starts = std::exchange(m_startsOnPress, false);
        m_media->Press(Simulator::Now());
        if (starts)
        {
            m_media->Start(OffNetworkMedia::Role::ORIGINATING);
        }
    }

    void End() override
    {
        m_machine.Fire(m_machine.In(B3_PENDING) ? USER_REJECTS : USER_RELEASES);
    }

    void Close() override
    {
        for (ProtocolTimer* timer : {&m_tfb3, &m_tfb2, &m_tfb1})
        {
            timer->Stop();
        }
        MulticastCall::Close();
    }

    void ChangePriority(Priority /* priority */) override
    {
        // A broadcast has no call type control.
    }

    bool IsEstablished() const override
    {
        return m_machine.In(B2_IN_PROGRESS);
    }

  private:
    enum State : uint8_t
    {
        B1_START_STOP,
        B2_IN_PROGRESS,
        B3_PENDING,
        B4_IGNORING,
    };

    using Control = Machine<Broadcast, State, Event, GroupMessage>;
    static const Control::Table TABLE;

    void React(bool accepts) override
    {
        m_machine.Fire(accepts ? USER_ACCEPTS : USER_REJECTS);
    }

    bool RingsFirst() const
    {
        return AsksUser();
    }

    void Originate()
    {
        Establish();
        m_call = DescribeNewCall(static_cast<uint16_t>(m_scope.RandomBits()));
        m_call.callType = MonpCallType::BROADCAST_GROUP_CALL;
        Announce();
        // Floor control must see the press first, to grant it at once.
        if (!m_startsOnPress)
        {
            m_media->Start(OffNetworkMedia::Role::ORIGINATING);
        }
    }

    void Announce()
    {
        Send(MonpType::GROUP_CALL_BROADCAST);
        m_tfb2.Start();
    }

    void AskUser(const GroupMessage& broadcast)
    {
        Store(broadcast);
        m_tfb3.Start();
        Ring();
    }

    void JoinUnasked(const GroupMessage& broadcast)
    {
        Store(broadcast);
        Join();
    }

    void Join()
    {
        m_tfb3.Stop();
        Establish();
        m_media->Start(OffNetworkMedia::Role::TERMINATING);
    }

    void Refuse()
    {
        m_tfb3.Stop();
        m_tfb1.Start();
        EndPart();
        Report(ParticipantRecord::REFUSED);
    }

    void Leave()
    {
        EndPart();
        Report(ParticipantRecord::LEFT);
    }

    void Prolong()
    {
        m_tfb1.Start();
    }

    void EndForAll()
    {
        Leave();
        Send(MonpType::GROUP_CALL_BROADCAST_END);
        Forget();
    }

    void LeaveAndForget()
    {
        Leave();
        Forget();
    }

    void Forget()
    {
        CloseAndRetire(m_owner.m_calls.extract(m_portOffset).mapped());
    }

    void Store(const GroupMessage& broadcast)
    {
        m_call = static_cast<const MonpMessage&>(broadcast);
        m_scope.SetCall(broadcast.label);
    }

    void Establish()
    {
        OffNetworkMedia::Options options = m_channel.GetService().GetMediaOptions(GetGroup());
        options.broadcast = true;
        options.portOffset = m_portOffset;
        OffNetworkMedia::Callbacks callbacks;
        callbacks.onTalkEnd = [this] { End(); };
        OpenMedia(std::move(options), std::move(callbacks));
        m_tfb1.Start();
        NoteJoined();
    }

    void Send(MonpType type) const
    {
        m_channel.Send(type, m_call, m_scope.GetCall(), Priority::NORMAL);
    }

    OffNetworkBroadcasts& m_owner;
    uint16_t m_portOffset;
    MonpMessage m_call;
    bool m_own = false;
    bool m_startsOnPress = false;
    Control m_machine{*this, m_scope, TABLE, B1_START_STOP};
    ProtocolTimer m_tfb1{m_scope, TimerId::TFB1, [this] { m_machine.Fire(TFB1_EXPIRY); }};
    ProtocolTimer m_tfb2{m_scope, TimerId::TFB2, [this] { m_machine.Fire(TFB2_EXPIRY); }};
    ProtocolTimer m_tfb3{m_scope, TimerId::TFB3, [this] { m_machine.Fire(TFB3_EXPIRY); }};
};

// clang-format off
const OffNetworkBroadcasts::Broadcast::Control::Table OffNetworkBroadcasts::Broadcast::TABLE{
    "off-network broadcast",
    {"B1: start-stop", "B2: in-progress broadcast group call", "B3: pending user action", "B4: ignoring same call ID"},
    {"user initiates", "user accepts", "user rejects", "user releases",
     "R: GROUP CALL BROADCAST", "R: GROUP CALL BROADCAST END", "TFB1 expiry", "TFB2 expiry", "TFB3 expiry"},
    {
        {B1_START_STOP,  USER_INITIATES, ALWAYS,            &Broadcast::Originate,      B2_IN_PROGRESS, "10.3.2.4.1"},
        {B1_START_STOP,  R_BROADCAST,    &Broadcast::RingsFirst, &Broadcast::AskUser,        B3_PENDING,     "10.3.2.4.2"},
        {B1_START_STOP,  R_BROADCAST,    ALWAYS,            &Broadcast::JoinUnasked,    B2_IN_PROGRESS, "10.3.2.4.2"},
        {B3_PENDING,     USER_ACCEPTS,   ALWAYS,            &Broadcast::Join,           B2_IN_PROGRESS, "10.3.2.4.3"},
        {B3_PENDING,     USER_REJECTS,   ALWAYS,            &Broadcast::Refuse,         B4_IGNORING,    "10.3.2.4.4"},
        {B3_PENDING,     TFB3_EXPIRY,    ALWAYS,            &Broadcast::Refuse,         B4_IGNORING,    "10.3.2.4.5"},
        {B2_IN_PROGRESS, USER_RELEASES,  &Broadcast::IsOwn,      &Broadcast::EndForAll,      B1_START_STOP,  "10.3.2.4.7"},
        {B2_IN_PROGRESS, USER_RELEASES,  ALWAYS,            &Broadcast::Leave,          B4_IGNORING,    "10.3.2.4.6"},
        {B2_IN_PROGRESS, R_END,          ALWAYS,            &Broadcast::LeaveAndForget, B1_START_STOP,  "10.3.2.4.8"},
        {B4_IGNORING,    R_END,          ALWAYS,            &Broadcast::Forget,         B1_START_STOP,  "10.3.2.4.8"},
        {B2_IN_PROGRESS, TFB2_EXPIRY,    ALWAYS,            &Broadcast::Announce,       STAY,           "10.3.2.4.9"},
        {B4_IGNORING,    R_BROADCAST,    ALWAYS,            &Broadcast::Prolong,        STAY,           "10.3.2.4.10"},
        {B2_IN_PROGRESS, TFB1_EXPIRY,    &Broadcast::IsOwn,      &Broadcast::EndForAll,      B1_START_STOP,  "10.3.2.4.11"},
        {B2_IN_PROGRESS, TFB1_EXPIRY,    ALWAYS,            &Broadcast::LeaveAndForget, B1_START_STOP,  "10.3.2.4.11"},
        {B4_IGNORING,    TFB1_EXPIRY,    ALWAYS,            &Broadcast::Forget,         B1_START_STOP,  "10.3.2.4.11"},
        {B2_IN_PROGRESS, R_BROADCAST,    ALWAYS,            &Broadcast::Prolong,        STAY,           "10.3.2.4.12"},
        {B3_PENDING,     R_END,          ALWAYS,            &Broadcast::LeaveAndForget, B1_START_STOP,  "10.3.2.4.13"},
    }};

// clang-format on

OffNetworkBroadcasts::OffNetworkBroadcasts(const GroupChannel& channel)
    : m_channel(channel)
{
}

OffNetworkBroadcasts::~OffNetworkBroadcasts() = default;

void
OffNetworkBroadcasts::Close()
{
    for (auto& [offset, call] : std::exchange(m_calls, {}))
    {
        CloseAndRetire(call);
    }
}

OffNetworkCall*
OffNetworkBroadcasts::FindOwn() const
{
    for (const auto& [offset, call] : m_calls)
    {
        if (call->IsOwn())
        {
            return call.get();
        }
    }
    return nullptr;
}

OffNetworkCall&
OffNetworkBroadcasts::Start(bool byPress)
{
    const Scope scope(m_channel.GetService().GetEntity());
    uint16_t offset = 0;
    while (offset == 0 || m_calls.count(offset) != 0)
    {
        offset = static_cast<uint16_t>(PORT_STEP * (1 + scope.RandomBits() % PORT_BLOCKS));
    }
    Broadcast& call = Add(offset);
    call.Initiate(byPress);
    return call;
}

void
OffNetworkBroadcasts::Receive(const GroupMessage& message)
{
    for (const auto& [offset, call] : m_calls)
    {
        if (call->IsNamedBy(message))
        {
            call->Receive(message);
            return;
        }
    }
    if (message.type != MonpType::GROUP_CALL_BROADCAST)
    {
        return;
    }
    const int offset = message.media.audio.port - GROUP_VOICE_PORT;
    if (offset <= 0 || offset > PORT_STEP * PORT_BLOCKS || offset % PORT_STEP != 0)
    {
        NS_LOG_WARN(m_channel.GetUser().name << " drops a broadcast on the unusable port "
                                             << message.media.audio.port);
        Scope(m_channel.GetService().GetEntity()).CountMalformed();
    }
    // One block stays free for the user's own broadcast.
    else if (m_calls.count(offset) == 0 && m_calls.size() + 1 < PORT_BLOCKS)
    {
        Add(static_cast<uint16_t>(offset)).Receive(message);
    }
}

OffNetworkBroadcasts::Broadcast&
OffNetworkBroadcasts::Add(uint16_t portOffset)
{
    return *(m_calls[portOffset] = std::make_unique<Broadcast>(*this, portOffset));
}

} // namespace ns3::mcptt
