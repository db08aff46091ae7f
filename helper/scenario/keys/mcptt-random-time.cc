// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-random-time.h"

#include "ns3/mcptt-quantity.h"
#include "ns3/mcptt-talk-lengths.h"
#include "ns3/mcptt-wording.h"

#include "ns3/double.h"
#include "ns3/object-factory.h"
#include "ns3/pointer.h"
#include "ns3/random-variable-stream.h"

#include <boost/algorithm/string/trim.hpp>
#include <charconv>
#include <cmath>
#include <sstream>

namespace ns3::mcptt
{
namespace
{

constexpr double MOST_SECONDS = 86400;
constexpr double TINY = 0.001;
/// With less, a draw below the bound can take many thousands of tries.
constexpr double LEAST_PARETO_SHAPE = 0.1;

/// Draws from another variable, on its own stream, and keeps the result a valid delay.
class ClampedVariable : public RandomVariableStream
{
  public:
    /// The attribute lets a run's results say what the distribution is.
    static TypeId GetTypeId()
    {
        static const TypeId tid = TypeId("ns3::mcptt::ClampedVariable")
                                      .SetParent<RandomVariableStream>()
                                      .AddAttribute("Of",
                                                    "The variable that is drawn from",
                                                    TypeId::ATTR_GET | TypeId::ATTR_SET,
                                                    PointerValue(),
                                                    MakePointerAccessor(&ClampedVariable::m_inner),
                                                    MakePointerChecker<RandomVariableStream>());
        return tid;
    }

    explicit ClampedVariable(const Ptr<RandomVariableStream>& inner)
        : m_inner(inner)
    {
    }

    double GetValue() override
    {
        // SetStream() is not virtual.
        if (m_inner->GetStream() != GetStream())
        {
            m_inner->SetStream(GetStream());
        }
        return std::fmin(std::fmax(m_inner->GetValue(), 0), MOST_SECONDS);
    }

    uint32_t GetInteger() override
    {
        return static_cast<uint32_t>(GetValue());
    }

  private:
    Ptr<RandomVariableStream> m_inner;
};

struct Parameter
{
    const char* name;
    double least;
};

/// The value of a parameter, given or by default.
using Values = std::function<double(const char*)>;

struct Distribution
{
    std::string name;
    std::vector<Parameter> parameters;
    const char* rule = nullptr;
    bool (*holds)(const Values&) = nullptr;
};

/// ns-3 draws again until a value is within the bound.
bool
LeavesRoom(double bound, double typical)
{
    return bound == 0 || bound > 1.01 * typical;
}

const std::vector<Distribution>&
Distributions()
{
    // clang-format off
    static const std::vector<Distribution> distributions{
        {"ns3::ConstantRandomVariable",    {{"Constant", 0}}},
        {"ns3::UniformRandomVariable",     {{"Min", 0}, {"Max", 0}},
         "Min must not be above Max",      [](const Values& v) { return v("Min") <= v("Max"); }},
        {"ns3::TriangularRandomVariable",  {{"Min", 0}, {"Mean", 0}, {"Max", 0}},
         "Mean must be in the middle third from Min to Max",
         [](const Values& v) { return std::abs(6 * v("Mean") - 3 * (v("Min") + v("Max"))) <= v("Max") - v("Min") + 1e-9 && v("Min") < v("Max"); }},
        {"ns3::ExponentialRandomVariable", {{"Mean", TINY}, {"Bound", 0}},
         "Bound must be 0 or above Mean",  [](const Values& v) { return LeavesRoom(v("Bound"), v("Mean")); }},
        {"ns3::WeibullRandomVariable",     {{"Scale", TINY}, {"Shape", TINY}, {"Bound", 0}},
         "Bound must be 0 or above Scale", [](const Values& v) { return LeavesRoom(v("Bound"), v("Scale")); }},
        {"ns3::ParetoRandomVariable",      {{"Scale", TINY}, {"Shape", LEAST_PARETO_SHAPE}, {"Bound", 0}},
         "Bound must be 0 or above Scale", [](const Values& v) { return LeavesRoom(v("Bound"), v("Scale")); }},
        {"ns3::NormalRandomVariable",      {{"Mean", 0}, {"Variance", 0}, {"Bound", TINY}},
         "Bound must be at least a hundredth of the standard deviation",
         [](const Values& v) { return v("Bound") >= std::sqrt(v("Variance")) / 100; }},
        {"ns3::LogNormalRandomVariable",   {{"Mu", -100}, {"Sigma", 0}}},
        {"ns3::GammaRandomVariable",       {{"Alpha", TINY}, {"Beta", TINY}}},
        {SpurtLengthVariable::GetTypeId().GetName(), {}},
        {ConversationLengthVariable::GetTypeId().GetName(), {}},
    };
    // clang-format on
    return distributions;
}

/// From "Mean=2".
void
SetParameter(ObjectFactory& factory, const Distribution& distribution, const std::string& text)
{
    const size_t equals = std::min(text.find('='), text.size());
    const std::string name = boost::trim_copy(text.substr(0, equals));
    const Parameter& parameter = FindRow(distribution.parameters, "parameter", name);
    const std::string digits = boost::trim_copy(text.substr(std::min(equals + 1, text.size())));
    double value = 0;
    const auto parsed = std::from_chars(digits.data(), digits.data() + digits.size(), value);
    if (parsed.ec != std::errc() || *parsed.ptr != '\0')
    {
        throw InputError("expected a number without a unit, as in " + name + "=2, not " +
                         Quote(text));
    }
    if (!(value >= parameter.least && value <= MOST_SECONDS))
    {
        throw InputError(
            DescribeRange(text, FormatNumber(parameter.least), FormatNumber(MOST_SECONDS)));
    }
    factory.Set(name, DoubleValue(value));
}

void
CheckRule(const ObjectFactory& factory, const Distribution& distribution)
{
    const Ptr<Object> variable = factory.Create();
    const Values values = [&](const char* name) {
        DoubleValue value;
        variable->GetAttribute(name, value);
        return value.Get();
    };
    if (!distribution.holds(values))
    {
        throw InputError(distribution.rule);
    }
}

ObjectFactory
ParseVariable(const std::string& text)
{
    const size_t open = std::min(text.find('['), text.size());
    const Distribution& distribution =
        FindRow(Distributions(), "random variable", boost::trim_copy(text.substr(0, open)));
    ObjectFactory factory(distribution.name);
    if (open < text.size())
    {
        if (text.back() != ']')
        {
            throw InputError("the parameters of a random variable must end with ]");
        }
        std::istringstream parameters(text.substr(open + 1, text.size() - open - 2));
        for (std::string parameter; std::getline(parameters, parameter, '|');)
        {
            SetParameter(factory, distribution, parameter);
        }
    }
    if (distribution.holds)
    {
        CheckRule(factory, distribution);
    }
    return factory;
}

} // namespace

RandomTimeFactory
ReadRandomTime(Setting& setting)
{
    if (setting.text.find("::") == std::string::npos &&
        setting.text.find("Variable") == std::string::npos)
    {
        const DoubleValue seconds(ReadTime(setting, {}, Seconds(MOST_SECONDS)).GetSeconds());
        return [seconds]() -> Ptr<RandomVariableStream> {
            return CreateObjectWithAttributes<ConstantRandomVariable>("Constant", seconds);
        };
    }
    return [factory =
                ParseVariable(boost::trim_copy(setting.AsText()))]() -> Ptr<RandomVariableStream> {
        return CreateObject<ClampedVariable>(factory.Create<RandomVariableStream>());
    };
}

} // namespace ns3::mcptt
