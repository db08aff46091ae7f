// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-reception-judge.h"

#include "ns3/log.h"

#include <algorithm>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttReceptionJudge");

namespace
{

constexpr const char* EVIDENCE = R"sql(
CREATE TABLE joins (attempt INTEGER PRIMARY KEY, call INTEGER);
CREATE TABLE ends (call INTEGER PRIMARY KEY, time);
CREATE TABLE steps (call INTEGER, user, step, by_client, time, aside);
CREATE TABLE bursts (burst INTEGER PRIMARY KEY, call INTEGER, talker, started, ended, frames);
CREATE TABLE parts (burst INTEGER, listener, played, late, transit, mouth_to_ear, first_heard,
                    first_spoken, last_spoken);
CREATE TABLE entries (call INTEGER, user, requested, reported);
)sql";

/// The least time that voice is given to arrive, however strict the limit on mouth-to-ear is.
constexpr int64_t LEAST_FLIGHT_NS = 300'000'000;

std::optional<int64_t>
Nanoseconds(const std::optional<Time>& time)
{
    return time ? std::optional(time->GetNanoSeconds()) : std::nullopt;
}

struct Burst
{
    int64_t id;
    NameId talker;
    TimeSpan span;
    bool ended;
    int64_t frames;
};

/// What a listener got of a burst, over all its parts.
struct Heard
{
    int64_t played = 0;
    int64_t late = 0;
    std::optional<int64_t> transit;
    std::optional<int64_t> mouthToEar;
    int64_t firstSpoken = TimeSpan::OPEN; ///< When the first played frame was spoken
    int64_t lastSpoken = 0;
};

/// The frames that a listener was owed and missed before the first that was played, and after the
/// last. A user who chooses to join or leave in mid-burst has not missed that end of it.
int64_t
CountClipped(const Burst& burst,
             const ListenerPresence& presence,
             const Heard& heard,
             int64_t flight)
{
    const int64_t first = (heard.firstSpoken - burst.span.from) / FRAME_NS;
    const int64_t last = (heard.lastSpoken - burst.span.from) / FRAME_NS;
    const int64_t atStart = presence.IsOwedAt(burst.span.from, 0) ? first : 0;
    const int64_t atEnd = presence.IsOwedAt(burst.span.to, flight) ? burst.frames - 1 - last : 0;
    return std::max<int64_t>(atStart, 0) + std::max<int64_t>(atEnd, 0);
}

} // namespace

/// Judges the evidence, with one call in memory at a time.
class ReceptionJudge::Verdicts
{
  public:
    Verdicts(const ReceptionJudge& judge, int64_t runEnd)
        : m_writer(judge.m_writer),
          m_tally(judge.m_tally),
          m_audience(judge.m_audience),
          m_evidence(judge.m_evidence),
          m_runEnd(runEnd),
          m_flight(std::max(LEAST_FLIGHT_NS, m_tally.GetLimit(Kpi::MOUTH_TO_EAR)))
    {
    }

    void JudgeCall(CallId call)
    {
        LoadBursts(call);
        LoadMembers(call);
        for (const auto& [user, presence] : m_members)
        {
            for (const TimeSpan& stay : presence.GetStays())
            {
                const auto left = stay.to == TimeSpan::OPEN ? std::nullopt : std::optional(stay.to);
                m_writer.Add(m_addParticipant, {m_writer.NextSeq(), call, user, stay.from, left});
            }
        }
        for (const Burst& burst : m_bursts)
        {
            JudgeBurst(call, burst);
        }
        for (m_entries.With({call}); m_entries.Next();)
        {
            const auto user = static_cast<NameId>(m_entries.Integer(0));
            JudgeLateEntry({m_entries.Integer(1), call, user}, m_entries.Integer(2));
        }
    }

