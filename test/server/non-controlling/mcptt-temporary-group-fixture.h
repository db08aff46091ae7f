// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_TEMPORARY_GROUP_FIXTURE_H
#define MCPTT_TEMPORARY_GROUP_FIXTURE_H

#include "mcptt-call-test.h"

namespace ns3::mcptt
{

inline constexpr const char* NCF = "ncf:main";
inline constexpr const char* FAR_NCF = "ncf:north";

/// The group "ops" in main and "patrol" in north, 20 ms away, make "joint", which main controls.
/// A crew member is thus 10 + 1 + 1 ms from its floor control server, and an officer 10 + 1 + 20.
inline GroupDocument&
JoinAgencies(Testbed& bed,
             uint32_t officers = 2,
             const std::vector<std::string>& patrol = {"police"})
{
    bed.mcptt.AddSystem("north");
    bed.mcptt.SetSystemDelay("north", "main", MilliSeconds(20));
    for (const std::string& user : bed.mcptt.AddUsers("police", officers))
    {
        bed.mcptt.GetProfile(user).home = "north";
    }
    bed.mcptt.AddGroup("patrol", patrol).home = "north";
    return bed.mcptt.AddTemporaryGroup("joint", {"ops", "patrol"});
}

inline void
PressWith(Testbed& bed,
          double at,
          const std::string& user,
          double hold,
          const GroupCallOptions& options)
{
    bed.Do(at, user, [options](Client& client) { client.PressPtt("joint", options); });
    bed.Do(at + hold, user, &Client::ReleasePtt);
}

/// The priority of "joint" at its controlling function, if all clients agree with it.
inline std::optional<Priority>
Agreed(const Testbed& bed)
{
    const Priority priority = bed.mcptt.GetControllingFunction()->GetGroupPriority("joint");
    for (const char* users : {"crew", "police"})
    {
        for (const std::string& user : bed.mcptt.GetUserNames(users))
        {
            if (bed.mcptt.GetClient(user)->GetGroupPriority("joint") != priority)
            {
                return std::nullopt;
            }
        }
    }
    return priority;
}

class TemporaryGroup : public CallTest
{
  protected:
    TemporaryGroup()
        : CallTest(2)
    {
    }

    void Talk(double at, const std::string& user, double hold)
    {
        Press(at, user, hold, "joint");
    }

    Rows Presses()
    {
        return Query("SELECT user, outcome FROM floor_requests ORDER BY time_s");
    }

    /// The listeners who got every frame, each once.
    Rows Heard(const std::string& talker)
    {
        return Query(
            "SELECT listener FROM receptions WHERE frames_played = frames_sent AND talker = '" +
            talker + "' ORDER BY burst_id, listener");
    }

    GroupDocument& joint = JoinAgencies(*this);
};

} // namespace ns3::mcptt

#endif // MCPTT_TEMPORARY_GROUP_FIXTURE_H
