// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_ERROR_H
#define MCPTT_ERROR_H

#include <stdexcept>

namespace ns3::mcptt
{

/// What the user asked for cannot be done as written. The message names the cause.
class InputError : public std::runtime_error
{
  public:
    using std::runtime_error::runtime_error;
};

/// A run cannot go on, or could not give right results. The message names the cause.
class RunError : public std::runtime_error
{
  public:
    using std::runtime_error::runtime_error;
};

} // namespace ns3::mcptt

#endif // MCPTT_ERROR_H
