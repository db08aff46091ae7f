// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_MACHINE_H
#define MCPTT_MACHINE_H

#include "ns3/mcptt-scope.h"
#include "ns3/mcptt-state-table.h"

#include <initializer_list>

// This folder is what every protocol entity is made of.
//
// An Entity is a client or a function. Its procedures are Machines, each of which runs a StateTable
// whose rows cite the standard, and ProtocolTimers, whose lengths are the rows of Timers. A Scope
// tells a machine or a timer which entity and call it belongs to, and reports the records of
// mcptt-records.h through the entity's trace sources. mcptt-turn.h says how an object's life ends.
//
// A setting is a SettingRow, and a replaceable decision is a policy (mcptt-policy.h). The other
// headers are small tools: identifiers, errors and their wording, and bytes in network order.

namespace ns3::mcptt
{

/// For a row's first column: every state.
struct AnyState
{
};

inline constexpr AnyState ANY_STATE;
/// For a row without a guard.
inline constexpr std::nullptr_t ALWAYS = nullptr;
/// For a row without an action.
inline constexpr std::nullptr_t NO_ACTION = nullptr;
/// For a row that leaves the state as it is.
inline constexpr std::nullopt_t STAY = std::nullopt;

/// Whether a machine's steps reach the trace source "Transition", and so the results.
enum class Steps : uint8_t
{
    TRACED,
    UNTRACED, ///< For a machine that only keeps order inside an entity
};

/// The input of a machine whose events carry nothing.
struct NoInput
{
};

/**
 * Runs a state table for its owner.
 *
 * The first row that matches the state and the event, and whose guard holds, is taken. The state
 * changes before the action runs, so an action may fire further events or close the owner.
 * Guards and actions are members of the owner, with or without a `const Input&` parameter.
 */
template <typename Owner, typename State, typename Event, typename Input = NoInput>
class Machine
{
  public:
    /// One state, a braced list of states, or ANY_STATE.
    struct From
    {
        From(State state)
            : From({state})
        {
        }

        From(AnyState)
            : mask(~uint64_t{0})
        {
        }

        From(std::initializer_list<State> states)
        {
            for (const State state : states)
            {
                mask |= uint64_t{1} << static_cast<unsigned>(state);
            }
        }

        uint64_t mask = 0;
    };

    struct Guard
    {
        Guard(std::nullptr_t)
        {
        }

        Guard(bool (Owner::*member)() const)
            : plain(member)
        {
        }

        Guard(bool (Owner::*member)(const Input&) const)
            : withInput(member)
        {
        }

        bool Holds(const Owner& owner, const Input& input) const
        {
            return withInput ? (owner.*withInput)(input) : !plain || (owner.*plain)();
        }

        bool (Owner::*plain)() const = nullptr;
        bool (Owner::*withInput)(const Input&) const = nullptr;
    };

    struct Action
    {
        Action(std::nullptr_t)
        {
        }

        Action(void (Owner::*member)())
            : plain(member)
        {
        }

        Action(void (Owner::*member)(const Input&))
            : withInput(member)
        {
        }

        void Run(Owner& owner, const Input& input) const
        {
            if (withInput)
            {
                (owner.*withInput)(input);
            }
            else if (plain)
            {
                (owner.*plain)();
            }
        }

        void (Owner::*plain)() = nullptr;
        void (Owner::*withInput)(const Input&) = nullptr;
    };

    struct Row
    {
        From from;
        Event event;
        Guard guard;
        Action action;
        std::optional<State> to;
        const char* clause;
    };

    /// Define it as a static member of the owner, so that its rows can name private members.
    class Table : public StateTable
    {
      public:
        /// `states` and `events` hold the names, in the order of the enumerations.
        Table(const char* name,
              std::initializer_list<const char*> states,
              std::initializer_list<const char*> events,
              std::initializer_list<Row> tableRows)
            : StateTable(name, states, events),
              rows(tableRows)
        {
            for (const Row& row : rows)
            {
                Edge edge{row.from.mask, static_cast<uint8_t>(row.event), {}, row.clause};
                if (row.to)
                {
                    edge.to = static_cast<uint8_t>(*row.to);
                }
                Add(edge);
            }
        }

        const std::vector<Row> rows;
    };

    Machine(Owner& owner,
            const Scope& scope,
            const Table& table,
            State initial,
            Steps steps = Steps::TRACED)
        : m_owner(owner),
          m_scope(scope),
          m_table(table),
          m_state(initial),
          m_steps(steps)
    {
        ++m_scope.GetHoldings().machines;
    }

    ~Machine()
    {
        --m_scope.GetHoldings().machines;
    }

    Machine(const Machine&) = delete;
    Machine& operator=(const Machine&) = delete;

    State GetState() const
    {
        return m_state;
    }

    bool In(State state) const
    {
        return m_state == state;
    }

    const char* GetStateName() const
    {
        return NameOfState(m_state);
    }

    /// Returns false if no row matches: the event is then discarded.
    bool Fire(Event event, const Input& input = {})
    {
        return Step(event, input, true);
    }

    /// As Fire(), but traced only if the state changes: for events that every RTP packet causes.
    bool FireQuietly(Event event, const Input& input = {})
    {
        return Step(event, input, false);
    }

  private:
    const char* NameOfState(State state) const
    {
        return m_table.GetStates()[static_cast<size_t>(state)];
    }

    bool Step(Event event, const Input& input, bool traceAlways)
    {
        const State from = m_state;
        for (const uint16_t index :
             m_table.Candidates(static_cast<uint8_t>(from), static_cast<uint8_t>(event)))
        {
            const Row& row = m_table.rows[index];
            if (!row.guard.Holds(m_owner, input))
            {
                continue;
            }
            m_state = row.to.value_or(from);
            m_table.GetEdges()[index].taken = true;
            if ((traceAlways || m_state != from) && m_steps == Steps::TRACED)
            {
                m_scope.Report(TransitionRecord{m_scope.GetCall(),
                                                m_table.GetName(),
                                                NameOfState(from),
                                                NameOfState(m_state),
                                                m_table.GetEvents()[static_cast<size_t>(event)],
                                                row.clause});
            }
            row.action.Run(m_owner, input);
            return true;
        }
        return false;
    }

    Owner& m_owner;
    const Scope& m_scope;
    const Table& m_table;
    State m_state;
    Steps m_steps;
};

} // namespace ns3::mcptt

#endif // MCPTT_MACHINE_H
