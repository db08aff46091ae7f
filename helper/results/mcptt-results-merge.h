// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_RESULTS_MERGE_H
#define MCPTT_RESULTS_MERGE_H

#include <cstddef>
#include <string>
#include <vector>

namespace ns3::mcptt
{

/// What became of the runs of the merged files.
struct MergeCounts
{
    size_t added = 0;
    size_t replaced = 0; ///< They took the place of an unfinished or failed copy
    size_t known = 0;    ///< They were there already
};

/// Adds the runs of results databases to another, which it creates if need be, in one transaction
/// for each. Throws InputError, before it writes anything, if a file is not a results database or
/// the files' tables differ.
MergeCounts MergeResults(const std::vector<std::string>& sources, const std::string& target);

/// Like MergeResults(), but `sweep_kpis` does not cover the new runs until PoolSweeps() is called.
MergeCounts MergeRuns(const std::vector<std::string>& sources, const std::string& target);

} // namespace ns3::mcptt

#endif // MCPTT_RESULTS_MERGE_H
