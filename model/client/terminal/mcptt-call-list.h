// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_CALL_LIST_H
#define MCPTT_CALL_LIST_H

#include "ns3/mcptt-call.h"

#include <algorithm>
#include <vector>

namespace ns3::mcptt
{

/// The user's calls on all services, in the order in which they came or were last selected. The
/// last one is the current call: it gets what the user does without naming a group.
class CallList
{
  public:
    const std::vector<Call*>& GetAll() const
    {
        return m_calls;
    }

    /// Null if there is no call.
    Call* GetCurrent() const
    {
        return m_calls.empty() ? nullptr : m_calls.back();
    }

    /// The first call that meets the condition, or null.
    template <typename Condition>
    Call* Find(Condition condition) const
    {
        const auto found = std::find_if(m_calls.begin(), m_calls.end(), [&](const Call* call) {
            return condition(*call);
        });
        return found == m_calls.end() ? nullptr : *found;
    }

    /// A call that is not yet listed becomes the current one. A listed call keeps its place.
    void Add(Call& call)
    {
        if (std::find(m_calls.begin(), m_calls.end(), &call) == m_calls.end())
        {
            m_calls.push_back(&call);
        }
    }

    /// Makes the call the current one, whether or not it was listed.
    void Select(Call& call)
    {
        Remove(call);
        m_calls.push_back(&call);
    }

  private:
    friend class Terminal; // It must also take the button from a call that is removed.

    void Remove(const Call& call)
    {
        m_calls.erase(std::remove(m_calls.begin(), m_calls.end(), &call), m_calls.end());
    }

    std::vector<Call*> m_calls;
};

} // namespace ns3::mcptt

#endif // MCPTT_CALL_LIST_H
