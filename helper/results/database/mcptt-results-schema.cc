// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-results-schema.h"

#include "ns3/mcptt-sweep-schema.h"

namespace ns3::mcptt
{
namespace
{

// Times are integer nanoseconds, and texts are numbers in `stored_names`. Every key starts with
// run_id and no row refers to another run, so runs can be written at once, copied and deleted.
constexpr const char* TABLES_1 = R"sql(
CREATE TABLE runs (
    run_id INTEGER PRIMARY KEY, status TEXT NOT NULL, seed INTEGER, run INTEGER, scenario TEXT,
    simulated_s REAL, wall_s REAL, module_version TEXT, ns3_version TEXT, detail TEXT,
    started_utc TEXT, uid TEXT NOT NULL UNIQUE DEFAULT (lower(hex(randomblob(16)))));
CREATE TABLE run_parameters (
    run_id INTEGER, key TEXT, value TEXT, PRIMARY KEY (run_id, key)) WITHOUT ROWID;
CREATE TABLE stored_names (
    run_id INTEGER, id INTEGER, text TEXT, PRIMARY KEY (run_id, id)) WITHOUT ROWID;
CREATE TABLE stored_calls (
    run_id INTEGER, call_id INTEGER, type INTEGER, priority INTEGER, caller INTEGER,
    target INTEGER, answered_by INTEGER, requested INTEGER, decided INTEGER, outcome INTEGER,
    sip_status INTEGER, warning INTEGER, joined_call_id INTEGER, alerted INTEGER,
    released INTEGER, PRIMARY KEY (run_id, call_id)) WITHOUT ROWID;
CREATE TABLE stored_invitations (
    run_id INTEGER, call_id INTEGER, user INTEGER, rang INTEGER,
    PRIMARY KEY (run_id, call_id, user)) WITHOUT ROWID;
CREATE TABLE stored_arrivals (
    run_id INTEGER, seq INTEGER, time INTEGER, traffic INTEGER, call_id INTEGER,
    PRIMARY KEY (run_id, seq)) WITHOUT ROWID;
CREATE TABLE stored_participants (
    run_id INTEGER, seq INTEGER, call_id INTEGER, user INTEGER, joined INTEGER, departed INTEGER,
    PRIMARY KEY (run_id, seq)) WITHOUT ROWID;
CREATE TABLE stored_messages (
    run_id INTEGER, seq INTEGER, time INTEGER, entity INTEGER, event INTEGER, peer INTEGER,
    outbound INTEGER, protocol INTEGER, name INTEGER, bytes INTEGER, call_id INTEGER,
    cause INTEGER, PRIMARY KEY (run_id, seq)) WITHOUT ROWID;
CREATE TABLE stored_table_rows (
    run_id INTEGER, id INTEGER, machine TEXT, from_state TEXT, to_state TEXT, event TEXT,
    clause TEXT, PRIMARY KEY (run_id, id)) WITHOUT ROWID;
CREATE TABLE stored_transitions (
    run_id INTEGER, seq INTEGER, time INTEGER, entity INTEGER, call_id INTEGER, table_row INTEGER,
    PRIMARY KEY (run_id, seq)) WITHOUT ROWID;
CREATE TABLE stored_timer_events (
    run_id INTEGER, seq INTEGER, time INTEGER, entity INTEGER, call_id INTEGER, timer INTEGER,
    event INTEGER, PRIMARY KEY (run_id, seq)) WITHOUT ROWID;
CREATE TABLE stored_floor_requests (
    run_id INTEGER, seq INTEGER, time INTEGER, call_id INTEGER, user INTEGER, outcome INTEGER,
    waited INTEGER, priority INTEGER, contended INTEGER, cause INTEGER,
    PRIMARY KEY (run_id, seq)) WITHOUT ROWID;
CREATE TABLE stored_bursts (
    run_id INTEGER, burst_id INTEGER, call_id INTEGER, talker INTEGER, started INTEGER,
    ended INTEGER, frames INTEGER, PRIMARY KEY (run_id, burst_id)) WITHOUT ROWID;
CREATE TABLE stored_receptions (
    run_id INTEGER, seq INTEGER, burst_id INTEGER, listener INTEGER, due INTEGER, played INTEGER,
    late INTEGER, transit INTEGER, mouth_to_ear INTEGER, PRIMARY KEY (run_id, seq)) WITHOUT ROWID;
CREATE TABLE stored_floor_overlaps (
    run_id INTEGER, seq INTEGER, started INTEGER, ended INTEGER, team INTEGER, first_call_id INTEGER,
    first INTEGER, second_call_id INTEGER, second INTEGER, PRIMARY KEY (run_id, seq)) WITHOUT ROWID;
CREATE TABLE stored_losses (
    run_id INTEGER, seq INTEGER, entity INTEGER, protocol INTEGER, cause INTEGER, packets INTEGER,
    PRIMARY KEY (run_id, seq)) WITHOUT ROWID;
CREATE TABLE stored_users (
    run_id INTEGER, user INTEGER, off_network INTEGER, x REAL, y REAL, end_x REAL, end_y REAL,
    PRIMARY KEY (run_id, user)) WITHOUT ROWID;
CREATE TABLE stored_cells (
    run_id INTEGER, cell INTEGER, x REAL, y REAL, azimuth REAL,
    PRIMARY KEY (run_id, cell)) WITHOUT ROWID;
CREATE TABLE stored_cell_load (
    run_id INTEGER, seq INTEGER, time INTEGER, cell INTEGER, uplink REAL, downlink REAL,
    users INTEGER, PRIMARY KEY (run_id, seq)) WITHOUT ROWID;
CREATE TABLE stored_server_load (
    run_id INTEGER, seq INTEGER, time INTEGER, entity INTEGER, utilisation REAL,
    queue_length INTEGER, served INTEGER, mean_wait INTEGER, refused INTEGER,
    PRIMARY KEY (run_id, seq)) WITHOUT ROWID;
CREATE TABLE stored_kpi_samples (
    run_id INTEGER, seq INTEGER, kpi INTEGER, time INTEGER, call_id INTEGER, user INTEGER,
    value INTEGER, PRIMARY KEY (run_id, seq)) WITHOUT ROWID;
CREATE TABLE stored_kpis (
    run_id INTEGER, position INTEGER, kpi TEXT, time_limit INTEGER, share REAL, samples INTEGER,
    misses INTEGER, without_value INTEGER, p50 INTEGER, p95 INTEGER, p99 INTEGER,
    PRIMARY KEY (run_id, position)) WITHOUT ROWID;
CREATE TABLE stored_voice_loss (
    run_id INTEGER PRIMARY KEY, due INTEGER, lost INTEGER, limit_share REAL);
CREATE TABLE kpi_apart (
    run_id INTEGER, kpi TEXT, reason TEXT, requests INTEGER,
    PRIMARY KEY (run_id, kpi, reason)) WITHOUT ROWID;
)sql";

// In these, {x} stands for the text with the number x in the run of the row `s`.
constexpr const char* VIEWS_1 = R"sql(
CREATE VIEW calls AS SELECT
    s.run_id, s.call_id, {s.type} AS type, {s.priority} AS priority, {s.caller} AS caller,
    {s.target} AS target, {s.answered_by} AS answered_by, s.requested / 1e9 AS requested_s,
    CASE {s.outcome} WHEN 'established' THEN s.decided / 1e9 END AS established_s,
    CASE WHEN {s.outcome} NOT IN ('established', 'pending') THEN s.decided
         ELSE coalesce(ongoing.released, s.released) END / 1e9 AS ended_s,
    {s.outcome} AS outcome, s.sip_status, s.warning, s.joined_call_id
FROM stored_calls s LEFT JOIN stored_calls ongoing
    ON ongoing.run_id = s.run_id AND ongoing.call_id = s.joined_call_id;

CREATE VIEW private_calls AS SELECT
    s.run_id, s.call_id, {s.type} AS type, {s.caller} AS caller, {s.answered_by} AS answered_by,
    s.requested / 1e9 AS requested_s, {s.outcome} AS outcome,
    (s.alerted - s.requested) / 1e6 AS ringing_ms,
    CASE {s.outcome} WHEN 'established' THEN (s.decided - s.requested) / 1e6 END AS answer_ms,
    (SELECT count(*) FROM stored_invitations
     WHERE run_id = s.run_id AND call_id = s.call_id) AS invited,
    (SELECT count(*) FROM stored_invitations
     WHERE run_id = s.run_id AND call_id = s.call_id AND rang) AS rung,
    (SELECT count(*) FROM stored_invitations
     WHERE run_id = s.run_id AND call_id = s.call_id AND user IS NOT s.answered_by) AS unselected,
    CASE WHEN r.detail != 'kpi' THEN coalesce(spent.messages, 0) END AS unselected_messages,
    CASE WHEN r.detail != 'kpi' THEN coalesce(spent.bytes, 0) END AS unselected_bytes
FROM stored_calls s CROSS JOIN runs r ON r.run_id = s.run_id LEFT JOIN (
    SELECT s.run_id, s.call_id, count(*) AS messages, sum(s.bytes) AS bytes
    FROM stored_messages s
    CROSS JOIN stored_invitations i
        ON i.run_id = s.run_id AND i.call_id = s.call_id AND i.user IN (s.entity, s.peer)
    CROSS JOIN stored_calls c ON c.run_id = s.run_id AND c.call_id = s.call_id
    WHERE i.user IS NOT c.answered_by AND {s.event} = 'tx' AND {s.protocol} != 'rtp'
    GROUP BY s.run_id, s.call_id) spent ON spent.run_id = s.run_id AND spent.call_id = s.call_id
WHERE {s.type} IN ('private', 'first-to-answer', 'off-network-private');

CREATE VIEW arrivals AS SELECT
    run_id, time / 1e9 AS time_s, {s.traffic} AS traffic, call_id, call_id IS NULL AS blocked
FROM stored_arrivals s;

CREATE VIEW participants AS SELECT
    run_id, call_id, {s.user} AS user, joined / 1e9 AS joined_s, departed / 1e9 AS left_s
FROM stored_participants s;

CREATE VIEW messages AS SELECT
    run_id, time / 1e9 AS time_s, {s.entity} AS entity, {s.event} AS event, {s.peer} AS peer,
    {s.protocol} AS protocol, {s.name} AS name, bytes, call_id, bytes + 28 AS ip_bytes,
    {s.cause} AS cause, outbound, seq
FROM stored_messages s;

CREATE VIEW transitions AS SELECT
    s.run_id, time / 1e9 AS time_s, {s.entity} AS entity, call_id, machine, from_state, to_state,
    event, clause, seq
FROM stored_transitions s CROSS JOIN stored_table_rows r
    ON r.run_id = s.run_id AND r.id = s.table_row;

CREATE VIEW timer_events AS SELECT
    run_id, time / 1e9 AS time_s, {s.entity} AS entity, call_id, {s.timer} AS timer,
    {s.event} AS event, seq
FROM stored_timer_events s;

CREATE VIEW floor_requests AS SELECT
    s.run_id, time / 1e9 AS time_s, coalesce(c.joined_call_id, s.call_id) AS call_id,
    {s.user} AS user, {s.outcome} AS outcome,
    CASE WHEN {s.outcome} IN ('granted', 'queued-granted') THEN waited / 1e6 END AS access_ms,
    waited / 1e6 AS waited_ms, {s.priority} AS priority, contended, {s.cause} AS cause
FROM stored_floor_requests s LEFT JOIN stored_calls c
    ON c.run_id = s.run_id AND c.call_id = s.call_id;

CREATE VIEW bursts AS SELECT
    run_id, started / 1e9 AS time_s, call_id, burst_id, {s.talker} AS talker,
    ended / 1e9 AS ended_s, frames AS frames_sent
FROM stored_bursts s;

CREATE VIEW receptions AS SELECT
    s.run_id, b.started / 1e9 AS time_s, b.call_id, s.burst_id, {b.talker} AS talker,
    {s.listener} AS listener, b.frames AS frames_sent, played AS frames_played,
    transit / 1e6 AS transit_ms, mouth_to_ear / 1e6 AS mouth_to_ear_ms, due AS frames_due,
    late AS frames_late
FROM stored_receptions s CROSS JOIN stored_bursts b
    ON b.run_id = s.run_id AND b.burst_id = s.burst_id;

CREATE VIEW voice_loss AS SELECT
    run_id, due AS frames_due, lost AS frames_lost, 1.0 * lost / due AS lost_share, limit_share,
    1.0 * lost / due <= limit_share AS pass
FROM stored_voice_loss;

CREATE VIEW floor_overlaps AS SELECT
    run_id, started / 1e9 AS time_s, (ended - started) / 1e6 AS duration_ms, {s.team} AS group_name,
    {s.first} AS first_talker, first_call_id, {s.second} AS second_talker, second_call_id
FROM stored_floor_overlaps s;

CREATE VIEW losses AS SELECT
    run_id, {s.entity} AS entity, {s.protocol} AS protocol, {s.cause} AS cause, packets
FROM stored_losses s;

CREATE VIEW users AS SELECT
    run_id, {s.user} AS name, iif(off_network, 'off-network', 'on-network') AS mode,
    x AS x_m, y AS y_m, end_x AS end_x_m, end_y AS end_y_m
FROM stored_users s;

CREATE VIEW cells AS SELECT run_id, cell, x AS x_m, y AS y_m, azimuth FROM stored_cells;

CREATE VIEW cell_load AS SELECT
    run_id, time / 1e9 AS time_s, cell, uplink AS uplink_share, downlink AS downlink_share, users
FROM stored_cell_load;

CREATE VIEW server_load AS SELECT
    run_id, {s.entity} AS entity, time / 1e9 AS time_s, utilisation, queue_length, served,
    mean_wait / 1e6 AS mean_wait_ms, refused
FROM stored_server_load s;

CREATE VIEW kpi_samples AS SELECT
    s.run_id, {s.kpi} AS kpi, time / 1e9 AS time_s,
    coalesce(c.joined_call_id, s.call_id) AS call_id, {s.user} AS user, value / 1e6 AS value_ms
FROM stored_kpi_samples s LEFT JOIN stored_calls c
    ON c.run_id = s.run_id AND c.call_id = s.call_id
UNION ALL SELECT run_id, 'mouth-to-ear', time_s, call_id, listener, mouth_to_ear_ms FROM receptions;

CREATE VIEW kpi_summary AS SELECT
    run_id, kpi, samples, misses, p50 / 1e6 AS p50_ms, p95 / 1e6 AS p95_ms, p99 / 1e6 AS p99_ms,
    time_limit / 1e6 AS limit_ms, share AS required_share,
    1.0 * (samples - misses) / samples AS met_share,
    1.0 * (samples - misses) / samples >= share AS pass, without_value AS misses_without_value
FROM stored_kpis;
)sql";

