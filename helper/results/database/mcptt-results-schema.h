// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_RESULTS_SCHEMA_H
#define MCPTT_RESULTS_SCHEMA_H

#include <string>
#include <vector>

namespace ns3::mcptt
{

/// The SQL that takes a results database from each format version to the next, starting from an
/// empty file. Their number is the current version. Add an entry; never change a released one.
const std::vector<std::string>& ResultsMigrations();

} // namespace ns3::mcptt

#endif // MCPTT_RESULTS_SCHEMA_H
