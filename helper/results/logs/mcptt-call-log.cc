// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-call-log.h"

#include "ns3/mcptt-call-traffic.h"

#include "ns3/log.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttCallLog");

namespace
{

const char*
TextOf(CallType type)
{
    switch (type)
    {
    case CallType::PREARRANGED:
        return "prearranged";
    case CallType::CHAT:
        return "chat";
    case CallType::PRIVATE:
        return "private";
    case CallType::FIRST_TO_ANSWER:
        return "first-to-answer";
    case CallType::OFF_NETWORK_GROUP:
        return "off-network-group";
    case CallType::OFF_NETWORK_BROADCAST:
        return "off-network-broadcast";
    case CallType::OFF_NETWORK_PRIVATE:
        return "off-network-private";
    }
    return "";
}

const char*
TextOf(Priority priority)
{
    switch (priority)
    {
    case Priority::NORMAL:
        return "normal";
    case Priority::IMMINENT_PERIL:
        return "imminent-peril";
    case Priority::EMERGENCY:
        return "emergency";
    }
    return "";
}

const char*
TextOf(CallOutcome outcome)
{
    switch (outcome)
    {
    case CallOutcome::PENDING:
        return "pending";
    case CallOutcome::ESTABLISHED:
        return "established";
    case CallOutcome::REJECTED:
        return "rejected";
    case CallOutcome::CANCELLED:
        return "cancelled";
    case CallOutcome::TIMED_OUT:
        return "timed-out";
    case CallOutcome::NOT_ALLOWED:
        return "not-allowed";
    }
    return "";
}

const char*
TextOf(FloorRequestRecord::Outcome outcome)
{
    switch (outcome)
    {
    case FloorRequestRecord::GRANTED:
        return "granted";
    case FloorRequestRecord::QUEUED_GRANTED:
        return "queued-granted";
    case FloorRequestRecord::DENIED:
        return "denied";
    case FloorRequestRecord::ABANDONED:
        return "abandoned";
    case FloorRequestRecord::FAILED:
        return "failed";
    }
    return "";
}

std::optional<uint16_t>
UnlessZero(uint16_t number)
{
    return number == 0 ? std::nullopt : std::optional(number);
}

} // namespace

CallLog::CallLog(RunWriter& writer,
                 const KpiTargets& targets,
                 int64_t measureFrom,
                 const ServiceLog& service)
    : m_writer(writer),
      m_service(service),
      m_tally(writer, targets, measureFrom),
      m_audience(writer),
      m_refusals(writer, m_audience, service, m_tally.GetLimit(Kpi::END_TO_END_ACCESS)),
      m_judge(writer, m_tally, m_audience),
      m_stays([this](const ParticipantRecord& record, NameId reporter, int64_t time) {
          m_judge.Note(record, reporter, time);
      }),
      m_offNetwork(writer),
      m_putCall(writer.Prepare(
          "INSERT OR REPLACE INTO stored_calls VALUES (?1, ?2, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, "
          "?, (SELECT released FROM stored_calls WHERE run_id = ?1 AND call_id = ?2))")),
      m_releaseCall(writer.Prepare("UPDATE stored_calls SET released = coalesce(released, ?3) "
                                   "WHERE run_id = ?1 AND call_id = ?2")),
      m_vacateCall(writer.Prepare(
          "UPDATE stored_calls SET released = ?3 WHERE run_id = ?1 AND call_id = ?2")),
      m_prolongCall(writer.Prepare("UPDATE stored_calls SET released = ?3 "
                                   "WHERE run_id = ?1 AND call_id = ?2 AND released < ?3")),
      m_addPress(writer.Prepare(
          "INSERT INTO stored_floor_requests VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)")),
      m_putInvitation(writer.Prepare("INSERT INTO stored_invitations VALUES (?, ?, ?, ?) "
                                     "ON CONFLICT (run_id, call_id, user) "
                                     "DO UPDATE SET rang = rang OR excluded.rang")),
      m_nameAnswerer(writer.Prepare("UPDATE stored_calls SET answered_by = ?3 "
                                    "WHERE run_id = ?1 AND call_id = ?2 AND caller != ?3")),
      m_addArrival(writer.Prepare("INSERT INTO stored_arrivals VALUES (?, ?, ?, ?, ?)"))
{
}