// Format 2 knows which messages went over TCP.
constexpr const char* CHANGES_2 = R"sql(
CREATE TABLE tcp_messages (
    run_id INTEGER, seq INTEGER, segments INTEGER, PRIMARY KEY (run_id, seq)) WITHOUT ROWID;
DROP VIEW messages;
CREATE VIEW messages AS SELECT
    run_id, time / 1e9 AS time_s, {s.entity} AS entity, {s.event} AS event, {s.peer} AS peer,
    {s.protocol} AS protocol, {s.name} AS name, bytes, call_id,
    bytes + coalesce((SELECT 40 * segments FROM tcp_messages t
                      WHERE t.run_id = s.run_id AND t.seq = s.seq), 28) AS ip_bytes,
    {s.cause} AS cause, outbound, seq
FROM stored_messages s;
)sql";

// Format 3 counts the users who have no service, has one verdict for a run, and holds a
// script's metrics, its command line and its changed attributes.
constexpr const char* CHANGES_3 = R"sql(
ALTER TABLE runs ADD COLUMN measure_from_s REAL NOT NULL DEFAULT 0;
ALTER TABLE runs ADD COLUMN command_line TEXT;
ALTER TABLE stored_receptions ADD COLUMN clipped INTEGER;
ALTER TABLE stored_kpis ADD COLUMN p999 INTEGER;
ALTER TABLE stored_kpis ADD COLUMN early_misses INTEGER;
CREATE TABLE stored_service_gaps (
    run_id INTEGER, seq INTEGER, user INTEGER, started INTEGER, ended INTEGER, cause INTEGER,
    PRIMARY KEY (run_id, seq)) WITHOUT ROWID;
