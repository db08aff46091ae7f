// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SIM_REPORT_FILES_H
#define MCPTT_SIM_REPORT_FILES_H

#include <string_view>

// The files of utils/sim/report/page, which are part of the program.

namespace ns3::mcptt::sim
{

std::string_view ReportPage();
std::string_view ReportStyle();
std::string_view ReportScript();
std::string_view ReportQueries();

} // namespace ns3::mcptt::sim

#endif // MCPTT_SIM_REPORT_FILES_H
