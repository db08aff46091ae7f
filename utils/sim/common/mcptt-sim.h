// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SIM_H
#define MCPTT_SIM_H

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

// The commands of mcptt-sim. Each has a file of its own, and a row in mcptt-sim.cc.

namespace ns3::mcptt::sim
{

enum ExitStatus : uint8_t
{
    DONE = 0,
    FAILED = 1,
    BAD_INPUT = 2,
    INTERRUPTED = 130,
};

struct Option
{
    const char* name;  ///< Without the dashes
    const char* value; ///< What the help calls its value; null for a switch
    const char* help;
    bool repeats = false;
};

/// What follows a command's name. The readers throw InputError.
struct Arguments
{
    bool Has(const std::string& option) const;
    std::vector<std::string> GetAll(const std::string& option) const;
    std::string Get(const std::string& option, const std::string& fallback = "") const;
    /// A whole number above 0, if the option is given.
    std::optional<int64_t> GetNumber(const std::string& option) const;

    std::string operand; ///< The first
    std::vector<std::string> operands;
    std::multimap<std::string, std::string> options;
};

struct Command
{
    const char* name;
    const char* operand; ///< What the help calls its operand; with "..." it takes several
    const char* job;
    std::vector<Option> options;
    /// An InputError ends the program with BAD_INPUT, and any other exception with FAILED.
    ExitStatus (*execute)(const Arguments&);
};

inline constexpr Option SET_OPTION{"set",
                                   "KEY=VALUE",
                                   "override a key, as in users.crew.count=200; may be repeated",
                                   true};
inline constexpr Option JSON_OPTION{"json", nullptr, "print the result as JSON"};

Command RunCommand();
Command CheckCommand();
Command SummaryCommand();
Command LadderCommand();
Command ReportCommand();
Command SweepCommand();
Command SizeCommand();
Command MergeCommand();
Command ServeCommand();

/// Nothing if the words ask for help. Throws InputError if they do not suit the command.
std::optional<Arguments> ParseArguments(const Command& command,
                                        const std::vector<std::string>& words);

} // namespace ns3::mcptt::sim

#endif // MCPTT_SIM_H
