// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_RUN_WRITER_H
#define MCPTT_RUN_WRITER_H

#include "ns3/mcptt-ids.h"
#include "ns3/mcptt-sqlite.h"

#include <deque>
#include <unordered_map>
#include <vector>

namespace ns3::mcptt
{

/// Stands for a text in the rows of one run.
enum class NameId : uint32_t
{
};

/// A call's label as the value of a column. CallId::NONE becomes NULL.
inline sql::Value
OrNull(CallId call)
{
    return call == CallId::NONE ? sql::Value(std::nullopt) : sql::Value(call);
}

/// Writes the rows of one run. It gathers them in memory and takes the database's lock only while
/// it writes a batch, so other processes can use the file between batches.
class RunWriter
{
  public:
    /// A prepared change, whose parameter ?1 is the `run_id`.
    struct Change
    {
        uint32_t index;
    };

    RunWriter(const sql::Database& database, int64_t runId);

    Change Prepare(std::string_view statement);

    /// Queues a change with its parameters from ?2 on. Their texts must outlive the writer.
    void Add(Change change, std::initializer_list<sql::Value> values);

    /// The next value for a `seq` column, which orders the rows of all tables by when they were
    /// added.
    int64_t NextSeq()
    {
        return ++m_seq;
    }

    NameId Name(std::string_view text);

    const std::string& GetText(NameId name) const
    {
        return m_texts.at(static_cast<size_t>(name) - 1);
    }

    /// Like Name(), but an empty text gets no number.
    std::optional<NameId> OptionalName(std::string_view text);

    /// Writes all that is queued, in one transaction.
    void Flush();

  private:
    struct Queued
    {
        Change change;
        uint32_t values;
    };

    const sql::Database& m_database;
    int64_t m_runId;
    int64_t m_seq = 0;
    std::vector<sql::Statement> m_statements;
    std::vector<Queued> m_queue;
    std::vector<sql::Value> m_values;
    std::deque<std::string> m_texts; ///< What the keys of m_names point into
    std::unordered_map<std::string_view, NameId> m_names;
    Change m_addName;
};

} // namespace ns3::mcptt

#endif // MCPTT_RUN_WRITER_H
