// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-metric-log.h"

#include "ns3/mcptt-printable.h"
#include "ns3/mcptt-wording.h"

#include "ns3/log.h"

#include <cmath>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttMetricLog");

namespace
{

constexpr size_t MOST_METRICS = 1000;
constexpr size_t MOST_NAME_BYTES = 100;
constexpr size_t MOST_UNIT_BYTES = 20;
/// The variance of any such values is still a finite number.
constexpr double LARGEST_VALUE = 1e100;

void
CheckText(const std::string& what, const std::string& text, size_t mostBytes)
{
    const std::string shown = "the " + what + " \"" + MakePrintable(text.substr(0, mostBytes));
    if (text.size() > mostBytes)
    {
        throw InputError(shown + "...\" is longer than " + std::to_string(mostBytes) + " bytes");
    }
    if (MakePrintable(text) != text)
    {
        throw InputError(shown + "\" has a control character or is not UTF-8");
    }
}

} // namespace

MetricLog::MetricLog(RunWriter& writer)
    : m_writer(writer),
      m_add(writer.Prepare("INSERT INTO stored_metrics VALUES (?, ?, ?, ?, ?)"))
{
}

void
MetricLog::Add(const std::string& name, double value, const std::string& unit)
{
    if (name.find_first_not_of(' ') == std::string::npos)
    {
        throw InputError("a metric needs a name");
    }
    CheckText("metric name", name, MOST_NAME_BYTES);
    CheckText("unit", unit, MOST_UNIT_BYTES);
    if (std::abs(value) > LARGEST_VALUE)
    {
        throw InputError("the metric " + Quote(name) + ": " +
                         DescribeRange(FormatNumber(value), "-1e100", "1e100") +
                         ", or NaN if this run has no value");
    }
    if (m_names.size() == MOST_METRICS)
    {
        throw InputError("a run can have at most " + std::to_string(MOST_METRICS) + " metrics");
    }
    if (!m_names.insert(name).second)
    {
        throw InputError("this run already has the metric " + Quote(name));
    }
    NS_LOG_INFO("metric " << name << " = " << value << ' ' << unit);
    m_writer.Add(m_add,
                 {m_names.size(),
                  m_writer.Name(name),
                  std::isnan(value) ? std::nullopt : std::optional(value),
                  m_writer.Name(unit)});
}

} // namespace ns3::mcptt
