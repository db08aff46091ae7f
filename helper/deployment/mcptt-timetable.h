// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_TIMETABLE_H
#define MCPTT_TIMETABLE_H

#include "ns3/mcptt-faults.h"
#include "ns3/mcptt-provisioning.h"
#include "ns3/mcptt-start-up.h"

#include <map>
#include <set>

namespace ns3::mcptt
{

class Wiring;

/// What a script makes happen at given times: the actions of users, and faults.
class Timetable
{
  public:
    /// The arguments must outlive it.
    Timetable(const Provisioning& provisioning, const Wiring& wiring, const Time& warmUp);

    // These are as in McpttHelper.
    void Press(const Time& at,
               const std::string& users,
               const std::string& group,
               const Time& hold,
               const GroupCallOptions& options);
    void Schedule(const Time& at,
                  const std::string& users,
                  const std::function<void(Client&)>& action);
    void AddDrop(const Drop& drop);
    void AddOutage(const Outage& outage);
    void AddBadSignature(const BadSignature& fault);

    /// Applies the faults to the entities, once these have their transports.
    void Install();

    /// The first action and the first fault after the warm-up, as yet without the generated talk.
    StartUp GetStartUp() const;

    const FaultInjector& GetFaults() const
    {
        return m_faults;
    }

  private:
    /// A time for which a user holds the PTT button for a group.
    struct Hold
    {
        Time start;
        Time end;
        std::string group;
    };

    void BookButton(const std::string& user, Hold hold);
    template <typename Fault>
    void AddFault(const Fault& fault);
    void NoteFault(const Time& start, const std::optional<Time>& end);

    const Provisioning& m_provisioning;
    const Wiring& m_wiring;
    const Time& m_warmUp;
    FaultInjector m_faults;
    /// By user, and then by their ends. Those of one user do not overlap.
    std::map<std::string, std::map<Time, Hold>> m_holds;
    std::set<Time> m_actionTimes;
    std::set<Time> m_faultTimes; ///< When they begin
};

} // namespace ns3::mcptt

#endif // MCPTT_TIMETABLE_H
