// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-kpi-tally.h"

#include "ns3/log.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttKpiTally");

namespace
{

constexpr const char* ADD_VOICE_LOSS = R"sql(
INSERT INTO stored_voice_loss SELECT ?1, sum(due), sum(lost), ?2 FROM (
    SELECT due, due - played AS lost
    FROM stored_receptions CROSS JOIN stored_bursts USING (run_id, burst_id)
    WHERE run_id = ?1 AND started >= ?3
    UNION ALL SELECT frames * listeners, frames * listeners FROM stored_unspoken
    WHERE run_id = ?1 AND time >= ?3)
HAVING count(*) > 0
)sql";

Kpi
KpiOf(Priority priority, bool acknowledged)
{
    if (acknowledged)
    {
        return Kpi::END_TO_END_ACCESS;
    }
    return priority == Priority::NORMAL ? Kpi::ACCESS : Kpi::EMERGENCY_ACCESS;
}

} // namespace

KpiTally::KpiTally(RunWriter& writer, const KpiTargets& targets, int64_t measureFrom)
    : m_writer(writer),
      m_targets(targets),
      m_measureFrom(measureFrom),
      m_addSample(writer.Prepare("INSERT INTO stored_kpi_samples VALUES (?, ?, ?, ?, ?, ?, ?)")),
      m_scratch(sql::Database::Scratch("CREATE TABLE samples (kpi, value)")),
      m_addValue(m_scratch, "INSERT INTO samples VALUES (?, ?)")
{
    const auto add = writer.Prepare("INSERT INTO stored_kpis (run_id, position, kpi, time_limit, "
                                    "share) VALUES (?, ?, ?, ?, ?)");
    for (const Kpi kpi : ALL_KPIS)
    {
        writer.Add(add, {kpi, KpiName(kpi), GetLimit(kpi), targets[kpi].share});
    }
}

bool
KpiTally::CountPress(const FloorRequestRecord& press,
                     NameId user,
                     bool systemsFault,
                     int64_t silence,
                     int64_t now)
{
    const Kpi kpi =
        KpiOf(press.priority, press.acknowledgedSetup || (press.alerted && systemsFault));
    const Request request{press.pressed.GetNanoSeconds(), press.call, user};
    const auto countMisses = [&] { return CountsOf(kpi).misses + CountsOf(kpi).earlyMisses; };
    const int64_t missesBefore = countMisses();
    const bool queued = press.outcome == FloorRequestRecord::QUEUED_GRANTED;
    if (DependsOnOutside(request))
    {
        CountApart(kpi, request, "outside");
    }
    else if (press.alerted && !systemsFault)
    {
        CountRinging(request, *press.alerted);
    }
    else if (press.outcome == FloorRequestRecord::FAILED || systemsFault)
    {
        CountRequest(kpi, request, std::nullopt);
    }
    else if ((press.contended || queued) && silence >= GetLimit(kpi))
    {
        const bool granted = queued || press.outcome == FloorRequestRecord::GRANTED;
        CountRequest(kpi, request, granted ? std::optional(silence) : std::nullopt);
    }
    else if (press.contended || queued)
    {
        CountApart(kpi, request, "contended");
    }
    else if (press.outcome == FloorRequestRecord::DENIED)
    {
        CountUnanswered(kpi, request, now, "denied");
    }
    else if (press.outcome == FloorRequestRecord::ABANDONED)
    {
        CountUnanswered(kpi, request, now, "abandoned");
    }
    else
    {
        CountRequest(kpi, request, now - request.time);
    }
    return countMisses() > missesBefore;
}

void
KpiTally::CountAttempt(const CallRecord& attempt, bool systemsFault, int64_t now)
{
    if (attempt.byPress)
    {
        return;
    }
    const Kpi kpi = KpiOf(attempt.priority, attempt.acknowledged || attempt.alerted);
    const Request request{attempt.requested.GetNanoSeconds(),
                          attempt.call,
                          m_writer.Name(attempt.caller)};
    if (DependsOnOutside(request))
    {
        CountApart(kpi, request, "outside");
    }
    else if (attempt
                 .automatic) // No user waits for it. Speech missed meanwhile counts as lost voice.
    {
        CountApart(kpi, request, "automatic");
    }
    else if (attempt.alerted && !systemsFault)
    {
        CountRinging(request, *attempt.alerted);
    }
    else if (systemsFault)
    {
        CountRequest(kpi, request, std::nullopt);
    }
    else if (attempt.outcome == CallOutcome::PENDING)
    {
        CountUnanswered(kpi, request, now, "pending");
    }
    else if (attempt.outcome == CallOutcome::CANCELLED)
    {
        CountUnanswered(kpi, request, now, "abandoned");
    }
    else if (attempt.outcome == CallOutcome::REJECTED &&
             (attempt.type == CallType::PRIVATE || attempt.type == CallType::FIRST_TO_ANSWER) &&
             now - request.time >= GetLimit(Kpi::END_TO_END_ACCESS))
    {
        // Nobody was rung, so the wait was not for a person.
        CountRequest(Kpi::END_TO_END_ACCESS, request, std::nullopt);
    }
    else if (attempt.outcome != CallOutcome::ESTABLISHED)
    {
        CountApart(kpi, request, "refused");
    }
    else if (attempt.acknowledged) // No KPI applies to a call that waits for no called user.
    {
        CountRequest(kpi, request, now - request.time);
    }
}

