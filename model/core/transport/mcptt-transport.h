// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_TRANSPORT_H
#define MCPTT_TRANSPORT_H

#include "ns3/mcptt-datagram.h"
#include "ns3/mcptt-priority.h"
#include "ns3/mcptt-trace-source.h"

#include "ns3/object.h"

#include <functional>
#include <list>
#include <memory>
#include <vector>

namespace ns3::mcptt
{

inline constexpr uint16_t SIP_PORT = 5060;
/// The datagrams that stand for TCP segments go from and to this port (mcptt-tcp-segment.h).
inline constexpr uint16_t TCP_CARRIER_PORT = 5059;
inline constexpr uint16_t MONP_PORT = 8809;
/// On the multicast address of an off-network group.
inline constexpr uint16_t GROUP_VOICE_PORT = 9000;
inline constexpr uint16_t GROUP_FLOOR_PORT = 9002;
/// Voice and floor control use the even ports from here up, so a packet filter can tell them from
/// signalling and put them on their own bearer.
inline constexpr uint16_t FIRST_MEDIA_PORT = 10000;

/// What a port sends.
enum class TrafficKind : uint8_t
{
    SIGNALLING,    ///< SIP, over UDP or TCP, and off-network call control
    FLOOR_CONTROL, ///< Floor control, and the control of a pre-established session
    VOICE,         ///< RTP packets, and nothing else
    MEDIA,         ///< Voice and floor control together, or media of a kind that was not stated
};

/// All that a network may know about a datagram when it chooses a bearer, a queue or a marking.
/// The class belongs to the port that sends the datagram.
struct TrafficClass
{
    TrafficKind kind = TrafficKind::SIGNALLING;
    Priority priority = Priority::NORMAL; ///< The priority of the call that the port serves
};

/// The DSCP (RFC 2474) of each class of traffic. The marks of priority apply in emergency and
/// imminent-peril calls; 46 is expedited forwarding.
struct Dscps
{
    /// The second byte of the IPv4 header. TrafficKind::MEDIA is marked as voice.
    uint8_t GetTypeOfService(TrafficClass traffic) const;

    uint32_t signalling = 0;
    uint32_t floorControl = 0;
    uint32_t voice = 0;
    uint32_t prioritySignalling = 46;
    uint32_t priorityFloorControl = 46;
    uint32_t priorityVoice = 46;
};

/// What the trace sources of a Transport report.
struct DatagramRecord
{
    const Datagram& datagram;
    Endpoint from;
    Endpoint to;
    const char* cause;         ///< Why it was dropped; static text
    bool overTcp = false;      ///< A whole message, whose segments are reported apart
    TrafficClass traffic = {}; ///< Filled in only for a datagram that is being sent
};

/// An attachment has gone down, has come up, or is now down for another reason.
struct LinkRecord
{
    const char* fault; ///< Why it is down; static text. Null if it is up
};

class MbmsAccess;
class Transport;

/// An open UDP port. It closes when it is destroyed, which its receiver may do.
class Port
{
  public:
    using Receiver = std::function<void(const DatagramPtr& datagram, const Endpoint& from)>;

    ~Port();
    Port(const Port&) = delete;
    Port& operator=(const Port&) = delete;

    const Endpoint& GetLocal() const
    {
        return m_local;
    }

    /// Never calls a receiver before it returns.
    void Send(const Endpoint& to, const DatagramPtr& datagram) const;

    TrafficClass GetTrafficClass() const
    {
        return m_traffic;
    }

    /// Sets the priority in the port's traffic class. A lender and its borrower share it.
    void SetPriority(Priority priority);

    /// A second handle on this port, for one call at a time. It receives what PassOn() gives it,
    /// and keeps the port open if it outlives this one.
    std::unique_ptr<Port> Lend(Receiver receiver);

    bool IsLent() const
    {
        return m_borrower != nullptr;
    }

    void PassOn(const DatagramPtr& datagram, const Endpoint& from) const
    {
        if (m_borrower)
        {
            m_borrower->m_receiver(datagram, from);
        }
    }

  private:
    friend class Transport;

    Port(Transport& transport, const Endpoint& local, TrafficClass traffic, Receiver receiver);

    Ptr<Transport> m_transport;
    Endpoint m_source; ///< The local endpoint, unless that is a multicast group
    TrafficClass m_traffic;
    Receiver m_receiver;
    const void* m_workingSet = nullptr;
    Endpoint m_local;
    Port* m_lender = nullptr;
    Port* m_borrower = nullptr;
};

/// One entity's ports on one network: the only way in which entities reach each other.
class Transport : public Object
{
  public:
    /// Returns true to drop the datagram as it is sent.
    using Filter = std::function<bool(const DatagramRecord&)>;

    static TypeId GetTypeId();

    /// Opens a well-known port, below FIRST_MEDIA_PORT.
    std::unique_ptr<Port> Open(uint16_t port,
                               Port::Receiver receiver,
                               TrafficKind kind = TrafficKind::SIGNALLING);
    /// Joins a multicast group on a well-known port. What the port sends comes from this host's own
    /// address, and does not loop back. Only a Sidelink and MBMS carry multicast.
    std::unique_ptr<Port> Join(const Endpoint& group,
                               Port::Receiver receiver,
                               TrafficKind kind = TrafficKind::SIGNALLING);
    /// Opens a free port for voice or floor control. `workingSet` is what the receiver will read.
    std::unique_ptr<Port> OpenMedia(TrafficKind kind,
                                    Port::Receiver receiver,
                                    const void* workingSet = nullptr);
    /// The same with TrafficKind::MEDIA, to which no radio gives the special treatment of voice.
    std::unique_ptr<Port> OpenMedia(Port::Receiver receiver, const void* workingSet = nullptr);

