// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SIM_INTERRUPT_H
#define MCPTT_SIM_INTERRUPT_H

namespace ns3::mcptt::sim
{

/// From now on, SIGINT, SIGTERM and SIGHUP end the program with the status INTERRUPTED, and a
/// file that outgrows `ulimit -f` is a write error.
void CatchInterrupts();

/// From now on, such a signal only makes IsInterrupted() true, so that the program can save its
/// work. Another one, two seconds or more after the first, still ends it at once. Nor does
/// the work end when the reader of its output has gone.
void DeferInterrupts();

bool IsInterrupted();

} // namespace ns3::mcptt::sim

#endif // MCPTT_SIM_INTERRUPT_H
