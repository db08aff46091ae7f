// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-sim-child.h"

#include "ns3/mcptt-error.h"
#include "ns3/mcptt-sim.h"

#include <array>
#include <csignal>
#include <cstring>
#include <iostream>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

namespace ns3::mcptt::sim
{
namespace
{

[[noreturn]] void
FailTo(const std::string& action)
{
    throw RunError("cannot " + action + ": " + std::strerror(errno));
}

/// The status from waitpid(), and what the work wrote to standard output.
std::pair<int, std::string>
Capture(const std::function<int()>& work)
{
    std::array<int, 2> ends{};
    if (pipe(ends.data()) != 0)
    {
        FailTo("make a pipe");
    }
    const pid_t child = StartChild([&] {
        dup2(ends[1], STDOUT_FILENO);
        close(ends[0]);
        close(ends[1]);
        return work();
    });
    close(ends[1]);
    std::string output;
    std::array<char, 4096> block{};
    for (ssize_t size = 0; (size = read(ends[0], block.data(), block.size())) > 0;)
    {
        output.append(block.data(), size);
    }
    close(ends[0]);
    int status = 0;
    waitpid(child, &status, 0);
    return {status, output};
}

} // namespace

pid_t
StartChild(const std::function<int()>& work)
{
    std::cout.flush();
    std::signal(SIGCHLD, SIG_DFL); // If it were inherited as ignored, there would be no status
    const pid_t parent = getpid();
    const pid_t child = fork();
    if (child < 0)
    {
        FailTo("start a process");
    }
    if (child > 0)
    {
        return child;
    }
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    std::signal(SIGINT, SIG_IGN); // Ctrl-C is for the parent to handle
    std::signal(SIGTERM, SIG_DFL);
    int status = FAILED;
    try
    {
        status = getppid() == parent ? work() : FAILED;
    }
    catch (const std::exception& error)
    {
        std::cerr << "error: " + std::string(error.what()) + '\n'; // In one piece
    }
    std::cout.flush();
    _exit(status);
}

std::string
AskChild(const std::function<std::string()>& work)
{
    const auto [status, output] = Capture([&] {
        try
        {
            std::cout << work();
            return DONE;
        }
        catch (const std::exception& error)
        {
            std::cout << error.what();
            return dynamic_cast<const InputError*>(&error) ? BAD_INPUT : FAILED;
        }
    });
    if (WIFEXITED(status) && WEXITSTATUS(status) == BAD_INPUT)
    {
        throw InputError(output);
    }
    if (status != 0)
    {
        throw RunError(output.empty() ? "a process " + DescribeExit(status) : output);
    }
    return output;
}

std::string
RunProgram(std::vector<std::string> words, const std::vector<std::string>& hidden)
{
    std::vector<char*> argv(words.size() + 1);
    for (size_t i = 0; i < words.size(); ++i)
    {
        argv[i] = words[i].data();
    }
    const auto [status, output] = Capture([&]() -> int {
        for (const std::string& variable : hidden)
        {
            unsetenv(variable.c_str());
        }
        execvp(argv[0], argv.data());
        FailTo("run " + words[0]);
    });
    if (status != 0)
    {
        throw RunError(words[0] + " " + DescribeExit(status));
    }
    return output;
}

std::string
DescribeExit(int status)
{
    if (WIFEXITED(status))
    {
        return "ended with status " + std::to_string(WEXITSTATUS(status));
    }
    const int signal = WTERMSIG(status);
    return "was ended by signal " + std::to_string(signal) + " (" + strsignal(signal) + ")" +
           (signal == SIGKILL ? "; if memory ran out, lower --jobs" : "");
}

} // namespace ns3::mcptt::sim
