// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-run-writer.h"

#include "ns3/log.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttRunWriter");

namespace
{

/// A few megabytes: enough to make the cost of a commit small.
constexpr size_t BATCH_ROWS = 25000;

} // namespace

RunWriter::RunWriter(const sql::Database& database, int64_t runId)
    : m_database(database),
      m_runId(runId),
      m_addName(Prepare("INSERT INTO stored_names VALUES (?, ?, ?)"))
{
}

RunWriter::Change
RunWriter::Prepare(std::string_view statement)
{
    m_statements.emplace_back(m_database, statement).Bind(1, m_runId);
    return {static_cast<uint32_t>(m_statements.size() - 1)};
}

void
RunWriter::Add(Change change, std::initializer_list<sql::Value> values)
{
    NS_ASSERT(change.index < m_statements.size());
    m_queue.push_back({change, static_cast<uint32_t>(values.size())});
    m_values.insert(m_values.end(), values);
    if (m_queue.size() >= BATCH_ROWS)
    {
        Flush();
    }
}

NameId
RunWriter::Name(std::string_view text)
{
    if (const auto known = m_names.find(text); known != m_names.end())
    {
        return known->second;
    }
    const std::string& kept = m_texts.emplace_back(text);
    const auto id = static_cast<NameId>(m_texts.size());
    m_names.emplace(kept, id);
    Add(m_addName, {id, kept});
    return id;
}

std::optional<NameId>
RunWriter::OptionalName(std::string_view text)
{
    return text.empty() ? std::nullopt : std::optional(Name(text));
}

void
RunWriter::Flush()
{
    NS_LOG_DEBUG("writing " << m_queue.size() << " changes of run " << m_runId);
    sql::Transaction transaction(m_database);
    auto value = m_values.begin();
    for (const Queued& queued : m_queue)
    {
        sql::Statement& statement = m_statements[queued.change.index];
        for (uint32_t i = 0; i < queued.values; ++i)
        {
            statement.Bind(static_cast<int>(i) + 2, *value++);
        }
        statement.Run();
    }
    NS_ASSERT(value == m_values.end());
    transaction.Commit();
    m_queue.clear();
    m_values.clear();
}

} // namespace ns3::mcptt
