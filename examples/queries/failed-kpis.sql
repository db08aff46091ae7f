-- Which KPIs failed, and by how much?
-- Lost voice and availability count too.
-- A KPI without samples neither passes nor fails, and is listed too.
SELECT run_id, kpi, CASE WHEN r.pass IS NULL THEN 'no samples' ELSE 'failed' END AS verdict,
       samples, misses, round(r.met_share, 4) AS met_share, r.required_share, p95_ms, r.limit_ms
FROM kpi_results AS r LEFT JOIN kpi_summary USING (run_id, kpi)
WHERE r.pass IS NOT 1
ORDER BY run_id, verdict, kpi;
