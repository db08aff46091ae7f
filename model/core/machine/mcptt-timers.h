// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_TIMERS_H
#define MCPTT_TIMERS_H

#include "ns3/nstime.h"
#include "ns3/object.h"

#include <vector>

namespace ns3::mcptt
{

/// The timers whose length can be set, by their 3GPP names.
enum class TimerId : uint8_t
{
    SipT1,
    SipT2,
    SipT4,
    TcpMinRto,
    TcpUserTimeout,
    SessionExpires,
    NoAnswer,
    RingTimeout,
    ForwardingWait,
    TNP1,
    TNG1,
    TNG2,
    TNG3,
    T1,
    T2,
    T3,
    T4,
    T7,
    T8,
    T11,
    T12,
    T15,
    T16,
    T17,
    T20,
    T55,
    T56,
    T100,
    T101,
    T103,
    T104,
    T132,
    T134,
    T201,
    T203,
    T204,
    T205,
    T206,
    T207,
    T230,
    T233,
    TFG1,
    TFG2,
    TFG3,
    TFG4,
    TFG5,
    TFG6,
    TFG11,
    TFG12,
    TFG13,
    TFG14,
    TFP1,
    TFP2,
    TFP3,
    TFP4,
    TFP5,
    TFP6,
    TFP7,
    TFP8,
    TFP9,
    TFB1,
    TFB2,
    TFB3,
    TFE1,
    TFE2,
    ServiceCheck,
    PressRetry,
    SilentTalker,
    ChatRejoin,
    LateEntry,
    LateEntrySpacing,
    ByeRetry,
    UnansweredRetry,
    LongestRetry,
};

/// The counters whose limit can be set.
enum class CounterId : uint8_t
{
    C7,
    C17,
    C20,
    C55,
    C56,
    C100,
    C101,
    C104,
    C201,
    C204,
    C205,
    CFG11,
    CFG12,
    CFP1,
    CFP3,
    CFP4,
    CFP6,
    TcpInitialWindow,
    PressRetries,
};

struct TimerSpec
{
    TimerId id;
    const char* name;
    int64_t defaultMs;
    int64_t minMs;
    int64_t maxMs;
    const char* meaning;
};

struct CounterSpec
{
    CounterId id;
    const char* name;
    uint32_t defaultLimit;
    uint32_t min;
    uint32_t max;
    const char* meaning;
};

/// Timer lengths and limits, each an attribute under its 3GPP name if it has one. Entities share
/// one.
class Timers : public Object
{
  public:
    static TypeId GetTypeId();
    /// One row for each TimerId, in its order.
    static const std::vector<TimerSpec>& GetTimerSpecs();
    /// One row for each CounterId, in its order.
    static const std::vector<CounterSpec>& GetCounterSpecs();

    Timers();

    const Time& Get(TimerId id) const
    {
        return m_lengths[static_cast<size_t>(id)];
    }

    uint32_t Get(CounterId id) const
    {
        return m_limits[static_cast<size_t>(id)];
    }

    /// A larger SIP request goes over TCP (RFC 3261 clause 18.1.1).
    uint32_t GetSipUdpLimit() const
    {
        return m_sipUdpLimit;
    }

  private:
    std::vector<Time> m_lengths;
    std::vector<uint32_t> m_limits;
    uint32_t m_sipUdpLimit = 0;
};

} // namespace ns3::mcptt

#endif // MCPTT_TIMERS_H
