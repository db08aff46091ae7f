// SPDX-License-Identifier: GPL-2.0-only

// The message ladder and the state timeline of one call.

const FIRST_ARROWS = 50;
const STATE_COLOURS = ["#e6eaee", "#bfdcf0", "#f9dfa6", "#b7e4d3", "#efcfe1", "#f5c6a5", "#d9d3f2"];

function ladderRow(lanes, [from, to, name, loss, first, last, count]) {
    const at = (lane) => `${(100 * (lane + 0.5)) / lanes.length}%`;
    const arrow = styled(element(from > to ? "div.arrow.leftward" : "div.arrow"), {
        left: at(Math.min(from, to)), width: `${(100 * Math.abs(to - from)) / lanes.length}%`,
    });
    return element(
        loss ? "tr.lost" : "tr",
        element("td", first.toFixed(4)),
        element("td.lanes", lanes.map((_, i) => styled(element("div.lifeline"), { left: at(i) })),
                arrow),
        element("td", name, count > 1 && ` ×${number(count)}`,
                last > first && `, until ${last.toFixed(4)}`, loss && ` (lost: ${loss})`));
}

function ladderPart({ lanes, arrows, total }) {
    const body = element("tbody", arrows.slice(0, FIRST_ARROWS).map((a) => ladderRow(lanes, a)));
    const extent = () => (body.rows.length < total
        ? `These are the first ${number(body.rows.length)} of ${number(total)} arrows; ` +
          "mcptt-sim ladder prints them all." : "");
    const remark = note(extent());
    const more = element("button", `Show ${number(arrows.length)} arrows`);
    more.onclick = () => {
        body.append(...arrows.slice(FIRST_ARROWS).map((arrow) => ladderRow(lanes, arrow)));
        remark.textContent = extent();
        more.remove();
    };
    const names = element("div.lane-names", lanes.map((lane) => element("span", lane)));
    const head = element("tr", ["Sent (s)", names, "Message"].map((cell) => element("th", cell)));
    return [element("table.ladder", element("thead", head), body), remark,
            arrows.length > FIRST_ARROWS && more];
}

/**
 * The stays of a machine's instances in their states. The results do not tell instances apart, so a
 * change ends the oldest stay in the state that it leaves; without one, an instance has begun.
 */
function staysOf({ changes, cut }, end) {
    const stays = [];
    changes.sort(([a], [b]) => a - b);
    for (const [, time, from, to, event] of changes) {
        const left = stays.find((stay) => stay.state === from && stay.end === undefined);
        if (left) {
            left.end = time;
        }
        stays.push({ state: to, start: time, event, begins: !left });
    }
    const last = cut ? changes.at(-1)[1] : end;
    return stays.map((stay) => ({ end: last, ...stay }));
}

/** The times at which at least one instance is in a state. */
function joinStays(stays) {
    const joined = [];
    for (const stay of stays) {
        const previous = joined.at(-1);
        if (previous && stay.start <= previous.end) {
            previous.end = Math.max(previous.end, stay.end);
        } else {
            joined.push({ ...stay });
        }
    }
    return joined;
}

function machineRows(machine, [start, end], lastTime) {
    const stays = staysOf(machine, lastTime);
    const states = unique([machine.changes[0][2], ...stays.map((stay) => stay.state)]);
    const share = (seconds) => `${(100 * seconds) / (end - start)}%`;
    const bar = (stay) => {
        const [from, to] = [Math.max(stay.start, start), Math.min(stay.end, end)];
        const node = styled(element("span.state", to - from > (end - start) / 30 && stay.state), {
            left: share(from - start), width: share(to - from),
            background: STATE_COLOURS[states.indexOf(stay.state) % STATE_COLOURS.length],
        });
        node.title = `${stay.state}\nfrom ${stay.start.toFixed(6)} s, on ${stay.event}`;
        return node;
    };
    const visible = stays.filter((stay) => stay.start <= end && stay.end >= start);
    const row = (kind, label, own) => element(
        "tr", element(kind, label), element("td", element("div.track", own.map(bar))));
    const name = machine.machine + (machine.cut ? ` (first ${machine.changes.length} changes)` : "");
    if (stays.filter((stay) => stay.begins).length === 1) {
        return visible.length ? [row("td", name, visible)] : [];
    }
    const rows = unique(visible.map((stay) => stay.state)).map((state) =>
        row("td.instance", state, joinStays(visible.filter((stay) => stay.state === state))));
    return rows.length ? [row("td", `${name}, any instance`, []), rows] : [];
}

function timeline(machines, lanes, span, lastTime) {
    const [start, end] = span;
    const power = 10 ** Math.floor(Math.log10((end - start) / 6));
    const step = power * [1, 2, 5, 10].find((factor) => factor * power >= (end - start) / 7);
    const ticks = [];
    for (let n = Math.ceil(start / step - 1e-6); n * step < end - step / 2; ++n) {
        ticks.push(styled(element("span.tick", `${number(n * step, 6)} s`),
                          { left: `${(100 * (n * step - start)) / (end - start)}%` }));
    }
    const rows = lanes.map((lane) => {
        const own = machines.filter(({ entity }) => entity === lane)
            .flatMap((machine) => machineRows(machine, span, lastTime));
        return own.length > 0 && [element("tr.entity", element("td", lane), element("td")), own];
    });
    return element("table.timeline",
                   element("thead", element("tr", element("th", "State machine"),
                                            element("th", element("div.track", ticks)))),
                   element("tbody", rows));
}

function timelinePart({ run: [run], call: [call], slowest, machines, ladder }) {
    if (!machines.length) {
        return missing("No change of state was recorded in this call.");
    }
    const latest = Math.max(...machines.flatMap(({ changes }) => changes.map(([, time]) => time)));
    const end = Math.max(latest, call.end ?? run.simulated ?? 0, call.start + 0.001);
    const whole = [call.start, end + (end - call.start) / 50];
    const [slow] = slowest.filter((row) => row.call === call.id && row.ms > 0)
        .sort((a, b) => b.ms - a.ms);
    const lastTime = call.end === null ? end : whole[1];
    const zoom = slow && [slow.time, slow.time + (1.25 * slow.ms) / 1000];
    const involved = ({ entity, changes }) =>
        (entity === slow.user || /^(pf|cf|ncf):/.test(entity)) &&
        changes.some(([, time]) => time >= zoom[0] && time <= zoom[1]);
    return [
        lead("A machine with several instances, as for each participant, has a row for each state."),
        timeline(machines, ladder.lanes, whole, lastTime),
        slow && [
            element("h3", `States that changed during the access by ${slow.user} at ` +
                          `${number(slow.time, 3)} s`),
            timeline(machines.filter(involved), ladder.lanes, zoom, lastTime),
        ],
    ];
}

function callSection(data) {
    const { run: [run], call: [call], ladder } = data;
    if (!call) {
        return missing("This run has no calls.");
    }
    const title = [
        element("p", `${ladder.title}.`),
        !data.callWasChosen && lead("No call had a slower access for its limit. --call N draws ",
                                    "another."),
    ];
    if (run.detail === "kpi") {
        return [title, missing(NEEDS_SIGNALLING)];
    }
    return [
        title,
        element("h3", "Messages"),
        ladder.total ? ladderPart(ladder) : missing("No message of this call was recorded."),
        element("h3", "States"),
        timelinePart(data),
    ];
}
