// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SIM_PROGRESS_H
#define MCPTT_SIM_PROGRESS_H

#include <chrono>
#include <string>

namespace ns3::mcptt::sim
{

/// Shows on standard error how far the work has come: on a terminal in one line that changes, and
/// elsewhere in a new line every ten seconds.
class ProgressDisplay
{
  public:
    /// The amounts are shown with this many decimals, followed by `unit`.
    explicit ProgressDisplay(double total, std::string unit = "s", int decimals = 1);
    ~ProgressDisplay();
    ProgressDisplay(const ProgressDisplay&) = delete;
    ProgressDisplay& operator=(const ProgressDisplay&) = delete;

    /// Cheap unless a new line is due.
    void Update(double done);
    /// Makes room on a terminal for other output.
    void Erase();

  private:
    using Clock = std::chrono::steady_clock;

    std::string Describe(double done, double wallSeconds) const;

    const double m_total;
    const std::string m_unit;
    const int m_decimals;
    const bool m_terminal;
    const Clock::time_point m_start = Clock::now();
    Clock::time_point m_due = m_start;
    size_t m_width = 0; ///< The length of the text in the terminal's line
};

} // namespace ns3::mcptt::sim

#endif // MCPTT_SIM_PROGRESS_H
