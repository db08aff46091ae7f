// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_CSV_CALL_LOG_H
#define MCPTT_CSV_CALL_LOG_H

#include "ns3/mcptt-csv-table.h"
#include "ns3/mcptt-priority.h"

#include "ns3/nstime.h"

namespace ns3::mcptt
{

class McpttHelper;

/// One row of a call log.
struct LoggedCall
{
    enum Type : uint8_t
    {
        PTT, ///< One talk burst in a group
        PRIVATE,
        FIRST_TO_ANSWER,
        ALERT,
    };

    int line = 0;
    Time at; ///< Since the log's start
    Time duration;
    Type type = PTT;
    std::string user;
    std::vector<std::string> targets; ///< One group or user; for FIRST_TO_ANSWER, several users
    Priority priority = Priority::NORMAL;
};

/// Reads a log, in the order of time. It begins at `start`, which is written as its times are, and
/// by default is the earliest of them. Throws InputError.
std::vector<LoggedCall> ReadCallLog(const CsvFile& file,
                                    std::vector<std::string>& warnings,
                                    const std::string& start = "");

/// Schedules the calls, with the log's start at the end of the warm-up.
void Replay(McpttHelper& mcptt, const std::vector<LoggedCall>& log);

} // namespace ns3::mcptt

#endif // MCPTT_CSV_CALL_LOG_H
