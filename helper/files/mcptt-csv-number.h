// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_CSV_NUMBER_H
#define MCPTT_CSV_NUMBER_H

#include <optional>
#include <string>

namespace ns3::mcptt
{

/// A number as people and spreadsheets write it: "-1 234,5 m".
class WrittenNumber
{
  public:
    explicit WrittenNumber(std::string text);

    /// Its value if `decimal`, which is '.' or ',', is the decimal mark and the other one groups
    /// thousands; none if it cannot be read so.
    std::optional<double> Read(char decimal) const;
    /// What follows the number.
    const std::string& GetUnit() const;

  private:
    std::string m_sign;
    std::string m_digits; ///< With the marks between them
    std::string m_exponent;
    std::string m_unit;
};

/// Reads 52.5, "52,5° N", "W 3.2" or 52°30'15"N. `sides` has the letters of the positive and the
/// negative side, or is empty. No angle has thousands, so either mark is a decimal one.
std::optional<double> ParseDegrees(std::string text, const std::string& sides);

} // namespace ns3::mcptt

#endif // MCPTT_CSV_NUMBER_H
