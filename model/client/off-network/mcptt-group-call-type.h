// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_GROUP_CALL_TYPE_H
#define MCPTT_GROUP_CALL_TYPE_H

#include "ns3/mcptt-group-channel.h"
#include "ns3/mcptt-machine.h"
#include "ns3/mcptt-protocol-timer.h"

namespace ns3::mcptt
{

/// The priority that the call type of a group call stands for.
Priority GroupPriorityOf(const MonpMessage& message);

/// Call type control of an off-network group call (TS 24.379 clause 10.2.3).
class GroupCallType
{
  public:
    /// `call` is the stored announcement, whose call type and last change this machine keeps.
    /// `onChange` is called when the priority may have changed.
    GroupCallType(const GroupChannel& channel,
                  const Scope& scope,
                  MonpMessage& call,
                  std::function<void()> onChange);

    /// Before the call: stores the type that the user wants.
    void Propose(Priority priority);
    /// The client is in the call, which has the stored type.
    void Start();
    /// An announcement of the same call, or the end of a priority.
    void Receive(const MonpMessage& message);
    /// The stored call has been replaced with one that won a merge.
    void Merge();
    /// The caller has checked the user's rights.
    void Upgrade(Priority priority);
    void Downgrade();
    void Release();
    void StopTimers();

    /// NORMAL outside a call.
    Priority GetPriority() const;
    /// Whether the call has a priority that this user gave it.
    bool HasRaised() const;

  private:
    enum State : uint8_t
    {
        T0_WAITING,
        T1_EMERGENCY,
        T2_BASIC,
        T3_IMMINENT_PERIL,
    };

    enum Event : uint8_t
    {
        CALL_STARTED,
        CALLS_MERGED,
        CALL_RELEASED,
        USER_EMERGENCY,
        USER_IMMINENT_PERIL,
        USER_DOWNGRADE,
        R_ANNOUNCEMENT,
        R_EMERGENCY_END,
        R_IMMINENT_PERIL_END,
        TFG11_EXPIRY,
        TFG12_EXPIRY,
        TFG13_EXPIRY,
        TFG14_EXPIRY,
    };

    using Control = Machine<GroupCallType, State, Event, MonpMessage>;
    static const Control::Table TABLE;

    template <Priority Type>
    bool IsStored() const;
    template <Priority Type>
    bool ChangesTo(const MonpMessage& announcement) const;
    bool EndsThisPriority(const MonpMessage& end) const;
    bool ChangesStored(const MonpMessage& message) const;
    bool MayDowngrade() const;

    void Apply();
    void Store(const MonpMessage& message);
    void Adopt(const MonpMessage& message);
    void Raise();
    void EndEmergency();
    void EndImminentPeril();
    void SendEmergencyEnd();
    void SendImminentPerilEnd();
    void Lapse();

    /// Stores the state's type as a change that `user` has just made, and applies it.
    void Change(const std::string& user);
    void SendEnd(MonpType type, ProtocolTimer& repetition, CounterId limit);

    const GroupChannel& m_channel;
    const Scope& m_scope;
    MonpMessage& m_call;
    std::function<void()> m_onChange;
    Control m_machine{*this, m_scope, TABLE, T0_WAITING};
    uint32_t m_endsSent = 0; ///< CFG11 or CFG12
    ProtocolTimer m_tfg11{m_scope, TimerId::TFG11, [this] { m_machine.Fire(TFG11_EXPIRY); }};
    ProtocolTimer m_tfg12{m_scope, TimerId::TFG12, [this] { m_machine.Fire(TFG12_EXPIRY); }};
    ProtocolTimer m_tfg13{m_scope, TimerId::TFG13, [this] { m_machine.Fire(TFG13_EXPIRY); }};
    ProtocolTimer m_tfg14{m_scope, TimerId::TFG14, [this] { m_machine.Fire(TFG14_EXPIRY); }};
};

} // namespace ns3::mcptt

#endif // MCPTT_GROUP_CALL_TYPE_H
