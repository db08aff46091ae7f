// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-server-function.h"

#include "ns3/mcptt-server-queue.h"
#include "ns3/mcptt-sip-agent.h"

#include "ns3/simulator.h"
#include "ns3/trace-source-accessor.h"
#include "ns3/uinteger.h"

namespace ns3::mcptt
{

NS_OBJECT_ENSURE_REGISTERED(ServerFunction);

TypeId
ServerFunction::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::mcptt::ServerFunction")
            .SetParent<Entity>()
            .SetGroupName("Mcptt")
            .AddAttribute("SipTime",
                          "How long a worker takes for one SIP message; 0 for unlimited capacity",
                          TimeValue(Seconds(0)),
                          MakeTimeAccessor(&ServerFunction::m_sipTime),
                          MakeTimeChecker(Seconds(0), Seconds(10)))
            .AddAttribute("Workers",
                          "How many messages are processed at once",
                          UintegerValue(1),
                          MakeUintegerAccessor(&ServerFunction::m_workers),
                          MakeUintegerChecker<uint32_t>(1, 1'000'000))
            .AddAttribute("QueueLimit",
                          "While this many messages wait, new normal requests are refused",
                          UintegerValue(1000),
                          MakeUintegerAccessor(&ServerFunction::m_queueLimit),
                          MakeUintegerChecker<uint32_t>(0, 1'000'000'000))
            .AddAttribute("RetryAfter",
                          "The Retry-After of a refusal, which is rounded up to whole seconds",
                          TimeValue(Seconds(1)),
                          MakeTimeAccessor(&ServerFunction::m_retryAfter),
                          MakeTimeChecker(Seconds(0), Hours(1)))
            .AddAttribute("LoadInterval",
                          "Between samples of ServerLoad",
                          TimeValue(Seconds(1)),
                          MakeTimeAccessor(&ServerFunction::m_loadInterval),
                          MakeTimeChecker(MilliSeconds(1), Hours(24)))
            .AddTraceSource("ServerLoad",
                            "A sample of the load, unless SipTime is 0",
                            MakeTraceSourceAccessor(&ServerFunction::m_loadTrace),
                            "ns3::mcptt::ServerLoadRecord");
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
