// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_RECEPTION_JUDGE_H
#define MCPTT_RECEPTION_JUDGE_H

#include "ns3/mcptt-audience.h"
#include "ns3/mcptt-kpi-tally.h"
#include "ns3/mcptt-listener-presence.h"

namespace ns3::mcptt
{

/// Works out who ought to have heard each talk burst, and what they got. That can depend on what
/// happens any time later, such as an invited user's refusal. So the evidence goes to a temporary
/// file, and is judged call by call when the run ends. Times are in nanoseconds.
class ReceptionJudge
{
  public:
    ReceptionJudge(RunWriter& writer, KpiTally& tally, const Audience& audience);

    /// From now on, `attempt` is another label for the ongoing `call`.
    void NoteJoin(CallId attempt, CallId call);
    void Note(const CallEndRecord& record, int64_t now);
    void Note(const ParticipantRecord& record, NameId reporter, int64_t now);
    void Note(const BurstRecord& record, NameId talker, int64_t now);
    void Note(const ReceptionRecord& record, NameId listener);
    void Note(const LateEntryRecord& record, NameId user, int64_t now);

    /// Writes `participants`, `bursts` and `receptions`, and counts the KPIs of voice.
    void Finish(int64_t runEnd);

  private:
    class Verdicts;

    RunWriter& m_writer;
    KpiTally& m_tally;
    const Audience& m_audience;
    sql::Database m_evidence;
    sql::Statement m_addJoin;
    sql::Statement m_addEnd;
    sql::Statement m_addStep;
    sql::Statement m_addBurst;
    sql::Statement m_addPart;
    sql::Statement m_addEntry;
};

} // namespace ns3::mcptt

#endif // MCPTT_RECEPTION_JUDGE_H
