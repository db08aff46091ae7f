// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-sim-search.h"

#include "ns3/mcptt-sim-batch.h"

#include "ns3/log.h"

#include <algorithm>
#include <cmath>
#include <iostream>

namespace ns3::mcptt::sim
{

NS_LOG_COMPONENT_DEFINE("McpttSizeSearch");

Search::Search(const Plan& plan, const Range& range, int64_t mostRuns)
    : m_plan(plan),
      m_range(range),
      m_mostRuns(mostRuns),
      m_least(plan.arguments.Has("least")),
      m_hardest(range.GetCount() - 1),
      m_failing(range.GetCount())
{
}

Answer
Search::Run()
{
    for (bool going = true; going;)
    {
        going = Step();
    }
    Answer answer = Judge();
    answer.mostRuns = m_mostRuns;
    if (answer.verdict != Answer::RUNS_FAILED && answer.failing)
    {
        answer.failures = answer.failing->GetFailures();
        answer.bottleneck =
            FindBottleneck(m_plan, answer.failures.front(), *answer.failing, answer.passing);
    }
    return answer;
}

std::vector<Point>
Search::GetTried() const
{
    std::vector<Point> points;
    for (const auto& [rank, trial] : m_trials)
    {
        points.insert(m_least ? points.begin() : points.end(), trial.point);
    }
    return points;
}

void
Search::Try(int64_t rank)
{
    const Point point = m_range.GetPoint(m_least ? m_hardest - rank : rank);
    NS_LOG_INFO("trying rank " << rank << "; rank " << m_passing << " passes and " << m_failing
                               << " fails");
    m_plan.Check(point);
    if (!m_plan.arguments.Has("quiet"))
    {
        const int left = std::max(1, static_cast<int>(std::ceil(std::log2(m_failing - m_passing))));
        std::cerr << "Trying " << point.GetLabel() << " (value " << m_trials.size() + 1
                  << " of about " << m_trials.size() + left << ")\n";
    }
    // An earlier command may have added runs, and those that failed are tried again.
    Replicate(rank, std::max(m_plan.runs, CountReplications(m_plan, point)));
}

void
Search::Replicate(int64_t rank, int64_t runs)
{
    const Point point = m_range.GetPoint(m_least ? m_hardest - rank : rank);
    Plan batch = m_plan;
    batch.runs = runs;
    if (!RunBatch(batch, {point}))
    {
        throw Interruption();
    }
    m_trials.insert_or_assign(rank, Trial(m_plan, point));

    // More runs can turn a value from passing to failing, or back.
    const auto failing = std::find_if(m_trials.begin(), m_trials.end(), [](const auto& entry) {
        return !entry.second.Passes();
    });
    m_failing = failing == m_trials.end() ? m_hardest + 1 : failing->first;
    m_passing = failing == m_trials.begin() ? -1 : std::prev(failing)->first;
}

bool
Search::Step()
{
    if (m_failing - m_passing > 1)
    {
        Try((m_passing + m_failing) / 2);
        return true;
    }
    if (m_failing <= m_hardest && m_trials.at(m_failing).failedRuns > 0)
    {
        return false;
    }
    // A failure that is mere chance hides the limit, so it is looked at first.
    const std::optional<int64_t> failing = FindDoubtfulFail();
    if (const std::optional<int64_t> rank = failing ? failing : FindDoubtfulPass())
    {
        const Trial& trial = m_trials.at(*rank);
        const int64_t runs = std::min(2 * trial.runs, m_mostRuns);
        if (!m_plan.arguments.Has("quiet"))
        {
            std::cerr << "Not sure of " << trial.point.GetLabel() << " after " << trial.runs
                      << " runs; going on to " << runs << '\n';
        }
        Replicate(*rank, runs);
        return true;
    }
    // The ends come last, since the demanding one may take far longer than all others. Nothing is
    // said of the whole range until both have been tried.
    const bool hasLimit = m_passing >= 0 && m_failing <= m_hardest;
    for (const auto& [end, sure] :
         {std::pair(int64_t{0}, FindSurePass()), {m_hardest, FindSureFail()}})
    {
        if (!(hasLimit && sure) && m_trials.count(end) == 0)
        {
            Try(end);
            return true;
        }
    }
    return false;
}

std::optional<int64_t>
Search::FindDoubtfulPass() const
{
    for (auto entry = std::make_reverse_iterator(m_trials.upper_bound(m_passing));
         entry != m_trials.rend();
         ++entry)
    {
        const auto& [rank, trial] = *entry;
        const bool sure = trial.SurelyPasses(GetDeciding());
        const bool isEstimate = rank == m_passing && !sure && trial.HasTraffic();
        if (trial.runs < m_mostRuns && (isEstimate || trial.CouldGrowSure(m_mostRuns)))
        {
            return rank;
        }
        if (sure)
        {
            break;
        }
    }
    return std::nullopt;
}

std::optional<int64_t>
Search::FindDoubtfulFail() const
{
    for (auto entry = m_trials.lower_bound(m_failing);
         entry != m_trials.end() && !entry->second.SurelyFails();
         ++entry)
    {
        const auto& [rank, trial] = *entry;
        if (trial.runs < m_mostRuns && !trial.GetFailures().empty())
        {
            return rank;
        }
    }
    return std::nullopt;
}

std::string
Search::GetDeciding() const
{
    const auto failing = m_trials.find(m_failing);
    const auto failures =
        failing == m_trials.end() ? std::vector<KpiResult>() : failing->second.GetFailures();
    return failures.empty() ? "" : failures.front().kpi;
}

Answer
Search::Judge() const
{
    Answer answer;
    answer.passing = m_passing >= 0 ? &m_trials.at(m_passing) : nullptr;
    answer.failing = m_failing <= m_hardest ? &m_trials.at(m_failing) : nullptr;
    if (answer.failing && answer.failing->failedRuns > 0)
    {
        answer.verdict = Answer::RUNS_FAILED;
        return answer;
    }
    if (!answer.passing)
    {
        const Trial& hardest = m_trials.at(m_hardest);
        if (hardest.Passes())
        {
            answer.passing = &hardest;
            answer.verdict = Answer::REVERSED;
            return answer;
        }
        answer.hardest = &hardest;
    }
    answer.surePass = FindSurePass();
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

const Trial*
Search::FindSurePass() const
{
    const auto found = std::find_if(m_trials.rbegin(), m_trials.rend(), [&](const auto& entry) {
        return entry.first <= m_passing && entry.second.SurelyPasses(GetDeciding());
    });
    return found == m_trials.rend() ? nullptr : &found->second;
}

const Trial*
Search::FindSureFail() const
{
    const auto found = std::find_if(m_trials.lower_bound(m_failing),
                                    m_trials.end(),
                                    [](const auto& entry) { return entry.second.SurelyFails(); });
    return found == m_trials.end() ? nullptr : &found->second;
}

} // namespace ns3::mcptt::sim
