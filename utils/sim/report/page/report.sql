-- SPDX-License-Identifier: GPL-2.0-only
--
-- What a report holds. Each query gives one JSON value a row, and the page gets them as an array
-- under its name. ?1 is the run and ?2 the call. Results stay small however large the run is.

-- name: run
SELECT json_object(
    'id', run_id, 'status', status, 'seed', seed, 'run', run, 'detail', detail,
    'simulated', simulated_s, 'started', started_utc, 'module', module_version, 'ns3', ns3_version,
    'scenario', CASE WHEN length(scenario) <= 100000 THEN scenario END,
    'scenarioLength', length(scenario), 'command', command_line,
    'runs', (SELECT count(*) FROM runs),
    'users', (SELECT count(*) FROM users WHERE run_id = ?1),
    'framesDue', (SELECT frames_due FROM voice_loss WHERE run_id = ?1),
    'framesLost', (SELECT frames_lost FROM voice_loss WHERE run_id = ?1),
    'lossLimit', (SELECT limit_share FROM voice_loss WHERE run_id = ?1),
    'lossPass', (SELECT pass FROM voice_loss WHERE run_id = ?1),
    'framesLate', (SELECT sum(frames_late) FROM receptions WHERE run_id = ?1),
    'measureFrom', measure_from_s,
    'pass', (SELECT pass FROM verdicts WHERE run_id = ?1),
    'verdict', (SELECT text FROM verdicts WHERE run_id = ?1),
    'served', (SELECT served_share FROM availability WHERE run_id = ?1),
    'servedRequired', (SELECT required_share FROM availability WHERE run_id = ?1),
    'servedPass', (SELECT pass FROM availability WHERE run_id = ?1),
    'blocked', (SELECT sum(blocked) FROM arrivals WHERE run_id = ?1))
FROM runs WHERE run_id = ?1;

-- name: warnings
SELECT json_object('text', text, 'of', count(*) OVER ())
FROM run_warnings WHERE run_id = ?1 AND NOT assumption LIMIT 20;

-- name: gaps
SELECT json_object('cause', cause, 'users', count(DISTINCT user), 'seconds', sum(end_s - start_s),
                   'longest', max(end_s - start_s))
FROM service_gaps WHERE run_id = ?1 GROUP BY cause ORDER BY sum(end_s - start_s) DESC, cause;

-- name: parameters
SELECT json_object('key', key, 'value', value) FROM run_parameters WHERE run_id = ?1;

-- name: attributes
-- Objects with the same change share a row, which names the first of them.
SELECT json_object('object', object, 'objects', count(*), 'attribute', attribute, 'value', value,
                   'default', default_value, 'first', min(position), 'of', count(*) OVER ())
FROM run_attributes WHERE run_id = ?1
GROUP BY attribute, value, default_value ORDER BY min(position) LIMIT 200;

-- name: metrics
SELECT json_object('name', name, 'value', value, 'unit', unit) FROM metrics WHERE run_id = ?1;

-- name: kpis
SELECT json_object(
    'kpi', kpi, 'samples', samples, 'misses', misses, 'never', misses_without_value,
    'p50', p50_ms, 'p95', p95_ms, 'p99', p99_ms, 'p999', p999_ms, 'limit', limit_ms,
    'required', required_share, 'met', met_share, 'pass', pass)
FROM kpi_summary WHERE run_id = ?1;

-- name: apart
SELECT json_object('name', reason, 'count', sum(requests))
FROM kpi_apart WHERE run_id = ?1 GROUP BY reason;

-- name: outcomes
SELECT json_object('name', outcome, 'count', count(*))
FROM calls WHERE run_id = ?1 GROUP BY outcome ORDER BY count(*) DESC;

-- name: distributions
-- Samples that agree in three digits, and lie on one side of the limit, share a point at the
-- largest of them. Every point is therefore on the exact distribution.
WITH limits AS MATERIALIZED (SELECT kpi, limit_ms FROM kpi_summary WHERE run_id = ?1),
steps AS (
    SELECT kpi, max(value_ms) AS ms, count(*) AS samples
    FROM kpi_samples CROSS JOIN limits USING (kpi) WHERE run_id = ?1 AND value_ms IS NOT NULL
    GROUP BY kpi, printf('%.2e', value_ms), value_ms < limit_ms)
SELECT json_array(kpi, ms, sum(samples) OVER (PARTITION BY kpi ORDER BY ms))
FROM steps ORDER BY kpi, ms;

-- name: cellLoad
-- Time, then the mean and the highest sample of the uplink and of the downlink, in 150 spans.
SELECT json_array(round(avg(time_s), 3), round(avg(uplink_share), 4), round(max(uplink_share), 4),
                  round(avg(downlink_share), 4), round(max(downlink_share), 4))