void
CallLog::Log(const CallRecord& record, NameId /* entity */, int64_t now)
{
    const bool pending = record.outcome == CallOutcome::PENDING;
    const bool established = record.outcome == CallOutcome::ESTABLISHED;
    const auto before = m_pending.find(record.call);
    const std::string& answerer = record.answeredBy.empty() && before != m_pending.end()
                                      ? before->second.answeredBy
                                      : record.answeredBy;
    NS_LOG_INFO(TextOf(record.type) << " call " << static_cast<uint32_t>(record.call) << " of "
                                    << record.caller << ": " << TextOf(record.outcome));
    const CallId joined = record.joined == record.call ? CallId::NONE : record.joined;
    m_writer.Add(m_putCall,
                 {record.call,
                  m_writer.Name(TextOf(record.type)),
                  m_writer.Name(TextOf(record.priority)),
                  m_writer.Name(record.caller),
                  m_writer.OptionalName(record.target),
                  m_writer.OptionalName(established ? answerer : ""),
                  record.requested.GetNanoSeconds(),
                  pending ? std::nullopt : std::optional(now),
                  m_writer.Name(TextOf(record.outcome)),
                  UnlessZero(record.sipStatus),
                  UnlessZero(record.warning),
                  OrNull(joined),
                  record.alerted ? std::optional(record.alerted->GetNanoSeconds()) : std::nullopt});
    if (established) // The answer may still have been on its way when the call was released.
    {
        m_writer.Add(m_prolongCall, {joined == CallId::NONE ? record.call : joined, now});
    }
    m_offNetwork.Note(record);
    m_audience.Note(record);
    if (record.type == CallType::PRIVATE || record.type == CallType::FIRST_TO_ANSWER ||
        record.type == CallType::OFF_NETWORK_PRIVATE)
    {
        const auto index = static_cast<size_t>(record.call);
        m_isPrivate.resize(std::max(m_isPrivate.size(), index + 1));
        m_isPrivate[index] = true;
    }
    if (joined != CallId::NONE)
    {
        m_judge.NoteJoin(record.call, joined);
    }
    if (pending)
    {
        m_pending[record.call] = record;
    }
    else
    {
        m_pending.erase(record.call);
        m_tally.CountAttempt(WithRinging(record, m_writer.Name(record.caller)),
                             m_refusals.IsSystemsFault(record, now),
                             now);
    }
}

void
CallLog::Log(const CallEndRecord& record, NameId /* entity */, int64_t now)
{
    m_writer.Add(m_releaseCall, {record.call, now});
    m_judge.Note(record, now);
}

void
CallLog::Log(const ParticipantRecord& record, NameId entity, int64_t now)
{
    const auto index = static_cast<size_t>(record.call);
    const bool rings = record.step == ParticipantRecord::RINGING;
    const auto attempt = m_pending.find(record.call);
    const bool ofCaller = attempt != m_pending.end() && attempt->second.caller == record.user;
    if (index < m_isPrivate.size() && m_isPrivate[index] && !ofCaller &&
        (rings || record.step == ParticipantRecord::INVITED))
    {
        m_writer.Add(m_putInvitation, {record.call, m_writer.Name(record.user), rings});
        m_callees.try_emplace(m_writer.Name(record.user), record.user);
    }
    const NameId user = m_writer.Name(record.user);
    if (m_tally.IsOutside(user))
    {
        // In a private call, a later change of priority waits for the other party too.
        if (index < m_isPrivate.size() && m_isPrivate[index])
        {
            m_tally.NoteOutsideWait(record.call, INT64_MAX);
        }
        else if (record.step == ParticipantRecord::INVITED)
        {
            m_tally.NoteOutsideWait(record.call, now);
        }
    }
    if (rings && ofCaller && user != entity)
    {
        m_untoldOfRinging.emplace(record.call, user);
        return;
    }
    // The caller's response does not always say who has answered.
    if (record.step == ParticipantRecord::JOINED && !ofCaller && index < m_isPrivate.size() &&
        m_isPrivate[index])
    {
        m_writer.Add(m_nameAnswerer, {record.call, user});
        if (attempt != m_pending.end())
        {
            attempt->second.answeredBy = record.user;
            m_refusals.NoteAnswer(record.call, now);
        }
    }
    m_stays.Note(record, user, entity, now);
    // An empty call goes on if a user comes back to it, or its announcement was still on its way.
    if (m_offNetwork.Note(record))
    {
        const bool vacated = record.step != ParticipantRecord::JOINED;
        m_writer.Add(m_vacateCall, {record.call, vacated ? std::optional(now) : std::nullopt});
    }
}

