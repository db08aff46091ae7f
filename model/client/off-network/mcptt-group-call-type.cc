// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-group-call-type.h"

#include "ns3/log.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttGroupCallType");

namespace
{

using T = GroupCallType;

constexpr Priority BASIC = Priority::NORMAL;
constexpr Priority PERIL = Priority::IMMINENT_PERIL;
constexpr Priority EMERGENCY = Priority::EMERGENCY;

MonpCallType
CallTypeOf(Priority priority)
{
    return priority == EMERGENCY ? MonpCallType::EMERGENCY_GROUP_CALL
           : priority == PERIL   ? MonpCallType::IMMINENT_PERIL_GROUP_CALL
                                 : MonpCallType::BASIC_GROUP_CALL;
}

/// Whether an announcement of the same call replaces the stored type (clause 10.2.3.4.7.2).
bool
Supersedes(const MonpMessage& heard, const MonpMessage& stored)
{
    const Priority type = GroupPriorityOf(heard);
    const Priority storedType = GroupPriorityOf(stored);
    const uint64_t time = heard.lastCallTypeChangeTime;
    const uint64_t storedTime = stored.lastCallTypeChangeTime;
    if (heard.lastUserToChangeCallType == stored.lastUserToChangeCallType || type == storedType)
    {
        return std::pair(time, type) > std::pair(storedTime, storedType);
    }
    // Unlike item 2 d), a member who has missed the upgrade does not end it for all the others.
    return type > storedType || (type == BASIC && time >= storedTime);
}

} // namespace

Priority
GroupPriorityOf(const MonpMessage& message)
{
    return message.callType == CallTypeOf(EMERGENCY) ? EMERGENCY
           : message.callType == CallTypeOf(PERIL)   ? PERIL
                                                     : BASIC;
}

template <Priority Type>
bool
GroupCallType::IsStored() const
{
    return GroupPriorityOf(m_call) == Type;
}

template <Priority Type>
bool
GroupCallType::ChangesTo(const MonpMessage& announcement) const
{
    return GroupPriorityOf(announcement) == Type && Supersedes(announcement, m_call);
}

