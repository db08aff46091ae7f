// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-path-loss.h"

#include "ns3/mcptt-error.h"

#include "ns3/buildings-propagation-loss-model.h"
#include "ns3/constant-position-mobility-model.h"
#include "ns3/itu-r-1238-propagation-loss-model.h"
#include "ns3/mobility-building-info.h"
#include "ns3/node.h"
#include "ns3/three-gpp-propagation-loss-model.h"

namespace ns3::mcptt
{
namespace
{

template <typename Kind>
bool
Includes(const Ptr<PropagationLossModel>& chain)
{
    return chain && (DynamicCast<Kind>(chain) || Includes<Kind>(chain->GetNext()));
}

/// What a loss model sees in place of an end that it cannot use. Models keep a link's shadowing
/// under the addresses of its ends, so each end keeps one stand-in, which is aggregated to it.
class StandIn : public Object
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId type =
            TypeId("ns3::mcptt::PathLossStandIn").SetParent<Object>().HideFromDocumentation();
        return type;
    }

    const Ptr<MobilityModel> mobility = CreateObject<ConstantPositionMobilityModel>();
};

class AdaptedLoss : public PropagationLossModel
{
  public:
    AdaptedLoss(const Ptr<PropagationLossModel>& model, double antennaHeight)
        : m_model(model),
          m_antennaHeight(antennaHeight),
          m_needsSurroundings(NeedsSurroundings(model)),
          m_needsNodes(Includes<ThreeGppPropagationLossModel>(model)),
          m_isIndoorOnly(Includes<ItuR1238PropagationLossModel>(model))
    {
    }

  private:
    double DoCalcRxPower(double txPower, Ptr<MobilityModel> a, Ptr<MobilityModel> b) const override
    {
        const Ptr<MobilityModel> from = Prepare(a);
        const Ptr<MobilityModel> to = Prepare(b);
        if (m_isIndoorOnly && (!BuildingOf(from) || BuildingOf(from) != BuildingOf(to)))
        {
            throw InputError("PathLoss: ItuR1238PropagationLossModel holds only within one "
                             "building; HybridBuildingsPropagationLossModel also covers the rest");
        }
        return m_model->CalcRxPower(txPower, from, to);
    }

    int64_t DoAssignStreams(int64_t /* stream */) override
    {
        return 0;
    }

    Ptr<MobilityModel> Prepare(const Ptr<MobilityModel>& end) const
    {
        const Ptr<MobilityModel> seen = Replace(end);
        if (m_needsSurroundings && !seen->GetObject<MobilityBuildingInfo>())
        {
            const auto information = CreateObject<MobilityBuildingInfo>();
            seen->AggregateObject(information);
            information->MakeConsistent(seen);
        }
        if (m_needsNodes && !seen->GetObject<Node>())
        {
            CreateObject<Node>()->AggregateObject(seen);
        }
        return seen;
    }

    /// A mast has no node, or gets it later, so only a stand-in can be given one.
    Ptr<MobilityModel> Replace(const Ptr<MobilityModel>& end) const
    {
        const Vector position = end->GetPosition();
        Ptr<StandIn> standIn = end->GetObject<StandIn>();
        if (!standIn)
        {
            if (position.z > 0 && (!m_needsNodes || end->GetObject<Node>()))
            {
                return end;
            }
            standIn = CreateObject<StandIn>();
            end->AggregateObject(standIn);
        }
        standIn->mobility->SetPosition(
            {position.x, position.y, position.z > 0 ? position.z : m_antennaHeight});
        return standIn->mobility;
    }

    /// Returns null for a position outdoors.
    static Ptr<Building> BuildingOf(const Ptr<MobilityModel>& end)
    {
        const auto information = end->GetObject<MobilityBuildingInfo>();
        return information->IsIndoor() ? information->GetBuilding() : nullptr;
    }

    Ptr<PropagationLossModel> m_model;
    double m_antennaHeight;
    bool m_needsSurroundings;
    bool m_needsNodes;
    bool m_isIndoorOnly;
};

} // namespace

bool
NeedsSurroundings(const Ptr<PropagationLossModel>& model)
{
    // The channel condition of a TR 38.901 model may depend on buildings.
    return Includes<BuildingsPropagationLossModel>(model) ||
           Includes<ItuR1238PropagationLossModel>(model) ||
           Includes<ThreeGppPropagationLossModel>(model);
}

Ptr<PropagationLossModel>
AdaptPathLoss(const Ptr<PropagationLossModel>& model, double antennaHeight)
{
    return CreateObject<AdaptedLoss>(model, antennaHeight);
}

} // namespace ns3::mcptt