void
CallLog::Log(const BurstRecord& record, NameId entity, int64_t now)
{
    const auto index = static_cast<size_t>(record.call);
    const auto callee = m_callees.find(entity);
    if (record.ended)
    {
        m_stays.NoteTalkEnded(record.call, entity, now);
    }
    else if (index < m_isPrivate.size() && m_isPrivate[index] && callee != m_callees.end())
    {
        m_stays.NoteTalkBegun({record.call, callee->second, ParticipantRecord::JOINED},
                              entity,
                              record.started.GetNanoSeconds());
    }
    m_judge.Note(record, entity, now);
    m_speech.Note(record, entity, now);
    m_offNetwork.Note(record, entity, now);
    if (const std::optional<NameId> group = m_audience.GetGroup(record.call))
    {
        m_silence.NoteBurst(*group, record.ended, now);
    }
}

void
CallLog::Log(const LateEntryRecord& record, NameId entity, int64_t now)
{
    m_judge.Note(record, entity, now);
}

void
CallLog::Log(const ArrivalRecord& record, NameId traffic, int64_t now)
{
    m_writer.Add(m_addArrival, {m_writer.NextSeq(), now, traffic, OrNull(record.call)});
}

void
CallLog::Log(const FloorRequestRecord& record, NameId entity, bool inEmergency, int64_t now)
{
    const int64_t pressed = record.pressed.GetNanoSeconds();
    m_writer.Add(m_addPress,
                 {m_writer.NextSeq(),
                  pressed,
                  OrNull(record.call),
                  entity,
                  m_writer.Name(TextOf(record.outcome)),
                  now - pressed,
                  m_writer.Name(TextOf(record.priority)),
                  record.contended,
                  m_writer.OptionalName(record.cause)});
    const FloorRequestRecord press = WithPreemption(record, inEmergency);
    JudgePress(press.acknowledgedSetup ? WithRinging(press, entity) : press, entity, now);
}

void
CallLog::JudgePress(const FloorRequestRecord& press, NameId user, int64_t now)
{
    const int64_t pressed = press.pressed.GetNanoSeconds();
    const std::optional<NameId> group = m_audience.GetGroup(press.call);
    // An outside client reports no bursts, so its talk would look like silence.
    const int64_t silence =
        group && !m_tally.HasOutsideUsers() ? m_silence.GetSilence(*group, pressed, now) : 0;
    const bool systemsFault = m_refusals.IsSystemsFault(press, user, now);
    // What a user could have said while another had the floor is not the system's loss.
    if (!m_tally.CountPress(press, user, systemsFault, silence, now) || press.contended ||
        press.outcome == FloorRequestRecord::QUEUED_GRANTED)
    {
        return;
    }
    if (press.outcome != FloorRequestRecord::GRANTED)
    {
        m_speech.NoteFailedPress(user, pressed);
    }
    else if (m_service.GetTimeUnserved(user, pressed, now) > 0)
    {
        m_speech.NoteHeldUpPress(user, pressed, now);
    }
}

/// The server also queues a request that pre-empts, until the talker has stopped (TS 24.380 clause
/// 6.3.4.4.7). For a user in emergency, that wait is the system's and not another talker's.
FloorRequestRecord
CallLog::WithPreemption(FloorRequestRecord press, bool inEmergency)
{
    using Press = FloorRequestRecord;
    inEmergency = inEmergency && press.priority == Priority::EMERGENCY;
    if (inEmergency && press.outcome != Press::DENIED && m_emergencyTalks.count(press.call) == 0 &&
        !m_audience.IsOffNetwork(press.call))
    {
        press.contended = false;
        press.outcome = press.outcome == Press::QUEUED_GRANTED ? Press::GRANTED : press.outcome;
    }
    const bool talks = press.outcome == Press::GRANTED || press.outcome == Press::QUEUED_GRANTED;
    if (talks && inEmergency)
    {
        m_emergencyTalks.insert(press.call);
    }
    else if (talks)
    {
        m_emergencyTalks.erase(press.call);
    }
    return press;
}

void
CallLog::Log(const SpeechRecord& record, NameId entity, int64_t now)
{
    m_speech.Note(record, entity, now);
}

void
CallLog::Log(const WishRecord& record, NameId entity, int64_t now)
{
    m_audience.Note(record, entity, now);
}

void
CallLog::Log(const ReceptionRecord& record, NameId entity, int64_t /* now */)
{
    m_judge.Note(record, entity);
}

void
CallLog::Finish(int64_t runEnd)
{
    for (const auto& [call, attempt] : m_pending)
    {
        m_tally.CountAttempt(WithRinging(attempt, m_writer.Name(attempt.caller)),
                             m_refusals.IsSystemsFault(attempt, runEnd),
                             runEnd);
    }
    m_offNetwork.Finish(runEnd);
    m_stays.Finish();
    m_judge.Finish(runEnd);
    m_speech.Finish(runEnd);
    m_tally.Finish();
}

} // namespace ns3::mcptt
