// SPDX-License-Identifier: GPL-2.0-only

// Load over time, and what was lost.

const timeAxis = () => axis("Simulated time (s)", { min: 0 });

function cellLoadPart({ cellLoad, busiestCells }) {
    if (!cellLoad.length) {
        return missing("This run has no cell load: its network has no radio cells, or it ended ",
                       "before the first sample.");
    }
    const link = (name, column) => lineFigure(
        name, "Resource blocks in use",
        [["Mean of all cells", column], ["Highest sample of any cell", column + 1]].map(
            ([label, c], i) => line(label, i, cellLoad.map((row) => [row[0], 100 * row[c]]))),
        { x: timeAxis(), y: axis("Share (%)", { min: 0 }) });
    return [
        element("div.charts", link("Uplink", 1), link("Downlink", 3)),
        table(["Busiest cells", "Most users", "Uplink, mean", "Uplink, peak", "Downlink, mean",
               "Downlink, peak"],
              busiestCells.map((cell) => [
                  `Cell ${cell.cell}`, number(cell.users),
                  ...[cell.up, cell.upPeak, cell.down, cell.downPeak].map((s) => percent(s))])),
    ];
}

function serverLoadPart({ servers }) {
    if (!servers.length) {
        return missing("This run has no server load: only functions with a sip_time record it.");
    }
    const lines = (value) => servers.map(({ entity, series }, i) =>
        line(entity, i, series.map((row) => [row[0], value(row)]).sort(([a], [b]) => a - b)));
    const { of } = servers[0];
    return [
        element("div.charts",
                lineFigure("Servers' processors", "Mean use", lines((row) => 100 * row[1]),
                           { x: timeAxis(), y: axis("Share (%)", { min: 0 }) }),
                lineFigure("Servers' queues", "Highest sample", lines((row) => row[2]),
                           { x: timeAxis(),
                             y: axis("Waiting messages", { min: 0, ticks: { precision: 0 } }) })),
        table([of > servers.length ? `Busiest of ${of} functions` : "Function", "Mean use",
               "Longest queue", "Mean wait (ms)", "Served", "Refused"],
              servers.map((s) => [s.entity, percent(s.used), number(s.queue), number(s.wait, 1),
                                  number(s.served), number(s.refused)])),
    ];
}

const loadSection = (data) => [cellLoadPart(data), serverLoadPart(data)];

function lossesSection({ run: [run], kpis, losses, failures }) {
    if (!kpis.length) {
        return missing("This run is unfinished, so its losses were not counted.");
    }
    // One that arrives after its call has ended is no loss to anyone, and would dwarf the others.
    const harmless = ({ cause }) => cause === "port closed";
    const lost = losses.filter((row) => !harmless(row));
    const packets = (rows) => sum(rows.map((row) => row.packets));
    const of = (cause) => lost.filter((row) => row.cause === cause);
    const causes = unique(lost.map((row) => row.cause));
    const parts = Object.fromEntries(unique(lost.map((row) => row.protocol)).map((protocol) => [
        protocol, causes.map((cause) => packets(of(cause).filter((r) => r.protocol === protocol))),
    ]));
    const late = packets(losses.filter(harmless));
    return [
        element("p", run.framesDue > 0
            ? `Listeners lost ${number(run.framesLost)} of the ${number(run.framesDue)} voice ` +
              `frames due to them (${percent(run.framesLost / run.framesDue, 3)}). ` +
              `${counted(run.framesLate, "frame")} came too late to be played.`
            : "No voice was due to any listener."),
        lost.length
            ? barFigure("Lost datagrams by cause", "Retransmission makes up for some signalling",
                        causes.map((c) => `${c ?? "unknown cause"} (${number(packets(of(c)))})`),
                        parts, "Datagrams")
            : element("p", "No datagram was lost on its way."),
        late > 0 && note(`Apart from these, ${counted(late, "datagram")} arrived after the call `,
                         "had ended."),
        failures.length > 0 && table(["What users saw fail", "Times"],
                                     failures.map((row) => [row.what, number(row.count)])),
    ];
}
