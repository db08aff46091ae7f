// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-real-socket.h"

#include "ns3/log.h"

#include <array>
#include <cerrno>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/socket.h>
#include <system_error>
#include <unistd.h>
#include <vector>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttRealSocket");

namespace
{

constexpr int SOCKET_FLAGS = SOCK_NONBLOCK | SOCK_CLOEXEC;
constexpr int DATAGRAMS_PER_POLL = 32;

using Buffer = std::array<char, MAX_DATAGRAM_BYTES>;

/// An endpoint as the system's calls take it.
struct SocketAddress
{
    explicit SocketAddress(const Endpoint& endpoint = {})
    {
        value.sin_family = AF_INET;
        value.sin_addr.s_addr = htonl(endpoint.address);
        value.sin_port = htons(endpoint.port);
    }

    sockaddr* Get()
    {
        return reinterpret_cast<sockaddr*>(&value);
    }

    Endpoint ToEndpoint() const
    {
        return {ntohl(value.sin_addr.s_addr), ntohs(value.sin_port)};
    }

    sockaddr_in value{};
    socklen_t size = sizeof value;
};

int
Checked(int result)
{
    if (result < 0)
    {
        throw std::system_error(errno, std::generic_category());
    }
    return result;
}

void
SwitchOn(int descriptor, int level, int option)
{
    const int on = 1;
    setsockopt(descriptor, level, option, &on, sizeof on);
}

bool
IsLoopback(uint32_t address)
{
    return address >> 24 == IN_LOOPBACKNET;
}

} // namespace

std::string
FormatEndpoint(const Endpoint& endpoint)
{
    return FormatAddress(endpoint.address) + ":" + std::to_string(endpoint.port);
}

bool
IsHostAddress(uint32_t address)
{
    return address >> 24 != 0 && address < INADDR_UNSPEC_GROUP;
}

bool
MayReach(uint32_t local, const Endpoint& destination)
{
    return destination.port != 0 && IsHostAddress(destination.address) &&
           IsLoopback(local) == IsLoopback(destination.address);
}

void
RealHost::CountDrop(std::string_view cause)
{
    NS_LOG_WARN("not passed on: " << cause);
    ++m_drops[cause];
}

void
RealHost::Poll()
{
    std::vector<pollfd> watched;
    watched.reserve(m_sockets.size());
    for (const auto& [descriptor, socket] : m_sockets)
    {
        const int events = socket->m_waitsToWrite ? POLLIN | POLLOUT : POLLIN;
        watched.push_back({descriptor, static_cast<short>(events), 0});
    }
    if (poll(watched.data(), watched.size(), 0) <= 0)
    {
        return;
    }
    for (const pollfd& item : watched)
    {
        // A handler may close any socket, its own too.
        const auto socket = item.revents != 0 ? m_sockets.find(item.fd) : m_sockets.end();
        if (socket != m_sockets.end() && socket->second->onReady)
        {
            const std::function<void()> handler = socket->second->onReady;
            handler();
        }
    }
}

RealSocket::RealSocket(RealHost& host, int descriptor)
    : m_host(host),
      m_descriptor(descriptor)
{
    m_host.m_sockets[descriptor] = this;
}

RealSocket::RealSocket(RealHost& host, Kind kind, uint16_t port)
    : RealSocket(
          host,
          Checked(socket(AF_INET, (kind == UDP ? SOCK_DGRAM : SOCK_STREAM) | SOCKET_FLAGS, 0)))
{
    if (kind == TCP_LISTENER) // The connections of the last run must not block the port.
    {
        SwitchOn(m_descriptor, SOL_SOCKET, SO_REUSEADDR);
    }
    SocketAddress local({host.GetAddress(), port});
    Checked(bind(m_descriptor, local.Get(), local.size));
    if (kind == TCP_LISTENER)
    {
        Checked(listen(m_descriptor, SOMAXCONN));
    }
}

RealSocket::~RealSocket()
{
    m_host.m_sockets.erase(m_descriptor);
    close(m_descriptor);
}

Endpoint
RealSocket::GetLocal() const
{
    SocketAddress local;
    Checked(getsockname(m_descriptor, local.Get(), &local.size));
    return local.ToEndpoint();
}

void
RealSocket::SendTo(const Endpoint& to, std::string_view bytes) const
{
    SocketAddress address(to);
    if (!MayReach(m_host.GetAddress(), to))
    {
        m_host.CountDrop("address out of reach");
    }
    else if (sendto(m_descriptor, bytes.data(), bytes.size(), 0, address.Get(), address.size) < 0)
    {
        m_host.CountDrop("could not be sent");
    }
}

void
RealSocket::ReceiveSome(const Receiver& receiver) const
{
    Buffer buffer;
    for (int i = 0; i < DATAGRAMS_PER_POLL; ++i)
    {
        SocketAddress from;
        const ssize_t size =
            recvfrom(m_descriptor, buffer.data(), buffer.size(), 0, from.Get(), &from.size);
        if (size < 0)
        {
            return;
        }
        receiver(std::string(buffer.data(), size), from.ToEndpoint());
    }
}

std::unique_ptr<RealSocket>
RealSocket::Accept(Endpoint& peer) const
{
    SocketAddress from;
    const int descriptor = accept4(m_descriptor, from.Get(), &from.size, SOCKET_FLAGS);
    if (descriptor < 0)
    {
        return nullptr;
    }
    SwitchOn(descriptor, IPPROTO_TCP, TCP_NODELAY);
    peer = from.ToEndpoint();
    return std::unique_ptr<RealSocket>(new RealSocket(m_host, descriptor));
}

std::optional<std::string>
RealSocket::Read() const
{
    Buffer buffer;
    const ssize_t size = recv(m_descriptor, buffer.data(), buffer.size(), 0);
    if (size > 0)
    {
        return std::string(buffer.data(), size);
    }
    return size < 0 && errno == EAGAIN ? std::optional(std::string()) : std::nullopt;
}

void
RealSocket::Write(std::string& bytes)
{
    // If the connection has failed, Read() says so.
    const ssize_t size =
        bytes.empty() ? 0 : send(m_descriptor, bytes.data(), bytes.size(), MSG_NOSIGNAL);
    bytes.erase(0, std::max<ssize_t>(size, 0));
    m_waitsToWrite = !bytes.empty();
}

} // namespace ns3::mcptt
