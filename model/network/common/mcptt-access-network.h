// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_ACCESS_NETWORK_H
#define MCPTT_ACCESS_NETWORK_H

#include "ns3/mcptt-cell-layout.h"
#include "ns3/mcptt-transport.h"

#include "ns3/node-container.h"
#include "ns3/random-variable-stream.h"

#include <optional>

namespace ns3::mcptt
{

/// The load of one cell since its last sample.
struct CellLoadRecord
{
    uint32_t cell;        ///< From 1
    double uplinkShare;   ///< Of the resource blocks, 0 to 1
    double downlinkShare; ///< Of the resource blocks, 0 to 1
    uint32_t users;       ///< Attached now
};

/// The network between users and their participating functions.
///
/// Set its attributes, then call AssignStreams(), DrawPosition() for users who have no position,
/// and Install(). Start each user from WhenAttached(), and call CheckAttached() when the warm-up
/// ends and when the run does.
///
/// Attributes: Cells, SiteDistance (m), UserHeight (m). Trace source: CellLoad.
class AccessNetwork : public Object
{
  public:
    struct User
    {
        std::string name; ///< For messages
        Ptr<Node> node;   ///< With a MobilityModel
    };

    /// One transport for each user and each function, in the order of Install()'s arguments.
    struct Transports
    {
        std::vector<Ptr<Transport>> users;
        std::vector<Ptr<Transport>> functions;
    };

    static TypeId GetTypeId();

    /// Builds the network, once, before the simulation starts. Throws InputError if it cannot
    /// serve these users. The transports have their addresses at once.
    Transports Install(const std::vector<User>& users, const NodeContainer& functions);

    /// Tells the network, before Install(), how packets will be marked, so that it can choose
    /// bearers by their marks. McpttHelper does so.
    void SetDscps(const Dscps& dscps)
    {
        m_dscps = dscps;
    }

    /// Replaces the grid that the attribute Cells gives. Cells are numbered in the order of sites.
    void SetSites(const std::vector<Site>& sites);
    const CellLayout& GetLayout();

    /// A position that is uniform over the cells, at UserHeight.
    Vector DrawPosition();

    /// Calls `start` once, from an event of its own, as soon as the user with this index can send
    /// and receive. What a user sends earlier may be lost. Call it after Install().
    virtual void WhenAttached(size_t user, std::function<void()> start);

    /// Throws RunError, naming the users who are not attached and why.
    virtual void CheckAttached() const;

    /// Switches a cell, numbered from 1, off for a time. Throws InputError unless the model can.
    virtual void AddCellOutage(uint32_t cell, const Time& start, const std::optional<Time>& end);

    /// Fixes the random streams, before or after Install(). Returns how many it reserves.
    int64_t AssignStreams(int64_t stream);

  protected:
    AccessNetwork();
    void DoDispose() override;

    const std::vector<User>& GetUsers() const
    {
        return m_users;
    }

    const Dscps& GetDscps() const
    {
        return m_dscps;
    }

    double GetUserHeight() const
    {
        return m_userHeight;
    }

    /// The nodes of the users and then of the functions, each with its owner as messages name it.
    /// Throws InputError if two share a node, where they would need the same UDP ports.
    std::vector<std::pair<std::string, Ptr<Node>>> ListOwnNodes(
        const NodeContainer& functions) const;

    TraceSource<const CellLoadRecord&> m_cellLoadTrace;

  private:
    /// Builds the network for GetUsers() and these functions.
    virtual Transports DoInstall(const NodeContainer& functions) = 0;

    /// Called both before and after DoInstall().
    virtual void DoAssignStreams(int64_t /* stream */)
    {
    }

    uint32_t m_cells = 0;
    double m_siteDistance = 0;
    double m_userHeight = 0;
    std::vector<Site> m_sites;
    std::optional<CellLayout> m_layout;
    Ptr<UniformRandomVariable> m_positions;
    std::vector<User> m_users;
    Dscps m_dscps;
    std::optional<int64_t> m_stream;
    bool m_installed = false;
};

} // namespace ns3::mcptt

#endif // MCPTT_ACCESS_NETWORK_H
