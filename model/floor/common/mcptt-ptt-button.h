// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_PTT_BUTTON_H
#define MCPTT_PTT_BUTTON_H

#include "ns3/mcptt-scope.h"

#include <utility>

namespace ns3::mcptt
{

/// The PTT button as one call sees it. A press is open from the moment the button goes down until
/// it has an outcome, and is then reported in exactly one FloorRequestRecord.
class PttButton
{
  public:
    struct Press
    {
        Time since;
        bool duringSetup = false;
        bool queued = false;
        bool contended = false; ///< Another user's request or burst has stood in its way
        /// An upgrade has asked again, and the Floor Request before it is still to be answered.
        bool askedTwice = false;
    };

    /// Opens a press. Returns false, and does nothing, if the button is down already.
    bool Push(const Time& since, bool duringSetup);

    /// Returns false if the button is up already. The caller closes a press that is still open.
    bool Lift()
    {
        return std::exchange(m_down, false);
    }

    bool IsDown() const
    {
        return m_down;
    }

    /// Reports the open press, if there is one, with this outcome. `cause` is static text.
    void Report(const Scope& scope,
                FloorRequestRecord::Outcome outcome,
                Priority priority,
                const char* cause);

    std::optional<Press> open;
    /// These two describe the call's set-up, and count only for a press during it.
    bool acknowledgedSetup = false;
    std::optional<Time> alerted;

  private:
    bool m_down = false;
};

} // namespace ns3::mcptt

#endif // MCPTT_PTT_BUTTON_H
