// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_OFF_NETWORK_GROUP_CALL_H
#define MCPTT_OFF_NETWORK_GROUP_CALL_H

#include "ns3/mcptt-group-call-type.h"
#include "ns3/mcptt-multicast-call.h"

namespace ns3::mcptt
{

/// Basic call control of one group at one client (TS 24.379 clause 10.2.2).
class OffNetworkGroupCall : public MulticastCall
{
  public:
    explicit OffNetworkGroupCall(const GroupChannel& channel);

    /// Starts, answers or rejoins the call, and raises it to `priority` if it is below that.
    void Enter(Priority priority, bool byPress);
    void Receive(const GroupMessage& message);
    /// Whether the call is being probed for, rings or is established.
    bool OccupiesUser() const;

    const GroupCallType& GetType() const
    {
        return m_type;
    }

    void RequestFloor() override;
    void End() override;
    void ChangePriority(Priority priority) override;
    bool IsEstablished() const override;
    void Close() override;

  private:
    enum State : uint8_t
    {
        S1_START_STOP,
        S2_WAITING,
        S3_IN_CALL,
        S4_PENDING,
        S5_PENDING_CONFIRM,
        S6_IGNORING,
        S7_RELEASED,
    };

    enum Event : uint8_t
    {
        USER_INITIATES,
        USER_ACCEPTS,
        USER_REJECTS,
        USER_RELEASES,
        R_PROBE,
        R_ANNOUNCEMENT,
        R_ACCEPT,
        TFG1_EXPIRY,
        TFG2_EXPIRY,
        TFG3_EXPIRY,
        TFG4_EXPIRY,
        TFG5_EXPIRY,
        TFG6_EXPIRY,
    };

    using Control = Machine<OffNetworkGroupCall, State, Event, GroupMessage>;
    static const Control::Table TABLE;

    void React(bool accepts) override;

    bool LacksRoom() const;
    bool RingsFirst() const;
    bool AsksUserToConfirm(const GroupMessage& announcement) const;
    bool OwesNoResponse() const;
    bool HasRunOut() const;
    bool IsSameCall(const MonpMessage& message) const;
    bool SaysTheSame(const GroupMessage& announcement) const;
    bool WinsMerge(const GroupMessage& announcement) const;

    void StartProbing();
    void Probe();
    void ScheduleResponse();
    void Originate();
    void JoinProbed(const GroupMessage& announcement);
    void JoinUnasked(const GroupMessage& announcement);
    void StayOut(const GroupMessage& announcement);
    void AskUser(const GroupMessage& announcement);
    void Join();
    void JoinAndConfirm();
    void Rejoin();
    void Announce();
    void PostponeAnnouncement();
    void Merge(const GroupMessage& announcement);
    void Refuse();
    void Leave();
    void StopProbing();
    void Ignore(const GroupMessage& announcement);
    void Forget();

    void Store(const GroupMessage& announcement);
    /// Upgrades a call that is below `least`, before a press that waits asks for the floor.
    void Establish(OffNetworkMedia::Role role, Priority least = Priority::NORMAL);
    void PrepareMedia();
    void Send(MonpType type, const MonpMessage& contents) const;
    Time GetTimeLeft() const;

    MonpMessage m_call; ///< What clauses 10.2.2.2 and 10.2.3.2 store, as an announcement
    bool m_probeResponse = false;
    Priority m_wanted = Priority::NORMAL; ///< Of the user's latest request
    bool m_byPress = false;               ///< That request was a press
    /// When the client began to listen to the group, until it has met its first call.
    std::optional<std::pair<Time, uint64_t>> m_listeningSince;
    Control m_machine{*this, m_scope, TABLE, S1_START_STOP};
    GroupCallType m_type;
    ProtocolTimer m_tfg1{m_scope, TimerId::TFG1, [this] { m_machine.Fire(TFG1_EXPIRY); }};
    ProtocolTimer m_tfg2{m_scope, TimerId::TFG2, [this] { m_machine.Fire(TFG2_EXPIRY); }};
    ProtocolTimer m_tfg3{m_scope, TimerId::TFG3, [this] { m_machine.Fire(TFG3_EXPIRY); }};
    ProtocolTimer m_tfg4{m_scope, TimerId::TFG4, [this] { m_machine.Fire(TFG4_EXPIRY); }};
    ProtocolTimer m_tfg5{m_scope, TimerId::TFG5, [this] { m_machine.Fire(TFG5_EXPIRY); }};
    ProtocolTimer m_tfg6{m_scope, TimerId::TFG6, [this] { m_machine.Fire(TFG6_EXPIRY); }};
};

} // namespace ns3::mcptt

#endif // MCPTT_OFF_NETWORK_GROUP_CALL_H
