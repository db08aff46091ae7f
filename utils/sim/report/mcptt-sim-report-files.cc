// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-sim-report-files.h"

// The assembler reads the files, so no build system needs a step that generates code. Each only
// makes this file depend on the "assets" of sources.txt.
#define MCPTT_FILE(name) ".incbin \"" MCPTT_SOURCE_DIR "/utils/sim/report/page/" name "\"\n"
#define MCPTT_TEXT(symbol, files)                                                                  \
    asm(".pushsection .rodata\n.globl " #symbol "\n" #symbol ":\n" files ".byte 0\n.popsection")

extern "C" const char MCPTT_REPORT_PAGE[];
extern "C" const char MCPTT_REPORT_STYLE[];
extern "C" const char MCPTT_REPORT_QUERIES[];
extern "C" const char MCPTT_REPORT_SCRIPT[];

MCPTT_TEXT(MCPTT_REPORT_PAGE, MCPTT_FILE("report.html"));
MCPTT_TEXT(MCPTT_REPORT_STYLE, MCPTT_FILE("report.css"));
MCPTT_TEXT(MCPTT_REPORT_QUERIES, MCPTT_FILE("report.sql"));
// clang-format off
MCPTT_TEXT(MCPTT_REPORT_SCRIPT,
           MCPTT_FILE("elements.js")
           MCPTT_FILE("charts.js")
           MCPTT_FILE("kpis.js")
           MCPTT_FILE("sweep.js")
           MCPTT_FILE("load.js")
           MCPTT_FILE("map.js")
           MCPTT_FILE("slowest.js")
           MCPTT_FILE("call.js")
           MCPTT_FILE("main.js"));

// clang-format on

namespace ns3::mcptt::sim
{

std::string_view
ReportPage()
{
    return MCPTT_REPORT_PAGE;
}

std::string_view
ReportStyle()
{
    return MCPTT_REPORT_STYLE;
}

std::string_view
ReportScript()
{
    return MCPTT_REPORT_SCRIPT;
}

std::string_view
ReportQueries()
{
    return MCPTT_REPORT_QUERIES;
}

} // namespace ns3::mcptt::sim
