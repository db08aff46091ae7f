// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-media-gateway.h"

#include "ns3/mcptt-floor-message.h"
#include "ns3/mcptt-rtp.h"
#include "ns3/mcptt-session-control.h"
#include "ns3/mcptt-sip-sdp.h"

#include "ns3/simulator.h"

#include <algorithm>
#include <system_error>

namespace ns3::mcptt
{
namespace
{

/// The most streams of one session description. Any more are refused.
constexpr size_t MOST_STREAMS = 4;
/// A new offer may fail, so the ports of earlier ones stay open too.
constexpr size_t MOST_PORTS_OF_A_CALL = 4 * MOST_STREAMS;

void
Hold(MediaGateway::Ports& ports, const std::shared_ptr<void>& port)
{
    ports.erase(std::remove(ports.begin(), ports.end(), port), ports.end());
    ports.push_back(port);
    if (ports.size() > MOST_PORTS_OF_A_CALL)
    {
        ports.pop_front();
    }
}

template <typename Table>
auto
Find(const Table& table, const Endpoint& endpoint)
{
    const auto found = table.find({endpoint.address, endpoint.port});
    return found == table.end() ? nullptr : found->second.lock();
}

template <typename Table, typename Value>
void
Enter(Table& table, const Endpoint& endpoint, const std::shared_ptr<Value>& value)
{
    for (auto entry = table.begin(); entry != table.end();)
    {
        entry = entry->second.expired() ? table.erase(entry) : std::next(entry);
    }
    table[{endpoint.address, endpoint.port}] = value;
}

/// Malformed SDP stays as it is, and will be refused.
template <typename Edit>
void
EditSdp(SipMessage& message, Edit edit)
{
    const SipBody* body = message.FindBody(SDP_TYPE);
    if (auto sdp = body ? SipSdp::Parse(body->text) : std::nullopt)
    {
        edit(*sdp);
        message.GetBodies()[body - message.GetBodies().data()].text = sdp->Encode();
    }
}

/// The function names only the streams that it uses, but each of the client's must keep its place,
/// if only as refused (RFC 3264 clauses 6 and 8).
void
Arrange(std::vector<SipSdpMedia>& streams, const std::vector<SipSdpMedia>& layout)
{
    std::vector<SipSdpMedia> arranged;
    for (const SipSdpMedia& place : layout)
    {
        const auto stream =
            std::find_if(streams.begin(), streams.end(), [&](const SipSdpMedia& ours) {
                return SipEqual(ours.type, place.type) && SipEqual(ours.protocol, place.protocol) &&
                       std::find(place.formats.begin(), place.formats.end(), ours.formats.at(0)) !=
                           place.formats.end();
            });
        if (stream == streams.end())
        {
            arranged.push_back({{}, place.type, 0, place.protocol, place.formats});
            continue;
        }
        arranged.push_back(*stream);
        streams.erase(stream);
    }
    streams.insert(streams.begin(), arranged.begin(), arranged.end());
}

/// Moves each stream to the endpoint that `map` gives it.
template <typename Map>
void
MoveStreams(SipSdp& sdp, uint32_t ownAddress, Map map)
{
    sdp.address = sdp.originAddress = ownAddress;
    size_t streams = 0;
    for (SipSdpMedia& stream : sdp.media)
    {
        const bool carried =
            stream.port != 0 &&
            (SipEqual(stream.type, "audio") || SipEqual(stream.type, "application")) &&
            ++streams <= MOST_STREAMS;
        const Endpoint moved = carried ? map(stream) : Endpoint();
        stream.address = moved.address;
        stream.port = moved.port;
    }
}

/// RFC 3550 clause 11 wants an even port.
std::unique_ptr<RealSocket>
OpenEvenPort(RealHost& host)
{
    std::vector<std::unique_ptr<RealSocket>> tried; // Kept, so that no port is offered twice
    do
    {
        tried.push_back(std::make_unique<RealSocket>(host, RealSocket::UDP, 0));
    } while (tried.back()->GetLocal().port % 2 != 0);
    return std::move(tried.back());
}

/// Empty if the bytes do not belong on such a port.
std::optional<Labels>
LabelsOf(std::string_view bytes, bool voice, CallId call)
{
    if (voice)
    {
        const Labels labels{Protocol::RTP, "RTP", call, BurstId::NONE, Simulator::Now()};
        return DecodeRtpHeader(bytes) ? std::optional(labels) : std::nullopt;
    }
    if (const auto control = DecodeSessionControl(bytes))
    {
        return Labels{Protocol::MCPC, NameOf(control->type), call};
    }
    if (const auto floor = DecodeFloorMessages(bytes); floor && !floor->empty())
    {
        return Labels{Protocol::FLOOR, FloorMessageName(floor->front().type), call};
    }
    return std::nullopt;
}

} // namespace

struct MediaGateway::SimulatedPort
{
    Endpoint client;
    std::unique_ptr<Port> port;
    Ports early; ///< The real ports of packets that came before their SDP
};

struct MediaGateway::RealPort
{
    Endpoint function;
    std::unique_ptr<RealSocket> socket;
    bool voice = false;
    CallId call = CallId::NONE;
};

MediaGateway::MediaGateway(RealHost& host, Ptr<Transport> transport)
    : m_host(host),
      m_transport(transport)
{
}

void
MediaGateway::TranslateInward(SipMessage& message, Lease& lease)
{
    const auto standIn = [&](const SipSdpMedia& stream) {
        const Endpoint client{stream.address, stream.port};
        if (!MayReach(m_host.GetAddress(), client))
        {
            m_host.CountDrop("stream out of reach");
            return Endpoint();
        }
        const auto port = StandInForClient(client,
                                           stream.type == "audio" ? TrafficKind::VOICE
                                                                  : TrafficKind::FLOOR_CONTROL);
        Hold(lease.ports, port);
        return port->port->GetLocal();
    };
    EditSdp(message, [&](SipSdp& sdp) {
        lease.layout = sdp.media;
        MoveStreams(sdp, m_transport->GetAddress(), standIn);
    });
}

void
MediaGateway::TranslateOutward(SipMessage& message, Lease& lease, CallId call)
{
    const auto standIn = [&](const SipSdpMedia& stream) {
        const auto port = StandInForFunction({stream.address, stream.port});
        if (!port)
        {
            return Endpoint();
        }
        port->voice = stream.type == "audio";
        port->call = call;
        Hold(lease.ports, port);
        return port->socket->GetLocal();
    };
    EditSdp(message, [&](SipSdp& sdp) {
        MoveStreams(sdp, m_host.GetAddress(), standIn);
        Arrange(sdp.media, lease.layout);
    });
}

std::shared_ptr<MediaGateway::SimulatedPort>
MediaGateway::StandInForClient(const Endpoint& client, TrafficKind kind)
{
    auto standIn = Find(m_byClient, client);
    if (!standIn)
    {
        standIn = std::make_shared<SimulatedPort>();
        standIn->client = client;
        standIn->port = m_transport->OpenMedia(
            kind,
            [this, &port = *standIn](const DatagramPtr& datagram, const Endpoint& from) {
                PassOut(port, *datagram, from);
            });
        Enter(m_byClient, client, standIn);
    }
    return standIn;
}

std::shared_ptr<MediaGateway::RealPort>
MediaGateway::StandInForFunction(const Endpoint& function)
{
    if (auto known = Find(m_byFunction, function))
    {
        return known;
    }
    auto standIn = std::make_shared<RealPort>();
    standIn->function = function;
    try
    {
        standIn->socket = OpenEvenPort(m_host);
    }
    catch (const std::system_error&)
    {
        m_host.CountDrop("no socket for a stream");
        return nullptr;
    }
    standIn->socket->onReady = [this, &port = *standIn] {
        port.socket->ReceiveSome(
            [&](std::string bytes, const Endpoint& from) { PassIn(port, std::move(bytes), from); });
    };
    Enter(m_byFunction, function, standIn);
    return standIn;
}

void
MediaGateway::PassOut(SimulatedPort& port, const Datagram& datagram, const Endpoint& from)
{
    auto real = Find(m_byFunction, from);
    if (!real)
    {
        real = StandInForFunction(from);
        Hold(port.early, real);
    }
    if (real)
    {
        real->socket->SendTo(port.client, datagram.bytes);
    }
}

void
MediaGateway::PassIn(const RealPort& port, std::string bytes, const Endpoint& from)
{
    const auto simulated = Find(m_byClient, from);
    std::optional<Labels> labels = LabelsOf(bytes, port.voice, port.call);
    if (!labels || !simulated)
    {
        m_host.CountDrop(labels ? "media from a port that is not in the SDP" : "malformed media");
        return;
    }
    simulated->port->Send(port.function, MakeDatagram(std::move(bytes), std::move(*labels)));
}

} // namespace ns3::mcptt