CREATE TABLE stored_unspoken (
    run_id INTEGER, seq INTEGER, time INTEGER, user INTEGER, team INTEGER, cause INTEGER,
    frames INTEGER, listeners INTEGER, PRIMARY KEY (run_id, seq)) WITHOUT ROWID;
CREATE TABLE stored_service_times (
    run_id INTEGER, user INTEGER, measured REAL, unserved REAL,
    PRIMARY KEY (run_id, user)) WITHOUT ROWID;
CREATE TABLE stored_availability (
    run_id INTEGER PRIMARY KEY, measured REAL, unserved REAL, share REAL);
CREATE TABLE stored_warnings (
    run_id INTEGER, position INTEGER, kind TEXT, text TEXT, assumption INTEGER,
    PRIMARY KEY (run_id, position)) WITHOUT ROWID;
CREATE TABLE stored_verdicts (run_id INTEGER PRIMARY KEY, pass INTEGER, text TEXT);
CREATE TABLE stored_metrics (
    run_id INTEGER, position INTEGER, name INTEGER, value REAL, unit INTEGER,
    PRIMARY KEY (run_id, position)) WITHOUT ROWID;
CREATE TABLE stored_attributes (
    run_id INTEGER, position INTEGER, object INTEGER, attribute INTEGER, value INTEGER,
    default_value INTEGER, PRIMARY KEY (run_id, position)) WITHOUT ROWID;

