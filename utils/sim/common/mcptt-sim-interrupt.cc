// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-sim-interrupt.h"

#include "ns3/mcptt-sim.h"

#include <atomic>
#include <csignal>
#include <ctime>
#include <unistd.h>

namespace ns3::mcptt::sim
{
namespace
{

/// One request can arrive twice: `timeout` signals both its child and the process group.
constexpr int64_t REPEAT_MS = 2000;
constexpr int64_t NEVER = -1;

std::atomic<bool> g_deferred{false};
std::atomic<int64_t> g_firstSignalMs{NEVER};

void
OnSignal(int /* signal */)
{
    timespec now{};
    clock_gettime(CLOCK_MONOTONIC, &now);
    const int64_t nowMs = int64_t{now.tv_sec} * 1000 + now.tv_nsec / 1'000'000;
    if (!IsInterrupted())
    {
        g_firstSignalMs = nowMs;
    }
    if (!g_deferred || nowMs - g_firstSignalMs >= REPEAT_MS)
    {
        _exit(INTERRUPTED);
    }
}

/// Makes the write that raises this signal fail instead. Unlike SIG_IGN, a handler does not pass on
/// to the programs that this one starts.
void
Survive(int signal)
{
    struct sigaction action = {};
    action.sa_handler = [](int) {};
    action.sa_flags = SA_RESTART;
    sigaction(signal, &action, nullptr);
}

} // namespace

void
CatchInterrupts()
{
    struct sigaction action = {};
    action.sa_handler = &OnSignal;
    action.sa_flags = SA_RESTART;
    sigaction(SIGINT, &action, nullptr);
    sigaction(SIGTERM, &action, nullptr);
    Survive(SIGXFSZ);

    struct sigaction hangUp = {};
    sigaction(SIGHUP, nullptr, &hangUp);
    if (hangUp.sa_handler != SIG_IGN) // As it is under nohup
    {
        sigaction(SIGHUP, &action, nullptr);
    }
}

void
DeferInterrupts()
{
    g_deferred = true;
    Survive(SIGPIPE);
}

bool
IsInterrupted()
{
    return g_firstSignalMs != NEVER;
}

} // namespace ns3::mcptt::sim