  private:
    void LoadBursts(CallId call)
    {
        m_bursts.clear();
        for (m_burstRows.With({call}); m_burstRows.Next();)
        {
            const auto ended = m_burstRows.OptionalInteger(3);
            m_bursts.push_back({m_burstRows.Integer(0),
                                static_cast<NameId>(m_burstRows.Integer(1)),
                                {m_burstRows.Integer(2), ended.value_or(m_runEnd)},
                                ended.has_value(),
                                m_burstRows.Integer(4)});
        }
    }

    void LoadMembers(CallId call)
    {
        m_members.clear();
        for (m_steps.With({call}); m_steps.Next();)
        {
            ListenerPresence& presence = m_members[static_cast<NameId>(m_steps.Integer(0))];
            const auto step = static_cast<ParticipantRecord::Step>(m_steps.Integer(1));
            if (m_steps.Integer(4) != 0)
            {
                presence.StepAside(step, m_steps.Integer(3));
            }
            presence.Step(step, m_steps.Integer(2) != 0, m_steps.Integer(3));
        }
        // A talker who has not heard of the call's release talks on, and that voice is lost.
        int64_t end = m_end.With({call}).Next() ? m_end.Integer(0) : m_runEnd;
        std::map<NameId, TimeSpans> talks;
        for (const Burst& burst : m_bursts)
        {
            talks[burst.talker].push_back(burst.span);
            end = std::max(end, burst.span.to);
        }
        for (const auto& [user, wishes] : m_audience.GetWishes(call))
        {
            m_audience.IsOffNetwork(call) ? m_members[user].LimitToWishes(wishes)
                                          : m_members[user].FollowWishes(wishes);
        }
        for (auto& [user, presence] : m_members)
        {
            presence.Close(end);
            presence.LeaveOut(talks[user]);
        }
    }

    std::map<NameId, Heard> LoadParts(const Burst& burst)
    {
        std::map<NameId, Heard> listeners;
        for (m_parts.With({burst.id}); m_parts.Next();)
        {
            Heard& heard = listeners[static_cast<NameId>(m_parts.Integer(0))];
            heard.played += m_parts.Integer(1);
            heard.late += m_parts.Integer(2);
            heard.transit = heard.transit ? heard.transit : m_parts.OptionalInteger(3);
            heard.mouthToEar = heard.mouthToEar ? heard.mouthToEar : m_parts.OptionalInteger(4);
            if (m_parts.Integer(1) > 0)
            {
                heard.firstSpoken = std::min(heard.firstSpoken, m_parts.Integer(5));
                heard.lastSpoken = std::max(heard.lastSpoken, m_parts.Integer(6));
            }
        }
        return listeners;
    }

    bool OughtToHear(const ListenerPresence& presence, const Burst& burst, int64_t since = 0) const
    {
        const bool silent = burst.ended && burst.frames == 0;
        return !silent && presence.OughtToHear(burst.span, m_flight, since);
    }

    void JudgeBurst(CallId call, const Burst& burst)
    {
        const auto ended = burst.ended ? std::optional(burst.span.to) : std::nullopt;
        m_writer.Add(m_addBurst,
                     {burst.id, call, burst.talker, burst.span.from, ended, burst.frames});
        std::map<NameId, Heard> listeners = LoadParts(burst);
        for (const auto& [user, presence] : m_members)
        {
            // Nobody can tell what an outside client has played.
            if (OughtToHear(presence, burst) && !m_tally.IsOutside(user))
            {
                listeners.try_emplace(user);
            }
        }
        listeners.erase(burst.talker);
        for (const auto& [user, heard] : listeners)
        {
            const ListenerPresence& presence = m_members[user];
            if (heard.played > 0 || OughtToHear(presence, burst))
            {
                AddReception(burst, user, presence, heard);
            }
        }
    }