    uint32_t GetAddress() const
    {
        return m_addresses.at(0);
    }

    /// A function with more sessions than one address has ports takes further addresses.
    const std::vector<uint32_t>& GetAddresses() const
    {
        return m_addresses;
    }

    uint32_t GetOpenPortCount() const
    {
        return m_openPorts;
    }

    void SetFilter(Filter filter)
    {
        m_filter = std::move(filter);
    }

    /// This filter sees each multicast datagram as it arrives here, and may drop it.
    void SetMulticastFilter(Filter filter)
    {
        m_multicastFilter = std::move(filter);
    }

    /// A network or an injected fault says that a reason for being down has begun or ended. This
    /// only tells: whoever calls it also drops the datagrams. `fault` is static text.
    void BeginLinkFault(const char* fault);
    void EndLinkFault(const char* fault);

    /// The oldest reason for being down; null if the link is up.
    const char* GetLinkFault() const
    {
        return m_linkFaults.empty() ? nullptr : m_linkFaults.front();
    }

    /// Tells the transport's Attachment when the link goes down or comes up.
    void SetLinkObserver(std::function<void(bool up)> observer)
    {
        m_linkObserver = std::move(observer);
    }

    /// Null unless this kind of network can have MBMS.
    virtual MbmsAccess* GetMbmsAccess()
    {
        return nullptr;
    }

    /// The marks that this transport's packets carry on sockets and in captures.
    const Dscps& GetDscps() const
    {
        return m_dscps;
    }

    void SetDscps(const Dscps& dscps)
    {
        m_dscps = dscps;
    }

    /// For a message that goes over TCP: when it is handed over, and when all of it has arrived.
    void ReportTx(const DatagramRecord& record) const;
    void ReportRx(const DatagramRecord& record) const;
    /// Reports what this transport sent and the network lost.
    void ReportDrop(const DatagramRecord& record) const;

  protected:
    void DoDispose() override;

    /// Call it before any port is opened.
    void AddAddress(uint32_t address)
    {
        m_addresses.push_back(address);
    }

    /// Hands a datagram that has arrived to its port.
    void Deliver(const DatagramPtr& datagram, const Endpoint& from, const Endpoint& to);

    /// The priority of the open port at this endpoint. A multicast port is at its group's address.
    Priority GetPriorityOf(const Endpoint& local) const;

    /// Asks the processor for what Deliver() will read, one link of the chain in each step. A
    /// network that takes each step for a whole batch waits for memory once, not for each listener.
    void Prefetch(int step, const Endpoint& to) const;
    static constexpr int PREFETCH_STEPS = 4;

  private:
    friend class Port;

    struct ClosedSlot
    {
        uint32_t slot;
        Time reusable;
    };

    /// Carries a datagram. It must not call Deliver() before it returns. A network overrides either
    /// this function or, if it treats all traffic alike, Carry().
    virtual void Transmit(const DatagramPtr& datagram,
                          const Endpoint& from,
                          const Endpoint& to,
                          TrafficClass traffic);
    /// What Transmit() calls unless it is overridden.
    virtual void Carry(const DatagramPtr& datagram, const Endpoint& from, const Endpoint& to);

    /// Calls AddAddress() if this network has addresses to spare.
    virtual void RequestAddress()
    {
    }

    virtual void OnOpen(const Endpoint& /* local */)
    {
    }

    virtual void OnClose(const Endpoint& /* local */)
    {
    }

    /// The last open port of those that OpenMedia() gave out has closed.
    virtual void OnLastMediaClose()
    {
    }

    std::unique_ptr<Port> NewPort(const Endpoint& local, TrafficKind kind, Port::Receiver receiver);
    void Send(const DatagramPtr& datagram,
              const Endpoint& from,
              const Endpoint& to,
              TrafficClass traffic);
    void Close(const Port& port);
    size_t SlotOf(const Endpoint& local) const;
    Port* Find(const Endpoint& local) const;

    std::vector<uint32_t> m_addresses;
    std::vector<Port*> m_mediaPorts; ///< By slot, so that voice needs no search
    Filter m_filter;
    TraceSource<const DatagramRecord&> m_txTrace;
    TraceSource<const DatagramRecord&> m_rxTrace;
    TraceSource<const DatagramRecord&> m_dropTrace;
    std::vector<Port*> m_wellKnownPorts;
    Filter m_multicastFilter;
    std::list<ClosedSlot> m_closedSlots;
    uint32_t m_openPorts = 0;
    TraceSource<const DatagramRecord&> m_segmentTxTrace;
    TraceSource<const DatagramRecord&> m_segmentDropTrace;
    std::vector<const char*> m_linkFaults;
    std::function<void(bool)> m_linkObserver;
    TraceSource<const LinkRecord&> m_linkTrace;
    Dscps m_dscps;
};

inline void
Port::Send(const Endpoint& to, const DatagramPtr& datagram) const
{
    m_transport->Send(datagram, m_source, to, m_traffic);
}

} // namespace ns3::mcptt

#endif // MCPTT_TRANSPORT_H
