// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SERVER_FUNCTION_H
#define MCPTT_SERVER_FUNCTION_H

#include "ns3/mcptt-entity.h"

#include <memory>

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
    std::optional<Time> meanWait; ///< Of those, before they were taken up
    uint32_t refused = 0;         ///< Requests that got 500 because the queue was full
};

/// A participating or controlling function, as a server of finite capacity. Its attributes take
/// effect when it is configured.
class ServerFunction : public Entity
{
  public:
    static TypeId GetTypeId();

    ServerFunction();
    ~ServerFunction() override;

    void FlushMeasurements() override;

  protected:
    /// Call it once. Returns what all agents of the function share, which lasts until DoDispose();
    /// null if messages take no time.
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
    TracedCallback<const ServerLoadRecord&> m_loadTrace;
};

} // namespace ns3::mcptt

#endif // MCPTT_SERVER_FUNCTION_H
