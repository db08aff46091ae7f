// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_LTE_DEPLOYMENT_H
#define MCPTT_LTE_DEPLOYMENT_H

#include "ns3/mcptt-lte-coverage.h"
#include "ns3/mcptt-scoped-default.h"

#include "ns3/net-device-container.h"

#include <list>
#include <memory>

namespace ns3
{
class EpcHelper;
class LteHelper;
} // namespace ns3

namespace ns3::mcptt
{

class LteBearerRanking;
class LteSchedulerGuard;
class LteUser;

/// The ns-3 objects of an installed LteNetwork. It must live until the simulator is destroyed.
class LteDeployment
{
  public:
    using LoadHandler = std::function<void(const CellLoadRecord&)>;

    /// Throws InputError, before it has built anything, if it cannot serve these users.
    LteDeployment(const CellLayout& layout,
                  const LteSettings& settings,
                  const Dscps& dscps,
                  const std::vector<AccessNetwork::User>& users,
                  const NodeContainer& functions,
                  LoadHandler onLoad);
    ~LteDeployment();
    LteDeployment(const LteDeployment&) = delete;
    LteDeployment& operator=(const LteDeployment&) = delete;

    /// Hands over the transports, once.
    AccessNetwork::Transports TakeTransports();
    void WhenAttached(size_t user, std::function<void()> start);
    void CheckAttached() const;
    void AssignStreams(int64_t stream);

  private:
    void HoldDefaults();
    void CreateHelpers();
    void AddCells(size_t users);
    void AddUser(const AccessNetwork::User& user);
    void AddFunction(const Ptr<Node>& node);
    void SampleLoad();

    LteSettings m_settings;
    LteCoverage m_coverage;
    LoadHandler m_onLoad;
    std::list<ScopedDefault> m_defaults;
    Ptr<EpcHelper> m_epc;
    Ptr<LteHelper> m_lte;
    NetDeviceContainer m_devices;
    std::vector<std::unique_ptr<LteSchedulerGuard>> m_schedulers; ///< By cell
    std::vector<std::unique_ptr<LteBearerRanking>> m_rankings;    ///< By cell
    std::vector<std::unique_ptr<LteUser>> m_users;
    AccessNetwork::Transports m_transports;
};

} // namespace ns3::mcptt

#endif // MCPTT_LTE_DEPLOYMENT_H
