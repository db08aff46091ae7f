// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-pcap-recorder.h"

#include "ns3/mcptt-bytes.h"
#include "ns3/mcptt-deployment-helper.h"
#include "ns3/mcptt-error.h"
#include "ns3/mcptt-tcp-segment.h"

#include "ns3/pcap-file.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <unistd.h>
#include <unordered_set>

namespace ns3::mcptt
{
namespace
{

namespace fs = std::filesystem;

constexpr uint32_t LINKTYPE_RAW = 101;
constexpr uint8_t TCP = 6;
constexpr uint8_t UDP = 17;
constexpr size_t IP_HEADER_BYTES = 20;

/// RFC 1071. `sum` holds the words of a pseudo-header.
uint16_t
Checksum(std::string_view bytes, uint64_t sum = 0)
{
    for (size_t i = 0; i < bytes.size(); ++i)
    {
        sum += static_cast<uint8_t>(bytes[i]) << (i % 2 == 0 ? 8 : 0);
    }
    while (sum > 0xFFFF)
    {
        sum = (sum & 0xFFFF) + (sum >> 16);
    }
    return static_cast<uint16_t>(~sum);
}

/// RFC 768.
std::string
UdpDatagram(const DatagramRecord& record)
{
    const std::string& payload = record.datagram.bytes;
    const auto length = static_cast<uint16_t>(payload.size() + 8);
    const uint64_t headerSum = uint64_t{record.from.address} + record.to.address + UDP + length +
                               record.from.port + record.to.port + length;
    const uint16_t checksum = Checksum(payload, headerSum);
    ByteWriter udp;
    udp.U16(record.from.port);
    udp.U16(record.to.port);
    udp.U16(length);
    udp.U16(checksum == 0 ? 0xFFFF : checksum);
    udp.Bytes(payload);
    return udp.Take();
}

/// RFC 9293 clause 3.1: the segment that the datagram stands for.
std::string
RealSegment(const DatagramRecord& record, const TcpSegment& segment)
{
    constexpr size_t HEADER_BYTES = IP_TCP_HEADER_BYTES - IP_HEADER_BYTES;
    constexpr size_t CHECKSUM_OFFSET = 16;
    const size_t options = segment.Has(TcpSegment::SYN) ? segment.payload.size() : 0;
    ByteWriter tcp;
    tcp.U16(segment.fromOpener ? segment.openerPort : SIP_PORT);
    tcp.U16(segment.fromOpener ? SIP_PORT : segment.openerPort);
    tcp.U32(segment.sequence);
    tcp.U32(segment.acknowledged);
    tcp.U8(static_cast<uint8_t>((HEADER_BYTES + options) / 4 << 4));
    tcp.U8(segment.flags);
    tcp.U16(TCP_WINDOW >> TCP_WINDOW_SCALE);
    tcp.U32(0); // Checksum and urgent pointer
    tcp.Bytes(segment.payload);
    std::string bytes = tcp.Take();
    const uint16_t checksum =
        Checksum(bytes, uint64_t{record.from.address} + record.to.address + TCP + bytes.size());
    bytes[CHECKSUM_OFFSET] = static_cast<char>(checksum >> 8);
    bytes[CHECKSUM_OFFSET + 1] = static_cast<char>(checksum);
    return bytes;
}

/// RFC 791, in one piece whatever its size.
std::string
IpPacket(const DatagramRecord& record, uint16_t identification, uint8_t typeOfService)
{
    const auto segment = record.datagram.labels.protocol == Protocol::TCP
                             ? TcpSegment::Decode(record.datagram.bytes)
                             : std::nullopt;
    const std::string payload = segment ? RealSegment(record, *segment) : UdpDatagram(record);
    const auto header = [&](uint16_t checksum) {
        ByteWriter ip;
        ip.U8(0x45); // Version 4, five words
        ip.U8(typeOfService);
        ip.U16(static_cast<uint16_t>(IP_HEADER_BYTES + payload.size()));
        ip.U16(identification);
        ip.U16(0); // Not a fragment
        ip.U8(64); // Time to live
        ip.U8(segment ? TCP : UDP);
        ip.U16(checksum);
        ip.U32(record.from.address);
        ip.U32(record.to.address);
        return ip.Take();
    };
    return header(Checksum(header(0))) + payload;
}

/// Whether a regular file is empty, or starts as pcap in either byte order and precision.
bool
MayReplace(const std::string& path)
{
    std::string magic(4, '\0');
    std::ifstream(path, std::ios::binary).read(magic.data(), 4);
    const auto isMagic = [](const std::string& bytes) {
        const uint32_t number = ByteReader(bytes).U32();
        return number == 0xA1B2C3D4 || number == 0xA1B23C4D;
    };
    return fs::is_empty(path) || isMagic(magic) || isMagic({magic.rbegin(), magic.rend()});
}

void
CheckPath(const std::string& path)
{
    if (path.empty())
    {
        throw InputError("the capture has no file name");
    }
    std::error_code error;
    const fs::file_status status = fs::status(path, error);
    if (fs::is_directory(status))
    {
        throw InputError(path + " is a folder, not a capture");
    }
    if (fs::is_regular_file(status) && !MayReplace(path))
    {
        throw InputError(path + " exists and is not a pcap file, so it will not be replaced");
    }
    // With "." added, a file in the place of the folder is an error too.
    const fs::path tested =
        fs::exists(status) ? fs::path(path) : fs::path(path).parent_path() / ".";
    if (access(tested.c_str(), W_OK) != 0)
    {
        throw InputError("cannot write " + path + ": " + std::strerror(errno));
    }
}

} // namespace

class PcapRecorder::File
{
  public:
    explicit File(std::string path)
        : m_path(std::move(path))
    {
        CheckPath(m_path);
    }