// clang-format off
const T::Control::Table T::TABLE{
    "off-network group call type",
    {"T0: waiting for call to establish", "T1: in-progress emergency group call",
     "T2: in-progress basic group call", "T3: in-progress imminent peril group call"},
    {"call started", "calls merged", "call released", "upgrade to emergency", "upgrade to imminent peril", "downgrade",
     "R: GROUP CALL ANNOUNCEMENT", "R: GROUP CALL EMERGENCY END", "R: GROUP CALL IMMINENT PERIL END",
     "TFG11 expiry", "TFG12 expiry", "TFG13 expiry", "TFG14 expiry"},
    {
        // A user who enters later must not bring back a type that has changed meanwhile.
        {T0_WAITING,                                  R_ANNOUNCEMENT,       &T::ChangesStored,        &T::Store,                STAY,              "10.2.3.4.4"},
        {T0_WAITING,                                  R_EMERGENCY_END,      &T::ChangesStored,        &T::Store,                STAY,              "10.2.3.4.8.3"},
        {T0_WAITING,                                  R_IMMINENT_PERIL_END, &T::ChangesStored,        &T::Store,                STAY,              "10.2.3.4.8.6"},
        // These three also serve clauses 10.2.3.4.3 and 10.2.3.4.5, since the announcement is stored first.
        {T0_WAITING,                                  CALL_STARTED,         &T::IsStored<EMERGENCY>,  &T::Apply,                T1_EMERGENCY,      "10.2.3.4.6"},
        {T0_WAITING,                                  CALL_STARTED,         &T::IsStored<PERIL>,      &T::Apply,                T3_IMMINENT_PERIL, "10.2.3.4.6"},
        {T0_WAITING,                                  CALL_STARTED,         ALWAYS,                   &T::Apply,                T2_BASIC,          "10.2.3.4.6"},
        {{T2_BASIC, T3_IMMINENT_PERIL},               USER_EMERGENCY,       ALWAYS,                   &T::Raise,                T1_EMERGENCY,      "10.2.3.4.7.1"},
        {T2_BASIC,                                    USER_IMMINENT_PERIL,  ALWAYS,                   &T::Raise,                T3_IMMINENT_PERIL, "10.2.3.4.7.1"},
        {{T1_EMERGENCY, T2_BASIC, T3_IMMINENT_PERIL}, R_ANNOUNCEMENT,       &T::ChangesTo<EMERGENCY>, &T::Adopt,                T1_EMERGENCY,      "10.2.3.4.7.2"},
        {{T1_EMERGENCY, T2_BASIC, T3_IMMINENT_PERIL}, R_ANNOUNCEMENT,       &T::ChangesTo<PERIL>,     &T::Adopt,                T3_IMMINENT_PERIL, "10.2.3.4.7.2"},
        {{T1_EMERGENCY, T2_BASIC, T3_IMMINENT_PERIL}, R_ANNOUNCEMENT,       &T::ChangesTo<BASIC>,     &T::Adopt,                T2_BASIC,          "10.2.3.4.7.2"},
        {T1_EMERGENCY,                                USER_DOWNGRADE,       &T::MayDowngrade,         &T::EndEmergency,         T2_BASIC,          "10.2.3.4.8.1"},
        {T2_BASIC,                                    TFG11_EXPIRY,         ALWAYS,                   &T::SendEmergencyEnd,     STAY,              "10.2.3.4.8.2"},
        {T1_EMERGENCY,                                R_EMERGENCY_END,      &T::EndsThisPriority,     &T::Adopt,                T2_BASIC,          "10.2.3.4.8.3"},
        {T3_IMMINENT_PERIL,                           USER_DOWNGRADE,       &T::MayDowngrade,         &T::EndImminentPeril,     T2_BASIC,          "10.2.3.4.8.4"},
        {T2_BASIC,                                    TFG12_EXPIRY,         ALWAYS,                   &T::SendImminentPerilEnd, STAY,              "10.2.3.4.8.5"},
        {T3_IMMINENT_PERIL,                           R_IMMINENT_PERIL_END, &T::EndsThisPriority,     &T::Adopt,                T2_BASIC,          "10.2.3.4.8.6"},
        {T1_EMERGENCY,                                TFG13_EXPIRY,         ALWAYS,                   &T::Lapse,                T2_BASIC,          "10.2.3.4.8.8"},
        {T3_IMMINENT_PERIL,                           TFG14_EXPIRY,         ALWAYS,                   &T::Lapse,                T2_BASIC,          "10.2.3.4.8.9"},
        {{T1_EMERGENCY, T2_BASIC, T3_IMMINENT_PERIL}, CALLS_MERGED,         &T::IsStored<EMERGENCY>,  &T::Apply,                T1_EMERGENCY,      "10.2.3.4.9"},
        {{T2_BASIC, T3_IMMINENT_PERIL},               CALLS_MERGED,         &T::IsStored<PERIL>,      &T::Apply,                T3_IMMINENT_PERIL, "10.2.3.4.9"},
        {T2_BASIC,                                    CALLS_MERGED,         ALWAYS,                   &T::Apply,                STAY,              "10.2.3.4.9"},
        {{T1_EMERGENCY, T2_BASIC, T3_IMMINENT_PERIL}, CALL_RELEASED,        ALWAYS,                   &T::Apply,                T0_WAITING,        "10.2.3.4.10"},
    }};

// clang-format on

GroupCallType::GroupCallType(const GroupChannel& channel,
                             const Scope& scope,
                             MonpMessage& call,
                             std::function<void()> onChange)
    : m_channel(channel),
      m_scope(scope),
      m_call(call),
      m_onChange(std::move(onChange))
{
}

void
GroupCallType::Propose(Priority priority)
{
    m_call.callType = CallTypeOf(priority);
    m_call.lastCallTypeChangeTime = UtcNow();
    m_call.lastUserToChangeCallType = m_channel.GetUser().id;
}

void
GroupCallType::Start()
{
    m_machine.Fire(CALL_STARTED);
}

void
GroupCallType::Receive(const MonpMessage& message)
{
    m_machine.Fire(message.type == MonpType::GROUP_CALL_ANNOUNCEMENT    ? R_ANNOUNCEMENT
                   : message.type == MonpType::GROUP_CALL_EMERGENCY_END ? R_EMERGENCY_END
                                                                        : R_IMMINENT_PERIL_END,
                   message);
}

void
GroupCallType::Merge()
{
    m_machine.Fire(CALLS_MERGED);
}

void
GroupCallType::Upgrade(Priority priority)
{
    if (priority != BASIC)
    {
        m_machine.Fire(priority == EMERGENCY ? USER_EMERGENCY : USER_IMMINENT_PERIL);
    }
}

void
GroupCallType::Downgrade()
{
    m_machine.Fire(USER_DOWNGRADE);
}

void
GroupCallType::Release()
{
    m_machine.Fire(CALL_RELEASED);
}

