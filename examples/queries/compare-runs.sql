-- What changed from run to run, and what was the verdict on each?
-- "passed" is NULL if the run is not complete, or if it had no traffic.
SELECT run_id, status,
       (SELECT group_concat(key || '=' || value, ' ') FROM run_parameters AS p
        WHERE p.run_id = runs.run_id) AS parameters,
       CASE status WHEN 'complete' THEN verdicts.pass END AS passed,
       round(lost_share, 4) AS lost_share, round(served_share, 4) AS served_share
FROM runs JOIN verdicts USING (run_id)
LEFT JOIN voice_loss USING (run_id) LEFT JOIN availability USING (run_id)
ORDER BY run_id;