DROP VIEW receptions;
CREATE VIEW receptions AS SELECT
    s.run_id, b.started / 1e9 AS time_s, b.call_id, s.burst_id, {b.talker} AS talker,
    {s.listener} AS listener, b.frames AS frames_sent, played AS frames_played,
    transit / 1e6 AS transit_ms, mouth_to_ear / 1e6 AS mouth_to_ear_ms, due AS frames_due,
    late AS frames_late, clipped / 1e6 AS clipped_ms
FROM stored_receptions s CROSS JOIN stored_bursts b
    ON b.run_id = s.run_id AND b.burst_id = s.burst_id;

DROP VIEW kpi_samples;
CREATE VIEW kpi_samples AS SELECT
    s.run_id, {s.kpi} AS kpi, time / 1e9 AS time_s,
    coalesce(c.joined_call_id, s.call_id) AS call_id, {s.user} AS user, value / 1e6 AS value_ms
FROM stored_kpi_samples s LEFT JOIN stored_calls c
    ON c.run_id = s.run_id AND c.call_id = s.call_id
UNION ALL SELECT run_id, 'mouth-to-ear', time_s, call_id, listener, mouth_to_ear_ms
FROM runs CROSS JOIN receptions USING (run_id) WHERE time_s >= measure_from_s
UNION ALL SELECT run_id, 'clipping', time_s, call_id, listener, clipped_ms
FROM runs CROSS JOIN stored_kpis USING (run_id) CROSS JOIN receptions USING (run_id)
WHERE kpi = 'clipping' AND time_s >= measure_from_s;

