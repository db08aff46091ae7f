// SPDX-License-Identifier: GPL-2.0-only

// The verdict on a run, and its KPIs.

function runVerdict({ run: [run], warnings }) {
    const [kind, headline] = run.pass === null ? ["unsure", `No verdict on run ${run.id}`]
        : run.pass ? ["passes", `Run ${run.id} passes`] : ["fails", `Run ${run.id} fails`];
    return verdict(kind, headline, run.verdict.split("\n"),
                   warnings.map(({ text }) => `Warning: ${text}`),
                   warnings[0]?.of > warnings.length &&
                       `The view run_warnings has all ${number(warnings[0].of)} warnings.`);
}

function availabilityPart({ run: [run], gaps }) {
    return run.served !== null && [
        element("p", `Availability: users had service for ${metPercent(run.served)} of their time, `,
                `and ${percent(run.servedRequired, 3)} is required: `,
                passMark(run.servedPass, run.servedRequired), "."),
        gaps.length > 0 && table(
            ["Cause of gaps in service", "Users", "User-seconds", "Longest (s)"],
            gaps.map((gap) => [gap.cause, number(gap.users), number(gap.seconds, 1),
                               number(gap.longest, 1)])),
    ];
}

function metricsTable({ metrics }) {
    const figure = (value) => (value === null ? "no value" : String(Number(value.toPrecision(9))));
    return metrics.length > 0 && table(
        ["Metric", "Value", "Unit"], metrics.map(({ name, value, unit }) => [name, figure(value), unit]));
}

function kpiTable({ run: [run], kpis, outcomes, apart }) {
    const rank = (kpi, ms) => (kpi.samples && ms === null ? "never" : number(ms, 1));
    return kpis.length > 0 && [
        table(
            ["KPI", "Samples", "Misses", "p50 (ms)", "p95 (ms)", "p99 (ms)", "p99.9 (ms)",
             "Limit (ms)", "Required", "Met", "Result"],
            kpis.map((kpi) => [
                kpi.kpi, number(kpi.samples), number(kpi.misses), rank(kpi, kpi.p50),
                rank(kpi, kpi.p95), rank(kpi, kpi.p99), rank(kpi, kpi.p999), number(kpi.limit, 3),
                percent(kpi.required, 3), metPercent(kpi.met), passMark(kpi.pass, kpi.required),
            ])),
        note(`${counted(run.users, "user")}, ${number(run.simulated, 1)} s`,
             run.measureFrom > 0 ? `, measured from ${number(run.measureFrom, 3)} s. ` : ". ",
             `Call attempts: ${tally(outcomes) || "none"}. `,
             run.blocked > 0 && `Generated calls that were blocked: ${number(run.blocked)}. `,
             apart.length > 0 && `Requests that are no samples: ${tally(apart)}. `,
             run.framesDue > 0 && `Voice lost: ${percent(run.framesLost / run.framesDue, 3)}` +
                 (run.lossLimit === null ? "." : `, with a limit of ${percent(run.lossLimit, 3)}.`)),
    ];
}

function distribution(kpi, steps) {
    const points = steps.map(([, ms, samples]) => [ms, (100 * samples) / kpi.samples]);
    const [least, most] = points.length ? [points[0][0], points.at(-1)[0]] : [0, 0];
    const end = 1.1 * Math.max(most, kpi.limit);
    const wide = least > 0 && most > 5 * kpi.limit;
    const x = wide ? { type: "logarithmic", min: Math.min(least, kpi.limit) / 2, max: end }
                   : { min: 0, suggestedMax: end };
    return lineFigure(
        kpi.kpi,
        [passMark(kpi.pass, kpi.required),
         `: ${metPercent(kpi.met)} of ${counted(kpi.samples, "sample")} in time`,
         kpi.never > 0 && `; ${number(kpi.never)} never came`],
        [line(kpi.kpi, 0, [[least, 0], ...points, [end, points.at(-1)?.[1] ?? 0]],
              { stepped: true, clip: 2 })],
        { x: axis("Delay (ms)", { ...x, ticks: { maxRotation: 0 } }),
          y: axis("Samples within it (%)", { min: 0, max: 100 }) },
        [rule("x", kpi.limit, `limit ${number(kpi.limit, 3)} ms`),
         rule("y", 100 * kpi.required, `required ${percent(kpi.required, 3)}`)]);
}

function distributionsSection({ kpis, distributions }) {
    const tested = kpis.filter((kpi) => kpi.samples > 0);
    if (!tested.length) {
        return missing(kpis.length ? "No KPI has a sample in this run." : UNFINISHED);
    }
    return [
        lead("A KPI passes if its curve reaches the required share to the left of the limit. ",
             "Failed requests and unheard bursts keep a curve below 100 %."),
        element("div.charts", tested.map((kpi) =>
            distribution(kpi, distributions.filter(([name]) => name === kpi.kpi)))),
    ];
}