FROM cell_load WHERE run_id = ?1
GROUP BY CAST(150 * time_s / (SELECT max(time_s) FROM cell_load WHERE run_id = ?1) AS INTEGER)
ORDER BY min(time_s);

-- name: busiestCells
SELECT json_object(
    'cell', cell, 'users', max(users), 'up', avg(uplink_share), 'upPeak', max(uplink_share),
    'down', avg(downlink_share), 'downPeak', max(downlink_share))
FROM cell_load WHERE run_id = ?1 GROUP BY cell
ORDER BY max(avg(uplink_share), avg(downlink_share)) DESC, cell LIMIT 5;

-- name: servers
WITH spans AS (
    SELECT entity, avg(time_s) AS time_s, count(*) AS samples, avg(utilisation) AS used,
           max(queue_length) AS queue, sum(served) AS served, sum(refused) AS refused,
           sum(served * mean_wait_ms) AS waited
    FROM server_load WHERE run_id = ?1
    GROUP BY entity, CAST(150 * time_s / (SELECT max(time_s) FROM server_load WHERE run_id = ?1)
                          AS INTEGER))
SELECT json_object(
    'entity', entity, 'used', sum(used * samples) / sum(samples), 'queue', max(queue),
    'served', sum(served), 'refused', sum(refused), 'wait', sum(waited) / sum(served),
    'of', count(*) OVER (),
    'series', json(json_group_array(json_array(round(time_s, 3), round(used, 4), queue))))
FROM spans GROUP BY entity ORDER BY sum(used * samples) DESC, entity LIMIT 6;

-- name: losses
SELECT json_object('cause', cause, 'protocol', protocol, 'packets', sum(packets))
FROM losses WHERE run_id = ?1 GROUP BY cause, protocol ORDER BY sum(packets) DESC, cause, protocol;

-- name: failures
SELECT json_object('what', what, 'count', count(*)) FROM (
    SELECT 'Call ' || outcome || coalesce(', SIP ' || nullif(sip_status, 0), '')
               || coalesce(', warning ' || nullif(warning, 0), '') AS what
    FROM calls WHERE run_id = ?1 AND outcome IN ('rejected', 'timed-out', 'not-allowed')
    UNION ALL SELECT 'Press failed' || coalesce(': ' || cause, '')
    FROM floor_requests WHERE run_id = ?1 AND outcome = 'failed'
    UNION ALL SELECT 'Burst that a listener never heard'
    FROM receptions WHERE run_id = ?1 AND frames_played = 0)
GROUP BY what ORDER BY count(*) DESC, what;

-- name: cells
SELECT json_array(cell, x_m, y_m, azimuth) FROM cells WHERE run_id = ?1;

-- name: marks
-- A mark is a user, or with more than 2000 users those of one grade in a square of a 60 by 60 grid.
-- The grades: 0 no samples, 1 no miss, 2 misses, 3 less than a KPI's required share. Time without
-- service counts like misses.
WITH limits AS MATERIALIZED (
    SELECT kpi, limit_ms, required_share FROM kpi_summary WHERE run_id = ?1),
by_kpi AS (
    SELECT user, count(*) AS samples, sum(value_ms IS NULL OR value_ms >= limit_ms) AS misses,
           required_share
    FROM kpi_samples CROSS JOIN limits USING (kpi) WHERE run_id = ?1 GROUP BY user, kpi),
by_user AS MATERIALIZED (
    SELECT user AS name, sum(samples) AS samples, sum(misses) AS misses,
           max(1 + (misses > 0) + (1.0 * (samples - misses) / samples < required_share)) AS grade
    FROM by_kpi GROUP BY user),
area AS MATERIALIZED (
    SELECT count(*) > 2000 AS crowded, min(x_m) AS west, min(y_m) AS south,
           max(max(x_m) - min(x_m), max(y_m) - min(y_m), 1) / 60.0 AS side
    FROM users WHERE run_id = ?1),
unserved AS MATERIALIZED (
    SELECT text AS name, 2 + (1 - t.unserved / t.measured < share) AS gap_grade
    FROM stored_service_times t JOIN stored_availability USING (run_id)
    JOIN stored_names n ON n.run_id = t.run_id AND id = user
    WHERE t.run_id = ?1 AND t.unserved > 0),
placed AS (
    SELECT *, max(coalesce(grade, 0), coalesce(gap_grade, 0)) AS result
    FROM users CROSS JOIN area LEFT JOIN by_user USING (name) LEFT JOIN unserved USING (name)
    WHERE run_id = ?1)