    /// False if the transport is watched already.
    bool Add(const Transport& transport)
    {
        return m_transports.insert(&transport).second;
    }

    /// Throws nothing, since destructors send datagrams too.
    static void OnTx(std::shared_ptr<File> file,
                     const Transport* sender,
                     const DatagramRecord& record)
    {
        if (record.overTcp || record.datagram.bytes.size() > MAX_DATAGRAM_BYTES || !file->Start())
        {
            return;
        }
        const std::string packet = IpPacket(record,
                                            ++file->m_identification,
                                            sender->GetDscps().GetTypeOfService(record.traffic));
        const int64_t microseconds = Simulator::Now().GetMicroSeconds();
        file->m_pcap.Write(static_cast<uint32_t>(microseconds / 1'000'000),
                           static_cast<uint32_t>(microseconds % 1'000'000),
                           reinterpret_cast<const uint8_t*>(packet.data()),
                           static_cast<uint32_t>(packet.size()));
        file->NoteFailure();
    }

    /// Opens the file on first use, so that a run that is refused costs no older capture. Returns
    /// whether it can be written.
    bool Start()
    {
        if (m_state == WAITING)
        {
            m_state = OPEN;
            Open();
        }
        return m_state == OPEN && m_error.empty();
    }

    /// Returns what went wrong, if anything did.
    const std::string& Close()
    {
        if (m_state == OPEN)
        {
            m_pcap.Close();
            NoteFailure();
        }
        m_state = CLOSED;
        return m_error;
    }

  private:
    enum State : uint8_t
    {
        WAITING,
        OPEN,
        CLOSED,
    };

    void Open()
    {
        try
        {
            CheckPath(m_path); // The results database may have taken the name since
        }
        catch (const std::runtime_error& failure)
        {
            m_error = failure.what();
            return;
        }
        m_pcap.Open(m_path, std::ios::out);
        if (!m_pcap.Fail())
        {
            m_pcap.Init(LINKTYPE_RAW, MAX_DATAGRAM_BYTES + IP_UDP_HEADER_BYTES);
        }
        NoteFailure();
    }

    void NoteFailure()
    {
        if (m_pcap.Fail() && m_error.empty())
        {
            m_error = "cannot write " + m_path + ": " + std::strerror(errno);
        }
    }

    std::string m_path;
    State m_state = WAITING;
    PcapFile m_pcap;
    std::string m_error;
    uint16_t m_identification = 0;
    std::unordered_set<const Transport*> m_transports;
};

PcapRecorder::PcapRecorder(const std::string& path)
    : m_file(std::make_shared<File>(path))
{
}

PcapRecorder::~PcapRecorder()
{
    m_file->Close();
}

void
PcapRecorder::Watch(McpttHelper& mcptt)
{
    for (const NamedTransport& named : mcptt.GetTransports())
    {
        Watch(named.transport);
    }
}

void
PcapRecorder::Watch(const Ptr<Transport>& transport)
{
    if (m_file->Add(*transport))
    {
        const Transport* sender = PeekPointer(transport);
        transport->TraceConnectWithoutContext("Tx", MakeBoundCallback(&File::OnTx, m_file, sender));
        transport->TraceConnectWithoutContext("SegmentTx",
                                              MakeBoundCallback(&File::OnTx, m_file, sender));
    }
}

void
PcapRecorder::Finish()
{
    m_file->Start();
    if (const std::string& error = m_file->Close(); !error.empty())
    {
        throw RunError(error);
    }
}

} // namespace ns3::mcptt
