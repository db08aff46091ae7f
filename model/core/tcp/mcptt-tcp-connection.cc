// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-tcp-connection.h"

#include "ns3/mcptt-tcp-host.h"
#include "ns3/mcptt-turn.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <utility>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttTcpConnection");

namespace
{

/// RFC 5681 clause 4.2 allows up to 500 ms.
constexpr int64_t ACK_DELAY_MS = 40;

/// Maximum segment size, no operation and window scale.
constexpr char SYN_OPTIONS[] =
    {2, 4, TCP_MSS >> 8, static_cast<char>(TCP_MSS & 0xFF), 1, 3, 3, TCP_WINDOW_SCALE};

/// Sequence numbers wrap around.
bool
IsBefore(uint32_t a, uint32_t b)
{
    return static_cast<int32_t>(a - b) < 0;
}

/// From a clock that ticks every 4 us, so that it tells two connections with one port apart.
uint32_t
FirstSequenceNumber()
{
    return static_cast<uint32_t>(Simulator::Now().GetMicroSeconds() / 4);
}

} // namespace

TcpConnection::TcpConnection(TcpHost& host, const Id& id, Receiver receiver)
    : m_host(&host),
      m_id(id),
      m_receiver(std::move(receiver)),
      m_pieces{{FirstSequenceNumber(), 1, 0, nullptr}},
      m_next(m_pieces.begin()),
      m_oldest(m_next->sequence),
      m_unsent(m_oldest),
      m_unwritten(m_oldest + 1),
      m_window(host.m_scope.Get(CounterId::TcpInitialWindow)),
      m_timeout(host.m_scope.Get(TimerId::TcpMinRto)),
      m_waitingSince(Simulator::Now())
{
}

TcpConnection::~TcpConnection()
{
    Detach();
}

void
TcpConnection::Write(const DatagramPtr& message, FailureHandler onFailure)
{
    if (m_pieces.empty())
    {
        m_waitingSince = Simulator::Now();
        if (m_waitingSince - m_lastSent > m_timeout.Get())
        {
            m_window.RestartAfterIdle();
        }
    }
    const auto total = static_cast<uint32_t>(message->bytes.size());
    std::list<Piece> pieces;
    for (uint32_t offset = 0; offset < total; offset += TCP_MSS)
    {
        pieces.push_back(
            {m_unwritten + offset, std::min(TCP_MSS, total - offset), offset, message});
    }
    if (pieces.empty())
    {
        return;
    }
    pieces.back().onFailure = std::move(onFailure);
    m_unwritten += total;
    m_next = m_next == m_pieces.end() ? pieces.begin() : m_next;
    m_pieces.splice(m_pieces.end(), pieces);
    SendWhatFits();
}

void
TcpConnection::Close()
{
    m_closing = true;
    if (m_host && m_pieces.empty())
    {
        Reset("");
    }
}

void
TcpConnection::Resume()
{
    if (m_timeout.UndoBackOff() && !m_pieces.empty())
    {
        m_retransmission.Cancel();
        m_next = m_pieces.begin();
        SendWhatFits();
    }
}

void
TcpConnection::Receive(const TcpSegment& segment, const DatagramPtr& datagram)
{
    if (segment.Has(TcpSegment::RST))
    {
        Fail("connection reset");
        return;
    }
    if (segment.Has(TcpSegment::SYN))
    {
        OnSyn(segment);
    }
    if (segment.Has(TcpSegment::ACK))
    {
        OnAcknowledgement(segment);
    }
    if (!segment.Has(TcpSegment::SYN) && !segment.payload.empty())
    {
        OnData(segment, datagram);
    }
    SendWhatFits();
    if (m_closing)
    {
        Close();
    }
}

void
TcpConnection::OnSyn(const TcpSegment& segment)
{
    const bool again = m_peerStart.has_value();
    if (!again)
    {
        m_peerStart = segment.sequence;
        m_expected = segment.sequence + 1;
    }
    if (m_id.openedHere)
    {
        Acknowledge();
    }
    else if (again && !m_pieces.empty() && !m_pieces.front().message)
    {
        Transmit(m_pieces.front());
    }
}

void
TcpConnection::OnAcknowledgement(const TcpSegment& segment)
{
    const uint32_t flight = m_unsent - m_oldest;
    const uint32_t bytes = segment.acknowledged - m_oldest;
    if (bytes == 0 && flight > 0 && segment.payload.empty() && m_window.OnDuplicate(flight))
    {
        Transmit(m_pieces.front());
    }
    if (bytes == 0 || bytes > flight)
    {
        return;
    }
    const bool handshake = !m_pieces.front().message;
    const Time roundTrip = Simulator::Now() - m_pieces.front().sent;
    bool repeated = false;
    m_oldest = segment.acknowledged;
    while (!m_pieces.empty() && IsBefore(m_pieces.front().sequence, m_oldest))
    {
        repeated = repeated || m_pieces.front().transmissions > 1;
        m_next = m_next == m_pieces.begin() ? std::next(m_next) : m_next;
        m_pieces.pop_front();
    }
    if (!repeated) // RFC 6298 clause 3
    {
        m_timeout.Measure(roundTrip);
    }
    else if (handshake)
    {
        m_timeout.StartAfterLostSyn();
        m_window.StartAfterLostSyn();
    }
    // Rules 5.2 and 5.3.
    m_waitingSince = Simulator::Now();
    m_retransmission.Cancel();
    if (m_oldest != m_unsent)
    {
        StartTimer();
    }
    if (!handshake && m_window.OnAcknowledged(bytes) && !m_pieces.empty())
    {
        Transmit(m_pieces.front());
    }
}

