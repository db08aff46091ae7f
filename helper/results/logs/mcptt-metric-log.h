// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_METRIC_LOG_H
#define MCPTT_METRIC_LOG_H

#include "ns3/mcptt-run-writer.h"

#include <set>

namespace ns3::mcptt
{

/// Checks the metrics that a script adds to its run, and writes them as the rows of `metrics`.
class MetricLog
{
  public:
    explicit MetricLog(RunWriter& writer);

    /// ResultsHelper::AddMetric() states the rules. Throws InputError if one is broken.
    void Add(const std::string& name, double value, const std::string& unit);

  private:
    RunWriter& m_writer;
    const RunWriter::Change m_add;
    std::set<std::string> m_names;
};

} // namespace ns3::mcptt

#endif // MCPTT_METRIC_LOG_H
