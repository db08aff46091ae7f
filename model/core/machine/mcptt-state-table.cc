// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-state-table.h"

#include "ns3/abort.h"

#include <algorithm>

namespace ns3::mcptt
{
namespace
{

std::vector<const StateTable*>&
Registry()
{
    static std::vector<const StateTable*> tables;
    return tables;
}

} // namespace

const std::vector<const StateTable*>&
StateTable::GetAll()
{
    return Registry();
}

StateTable::StateTable(const char* name,
                       std::vector<const char*> states,
                       std::vector<const char*> events)
    : m_name(name),
      m_states(std::move(states)),
      m_events(std::move(events)),
      m_candidates(m_states.size() * m_events.size())
{
    Registry().push_back(this);
}

StateTable::~StateTable()
{
    Registry().erase(std::find(Registry().begin(), Registry().end(), this));
}

void
StateTable::Add(const Edge& edge)
{
    NS_ABORT_MSG_IF(edge.event >= m_events.size() || edge.to.value_or(0) >= m_states.size(),
                    m_name << ", " << edge.clause << ": a state or an event has no name");
    for (size_t state = 0; state < m_states.size(); ++state)
    {
        if (edge.from >> state & 1)
        {
            m_candidates[state * m_events.size() + edge.event].push_back(m_edges.size());
        }
    }
    m_edges.push_back(edge);
}

} // namespace ns3::mcptt
