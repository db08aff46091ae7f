// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SIM_H
#define MCPTT_SIM_H

#include "ns3/mcptt-program-hooks.h"

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

// This folder holds what the commands of mcptt-sim share. This header describes a command and its
// options, and parses them. The others install a scenario, show progress, handle Ctrl-C, and
// replace an output file safely.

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

/// What a command is given: the words that follow its name, and the program's hooks. The functions
/// throw InputError if a value is not of the kind asked for.
struct Arguments
{
    bool Has(const std::string& option) const;
    std::vector<std::string> GetAll(const std::string& option) const;
    std::string Get(const std::string& option, const std::string& fallback = "") const;
    /// A whole number above 0, if the option is given.
    std::optional<int64_t> GetNumber(const std::string& option) const;

    std::string operand; ///< The first of the operands
    std::vector<std::string> operands;
    std::multimap<std::string, std::string> options;
    ProgramHooks hooks;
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

/// Nothing if the words ask for help. Throws InputError if they do not suit the command.
std::optional<Arguments> ParseArguments(const Command& command,
                                        const std::vector<std::string>& words);

} // namespace ns3::mcptt::sim

#endif // MCPTT_SIM_H
