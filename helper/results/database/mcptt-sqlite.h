// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SQLITE_H
#define MCPTT_SQLITE_H

#include <cstdint>
#include <initializer_list>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>

struct sqlite3;
struct sqlite3_stmt;

// These classes wrap the small part of SQLite that the results need. They throw InputError if the
// file is at fault, and RunError otherwise.

namespace ns3::mcptt::sql
{

/// A parameter of a statement. It does not own its text.
class Value
{
  public:
    Value(std::nullopt_t /* null */)
    {
    }

    template <typename T, std::enable_if_t<std::is_integral_v<T> || std::is_enum_v<T>, int> = 0>
    Value(T integer)
        : m_type(INTEGER),
          m_integer(static_cast<int64_t>(integer))
    {
    }

    Value(double real)
        : m_type(REAL),
          m_real(real)
    {
    }

    Value(std::string_view text)
        : m_type(TEXT),
          m_size(static_cast<int>(text.size())),
          m_text(text.empty() ? "" : text.data())
    {
    }

    Value(const char* text)
        : Value(std::string_view(text))
    {
    }

    Value(const std::string& text)
        : Value(std::string_view(text))
    {
    }

    template <typename T>
    Value(const std::optional<T>& value)
        : Value(value ? Value(*value) : Value(std::nullopt))
    {
    }

  private:
    friend class Statement;

    enum Type : uint8_t
    {
        NONE,
        INTEGER,
        REAL,
        TEXT,
    };

    Type m_type = NONE;
    int m_size = 0;

    union {
        int64_t m_integer = 0;
        double m_real;
        const char* m_text;
    };
};

class Database
{
  public:
    enum Mode : uint8_t
    {
        READ,
        WRITE,
        CREATE,
    };

    Database(const std::string& path, Mode mode);

    /// A private database in a nameless temporary file, for data that must not pile up in memory.
    static Database Scratch(const std::string& schema);

    /// A private copy in a nameless temporary file.
    Database Copy() const;

    /// Runs statements that have no parameters.
    void Execute(const std::string& statements) const;

  private:
    friend class Statement;
    friend class Transaction;

    Database(const std::string& file, int flags, std::string description);

    [[noreturn]] void Fail() const;

    std::string m_description;
    std::unique_ptr<sqlite3, int (*)(sqlite3*)> m_handle;
};

/// A prepared statement. Its database must stay where it is for as long as it lives.
class Statement
{
  public:
    Statement(const Database& database, std::string_view text);

    /// Sets one parameter, counted from 1.
    void Bind(int index, const Value& value);
    /// Starts again with these parameters.
    Statement& With(std::initializer_list<Value> values);
    /// Moves to the next row; false after the last. A lock is held until then.
    bool Next();
    /// Runs a statement whose rows are of no interest.
    void Run();

    int GetColumnCount() const;
    bool IsNull(int column) const;
    int64_t Integer(int column) const;
    std::optional<int64_t> OptionalInteger(int column) const;
    double Real(int column) const;
    /// Empty for NULL.
    std::string Text(int column) const;

  private:
    const Database* m_database;
    std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> m_handle;
};

/// The first column of a query's first row, if there is one and it is not NULL.
std::optional<int64_t> QueryInteger(const Database& database,
                                    std::string_view query,
                                    std::initializer_list<Value> values = {});

/// Waits for the write lock, and holds it. It rolls back unless it is committed.
class Transaction
{
  public:
    explicit Transaction(const Database& database);
    ~Transaction();
    Transaction(const Transaction&) = delete;
    Transaction& operator=(const Transaction&) = delete;

    void Commit();

  private:
    const Database& m_database;
};

} // namespace ns3::mcptt::sql

#endif // MCPTT_SQLITE_H
