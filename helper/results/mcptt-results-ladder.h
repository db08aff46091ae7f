// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_RESULTS_LADDER_H
#define MCPTT_RESULTS_LADDER_H

#include <cstdint>
#include <iosfwd>
#include <optional>
#include <string>
#include <vector>

namespace ns3::mcptt
{

namespace sql
{
class Database;
}

/// The message sequence of one call.
struct Ladder
{
    /// One message, or several of the same kind that follow each other closely.
    struct Arrow
    {
        size_t from; ///< An index into `lanes`
        size_t to;
        std::string name;
        std::string loss; ///< Why they were dropped, if they were
        double first;     ///< When they were sent (s)
        double last;
        size_t count;
    };

    std::string title;
    std::vector<std::string> lanes;
    std::vector<Arrow> arrows; ///< None if no message of the call was recorded
};

/// `users` are those of LadderOptions. Throws InputError if the run has no such call or user.
Ladder ReadLadder(const sql::Database& database,
                  int64_t runId,
                  int64_t callId,
                  const std::vector<std::string>& users = {});

struct LadderOptions
{
    std::optional<int64_t> runId; ///< The newest run if not given
    /// Users who get a lifeline of their own, beside the caller and whoever answered. Without any,
    /// the first few do. All others share one.
    std::vector<std::string> users;
};

/// Prints the message sequence chart of one call in a results database.
/// Throws InputError if the file is not a results database, if it has no such run, call or user,
/// or if the run recorded no messages.
void PrintLadder(const std::string& path,
                 int64_t callId,
                 std::ostream& out,
                 const LadderOptions& options = {});

} // namespace ns3::mcptt

#endif // MCPTT_RESULTS_LADDER_H
