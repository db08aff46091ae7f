// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_RADIO_MAP_H
#define MCPTT_RADIO_MAP_H

#include "ns3/mcptt-cellular-features.h"
#include "ns3/mcptt-site-link.h"

#include "ns3/mobility-model.h"
#include "ns3/random-variable-stream.h"

#include <array>

namespace ns3::mcptt
{

/// The linear gain between a user and a cell, with antennas, shadowing and walls.
struct Coupling
{
    uint32_t cell = 0;
    float gain = 0;
};

/// A user's strongest cells, the strongest first. Weaker ones count neither as servers nor as
/// interferers.
using Couplings = std::array<Coupling, 12>;

/// Turns each user's position into its gains to the cells around it.
class RadioMap
{
  public:
    RadioMap(const CellLayout& layout,
             double frequency,
             const CellularSettings& settings,
             const CellularFeatures& features);

    /// Users are numbered in this order.
    void AddUser(const Ptr<MobilityModel>& mobility);
    /// Returns nothing if the user has hardly moved since it was last measured.
    std::optional<Couplings> Measure(uint32_t user);

    int64_t AssignStreams(int64_t stream);

  private:
    struct Mast
    {
        Ptr<MobilityModel> mobility;
        Vector position;
        std::vector<std::pair<uint32_t, Ptr<AntennaModel>>> sectors = {};
    };

    /// Standard normal values: one that all sites share, and one for each near site.
    struct Shadows
    {
        float common = 0;
        std::vector<std::pair<uint32_t, float>> bySite;
    };

    struct User
    {
        Ptr<MobilityModel> mobility;
        std::optional<Vector> measuredAt = {};
        bool indoors = false;
        Shadows shadows = {};
    };

    /// Leaves the nearest sites at the front of m_order, and returns how many count.
    size_t SortSites(const Vector& position);
    /// The shadowing after a move, by Gudmundson's model: a part of `old`, and a fresh random part.
    float Wander(float old, double kept) const;

    std::vector<Mast> m_masts;
    std::vector<User> m_users;
    std::vector<std::pair<double, uint32_t>> m_order;
    Ptr<PropagationLossModel> m_loss;
    double m_shadowing;
    double m_indoorShare;
    double m_indoorLoss;
    Ptr<NormalRandomVariable> m_normal = CreateObject<NormalRandomVariable>();
    Ptr<UniformRandomVariable> m_uniform = CreateObject<UniformRandomVariable>();
};

} // namespace ns3::mcptt

#endif // MCPTT_RADIO_MAP_H
