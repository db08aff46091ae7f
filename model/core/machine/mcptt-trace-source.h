// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_TRACE_SOURCE_H
#define MCPTT_TRACE_SOURCE_H

#include "ns3/traced-callback.h"

#include <cstdint>

namespace ns3::mcptt
{

/// Marks the time in which the sinks of a TraceSource run. An entity reports in the middle of its
/// work, so a Client refuses to act during that time.
class SinkCall
{
  public:
    SinkCall()
    {
        ++s_depth;
    }

    ~SinkCall()
    {
        --s_depth;
    }

    SinkCall(const SinkCall&) = delete;
    SinkCall& operator=(const SinkCall&) = delete;

    static bool IsUnderWay()
    {
        return s_depth != 0;
    }

  private:
    static inline uint32_t s_depth = 0;
};

/// A TracedCallback whose sinks run inside a SinkCall. Every trace source of the module is one.
template <typename... Arguments>
class TraceSource : private TracedCallback<Arguments...>
{
    using Sinks = TracedCallback<Arguments...>;

  public:
    using Sinks::Connect;
    using Sinks::ConnectWithoutContext;
    using Sinks::Disconnect;
    using Sinks::DisconnectWithoutContext;
    using Sinks::IsEmpty;

    void operator()(Arguments... arguments) const
    {
        if (!IsEmpty())
        {
            const SinkCall call;
            Sinks::operator()(arguments...);
        }
    }
};

} // namespace ns3::mcptt

#endif // MCPTT_TRACE_SOURCE_H
