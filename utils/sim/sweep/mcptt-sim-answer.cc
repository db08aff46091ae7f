// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-sim-answer.h"

#include "ns3/mcptt-kpi-evidence.h"
#include "ns3/mcptt-results-file.h"
#include "ns3/mcptt-sim-points.h"
#include "ns3/mcptt-wording.h"

#include <algorithm>
#include <array>
#include <boost/algorithm/string/join.hpp>
#include <cmath>
#include <iomanip>
#include <iostream>
#include <sstream>

namespace ns3::mcptt::sim
{
namespace
{

constexpr std::array VERDICTS{"found",
                              "all-pass",
                              "all-fail",
                              "too-few-samples",
                              "reversed",
                              "runs-failed"};

// The replications of two values share their random numbers, so they differ little by chance.
constexpr double ALIKE_MISSES = 0.2;
constexpr double ALIKE_DELAYS = 0.02;

// A value without a unit is a JSON number.
constexpr const char* AS_JSON = R"sql(
WITH known AS (
    SELECT value AS given, iif(unit != '', value, iif(number = round(number), CAST(number AS INTEGER), number)) AS typed
    FROM sweep_points WHERE sweep = ?1)
SELECT json_object(
    'key', key, 'value', (SELECT typed FROM known WHERE given = s.value), 'verdict', verdict,
    'least', json(iif(least, 'true', 'false')),
    'first_failing', (SELECT typed FROM known WHERE given = first_failing),
    'sure_pass', (SELECT typed FROM known WHERE given = sure_pass),
    'sure_fail', (SELECT typed FROM known WHERE given = sure_fail),
    'kpi', kpi, 'resource', resource, 'evidence', json(evidence), 'text', text, 'sweep', sweep,
    'unaffected', json(unaffected),
    'points', json(?2))
FROM sizings s WHERE rowid = last_insert_rowid()
)sql";

sql::Value
ValueOf(const Trial* trial)
{
    return trial ? sql::Value(trial->GetValue()) : std::nullopt;
}

/// The trial whose value is the answer or its estimate, if there is one.
const Trial*
ResultOf(const Answer& answer)
{
    const bool known = answer.passing &&
                       (answer.passing->HasTraffic() || answer.verdict == Answer::FOUND) &&
                       answer.verdict != Answer::REVERSED && answer.verdict != Answer::RUNS_FAILED;
    return known ? answer.passing : nullptr;
}

bool
AreAlike(double a, double b, double tolerance)
{
    return std::abs(a - b) <= tolerance * std::max(a, b);
}

/// The KPIs that fail at both ends of the range, and by about as much.
std::vector<std::string>
FindUnaffected(const Answer& answer)
{
    std::vector<std::string> unaffected;
    for (const KpiResult& easy : answer.failures)
    {
        const KpiResult* hard = answer.hardest ? answer.hardest->Find(easy.kpi) : nullptr;
        if (!hard || hard->pass || !AreAlike(1 - easy.met, 1 - hard->met, ALIKE_MISSES))
        {
            continue;
        }
        // Where most samples miss, only their delay can show that the key matters.
        if (easy.met > 0.5 ||
            AreAlike(easy.medianMs.value_or(0), hard->medianMs.value_or(0), ALIKE_DELAYS))
        {
            unaffected.push_back(easy.kpi);
        }
    }
    return unaffected;
}

/// As in "96.00 % of 50 samples were under 300 ms".
std::string
DescribeShare(const KpiResult& kpi)
{
    const std::string share = FormatPercent(kpi.met) + " % of " + std::to_string(kpi.samples);
    if (kpi.limitMs > 0)
    {
        return share + " samples were under " + FormatRounded(kpi.limitMs) + " ms";
    }
    return share + (kpi.kpi == AVAILABILITY ? " user-seconds were served" : " frames were played");
}

void
StateDoubt(const Answer& answer, const std::string& key, std::ostream& out)
{
    out << "The samples are too few to tell: ";
    if (!answer.failing && !ResultOf(answer))
    {
        out << "there are none at " << key << " = " << answer.passing->GetValue()
            << ". The scenario needs traffic after the warm-up.\n";
        return;
    }
    out << (!answer.passing    ? "the whole range of " + key + " seems to fail"
            : !answer.failing  ? "the whole range of " + key + " seems to pass"
            : ResultOf(answer) ? "the estimate is " + key + " = " + answer.passing->GetValue()
                               : "no value of " + key + " with samples passes")
        << ". Raise simulation.duration, or --max-runs from " << answer.mostRuns << ".\n";
}

void
StateVerdict(const Answer& answer, const Range& range, bool least, std::ostream& out)
{
    const std::string key = range.GetPoint(0).values.front().first;
    const std::string whole =
        key + " from " + range.GetValue(0) + " to " + range.GetValue(range.GetCount() - 1);
    switch (answer.verdict)
    {
    case Answer::FOUND:
        out << "The " << (least ? "least " : "largest ") << key << " that meets every KPI is "
            << answer.passing->GetValue() << ".\n";
        break;
    case Answer::ALL_PASS:
        out << "The whole range passes: " << whole << ". The limit, if any, is at or "
            << (least ? "below " : "above ") << answer.passing->GetValue() << ".\n";
        break;
    case Answer::ALL_FAIL:
        out << "The whole range fails: " << whole << ".\n";
        break;
    case Answer::TOO_FEW_SAMPLES:
        StateDoubt(answer, key, out);
        break;
    case Answer::REVERSED:
        out << key << " passes at " << answer.passing->GetValue() << " but fails at "
            << answer.failing->GetValue() << ". " << (least ? "Drop" : "Add")
            << " --least, or narrow the range.\n";
        break;
    case Answer::RUNS_FAILED:
        out << "There is no answer, because " << answer.failing->failedRuns
            << " of the runs failed at " << answer.failing->point.GetLabel() << ".\n";
        break;
    }
    if (answer.verdict == Answer::FOUND)
    {
        const std::vector<KpiResult>& kpis = answer.surePass->kpis;
        const bool hasThinKpi = std::any_of(kpis.begin(), kpis.end(), [](const KpiResult& kpi) {
            return kpi.IsThin();
        });
        out << "Beyond doubt, " << answer.surePass->GetValue() << " passes"
            << (hasThinKpi ? " (but for the KPIs with too few samples, below)" : "") << " and "
            << answer.sureFail->GetValue() << " fails.\n";
    }
}

void
StateFailures(const Answer& answer, std::ostream& out)
{
    if (!answer.failures.empty() && answer.failing->slowToRegister)
    {
        out << "This may be the limit of switching on, and not of service: all users register "
               "during the warm-up, and at "
            << answer.failing->GetValue()
            << " they had not finished by its end. Lengthen simulation.warm_up, and size again.\n";
    }
    const char* role = "The KPI that fails first is ";
    for (const KpiResult& kpi : answer.failures)
    {
        out << std::exchange(role, "Also failing is ") << kpi.kpi << ": at "
            << answer.failing->GetValue() << ", " << DescribeShare(kpi);
        if (kpi.interval)
        {
            out << " (95 % interval " << FormatPercent(kpi.interval->first) << " to "
                << FormatPercent(kpi.interval->second) << ")";
        }
        out << ", and " << FormatRounded(100 * kpi.required) << " % must be.\n";
    }
    if (answer.failures.empty())
    {
        return;
    }
    if (const auto unaffected = FindUnaffected(answer); !unaffected.empty())
    {
        out << "The failure of " << boost::join(unaffected, ", ") << " does not depend on "
            << answer.failing->point.values.front().first
            << " in this range: it is about as bad at " << answer.failing->GetValue() << " as at "
            << answer.hardest->GetValue()
            << (answer.bottleneck.overloaded
                    ? ". " + answer.bottleneck.resource +
                          " is overloaded throughout, so widen the range if this key relieves it.\n"
                    : ". Look for its cause elsewhere.\n");
    }
    const Bottleneck& bottleneck = answer.bottleneck;
    out << (bottleneck.resource.empty()
                ? "No function or cell is short and no packet is lost, so look at fixed delays and "
                  "timers.\n"
                : "The resource that fails first is " + bottleneck.resource + ".\n");
    for (const Evidence& evidence : bottleneck.evidence)
    {
        out << "  " << evidence.resource << ", " << evidence.measure << ": " << std::fixed
            << std::setprecision(1);
        if (evidence.passing)
        {
            out << *evidence.passing << " at " << answer.passing->GetValue() << ", ";
        }
        out << evidence.failing << " at " << answer.failing->GetValue() << '\n';
    }
}

void
StateCaveats(const Answer& answer, std::ostream& out)
{
    if (const Trial* result = answer.surePass ? answer.surePass : ResultOf(answer))
    {
        for (const KpiResult& kpi : result->kpis)
        {
            if (kpi.IsThin())
            {
                out << kpi.kpi << " has only " << std::llround(kpi.independentSamples)
                    << " independent samples at " << result->GetValue()
                    << ", too few to show that it passes.\n";
            }
        }
    }
    if (answer.passing && !answer.passing->untested.empty())
    {
        out << "Not tested at " << answer.passing->GetValue()
            << ", for want of samples: " << answer.passing->untested << ".\n";
    }
    if (answer.passing && !answer.passing->unmeasured.empty())
    {
        out << DescribeUnmeasured(answer.passing->unmeasured) << '\n';
    }
    for (const Trial* trial : {answer.passing, answer.failing})
    {
        if (trial && !trial->warning.empty())
        {
            out << "A run at " << trial->GetValue() << " warned: " << trial->warning << '\n';
        }
    }
    const Trial& shown = answer.passing ? *answer.passing : *answer.failing;
    if (!shown.assumptions.empty())
    {
        out << "At " << shown.GetValue() << " the answer rests on "
            << boost::join(shown.assumptions, "; ") << ".\n";
    }
}

std::string
EvidenceAsJson(const sql::Database& database, const Bottleneck& bottleneck)
{
    sql::Statement object(
        database,
        "SELECT json_object('resource', ?, 'measure', ?, 'passing', ?, 'failing', ?)");
    std::string json;
    for (const Evidence& evidence : bottleneck.evidence)
    {
        object.With({evidence.resource, evidence.measure, evidence.passing, evidence.failing})
            .Next();
        json += (json.empty() ? "" : ",") + object.Text(0);
    }
    return "[" + json + "]";
}

/// Returns the row as JSON.
std::string
Store(const Plan& plan,
      const Range& range,
      const Answer& answer,
      const std::string& text,
      const std::string& points)
{
    const std::vector<std::string> unaffected = FindUnaffected(answer);
    const sql::Database database = OpenResultsForWriting(plan.database);
    sql::Statement(database,
                   "INSERT OR REPLACE INTO sizings VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, "
                   "nullif(?, ''), ?, ?, ?)")
        .With({plan.sweep,
               range.GetPoint(0).values.front().first,
               range.Describe(),
               plan.arguments.Has("least"),
               plan.runs,
               VERDICTS.at(answer.verdict),
               ValueOf(ResultOf(answer)),
               ValueOf(answer.failing),
               ValueOf(answer.surePass),
               ValueOf(answer.sureFail),
               answer.failures.empty() ? std::nullopt : sql::Value(answer.failures.front().kpi),
               answer.bottleneck.resource,
               text,
               EvidenceAsJson(database, answer.bottleneck),
               unaffected.empty() ? "[]" : "[\"" + boost::join(unaffected, "\",\"") + "\"]"})
        .Run();
    sql::Statement json(database, AS_JSON);
    json.With({plan.sweep, points}).Next();
    return json.Text(0);
}

} // namespace

void
PublishAnswer(const Plan& plan,
              const Range& range,
              const Answer& answer,
              const std::vector<Point>& tried)
{
    std::ostringstream text;
    StateVerdict(answer, range, plan.arguments.Has("least"), text);
    StateFailures(answer, text);
    StateCaveats(answer, text);
    const std::string json = Store(plan, range, answer, text.str(), PointsAsJson(plan, tried));
    if (plan.arguments.Has(JSON_OPTION.name))
    {
        std::cout << json << '\n';
        return;
    }
    PrintPoints(plan, tried, std::cout);
    std::cout << '\n' << text.str();
}

} // namespace ns3::mcptt::sim
