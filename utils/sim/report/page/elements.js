// SPDX-License-Identifier: GPL-2.0-only

// Text, tables and numbers. Every string enters the page as a text node, and never as markup.

/** `kind` is a tag with any classes, as in "p.note". Children that are null or false are skipped. */
function element(kind, ...children) {
    const [tag, ...classes] = kind.split(".");
    const node = document.createElement(tag);
    node.classList.add(...classes);
    node.append(...children.flat(Infinity).filter((child) => child || child === 0));
    return node;
}

function styled(node, style) {
    Object.assign(node.style, style);
    return node;
}

const lead = (...text) => element("p.lead", text);
const note = (...text) => element("p.note", text);
/** Stands in place of a part for which the run has no data. */
const missing = (...text) => element("p.missing", text);

function table(headings, rows) {
    const row = (tag, cells) => element("tr", cells.map((cell) => element(tag, cell)));
    return element(
        rows.length <= 12 ? "table.short" : "table",
        element("thead", row("th", headings)),
        element("tbody", rows.map((cells) => row("td", cells))),
    );
}

/** `kind` is "passes", "fails" or "unsure". */
function verdict(kind, headline, ...sentences) {
    return element(`div.verdict.${kind}`, element("strong", headline),
                   sentences.flat().map((sentence) => sentence && element("p", sentence)));
}

function number(value, digits = 0) {
    return value === null ? "–" : value.toLocaleString("en", { maximumFractionDigits: digits });
}

const percent = (share, digits = 1) => (share === null ? "–" : `${number(100 * share, digits)} %`);
/** Rounded down, so that a share that fails never looks like the one required. */
const metPercent = (share) =>
    percent(share === null ? null : Math.floor(1e4 * share + 1e-9) / 1e4, 2);
const counted = (count, noun) => `${number(count)} ${noun}${count === 1 ? "" : "s"}`;
const tally = (rows) => rows.map((row) => `${number(row.count)} ${row.name}`).join(", ");
const sum = (values) => values.reduce((a, b) => a + b, 0);
const unique = (values) => [...new Set(values)];

function passMark(pass, requiredShare) {
    if (requiredShare === 0) {
        return "off";
    }
    return pass === null ? "no samples" : element(pass ? "span.pass" : "span.fail",
                                                  pass ? "pass" : "FAIL");
}

const NEEDS_SIGNALLING = 'This run recorded no messages or states, as its results.detail is ' +
    '"kpi". Repeat it with --set results.detail=signalling.';
const UNFINISHED = "This run is unfinished, so it has no KPIs.";
