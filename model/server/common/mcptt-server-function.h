// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SERVER_FUNCTION_H
#define MCPTT_SERVER_FUNCTION_H

#include "ns3/mcptt-entity.h"

#include <memory>

// This folder has what the participating, controlling and non-controlling functions share.
//
// ServerFunction is their base class. It gives a function a finite capacity through a ServerQueue,
// which asks DialogPriorities how urgent each message is. mcptt-admission.h checks and refuses
// requests, mcptt-event-state.h serves PUBLISH and SUBSCRIBE, and mcptt-priority-news.h reads the
// emergency indications of a request. After an outage, ReturnNotices tells other functions who is
// reachable again, and LateEntry brings those who were kept out into an ongoing call.

namespace ns3::mcptt
{

class ServerQueue;
class SipProcessor;
struct ServiceConfiguration;

/// A function's load since the last sample.
struct ServerLoadRecord
{
    double utilisation = 0;       ///< The share of its workers' time that they were busy
    uint32_t queueLength = 0;     ///< Messages that wait at this moment
    uint32_t served = 0;          ///< Messages that a worker took up
    std::optional<Time> meanWait; ///< How long those messages had waited
    uint32_t refused = 0;         ///< Requests that got 500 because the queue was full
};

/// A participating, controlling or non-controlling function, as a server of finite capacity. Its
/// attributes take effect when it is configured.
class ServerFunction : public Entity
{
  public:
    static TypeId GetTypeId();

    ServerFunction();
    ~ServerFunction() override;

    void FlushMeasurements() override;

  protected:
    /// Call it once. Returns the processor for all of the function's SIP agents, which lasts until
    /// DoDispose(), or null if messages take no time.
    SipProcessor* StartProcessor(const ServiceConfiguration& service);
    void DoDispose() override;

  private:
    void SampleLoad();

    Time m_sipTime;
    uint32_t m_workers = 0;
    uint32_t m_queueLimit = 0;
    Time m_retryAfter;
    Time m_loadInterval;
    std::unique_ptr<ServerQueue> m_queue;
    EventId m_nextSample;
    TraceSource<const ServerLoadRecord&> m_loadTrace;
};

} // namespace ns3::mcptt

#endif // MCPTT_SERVER_FUNCTION_H
