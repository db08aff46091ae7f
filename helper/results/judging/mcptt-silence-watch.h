// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SILENCE_WATCH_H
#define MCPTT_SILENCE_WATCH_H

#include "ns3/mcptt-run-writer.h"

#include <algorithm>
#include <map>

namespace ns3::mcptt
{

/// Knows since when nobody has talked in each group. A press that is queued during a silence waits
/// for the system, and not for another user. Times are in nanoseconds.
class SilenceWatch
{
  public:
    void NoteBurst(NameId group, bool ended, int64_t now)
    {
        Talk& talk = m_groups[group];
        talk.talkers += ended ? -1 : 1;
        talk.changed = now;
    }

    /// How much of the present silence lies after `since`. 0 while somebody talks.
    int64_t GetSilence(NameId group, int64_t since, int64_t now) const
    {
        const auto talk = m_groups.find(group);
        const bool silent = talk != m_groups.end() && talk->second.talkers == 0;
        return silent ? now - std::max(since, talk->second.changed) : 0;
    }

  private:
    struct Talk
    {
        int talkers = 0;
        int64_t changed = 0;
    };

    std::map<NameId, Talk> m_groups;
};

} // namespace ns3::mcptt

#endif // MCPTT_SILENCE_WATCH_H
