// SPDX-License-Identifier: GPL-2.0-only

// Sweeps, and the answers of `size`.

const KPI_ORDER = ["access", "emergency-access", "end-to-end-access", "mouth-to-ear", "late-entry",
                   "clipping", "voice-loss", "availability"];
const SHARE_TITLES = { "voice-loss": "frames played", "availability": "time with service" };
const MOST_POINT_ROWS = 60;
const MOST_METRICS = 20; // As in report.sql

/** A plugin that draws the interval from `low` to `high` of each point that has one. */
const intervalBars = {
    afterDatasetsDraw(chart) {
        const { ctx, scales, chartArea: area } = chart;
        ctx.save();
        ctx.beginPath();
        ctx.rect(area.left - 4, area.top - 1, area.width + 8, area.height + 2);
        ctx.clip();
        chart.data.datasets.forEach(({ data, borderColor }, index) => {
            const shown = chart.isDatasetVisible(index) ? data : [];
            ctx.strokeStyle = borderColor;
            for (const point of shown.filter(({ y, low }) => y !== null && low !== null)) {
                const x = scales.x.getPixelForValue(point.x);
                const [low, high] = [point.low, point.high ?? 2 * scales.y.max].map((value) =>
                    scales.y.getPixelForValue(Math.max(value, scales.y.min)));
                ctx.stroke(new Path2D(`M${x - 4} ${low}h8M${x} ${low}V${high}M${x - 4} ${high}h8`));
            }
        });
        ctx.restore();
    },
};

/** The key with the most values goes on the x axis. Each combination of the others is a curve. */
function arrange(points) {
    const valuesOf = (i) => unique(points.map((point) => point.keys[i].value));
    const sizes = points[0].keys.map((_, i) => valuesOf(i).length);
    const along = sizes.indexOf(Math.max(...sizes));
    const { key, unit } = points[0].keys[along];
    const numeric = points.every(({ keys }) => keys[along].number !== null);
    const names = valuesOf(along);
    const x = ({ keys }) => (numeric ? keys[along].number : names.indexOf(keys[along].value));
    const curves = new Map();
    for (const point of [...points].sort((a, b) => x(a) - x(b))) {
        const label = point.keys.filter((_, i) => i !== along)
            .map((other) => `${other.key} = ${other.value}`).join(", ");
        curves.set(label, [...(curves.get(label) ?? []), point]);
    }
    const named = { min: -0.5, max: names.length - 0.5, ticks: { callback: (i) => names[i] },
                    afterBuildTicks: (scale) => (scale.ticks = names.map((_, value) => ({ value }))) };
    return { x, curves, numeric, key,
             xAxis: () => axis(unit && numeric ? `${key} (${unit})` : key, numeric ? {} : named) };
}

/** The curves of a chart. `figureOf` gives a point's value and the two ends of its interval. */
function curveDatasets({ x, curves, numeric }, figureOf, factor = 1) {
    return [...curves].slice(0, COLOURS.length).map(([label, points], i) => ({
        ...line(label, i, [], { pointRadius: 3, showLine: numeric, clip: 5 }),
        data: points.map((point) => {
            const [y, low, high] = (figureOf(point) ?? [null, null, null])
                .map((value) => (value === null ? null : factor * value));
            return { x: x(point), y, low, high };
        }),
    }));
}

