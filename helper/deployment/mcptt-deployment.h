// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_DEPLOYMENT_H
#define MCPTT_DEPLOYMENT_H

#include "ns3/mcptt-provisioning.h"
#include "ns3/mcptt-run-monitor.h"
#include "ns3/mcptt-stream-plan.h"
#include "ns3/mcptt-timetable.h"
#include "ns3/mcptt-traffic-sources.h"
#include "ns3/mcptt-wiring.h"

// This folder keeps what a script has told McpttHelper, and makes a running simulation of it.
//
// Provisioning has the systems, users and groups with their documents and entities, and
// CheckProvisioning() refuses those that contradict each other. Wiring builds the networks and
// attaches the entities. TrafficSources has the generated traffic, and Timetable the scripted
// actions and the faults, which a FaultInjector applies. RunMonitor warns of what would make the
// results misleading. StreamPlan gives each of them its random streams. Deployment holds these
// parts, and takes them through the steps of an installation.

namespace ns3::mcptt
{

/// The parts of one deployment. Scripts use McpttHelper.
class Deployment
{
  public:
    /// Returns this deployment for a change. Throws InputError if it is installed already.
    Deployment& Unbuilt();
    void Install();
    /// Fixes the streams of the networks, the entities and the traffic.
    void AssignStreams() const;

    bool IsInstalled() const
    {
        return m_installed;
    }

    Time warmUp = Seconds(2);
    StreamPlan streams;
    Provisioning provisioning;
    Wiring wiring{provisioning};
    TrafficSources traffic{provisioning, streams};
    Timetable timetable{provisioning, wiring, warmUp};
    RunMonitor monitor{provisioning, wiring, warmUp};

  private:
    /// Gives each user a position, and returns when each is to start.
    std::vector<Time> PlaceUsers() const;
    void StartClients(const std::vector<Time>& starts) const;

    bool m_installed = false;
};

} // namespace ns3::mcptt

#endif // MCPTT_DEPLOYMENT_H
