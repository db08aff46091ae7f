// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-media-description.h"

#include "ns3/mcptt-base64.h"
#include "ns3/mcptt-sip-sdp.h"

#include <algorithm>

namespace ns3::mcptt
{
namespace
{

constexpr const char* RTP_PROFILE = "RTP/AVP";
constexpr const char* FLOOR_FORMAT = "MCPTT";
constexpr uint32_t MAX_PAYLOAD_TYPE = 127;
/// The limit lets a function pass any key message on, in its own SDP or in a Connect message.
constexpr size_t MAX_MIKEY_BYTES = 1 << 14;

SipSdpMedia
DescribeSpeech(const MediaDescription& media)
{
    SipSdpMedia speech;
    speech.type = "audio";
    speech.port = media.audio.port;
    speech.protocol = RTP_PROFILE;
    const std::string& format = speech.formats.emplace_back(std::to_string(media.payloadType));
    speech.information = "speech";
    // In kbit/s: 50 packets a second, each with 61 bytes of the fastest mode and 40 of headers.
    speech.bandwidths.emplace_back("AS:41");
    // RFC 4867 clause 8.1: without "octet-align" the mode is bandwidth-efficient.
    speech.attributes.reserve(3);
    speech.attributes.push_back({"rtpmap", format + " AMR-WB/16000"});
    speech.attributes.push_back({"fmtp", format + " mode-change-capability=2;max-red=0"});
    if (!media.sends || !media.receives)
    {
        speech.attributes.push_back({media.sends      ? "sendonly"
                                     : media.receives ? "recvonly"
                                                      : "inactive",
                                     ""});
    }
    if (media.audioSsrc)
    {
        // RFC 5576 wants a canonical name for each source.
        speech.attributes.push_back(
            {"ssrc",
             std::to_string(*media.audioSsrc) + " cname:" + FormatAddress(media.audio.address)});
    }
    return speech;
}

/// TS 24.380 clauses 4.3.3.1 and 12.1.2.3.
SipSdpMedia
DescribeFloor(const FloorDescription& floor)
{
    SipSdpMedia channel;
    channel.type = "application";
    channel.address = floor.endpoint.address;
    channel.port = floor.endpoint.port;
    channel.protocol = "udp";
    channel.formats.emplace_back(FLOOR_FORMAT);

    // The grammar puts colons between parameters, but the examples have semicolons.
    std::string list;
    const auto flag = [&list](const char* name, bool present) {
        if (present)
        {
            list.append(list.empty() ? " " : ";").append(name);
        }
    };
    const auto number = [&list, &flag](const char* name, std::optional<uint32_t> value) {
        flag(name, value.has_value());
        if (value)
        {
            list.append("=").append(std::to_string(*value));
        }
    };
    flag("mc_no_floor_ctrl", floor.unused);
    flag("mc_queueing", floor.queueing);
    number("mc_priority", floor.priority);
    flag("mc_granted", floor.granted);
    flag("mc_implicit_request", floor.implicitRequest);
    number("mc_ssrc", floor.ssrc);
    number("mc_floor_ssrc", floor.floorSsrc);
    if (!list.empty())
    {
        channel.attributes.push_back({"fmtp", FLOOR_FORMAT + list});
    }
    return channel;
}

/// Removes the first "name=value" of an fmtp attribute.
std::pair<std::string_view, std::string_view>
TakeParameter(std::string_view& list)
{
    const auto size = static_cast<size_t>(
        std::find_if(list.begin(), list.end(), [](char c) { return c == ';' || c == ':'; }) -
        list.begin());
    std::string_view value = list.substr(0, size);
    list.remove_prefix(std::min(size + 1, list.size()));
    const std::string_view name = SipTrim(SipTakeUntil(value, '='));
    return {name, SipTrim(value)};
}

/// One channel of AMR-WB, and no option that implies octet alignment (RFC 4867 clause 8.1).
bool
IsOurCodec(const SipSdpMedia& speech, std::string_view format)
{
    const std::string_view codec = speech.GetFormatAttribute("rtpmap", format).value_or("");
    if (!SipEqual(codec, "AMR-WB/16000") && !SipEqual(codec, "AMR-WB/16000/1"))
    {
        return false;
    }
    for (auto list = speech.GetFormatAttribute("fmtp", format).value_or(""); !list.empty();)
    {
        const auto [name, value] = TakeParameter(list);
        const bool aligns = SipEqual(name, "octet-align") || SipEqual(name, "crc") ||
                            SipEqual(name, "robust-sorting");
        if ((aligns && value != "0") || SipEqual(name, "interleaving"))
        {
            return false;
        }
    }
    return true;
}

bool
IsOpen(const SipSdpMedia& stream, std::string_view type, std::string_view protocol)
{
    return stream.port != 0 && stream.address != 0 && SipEqual(stream.type, type) &&
           SipEqual(stream.protocol, protocol);
}

/// The first stream that offers our codec; null if there is none.
const SipSdpMedia*
ReadSpeech(const SipSdp& sdp, MediaDescription& media)
{
    for (const SipSdpMedia& stream : sdp.media)
    {
        for (const std::string& format : stream.formats)
        {
            const uint32_t payloadType = SipNumber(format).value_or(UINT32_MAX);
            if (payloadType <= MAX_PAYLOAD_TYPE && IsOpen(stream, "audio", RTP_PROFILE) &&
                IsOurCodec(stream, format))
            {
                media.audio = {stream.address, stream.port};
                media.payloadType = static_cast<uint8_t>(payloadType);
                std::string_view source = stream.GetAttribute("ssrc").value_or("");
                media.audioSsrc = SipNumber(SipTakeWord(source));
                return &stream;
            }
        }
    }
    return nullptr;
}

/// RFC 4566 clause 6: media override the session.
void
ReadDirection(const SipSdp& sdp, const SipSdpMedia& speech, MediaDescription& media)
{
    for (const auto* attributes : {&sdp.attributes, &speech.attributes})
    {
        for (const auto& [name, value] : *attributes)
        {
            const bool sends = name == "sendrecv" || name == "sendonly";
            const bool receives = name == "sendrecv" || name == "recvonly";
            if (sends || receives || name == "inactive")
            {
                media.sends = sends;
                media.receives = receives;
            }
        }
    }
}

/// False if a number is malformed. Unknown parameters are skipped.
bool
ReadFloorParameter(std::string_view name, std::string_view value, FloorDescription& floor)
{
    floor.queueing |= SipEqual(name, "mc_queueing");
    floor.unused |= SipEqual(name, "mc_no_floor_ctrl");
    floor.granted |= SipEqual(name, "mc_granted");
    floor.implicitRequest |= SipEqual(name, "mc_implicit_request");
    const std::optional<uint32_t> number = SipNumber(value);
    if (SipEqual(name, "mc_priority"))
    {
        // The grammar has two digits, but clause 12.1.2.2 allows up to 255.
        floor.priority = static_cast<uint8_t>(number.value_or(0));
        return number && *number <= UINT8_MAX;
    }
    if (SipEqual(name, "mc_ssrc"))
    {
        floor.ssrc = number;
        return number.has_value();
    }
    if (SipEqual(name, "mc_floor_ssrc"))
    {
        floor.floorSsrc = number;
        return number.has_value();
    }
    return true;
}

/// False if the channel's description is malformed.
bool
ReadFloor(const SipSdp& sdp, MediaDescription& media)
{
    const auto channel =
        std::find_if(sdp.media.begin(), sdp.media.end(), [](const SipSdpMedia& stream) {
            return IsOpen(stream, "application", "udp") &&
                   SipEqual(stream.formats.front(), FLOOR_FORMAT);
        });
    if (channel == sdp.media.end())
    {
        return true;
    }
    FloorDescription& floor = media.floor.emplace();
    floor.endpoint = {channel->address, channel->port};
    for (auto list = channel->GetFormatAttribute("fmtp", FLOOR_FORMAT).value_or(""); !list.empty();)
    {
        const auto [name, value] = TakeParameter(list);
        if (!ReadFloorParameter(name, value, floor))
        {
            return false;
        }
    }
    return true;
}

/// False if the message is not in base64, or too long.
/// RFC 4567 clause 3.1: media override the session.
bool
ReadKeyManagement(const SipSdp& sdp, const SipSdpMedia& speech, MediaDescription& media)
{
    auto text = speech.GetFormatAttribute("key-mgmt", "mikey");
    if (!text)
    {
        text = sdp.GetFormatAttribute("key-mgmt", "mikey");
    }
    const std::optional<std::string> message = Base64Decode(text.value_or(""));
    media.keyManagement = message.value_or("");
    return message && message->size() <= MAX_MIKEY_BYTES;
}

} // namespace

std::string
EncodeSdp(const MediaDescription& media, const SdpOrigin& origin)
{
    SipSdp sdp;
    sdp.sessionId = std::to_string(origin.sessionId);
    sdp.version = std::to_string(origin.version);
    sdp.originAddress = media.audio.address;
    sdp.address = media.audio.address;
    if (!media.keyManagement.empty())
    {
        sdp.attributes.push_back({"key-mgmt", "mikey " + Base64Encode(media.keyManagement)});
    }
    sdp.media.reserve(2);
    sdp.media.push_back(DescribeSpeech(media));
    if (media.floor)
    {
        sdp.media.push_back(DescribeFloor(*media.floor));
    }
    return sdp.Encode();
}

std::optional<MediaDescription>
DecodeSdp(std::string_view text)
{
    const std::optional<SipSdp> sdp = SipSdp::Parse(text);
    MediaDescription media;
    const SipSdpMedia* speech = sdp ? ReadSpeech(*sdp, media) : nullptr;
    if (!speech || !ReadFloor(*sdp, media) || !ReadKeyManagement(*sdp, *speech, media))
    {
        return std::nullopt;
    }
    ReadDirection(*sdp, *speech, media);
    if (media.floor && media.floor->unused)
    {
        media.floor.reset();
    }
    return media;
}

} // namespace ns3::mcptt
