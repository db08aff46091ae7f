// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_FAST_LTE_NETWORK_H
#define MCPTT_FAST_LTE_NETWORK_H

#include "ns3/mcptt-cellular-network.h"
#include "ns3/mcptt-fast-lte-features.h"

#include "ns3/object-factory.h"

namespace ns3::mcptt
{

class CellularRadio;

/// A system-level model of LTE for whole cities, with MBMS. It needs no IP stack. Its attributes,
/// which Install() reads, are those of LteNetwork and switches for what ns-3's LTE lacks.
class FastLteNetwork : public CellularNetwork, private FastLteFeatures
{
  public:
    static TypeId GetTypeId();

    FastLteNetwork();
    ~FastLteNetwork() override;

    /// Call it before Install().
    void AddCellOutage(uint32_t cell, const Time& start, const std::optional<Time>& end) override;

  private:
    struct CellOutage
    {
        uint32_t cell;
        Time start;
        std::optional<Time> end;
    };

    /// Lets an attribute refer to a member of the private base.
    template <typename Value, typename Features>
    static Value FastLteNetwork::*Own(Value Features::*member)
    {
        return member;
    }

    Transports DoInstall(const NodeContainer& functions) override;
    void DoAssignStreams(int64_t stream) override;
    void SampleLoad(const Time& interval);

    ObjectFactory m_schedulingPolicy;
    std::vector<CellOutage> m_outages;
    std::optional<int64_t> m_modelStream;
    Ptr<CellularRadio> m_model;
};

} // namespace ns3::mcptt

#endif // MCPTT_FAST_LTE_NETWORK_H
