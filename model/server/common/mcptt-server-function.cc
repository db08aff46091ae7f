// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-server-function.h"

#include "ns3/mcptt-server-queue.h"
#include "ns3/mcptt-setting-row.h"
#include "ns3/mcptt-sip-agent.h"

#include "ns3/simulator.h"
#include "ns3/trace-source-accessor.h"

namespace ns3::mcptt
{

NS_OBJECT_ENSURE_REGISTERED(ServerFunction);

TypeId
ServerFunction::GetTypeId()
{
    using Self = ServerFunction;
    // clang-format off
    static const std::vector<SettingRow> settings{
        // attribute     member                 default least  most           meaning
        {"SipTime",      &Self::m_sipTime,      "0s",   "0s",  "10s",         "How long a worker takes for one SIP message; 0 means unlimited capacity"},
        {"Workers",      &Self::m_workers,      1,      1,     1'000'000,     "How many messages are processed at once"},
        {"QueueLimit",   &Self::m_queueLimit,   1000,   0,     1'000'000'000, "While this many messages wait, new requests without priority are refused with 500"},
        {"RetryAfter",   &Self::m_retryAfter,   "1s",   "0s",  "1h",          "The Retry-After of such a refusal, which is rounded up to whole seconds"},
        {"LoadInterval", &Self::m_loadInterval, "1s",   "1ms", "24h",         "The time between two samples of the load (ServerLoad)"},
    };
    // clang-format on
    static const TypeId tid =
        AddSettings(TypeId("ns3::mcptt::ServerFunction")
                        .SetParent<Entity>()
                        .SetGroupName("Mcptt")
                        .AddTraceSource("ServerLoad",
                                        "A sample of the load, unless SipTime is 0",
                                        MakeTraceSourceAccessor(&ServerFunction::m_loadTrace),
                                        "ns3::mcptt::ServerLoadRecord"),
                    settings);
    return tid;
}

ServerFunction::ServerFunction() = default;
ServerFunction::~ServerFunction() = default;

void
ServerFunction::FlushMeasurements()
{
    if (const auto load = m_queue ? m_queue->TakeLoad() : std::nullopt)
    {
        m_loadTrace(*load);
    }
}

SipProcessor*
ServerFunction::StartProcessor(const ServiceConfiguration& service)
{
    if (m_sipTime.IsStrictlyPositive())
    {
        m_queue = std::make_unique<ServerQueue>(
            ServerCapacity{m_sipTime, m_workers, m_queueLimit, m_retryAfter},
            DialogPriorities(service, SipTimeout(Scope(*this))));
        m_nextSample = Simulator::Schedule(m_loadInterval, &ServerFunction::SampleLoad, this);
    }
    return m_queue.get();
}

void
ServerFunction::DoDispose()
{
    m_nextSample.Cancel();
    m_queue.reset();
    Entity::DoDispose();
}

void
ServerFunction::SampleLoad()
{
    FlushMeasurements();
    m_nextSample = Simulator::Schedule(m_loadInterval, &ServerFunction::SampleLoad, this);
}

} // namespace ns3::mcptt
