// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-sqlite.h"

#include "ns3/mcptt-error.h"

#include <cstring>
#include <filesystem>
#include <iostream>
#include <sqlite3.h>
#include <thread>

namespace ns3::mcptt::sql
{
namespace
{

/// Long enough for any other run's batch, and for most queries that a user has left running.
constexpr int LOCK_WAIT_MS = 10 * 60 * 1000;
constexpr int LOCK_NOTICE_MS = 3000;
constexpr int LOCK_RETRY_MS = 20;
constexpr const char* TEMPORARY_FILE = "a temporary file (TMPDIR sets its folder)";

/// SQLite's busy handler: returns whether to try for the lock again.
int
AwaitLock(void* handle, int tries)
{
    if (tries == LOCK_NOTICE_MS / LOCK_RETRY_MS)
    {
        std::cerr << "warning: another program has locked " +
                         std::string(sqlite3_db_filename(static_cast<sqlite3*>(handle), "main")) +
                         "; waiting up to ten minutes\n";
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(LOCK_RETRY_MS));
    return tries < LOCK_WAIT_MS / LOCK_RETRY_MS ? 1 : 0;
}

int
FlagsOf(Database::Mode mode)
{
    if (mode == Database::READ)
    {
        return SQLITE_OPEN_READONLY;
    }
    return SQLITE_OPEN_READWRITE | (mode == Database::CREATE ? SQLITE_OPEN_CREATE : 0);
}

} // namespace

// An absolute path cannot be taken for ":memory:" or a "file:" URI.
Database::Database(const std::string& path, Mode mode)
    : Database(std::filesystem::absolute(path).string(), FlagsOf(mode), path)
{
}

Database::Database(const std::string& file, int flags, std::string description)
    : m_description(std::move(description)),
      m_handle(nullptr, sqlite3_close_v2)
{
    sqlite3* handle = nullptr;
    const int status = sqlite3_open_v2(file.c_str(), &handle, flags | SQLITE_OPEN_NOMUTEX, nullptr);
    m_handle.reset(handle);
    if (status != SQLITE_OK)
    {
        Fail();
    }
    sqlite3_busy_handler(handle, &AwaitLock, handle);
}

Database
Database::Scratch(const std::string& schema)
{
    Database scratch("", FlagsOf(CREATE), TEMPORARY_FILE);
    scratch.Execute("PRAGMA journal_mode = OFF; BEGIN; " + schema);
    return scratch;
}

Database
Database::Copy() const
{
    Database copy("", FlagsOf(CREATE), TEMPORARY_FILE);
    sqlite3_backup* backup =
        sqlite3_backup_init(copy.m_handle.get(), "main", m_handle.get(), "main");
    const bool copied = backup && sqlite3_backup_step(backup, -1) == SQLITE_DONE;
    if (sqlite3_backup_finish(backup) != SQLITE_OK || !copied)
    {
        copy.Fail();
    }
    return copy;
}

void
Database::Execute(const std::string& statements) const
{
    if (sqlite3_exec(m_handle.get(), statements.c_str(), nullptr, nullptr, nullptr) != SQLITE_OK)
    {
        Fail();
    }
}

void
Database::Fail() const
{
    const int code = sqlite3_errcode(m_handle.get());
    std::string message = m_description + ": " + sqlite3_errmsg(m_handle.get());
    const int cause = sqlite3_system_errno(m_handle.get());
    if (code == SQLITE_READONLY)
    {
        message += " (both the file and its folder must be writable)";
    }
    else if (code == SQLITE_BUSY)
    {
        message += " (another program has held it for too long)";
    }
    else if (code == SQLITE_CANTOPEN)
    {
        message += " (its folder must exist and be writable)";
    }
    else if (code == SQLITE_IOERR && cause != 0)
    {
        message += std::string(" (") + std::strerror(cause) + ")";
    }
    if (code == SQLITE_CANTOPEN || code == SQLITE_READONLY || code == SQLITE_NOTADB ||
        code == SQLITE_CORRUPT)
    {
        throw InputError(message);
    }
    throw RunError(message);
}

Statement::Statement(const Database& database, std::string_view text)
    : m_database(&database),
      m_handle(nullptr, sqlite3_finalize)
{
    sqlite3_stmt* handle = nullptr;
    const int size = static_cast<int>(text.size());
    if (sqlite3_prepare_v2(database.m_handle.get(), text.data(), size, &handle, nullptr) !=
        SQLITE_OK)
    {
        database.Fail();
    }
    m_handle.reset(handle);
}

void
Statement::Bind(int index, const Value& value)
{
    sqlite3_stmt* handle = m_handle.get();
    int status = SQLITE_OK;
    switch (value.m_type)
    {
    case Value::NONE:
        status = sqlite3_bind_null(handle, index);
        break;
    case Value::INTEGER:
        status = sqlite3_bind_int64(handle, index, value.m_integer);
        break;
    case Value::REAL:
        status = sqlite3_bind_double(handle, index, value.m_real);
        break;
    case Value::TEXT:
        status = sqlite3_bind_text(handle, index, value.m_text, value.m_size, SQLITE_TRANSIENT);
        break;
    }
    if (status != SQLITE_OK)
    {
        m_database->Fail();
    }
}

Statement&
Statement::With(std::initializer_list<Value> values)
{
    sqlite3_reset(m_handle.get());
    int index = 0;
    for (const Value& value : values)
    {
        Bind(++index, value);
    }
    return *this;
}

bool
Statement::Next()
{
    if (sqlite3_step(m_handle.get()) == SQLITE_ROW)
    {
        return true;
    }
    if (sqlite3_reset(m_handle.get()) != SQLITE_OK)
    {
        m_database->Fail();
    }
    return false;
}

void
Statement::Run()
{
    while (Next())
    {
    }
}

int
Statement::GetColumnCount() const
{
    return sqlite3_column_count(m_handle.get());
}

bool
Statement::IsNull(int column) const
{
    return sqlite3_column_type(m_handle.get(), column) == SQLITE_NULL;
}

int64_t
Statement::Integer(int column) const
{
    return sqlite3_column_int64(m_handle.get(), column);
}

std::optional<int64_t>
Statement::OptionalInteger(int column) const
{
    return IsNull(column) ? std::nullopt : std::optional(Integer(column));
}

double
Statement::Real(int column) const
{
    return sqlite3_column_double(m_handle.get(), column);
}

std::string
Statement::Text(int column) const
{
    const auto* text = reinterpret_cast<const char*>(sqlite3_column_text(m_handle.get(), column));
    return text ? std::string(text, sqlite3_column_bytes(m_handle.get(), column)) : "";
}

std::optional<int64_t>
QueryInteger(const Database& database, std::string_view query, std::initializer_list<Value> values)
{
    Statement statement(database, query);
    return statement.With(values).Next() ? statement.OptionalInteger(0) : std::nullopt;
}

Transaction::Transaction(const Database& database)
    : m_database(database)
{
    m_database.Execute("BEGIN IMMEDIATE");
}

Transaction::~Transaction()
{
    sqlite3* handle = m_database.m_handle.get();
    if (!sqlite3_get_autocommit(handle))
    {
        sqlite3_exec(handle, "ROLLBACK", nullptr, nullptr, nullptr);
    }
}

void
Transaction::Commit()
{
    m_database.Execute("COMMIT");
}

} // namespace ns3::mcptt::sql