    void AddReception(const Burst& burst,
                      NameId user,
                      const ListenerPresence& presence,
                      const Heard& heard)
    {
        const int64_t flight = heard.mouthToEar.value_or(m_flight);
        const int64_t due = std::max({presence.FramesDue(burst.span, burst.frames, flight),
                                      std::min(heard.played + heard.late, burst.frames),
                                      heard.played});
        if (heard.played < due)
        {
            NS_LOG_DEBUG("a listener played " << heard.played << " of " << due
                                              << " frames of burst " << burst.id);
        }
        std::optional<int64_t> clipped;
        if (heard.played > 0)
        {
            clipped = FRAME_NS *
                      std::min(CountClipped(burst, presence, heard, flight), due - heard.played);
        }
        m_writer.Add(m_addReception,
                     {m_writer.NextSeq(),
                      burst.id,
                      user,
                      due,
                      heard.played,
                      heard.late,
                      heard.transit,
                      heard.mouthToEar,
                      clipped});
        m_tally.CountReception(burst.span.from, heard.mouthToEar, clipped);
    }

    /// The first sound of a burst at the user's loudspeaker after the request.
    std::optional<int64_t> FirstHeard(const Burst& burst, const KpiTally::Request& request)
    {
        m_firstHeard.With({burst.id, request.user, request.time}).Next();
        return m_firstHeard.OptionalInteger(0);
    }

    /// TS 22.179 clause 6.15.4.1: only an entry into ongoing voice is measured.
    void JudgeLateEntry(const KpiTally::Request& request, int64_t reported)
    {
        const ListenerPresence& presence = m_members[request.user];
        const std::vector<TimeSpan>& stays = presence.GetStays();
        const auto stay = std::find_if(stays.begin(), stays.end(), [&](const TimeSpan& span) {
            return span.from >= request.time;
        });
        const int64_t joined = stay == stays.end() ? reported : stay->from;
        // If the burst ended before the user got in, the entry still counts once the limit passed.
        const int64_t deadline = request.time + m_tally.GetLimit(Kpi::LATE_ENTRY);
        bool applies = false;
        int64_t first = TimeSpan::OPEN;
        for (const Burst& burst : m_bursts)
        {
            if (burst.span.from > std::min(first, applies ? m_runEnd : request.time))
            {
                break;
            }
            const bool overdue = reported >= deadline && burst.span.to >= deadline;
            if ((burst.span.to <= joined && !overdue) || burst.talker == request.user)
            {
                continue;
            }
            const auto heard = FirstHeard(burst, request);
            first = std::min(first, heard.value_or(first));
            applies = applies || overdue || heard || stay == stays.end() ||
                      OughtToHear(presence, burst, joined);
        }
        if (applies)
        {
            m_tally.CountRequest(Kpi::LATE_ENTRY,
                                 request,
                                 first == TimeSpan::OPEN ? std::nullopt
                                                         : std::optional(first - request.time));
        }
    }

    RunWriter& m_writer;
    KpiTally& m_tally;
    const Audience& m_audience;
    const sql::Database& m_evidence;
    int64_t m_runEnd;
    int64_t m_flight;
    std::vector<Burst> m_bursts; ///< By their start
    std::map<NameId, ListenerPresence> m_members;

    sql::Statement m_end{m_evidence, "SELECT time FROM ends WHERE call = ?"};
    sql::Statement m_steps{
        m_evidence,
        "SELECT user, step, by_client, time, aside FROM steps WHERE call = ? ORDER BY rowid"};
    sql::Statement m_burstRows{m_evidence,
                               "SELECT burst, talker, started, ended, frames FROM bursts "
                               "WHERE call = ? ORDER BY started, burst"};
    sql::Statement m_parts{m_evidence,
                           "SELECT listener, played, late, transit, mouth_to_ear, first_spoken, "
                           "last_spoken FROM parts "
                           "WHERE burst = ? ORDER BY listener, rowid"};
    sql::Statement m_firstHeard{m_evidence,
                                "SELECT min(first_heard) FROM parts "
                                "WHERE burst = ? AND listener = ? AND first_heard >= ?"};
    sql::Statement m_entries{
        m_evidence,
        "SELECT user, requested, min(reported) FROM entries WHERE call = ? GROUP BY 2, 1"};
    RunWriter::Change m_addParticipant =
        m_writer.Prepare("INSERT INTO stored_participants VALUES (?, ?, ?, ?, ?, ?)");
    RunWriter::Change m_addBurst =
        m_writer.Prepare("INSERT INTO stored_bursts VALUES (?, ?, ?, ?, ?, ?, ?)");
    RunWriter::Change m_addReception =
        m_writer.Prepare("INSERT INTO stored_receptions VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)");
};

