// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_ORIGIN_LOG_H
#define MCPTT_ORIGIN_LOG_H

#include "ns3/mcptt-run-writer.h"

#include "ns3/object.h"

#include <set>

namespace ns3::mcptt
{

class McpttHelper;

/// This process's command line, quoted for a shell and cut off after 4096 bytes. It is empty on a
/// system without /proc.
std::string ReadCommandLine();

/// Writes `run_attributes`: the defaults that were changed, and the attributes in which the objects
/// of a run differ from the defaults. They tell how a run was made that has no scenario file.
class OriginLog
{
  public:
    explicit OriginLog(RunWriter& writer);

    /// Notes the objects that a helper has, apart from its entities.
    void Add(McpttHelper& mcptt);
    void Add(const std::string& name, const Ptr<const Object>& object);

    /// Writes the defaults, the first time, and the objects that were noted since the last time.
    void Write();

  private:
    RunWriter& m_writer;
    const RunWriter::Change m_add;
    std::vector<std::pair<std::string, Ptr<const Object>>> m_waiting;
    std::set<const Object*> m_listed;
    int64_t m_rows = 0;
    bool m_hasDefaults = false;
};

} // namespace ns3::mcptt

#endif // MCPTT_ORIGIN_LOG_H
