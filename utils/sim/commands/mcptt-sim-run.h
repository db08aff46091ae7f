// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SIM_RUN_H
#define MCPTT_SIM_RUN_H

#include "ns3/mcptt-sim-scenario.h"

namespace ns3::mcptt::sim
{

inline constexpr Option DB_OPTION{"db", "FILE", "the database; by default results.db"};
inline constexpr Option PCAP_OPTION{"pcap", "FILE", "also capture every packet"};

/// Records a run in the files that these options name, and prints its KPIs. `simulate` returns
/// whether the run reached its end.
ExitStatus RecordRun(InstalledScenario& scenario,
                     const Arguments& arguments,
                     const std::function<bool()>& simulate);

} // namespace ns3::mcptt::sim

#endif // MCPTT_SIM_RUN_H
