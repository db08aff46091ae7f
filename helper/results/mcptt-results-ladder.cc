// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-results-ladder.h"

#include "ns3/mcptt-error.h"
#include "ns3/mcptt-results-file.h"

#include <algorithm>
#include <iomanip>
#include <map>
#include <set>
#include <sstream>
#include <tuple>

namespace ns3::mcptt
{
namespace
{

/// How many users beside the caller get a lifeline unless some are asked for.
constexpr size_t DEFAULT_USERS = 3;
/// Messages of one kind that follow each other as closely as this may share an arrow.
constexpr double MERGE_GAP_S = 0.1;
constexpr int TIME_WIDTH = 12;
constexpr size_t LEAST_LANE_WIDTH = 8;

/// A long list of targets is cut short.
constexpr const char* CALL = R"sql(
SELECT type, caller,
       CASE WHEN type = 'first-to-answer' AND length(target) > 50
            THEN substr(target, 1, 40) || '...' ELSE target END,
       outcome, joined_call_id, answered_by
FROM calls WHERE run_id = ? AND call_id = ?
)sql";

/// The messages sent or lost in the call ?2, and in the attempts that entered it.
constexpr const char* MESSAGES = R"sql(
SELECT time_s, CASE WHEN outbound THEN entity ELSE peer END,
       CASE WHEN outbound THEN peer ELSE entity END, name, protocol = 'rtp',
       CASE event WHEN 'drop' THEN coalesce(cause, 'unknown cause') END
FROM messages
WHERE run_id = ?1 AND event != 'rx' AND call_id IN (
    SELECT ?2 UNION SELECT call_id FROM calls WHERE run_id = ?1 AND joined_call_id = ?2)
ORDER BY seq
)sql";

struct Message
{
    explicit Message(const sql::Statement& row)
        : time(row.Real(0)),
          from(row.Text(1)),
          to(row.Text(2)),
          name(row.Text(3)),
          isVoice(row.Integer(4) != 0),
          loss(row.Text(5))
    {
    }

    double time;
    std::string from;
    std::string to;
    std::string name;
    bool isVoice;
    std::string loss; ///< Its cause, if it was dropped
};

bool
IsFunction(const std::string& entity)
{
    return entity.rfind("pf:", 0) == 0 || entity.rfind("cf:", 0) == 0 ||
           entity.rfind("ncf:", 0) == 0;
}

/// In characters, not bytes.
size_t
WidthOf(const std::string& text)
{
    return std::count_if(text.begin(), text.end(), [](char c) { return (c & 0xC0) != 0x80; });
}

/// The lifelines: the caller, the functions, whoever answered a private or first-to-answer call,
/// some users, and one for all other users.
class Lanes
{
  public:
    /// `entities` are in the order in which they first appear.
    Lanes(const std::vector<std::string>& entities,
          const std::string& caller,
          const std::string& answerer,
          const std::vector<std::string>& chosen)
    {
        Add(caller);
        for (const std::string& entity : entities)
        {
            if (IsFunction(entity))
            {
                Add(entity);
            }
        }
        const size_t shown = m_titles.size() + DEFAULT_USERS;
        if (!answerer.empty())
        {
            Add(answerer);
        }
        for (const std::string& user : chosen)
        {
            if (std::find(entities.begin(), entities.end(), user) == entities.end())
            {
                throw InputError("\"" + user + "\" has no message in this call");
            }
            Add(user);
        }
        const size_t room = chosen.empty() ? shown : m_titles.size();
        size_t others = 0;
        for (const std::string& entity : entities)
        {
            // A single user who is left over needs no more room than "others" would.
            if (m_titles.size() < room || entities.size() <= room + 1)
            {
                Add(entity);
            }
            others += 1 - m_lanes.count(entity);
        }
        if (others > 0)
        {
            m_titles.push_back(std::to_string(others) + " others");
        }
    }

    bool HasShared() const
    {
        return m_titles.size() > m_lanes.size();
    }

    size_t Of(const std::string& entity) const
    {
        const auto lane = m_lanes.find(entity);
        return lane == m_lanes.end() ? m_lanes.size() : lane->second;
    }

