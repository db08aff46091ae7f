// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-off-network-group-call.h"

#include "ns3/mcptt-turn.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

#include <tuple>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttOffNetworkGroupCall");

namespace
{

using G = OffNetworkGroupCall;

} // namespace

// clang-format off
const G::Control::Table G::TABLE{
    "off-network group call",
    {"S1: start-stop", "S2: waiting for call announcement", "S3: part of ongoing call",
     "S4: pending user action without confirm indication", "S5: pending user action with confirm indication",
     "S6: ignoring incoming call announcements", "S7: waiting for call announcement after call release"},
    {"user initiates", "user accepts", "user rejects", "user releases",
     "R: GROUP CALL PROBE", "R: GROUP CALL ANNOUNCEMENT", "R: GROUP CALL ACCEPT",
     "TFG1 expiry", "TFG2 expiry", "TFG3 expiry", "TFG4 expiry", "TFG5 expiry", "TFG6 expiry"},
    {
        {S1_START_STOP,                    USER_INITIATES, ALWAYS,                &G::StartProbing,         S2_WAITING,         "10.2.2.4.2.1"},
        {S2_WAITING,                       TFG3_EXPIRY,    ALWAYS,                &G::Probe,                STAY,               "10.2.2.4.2.2"},
        {S3_IN_CALL,                       R_PROBE,        &G::OwesNoResponse,    &G::ScheduleResponse,     STAY,               "10.2.2.4.2.3"},
        {S2_WAITING,                       TFG1_EXPIRY,    ALWAYS,                &G::Originate,            S3_IN_CALL,         "10.2.2.4.3.1"},
        {S2_WAITING,                       R_ANNOUNCEMENT, ALWAYS,                &G::JoinProbed,           S3_IN_CALL,         "10.2.2.4.3.2"},
        {S1_START_STOP,                    R_ANNOUNCEMENT, &G::LacksRoom,         &G::StayOut,              STAY,               "10.2.2.1"},
        {S1_START_STOP,                    R_ANNOUNCEMENT, &G::AsksUserToConfirm, &G::AskUser,              S5_PENDING_CONFIRM, "10.2.2.4.3.3"},
        {S1_START_STOP,                    R_ANNOUNCEMENT, &G::RingsFirst,       &G::AskUser,              S4_PENDING,         "10.2.2.4.3.3"},
        {S1_START_STOP,                    R_ANNOUNCEMENT, ALWAYS,                &G::JoinUnasked,          S3_IN_CALL,         "10.2.2.4.3.3"},
        {S5_PENDING_CONFIRM,               USER_ACCEPTS,   ALWAYS,                &G::JoinAndConfirm,       S3_IN_CALL,         "10.2.2.4.3.4"},
        {S4_PENDING,                       USER_ACCEPTS,   ALWAYS,                &G::Join,                 S3_IN_CALL,         "10.2.2.4.3.5"},
        {S3_IN_CALL,                       R_ACCEPT,       ALWAYS,                NO_ACTION,                STAY,               "10.2.2.4.3.6"},
        {{S4_PENDING, S5_PENDING_CONFIRM}, USER_REJECTS,   ALWAYS,                &G::Refuse,               S6_IGNORING,        "10.2.2.4.3.7"},
        {{S4_PENDING, S5_PENDING_CONFIRM}, TFG4_EXPIRY,    ALWAYS,                &G::Refuse,               S6_IGNORING,        "10.2.2.4.3.8"},
        {S3_IN_CALL,                       TFG2_EXPIRY,    ALWAYS,                &G::Announce,             STAY,               "10.2.2.4.4.1"},
        {S3_IN_CALL,                       R_ANNOUNCEMENT, &G::SaysTheSame,       &G::PostponeAnnouncement, STAY,               "10.2.2.4.4.2"},
        {S3_IN_CALL,                       USER_RELEASES,  ALWAYS,                &G::Leave,                S6_IGNORING,        "10.2.2.4.5.1"},
        {{S4_PENDING, S5_PENDING_CONFIRM}, USER_RELEASES,  ALWAYS,                &G::Refuse,               S6_IGNORING,        "10.2.2.4.5.1"},
        {S6_IGNORING,                      R_ANNOUNCEMENT, ALWAYS,                &G::Ignore,               STAY,               "10.2.2.4.5.2"},
        // The standard would rejoin a call that is past its maximum duration, and leave it at once.
        {S6_IGNORING,                      USER_INITIATES, &G::HasRunOut,         &G::StartProbing,         S2_WAITING,         "10.2.2.4.2.1"},
        {S6_IGNORING,                      USER_INITIATES, ALWAYS,                &G::Rejoin,               S3_IN_CALL,         "10.2.2.4.5.3"},
        {S6_IGNORING,                      TFG5_EXPIRY,    ALWAYS,                &G::Forget,               S1_START_STOP,      "10.2.2.4.5.4"},
        {S2_WAITING,                       USER_RELEASES,  ALWAYS,                &G::StopProbing,          S7_RELEASED,        "10.2.2.4.5.5"},
        {S7_RELEASED,                      USER_INITIATES, ALWAYS,                &G::StartProbing,         S2_WAITING,         "10.2.2.4.5.6"},
        {S7_RELEASED,                      R_ANNOUNCEMENT, ALWAYS,                &G::Ignore,               S6_IGNORING,        "10.2.2.4.5.7"},
        {S7_RELEASED,                      TFG1_EXPIRY,    ALWAYS,                &G::Forget,               S1_START_STOP,      "10.2.2.4.5.8"},
        {S3_IN_CALL,                       TFG6_EXPIRY,    ALWAYS,                &G::Leave,                S6_IGNORING,        "10.2.2.4.5.9"},
        {S3_IN_CALL,                       R_ANNOUNCEMENT, &G::WinsMerge,         &G::Merge,                STAY,               "10.2.2.4.6.1"},
    }};

