// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-sip-transport.h"

#include "ns3/mcptt-tcp-host.h"
#include "ns3/mcptt-turn.h"

#include "ns3/simulator.h"

namespace ns3::mcptt
{
namespace
{

void
RefuseAsTooLarge(const TcpConnection::FailureHandler& fail)
{
    const Turn turn;
    fail("too large");
}

} // namespace

SipTransport::SipTransport(const Scope& scope, Transport& transport, Receiver receiver)
    : m_transport(&transport),
      m_receiver(std::move(receiver)),
      m_port(transport.Open(SIP_PORT,
                            [this](const DatagramPtr& datagram, const Endpoint& from) {
                                m_receiver(datagram, {from}, SipFramer::Kind::MESSAGE);
                            })),
      m_tcp(std::make_unique<TcpHost>(scope, transport, [this] {
          return [this, framer = SipFramer()](TcpConnection& connection,
                                              std::string_view bytes,
                                              const Labels& labels) mutable {
              framer.Add(bytes);
              OnBytes(connection, framer, labels);
          };
      }))
{
}

SipTransport::~SipTransport() = default;

void
SipTransport::Send(const SipPath& to, const DatagramPtr& message, std::function<void()> onFailure)
{
    if (to.tcp || message->bytes.size() > MAX_DATAGRAM_BYTES)
    {
        SendOverTcp(to, message, std::move(onFailure));
    }
    else
    {
        m_port->Send(to.peer, message);
    }
}

void
SipTransport::Resume(std::optional<uint32_t> peer)
{
    m_tcp->Resume(peer);
}

void
SipTransport::SendOverTcp(const SipPath& to,
                          const DatagramPtr& message,
                          std::function<void()> onFailure)
{
    m_transport->ReportTx({*message, GetLocal(), to.peer, "", true});
    TcpConnection::FailureHandler fail = [transport = m_transport,
                                          message,
                                          local = GetLocal(),
                                          peer = to.peer,
                                          onFailure = std::move(onFailure)](const char* cause) {
        transport->ReportDrop({*message, local, peer, cause, true});
        if (onFailure)
        {
            onFailure();
        }
    };
    if (message->bytes.size() > SipFramer::MAX_MESSAGE_BYTES)
    {
        // The peer would close the connection, which other calls share.
        Simulator::ScheduleNow(&RefuseAsTooLarge, fail);
        return;
    }
    const auto kept = to.connection.lock(); // Clause 18.2.2
    (kept && kept->IsOpen() ? *kept : m_tcp->ConnectionTo(to.peer.address))
        .Write(message, std::move(fail));
}

void
SipTransport::OnBytes(TcpConnection& connection, SipFramer& framer, const Labels& labels)
{
    const SipPath from{{connection.GetId().peer, SIP_PORT}, true, connection.weak_from_this()};
    // The connection is not open after the receiver has destroyed this object.
    for (std::optional<SipFramer::Frame> frame; connection.IsOpen() && (frame = framer.Take());)
    {
        if (frame->kind == SipFramer::Kind::PING)
        {
            connection.Write(MakeDatagram("\r\n", {Protocol::TCP, "TCP"}));
            continue;
        }
        const DatagramPtr message =
            MakeDatagram(std::move(frame->bytes), {Protocol::SIP, labels.name, labels.call});
        m_transport->ReportRx({*message, from.peer, GetLocal(), "", true});
        m_receiver(message, from, frame->kind);
        if (frame->kind != SipFramer::Kind::MESSAGE)
        {
            connection.Close();
        }
    }
}

} // namespace ns3::mcptt
