// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SIDELINK_NET_DEVICE_H
#define MCPTT_SIDELINK_NET_DEVICE_H

#include "ns3/mcptt-sidelink-pool.h"
#include "ns3/mcptt-sidelink-queue.h"
#include "ns3/mcptt-trace-source.h"

#include "ns3/net-device.h"
#include "ns3/tag.h"

#include <functional>

namespace ns3::mcptt
{

class SidelinkChannel;

/// Why a packet did not reach a receiver for which it was meant.
enum class SidelinkLoss : uint8_t
{
    WEAK_SIGNAL, ///< It would have been lost on an empty channel too
    HALF_DUPLEX, ///< The receiver was sending
    COLLISION,   ///< What the receiver heard would have been enough without interference
    QUEUE,       ///< The sender had no room for it
};

/// "weak signal", "half duplex", "collision" or "queue".
const char* NameOf(SidelinkLoss loss);

/// A packet tag that gives the ProSe per-packet priority. Packets without it have the lowest.
class SidelinkPriorityTag : public Tag
{
  public:
    static TypeId GetTypeId();

    /// Throws InputError unless the priority is 1, the highest, to 8.
    explicit SidelinkPriorityTag(uint8_t priority = LOWEST_SIDELINK_PRIORITY);

    uint8_t GetPriority() const
    {
        return m_priority;
    }

    TypeId GetInstanceTypeId() const override;
    uint32_t GetSerializedSize() const override;
    void Serialize(TagBuffer buffer) const override;
    void Deserialize(TagBuffer buffer) override;
    void Print(std::ostream& out) const override;

  private:
    uint8_t m_priority;
};

/// A UE's attachment to the LTE sidelink. SidelinkChannel::Install() makes it.
///
/// Trace source: Drop, at the receiver that missed a packet, or at the sender for a full queue.
class SidelinkNetDevice : public NetDevice
{
  public:
    using DatagramReceiver = std::function<void(const SidelinkPacket&)>;
    using DropCallback = void (*)(const SidelinkPacket& packet, SidelinkLoss cause);

    static TypeId GetTypeId();

    SidelinkNetDevice(const Ptr<SidelinkChannel>& channel, uint32_t station);
    ~SidelinkNetDevice() override;

    /// ns-3's IP stack does not tell a device its groups, so a device receives them all until this
    /// is called. From then on it receives broadcasts and the groups that it has joined.
    void FilterGroups();
    /// A group stays joined until it has been left as often.
    void Join(const Mac48Address& group);
    void Leave(const Mac48Address& group);

    /// Sends a packet whose destination, size, priority and content are set. Returns false if the
    /// queue is full.
    bool Enqueue(const Ptr<SidelinkPacket>& packet);
    /// Takes the packets that hold a datagram, which the node never sees.
    void SetDatagramReceiver(DatagramReceiver receiver);

    void SetIfIndex(uint32_t index) override;
    uint32_t GetIfIndex() const override;
    Ptr<Channel> GetChannel() const override;
    void SetAddress(Address address) override;
    Address GetAddress() const override;
    bool SetMtu(uint16_t mtu) override;
    uint16_t GetMtu() const override;
    bool IsLinkUp() const override;
    void AddLinkChangeCallback(Callback<void> callback) override;
    bool IsBroadcast() const override;
    Address GetBroadcast() const override;
    bool IsMulticast() const override;
    Address GetMulticast(Ipv4Address group) const override;
    Address GetMulticast(Ipv6Address group) const override;
    bool IsBridge() const override;
    bool IsPointToPoint() const override;
    bool Send(Ptr<Packet> packet, const Address& destination, uint16_t protocol) override;
    bool SendFrom(Ptr<Packet> packet,
                  const Address& source,
                  const Address& destination,
                  uint16_t protocol) override;
    Ptr<Node> GetNode() const override;
    void SetNode(Ptr<Node> node) override;
    bool NeedsArp() const override;
    void SetReceiveCallback(ReceiveCallback callback) override;
    void SetPromiscReceiveCallback(PromiscReceiveCallback callback) override;
    bool SupportsSendFrom() const override;

  private:
    friend class SidelinkChannel;
    friend class SidelinkPeriod;

    void DoDispose() override;

    /// Asks for the next period if the present grant cannot take all that waits.
    void RequestGrantIfNeeded();
    /// The width that a grant of so many transport blocks to m_grantDestination needs.
    const SidelinkPool::Width& ChooseWidth(uint32_t blocks) const;
    /// Starts such a grant, and returns its width.
    const SidelinkPool::Width& BeginGrant(uint32_t blocks);
    /// Fills the grant's next transport block, whose first subframe begins at `start`.
    std::vector<SidelinkSegment> FillBlock(const Time& start);
    /// Takes a segment that it has decoded.
    void Reassemble(const SidelinkSegment& segment);
    void Miss(const SidelinkSegment& segment, SidelinkLoss cause);
    /// Returns the count of the packet's segments that have arrived, or null if one was missed.
    uint32_t* FindProgress(const SidelinkSegment& segment) const;
    void PassUp(const Ptr<SidelinkPacket>& packet);

    Ptr<SidelinkChannel> m_channel;
    uint32_t m_station; ///< Its index on the channel
    Ptr<Node> m_node;
    Mac48Address m_address = Mac48Address::Allocate();
    uint32_t m_ifIndex = 0;
    uint16_t m_mtu = 1500;
    bool m_filtersGroups = false;
    SidelinkQueue m_queue;
    bool m_awaitsGrant = false;
    Mac48Address m_grantDestination;
    uint32_t m_blocksLeft = 0; ///< The transport blocks that the present grant still has
    uint32_t m_blockBytes = 0; ///< The size of each of them
    int64_t m_lastSent = -1;   ///< The latest subframe in which it sent
    DatagramReceiver m_datagramReceiver;
    ReceiveCallback m_receive;
    PromiscReceiveCallback m_receivePromiscuously;
    TraceSource<const SidelinkPacket&, SidelinkLoss> m_dropTrace;
};

} // namespace ns3::mcptt

#endif // MCPTT_SIDELINK_NET_DEVICE_H
