// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SIGNALLING_LOG_H
#define MCPTT_SIGNALLING_LOG_H

#include "ns3/mcptt-records.h"
#include "ns3/mcptt-run-writer.h"
#include "ns3/mcptt-transport.h"

#include <array>
#include <map>

namespace ns3::mcptt
{

/// Writes `messages`, `losses`, `transitions` and `timer_events`. Times are in nanoseconds.
class SignallingLog
{
  public:
    explicit SignallingLog(RunWriter& writer);

    /// Lets messages name this transport's entity as their peer. Throws InputError if another
    /// entity has one of its addresses.
    void AddTransport(NameId entity, const Ptr<Transport>& transport);

    void AddMulticastGroup(NameId group, uint32_t address);

    /// Counts a lost datagram. Finish() writes the counts to `losses`.
    void CountLoss(const DatagramRecord& record, NameId entity);
    void Finish();

    void LogSent(const DatagramRecord& record, NameId entity, int64_t now);
    void LogReceived(const DatagramRecord& record, NameId entity, int64_t now);
    void LogDropped(const DatagramRecord& record, NameId entity, int64_t now);
    void Log(const TransitionRecord& record, NameId entity, int64_t now);
    void Log(const TimerRecord& record, NameId entity, int64_t now);

  private:
    struct Host
    {
        NameId entity;
        Ptr<Transport> transport;
        size_t knownAddresses;
    };

    void LogMessage(const DatagramRecord& record,
                    NameId entity,
                    int64_t now,
                    const char* event,
                    bool outbound);
    void LearnAddresses(Host& host);
    NameId OwnerOf(uint32_t address);

    RunWriter& m_writer;
    RunWriter::Change m_addMessage;
    RunWriter::Change m_addTcpMessage;
    RunWriter::Change m_addTableRow;
    RunWriter::Change m_addTransition;
    RunWriter::Change m_addTimerEvent;
    RunWriter::Change m_addLoss;
    std::map<std::tuple<NameId, Protocol, std::string_view>, int64_t> m_losses;
    std::vector<Host> m_hosts;
    std::unordered_map<uint32_t, NameId> m_owners;
    std::map<std::array<const char*, 5>, size_t> m_tableRows; ///< Numbered as first seen
};

} // namespace ns3::mcptt

#endif // MCPTT_SIGNALLING_LOG_H
