// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_TCP_CONNECTION_H
#define MCPTT_TCP_CONNECTION_H

#include "ns3/mcptt-datagram.h"
#include "ns3/mcptt-tcp-control.h"

#include "ns3/event-id.h"

#include <functional>
#include <list>
#include <map>
#include <memory>

namespace ns3::mcptt
{

class TcpHost;

/// One end of a TCP connection. Its TcpHost keeps it until it fails; idle, it has no timer.
class TcpConnection : public std::enable_shared_from_this<TcpConnection>
{
  public:
    struct Id
    {
        uint32_t peer; ///< Its address
        uint16_t openerPort;
        bool openedHere;
    };

    /// Gets the stream in order, one segment at a time, with that segment's labels. It may shut
    /// the host's agent down.
    using Receiver = std::function<void(TcpConnection&, std::string_view bytes, const Labels&)>;
    /// `cause` is static text.
    using FailureHandler = std::function<void(const char* cause)>;

    TcpConnection(TcpHost& host, const Id& id, Receiver receiver);
    ~TcpConnection();
    TcpConnection(const TcpConnection&) = delete;
    TcpConnection& operator=(const TcpConnection&) = delete;

    const Id& GetId() const
    {
        return m_id;
    }

    /// Whether it may be written to.
    bool IsOpen() const
    {
        return m_host && !m_closing;
    }

    /// Sends the bytes in segments of their own. `onFailure` runs if the connection fails before
    /// the peer has acknowledged them all. No callback runs inside this call.
    void Write(const DatagramPtr& message, FailureHandler onFailure = {});
    /// Resets the connection once what has been written is acknowledged.
    void Close();
    /// The path works again, so what waits for a backed-off timer is sent now.
    void Resume();

  private:
    friend class TcpHost;

    /// A segment to send. It keeps its bounds when it is sent again.
    struct Piece
    {
        uint32_t sequence;
        uint32_t size;
        uint32_t offset;     ///< In the message
        DatagramPtr message; ///< Null for the SYN
        FailureHandler onFailure{};
        uint32_t transmissions = 0;
        Time sent{};
    };

    void Receive(const TcpSegment& segment, const DatagramPtr& datagram);
    void OnSyn(const TcpSegment& segment);
    void OnAcknowledgement(const TcpSegment& segment);
    void OnData(const TcpSegment& segment, const DatagramPtr& datagram);

    void SendWhatFits();
    void Transmit(Piece& piece);
    void Acknowledge();
    void Send(uint32_t sequence,
              uint8_t flags,
              std::string_view payload = {},
              const Labels* message = nullptr);

    void StartTimer();
    void OnTimeout();
    void Reset(const char* cause);
    void Fail(const char* cause);
    /// Ends in silence.
    void Detach();

    TcpHost* m_host;
    Id m_id;
    Receiver m_receiver;
    bool m_closing = false;

    std::list<Piece> m_pieces; ///< All that are unacknowledged
    std::list<Piece>::iterator m_next;
    uint32_t m_oldest;    ///< The first sequence number that is unacknowledged,
    uint32_t m_unsent;    ///< that has never been sent,
    uint32_t m_unwritten; ///< and that no piece has
    TcpWindow m_window;
    TcpTimeout m_timeout;
    Time m_lastSent;
    Time m_waitingSince; ///< For an acknowledgement
    EventId m_retransmission;

    std::optional<uint32_t> m_peerStart; ///< The sequence number of its SYN
    uint32_t m_expected = 0;
    std::map<uint32_t, DatagramPtr> m_early; ///< Segments beyond a gap, by sequence number
    uint32_t m_owed = 0;                     ///< Segments that we have not acknowledged
    EventId m_delayedAck;
};

} // namespace ns3::mcptt

#endif // MCPTT_TCP_CONNECTION_H