ReceptionJudge::ReceptionJudge(RunWriter& writer, KpiTally& tally, const Audience& audience)
    : m_writer(writer),
      m_tally(tally),
      m_audience(audience),
      m_evidence(sql::Database::Scratch(EVIDENCE)),
      m_addJoin(m_evidence, "INSERT OR IGNORE INTO joins VALUES (?, ?)"),
      m_addEnd(m_evidence, "INSERT OR IGNORE INTO ends VALUES (?, ?)"),
      m_addStep(m_evidence, "INSERT INTO steps VALUES (?, ?, ?, ?, ?, ?)"),
      m_addBurst(m_evidence, "INSERT OR REPLACE INTO bursts VALUES (?, ?, ?, ?, ?, ?)"),
      m_addPart(m_evidence, "INSERT INTO parts VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)"),
      m_addEntry(m_evidence, "INSERT INTO entries VALUES (?, ?, ?, ?)")
{
}

void
ReceptionJudge::NoteJoin(CallId attempt, CallId call)
{
    m_addJoin.With({attempt, call}).Run();
}

void
ReceptionJudge::Note(const CallEndRecord& record, int64_t now)
{
    m_addEnd.With({record.call, now}).Run();
}

void
ReceptionJudge::Note(const ParticipantRecord& record, NameId reporter, int64_t now)
{
    const NameId user = m_writer.Name(record.user);
    const bool byClient = user == reporter;
    const bool aside = byClient && (record.byChoice || record.step == ParticipantRecord::RINGING ||
                                    record.step == ParticipantRecord::REFUSED);
    m_addStep.With({record.call, user, record.step, byClient, now, aside}).Run();
}

void
ReceptionJudge::Note(const BurstRecord& record, NameId talker, int64_t now)
{
    const int64_t started = record.started.GetNanoSeconds();
    const auto ended = record.ended ? std::optional(now) : std::nullopt;
    m_addBurst.With({record.burst, record.call, talker, started, ended, record.framesSent}).Run();
}

void
ReceptionJudge::Note(const ReceptionRecord& record, NameId listener)
{
    if (record.framesPlayed == 0 && record.framesLate == 0)
    {
        return;
    }
    m_addPart
        .With({record.burst,
               listener,
               record.framesPlayed,
               record.framesLate,
               record.transit.GetNanoSeconds(),
               Nanoseconds(record.mouthToEar),
               Nanoseconds(record.firstHeard),
               record.firstSpoken.GetNanoSeconds(),
               record.lastSpoken.GetNanoSeconds()})
        .Run();
}

void
ReceptionJudge::Note(const LateEntryRecord& record, NameId user, int64_t now)
{
    m_addEntry.With({record.call, user, record.requested.GetNanoSeconds(), now}).Run();
}

void
ReceptionJudge::Finish(int64_t runEnd)
{
    for (const std::string table : {"steps", "bursts", "entries"})
    {
        m_evidence.Execute("UPDATE " + table +
                           " SET call = (SELECT call FROM joins WHERE attempt = " + table +
                           ".call) WHERE call IN (SELECT attempt FROM joins)");
        m_evidence.Execute("CREATE INDEX " + table + "_by_call ON " + table + " (call)");
    }
    m_evidence.Execute("CREATE INDEX parts_by_burst ON parts (burst, listener)");
    Verdicts verdicts(*this, runEnd);
    sql::Statement calls(m_evidence,
                         "SELECT call FROM steps UNION SELECT call FROM bursts ORDER BY 1");
    while (calls.Next())
    {
        verdicts.JudgeCall(static_cast<CallId>(calls.Integer(0)));
    }
}

} // namespace ns3::mcptt