DROP VIEW kpi_summary;
CREATE VIEW kpi_summary AS SELECT
    run_id, kpi, samples, misses, p50 / 1e6 AS p50_ms, p95 / 1e6 AS p95_ms, p99 / 1e6 AS p99_ms,
    time_limit / 1e6 AS limit_ms, share AS required_share,
    1.0 * (samples - misses) / samples AS met_share,
    1.0 * (samples - misses) / samples >= share AS pass, without_value AS misses_without_value,
    p999 / 1e6 AS p999_ms, early_misses
FROM stored_kpis;

CREATE VIEW service_gaps AS SELECT
    run_id, {s.user} AS user, started / 1e9 AS start_s, ended / 1e9 AS end_s, {s.cause} AS cause
FROM stored_service_gaps s;

CREATE VIEW unspoken AS SELECT
    run_id, time / 1e9 AS time_s, {s.user} AS user, {s.team} AS group_name, {s.cause} AS cause,
    frames, listeners, frames * listeners AS frames_lost
FROM stored_unspoken s;

CREATE VIEW availability AS SELECT
    run_id, measured AS user_s, measured - unserved AS served_s,
    (measured - unserved) / measured AS served_share, share AS required_share,
    (measured - unserved) / measured >= share - 1e-12 AS pass
FROM stored_availability;

