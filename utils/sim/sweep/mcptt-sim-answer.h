// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SIM_ANSWER_H
#define MCPTT_SIM_ANSWER_H

#include "ns3/mcptt-sim-bottleneck.h"
#include "ns3/mcptt-sim-range.h"

namespace ns3::mcptt::sim
{

/// What `size` has found. The trials are those of its search, and null where there is none.
struct Answer
{
    enum Verdict : uint8_t
    {
        FOUND,
        ALL_PASS,
        ALL_FAIL,
        TOO_FEW_SAMPLES,
        REVERSED,
        RUNS_FAILED,
    };

    Verdict verdict = FOUND;
    const Trial* passing = nullptr; ///< The last that passes, next to the first that fails
    const Trial* failing = nullptr;
    const Trial* surePass = nullptr;
    const Trial* sureFail = nullptr;
    const Trial* hardest = nullptr; ///< If both ends of the range fail, the demanding one
    int64_t mostRuns = 0;
    std::vector<KpiResult> failures; ///< Those of `failing`
    Bottleneck bottleneck;
};

/// Stores the answer in `sizings`, and prints it with the points tried, as text or JSON.
void PublishAnswer(const Plan& plan,
                   const Range& range,
                   const Answer& answer,
                   const std::vector<Point>& tried);

} // namespace ns3::mcptt::sim

#endif // MCPTT_SIM_ANSWER_H
