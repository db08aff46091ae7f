// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-sim-answer.h"
#include "mcptt-sim-batch.h"
#include "mcptt-sim.h"

#include "ns3/mcptt-scenario-file.h"

#include <algorithm>
#include <cmath>
#include <iostream>

namespace ns3::mcptt::sim
{
namespace
{

/// Unwinds a search.
struct Interruption : std::exception
{
};

/// Bisects a range by rank: 0 is the value that should be easiest to meet.
class Search
{
  public:
    Search(const Plan& plan, const Range& range)
        : m_plan(plan),
          m_range(range),
          m_least(plan.arguments.Has("least")),
          m_hardest(range.GetCount() - 1),
          m_failing(range.GetCount())
    {
    }

    Answer Run()
    {
        // The ends come last, since the demanding one may take far longer than all others.
        while (m_failing - m_passing > 1)
        {
            const int64_t middle = (m_passing + m_failing) / 2;
            (Try(middle).Passes() ? m_passing : m_failing) = middle;
        }
        Answer answer = Judge();
        if (answer.verdict != Answer::RUNS_FAILED && answer.failing)
        {
            answer.failures = answer.failing->GetFailures();
            answer.bottleneck =
                FindBottleneck(m_plan, answer.failures.front(), *answer.failing, answer.passing);
        }
        return answer;
    }

    /// In rising order of their values.
    std::vector<Point> GetTried() const
    {
        std::vector<Point> points;
        for (const auto& [rank, trial] : m_trials)
        {
            points.insert(m_least ? points.begin() : points.end(), trial.point);
        }
        return points;
    }

  private:
    const Trial& Try(int64_t rank)
    {
        if (const auto known = m_trials.find(rank); known != m_trials.end())
        {
            return known->second;
        }
        const Point point = m_range.GetPoint(m_least ? m_hardest - rank : rank);
        m_plan.Check(point);
        if (!m_plan.arguments.Has("quiet"))
        {
            const int left =
                std::max(1, static_cast<int>(std::ceil(std::log2(m_failing - m_passing))));
            std::cerr << "Trying " << point.GetLabel() << " (value " << m_trials.size() + 1
                      << " of about " << m_trials.size() + left << ")\n";
        }
        if (!RunBatch(m_plan, {point}))
        {
            throw Interruption();
        }
        return m_trials.try_emplace(rank, m_plan, point).first->second;
    }

    Answer Judge()
    {
        Answer answer;
        answer.passing = m_passing >= 0 ? &Try(m_passing) : nullptr;
        answer.failing = m_failing <= m_hardest ? &Try(m_failing) : nullptr;
        if (answer.failing && answer.failing->failedRuns > 0)
        {
            answer.verdict = Answer::RUNS_FAILED;
            return answer;
        }
        // Nothing is said of the whole range until both its ends have been tried.
        if (!answer.passing || !answer.failing)
        {
            const Trial& easiest = Try(0);
            const Trial& hardest = Try(m_hardest);
            if (!easiest.Passes() && hardest.Passes())
            {
                answer.passing = &hardest;
                answer.failing = &easiest;
                answer.verdict = easiest.failedRuns > 0 ? Answer::RUNS_FAILED : Answer::REVERSED;
                return answer;
            }
        }
        answer.surePass =
            FindSurePass(answer.failing ? answer.failing->GetFailures().front().kpi : "");
        answer.sureFail = FindSureFail();
        if (answer.passing && answer.failing)
        {
            answer.verdict =
                answer.surePass && answer.sureFail ? Answer::FOUND : Answer::TOO_FEW_SAMPLES;
        }
        else if (answer.passing)
        {
            answer.verdict =
                answer.surePass == answer.passing ? Answer::ALL_PASS : Answer::TOO_FEW_SAMPLES;
        }
        else
        {
            answer.verdict =
                answer.sureFail == answer.failing ? Answer::ALL_FAIL : Answer::TOO_FEW_SAMPLES;
        }
        return answer;
    }

    /// The nearest trial on the passing side; failing that, the end of the range.
    const Trial* FindSurePass(const std::string& deciding)
    {
        const auto found = std::find_if(m_trials.rbegin(), m_trials.rend(), [&](const auto& entry) {
            return entry.first <= m_passing && entry.second.SurelyPasses(deciding);
        });
        if (found != m_trials.rend())
        {
            return &found->second;
        }
        return m_passing > 0 && Try(0).SurelyPasses(deciding) ? &Try(0) : nullptr;
    }

    const Trial* FindSureFail()
    {
        const auto found =
            std::find_if(m_trials.lower_bound(m_failing), m_trials.end(), [](const auto& entry) {
                return entry.second.SurelyFails();
            });
        if (found != m_trials.end())
        {
            return &found->second;
        }
        return m_failing < m_hardest && Try(m_hardest).SurelyFails() ? &Try(m_hardest) : nullptr;
    }

    const Plan& m_plan;
    const Range& m_range;
    const bool m_least;
    const int64_t m_hardest;
    int64_t m_passing = -1; ///< The highest rank known to pass
    int64_t m_failing;      ///< The lowest known to fail
    std::map<int64_t, Trial> m_trials;
};

ExitStatus
Size(const Arguments& arguments)
{
    if (!arguments.Has("vary"))
    {
        throw InputError("size needs --vary KEY=LOW:HIGH, as in users.crew.count=10:500");
    }
    const Axis axis = ParseAxis(arguments.Get("vary"));
    Plan plan(arguments, ReadScenarioFile(arguments.operand), {axis.key});
    const Range range(plan, axis);
    plan.Include(range.GetPoint(0)); // The values are numbers, so they all read the same files
    Search search(plan, range);
    try
    {
        const Answer answer = search.Run();
        PublishAnswer(plan, range, answer, search.GetTried());
        return answer.verdict == Answer::RUNS_FAILED ? FAILED : DONE;
    }
    catch (const Interruption&)
    {
        return INTERRUPTED;
    }
}

} // namespace

Command
SizeCommand()
{
    return {"size",
            "SCENARIO",
            "find the largest (or least) value that meets every KPI",
            WithPlanOptions(
                {{"vary", "KEY=LOW:HIGH", "the key and its range; also LOW:HIGH:STEP or A,B,C"},
                 {"least", nullptr, "find the least value, as of cells or workers"}}),
            &Size};
}

} // namespace ns3::mcptt::sim
