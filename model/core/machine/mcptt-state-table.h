// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_STATE_TABLE_H
#define MCPTT_STATE_TABLE_H

#include <cstdint>
#include <optional>
#include <vector>

namespace ns3::mcptt
{

/// A state table without its guards and actions: what diagrams and coverage checks read.
class StateTable
{
  public:
    struct Edge
    {
        uint64_t from; ///< One bit for each state
        uint8_t event;
        std::optional<uint8_t> to; ///< Empty: the state stays
        const char* clause;
        mutable bool taken = false;
    };

    /// Every table in the program.
    static const std::vector<const StateTable*>& GetAll();

    StateTable(const StateTable&) = delete;
    StateTable& operator=(const StateTable&) = delete;

    const char* GetName() const
    {
        return m_name;
    }

    const std::vector<const char*>& GetStates() const
    {
        return m_states;
    }

    const std::vector<const char*>& GetEvents() const
    {
        return m_events;
    }

    const std::vector<Edge>& GetEdges() const
    {
        return m_edges;
    }

    /// The rows for this state and event, in the table's order.
    const std::vector<uint16_t>& Candidates(uint8_t state, uint8_t event) const
    {
        return m_candidates[state * m_events.size() + event];
    }

  protected:
    StateTable(const char* name, std::vector<const char*> states, std::vector<const char*> events);
    ~StateTable();

    void Add(const Edge& edge);

  private:
    const char* m_name;
    std::vector<const char*> m_states;
    std::vector<const char*> m_events;
    std::vector<Edge> m_edges;
    std::vector<std::vector<uint16_t>> m_candidates;
};

} // namespace ns3::mcptt

#endif // MCPTT_STATE_TABLE_H
