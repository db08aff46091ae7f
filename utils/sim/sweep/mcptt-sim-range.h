// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SIM_RANGE_H
#define MCPTT_SIM_RANGE_H

#include "ns3/mcptt-sim-plan.h"
#include "ns3/mcptt-sim-values.h"

namespace ns3::mcptt::sim
{

/// The values among which `size` searches, in rising order.
class Range
{
  public:
    /// From LOW:HIGH, LOW:HIGH:STEP or a list. Checks the scenario at both ends, and at every value
    /// of a list. Throws InputError.
    Range(const Plan& plan, const Axis& axis);

    int64_t GetCount() const;
    std::string GetValue(int64_t index) const;
    Point GetPoint(int64_t index) const;
    /// As --vary takes it, with the step or the list spelt out.
    std::string Describe() const;

  private:
    void ReadList(const std::vector<std::string>& values);
    void ReadBounds(const Plan& plan, const std::vector<std::string>& parts);
    double ChooseStep(const Plan& plan) const;
    /// In the unit of the first value.
    double ReadAmount(const std::string& text) const;
    [[noreturn]] void Refuse(const std::string& cause) const;

    std::string m_key;
    std::string m_unit;              ///< As the user spelt it
    std::vector<std::string> m_list; ///< If it is empty, the values go in steps
    double m_low = 0;
    double m_high = 0;
    double m_step = 1;
};

} // namespace ns3::mcptt::sim

#endif // MCPTT_SIM_RANGE_H
