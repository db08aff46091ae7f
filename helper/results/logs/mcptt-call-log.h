// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_CALL_LOG_H
#define MCPTT_CALL_LOG_H

#include "ns3/mcptt-off-network-log.h"
#include "ns3/mcptt-reception-judge.h"
#include "ns3/mcptt-refusal-judge.h"
#include "ns3/mcptt-silence-watch.h"
#include "ns3/mcptt-speech-judge.h"
#include "ns3/mcptt-talker-stays.h"

#include <set>

// This folder turns the trace records of a run into database rows. CallLog writes the calls and
// presses, and passes each record on to the classes in helper/results/judging. OffNetworkLog adds
// what no single off-network client can know. SignallingLog writes messages, losses, transitions
// and timer events, and PositionLog where the cells and users are. MetricLog stores a script's own
// figures. OriginLog stores the attributes that were changed, which AttributeChanges finds.

namespace ns3::mcptt
{

struct ArrivalRecord;

/// Writes what every run records of its calls, and from that the KPIs. Each record comes with the
/// entity that reported it and the time in nanoseconds.
class CallLog
{
  public:
    CallLog(RunWriter& writer,
            const KpiTargets& targets,
            int64_t measureFrom,
            const ServiceLog& service);

    void AddOutsideUser(NameId user)
    {
        m_tally.AddOutsideUser(user);
    }

    void Log(const CallRecord& record, NameId entity, int64_t now);
    void Log(const CallEndRecord& record, NameId entity, int64_t now);
    void Log(const ParticipantRecord& record, NameId entity, int64_t now);
    void Log(const ArrivalRecord& record, NameId traffic, int64_t now);
    /// `inEmergency` is the user's own emergency state.
    void Log(const FloorRequestRecord& record, NameId entity, bool inEmergency, int64_t now);
    void Log(const ReceptionRecord& record, NameId entity, int64_t now);

    void Log(const BurstRecord& record, NameId entity, int64_t now);
    void Log(const LateEntryRecord& record, NameId entity, int64_t now);
    void Log(const SpeechRecord& record, NameId entity, int64_t now);
    void Log(const WishRecord& record, NameId entity, int64_t now);

    void Finish(int64_t runEnd);

  private:
    /// If the caller waited for a person without being told of the ringing, this marks the record
    /// as having rung before the request. KpiTally then counts it apart.
    template <typename Record>
    Record WithRinging(Record record, NameId user) const
    {
        if (!record.alerted && m_untoldOfRinging.count({record.call, user}) != 0)
        {
            record.alerted = Seconds(-1);
        }
        return record;
    }

    /// The press as the KPIs count it: an emergency press that had to pre-empt is not contended.
    FloorRequestRecord WithPreemption(FloorRequestRecord press, bool inEmergency);

    void JudgePress(const FloorRequestRecord& press, NameId user, int64_t now);

    RunWriter& m_writer;
    const ServiceLog& m_service;
    KpiTally m_tally;
    Audience m_audience;
    RefusalJudge m_refusals;
    ReceptionJudge m_judge;
    SpeechJudge m_speech{m_writer, m_tally, m_audience};
    SilenceWatch m_silence;
    TalkerStays m_stays;
    OffNetworkLog m_offNetwork;
    RunWriter::Change m_putCall;
    RunWriter::Change m_releaseCall;
    RunWriter::Change m_vacateCall;
    RunWriter::Change m_prolongCall;
    RunWriter::Change m_addPress;
    RunWriter::Change m_putInvitation;
    RunWriter::Change m_nameAnswerer;
    RunWriter::Change m_addArrival;
    std::map<CallId, CallRecord> m_pending;
    /// Callers who wait for a person, but over a pre-established session are not told so.
    std::set<std::pair<CallId, NameId>> m_untoldOfRinging;
    /// The names of the users who have been invited to a private or first-to-answer call.
    std::map<NameId, std::string> m_callees;
    std::set<CallId> m_emergencyTalks; ///< The calls whose last talker was in emergency
    std::vector<bool> m_isPrivate;     ///< Indexed by CallId; true for first-to-answer calls too
};

} // namespace ns3::mcptt

#endif // MCPTT_CALL_LOG_H