/** One figure of one KPI along a sweep. `factor` turns it into the unit of the axis. */
function curveFigure(layout, kpi, { name, factor, title, unit, bound }, marks) {
    const { curves, xAxis } = layout;
    const rowOf = (point) => point.kpis.find((row) => row.kpi === kpi);
    const datasets = curveDatasets(layout, (point) => rowOf(point)?.[name], factor);
    const rows = [...curves.values()].flat().map(rowOf).filter(Boolean);
    const bounds = unique(rows.map((row) => factor * row[bound]));
    const data = datasets.flatMap((dataset) => dataset.data).filter(({ y }) => y !== null);
    const values = [...data.flatMap((p) => [p.y, p.low ?? p.y, p.high ?? p.y]), ...bounds];
    const [least, most] = [Math.min(...values), Math.max(...values)];
    let range = { min: 0, suggestedMax: 1.05 * most };
    if (name === "met") {
        range = { suggestedMin: Math.max(0, least - (100 - least) / 5 - 0.1), max: 100 };
    } else if (data.some(({ y }) => y > 5 * Math.max(...bounds))) {
        range = { type: "logarithmic", suggestedMin: Math.min(...bounds) / 2, suggestedMax: most };
    }
    const never = rows.filter((row) => row[name][0] === null).length;
    return lineFigure(
        `${kpi}: ${title}`,
        [never > 0 && `No figure at ${counted(never, "point")}: too many samples never came. `,
         bounds.length > 1 && `The ${bound === "limit" ? "limit" : "required share"} varies.`],
        datasets, { x: xAxis(), y: axis(unit === "%" ? "Share (%)" : "Delay (ms)", range) },
        [intervalBars, ...marks,
         ...(bounds.length > 1 ? [] : [rule("y", bounds[0], `${bound} ${number(bounds[0], 3)} ${unit}`)])]);
}

function sweepCharts({ points, sizings }) {
    const layout = arrange(points);
    const marks = sizings.filter((s) => s.verdict === "found" && s.key === layout.key).flatMap((s) =>
        points.filter(({ keys }) => keys.some((k) => k.key === s.key && k.value === s.value))
            .slice(0, 1).map((point) => rule("x", layout.x(point), s.value)));
    const rows = points.flatMap((point) => point.kpis);
    const figures = KPI_ORDER.flatMap((kpi) => {
        const row = rows.find((each) => each.kpi === kpi);
        if (!row) {
            return [];
        }
        const isDelay = row.limit !== null;
        const name = row.required > 0.95 ? "p99" : "p95";
        return [
            { name: "met", factor: 100, title: SHARE_TITLES[kpi] ?? "samples in time",
              unit: "%", bound: "required" },
            isDelay && { name, factor: 1, title: `${name.slice(1)}th percentile`, unit: "ms",
                         bound: "limit" },
        ].filter(Boolean).map((what) => curveFigure(layout, kpi, what, marks));
    });
    return [
        figures.length ? element("div.charts", figures) : missing("No run has a KPI sample."),
        layout.curves.size > COLOURS.length && note(
            `The charts show ${COLOURS.length} of ${layout.curves.size} curves; sweep_kpis has all.`),
    ];
}

/** The mean of one of a program's own metrics along a sweep. */
function metricFigure(points, { name, unit }) {
    const layout = arrange(points);
    const rowOf = (point) => point.metrics.find((row) => row.name === name && row.unit === unit);
    const datasets = curveDatasets(layout, (point) => rowOf(point)?.mean);
    const ends = datasets.flatMap(({ data }) => data.flatMap(({ y, low, high }) => [y, low, high]))
        .filter((value) => value !== null);
    const partial = points.filter((point) => rowOf(point)?.without !== 0).length;
    return lineFigure(
        name,
        partial > 0 && `At ${counted(partial, "point")}, some or all runs have no value.`,
        datasets,
        { x: layout.xAxis(),
          y: axis(unit ? `Mean (${unit})` : "Mean",
                  { suggestedMin: ends.reduce((a, b) => Math.min(a, b), 0),
                    suggestedMax: ends.reduce((a, b) => Math.max(a, b), 0) }) },
        [intervalBars]);
}

function metricCharts({ points }) {
    const metrics = [...new Map(points.flatMap((point) => point.metrics)
        .map((row) => [`${row.name}\n${row.unit}`, row])).values()];
    return metrics.length > 0 && [
        element("h2", "Sweep metrics"),
        lead("The program's own metrics: the mean over each point's runs, with its 95 % confidence ",
             "interval. ",
             metrics.length >= MOST_METRICS &&
                 `These are the first ${MOST_METRICS}; the view sweep_metrics has all.`),
        element("div.charts",
                metrics.slice(0, MOST_METRICS).map((metric) => metricFigure(points, metric))),
    ];
}

