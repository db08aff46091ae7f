// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_UNITS_H
#define MCPTT_UNITS_H

#include <cstdint>
#include <string>
#include <vector>

// A quantity is a number with its unit, such as "40ms" or "10 mhz". Settings' rows, policies and
// scenario files all write quantities in this way.

namespace ns3::mcptt
{

/// What a quantity measures, and the unit in which the program holds it.
enum class Dimension : uint8_t
{
    NONE,      ///< A plain number
    TIME,      ///< Nanoseconds
    LENGTH,    ///< Metres
    SPEED,     ///< Metres per second
    FREQUENCY, ///< Hertz
    POWER,     ///< dBm
    GAIN,      ///< dB
    RATE,      ///< Per second
};

/// The units in which a quantity of this dimension may be written.
std::vector<std::string> ListUnits(Dimension dimension);

/// The dimension that the unit of a quantity belongs to. It is NONE if the unit is unknown.
Dimension FindDimension(const std::string& text);

/// The value of a quantity. Throws InputError if it has a wrong unit or is out of range.
double ParseQuantity(const std::string& text, Dimension dimension, double least, double most);

/// A text from which ParseQuantity() gives this value again.
std::string FormatQuantity(double value, Dimension dimension);

} // namespace ns3::mcptt

#endif // MCPTT_UNITS_H
