// SPDX-License-Identifier: GPL-2.0-only

// Cells and users on the ground.

/** By the grades of report.sql. Shapes differ too, for black and white. */
const GRADES = [
    { label: "No samples", colour: "#b4bcc5", pointStyle: "circle", size: 0.8 },
    { label: "No miss", colour: "#56a4d9", pointStyle: "circle", size: 1 },
    { label: "Some misses", colour: "#e69f00", pointStyle: "rectRot", size: 1.3 },
    { label: "Fails a KPI", colour: "#b3261e", pointStyle: "triangle", size: 1.5 },
];
const MAP_SIZE = [760, 680];
const MOST_LABELLED_CELLS = 60;
const MOST_PATHS = 200;

/** A plugin that draws each cell's antenna and number, and the way from users' starts to ends. */
function mapOverlay(cells, paths) {
    const pixels = ({ x, y }, east, north) => [x.getPixelForValue(east), y.getPixelForValue(north)];
    const stroke = (ctx, from, to) => {
        ctx.beginPath();
        ctx.moveTo(...from);
        ctx.lineTo(...to);
        ctx.stroke();
    };
    return {
        beforeDatasetsDraw({ ctx, scales }) {
            ctx.save();
            ctx.strokeStyle = "#aab3bd";
            for (const { x, y, endX, endY } of paths) {
                stroke(ctx, pixels(scales, x, y), pixels(scales, endX, endY));
            }
            ctx.restore();
        },
        afterDatasetsDraw({ ctx, scales }) {
            ctx.save();
            Object.assign(ctx, { textAlign: "center", textBaseline: "middle", lineWidth: 2,
                                 fillStyle: "#000", font: `bold 11px ${Chart.defaults.font.family}` });
            for (const [cell, east, north, azimuth] of cells) {
                const [x, y] = pixels(scales, east, north);
                const angle = ((azimuth ?? 90) * Math.PI) / 180;
                const out = (r) => [x + r * Math.cos(angle), y - r * Math.sin(angle)];
                if (azimuth !== null) {
                    ctx.strokeStyle = "#000";
                    stroke(ctx, [x, y], out(13));
                }
                if (cells.length <= MOST_LABELLED_CELLS) {
                    ctx.strokeStyle = "#fff";
                    ctx.strokeText(cell, ...out(22));
                    ctx.fillText(cell, ...out(22));
                }
            }
            ctx.restore();
        },
    };
}

/** Axes that hold all the points, with the same metres to a pixel on both. */
function groundAxes(points) {
    const [[west, east], [south, north]] = [0, 1].map((i) => {
        const values = points.map((point) => point[i]);
        return [Math.min(...values), Math.max(...values)];
    });
    const [left, top, bottom] = [70, 10, 90];
    const [width, height] = [MAP_SIZE[0] - left - top, MAP_SIZE[1] - top - bottom];
    const metres = 1.12 * Math.max((east - west) / width, (north - south) / height, 0.1);
    const around = (low, high, pixels) => ({
        min: (low + high - metres * pixels) / 2, max: (low + high + metres * pixels) / 2,
        ticks: { includeBounds: false, maxRotation: 0 },
    });
    // The axes take fixed room, so that the area between them has the shape assumed above.
    const fit = (size) => (scale) =>
        Object.assign(scale, size, { paddingLeft: 0, paddingRight: 0, paddingTop: 0,
                                     paddingBottom: 0 });
    return {
        layout: { padding: { top, right: top, bottom: 0 } },
        scales: {
            x: axis("x (m)", { ...around(west, east, width), afterFit: (scale) =>
                fit({ height: bottom - scale.chart.legend.height })(scale) }),
            y: axis("y (m)", { ...around(south, north, height), afterFit: fit({ width: left }) }),
        },
    };
}

function mapFigure(cells, marks) {
    const crowded = marks[0].name === undefined;
    const moved = marks.filter((m) => Number.isFinite(m.endX) && (m.endX !== m.x || m.endY !== m.y));
    const paths = moved.length <= MOST_PATHS ? moved : [];
    const radius = marks.length > 300 ? 2.5 : 4.5;
    const datasets = GRADES.map(({ label, colour, pointStyle, size }, grade) => {
        const data = marks.filter((mark) => mark.grade === grade);
        return {
            label: `${label} (${counted(sum(data.map((mark) => mark.users)), "user")})`,
            data, pointStyle, pointRadius: radius * size, backgroundColor: colour,
            borderWidth: 0, order: -grade,
        };
    });
    if (cells.length) {
        datasets.push({ label: "Site", data: cells.map(([cell, x, y]) => ({ x, y, cell })),
                        pointStyle: "rect", pointRadius: 4, backgroundColor: "#000", order: -4 });
    }
    const describe = ({ raw }) => (raw.cell ? `Cell ${raw.cell}`
        : `${crowded ? counted(raw.users, "user") : `${raw.name} (${raw.mode})`}: ` +
          `${number(raw.misses)} of ${counted(raw.samples, "sample")} missed`);
    const corners = [...marks.map((m) => [m.x, m.y]), ...paths.map((m) => [m.endX, m.endY]),
                     ...cells.map(([, x, y]) => [x, y])];
    return figure(
        "Users by their own KPI samples",
        ["Where they were at the start. ",
         crowded && "Neighbours with the same result share a mark. ",
         paths.length > 0 && "A line leads to where one was at the end. ",
         cells.length ? "Strokes show where antennas point." : "This network has no radio cells."],
        MAP_SIZE,
        {
            type: "scatter",
            data: { datasets },
            options: {
                ...groundAxes(corners),
                plugins: {
                    legend: { reverse: true, labels: { usePointStyle: true, boxWidth: 8 } },
                    tooltip: { callbacks: { label: describe } },
                },
            },
            plugins: [mapOverlay(cells, paths)],
        });
}

function mapSection({ cells, marks, worstUsers }) {
    const named = marks.map(([x, y, grade, users, samples, misses, name, mode, endX, endY]) =>
        ({ x, y, grade, users, samples, misses, name, mode, endX, endY }));
    return [
        named.length
            ? element("div.map", mapFigure(cells, named))
            : missing("This run has no positions. A script records them by passing its ",
                      "McpttHelper to ResultsHelper::Watch()."),
        worstUsers.length > 0 && table(
            ["Users with most misses", "KPI", "Misses", "Samples"],
            worstUsers.map((row) => [row.user, row.kpi, number(row.misses), number(row.samples)])),
    ];
}
