// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-results-merge.h"

#include "ns3/mcptt-error.h"
#include "ns3/mcptt-results-file.h"
#include "ns3/mcptt-results-schema.h"
#include "ns3/mcptt-run-verdict.h"

#include "ns3/log.h"

#include <algorithm>
#include <boost/algorithm/string/join.hpp>
#include <filesystem>
#include <map>
#include <numeric>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttResultsMerge");

namespace
{

namespace fs = std::filesystem;

/// The columns of each table. All names are quoted for SQL.
using Tables = std::map<std::string, std::vector<std::string>>;

constexpr const char* RUN_ID = "\"run_id\"";
/// These tables are worked out anew from all the runs of the target.
constexpr const char* POOLED_PREFIX = "\"pooled_";

// A newer failure replaces an older one, but the same failure does not replace itself.
constexpr const char* PAIR_RUNS = R"sql(
CREATE TEMP TABLE copies AS
WITH progress(status, rank) AS (
    VALUES ('running', 0), ('failed', 1), ('interrupted', 2), ('complete', 3))
SELECT s.run_id AS source_id, t.run_id AS target_id,
       t.run_id IS NULL OR sp.rank > tp.rank OR s.status = 'failed' AND t.status = 'failed' AND s.started_utc > t.started_utc AS wanted
FROM source.runs s LEFT JOIN main.runs t USING (uid)
LEFT JOIN progress sp ON sp.status = s.status LEFT JOIN progress tp ON tp.status = t.status
)sql";

constexpr const char* NUMBER_RUNS = R"sql(
CREATE TEMP TABLE ids AS
SELECT source_id, coalesce(target_id, (SELECT coalesce(max(run_id), 0) FROM main.runs) +
       row_number() OVER (PARTITION BY target_id ORDER BY source_id)) AS target_id
FROM copies WHERE wanted
)sql";

Tables
ReadTables(const sql::Database& database)
{
    sql::Statement columns(database,
                           "SELECT printf('\"%w\"', t.name), printf('\"%w\"', c.name) "
                           "FROM sqlite_master t, pragma_table_info(t.name) c WHERE t.type = "
                           "'table' AND t.name NOT GLOB 'sqlite_*' ORDER BY t.name, c.cid");
    Tables tables;
    while (columns.Next())
    {
        tables[columns.Text(0)].push_back(columns.Text(1));
    }
    return tables;
}

/// What the target holds, or would hold once it is created.
Tables
ReadTargetTables(const std::string& path)
{
    std::error_code error;
    if (fs::exists(path, error) && fs::file_size(path, error) != 0)
    {
        return ReadTables(OpenResultsForWriting(path));
    }
    const std::vector<std::string>& migrations = ResultsMigrations();
    return ReadTables(sql::Database::Scratch(
        std::accumulate(migrations.begin(), migrations.end(), std::string())));
}

void
CheckSource(const std::string& source, const std::string& target, const Tables& known)
{
    const Tables tables = ReadTables(OpenResultsForReading(source));
    std::error_code error;
    if (fs::equivalent(source, target, error))
    {
        throw InputError(source + " cannot be merged into itself; give it only as the output, " +
                         "whose runs are kept");
    }
    const auto stranger = std::find_if(tables.begin(), tables.end(), [&](const auto& table) {
        // A later format adds its columns at the end.
        const auto own = known.find(table.first);
        return own == known.end() || own->second.size() < table.second.size() ||
               !std::equal(table.second.begin(), table.second.end(), own->second.begin());
    });
    if (stranger != tables.end())
    {
        throw InputError(source + " has a table " + stranger->first + " that " + target +
                         " lacks or has with other columns, so its rows would be lost");
    }
}

bool
BelongsToRuns(const std::vector<std::string>& columns)
{
    return std::count(columns.begin(), columns.end(), RUN_ID) != 0;
}

void
DeleteReplaced(const sql::Database& database, const std::string& table)
{
    database.Execute("DELETE FROM main." + table + " WHERE run_id IN (SELECT target_id FROM ids)");
}

void
CopyRuns(const sql::Database& database,
         const std::string& table,
         const std::vector<std::string>& columns)
{
    std::string values;
    for (const std::string& column : columns)
    {
        values += values.empty() ? "" : ", ";
        values += column == RUN_ID ? "ids.target_id" : "s." + column;
    }
    database.Execute("INSERT INTO main." + table + " (" + boost::join(columns, ", ") + ") SELECT " +
                     values + " FROM ids CROSS JOIN source." + table +
                     " s ON s.run_id = ids.source_id");
}

/// Copies a table whose rows belong to no run.
void
CopyNewRows(const sql::Database& database,
            const std::string& table,
            const std::vector<std::string>& columns)
{
    const std::string names = boost::join(columns, ", ");
    database.Execute("INSERT OR REPLACE INTO main." + table + " (" + names + ") SELECT " + names +
                     " FROM source." + table + " EXCEPT SELECT " + names + " FROM main." + table);
}

void
MergeOne(const std::string& source, const std::string& target, MergeCounts& counts)
{
    const Tables tables = ReadTables(OpenResultsForReading(source));
    const sql::Database database = OpenResultsForWriting(target);
    sql::Statement(database, "ATTACH ? AS source").With({fs::absolute(source).string()}).Run();
    sql::Transaction transaction(database);
    database.Execute(PAIR_RUNS);
    database.Execute(NUMBER_RUNS);
    for (const auto& [table, columns] : ReadTables(database))
    {
        if (BelongsToRuns(columns))
        {
            DeleteReplaced(database, table);
        }
    }
    for (const auto& [table, columns] : tables)
    {
        if (BelongsToRuns(columns))
        {
            CopyRuns(database, table, columns);
        }
        else if (table.rfind(POOLED_PREFIX, 0) != 0)
        {
            CopyNewRows(database, table, columns);
        }
    }
    JudgeOlderRuns(database);
    const auto count = [&](const std::string& condition) {
        return sql::QueryInteger(database, "SELECT count(*) FROM copies WHERE " + condition)
            .value_or(0);
    };
    NS_LOG_INFO("copying " << count("wanted") << " runs of " << source << " to " << target);
    counts.added += count("target_id IS NULL");
    counts.replaced += count("target_id IS NOT NULL AND wanted");
    counts.known += count("wanted IS NOT 1");
    transaction.Commit();
}

} // namespace

MergeCounts
MergeRuns(const std::vector<std::string>& sources, const std::string& target)
{
    const Tables known = ReadTargetTables(target);
    for (const std::string& source : sources)
    {
        CheckSource(source, target, known);
    }
    MergeCounts counts;
    for (const std::string& source : sources)
    {
        try
        {
            MergeOne(source, target, counts);
        }
        catch (const RunError& error)
        {
            throw RunError(error.what() + ("; nothing of " + source + " was added") +
                           (&source == sources.data() ? "" : ", but the files before it were"));
        }
    }
    return counts;
}

MergeCounts
MergeResults(const std::vector<std::string>& sources, const std::string& target)
{
    const MergeCounts counts = MergeRuns(sources, target);
    PoolSweeps(target);
    return counts;
}

} // namespace ns3::mcptt
