// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-position-log.h"

#include "ns3/mcptt-cellular-network.h"
#include "ns3/mcptt-deployment-helper.h"

namespace ns3::mcptt
{

PositionLog::PositionLog(RunWriter& writer)
    : m_writer(writer),
      m_addCell(writer.Prepare("INSERT OR IGNORE INTO stored_cells VALUES (?, ?, ?, ?, ?)")),
      m_addUser(
          writer.Prepare("INSERT OR IGNORE INTO stored_users VALUES (?, ?, ?, ?, ?, NULL, NULL)")),
      m_moveUser(writer.Prepare(
          "UPDATE stored_users SET end_x = ?3, end_y = ?4 WHERE run_id = ?1 AND user = ?2"))
{
}

void
PositionLog::Start(McpttHelper& mcptt)
{
    if (const auto network = DynamicCast<CellularNetwork>(mcptt.GetNetwork()))
    {
        uint32_t number = 0;
        for (const Cell& cell : network->GetLayout().GetCells())
        {
            m_writer.Add(m_addCell,
                         {++number,
                          cell.position.x,
                          cell.position.y,
                          cell.sectors > 1 ? std::optional(cell.azimuth) : std::nullopt});
        }
    }
    for (const Ptr<Entity>& entity : mcptt.GetEntities())
    {
        if (!DynamicCast<Client>(entity))
        {
            continue;
        }
        // McpttHelper::Install() gives every user's node a MobilityModel.
        const auto mobility = entity->GetNode()->GetObject<MobilityModel>();
        const Vector position = mobility->GetPosition();
        const NameId user = m_writer.Name(entity->GetName());
        m_writer.Add(
            m_addUser,
            {user, mcptt.GetProfile(entity->GetName()).offNetwork, position.x, position.y});
        m_users.emplace_back(user, mobility);
    }
}

void
PositionLog::Finish()
{
    for (const auto& [user, mobility] : m_users)
    {
        const Vector position = mobility->GetPosition();
        m_writer.Add(m_moveUser, {user, position.x, position.y});
    }
}

} // namespace ns3::mcptt