CREATE VIEW kpi_results AS SELECT
    run_id, position, kpi, time_limit / 1e6 AS limit_ms, share AS required_share,
    1.0 * (samples - misses) / samples AS met_share,
    1.0 * (samples - misses) / samples >= share AS pass
FROM stored_kpis
UNION ALL SELECT run_id, 100, 'voice-loss', NULL, 1 - limit_share, 1 - lost_share, pass
FROM voice_loss
UNION ALL SELECT run_id, 101, 'availability', NULL, required_share, served_share, pass
FROM availability;

CREATE VIEW metrics AS SELECT run_id, {s.name} AS name, value, {s.unit} AS unit, position
FROM stored_metrics s;

CREATE VIEW run_attributes AS SELECT
    run_id, {s.object} AS object, {s.attribute} AS attribute, {s.value} AS value,
    {s.default_value} AS default_value, position
FROM stored_attributes s;

CREATE VIEW run_warnings AS SELECT run_id, kind, text, assumption FROM stored_warnings;

CREATE VIEW verdicts AS SELECT
    run_id, CASE WHEN status IN ('complete', 'interrupted') THEN pass END AS pass,
    CASE WHEN status IN ('complete', 'interrupted') THEN text
         ELSE 'No verdict: the run is unfinished, with the status "' || status || '".' END AS text
FROM runs LEFT JOIN stored_verdicts USING (run_id);
)sql";

std::string
ExpandNames(const std::string& views)
{
    std::string expanded;
    for (const char c : views)
    {
        if (c == '{')
        {
            expanded += "(SELECT text FROM stored_names WHERE run_id = s.run_id AND id = ";
        }
        else
        {
            expanded += c == '}' ? ')' : c;
        }
    }
    return expanded;
}

} // namespace

const std::vector<std::string>&
ResultsMigrations()
{
    static const std::vector<std::string> migrations{TABLES_1 + ExpandNames(VIEWS_1) +
                                                         SweepSchema(),
                                                     ExpandNames(CHANGES_2),
                                                     ExpandNames(CHANGES_3) + PooledSweepSchema()};
    return migrations;
}

} // namespace ns3::mcptt