    const std::vector<std::string>& GetTitles() const
    {
        return m_titles;
    }

  private:
    void Add(const std::string& entity)
    {
        if (m_lanes.emplace(entity, m_titles.size()).second)
        {
            m_titles.push_back(entity);
        }
    }

    std::map<std::string, size_t> m_lanes;
    std::vector<std::string> m_titles;
};

/// Turns messages into arrows. Voice frames share one; so does the fan-out of a large call.
class Chart
{
  public:
    explicit Chart(Lanes lanes)
        : m_lanes(std::move(lanes))
    {
    }

    void Add(const Message& message)
    {
        if (!message.loss.empty())
        {
            Retract(message);
        }
        const Kind kind{m_lanes.Of(message.from),
                        m_lanes.Of(message.to),
                        message.name,
                        message.loss};
        auto& [index, members] = m_open[kind];
        if (members.empty() || !MayMerge(message, m_arrows[index], members))
        {
            index = m_arrows.size();
            members.clear();
            const auto& [from, to, name, loss] = kind;
            m_arrows.push_back({from, to, name, loss, message.time, message.time, 0});
        }
        members.emplace(message.from, message.to);
        m_arrows[index].last = message.time;
        ++m_arrows[index].count;
        m_previous = message;
        m_previousArrow = index;
    }

    std::vector<Ladder::Arrow> GetArrows() const
    {
        std::vector<Arrow> arrows;
        std::copy_if(m_arrows.begin(),
                     m_arrows.end(),
                     std::back_inserter(arrows),
                     [](const Arrow& arrow) { return arrow.count > 0; });
        return arrows;
    }

  private:
    /// The lanes from and to, the message's name, and the cause of its loss.
    using Kind = std::tuple<size_t, size_t, std::string, std::string>;
    using Members = std::set<std::pair<std::string, std::string>>;
    using Arrow = Ladder::Arrow;

    /// A message that is lost as it is sent is drawn once, as lost.
    void Retract(const Message& lost)
    {
        if (m_previous && m_previous->loss.empty() && m_previous->time == lost.time &&
            std::tie(m_previous->from, m_previous->to, m_previous->name) ==
                std::tie(lost.from, lost.to, lost.name))
        {
            --m_arrows[m_previousArrow].count;
        }
    }

    bool MayMerge(const Message& message, const Arrow& arrow, const Members& members) const
    {
        if (arrow.count == 0 || message.time - arrow.last > MERGE_GAP_S)
        {
            return false;
        }
        if (message.isVoice)
        {
            return true;
        }
        if (IsFunction(message.from) && IsFunction(message.to))
        {
            return m_lanes.HasShared() || message.time == arrow.last;
        }
        return members.count({message.from, message.to}) == 0;
    }

    Lanes m_lanes;
    std::vector<Arrow> m_arrows;
    std::map<Kind, std::pair<size_t, Members>> m_open; ///< The last arrow of each kind
    std::optional<Message> m_previous;
    size_t m_previousArrow = 0;
};

std::vector<std::string>
EntitiesIn(sql::Statement& messages)
{
    std::vector<std::string> entities;
    std::set<std::string> seen;
    while (messages.Next())
    {
        for (const std::string& entity : {messages.Text(1), messages.Text(2)})
        {
            if (seen.insert(entity).second)
            {
                entities.push_back(entity);
            }
        }
    }
    return entities;
}

[[noreturn]] void
RefuseCall(const sql::Database& database, int64_t runId, int64_t callId)
{
    const auto last =
        sql::QueryInteger(database, "SELECT max(call_id) FROM calls WHERE run_id = ?", {runId});
    throw InputError("run " + std::to_string(runId) + " has no call " + std::to_string(callId) +
                     (last ? "; its last is call " + std::to_string(*last) : ", nor any other"));
}

/// Where a lifeline stands in a line of text.
size_t
Column(const Ladder& ladder, size_t lane)
{
    size_t column = 0;
    for (size_t i = 0; i < lane; ++i)
    {
        column += std::max(WidthOf(ladder.lanes[i]), LEAST_LANE_WIDTH) + 2;
    }
    return column;
}

