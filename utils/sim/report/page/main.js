// SPDX-License-Identifier: GPL-2.0-only

// Puts the page together.

function attributesPart(attributes) {
    return attributes.length > 0 && element(
        "details", element("summary", "The attributes that differ from their defaults"),
        table(["Object", "Attribute", "Value", "Default"], attributes.map((row) => [
            row.object + (row.objects > 1 ? ` and ${number(row.objects - 1)} more` : ""),
            row.attribute, row.value, row.default])),
        attributes[0].of > attributes.length && note("The view run_attributes has more."));
}

function originSection({ file, run: [run], parameters, attributes }) {
    return [
        table(["Run", `${run.id} of ${file}, ${run.status}`], [
            ["Started (UTC)", run.started],
            ["Seed and run number", `${run.seed}, ${run.run}`],
            ["Detail", run.detail],
            ["Versions", `mcptt ${run.module}, ns-3 ${run.ns3}`],
            ...parameters.map(({ key, value }) => [key, value]),
        ]),
        run.command !== null &&
            element("details", element("summary", "The command line"), element("pre", run.command)),
        attributesPart(attributes),
        run.scenario !== null
            ? element("details", element("summary", "The scenario that repeats this run"),
                      element("pre", run.scenario))
            : note(run.scenarioLength ? "The scenario is too long to include; it is in the view runs."
                                      : "This run came from a script, and has no scenario file."),
    ];
}

function showReport(data) {
    const [run] = data.run;
    const sections = [
        ["kpis", "KPI distributions", distributionsSection],
        ["load", "Load", loadSection],
        ["losses", "Losses", lossesSection],
        ["map", "Map", mapSection],
        ["slowest", "Slowest calls", slowestSection],
        ["call", "One call", callSection],
        ["origin", "Origin", originSection],
    ];
    const section = (id, ...parts) => Object.assign(element("section", parts), { id });
    const link = (id, title) => Object.assign(element("a", title), { href: `#${id}` });
    const sweep = sweepSection(data);
    const changed = data.parameters.map(({ key, value }) => `${key} = ${value}`).join(", ");
    document.title = `MCPTT report: ${data.file}`;
    document.querySelector("main").append(
        element("header", element("h1", document.title),
                element("nav", sections.map(([id, title]) => link(id, title)))),
        sweep ? section("sweep", sweep) : "",
        section("verdict",
                sweep && element("h2", "One run in detail"),
                run.runs > 1 && lead(`The database has ${number(run.runs)} runs. What follows is `,
                                     `run ${run.id}${changed && ` (${changed})`}; `,
                                     "--run N shows another."),
                runVerdict(data), kpiTable(data), availabilityPart(data), metricsTable(data)),
        ...sections.map(([id, title, build]) => section(id, element("h2", title), build(data))));
}

showReport(JSON.parse(document.getElementById("data").textContent));
