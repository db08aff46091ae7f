// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_IDEAL_NETWORK_H
#define MCPTT_IDEAL_NETWORK_H

#include "ns3/mcptt-access-network.h"
#include "ns3/mcptt-direct-network.h"

namespace ns3::mcptt
{

/// An access network of fixed delay and random loss, with no limit on capacity.
///
/// Attributes: Delay and Loss, which may be changed during a run.
class IdealNetwork : public AccessNetwork
{
  public:
    static TypeId GetTypeId();

  private:
    Transports DoInstall(const NodeContainer& functions) override;
    void DoAssignStreams(int64_t stream) override;

    void SetDelay(Time delay);
    Time GetDelay() const;
    void SetLoss(double loss);
    double GetLoss() const;

    Ptr<DirectNetwork> m_network = CreateObject<DirectNetwork>();
};

} // namespace ns3::mcptt

#endif // MCPTT_IDEAL_NETWORK_H
