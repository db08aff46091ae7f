// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-sim-range.h"

#include "ns3/mcptt-wording.h"

#include <algorithm>
#include <boost/algorithm/string/join.hpp>
#include <boost/algorithm/string/split.hpp>
#include <boost/algorithm/string/trim.hpp>
#include <cmath>

namespace ns3::mcptt::sim
{
namespace
{

constexpr double LEAST_DEFAULT_STEPS = 100;
constexpr double MOST_STEPS = 1e9;
constexpr double ROUNDING = 1e-9;

/// The values of the keys that take only a few.
std::vector<std::string>
AllowedValues(const std::string& key)
{
    if (key == "network.bandwidth" || key == "sidelink.bandwidth")
    {
        return {"1.4MHz", "3MHz", "5MHz", "10MHz", "15MHz", "20MHz"};
    }
    if (key == "sidelink.period")
    {
        return {"40ms", "80ms", "160ms", "320ms"};
    }
    if (key == "sidelink.ktrp")
    {
        return {"1", "2", "4"};
    }
    return {};
}

std::string
UnitOf(const std::string& value)
{
    const size_t start = value.find_last_of("0123456789.") + 1;
    return boost::trim_copy_if(value.substr(start), [](char c) { return c == ' ' || c == '"'; });
}

} // namespace

Range::Range(const Plan& plan, const Axis& axis)
    : m_key(axis.key)
{
    std::vector<std::string> parts = axis.values;
    if (parts.size() == 1)
    {
        boost::split(parts, axis.values[0], [](char c) { return c == ':'; });
        if (parts.size() != 2 && parts.size() != 3)
        {
            Refuse("expected LOW:HIGH, LOW:HIGH:STEP or A,B,C, as in 10:500");
        }
    }
    m_unit = UnitOf(parts[0]);
    if (axis.values.size() == 1)
    {
        ReadBounds(plan, parts);
    }
    else
    {
        ReadList(parts);
    }
    for (int64_t i = 0; i < GetCount(); i += m_list.empty() ? GetCount() - 1 : 1)
    {
        plan.Check(GetPoint(i));
    }
}

void
Range::ReadList(const std::vector<std::string>& values)
{
    std::map<double, std::string> sorted;
    for (const std::string& value : values)
    {
        sorted.emplace(ReadAmount(value), value);
    }
    for (const auto& [amount, value] : sorted)
    {
        m_list.push_back(value);
    }
    if (m_list.size() < 2)
    {
        Refuse("there are fewer than two values to choose from");
    }
}

void
Range::ReadBounds(const Plan& plan, const std::vector<std::string>& parts)
{
    m_low = ReadAmount(boost::trim_copy(parts[0]));
    m_high = ReadAmount(boost::trim_copy(parts[1]));
    if (m_low >= m_high)
    {
        Refuse("LOW must be below HIGH; --least searches for the least value");
    }
    std::vector<std::string> allowed = AllowedValues(m_key);
    if (parts.size() == 2 && !allowed.empty())
    {
        if (ReadNumber(allowed[0]).value().unit != ReadNumber("1" + m_unit).value().unit)
        {
            Refuse("its values are " + boost::join(allowed, ", "));
        }
        const auto outside = [this](const std::string& value) {
            return ReadAmount(value) < m_low || ReadAmount(value) > m_high;
        };
        allowed.erase(std::remove_if(allowed.begin(), allowed.end(), outside), allowed.end());
        ReadList(allowed);
        return;
    }
    m_step = parts.size() == 3 ? ReadAmount(boost::trim_copy(parts[2])) : ChooseStep(plan);
    if (m_step < ROUNDING || (m_high - m_low) / m_step > MOST_STEPS)
    {
        Refuse("the step must be above 0, and give at most a billion values");
    }
}

double
Range::ChooseStep(const Plan& plan) const
{
    const std::string low = FormatRounded(m_low);
    if (m_unit.empty() && low.find('.') == std::string::npos)
    {
        try
        {
            plan.Check({{{m_key, low + ".0"}}});
        }
        catch (const InputError&)
        {
            return 1; // The key takes whole numbers, or none: checking the ends will tell
        }
    }
    return std::pow(10, std::floor(std::log10((m_high - m_low) / LEAST_DEFAULT_STEPS) + ROUNDING));
}

double
Range::ReadAmount(const std::string& text) const
{
    const std::optional<Number> number = ReadNumber(text);
    const std::optional<Number> one = ReadNumber("1" + m_unit);
    if (!number || !one)
    {
        Refuse(Quote(text) + " is not a number, or has an unknown unit");
    }
    if (number->unit != one->unit)
    {
        Refuse(Quote(text) + " and the first value need units of the same kind");
    }
    // A rate such as 1/h is not exact in the common unit, so the user's own unit is read directly.
    return UnitOf(text) == m_unit ? std::stod(text.substr(text.find_first_not_of('"')))
                                  : std::stod(FormatRounded(number->amount / one->amount));
}

void
Range::Refuse(const std::string& cause) const
{
    throw InputError("--vary " + m_key + ": " + cause);
}

int64_t
Range::GetCount() const
{
    return m_list.empty()
               ? std::max<int64_t>(1,
                                   std::llround(std::ceil((m_high - m_low) / m_step - ROUNDING))) +
                     1
               : static_cast<int64_t>(m_list.size());
}

std::string
Range::GetValue(int64_t index) const
{
    return m_list.empty()
               ? FormatRounded(std::min(m_high, m_low + static_cast<double>(index) * m_step)) +
                     m_unit
               : m_list.at(index);
}

Point
Range::GetPoint(int64_t index) const
{
    return {{{m_key, GetValue(index)}}};
}

std::string
Range::Describe() const
{
    return m_list.empty()
               ? GetValue(0) + ":" + GetValue(GetCount() - 1) + ":" + FormatRounded(m_step) + m_unit
               : boost::join(m_list, ",");
}

} // namespace ns3::mcptt::sim
