// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_LTE_NETWORK_H
#define MCPTT_LTE_NETWORK_H

#include "ns3/mcptt-cellular-network.h"

// This folder has the LTE networks other than the fast radio.
//
// LteNetwork runs MCPTT over ns-3's own LTE module. Its LteDeployment builds the cells and the core
// network, after LteCoverage has checked that every user can be served. LteUser attaches one user
// with its bearers. LteSchedulerGuard and LteBearerRanking stand between a cell's MAC and its
// scheduler, and make up for faults and gaps in ns-3's schedulers.
//
// LteSidelink gives off-network users a Transport over the sidelink of model/radio/sidelink.

namespace ns3::mcptt
{

class LteDeployment;

/// ns-3's LTE and EPC in band 14, with QCI 69 for signalling and QCI 65 for voice and floor
/// control. It installs the devices, IP stacks and routes of the users' and functions' nodes.
///
/// Its attributes, such as Cells, SiteDistance and Bandwidth (Hz), are read by Install().
/// Simulator::Run() throws RunError when a user loses its cell.
class LteNetwork : public CellularNetwork
{
  public:
    static TypeId GetTypeId();

    LteNetwork();
    ~LteNetwork() override;

    void WhenAttached(size_t user, std::function<void()> start) override;
    void CheckAttached() const override;

  private:
    Transports DoInstall(const NodeContainer& functions) override;
    void DoAssignStreams(int64_t stream) override;

    void Uninstall();

    std::string m_scheduler;
    std::unique_ptr<LteDeployment> m_deployment;
};

} // namespace ns3::mcptt

#endif // MCPTT_LTE_NETWORK_H
