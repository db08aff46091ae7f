// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-sweep-schema.h"

namespace ns3::mcptt
{
namespace
{

constexpr const char* TABLES = R"sql(
CREATE TABLE sweep_runs (
    run_id INTEGER PRIMARY KEY, sweep TEXT, point TEXT, replication INTEGER, error TEXT,
    warnings TEXT);
CREATE TABLE stored_sweep_values (
    run_id INTEGER, position INTEGER, key TEXT, value TEXT, number REAL, unit TEXT,
    PRIMARY KEY (run_id, position)) WITHOUT ROWID;
CREATE TABLE sizings (
    sweep TEXT, key TEXT, range TEXT, least INTEGER, runs INTEGER, verdict TEXT, value TEXT,
    first_failing TEXT, sure_pass TEXT, sure_fail TEXT, kpi TEXT, resource TEXT, text TEXT,
    evidence TEXT, PRIMARY KEY (sweep, range, least, runs));

CREATE VIEW sweep_points AS SELECT
    sweep, point, position, key, value, number, unit, min(run_id) AS first_run_id,
    sum(status = 'complete') AS runs, sum(status = 'failed') AS failed_runs
FROM sweep_runs JOIN runs USING (run_id) JOIN stored_sweep_values USING (run_id)
GROUP BY sweep, point, position;
)sql";

// Many clients have neither sqrt() nor statistics, so `roots` is Newton's method. Student's t at
// 97.5 % is a table below ten degrees of freedom, and from there on the series of Abramowitz and
// Stegun 26.7.5, which is then good to 0.0001.
constexpr const char* INTERVALS = R"sql(
CREATE VIEW sweep_kpis AS WITH
replications AS (
    SELECT sweep, point, k.* FROM sweep_runs JOIN runs USING (run_id) JOIN (
        SELECT run_id, kpi, samples, misses, limit_ms, required_share, p50_ms, p95_ms, p99_ms
        FROM kpi_summary
        UNION ALL SELECT run_id, 'voice-loss', due, lost, NULL, 1 - limit_share, NULL, NULL, NULL
        FROM stored_voice_loss) k USING (run_id)
    WHERE status = 'complete' AND samples > 0),
figures AS (
    SELECT sweep, point, kpi, samples, misses, limit_ms, required_share, figure,
           CASE figure WHEN 'met' THEN 1.0 * (samples - misses) / samples
               WHEN 'p50' THEN p50_ms WHEN 'p95' THEN p95_ms ELSE p99_ms END AS x
    FROM replications, (SELECT 'met' AS figure UNION ALL VALUES ('p50'), ('p95'), ('p99'))),
moments AS (
    SELECT sweep, point, kpi, figure, count(*) AS n, count(*) - 1.0 AS df, sum(samples) AS samples,
           sum(misses) AS misses, limit_ms, required_share,
           CASE WHEN count(x) = count(*) THEN avg(x) END AS mean,
           sum(deviation * deviation) / (count(*) - 1) / count(*) AS variance
    FROM (SELECT *, x - avg(x) OVER (PARTITION BY sweep, point, kpi, figure) AS deviation
          FROM figures)
    GROUP BY sweep, point, kpi, figure),
intervals AS (
    SELECT *, CASE df WHEN 1 THEN 12.706205 WHEN 2 THEN 4.302653 WHEN 3 THEN 3.182446
        WHEN 4 THEN 2.776445 WHEN 5 THEN 2.570582 WHEN 6 THEN 2.446912 WHEN 7 THEN 2.364624
        WHEN 8 THEN 2.306004 WHEN 9 THEN 2.262157
        ELSE 1.959964 + (2.372271 + (2.822499 + (2.555850 + 1.589534 / df) / df) / df) / df END
        * CASE WHEN variance < 1e-24 THEN 0 ELSE (
            WITH RECURSIVE roots(root, step) AS (
                SELECT 1 + variance, 0
                UNION ALL SELECT (root + variance / root) / 2, step + 1 FROM roots WHERE step < 60)
            SELECT min(root) FROM roots) END AS half
    FROM moments),
kpis AS (
    SELECT sweep, point, kpi, n AS runs, samples, misses, limit_ms, required_share,
           max(CASE figure WHEN 'met' THEN mean END) AS met_share,
           max(CASE figure WHEN 'met' THEN max(mean - half, 0.0) END) AS met_low,
           max(CASE figure WHEN 'met' THEN min(mean + half, 1.0) END) AS met_high)sql";

// `excess` is the misses beyond those allowed, for the score test of a binomial share. 1e-12 keeps
// a share that equals the required one from failing through rounding.
constexpr const char* VERDICTS = R"sql(
    FROM intervals GROUP BY sweep, point, kpi)
SELECT *, met_share >= required_share - 1e-12 AS pass, (
    SELECT CASE WHEN required_share = 1 THEN
                    CASE WHEN misses > 0 THEN 'fail' WHEN samples >= 73 AND runs > 1 THEN 'pass'
                         ELSE 'unsure' END
                WHEN excess * excess < 3.841459 * samples * required_share * (1 - required_share)
                    THEN 'unsure'
                WHEN excess <= 0 AND met_low >= required_share - 1e-12 THEN 'pass'
                WHEN excess > 0 AND met_high < required_share - 1e-12 THEN 'fail'
                ELSE 'unsure' END
    FROM (SELECT misses - samples * (1 - required_share) AS excess)) AS verdict
