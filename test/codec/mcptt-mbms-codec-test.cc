// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-schema-check.h"

#include "ns3/mcptt-mbms-usage.h"
#include "ns3/mcptt-sip-sdp.h"

#include <gmock/gmock.h>

namespace ns3::mcptt
{
namespace
{

using namespace std::string_literals;

const std::string TMGI = "\x00\x00\x01\x00\xF1\x10"s;
const Endpoint GENERAL_PURPOSE{0xE8010000, 9004};

/// Tables 8.4.4-1, 8.4.3.4-1 and 8.4.3.3-1.
const std::string MAP_BYTES = "\x80\xCC\x00\x0A\x01\x02\x03\x04MCMC"
                              "\x02\x05sip:g\x00"
                              "\x01\x06\x00\x00\x01\x00\xF1\x10"
                              "\x00\x0E\x13\x00\x00\x00\x23\x2A\x00\x00\x23\x28\xE8\x01\x00\x01"s;

MbmsControl
SampleMap()
{
    return {MbmsControl::MAP,
            0x01020304,
            "sip:g",
            TMGI,
            {1, 3, {0xE8010001, 9000}, {0xE8010001, 9002}}};
}

TEST(MbmsCodec, Clause844MapHasTheBytesOfItsTables)
{
    EXPECT_EQ(EncodeMbmsControl(SampleMap()), MAP_BYTES);
    EXPECT_EQ(EncodeMbmsControl(DecodeMbmsControl(MAP_BYTES).value()), MAP_BYTES);
}

TEST(MbmsCodec, Clause845UnmapHasOnlyTheGroup)
{
    MbmsControl unmap = SampleMap();
    unmap.type = MbmsControl::UNMAP;
    const std::string bytes = "\x81\xCC\x00\x04\x01\x02\x03\x04MCMC\x02\x05sip:g\x00"s;
    EXPECT_EQ(EncodeMbmsControl(unmap), bytes);
    EXPECT_EQ(DecodeMbmsControl(bytes).value().type, MbmsControl::UNMAP);
}

TEST(MbmsCodec, Clause8433WithoutAFloorLineThereIsOnePort)
{
    MbmsControl map = SampleMap();
    map.subchannel.floorLine = 0;
    const std::string bytes = EncodeMbmsControl(map);
    EXPECT_EQ(bytes.substr(28), "\x00\x0A\x10\x00\x00\x00\x23\x28\xE8\x01\x00\x01"s);
    EXPECT_EQ(DecodeMbmsControl(bytes).value().subchannel.floor, map.subchannel.voice);
}

TEST(MbmsCodec, ATruncatedOrUnusableMapIsRefused)
{
    for (size_t size = 0; size < MAP_BYTES.size(); ++size)
    {
        EXPECT_FALSE(DecodeMbmsControl(MAP_BYTES.substr(0, size))) << size;
    }
    // The subtype, the name, each field's ID, the IP version, and a port above 65535
    for (const size_t offset : {0, 8, 12, 20, 28, 31, 33})
    {
        std::string bytes = MAP_BYTES;
        bytes[offset] ^= 0x10;
        EXPECT_FALSE(DecodeMbmsControl(bytes)) << offset;
    }
}

SipMessage
Announcement(const std::optional<Endpoint>& generalPurpose)
{
    SipMessage message;
    AddAnnouncement(message, {TMGI, generalPurpose}, 0x0A000001);
    return message;
}

SipMessage
Status(bool listening, const std::string& session)
{
    SipMessage message;
    AddListeningStatus(message, {listening, session, TMGI});
    return message;
}

SipMessage
Edited(SipMessage message, const std::string& from, const std::string& to)
{
    std::string& text = message.GetBodies().back().text;
    text.replace(text.find(from), from.size(), to);
    return message;
}

TEST(MbmsCodec, Clause14222TheAnnouncementLeavesAllButOneSubchannelOpen)
{
    const SipMessage message = Announcement(GENERAL_PURPOSE);
    EXPECT_EQ(message.FindBody(SDP_TYPE)->Get("Content-Disposition"), "render");
    const SipSdp sdp = SipSdp::Parse(message.FindBody(SDP_TYPE)->text).value();
    EXPECT_EQ(sdp.media.at(MBMS_AUDIO_LINE - 1).type, "audio");
    EXPECT_EQ(sdp.media.at(MBMS_FLOOR_LINE - 1).type, "application");
    EXPECT_EQ(sdp.media.at(MBMS_AUDIO_LINE - 1).port, 9);
    EXPECT_EQ(sdp.media.at(MBMS_FLOOR_LINE - 1).port, 9);
    EXPECT_EQ(AnnouncementOf(message).value().generalPurpose, GENERAL_PURPOSE);
    EXPECT_EQ(AnnouncementOf(message).value().tmgi, TMGI);
    EXPECT_FALSE(AnnouncementOf(Announcement(std::nullopt)).value().generalPurpose);
}

TEST(MbmsCodec, MalformedUsageInformationIsRefused)
{
    for (const char* line : {"<GPMS>0", "<GPMS>1", "<GPMS>4"})
    {
        EXPECT_FALSE(AnnouncementOf(Edited(Announcement(GENERAL_PURPOSE), "<GPMS>2", line)));
    }
    EXPECT_TRUE(ListeningStatusOf(Status(true, "")));
    EXPECT_FALSE(ListeningStatusOf(Edited(Status(true, ""), "F110", "F11")));
    EXPECT_FALSE(ListeningStatusOf(Edited(Status(true, ""), "F110", "G110")));
    EXPECT_FALSE(ListeningStatusOf(Edited(Status(true, ""), "true", "false")));
    EXPECT_FALSE(ListeningStatusOf(Edited(Status(false, ""), "not-", "un")));
    EXPECT_FALSE(ListeningStatusOf(Announcement(GENERAL_PURPOSE)));
}

using MbmsSchema = SchemaTest;

TEST_F(MbmsSchema, AnnexF2AcceptsEveryBody)
{
    for (const SipMessage& message : {Announcement(GENERAL_PURPOSE),
                                      Announcement(std::nullopt),
                                      Status(true, ""),
                                      Status(false, ""),
                                      Status(true, "sip:pf@example;gr=1")})
    {
        EXPECT_TRUE(IsValid(message.FindBody(MBMS_USAGE_TYPE)->text));
    }
}

} // namespace
} // namespace ns3::mcptt
