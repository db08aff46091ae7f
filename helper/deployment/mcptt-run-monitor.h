// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_RUN_MONITOR_H
#define MCPTT_RUN_MONITOR_H

#include "ns3/mcptt-provisioning.h"
#include "ns3/mcptt-run-warning.h"

namespace ns3::mcptt
{

class FaultInjector;
class TrafficSources;
class Wiring;

/// Watches a run for what would make its results misleading, and warns of it: users who have no
/// coverage or never become ready, traffic that was not carried, and faults that had no effect.
class RunMonitor
{
  public:
    /// The arguments must outlive it.
    RunMonitor(const Provisioning& provisioning, const Wiring& wiring, const Time& warmUp);

    /// Call it when the networks are built, before any fault applies.
    void CheckCoverage() const;
    /// Call it when the warm-up ends. Throws RunError if a user is not attached.
    void EndWarmUp();
    /// As McpttHelper::CheckRun().
    void CheckRun(const TrafficSources& traffic, const FaultInjector& faults);

    /// Takes the text of each warning. The default writes it to standard error.
    std::function<void(const std::string&)> onWarning;
    const std::shared_ptr<std::vector<RunWarning>> warnings =
        std::make_shared<std::vector<RunWarning>>();

  private:
    /// Keeps the warning for the results, and hands it to `onWarning`.
    void Warn(const char* kind, const std::string& text) const;
    void WatchLateUsers();
    /// Forgets the late users who have become ready. Returns the others, unless the script wants
    /// them off.
    std::vector<std::string> UpdateLateUsers();
    void CheckLag(const TrafficSources& traffic) const;
    void CheckBlocking(const TrafficSources& sources) const;
    void CheckEmergencies() const;

    const Provisioning& m_provisioning;
    const Wiring& m_wiring;
    const Time& m_warmUp;
    std::vector<const Provisioning::User*> m_late; ///< Not seen ready since the warm-up ended
};

} // namespace ns3::mcptt

#endif // MCPTT_RUN_MONITOR_H
