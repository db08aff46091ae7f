// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_RESULTS_SCHEMA_H
#define MCPTT_RESULTS_SCHEMA_H

#include <string>
#include <vector>

// This folder is the storage of results. This header and mcptt-sweep-schema.h hold the SQL of every
// format version: the tables, and the views that users query. mcptt-sqlite.h wraps SQLite, and
// RunWriter writes one run's rows in batches. Nothing here knows what the rows mean.

namespace ns3::mcptt
{

/// The SQL that takes a results database from each format version to the next, starting from an
/// empty file. Their number is the current version. Add an entry; never change a released one.
const std::vector<std::string>& ResultsMigrations();

} // namespace ns3::mcptt

#endif // MCPTT_RESULTS_SCHEMA_H
