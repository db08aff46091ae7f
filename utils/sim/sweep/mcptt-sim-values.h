// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SIM_VALUES_H
#define MCPTT_SIM_VALUES_H

#include <optional>
#include <string>
#include <vector>

// These functions read the text of --vary. They throw InputError if it is malformed.

namespace ns3::mcptt::sim
{

/// A key and the values that it is to take.
struct Axis
{
    std::string key;
    std::vector<std::string> values;
};

/// From "KEY=A,B,C".
Axis ParseAxis(const std::string& argument);

struct Number
{
    double amount;
    std::string unit; ///< Empty for a plain number
};

/// A value as a number in the one unit that the results use for its kind, if it is a number.
std::optional<Number> ReadNumber(const std::string& text);

/// Without the noise that arithmetic leaves in the last digits, and without an exponent.
std::string FormatRounded(double amount);

} // namespace ns3::mcptt::sim

#endif // MCPTT_SIM_VALUES_H
