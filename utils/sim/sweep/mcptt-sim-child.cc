// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-sim-child.h"

#include "ns3/mcptt-error.h"
#include "ns3/mcptt-sim.h"

#include "ns3/log.h"

#include <array>
#include <boost/algorithm/string/join.hpp>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <fcntl.h>
#include <iostream>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

namespace ns3::mcptt::sim
{

NS_LOG_COMPONENT_DEFINE("McpttSweepChild");

namespace
{

[[noreturn]] void
FailTo(const std::string& action)
{
    throw RunError("cannot " + action + ": " + std::strerror(errno));
}

/// Does the work in a child process, and gives it a pipe to write to. Returns the status from
/// waitpid() and what came through the pipe.
std::pair<int, std::string>
Capture(const std::function<int(int pipe)>& work)
{
    std::array<int, 2> ends{};
    if (pipe(ends.data()) != 0)
    {
        FailTo("make a pipe");
    }
    const pid_t child = StartChild([&] {
        close(ends[0]);
        return work(ends[1]);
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

void
Send(int pipe, std::string_view text)
{
    while (!text.empty())
    {
        const ssize_t size = write(pipe, text.data(), text.size());
        if (size < 0)
        {
            FailTo("write to a pipe");
        }
        text.remove_prefix(size);
    }
}

} // namespace

pid_t
StartChild(const std::function<int()>& work)
{
    std::cout.flush();
    std::fflush(nullptr);          // Or the child would write again what is still in a buffer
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
    std::fflush(nullptr);
    _exit(status);
}

std::string
AskChild(const std::function<std::string()>& work)
{
    const auto [status, output] = Capture([&](int pipe) {
        // What a program's hooks print while a scenario is checked belongs to no run.
        dup2(open("/dev/null", O_WRONLY | O_CLOEXEC), STDOUT_FILENO);
        try
        {
            Send(pipe, work());
            return DONE;
        }
        catch (const std::exception& error)
        {
            Send(pipe, error.what());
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
    NS_LOG_INFO("running " << boost::join(words, " "));
    std::vector<char*> argv(words.size() + 1);
    for (size_t i = 0; i < words.size(); ++i)
    {
        argv[i] = words[i].data();
    }
    const auto [status, output] = Capture([&](int pipe) -> int {
        dup2(pipe, STDOUT_FILENO);
        close(pipe);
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
