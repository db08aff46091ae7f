// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-sim-progress.h"

#include <cmath>
#include <iomanip>
#include <iostream>
#include <sstream>
#include <unistd.h>

namespace ns3::mcptt::sim
{
namespace
{

constexpr std::chrono::milliseconds TERMINAL_INTERVAL{200};
constexpr std::chrono::milliseconds LOG_INTERVAL{10'000};
constexpr int BAR_WIDTH = 20;
/// An estimate from less time than this jumps about.
constexpr double LEAST_SECONDS_TO_ESTIMATE = 2;

std::string
Roughly(double seconds)
{
    if (seconds < 100)
    {
        return std::to_string(std::lround(std::ceil(seconds))) + " s";
    }
    return seconds < 6000 ? std::to_string(std::lround(seconds / 60)) + " min"
                          : std::to_string(std::lround(seconds / 3600)) + " h";
}

} // namespace

ProgressDisplay::ProgressDisplay(double total, std::string unit, int decimals)
    : m_total(total),
      m_unit(std::move(unit)),
      m_decimals(decimals),
      m_terminal(isatty(STDERR_FILENO) != 0)
{
}

ProgressDisplay::~ProgressDisplay()
{
    Erase();
}

void
ProgressDisplay::Update(double done)
{
    const Clock::time_point now = Clock::now();
    if (now < m_due)
    {
        return;
    }
    m_due = now + (m_terminal ? TERMINAL_INTERVAL : LOG_INTERVAL);
    std::string line = Describe(done, std::chrono::duration<double>(now - m_start).count());
    if (m_terminal)
    {
        m_width = std::max(m_width, line.size());
        line.resize(m_width, ' ');
    }
    std::cerr << (m_terminal ? '\r' + line : line + '\n');
}

void
ProgressDisplay::Erase()
{
    if (m_width > 0)
    {
        // Two more for the ^C that the terminal may have echoed.
        std::cerr << '\r' + std::string(m_width + 2, ' ') + '\r';
        m_width = 0;
    }
}

std::string
ProgressDisplay::Describe(double done, double wallSeconds) const
{
    const double share = done / m_total;
    const auto filled = static_cast<size_t>(share * BAR_WIDTH);
    std::ostringstream line;
    line << '[' << std::string(filled, '#') << std::string(BAR_WIDTH - filled, '.') << "] "
         << std::setw(3) << static_cast<int>(100 * share) << " %  " << std::fixed
         << std::setprecision(m_decimals) << done << " of " << m_total << ' ' << m_unit;
    if (wallSeconds >= LEAST_SECONDS_TO_ESTIMATE && share > 0)
    {
        line << ", about " << Roughly(wallSeconds * (1 - share) / share) << " left";
    }
    return line.str();
}

} // namespace ns3::mcptt::sim
