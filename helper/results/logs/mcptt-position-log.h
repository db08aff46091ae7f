// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_POSITION_LOG_H
#define MCPTT_POSITION_LOG_H

#include "ns3/mcptt-run-writer.h"

#include "ns3/mobility-model.h"

namespace ns3::mcptt
{

class McpttHelper;

/// Records where the cells stand, and where the users are when a run starts and ends.
class PositionLog
{
  public:
    explicit PositionLog(RunWriter& writer);

    /// Takes the cells, and the users' first positions.
    void Start(McpttHelper& mcptt);
    /// Takes the users' last positions.
    void Finish();

  private:
    RunWriter& m_writer;
    RunWriter::Change m_addCell;
    RunWriter::Change m_addUser;
    RunWriter::Change m_moveUser;
    std::vector<std::pair<NameId, Ptr<MobilityModel>>> m_users;
};

} // namespace ns3::mcptt

#endif // MCPTT_POSITION_LOG_H
