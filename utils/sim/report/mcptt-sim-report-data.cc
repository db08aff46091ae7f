// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-sim-report-data.h"

#include "ns3/mcptt-results-file.h"
#include "ns3/mcptt-results-ladder.h"
#include "ns3/mcptt-sim-report-files.h"

#include <algorithm>
#include <filesystem>

namespace ns3::mcptt::sim
{
namespace
{

constexpr size_t MOST_ARROWS = 1000;
constexpr std::string_view QUERY_HEADING = "\n-- name: ";

constexpr const char* NEWEST_COMPLETE_RUN =
    "SELECT max(run_id) FROM runs WHERE status = 'complete'";

constexpr const char* WORST_CALL = R"sql(
SELECT coalesce(
    (SELECT call_id FROM kpi_samples JOIN kpi_summary USING (run_id, kpi)
     WHERE run_id = ?1 AND kpi IN ('access', 'emergency-access', 'end-to-end-access')
         AND call_id IN (SELECT call_id FROM calls WHERE run_id = ?1)
     ORDER BY value_ms / limit_ms DESC NULLS FIRST, call_id LIMIT 1),
    (SELECT min(call_id) FROM calls WHERE run_id = ?1))
)sql";

/// The JSON values of a list or the members of an object, with commas between them.
class JsonItems
{
  public:
    void Add(const std::string& json)
    {
        m_text += (m_text.empty() ? "" : ",") + json;
    }

    void Add(std::string_view name, const std::string& json)
    {
        Add("\n\"" + std::string(name) + "\":" + json);
    }

    std::string AsArray() const
    {
        return '[' + m_text + ']';
    }

    std::string AsObject() const
    {
        return '{' + m_text + '}';
    }

  private:
    std::string m_text;
};

/// SQLite does the quoting.
std::string
ToJson(const sql::Database& database, const char* query, std::initializer_list<sql::Value> values)
{
    sql::Statement statement(database, query);
    statement.With(values).Next();
    return statement.Text(0);
}

std::string
TextToJson(const sql::Database& database, const std::string& text)
{
    return ToJson(database, "SELECT json_quote(?)", {text});
}

/// Adds the ladder to `data`, and returns its lanes as a JSON array.
std::string
AddLadder(const sql::Database& database, const Ladder& ladder, JsonItems& data)
{
    JsonItems lanes;
    for (const std::string& lane : ladder.lanes)
    {
        lanes.Add(TextToJson(database, lane));
    }
    JsonItems arrows;
    for (size_t i = 0; i < std::min(ladder.arrows.size(), MOST_ARROWS); ++i)
    {
        const auto& [from, to, name, loss, first, last, count] = ladder.arrows[i];
        arrows.Add(ToJson(database,
                          "SELECT json_array(?, ?, ?, ?, ?, ?, ?)",
                          {from, to, name, loss, first, last, count}));
    }
    JsonItems members;
    members.Add("title", TextToJson(database, ladder.title));
    members.Add("lanes", lanes.AsArray());
    members.Add("arrows", arrows.AsArray());
    members.Add("total", std::to_string(ladder.arrows.size()));
    data.Add("ladder", members.AsObject());
    return lanes.AsArray();
}

/// Runs each query of report.sql with those of the parameters that it names.
void
AddQueries(const sql::Database& database,
           std::initializer_list<sql::Value> parameters,
           JsonItems& data)
{
    const std::string_view file = ReportQueries();
    for (size_t next = file.find(QUERY_HEADING); next != std::string_view::npos;)
    {
        const size_t name = next + QUERY_HEADING.size();
        const size_t body = file.find('\n', name);
        next = file.find(QUERY_HEADING, body);
        const std::string_view text = file.substr(body, next - body);
        sql::Statement query(database, text);
        int index = 0;
        for (const sql::Value& parameter : parameters)
        {
            if (text.find('?' + std::to_string(++index)) != std::string_view::npos)
            {
                query.Bind(index, parameter);
            }
        }
        JsonItems rows;
        while (query.Next())
        {
            rows.Add(query.Text(0));
        }
        data.Add(file.substr(name, body - name), rows.AsArray());
    }
}

} // namespace

std::string
ReadReportData(const std::string& path, std::optional<int64_t> run, std::optional<int64_t> call)
{
    const sql::Database database = OpenResultsUpToDate(path, true);
    const int64_t runId =
        FindRun(database, run ? run : sql::QueryInteger(database, NEWEST_COMPLETE_RUN));
    const auto callId = call ? call : sql::QueryInteger(database, WORST_CALL, {runId});
    JsonItems data;
    data.Add("file", TextToJson(database, std::filesystem::path(path).filename().string()));
    data.Add("callWasChosen", call ? "true" : "false");
    const std::string lanes =
        AddLadder(database, callId ? ReadLadder(database, runId, *callId) : Ladder(), data);
    AddQueries(database, {runId, callId, lanes}, data);
    return data.AsObject();
}

} // namespace ns3::mcptt::sim
