// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SIM_SEARCH_H
#define MCPTT_SIM_SEARCH_H

#include "ns3/mcptt-sim-answer.h"

#include <map>

namespace ns3::mcptt::sim
{

/// The search of `size`. It bisects a range by rank, where 0 is the value that should be easiest to
/// meet, and then adds replications around the limit until it is sure.
class Search
{
  public:
    /// Unwinds a search when the user interrupts it.
    struct Interruption : std::exception
    {
    };

    /// No value gets more than `mostRuns` replications.
    Search(const Plan& plan, const Range& range, int64_t mostRuns);

    /// The answer points into this object.
    Answer Run();

    /// In rising order of their values.
    std::vector<Point> GetTried() const;

  private:
    void Try(int64_t rank);
    void Replicate(int64_t rank, int64_t runs);
    /// Tries one more value, or adds runs to one. False if nothing is left to do.
    bool Step();
    /// The passing value nearest to the limit that should get more runs.
    std::optional<int64_t> FindDoubtfulPass() const;
    std::optional<int64_t> FindDoubtfulFail() const;
    /// The KPI that fails first at the limit; empty if none does.
    std::string GetDeciding() const;

    Answer Judge() const;
    const Trial* FindSurePass() const;
    const Trial* FindSureFail() const;

    const Plan& m_plan;
    const Range& m_range;
    const int64_t m_mostRuns;
    const bool m_least;
    const int64_t m_hardest;
    int64_t m_failing;      ///< The lowest rank that fails; beyond the range if none does
    int64_t m_passing = -1; ///< The highest below it that passes
    std::map<int64_t, Trial> m_trials;
};

} // namespace ns3::mcptt::sim

#endif // MCPTT_SIM_SEARCH_H