function pointTable(points) {
    const kpis = KPI_ORDER.filter((kpi) => points.some((p) => p.kpis.some((r) => r.kpi === kpi)));
    const cell = (row) => (row
        ? element(row.verdict === "unsure" ? "span" : `span.${row.verdict}`, metPercent(row.met[0]),
                  { pass: " ✓", fail: " ✗", unsure: " ?" }[row.verdict])
        : "–");
    const sorted = [...arrange(points).curves.values()].flat();
    return [
        table([points[0].keys.map(({ key }) => key).join(", "), "Runs", ...kpis],
              sorted.slice(0, MOST_POINT_ROWS).map((point) => [
                  point.keys.map(({ value }) => value).join(", "),
                  number(point.runs) + (point.failed ? `, ${point.failed} failed` : ""),
                  ...kpis.map((kpi) => cell(point.kpis.find((row) => row.kpi === kpi)))])),
        note("The share of all samples that met each limit: ✓ passes and ✗ fails beyond doubt; ? needs more ",
             "runs or samples. ",
             points.length > MOST_POINT_ROWS &&
                 `These are ${MOST_POINT_ROWS} of ${number(points.length)} points.`),
    ];
}

function sizingVerdict({ key, least, verdict: outcome, value, text, evidence }) {
    const [kind, headline] = {
        "found": ["passes", `${key}: ${least ? "at least" : "at most"} ${value}`],
        "all-pass": ["passes", `${key}: the whole range passes`],
        "all-fail": ["fails", `${key}: the whole range fails`],
        "too-few-samples": ["unsure", `${key}: too few samples to tell`],
    }[outcome] ?? ["unsure", `${key}: no limit was found`];
    const figureOf = (each) => (typeof each === "number" ? number(each, 1) : each ?? "–");
    return [
        // The indented lines repeat the evidence.
        verdict(kind, headline, text.split("\n").filter((sentence) => !sentence.startsWith(" "))),
        evidence?.length > 0 && table(
            ["Resource", "Measure", "Where it passes", "Where it fails"],
            evidence.map((e) => [e.resource, e.measure, figureOf(e.passing), figureOf(e.failing)])),
    ];
}

function sweepVerdict(points) {
    const [pass, fail, unsure] = ["pass", "fail", "unsure"].map((result) =>
        points.filter((point) => point.verdict === result).length);
    const failing = KPI_ORDER.filter((kpi) =>
        points.some((point) => point.kpis.some((r) => r.kpi === kpi && r.verdict === "fail")));
    const kind = (fail && "fails") || (unsure && "unsure") || "passes";
    return verdict(
        kind,
        `Of ${counted(points.length, "point")}: ${pass} passed, ${fail} failed` +
            (unsure ? `, ${unsure} undecided` : ""),
        `The sweep varies ${points[0].keys.map(({ key }) => key).join(" and ")}.`,
        fail > 0 && `What fails: ${failing.join(", ")}.`,
        unsure > 0 && "An undecided point fails no KPI beyond doubt, but has too few runs or " +
                      "samples to pass them all.");
}

function sweepPart(sweep, index) {
    const { points, sizings, problems, assumptions } = sweep;
    points.sort((a, b) => a.order - b.order);
    points.forEach(({ keys }) => keys.sort((a, b) => a.position - b.position));
    return [
        index > 0 && element("h2", `An earlier sweep, ${sweep.id}`),
        sizings.length ? sizings.map(sizingVerdict) : sweepVerdict(points),
        !sizings.length && assumptions.length > 0 &&
            note(`Some or all of its runs rest on ${assumptions.join("; ")}.`),
        pointTable(points),
        problems.length > 0 && [
            element("h3", `Runs failed or warned at ${counted(problems[0].of, "point")}`),
            problems.map(({ point, runs, text }) =>
                note(`${point}: ${counted(runs, "run")}, as in: ${text}`)),
        ],
        element("h2", "Sweep curves"),
        lead("The samples of all replications together, with 95 % confidence intervals where ",
             "there are two or more. An interval without an upper end leaves the chart."),
        sweepCharts(sweep),
        metricCharts(sweep),
    ];
}

function sweepSection({ sweeps }) {
    const shown = sweeps.filter(({ points }) => points.length > 0);
    return shown.length > 0 && [
        shown.map(sweepPart),
        shown[0].of > sweeps.length &&
            note(`These are the ${sweeps.length} newest of ${shown[0].of} sweeps.`),
    ];
}
