// SPDX-License-Identifier: GPL-2.0-only

// What all charts share, on top of Chart.js.

/** Okabe and Ito's colours, which stay apart under colour blindness. */
const COLOURS = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#555555"];
const LIMIT_COLOUR = "#b3261e";
const HALF = [490, 270];
const FULL_WIDTH = 1000;

Object.assign(Chart.defaults, {
    animation: false,
    responsive: false,
    devicePixelRatio: 2.5, // Sharp on paper
    locale: "en",
    color: "#3c4652",
});
Object.assign(Chart.defaults.plugins.legend, { position: "bottom" });
Object.assign(Chart.defaults.plugins.legend.labels, { boxWidth: 14, boxHeight: 8 });

Chart.register({
    id: "scaledPointer",
    // The style sheet scales each canvas, so the pointer's position must be scaled back.
    beforeEvent(chart, args) {
        const { event } = args;
        if (event.native && event.x !== null) {
            const scale = chart.width / chart.canvas.clientWidth;
            event.x = event.native.offsetX * scale;
            event.y = event.native.offsetY * scale;
            args.inChartArea = chart.isPointInArea(event);
        }
    },
});

/** A plugin that draws a labelled, dashed line across a chart, at a value of the axis x or y. */
function rule(axisName, value, label) {
    return {
        afterDatasetsDraw({ ctx, chartArea: area, scales }) {
            const at = scales[axisName].getPixelForValue(value);
            const upright = axisName === "x";
            ctx.save();
            ctx.strokeStyle = ctx.fillStyle = LIMIT_COLOUR;
            ctx.font = `11px ${Chart.defaults.font.family}`;
            ctx.setLineDash([5, 4]);
            ctx.beginPath();
            ctx.moveTo(upright ? at : area.left, upright ? area.top : at);
            ctx.lineTo(upright ? at : area.right, upright ? area.bottom : at);
            ctx.stroke();
            if (upright) {
                const fits = at + ctx.measureText(label).width + 4 < area.right;
                ctx.textAlign = fits ? "left" : "right";
                ctx.fillText(label, at + (fits ? 4 : -4), area.bottom - 6);
            } else {
                ctx.textAlign = "right";
                ctx.fillText(label, area.right - 4, at + (at > area.bottom - 36 ? -4 : 13));
            }
            ctx.restore();
        },
    };
}

function axis(title, options = {}) {
    return { type: "linear", title: { display: true, text: title }, ...options };
}

/** `index` picks the colour, and `points` are pairs of x and y. */
function line(label, index, points, options = {}) {
    const colour = COLOURS[index % COLOURS.length];
    return {
        label, data: points.map(([x, y]) => ({ x, y })), showLine: true, pointRadius: 0,
        pointHitRadius: 6, borderWidth: 1.8, borderColor: colour, backgroundColor: colour,
        ...options,
    };
}

/** A chart under its title. */
function figure(title, remark, [width, height], config) {
    const canvas = Object.assign(element("canvas"), { width, height });
    canvas.setAttribute("role", "img");
    canvas.setAttribute("aria-label", title);
    new Chart(canvas, config);
    return element("figure", element("figcaption", title, element("span.note", remark)), canvas);
}

function lineFigure(title, remark, datasets, scales, plugins = []) {
    return figure(title, remark, HALF, {
        type: "scatter",
        data: { datasets },
        options: { scales, plugins: { legend: { display: datasets.length > 1 } } },
        plugins,
    });
}

/** Stacked horizontal bars. `parts` maps each part's name to its value in each bar. */
function barFigure(title, remark, labels, parts, unit) {
    const datasets = Object.entries(parts)
        .map(([label, data], i) => ({ label, data, backgroundColor: COLOURS[i % COLOURS.length] }))
        .filter(({ data }) => data.some((value) => value > 0));
    return figure(title, remark, [FULL_WIDTH, 90 + 22 * labels.length], {
        type: "bar",
        data: { labels, datasets },
        options: {
            indexAxis: "y",
            scales: {
                x: axis(unit, { stacked: true, ticks: { precision: 0 } }),
                y: { stacked: true, grid: { display: false }, ticks: { autoSkip: false } },
            },
        },
    });
}
