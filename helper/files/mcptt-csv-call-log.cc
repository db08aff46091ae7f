// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-csv-call-log.h"

#include "ns3/mcptt-csv-timeline.h"
#include "ns3/mcptt-timed-call.h"
#include "ns3/mcptt-wording.h"

#include <algorithm>

namespace ns3::mcptt
{
namespace
{

/// Logs round a short press down to nothing. It becomes one voice frame.
constexpr int64_t SHORTEST_PRESS_MS = 20;

template <typename Value>
using Words = std::vector<std::pair<std::string, Value>>;

/// None for an empty cell.
template <typename Value>
std::optional<Value>
ReadWord(const CsvTable& table, const CsvRow& row, const char* column, const Words<Value>& words)
{
    const std::string& cell = table.Cell(row, column);
    if (cell.empty())
    {
        return std::nullopt;
    }
    const std::string given = CsvTable::Fold(cell);
    std::vector<std::string> choices;
    for (const auto& [word, value] : words)
    {
        if (const std::string folded = CsvTable::Fold(word);
            given == folded || given == folded + "call")
        {
            return value;
        }
        choices.push_back(word);
    }
    table.Fail(row, DescribeUnknown(column, cell, choices));
}

void
ReadTarget(const CsvTable& table, const CsvRow& row, LoggedCall& call)
{
    static const Words<LoggedCall::Type> types{{"group", LoggedCall::PTT},
                                               {"private", LoggedCall::PRIVATE},
                                               {"first-to-answer", LoggedCall::FIRST_TO_ANSWER},
                                               {"alert", LoggedCall::ALERT},
                                               {"ptt", LoggedCall::PTT},
                                               {"individual", LoggedCall::PRIVATE}};
    const bool toGroup = !table.Cell(row, "group").empty();
    if (toGroup == !table.Cell(row, "to").empty())
    {
        table.Fail(row, R"(a call needs one of the columns "group" and "to")");
    }
    const char* column = toGroup ? "group" : "to";
    call.type = ReadWord(table, row, "type", types)
                    .value_or(toGroup ? LoggedCall::PTT : LoggedCall::PRIVATE);
    call.targets = call.type == LoggedCall::FIRST_TO_ANSWER ? table.Names(row, column)
                                                            : std::vector{table.Name(row, column)};
}

LoggedCall
ReadCall(const CsvTable& table, const CsvTimeline& timeline, const CsvRow& row)
{
    static const Words<Priority> priorities{{"normal", Priority::NORMAL},
                                            {"imminent-peril", Priority::IMMINENT_PERIL},
                                            {"emergency", Priority::EMERGENCY}};
    LoggedCall call;
    call.line = row.line;
    call.at = timeline.GetStart(row);
    call.user = table.Name(row, "user");
    ReadTarget(table, row, call);
    call.priority = ReadWord(table, row, "priority", priorities).value_or(Priority::NORMAL);
    const std::optional<Time> duration = timeline.GetDuration(row);
    if (!duration && call.type != LoggedCall::ALERT)
    {
        table.Fail(row, R"(a call needs a "duration" or an "end")");
    }
    call.duration = duration.value_or(Time());
    if (call.type == LoggedCall::PTT)
    {
        call.duration = Max(call.duration, MilliSeconds(SHORTEST_PRESS_MS));
    }
    return call;
}

} // namespace

std::vector<LoggedCall>
ReadCallLog(const CsvFile& file, std::vector<std::string>& warnings, const std::string& start)
{
    const CsvTable table(
        file,
        {
            {"time", CsvType::SECONDS, {"start", "starttime", "timestamp", "datetime", "at"}},
            {"user", CsvType::TEXT, {"caller", "from", "talker", "source"}},
            {"group", CsvType::TEXT, {"talkgroup"}},
            {"to", CsvType::TEXT, {"callee", "called", "target", "destination"}},
            {"duration", CsvType::SECONDS, {"hold", "length"}},
            {"type", CsvType::TEXT, {"calltype"}},
            {"priority", CsvType::TEXT},
            {"date", CsvType::TEXT, {"startdate"}},
            {"end", CsvType::SECONDS, {"endtime"}},
        },
        warnings);
    table.Require(table.Has("date") ? "date" : "time");
    table.Require("user");
    const CsvTimeline timeline(table);

    std::vector<LoggedCall> log;
    for (const CsvRow& row : table.GetRows())
    {
        log.push_back(ReadCall(table, timeline, row));
    }
    std::stable_sort(log.begin(), log.end(), [](auto& a, auto& b) { return a.at < b.at; });
    const Time first = start.empty() ? log[0].at : timeline.Read(start);
    log.erase(log.begin(),
              std::find_if(log.begin(), log.end(), [&](auto& call) { return call.at >= first; }));
    if (log.empty())
    {
        throw InputError(file.path + ": every call lies before the start " + Quote(start));
    }
    for (LoggedCall& call : log)
    {
        call.at -= first;
    }
    return log;
}

void
Replay(McpttHelper& mcptt, const std::vector<LoggedCall>& log)
{
    for (const LoggedCall& call : log)
    {
        const Time at = mcptt.GetWarmUp() + call.at;
        if (call.type == LoggedCall::PTT)
        {
            mcptt.Press(at, call.user, call.targets.at(0), call.duration, {call.priority});
        }
        else if (call.type == LoggedCall::ALERT)
        {
            mcptt.Schedule(
                at,
                call.user,
                [group = mcptt.GetGroup(call.targets.at(0)).name](auto& c) { c.SendAlert(group); });
        }
        else
        {
            TimedCall timed{call.type == LoggedCall::PRIVATE ? CallType::PRIVATE
                                                             : CallType::FIRST_TO_ANSWER,
                            mcptt.GetCallList(call.targets)};
            timed.options.priority = call.priority;
            timed.holding = call.duration;
            ScheduleTimedCall(mcptt, at, call.user, timed);
        }
    }
}

} // namespace ns3::mcptt
