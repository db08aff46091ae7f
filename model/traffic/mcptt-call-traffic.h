// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_CALL_TRAFFIC_H
#define MCPTT_CALL_TRAFFIC_H

#include "ns3/mcptt-generated-call.h"
#include "ns3/mcptt-poisson-traffic.h"

#include <map>

namespace ns3::mcptt
{

/// Who calls whom, and how.
struct CallPattern
{
    CallType type = CallType::PRIVATE; ///< Or FIRST_TO_ANSWER
    std::vector<std::string> callers = {};
    std::vector<std::string> targets = {}; ///< Users, or with `options.toAlias` one alias
    CallOptions options = {};
    /// How many of the users a first-to-answer call rings; by default all but the caller.
    std::optional<uint32_t> ring = {};
};

/// A call of a CallTraffic fell due.
struct ArrivalRecord
{
    CallId call; ///< NONE if it was blocked, because every caller was in a call
};

/// Generates private or first-to-answer calls. Each goes to a random caller who is in no such call.
class CallTraffic : public PoissonTraffic
{
  public:
    static TypeId GetTypeId();

    /// The pattern names each user once, and no sets. Throws InputError unless every caller can
    /// make such a call.
    CallTraffic(std::string name, CallPattern pattern, CallUsers users);

    int64_t AssignStreams(int64_t stream) override;

  private:
    void DoDispose() override;
    bool Serve() override;
    CallId Place(const std::string& callerName, const Time& holding);
    Pool ChooseTargets(const std::string& caller);

    Time m_patience;
    bool m_talk = true;
    Ptr<RandomVariableStream> m_holdingTime;
    Ptr<RandomVariableStream> m_spurtLength;
    Ptr<RandomVariableStream> m_pauseLength;
    TraceSource<const ArrivalRecord&> m_arrivalTrace;

    CallPattern m_pattern;
    CallUsers m_users;
    std::map<CallId, GeneratedCall> m_calls;
};

} // namespace ns3::mcptt

#endif // MCPTT_CALL_TRAFFIC_H