// clang-format on

OffNetworkGroupCall::OffNetworkGroupCall(const GroupChannel& channel)
    : MulticastCall(channel),
      m_listeningSince({Simulator::Now(), UtcNow()}),
      m_type(channel, m_scope, m_call, [this] {
          if (m_media)
          {
              m_media->SetPriority(m_type.GetPriority(), m_type.HasRaised());
          }
      })
{
}

void
OffNetworkGroupCall::Enter(Priority priority, bool byPress)
{
    if (m_machine.In(S2_WAITING))
    {
        m_wanted = std::max(m_wanted, priority);
        return;
    }
    m_wanted = priority;
    m_byPress = byPress;
    if (!m_machine.Fire(USER_ACCEPTS))
    {
        m_machine.Fire(USER_INITIATES);
    }
    m_type.Upgrade(priority);
}

void
OffNetworkGroupCall::Receive(const GroupMessage& message)
{
    switch (message.type)
    {
    case MonpType::GROUP_CALL_PROBE:
        m_machine.Fire(R_PROBE, message);
        break;
    case MonpType::GROUP_CALL_ACCEPT:
        m_machine.Fire(R_ACCEPT, message);
        break;
    default:
        if (IsSameCall(message))
        {
            m_type.Receive(message);
        }
        if (message.type == MonpType::GROUP_CALL_ANNOUNCEMENT)
        {
            m_machine.Fire(R_ANNOUNCEMENT, message);
        }
    }
}

bool
OffNetworkGroupCall::OccupiesUser() const
{
    return m_machine.In(S2_WAITING) || m_machine.In(S3_IN_CALL) || m_machine.In(S4_PENDING) ||
           m_machine.In(S5_PENDING_CONFIRM);
}

void
OffNetworkGroupCall::RequestFloor()
{
    m_machine.Fire(USER_ACCEPTS);
    m_media->Press(Simulator::Now());
}

void
OffNetworkGroupCall::End()
{
    m_machine.Fire(USER_RELEASES);
}

void
OffNetworkGroupCall::ChangePriority(Priority priority)
{
    if (!MayAskFor(priority, m_channel.GetUser(), m_channel.GetGroup()))
    {
        return;
    }
    if (m_machine.In(S2_WAITING))
    {
        m_wanted = priority == Priority::NORMAL ? priority : std::max(m_wanted, priority);
    }
    else if (priority == Priority::NORMAL)
    {
        m_type.Downgrade();
    }
    else
    {
        m_machine.Fire(USER_ACCEPTS);
        m_type.Upgrade(priority);
    }
}

bool
OffNetworkGroupCall::IsEstablished() const
{
    return m_machine.In(S3_IN_CALL);
}

void
OffNetworkGroupCall::Close()
{
    for (ProtocolTimer* timer : {&m_tfg6, &m_tfg5, &m_tfg4, &m_tfg3, &m_tfg2, &m_tfg1})
    {
        timer->Stop();
    }
    m_type.StopTimers();
    MulticastCall::Close();
}

