// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SERVER_QUEUE_H
#define MCPTT_SERVER_QUEUE_H

#include "ns3/mcptt-dialog-priorities.h"
#include "ns3/mcptt-server-function.h"
#include "ns3/mcptt-sip-processor.h"

#include <array>
#include <deque>

namespace ns3::mcptt
{

/// The attributes of a ServerFunction.
struct ServerCapacity
{
    Time sipTime;
    uint32_t workers;
    uint32_t queueLimit;
    Time retryAfter;
};

/// The workers of one function and the SIP messages that wait for them. A free worker takes the
/// oldest message of the highest priority, and is never interrupted.
class ServerQueue : public SipProcessor
{
  public:
    ServerQueue(ServerCapacity capacity, DialogPriorities priorities);
    ~ServerQueue() override;
    ServerQueue(const ServerQueue&) = delete;
    ServerQueue& operator=(const ServerQueue&) = delete;

    std::optional<SipMessage> Refuse(const SipMessage& request) override;
    void Queue(const SipMessage& message, std::function<void()> work) override;
    void OnSending(const SipMessage& request, uint16_t status) override;

    /// The load since the last call; nothing if no time has passed.
    std::optional<ServerLoadRecord> TakeLoad();

  private:
    struct Job
    {
        std::string callId;
        Time arrived;
        std::function<void()> work;
        EventId done{};
    };

    /// What has been counted since the last sample.
    struct Tally
    {
        Time start;
        double busySeconds = 0;
        double waitedSeconds = 0;
        uint32_t served = 0;
        uint32_t refused = 0;
    };

    /// Returns the priority of the message's call.
    Priority Learn(const std::string& callId, const SipMessage& message, uint16_t status);
    std::deque<Job>& WaitingAt(Priority priority);
    size_t CountWaiting() const;
    void StartNext();
    void Finish();
    void CountBusyTime();

    ServerCapacity m_capacity;
    DialogPriorities m_priorities;
    std::array<std::deque<Job>, 3> m_waiting; ///< By priority
    std::deque<Job> m_running; ///< All jobs take the same time, so the first ends first
    Time m_busyCountedUntil;
    Tally m_tally;
};

} // namespace ns3::mcptt

#endif // MCPTT_SERVER_QUEUE_H