SELECT CASE WHEN crowded
    THEN json_array(round(avg(x_m)), round(avg(y_m)), result, count(*), total(samples),
                    total(misses))
    ELSE json_array(round(x_m, 1), round(y_m, 1), result, 1, total(samples), total(misses), name,
                    mode, round(end_x_m, 1), round(end_y_m, 1)) END
FROM placed
GROUP BY result, iif(crowded, CAST((x_m - west) / side AS INTEGER) * 100
                              + CAST((y_m - south) / side AS INTEGER), name);

-- name: worstUsers
WITH limits AS MATERIALIZED (SELECT kpi, limit_ms FROM kpi_summary WHERE run_id = ?1),
missed AS (
    SELECT user, kpi, count(*) AS samples, sum(value_ms IS NULL OR value_ms >= limit_ms) AS misses
    FROM kpi_samples CROSS JOIN limits USING (kpi) WHERE run_id = ?1 GROUP BY user, kpi
    HAVING misses > 0 ORDER BY misses DESC, samples, user LIMIT 8)
SELECT json_object('user', user, 'kpi', kpi, 'samples', samples, 'misses', misses) FROM missed;

-- name: slowest
-- For each KPI of access, the slowest sample of each of five calls, with the times (ms after its
-- start) at which its messages passed the ends of the access network.
WITH worst AS (
    SELECT call_id, user, kpi, time_s, max(value_ms) AS ms FROM kpi_samples
    WHERE run_id = ?1 AND kpi IN ('access', 'emergency-access', 'end-to-end-access')
        AND value_ms IS NOT NULL
    GROUP BY kpi, call_id),
slow AS MATERIALIZED (
    SELECT *, row_number() OVER (ORDER BY kpi, place) AS id, time_s + ms / 1e3 + 1e-9 AS end_s
    FROM (SELECT *, row_number() OVER (PARTITION BY kpi ORDER BY ms DESC, call_id) AS place
          FROM worst)
    WHERE place <= 5),
labels AS MATERIALIZED (
    SELECT c.call_id, id AS shown, user, time_s AS start_s, end_s
    FROM slow CROSS JOIN calls c
        ON c.run_id = ?1 AND slow.call_id IN (c.call_id, c.joined_call_id)),
m AS MATERIALIZED (
    SELECT shown, time_s, event, name, entity = user AS at_user, peer = user AS with_user,
           entity GLOB 'pf:*' AND NOT (peer GLOB 'pf:*' OR peer GLOB 'cf:*' OR peer GLOB 'ncf:*')
               AS at_edge
    FROM messages CROSS JOIN labels USING (call_id)
    WHERE run_id = ?1 AND time_s BETWEEN start_s AND end_s AND protocol != 'rtp'),
asked AS MATERIALIZED (
    SELECT slow.*,
        (SELECT min(time_s) FROM m WHERE shown = id AND at_user AND event = 'tx') AS sent,
        (SELECT min(time_s) FROM m WHERE shown = id AND at_edge AND with_user AND event = 'rx')
            AS arrived,
        (SELECT name FROM m WHERE shown = id AND at_user AND event = 'rx'
         ORDER BY time_s DESC LIMIT 1) AS reply,
        (SELECT count(*) FROM m WHERE shown = id AND event = 'drop' AND (at_user OR with_user))
            AS lost
    FROM slow),
replied AS MATERIALIZED (
    SELECT *,
        (SELECT min(time_s) FROM m WHERE shown = id AND at_edge AND with_user AND event = 'tx'
         AND name = reply AND time_s >= arrived) AS answered,
        (SELECT min(time_s) FROM m WHERE shown = id AND at_edge AND NOT with_user
         AND event = 'tx' AND name IN ('INVITE', 'Connect') AND time_s >= arrived) AS invited
    FROM asked)
SELECT json_object(
    'call', call_id, 'user', user, 'kpi', kpi, 'time', time_s, 'ms', ms, 'lost', lost,
    'offNetwork', (SELECT type GLOB 'off-network*' FROM calls c
                   WHERE run_id = ?1 AND c.call_id = r.call_id),
    'sent', (sent - time_s) * 1e3, 'arrived', (arrived - time_s) * 1e3,
    'invited', (invited - time_s) * 1e3,
    'accepted', ((SELECT min(time_s) FROM m WHERE shown = id AND at_edge AND NOT with_user
                  AND event = 'rx' AND name IN ('180 INVITE', '200 INVITE', 'Acknowledge')
                  AND time_s BETWEEN invited AND answered AND kpi = 'end-to-end-access')
                 - time_s) * 1e3,
    'answered', (answered - time_s) * 1e3)
FROM replied r ORDER BY id;

-- name: slowestVoice
SELECT json_object('call', call_id, 'user', listener, 'time', time_s, 'ms', max(mouth_to_ear_ms),
                   'transit', transit_ms)