void
OffNetworkGroupCall::React(bool accepts)
{
    m_machine.Fire(accepts ? USER_ACCEPTS : USER_REJECTS);
}

bool
OffNetworkGroupCall::LacksRoom() const
{
    return m_channel.GetService().HasMostGroupCalls();
}

bool
OffNetworkGroupCall::RingsFirst() const
{
    return AsksUser();
}

bool
OffNetworkGroupCall::AsksUserToConfirm(const GroupMessage& announcement) const
{
    return AsksUser() && announcement.confirmMode;
}

bool
OffNetworkGroupCall::OwesNoResponse() const
{
    return !m_probeResponse;
}

bool
OffNetworkGroupCall::HasRunOut() const
{
    return GetTimeLeft().IsZero();
}

bool
OffNetworkGroupCall::IsSameCall(const MonpMessage& message) const
{
    return message.callIdentifier == m_call.callIdentifier &&
           message.originatingUser == m_call.originatingUser;
}

bool
OffNetworkGroupCall::SaysTheSame(const GroupMessage& announcement) const
{
    const auto essence = [](const MonpMessage& call) {
        return std::tie(call.callStartTime,
                        call.callType,
                        call.lastCallTypeChangeTime,
                        call.lastUserToChangeCallType);
    };
    return IsSameCall(announcement) && essence(announcement) == essence(m_call) &&
           (!m_probeResponse || announcement.probeResponse);
}

bool
OffNetworkGroupCall::WinsMerge(const GroupMessage& announcement) const
{
    // The originator settles the tie that the standard leaves open.
    const auto order = [](const MonpMessage& call) {
        return std::tie(call.callStartTime, call.callIdentifier, call.originatingUser);
    };
    return !IsSameCall(announcement) &&
           (announcement.callType == m_call.callType
                ? order(announcement) < order(m_call)
                : GroupPriorityOf(announcement) > GroupPriorityOf(m_call));
}

void
OffNetworkGroupCall::StartProbing()
{
    m_tfg5.Stop();
    BeginAttempt(CallType::OFF_NETWORK_GROUP, m_wanted, m_byPress);
    m_call = {};
    m_type.Propose(m_wanted);
    PrepareMedia();
    Probe();
    m_tfg1.Start();
}

void
OffNetworkGroupCall::Probe()
{
    Send(MonpType::GROUP_CALL_PROBE, {});
    m_tfg3.Start();
}

void
OffNetworkGroupCall::ScheduleResponse()
{
    m_probeResponse = true;
    m_tfg2.Start(Seconds(m_scope.RandomFraction() / 12));
}

void
OffNetworkGroupCall::Originate()
{
    NS_LOG_INFO(m_channel.GetUser().name << " has heard no call of " << m_channel.GetGroup().name
                                         << ", and starts one");
    const auto probed = m_call.lastCallTypeChangeTime; // Clause 10.2.3.4.2, step 3
    m_call = DescribeNewCall(static_cast<uint16_t>(m_scope.RandomBits()));
    m_call.refreshInterval = static_cast<uint16_t>(m_scope.Get(TimerId::TFG2).GetMilliSeconds());
    m_call.callStartTime = UtcNow();
    m_type.Propose(m_wanted);
    m_call.lastCallTypeChangeTime = probed;
    MonpMessage first = m_call;
    first.confirmMode = m_channel.GetGroup().offNetworkConfirmMode;
    Send(MonpType::GROUP_CALL_ANNOUNCEMENT, first);
    Establish(OffNetworkMedia::Role::ORIGINATING);
}

void
OffNetworkGroupCall::JoinProbed(const GroupMessage& announcement)
{
    Store(announcement);
    Establish(OffNetworkMedia::Role::TERMINATING, m_wanted);
}

void
OffNetworkGroupCall::JoinUnasked(const GroupMessage& announcement)
{
    if (m_listeningSince && announcement.callStartTime < m_listeningSince->second)
    {
        m_scope.Report(LateEntryRecord{announcement.label, m_listeningSince->first});
    }
    Store(announcement);
    announcement.confirmMode ? JoinAndConfirm() : Join();
}

