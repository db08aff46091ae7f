// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-results-file.h"

#include "ns3/mcptt-bytes.h"
#include "ns3/mcptt-error.h"
#include "ns3/mcptt-results-schema.h"
#include "ns3/mcptt-run-verdict.h"
#include "ns3/mcptt-sweep-pooling.h"

#include "ns3/log.h"

#include <cerrno>
#include <cstring>
#include <filesystem>
#include <fstream>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttResultsFile");

namespace
{

namespace fs = std::filesystem;

// From SQLite's description of its file format.
constexpr std::string_view MAGIC{"SQLite format 3\0", 16};
constexpr size_t HEADER_BYTES = 100;
constexpr size_t USER_VERSION_OFFSET = 60;
constexpr size_t APPLICATION_ID_OFFSET = 68;

void
CheckFormat(const std::string& path, int64_t application, int64_t version)
{
    if (application != RESULTS_APPLICATION_ID || version < 1)
    {
        throw InputError(path + " is another program's SQLite database, not a results database");
    }
    const auto newest = static_cast<int64_t>(ResultsMigrations().size());
    if (version > newest)
    {
        throw InputError(path + " has format version " + std::to_string(version) +
                         ", and this version of the module knows only up to " +
                         std::to_string(newest));
    }
}

/// Whether the file holds results; false if it is missing or empty. The header is read without
/// SQLite, which may change a database or add files beside it merely by opening it.
bool
HoldsResults(const std::string& path)
{
    if (path.empty())
    {
        throw InputError("the results database has no file name");
    }
    std::error_code error;
    const fs::file_status status = fs::status(path, error);
    if (status.type() == fs::file_type::not_found)
    {
        return false;
    }
    if (error)
    {
        throw InputError(path + ": " + error.message());
    }
    if (!fs::is_regular_file(status))
    {
        throw InputError(path + (fs::is_directory(status) ? " is a folder" : " is a special file") +
                         ", not a results database");
    }
    std::ifstream file(path, std::ios::binary);
    if (!file)
    {
        throw InputError(path + ": " + std::strerror(errno));
    }
    std::string header(HEADER_BYTES, '\0');
    file.read(header.data(), HEADER_BYTES);
    if (file.gcount() == 0 && file.eof())
    {
        return false;
    }
    if (!file || header.compare(0, MAGIC.size(), MAGIC) != 0)
    {
        throw InputError(path + " is not a results database");
    }
    const auto numberAt = [&](size_t offset) {
        return ByteReader(std::string_view(header).substr(offset)).U32();
    };
    CheckFormat(path, numberAt(APPLICATION_ID_OFFSET), numberAt(USER_VERSION_OFFSET));
    return true;
}

/// The format version under SQLite's lock, which is 0 for a database with nothing in it.
size_t
ReadVersion(const sql::Database& database, const std::string& path)
{
    if (sql::QueryInteger(database, "SELECT count(*) FROM sqlite_master") == 0)
    {
        return 0;
    }
    const int64_t version = sql::QueryInteger(database, "PRAGMA user_version").value_or(0);
    CheckFormat(path, sql::QueryInteger(database, "PRAGMA application_id").value_or(0), version);
    return version;
}

/// Brings a database from a format version to the newest. Call it within a transaction.
void
Migrate(const sql::Database& database, size_t from)
{
    const std::vector<std::string>& migrations = ResultsMigrations();
    for (size_t version = from; version < migrations.size(); ++version)
    {
        NS_LOG_INFO("bringing a database to format " << version + 1);
        database.Execute(migrations[version]);
        database.Execute("PRAGMA application_id = " + std::to_string(RESULTS_APPLICATION_ID) +
                         "; PRAGMA user_version = " + std::to_string(version + 1));
    }
    if (from > 0 && from < migrations.size())
    {
        JudgeOlderRuns(database);
        PoolStalePoints(database);
    }
}

} // namespace

sql::Database
OpenResultsForWriting(const std::string& path)
{
    sql::Database database(path, HoldsResults(path) ? sql::Database::WRITE : sql::Database::CREATE);
    {
        sql::Transaction transaction(database);
        Migrate(database, ReadVersion(database, path));
        transaction.Commit();
    }
    return database;
}

sql::Database
OpenResultsForReading(const std::string& path)
{
    if (!HoldsResults(path))
    {
        throw InputError(path + (fs::exists(path) ? " is empty" : " does not exist"));
    }
    // A run that was killed as it wrote leaves a journal, without which the file cannot be read.
    // SQLite must be allowed to take the half-written batch back.
    const bool journal = fs::exists(fs::canonical(path).string() + "-journal");
    sql::Database database(path, journal ? sql::Database::WRITE : sql::Database::READ);
    database.Execute("PRAGMA query_only = ON; BEGIN");
    if (ReadVersion(database, path) == 0)
    {
        throw InputError(path + " is empty");
    }
    return database;
}

sql::Database
OpenResultsUpToDate(const std::string& path, bool withSweeps)
{
    sql::Database database = OpenResultsForReading(path);
    const size_t version = ReadVersion(database, path);
    if (version == ResultsMigrations().size() && !(withSweeps && HasStalePoints(database)))
    {
        return database;
    }
    sql::Database copy = database.Copy();
    copy.Execute("BEGIN");
    Migrate(copy, version);
    PoolStalePoints(copy);
    return copy;
}

void
PoolSweeps(const std::string& path)
{
    const sql::Database database = OpenResultsForWriting(path);
    sql::Transaction transaction(database);
    PoolStalePoints(database);
    transaction.Commit();
}

int64_t
FindRun(const sql::Database& database, std::optional<int64_t> runId)
{
    const auto newest = sql::QueryInteger(database, "SELECT max(run_id) FROM runs");
    if (!newest)
    {
        throw InputError("the database holds no runs");
    }
    if (runId && !sql::QueryInteger(database, "SELECT 1 FROM runs WHERE run_id = ?", {runId}))
    {
        throw InputError("the database has no run " + std::to_string(*runId) +
                         "; its newest is run " + std::to_string(*newest));
    }
    return runId.value_or(*newest);
}

} // namespace ns3::mcptt