void
GroupCallType::StopTimers()
{
    for (ProtocolTimer* timer : {&m_tfg11, &m_tfg12, &m_tfg13, &m_tfg14})
    {
        timer->Stop();
    }
}

Priority
GroupCallType::GetPriority() const
{
    return m_machine.In(T1_EMERGENCY) ? EMERGENCY : m_machine.In(T3_IMMINENT_PERIL) ? PERIL : BASIC;
}

bool
GroupCallType::HasRaised() const
{
    return GetPriority() != BASIC && m_call.lastUserToChangeCallType == m_channel.GetUser().id;
}

bool
GroupCallType::EndsThisPriority(const MonpMessage& end) const
{
    return end.lastCallTypeChangeTime >= m_call.lastCallTypeChangeTime;
}

bool
GroupCallType::ChangesStored(const MonpMessage& message) const
{
    if (message.type == MonpType::GROUP_CALL_ANNOUNCEMENT)
    {
        return Supersedes(message, m_call);
    }
    const Priority ended = message.type == MonpType::GROUP_CALL_EMERGENCY_END ? EMERGENCY : PERIL;
    return GroupPriorityOf(m_call) == ended && EndsThisPriority(message);
}

bool
GroupCallType::MayDowngrade() const
{
    const UserProfile& user = m_channel.GetUser();
    return HasRaised() ||
           (IsStored<EMERGENCY>() ? user.allowCancelGroupEmergency : user.allowCancelImminentPeril);
}

void
GroupCallType::Apply()
{
    StopTimers();
    const GroupDocument& group = m_channel.GetGroup();
    const uint64_t since = m_call.lastCallTypeChangeTime;
    if (m_machine.In(T1_EMERGENCY))
    {
        m_tfg13.Start(
            TimeLeft(group.offNetworkEmergencyTimeout.value_or(m_scope.Get(TimerId::TFG13)),
                     since));
    }
    else if (m_machine.In(T3_IMMINENT_PERIL))
    {
        m_tfg14.Start(
            TimeLeft(group.offNetworkImminentPerilTimeout.value_or(m_scope.Get(TimerId::TFG14)),
                     since));
    }
    m_onChange();
}

void
GroupCallType::Store(const MonpMessage& message)
{
    const bool announces = message.type == MonpType::GROUP_CALL_ANNOUNCEMENT;
    m_call.callType = announces ? message.callType : CallTypeOf(BASIC);
    m_call.lastCallTypeChangeTime = message.lastCallTypeChangeTime;
    m_call.lastUserToChangeCallType = message.lastUserToChangeCallType;
}

void
GroupCallType::Adopt(const MonpMessage& message)
{
    Store(message);
    Apply();
}

void
GroupCallType::Raise()
{
    Change(m_channel.GetUser().id);
    m_channel.Send(MonpType::GROUP_CALL_ANNOUNCEMENT, m_call, m_scope.GetCall(), GetPriority());
}

void
GroupCallType::EndEmergency()
{
    Change(m_channel.GetUser().id);
    SendEmergencyEnd();
}

void
GroupCallType::EndImminentPeril()
{
    Change(m_channel.GetUser().id);
    SendImminentPerilEnd();
}

void
GroupCallType::SendEmergencyEnd()
{
    SendEnd(MonpType::GROUP_CALL_EMERGENCY_END, m_tfg11, CounterId::CFG11);
}

void
GroupCallType::SendImminentPerilEnd()
{
    SendEnd(MonpType::GROUP_CALL_IMMINENT_PERIL_END, m_tfg12, CounterId::CFG12);
}

void
GroupCallType::Lapse()
{
    NS_LOG_INFO("the priority of " << m_channel.GetGroup().name << " lapses at "
                                   << m_channel.GetUser().name);
    Change(m_call.originatingUser);
}

void
GroupCallType::Change(const std::string& user)
{
    m_call.callType = CallTypeOf(GetPriority());
    // Times are whole seconds, and the others ignore a change that is not later than the last.
    m_call.lastCallTypeChangeTime = std::max(UtcNow(), m_call.lastCallTypeChangeTime + 1);
    m_call.lastUserToChangeCallType = user;
    m_endsSent = 0;
    Apply();
}

void
GroupCallType::SendEnd(MonpType type, ProtocolTimer& repetition, CounterId limit)
{
    m_channel.Send(type, m_call, m_scope.GetCall(), GetPriority());
    if (++m_endsSent < m_scope.Get(limit))
    {
        repetition.Start();
    }
}

} // namespace ns3::mcptt