/// Nothing is stored, so that an announcement brings the user in once there is room. A limit is
/// not the user's choice, so the user is still owed the voice.
void
OffNetworkGroupCall::StayOut(const GroupMessage& announcement)
{
    NS_LOG_INFO(m_channel.GetUser().name << " has no room for the call of "
                                         << m_channel.GetGroup().name);
    m_listeningSince.reset(); // The wait for room must not count as late entry time.
    m_scope.Report(
        ParticipantRecord{announcement.label, m_channel.GetUser().name, ParticipantRecord::LOST});
}

void
OffNetworkGroupCall::AskUser(const GroupMessage& announcement)
{
    Store(announcement);
    m_tfg4.Start();
    Ring();
}

void
OffNetworkGroupCall::Join()
{
    PrepareMedia();
    Establish(OffNetworkMedia::Role::TERMINATING);
}

void
OffNetworkGroupCall::JoinAndConfirm()
{
    Join();
    Send(MonpType::GROUP_CALL_ACCEPT, m_call);
}

void
OffNetworkGroupCall::Rejoin()
{
    const CallId ignored = m_scope.GetCall();
    BeginAttempt(CallType::OFF_NETWORK_GROUP, m_wanted, m_byPress);
    m_scope.SetCall(ignored);
    Join();
}

void
OffNetworkGroupCall::Announce()
{
    MonpMessage announcement = m_call;
    announcement.probeResponse = m_probeResponse;
    Send(MonpType::GROUP_CALL_ANNOUNCEMENT, announcement);
    PostponeAnnouncement();
}

void
OffNetworkGroupCall::PostponeAnnouncement()
{
    m_probeResponse = false;
    m_tfg2.Start(Seconds(m_call.refreshInterval / 1000.0 * (1 + m_scope.RandomFraction()) * 2 / 3));
}

void
OffNetworkGroupCall::Merge(const GroupMessage& announcement)
{
    NS_LOG_INFO(m_channel.GetUser().name << " merges into another call of "
                                         << m_channel.GetGroup().name);
    m_media->Fail("calls merged");
    CloseAndRetire(m_media);
    Report(ParticipantRecord::LEFT);
    Store(announcement);
    m_type.Merge();
    Join();
}

void
OffNetworkGroupCall::Refuse()
{
    m_tfg4.Stop();
    EndPart();
    Report(ParticipantRecord::REFUSED);
    m_tfg5.Start();
}

void
OffNetworkGroupCall::Leave()
{
    m_tfg2.Stop();
    m_tfg6.Stop();
    EndPart();
    m_type.Release();
    Report(ParticipantRecord::LEFT);
    m_tfg5.Start();
}

void
OffNetworkGroupCall::StopProbing()
{
    m_tfg3.Stop();
    EndPart();
}

void
OffNetworkGroupCall::Ignore(const GroupMessage& announcement)
{
    const bool isNew = !IsSameCall(announcement);
    m_tfg1.Stop();
    Store(announcement);
    if (isNew)
    {
        Report(ParticipantRecord::REFUSED);
    }
    m_tfg5.Start();
}

void
OffNetworkGroupCall::Forget()
{
    m_call = {};
    m_scope.SetCall(CallId::NONE);
}

void
OffNetworkGroupCall::Store(const GroupMessage& announcement)
{
    m_call = static_cast<const MonpMessage&>(announcement);
    m_call.confirmMode = false;
    m_call.probeResponse = false;
    m_scope.SetCall(announcement.label);
}

void
OffNetworkGroupCall::Establish(OffNetworkMedia::Role role, Priority least)
{
    for (ProtocolTimer* timer : {&m_tfg1, &m_tfg3, &m_tfg4, &m_tfg5})
    {
        timer->Stop();
    }
    m_listeningSince.reset();
    m_tfg6.Start(GetTimeLeft());
    PostponeAnnouncement();
    m_type.Start();
    m_type.Upgrade(least);
    NoteJoined();
    m_media->Start(role);
}

void
OffNetworkGroupCall::PrepareMedia()
{
    OpenMedia(m_channel.GetService().GetMediaOptions(GetGroup()));
    m_media->SetPriority(GroupPriorityOf(m_call));
}

void
OffNetworkGroupCall::Send(MonpType type, const MonpMessage& contents) const
{
    m_channel.Send(type, contents, m_scope.GetCall(), GroupPriorityOf(m_call));
}

Time
OffNetworkGroupCall::GetTimeLeft() const
{
    const auto& longest = m_channel.GetGroup().offNetworkMaximumDuration;
    return TimeLeft(longest.value_or(m_scope.Get(TimerId::TFG6)), m_call.callStartTime);
}

} // namespace ns3::mcptt