/// All lifelines, with an arrow between two of them.
std::string
DrawLifelines(const Ladder& ladder, const Ladder::Arrow& arrow)
{
    const size_t from = arrow.from;
    const size_t to = arrow.to;
    std::string line(Column(ladder, ladder.lanes.size() - 1) + 2, ' ');
    for (size_t lane = 0; lane < ladder.lanes.size(); ++lane)
    {
        line[Column(ladder, lane)] = '|';
    }
    const size_t left = Column(ladder, std::min(from, to)) + 1;
    const size_t right = from == to ? left : Column(ladder, std::max(from, to)) - 1;
    line.replace(left, right - left + 1, right - left + 1, '-');
    const char head = from < to ? '>' : '<';
    line[from < to ? right : left] = arrow.loss.empty() ? head : 'X';
    return line;
}

void
PrintArrows(const Ladder& ladder, std::ostream& out)
{
    std::string heading;
    for (size_t lane = 0; lane < ladder.lanes.size(); ++lane)
    {
        heading += std::string(Column(ladder, lane) - WidthOf(heading), ' ') + ladder.lanes[lane];
    }
    out << std::fixed << std::setprecision(6);
    out << std::setw(TIME_WIDTH) << "time_s"
        << "  " << heading << '\n';
    for (const Ladder::Arrow& arrow : ladder.arrows)
    {
        out << std::setw(TIME_WIDTH) << arrow.first << "  " << DrawLifelines(ladder, arrow) << ' '
            << arrow.name;
        if (arrow.count > 1)
        {
            out << " x" << arrow.count;
        }
        if (arrow.last > arrow.first)
        {
            out << ", until " << arrow.last;
        }
        out << (arrow.loss.empty() ? "" : " (lost: " + arrow.loss + ")") << '\n';
    }
}

std::string
DrawLadder(const std::string& path, int64_t callId, const LadderOptions& options)
{
    const sql::Database database = OpenResultsForReading(path);
    const int64_t runId = FindRun(database, options.runId);
    const Ladder ladder = ReadLadder(database, runId, callId, options.users);
    if (!sql::QueryInteger(database, "SELECT 1 FROM messages WHERE run_id = ? LIMIT 1", {runId}))
    {
        throw InputError("run " + std::to_string(runId) +
                         " has no messages; they are recorded when results.detail is "
                         "\"signalling\" or \"media\"");
    }
    std::ostringstream out;
    out << ladder.title << "\n\n";
    if (ladder.arrows.empty())
    {
        out << "No message of this call was recorded.\n";
    }
    else
    {
        PrintArrows(ladder, out);
    }
    return out.str();
}

} // namespace

Ladder
ReadLadder(const sql::Database& database,
           int64_t runId,
           int64_t callId,
           const std::vector<std::string>& users)
{
    sql::Statement call(database, CALL);
    if (!call.With({runId, callId}).Next())
    {
        RefuseCall(database, runId, callId);
    }
    std::ostringstream title;
    title << "Run " << runId << ", call " << callId << ": " << call.Text(0) << ", from "
          << call.Text(1) << " to " << call.Text(2) << ", " << call.Text(3)
          << (call.IsNull(5) ? "" : ", answered by " + call.Text(5))
          << (call.IsNull(4) ? "" : "; it entered call " + call.Text(4) + ", shown whole");
    sql::Statement messages(database, MESSAGES);
    const auto entities =
        EntitiesIn(messages.With({runId, call.OptionalInteger(4).value_or(callId)}));
    if (entities.empty())
    {
        return {title.str(), {}, {}};
    }
    const Lanes lanes(entities, call.Text(1), call.Text(5), users);
    Chart chart(lanes);
    while (messages.Next())
    {
        chart.Add(Message(messages));
    }
    return {title.str(), lanes.GetTitles(), chart.GetArrows()};
}

void
PrintLadder(const std::string& path,
            int64_t callId,
            std::ostream& out,
            const LadderOptions& options)
{
    out << DrawLadder(path, callId, options); // The database is free again before a pager can block
}

} // namespace ns3::mcptt