FROM receptions WHERE run_id = ?1 AND mouth_to_ear_ms IS NOT NULL
GROUP BY call_id ORDER BY max(mouth_to_ear_ms) DESC, call_id LIMIT 10;

-- name: call
SELECT json_object('id', call_id, 'start', requested_s, 'end', ended_s)
FROM calls WHERE run_id = ?1 AND call_id = coalesce(
    (SELECT joined_call_id FROM calls WHERE run_id = ?1 AND call_id = ?2), ?2);

-- name: machines
-- The first 500 changes of state of each machine of the entities in the JSON array ?3.
WITH whole AS (
    SELECT coalesce(joined_call_id, call_id) AS id FROM calls WHERE run_id = ?1 AND call_id = ?2),
changes AS (
    SELECT entity, machine, seq, time_s, from_state, to_state, event,
           row_number() OVER (PARTITION BY entity, machine ORDER BY seq) AS number,
           count(*) OVER (PARTITION BY entity, machine) AS total
    FROM transitions
    WHERE run_id = ?1 AND call_id IN (
            SELECT call_id FROM calls, whole WHERE run_id = ?1 AND id IN (call_id, joined_call_id))
        AND entity IN (SELECT value FROM json_each(?3)) AND from_state != to_state)
SELECT json_object(
    'entity', entity, 'machine', machine, 'cut', total > 500,
    'changes', json_group_array(json_array(number, time_s, from_state, to_state, event)))
FROM changes WHERE number <= 500 GROUP BY entity, machine ORDER BY min(seq);

-- name: sweeps
-- The five newest.
WITH shown AS MATERIALIZED (
    SELECT sweep, max(run_id) AS newest, count(*) OVER () AS sweeps
    FROM sweep_runs GROUP BY sweep ORDER BY newest DESC LIMIT 5),
figures AS MATERIALIZED (
    SELECT sweep, point, json_group_array(json_object(
        'kpi', kpi, 'limit', limit_ms, 'required', required_share, 'verdict', verdict, 'pass', pass,
        'met', json_array(met_share, met_low, met_high),
        'p50', json_array(p50_ms, p50_low_ms, p50_high_ms),
        'p95', json_array(p95_ms, p95_low_ms, p95_high_ms),
        'p99', json_array(p99_ms, p99_low_ms, p99_high_ms))) AS kpis
    FROM sweep_kpis GROUP BY sweep, point),
own AS MATERIALIZED (
    SELECT sweep, point, json_group_array(json_object(
        'name', name, 'unit', unit, 'without', runs_without_value,
        'mean', json_array(mean, low, high))) AS metrics
    FROM sweep_metrics WHERE position <= 20 GROUP BY sweep, point),
outcomes AS MATERIALIZED (SELECT sweep, point, verdict FROM sweep_verdicts),
points AS (
    SELECT sweep, json_object(
        'name', point, 'order', min(first_run_id), 'runs', runs, 'failed', failed_runs,
        'verdict', verdict,
        'keys', json_group_array(json_object('position', position, 'key', key, 'value', value,
                                             'number', number, 'unit', unit)),
        'kpis', json(coalesce(kpis, '[]')), 'metrics', json(coalesce(metrics, '[]'))) AS point
    FROM sweep_points JOIN outcomes USING (sweep, point) LEFT JOIN figures USING (sweep, point)
    LEFT JOIN own USING (sweep, point)
    GROUP BY sweep, sweep_points.point)
SELECT json_object(
    'id', sweep, 'of', sweeps,
    'points', json((SELECT json_group_array(json(point)) FROM points WHERE sweep = shown.sweep)),
    'sizings', json((SELECT json_group_array(json_object(
        'key', key, 'least', least, 'verdict', verdict, 'value', value, 'text', text,
        'evidence', json(evidence))) FROM sizings WHERE sweep = shown.sweep)),
    'assumptions', json((SELECT json_group_array(text) FROM (
        SELECT text, max(run_id) FROM sweep_runs JOIN run_warnings USING (run_id)
        WHERE sweep = shown.sweep AND assumption
        GROUP BY kind, iif(kind = 'ideal-radio', text, '')))),
    'problems', json((SELECT json_group_array(json_object(
        'point', point, 'runs', runs, 'text', text, 'of', points)) FROM (
        SELECT point, count(*) AS runs, count(*) OVER () AS points,
               coalesce(min(nullif(error, '')), min(nullif(warnings, ''))) AS text
        FROM sweep_runs WHERE sweep = shown.sweep AND (error != '' OR warnings != '')
        GROUP BY point ORDER BY count(nullif(error, '')) DESC, min(run_id) LIMIT 5))))
FROM shown ORDER BY newest DESC;