bool
KpiTally::DependsOnOutside(const Request& request) const
{
    const auto wait = m_outsideWaits.find(request.call);
    return IsOutside(request.user) ||
           (wait != m_outsideWaits.end() && request.time <= wait->second);
}

/// TS 22.179 clause 6.15.3.1: what the called person does after the ringing is not measured.
void
KpiTally::CountRinging(const Request& request, const Time& alerted)
{
    if (alerted.GetNanoSeconds() < request.time) // The call was already ringing at the press.
    {
        CountApart(Kpi::END_TO_END_ACCESS, request, "ringing");
        return;
    }
    CountRequest(Kpi::END_TO_END_ACCESS, request, alerted.GetNanoSeconds() - request.time);
}

void
KpiTally::CountUnanswered(Kpi kpi, const Request& request, int64_t now, const char* reason)
{
    if (now - request.time >= GetLimit(kpi))
    {
        CountRequest(kpi, request, std::nullopt);
    }
    else
    {
        CountApart(kpi, request, reason);
    }
}

void
KpiTally::CountReception(int64_t time,
                         std::optional<int64_t> mouthToEar,
                         std::optional<int64_t> clipped)
{
    Count(Kpi::MOUTH_TO_EAR, time, mouthToEar); // Its row in `receptions` is the sample
    Count(Kpi::CLIPPING, time, clipped);
}

void
KpiTally::CountRequest(Kpi kpi, const Request& request, std::optional<int64_t> value)
{
    NS_ASSERT_MSG(!value || *value >= 0, "a request cannot succeed before it is made");
    NS_LOG_DEBUG(KpiName(kpi) << " in call " << static_cast<uint32_t>(request.call) << ": "
                              << (value ? std::to_string(*value) + " ns" : "never"));
    Count(kpi, request.time, value);
    if (request.time < m_measureFrom)
    {
        return;
    }
    const NameId name = m_writer.Name(KpiName(kpi));
    m_writer.Add(
        m_addSample,
        {m_writer.NextSeq(), name, request.time, OrNull(request.call), request.user, value});
}

void
KpiTally::CountApart(Kpi kpi, const Request& request, const char* reason)
{
    NS_LOG_DEBUG(KpiName(kpi) << " in call " << static_cast<uint32_t>(request.call)
                              << " is no sample: " << reason);
    if (request.time >= m_measureFrom)
    {
        ++CountsOf(kpi).apart[reason];
    }
}

void
KpiTally::Count(Kpi kpi, int64_t time, std::optional<int64_t> value)
{
    Counts& counts = CountsOf(kpi);
    const bool miss = !value || *value >= GetLimit(kpi);
    if (time < m_measureFrom)
    {
        counts.earlyMisses += miss ? 1 : 0;
        return;
    }
    ++counts.samples;
    counts.misses += miss ? 1 : 0;
    if (value == 0)
    {
        ++counts.zeros;
    }
    else if (value)
    {
        m_addValue.With({kpi, *value}).Run();
    }
    else
    {
        ++counts.withoutValue;
    }
}

/// By nearest rank among all samples, with those that have no value last.
std::array<std::optional<int64_t>, 4>
KpiTally::Percentiles(Kpi kpi)
{
    constexpr std::array<int64_t, 4> PERMILLES{500, 950, 990, 999};
    std::array<std::optional<int64_t>, 4> found;
    const Counts& counts = CountsOf(kpi);
    const auto reach = [&](int64_t rank, int64_t value) {
        for (size_t i = 0; i < PERMILLES.size(); ++i)
        {
            if (!found[i] && rank > 0 && rank * 1000 >= PERMILLES[i] * counts.samples)
            {
                found[i] = value;
            }
        }
    };
    reach(counts.zeros, 0);
    sql::Statement values(m_scratch, "SELECT value FROM samples WHERE kpi = ? ORDER BY value");
    values.With({kpi});
    for (int64_t rank = counts.zeros + 1; values.Next(); ++rank)
    {
        reach(rank, values.Integer(0));
    }
    return found;
}

void
KpiTally::Finish()
{
    const auto addApart = m_writer.Prepare("INSERT INTO kpi_apart VALUES (?, ?, ?, ?)");
    const auto update = m_writer.Prepare(
        "UPDATE stored_kpis SET (samples, misses, without_value, p50, p95, p99, p999, "
        "early_misses) = (?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10) WHERE run_id = ?1 AND position = ?2");
    for (const Kpi kpi : ALL_KPIS)
    {
        const Counts& counts = CountsOf(kpi);
        NS_ASSERT(counts.withoutValue <= counts.misses && counts.misses <= counts.samples);
        const auto [p50, p95, p99, p999] = Percentiles(kpi);
        m_writer.Add(update,
                     {kpi,
                      counts.samples,
                      counts.misses,
                      counts.withoutValue,
                      p50,
                      p95,
                      p99,
                      p999,
                      counts.earlyMisses});
        for (const auto& [reason, requests] : counts.apart)
        {
            m_writer.Add(addApart, {KpiName(kpi), reason, requests});
        }
    }
    m_writer.Add(m_writer.Prepare(ADD_VOICE_LOSS), {m_targets.voiceLoss, m_measureFrom});
}

} // namespace ns3::mcptt
