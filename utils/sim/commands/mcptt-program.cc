// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-program.h"

#include "ns3/mcptt-sim-commands.h"
#include "ns3/mcptt-sim-interrupt.h"
#include "ns3/mcptt-sim-output.h"
#include "ns3/mcptt-wording.h"

#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <iomanip>
#include <iostream>

// Null unless the program is linked with mimalloc.
// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" [[gnu::weak]] void mi_register_error(void (*handler)(int error, void*), void* argument);

namespace ns3::mcptt::sim
{
namespace
{

constexpr int HELP_COLUMN = 20;
constexpr const char* OUT_OF_MEMORY = "error: out of memory\n";

/// Debian's mimalloc does not throw std::bad_alloc, but aborts without a word.
void
ReportExhaustedMemory()
{
    if (mi_register_error)
    {
        mi_register_error(
            [](int error, void*) {
                if (error == ENOMEM)
                {
                    std::fputs(OUT_OF_MEMORY, stderr);
                    std::_Exit(FAILED);
                }
            },
            nullptr);
    }
}

std::vector<Command>
Commands()
{
    return {RunCommand(),
            CheckCommand(),
            KeysCommand(),
            SummaryCommand(),
            LadderCommand(),
            ReportCommand(),
            SweepCommand(),
            SizeCommand(),
            MergeCommand(),
            ServeCommand()};
}

void
PrintHelpRow(std::ostream& out, const std::string& name, const char* value, const char* help)
{
    out << "  " << std::left << std::setw(HELP_COLUMN) << (value ? name + " " + value : name)
        << help << '\n';
}

void
PrintUsage(const std::string& program, std::ostream& out)
{
    out << "Usage: " << program << " COMMAND OPERAND [OPTION]...\n"
        << "Simulates 3GPP Mission Critical Push-To-Talk.\n\n";
    for (const Command& command : Commands())
    {
        PrintHelpRow(out, command.name, command.operand, command.job);
    }
    out << '\n';
    PrintHelpRow(out, "COMMAND --help", nullptr, "list a command's options");
    PrintHelpRow(out, "--version", nullptr, "print the versions of the module and ns-3");
    out << "\nExit status: 0 done, 1 failed, 2 bad input, 130 interrupted.\n";
}

void
PrintUsage(const std::string& program, const Command& command)
{
    std::cout << "Usage: " << program << ' ' << command.name << ' ' << command.operand
              << " [OPTION]...\n"
              << command.name << ": " << command.job << "\n\n";
    for (const Option& option : command.options)
    {
        PrintHelpRow(std::cout, std::string("--") + option.name, option.value, option.help);
    }
}

ExitStatus
Dispatch(const std::string& program,
         const std::vector<std::string>& words,
         const ProgramHooks& hooks)
{
    if (words.empty())
    {
        PrintUsage(program, std::cerr);
        return BAD_INPUT;
    }
    if (words[0] == "--help" || words[0] == "-h" || words[0] == "help")
    {
        PrintUsage(program, std::cout);
        return DONE;
    }
    if (words[0] == "--version")
    {
        std::cout << "mcptt-sim " MCPTT_VERSION " (ns-3 " MCPTT_NS3_VERSION ")\n";
        return DONE;
    }
    const std::vector<Command> commands = Commands();
    const Command& command = FindRow(commands, "command", words[0]);
    if (auto arguments = ParseArguments(command, {words.begin() + 1, words.end()}))
    {
        arguments->hooks = hooks;
        return command.execute(*arguments);
    }
    PrintUsage(program, command);
    return DONE;
}

} // namespace
} // namespace ns3::mcptt::sim

namespace ns3::mcptt
{

int
ProgramMain(int argc, char* argv[], const ProgramHooks& hooks)
{
    sim::ReserveClosedStreams();
    sim::CatchInterrupts();
    sim::ReportExhaustedMemory();
    try
    {
        const sim::ExitStatus status =
            argc < 1 ? sim::Dispatch("mcptt-sim", {}, hooks)
                     : sim::Dispatch(std::filesystem::path(argv[0]).filename(),
                                     {argv + 1, argv + argc},
                                     hooks);
        if (!std::cout.flush())
        {
            throw RunError("cannot write to standard output");
        }
        return status;
    }
    catch (const InputError& error)
    {
        std::cerr << "error: " << error.what() << '\n';
        return sim::BAD_INPUT;
    }
    catch (const std::bad_alloc&)
    {
        std::cerr << sim::OUT_OF_MEMORY;
    }
    catch (const std::exception& error)
    {
        std::cerr << "error: " << error.what() << '\n';
    }
    return sim::FAILED;
}

} // namespace ns3::mcptt