FROM kpis;
)sql";

// The program works out the tables `pooled_*` from the runs. If runs of a point have been deleted
// since then, its figures would be wrong, so the views leave that point out.
constexpr const char* POOLED = R"sql(
ALTER TABLE sizings ADD COLUMN unaffected TEXT;
CREATE TABLE pooled_points (
    sweep TEXT, point TEXT, runs INTEGER, run_id_sum INTEGER,
    PRIMARY KEY (sweep, point)) WITHOUT ROWID;
CREATE TABLE pooled_kpis (
    sweep TEXT, point TEXT, position INTEGER, kpi TEXT, runs INTEGER, samples INTEGER,
    misses INTEGER, independent_samples REAL, limit_ms REAL, required_share REAL, met_share REAL,
    met_low REAL, met_high REAL, pass INTEGER, verdict TEXT,
    p50_ms REAL, p50_low_ms REAL, p50_high_ms REAL, p95_ms REAL, p95_low_ms REAL, p95_high_ms REAL,
    p99_ms REAL, p99_low_ms REAL, p99_high_ms REAL, p999_ms REAL, p999_low_ms REAL,
    p999_high_ms REAL, PRIMARY KEY (sweep, point, position)) WITHOUT ROWID;
CREATE TABLE pooled_metrics (
    sweep TEXT, point TEXT, position INTEGER, name TEXT, unit TEXT, runs INTEGER, mean REAL,
    low REAL, high REAL, minimum REAL, maximum REAL,
    PRIMARY KEY (sweep, point, position)) WITHOUT ROWID;
CREATE INDEX sweep_runs_by_point ON sweep_runs (sweep, point);

DROP VIEW sweep_kpis;
CREATE VIEW sweep_kpis AS SELECT
    sweep, point, kpi, k.runs, samples, misses, limit_ms, required_share, met_share, met_low,
    met_high, p50_ms, p50_low_ms, p50_high_ms, p95_ms, p95_low_ms, p95_high_ms, p99_ms, p99_low_ms,
    p99_high_ms, pass, verdict, p999_ms, p999_low_ms, p999_high_ms, independent_samples
FROM pooled_points p CROSS JOIN pooled_kpis k USING (sweep, point)
WHERE p.runs <= (SELECT count(*) FROM sweep_runs r JOIN runs USING (run_id)
                 WHERE r.sweep = p.sweep AND r.point = p.point AND status = 'complete');

CREATE VIEW sweep_metrics AS SELECT
    sweep, point, name, unit, m.runs, p.runs - m.runs AS runs_without_value, mean, low, high,
    minimum, maximum, position
FROM pooled_points p CROSS JOIN pooled_metrics m USING (sweep, point)
WHERE p.runs <= (SELECT count(*) FROM sweep_runs r JOIN runs USING (run_id)
                 WHERE r.sweep = p.sweep AND r.point = p.point AND status = 'complete');

CREATE VIEW sweep_verdicts AS SELECT
    sweep, point, passing_runs, untested, unmeasured,
    CASE WHEN worst = 0 OR failed_runs = 0 AND traffic THEN worst END AS pass,
    CASE WHEN failing > 0 THEN 'fail'
         WHEN failed_runs = 0 AND traffic AND unsure = 0 AND unmeasured IS NULL THEN 'pass'
         ELSE 'unsure' END AS verdict
FROM (SELECT sweep, point, count(error) AS failed_runs, count(nullif(pass, 0)) AS passing_runs
      FROM sweep_runs JOIN verdicts USING (run_id) GROUP BY sweep, point)
LEFT JOIN (SELECT sweep, point, min(CASE WHEN required_share > 0 THEN pass END) AS worst,
                  sum(verdict = 'fail') AS failing, sum(verdict = 'unsure') AS unsure,
                  max(kpi != 'availability') AS traffic
           FROM sweep_kpis GROUP BY sweep, point) USING (sweep, point)
LEFT JOIN (SELECT sweep, point, group_concat(kpi, ', ') AS untested,
                  group_concat(CASE WHEN early_misses > 0 THEN kpi END, ', ') AS unmeasured
           FROM (SELECT sweep, point, kpi, sum(early_misses) AS early_misses
                 FROM sweep_runs JOIN stored_kpis USING (run_id) WHERE share > 0
                 GROUP BY sweep, point, position HAVING sum(samples) = 0)
           GROUP BY sweep, point) USING (sweep, point);
)sql";

std::string
PercentileColumns(const std::string& name)
{
    const std::string when = ",\n           max(CASE figure WHEN '" + name + "' THEN ";
    return when + "mean END) AS " + name + "_ms" + when + "max(mean - half, 0.0) END) AS " + name +
           "_low_ms" + when + "mean + half END) AS " + name + "_high_ms";
}

} // namespace

std::string
SweepSchema()
{
    return std::string(TABLES) + INTERVALS + PercentileColumns("p50") + PercentileColumns("p95") +
           PercentileColumns("p99") + VERDICTS;
}

std::string
PooledSweepSchema()
{
    return POOLED;
}

} // namespace ns3::mcptt