/// RFC 5681 clause 4.2 says when to acknowledge.
void
TcpConnection::OnData(const TcpSegment& segment, const DatagramPtr& datagram)
{
    if (segment.sequence != m_expected)
    {
        if (segment.sequence - m_expected < TCP_WINDOW)
        {
            m_early.emplace(segment.sequence, datagram);
        }
        Acknowledge();
        return;
    }
    const bool fillsGap = !m_early.empty();
    std::vector<std::pair<DatagramPtr, std::string_view>> arrived{{datagram, segment.payload}};
    m_expected += segment.payload.size();
    while (const auto next = m_early.extract(m_expected))
    {
        const std::string_view payload = TcpSegment::Decode(next.mapped()->bytes).value().payload;
        arrived.emplace_back(next.mapped(), payload);
        m_expected += payload.size();
    }
    ++m_owed;
    for (const auto& [carrier, payload] : arrived)
    {
        if (IsOpen())
        {
            m_receiver(*this, payload, carrier->labels);
        }
    }
    SendWhatFits();
    if (!m_host || m_owed == 0) // Data has taken the acknowledgement along.
    {
        return;
    }
    if (m_owed > 1 || fillsGap)
    {
        Acknowledge();
    }
    else
    {
        m_delayedAck =
            Simulator::Schedule(MilliSeconds(ACK_DELAY_MS), &TcpConnection::Acknowledge, this);
    }
}

void
TcpConnection::SendWhatFits()
{
    while (m_host && m_next != m_pieces.end())
    {
        const bool awaitsHandshake = m_next->message && !m_pieces.front().message;
        if (awaitsHandshake || m_next->sequence + m_next->size - m_oldest > m_window.Get())
        {
            return;
        }
        Transmit(*m_next++);
    }
}

void
TcpConnection::Transmit(Piece& piece)
{
    if (piece.transmissions++ == 0)
    {
        m_unsent = piece.sequence + piece.size;
    }
    m_lastSent = piece.sent = Simulator::Now();
    if (m_retransmission.IsExpired()) // RFC 6298 rule 5.1
    {
        StartTimer();
    }
    if (!piece.message)
    {
        Send(piece.sequence, TcpSegment::SYN, {SYN_OPTIONS, sizeof SYN_OPTIONS});
        return;
    }
    const std::string_view bytes = piece.message->bytes;
    const bool last = piece.offset + piece.size == bytes.size();
    Send(piece.sequence,
         last ? TcpSegment::PSH : 0,
         bytes.substr(piece.offset, piece.size),
         last ? &piece.message->labels : nullptr);
}

void
TcpConnection::Acknowledge()
{
    Send(m_unsent, 0);
}

void
TcpConnection::Send(uint32_t sequence,
                    uint8_t flags,
                    std::string_view payload,
                    const Labels* message)
{
    m_owed = 0;
    m_delayedAck.Cancel();
    flags |= m_peerStart ? TcpSegment::ACK : 0;
    m_host->Send(m_id.peer,
                 {sequence, m_expected, flags, m_id.openedHere, m_id.openerPort, payload},
                 message);
}

void
TcpConnection::StartTimer()
{
    const Time patience =
        m_waitingSince + m_host->m_scope.Get(TimerId::TcpUserTimeout) - Simulator::Now();
    m_retransmission = Simulator::Schedule(std::min(m_timeout.Get(), std::max(patience, Time())),
                                           &TcpConnection::OnTimeout,
                                           this);
}

/// RFC 6298 rules 5.4 to 5.6.
void
TcpConnection::OnTimeout()
{
    const Turn turn;
    if (Simulator::Now() - m_waitingSince >= m_host->m_scope.Get(TimerId::TcpUserTimeout))
    {
        Reset("connection timed out");
        return;
    }
    if (m_pieces.front().message)
    {
        m_window.OnTimeout(m_unsent - m_oldest);
    }
    m_timeout.BackOff();
    NS_LOG_LOGIC("Sending to " << FormatAddress(m_id.peer) << " again; the timeout is now "
                               << m_timeout.Get().As(Time::MS));
    m_next = m_pieces.begin();
    SendWhatFits();
}

void
TcpConnection::Reset(const char* cause)
{
    if (m_peerStart)
    {
        Send(m_unsent, TcpSegment::RST);
    }
    Fail(cause);
}

void
TcpConnection::Fail(const char* cause)
{
    NS_LOG_INFO("The connection with " << FormatAddress(m_id.peer) << " ends: " << cause);
    if (m_host)
    {
        m_host->Forget(m_id);
    }
    Detach();
    for (const Piece& piece : m_pieces)
    {
        if (piece.onFailure)
        {
            piece.onFailure(cause);
        }
    }
}

void
TcpConnection::Detach()
{
    m_host = nullptr;
    m_retransmission.Cancel();
    m_delayedAck.Cancel();
}

} // namespace ns3::mcptt
