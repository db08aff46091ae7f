// SPDX-License-Identifier: GPL-2.0-only

// Where the time of the slowest calls went.

const STAGES = ["Before sending", "Uplink", "Servers and core", "Called user", "Downlink",
                "Off-network waiting", "Not attributed"];

/** The time in each of STAGES, which add up to the whole. */
function stagesOf({ ms, sent, arrived, invited, accepted, answered, offNetwork }) {
    if (offNetwork && sent !== null) {
        return [sent, 0, 0, 0, 0, ms - sent, 0];
    }
    if (sent === null || answered === null || arrived < sent) {
        return [0, 0, 0, 0, 0, 0, ms];
    }
    const called = accepted === null ? 0 : accepted - invited;
    return [sent, arrived - sent, answered - arrived - called, called, ms - answered, 0, 0];
}

function sampleLabel({ call, user, time }) {
    const letters = [...user];
    const name = letters.length > 24 ? `${letters.slice(0, 23).join("")}…` : user;
    return `${call === null ? "No call" : `Call ${call}`}, ${name} at ${number(time, 2)} s`;
}

function slowestAccessPart({ run: [run], kpis, slowest }) {
    const never = sum(kpis.filter(({ kpi }) => kpi.endsWith("access")).map((kpi) => kpi.never));
    const leftOut = never > 0 &&
        note(`Not shown, since they never succeeded: ${counted(never, "request")}.`);
    if (!slowest.length) {
        return [missing("No press or call set-up of this run has a measured delay."), leftOut];
    }
    if (run.detail === "kpi") {
        return [
            table(["Slowest access", "KPI", "Delay (ms)"],
                  slowest.map((row) => [sampleLabel(row), row.kpi, number(row.ms, 1)])),
            missing("These delays cannot be split into stages. ", NEEDS_SIGNALLING),
            leftOut,
        ];
    }
    const stages = slowest.map(stagesOf);
    return [
        barFigure("Access", "For each KPI, the slowest press or set-up of five calls. " +
                            "Uplink and downlink include the repetition of lost messages.",
                  slowest.map((row) => `${sampleLabel(row)} (${row.kpi}` +
                                       (row.lost ? `, ${row.lost} lost)` : ")")),
                  Object.fromEntries(STAGES.map((name, i) => [name, stages.map((s) => s[i])])),
                  "Delay (ms)"),
        leftOut,
    ];
}

function slowestVoicePart({ slowestVoice: rows }) {
    if (!rows.length) {
        return missing("No listener's voice delay was measured in this run.");
    }
    return barFigure("Mouth to ear", "The slowest reception of each call", rows.map(sampleLabel), {
        "Network": rows.map((row) => row.transit),
        "Codec, jitter buffer and handset": rows.map((row) => row.ms - row.transit),
    }, "Delay (ms)");
}

const slowestSection = (data) => [slowestAccessPart(data), slowestVoicePart(data)];
