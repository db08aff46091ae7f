// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_REAL_SOCKET_H
#define MCPTT_REAL_SOCKET_H

#include "ns3/mcptt-datagram.h"

#include <functional>
#include <map>
#include <memory>
#include <optional>

// These classes wrap the operating system's sockets. No call blocks.

namespace ns3::mcptt
{

/// Writes an endpoint as in "127.0.0.1:5060".
std::string FormatEndpoint(const Endpoint& endpoint);

/// Whether an address names one host: it is not 0.0.0.0, a multicast group or a broadcast.
bool IsHostAddress(uint32_t address);

/// Whether a socket at `local` may send there. Loopback and the rest of the world stay apart.
bool MayReach(uint32_t local, const Endpoint& destination);

class RealSocket;

/// The sockets of one address of this host, and a count of what they dropped. It must outlive them.
class RealHost
{
  public:
    explicit RealHost(uint32_t address)
        : m_address(address)
    {
    }

    uint32_t GetAddress() const
    {
        return m_address;
    }

    /// Calls the handler of each socket that has something to do. It does not wait.
    void Poll();

    /// `cause` must be a string literal.
    void CountDrop(std::string_view cause);

    const std::map<std::string_view, uint64_t>& GetDrops() const
    {
        return m_drops;
    }

  private:
    friend class RealSocket;

    uint32_t m_address;
    std::map<int, RealSocket*> m_sockets; ///< By descriptor
    std::map<std::string_view, uint64_t> m_drops;
};

class RealSocket
{
  public:
    enum Kind : uint8_t
    {
        UDP,
        TCP_LISTENER,
    };

    using Receiver = std::function<void(std::string bytes, const Endpoint& from)>;

    /// Port 0 stands for any free one. Throws std::system_error.
    RealSocket(RealHost& host, Kind kind, uint16_t port);
    ~RealSocket();
    RealSocket(const RealSocket&) = delete;
    RealSocket& operator=(const RealSocket&) = delete;

    Endpoint GetLocal() const;

    /// Sends a UDP datagram. One that may not or cannot be sent is counted as a drop.
    void SendTo(const Endpoint& to, std::string_view bytes) const;
    /// Takes a limited number of UDP datagrams, so that a flood cannot stop the clock.
    void ReceiveSome(const Receiver& receiver) const;

    /// Accepts a connection on a listener. Returns null if none is waiting.
    std::unique_ptr<RealSocket> Accept(Endpoint& peer) const;
    /// Reads from a connection. Returns "" if nothing has come, and no value once it has ended.
    std::optional<std::string> Read() const;
    /// Writes to a connection, and removes from `bytes` what was written.
    void Write(std::string& bytes);

    /// Called when there is something to read, or room for what Write() could not write.
    std::function<void()> onReady;

  private:
    friend class RealHost;

    RealSocket(RealHost& host, int descriptor);

    RealHost& m_host;
    int m_descriptor;
    bool m_waitsToWrite = false;
};

} // namespace ns3::mcptt

#endif // MCPTT_REAL_SOCKET_H
