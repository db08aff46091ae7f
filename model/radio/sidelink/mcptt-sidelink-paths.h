// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SIDELINK_PATHS_H
#define MCPTT_SIDELINK_PATHS_H

#include "ns3/mcptt-square-grid.h"

#include "ns3/ptr.h"

#include <unordered_map>

namespace ns3
{
class MobilityModel;
class Node;
class PropagationLossModel;
} // namespace ns3

namespace ns3::mcptt
{

/// Where the stations of a sidelink are, and how much of one's power reaches another.
class SidelinkPaths
{
  public:
    struct Settings
    {
        Ptr<PropagationLossModel> loss; ///< Null for ITU-R P.1411 at street level
        double frequency;               ///< Hz, for that default
        double horizon;                 ///< Metres, beyond which nothing arrives
        bool cache;                     ///< Keep a path's loss until one of its ends moves
    };

    explicit SidelinkPaths(const Settings& settings);
    ~SidelinkPaths();
    SidelinkPaths(const SidelinkPaths&) = delete;
    SidelinkPaths& operator=(const SidelinkPaths&) = delete;

    /// Stations count from 0. Throws RunError if the node has no MobilityModel.
    void Add(const Ptr<Node>& node);

    uint32_t GetCount() const
    {
        return m_stations.size();
    }

    double GetHorizon() const
    {
        return m_settings.horizon;
    }

    /// Positions are read once for each subframe, when they are needed.
    void SetSubframe(int64_t subframe)
    {
        m_subframe = subframe;
    }

    const Vector& GetPosition(uint32_t station);
    /// The linear gain of the path, which is at most 1.
    double GetGain(uint32_t sender, uint32_t receiver, double txPowerDbm);
    /// Adds the other stations within the horizon.
    void ListNeighbours(uint32_t station, std::vector<uint32_t>& neighbours);

  private:
    struct Path
    {
        double gain = 0;
        uint64_t moves = 0; ///< How often its two ends had moved when the gain was found
    };

    struct Station
    {
        Ptr<MobilityModel> mobility;
        Ptr<MobilityModel> antenna; ///< Where the loss model sees it
        Vector position = {};
        int64_t subframe = -1; ///< When the position was read
        uint64_t moves = 1;
        std::unordered_map<uint32_t, Path> paths = {}; ///< By receiver
    };

    bool AreWithinHorizon(uint32_t station, uint32_t other);

    Settings m_settings;
    bool m_liftsAntennas; ///< The default model has no value for an antenna on the ground
    int64_t m_subframe = 0;
    std::vector<Station> m_stations;
    SquareGrid m_grid;
    int64_t m_gridSubframe = -1;
};

} // namespace ns3::mcptt

#endif // MCPTT_SIDELINK_PATHS_H
