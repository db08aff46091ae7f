// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-signalling-log.h"

#include "ns3/mcptt-error.h"
#include "ns3/mcptt-tcp-segment.h"

namespace ns3::mcptt
{
namespace
{

const char*
TextOf(Protocol protocol)
{
    switch (protocol)
    {
    case Protocol::SIP:
        return "sip";
    case Protocol::FLOOR:
        return "floor";
    case Protocol::MCPC:
        return "mcpc";
    case Protocol::MBMS:
        return "mbms";
    case Protocol::MONP:
        return "monp";
    case Protocol::RTP:
        return "rtp";
    case Protocol::TCP:
        return "tcp";
    }
    return "";
}

const char*
TextOf(TimerRecord::Event event)
{
    switch (event)
    {
    case TimerRecord::START:
        return "start";
    case TimerRecord::STOP:
        return "stop";
    case TimerRecord::EXPIRE:
        return "expire";
    }
    return "";
}

} // namespace

SignallingLog::SignallingLog(RunWriter& writer)
    : m_writer(writer),
      m_addMessage(writer.Prepare(
          "INSERT INTO stored_messages VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)")),
      m_addTcpMessage(writer.Prepare("INSERT INTO tcp_messages VALUES (?, ?, ?)")),
      m_addTableRow(writer.Prepare("INSERT INTO stored_table_rows VALUES (?, ?, ?, ?, ?, ?, ?)")),
      m_addTransition(writer.Prepare("INSERT INTO stored_transitions VALUES (?, ?, ?, ?, ?, ?)")),
      m_addTimerEvent(
          writer.Prepare("INSERT INTO stored_timer_events VALUES (?, ?, ?, ?, ?, ?, ?)")),
      m_addLoss(writer.Prepare("INSERT INTO stored_losses VALUES (?, ?, ?, ?, ?, ?)"))
{
}

void
SignallingLog::AddMulticastGroup(NameId group, uint32_t address)
{
    m_owners[address] = group;
}

void
SignallingLog::CountLoss(const DatagramRecord& record, NameId entity)
{
    ++m_losses[{entity, record.datagram.labels.protocol, record.cause}];
}

void
SignallingLog::Finish()
{
    for (const auto& [key, packets] : m_losses)
    {
        const auto& [entity, protocol, cause] = key;
        m_writer.Add(m_addLoss,
                     {m_writer.NextSeq(),
                      entity,
                      m_writer.Name(TextOf(protocol)),
                      m_writer.Name(std::string(cause)),
                      packets});
    }
}

void
SignallingLog::AddTransport(NameId entity, const Ptr<Transport>& transport)
{
    Host host{entity, transport, 0};
    LearnAddresses(host);
    m_hosts.push_back(host);
}

void
SignallingLog::LearnAddresses(Host& host)
{
    const std::vector<uint32_t>& addresses = host.transport->GetAddresses();
    for (; host.knownAddresses < addresses.size(); ++host.knownAddresses)
    {
        const uint32_t address = addresses[host.knownAddresses];
        if (m_owners.emplace(address, host.entity).first->second != host.entity)
        {
            throw InputError("two entities have the address " + FormatAddress(address) +
                             ", so their messages cannot be told apart");
        }
    }
}

NameId
SignallingLog::OwnerOf(uint32_t address)
{
    auto owner = m_owners.find(address);
    if (owner == m_owners.end())
    {
        for (Host& host : m_hosts)
        {
            LearnAddresses(host);
        }
        owner = m_owners.find(address);
    }
    return owner == m_owners.end() ? m_writer.Name(FormatAddress(address)) : owner->second;
}

void
SignallingLog::LogSent(const DatagramRecord& record, NameId entity, int64_t now)
{
    LogMessage(record, entity, now, "tx", true);
}

void
SignallingLog::LogReceived(const DatagramRecord& record, NameId entity, int64_t now)
{
    LogMessage(record, entity, now, "rx", false);
}

void
SignallingLog::LogDropped(const DatagramRecord& record, NameId entity, int64_t now)
{
    LogMessage(record, entity, now, "drop", OwnerOf(record.from.address) == entity);
}

void
SignallingLog::LogMessage(const DatagramRecord& record,
                          NameId entity,
                          int64_t now,
                          const char* event,
                          bool outbound)
{
    const Labels& labels = record.datagram.labels;
    const int64_t seq = m_writer.NextSeq();
    if (record.overTcp)
    {
        m_writer.Add(m_addTcpMessage,
                     {seq, (record.datagram.bytes.size() + TCP_MSS - 1) / TCP_MSS});
    }
    m_writer.Add(m_addMessage,
                 {seq,
                  now,
                  entity,
                  m_writer.Name(event),
                  OwnerOf(outbound ? record.to.address : record.from.address),
                  outbound,
                  m_writer.Name(TextOf(labels.protocol)),
                  m_writer.Name(labels.name),
                  record.datagram.bytes.size(),
                  OrNull(labels.call),
                  m_writer.OptionalName(record.cause)});
}

void
SignallingLog::Log(const TransitionRecord& record, NameId entity, int64_t now)
{
    const auto [row, isNew] = m_tableRows.try_emplace(
        {record.machine, record.from, record.to, record.event, record.clause},
        m_tableRows.size());
    if (isNew)
    {
        m_writer.Add(
            m_addTableRow,
            {row->second, record.machine, record.from, record.to, record.event, record.clause});
    }
    m_writer.Add(m_addTransition,
                 {m_writer.NextSeq(), now, entity, OrNull(record.call), row->second});
}

void
SignallingLog::Log(const TimerRecord& record, NameId entity, int64_t now)
{
    m_writer.Add(m_addTimerEvent,
                 {m_writer.NextSeq(),
                  now,
                  entity,
                  OrNull(record.call),
                  m_writer.Name(record.timer),
                  m_writer.Name(TextOf(record.event))});
}

} // namespace ns3::mcptt
