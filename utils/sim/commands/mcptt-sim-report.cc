// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-error.h"
#include "ns3/mcptt-sim-commands.h"
#include "ns3/mcptt-sim-output.h"
#include "ns3/mcptt-sim-report-data.h"
#include "ns3/mcptt-sim-report-files.h"

#include <filesystem>
#include <fstream>
#include <sstream>

namespace ns3::mcptt::sim
{
namespace
{

namespace fs = std::filesystem;

// From Debian's libjs-chart.js.
constexpr const char* CHART_JS = "/usr/share/javascript/chart.js/chart.min.js";
constexpr const char* CHART_JS_LICENCE = "/usr/share/doc/libjs-chart.js/copyright";

/// Empty if it cannot be read.
std::string
ReadFile(const std::string& path)
{
    std::ostringstream bytes;
    bytes << std::ifstream(path, std::ios::binary).rdbuf();
    return bytes.str();
}

std::string
ReadChartJs(const std::string& path)
{
    std::string script = fs::is_regular_file(path) ? ReadFile(path) : "";
    if (script.find("Chart.js v3.") == std::string::npos)
    {
        throw InputError(path + (script.empty() ? " cannot be read" : " is not Chart.js 3") +
                         "; install Debian's libjs-chart.js, or name the chart.min.js of "
                         "Chart.js 3 with --chart-js");
    }
    return script;
}

std::string
Replace(std::string_view text, char character, std::string_view replacement)
{
    std::string result;
    for (const char& c : text)
    {
        result += c == character ? replacement : std::string_view(&c, 1);
    }
    return result;
}

/// Puts each part in place of its {{name}}. What a part holds is never searched.
std::string
Fill(std::string_view page, const std::map<std::string_view, std::string>& parts)
{
    std::string result;
    for (size_t open = page.find("{{"); open != std::string_view::npos; open = page.find("{{"))
    {
        const size_t close = page.find("}}", open);
        result += page.substr(0, open);
        result += parts.at(page.substr(open + 2, close - open - 2));
        page.remove_prefix(close + 2);
    }
    return result += page;
}

/// A slip such as `-o results.db` must not cost the results.
void
CheckReplaceable(const std::string& path)
{
    std::error_code error;
    if (!fs::is_regular_file(path, error))
    {
        return;
    }
    const std::string_view page = ReportPage();
    const std::string_view doctype = page.substr(0, page.find('\n'));
    std::string start(doctype.size(), '\0');
    std::ifstream(path, std::ios::binary).read(start.data(), std::streamsize(start.size()));
    if (fs::file_size(path) > 0 && start != doctype)
    {
        throw InputError(path + " exists and is not a report, so it is left as it is");
    }
}

ExitStatus
WriteReport(const Arguments& arguments)
{
    const std::string output = arguments.Get("output");
    if (output.empty())
    {
        throw InputError("report needs -o FILE, the HTML file to write");
    }
    CheckReplaceable(output);
    const std::string data =
        ReadReportData(arguments.operand, arguments.GetNumber("run"), arguments.GetNumber("call"));
    const std::string licence = Replace(ReadFile(CHART_JS_LICENCE), '&', "&amp;");
    // Without a "<", no name can end the script element that holds the data.
    const std::string page = Fill(ReportPage(),
                                  {{"style", std::string(ReportStyle())},
                                   {"data", Replace(data, '<', "\\u003c")},
                                   {"library", ReadChartJs(arguments.Get("chart-js", CHART_JS))},
                                   {"licence", Replace(licence, '<', "&lt;")},
                                   {"script", std::string(ReportScript())}});
    ReplaceFile(output, page);
    return DONE;
}

} // namespace

Command
ReportCommand()
{
    return {"report",
            "DB",
            "write an HTML report of a run, and of any sweep",
            {{"output", "FILE", "the HTML file to write, also -o (required)"},
             {"run", "N", "the run with this run_id; by default the newest complete one"},
             {"call", "N", "draw the call with this call_id; by default the slowest"},
             {"chart-js", "FILE", "the chart.min.js of Chart.js 3, in place of Debian's"}},
            &WriteReport};
}

} // namespace ns3::mcptt::sim
