// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-schema-check.h"

#include "ns3/mcptt-access-token.h"
#include "ns3/mcptt-poc-settings.h"
#include "ns3/mcptt-presence.h"

#include <gmock/gmock.h>

namespace ns3::mcptt
{
namespace
{

using namespace ::testing;

TEST(PocSettingsBody, Clause_7_4_1_2_2_ExtensionsAreInTheirOwnNamespace)
{
    EXPECT_THAT(EncodePocSettings({"urn:uuid:1", AnswerModeSetting::MANUAL}),
                EndsWith(R"(<poc-settings xmlns="urn:oma:params:xml:ns:poc:poc-settings")"
                         R"( xmlns:mcs10Set="urn:3gpp:mcsSettings:1.0"><entity id="urn:uuid:1">)"
                         "<am-settings><answer-mode>manual</answer-mode></am-settings>"
                         "<mcs10Set:selected-user-profile-index><mcs10Set:user-profile-index>1"
                         "</mcs10Set:user-profile-index></mcs10Set:selected-user-profile-index>"
                         "<mcs10Set:multiplex-support>false</mcs10Set:multiplex-support>"
                         "</entity></poc-settings>"));
}

TEST(PocSettingsBody, BothSpellingsOfTheAnswerModeAreRead)
{
    const auto decode = [](const std::string& content) {
        return DecodePocSettings(
            R"(<s:poc-settings xmlns:s="urn:oma:params:xml:ns:poc:poc-settings">)" + content +
            "</s:poc-settings>");
    };
    const auto withMode = [&](const std::string& mode) {
        return decode("<s:entity id='c'><s:am-settings><s:answer-mode> " + mode +
                      " </s:answer-mode></s:am-settings></s:entity>");
    };
    EXPECT_THAT(withMode("automatic"), Optional(FieldsAre("c", AnswerModeSetting::AUTOMATIC)));
    EXPECT_THAT(withMode("auto-answer"), Optional(FieldsAre("c", AnswerModeSetting::AUTOMATIC)));
    EXPECT_THAT(withMode("manual"), Optional(FieldsAre("c", AnswerModeSetting::MANUAL)));
    EXPECT_THAT(withMode("manual-answer"), Optional(FieldsAre("c", AnswerModeSetting::MANUAL)));
    EXPECT_THAT(decode("<s:entity id='c'/>"), Optional(FieldsAre("c", Eq(std::nullopt))));
    EXPECT_FALSE(withMode("sometimes"));
    EXPECT_FALSE(decode(""));
}

TEST(PresenceBody, Clause_9_3_1_2_IsReadWithAnyPrefixAndUnescapedIds)
{
    const Presence presence = DecodePresence(R"(
        <presence xmlns="urn:ietf:params:xml:ns:pidf" xmlns:m="urn:3gpp:ns:mcpttPresInfo:1.0"
                  entity="sip:a@b">
          <tuple id="urn:uuid:1"><status>
            <m:affiliation group="sip:g@b" status="deaffiliating" expires="2030-01-01T00:00:00Z"/>
            <affiliation group="sip:foreign@b"/>
          </status></tuple>
          <tuple id="a_x003A_b_x00ZZ__x00"><status/></tuple>
          <m:p-id>7</m:p-id>
        </presence>)")
                                  .value_or(Presence{});
    const auto leaving =
        FieldsAre("sip:g@b", "", AffiliationStatus::DEAFFILIATING, "2030-01-01T00:00:00Z");
    EXPECT_THAT(
        presence,
        FieldsAre("sip:a@b",
                  ElementsAre(FieldsAre("urn:uuid:1", ElementsAre(leaving), IsEmpty(), false),
                              FieldsAre("a:b_x00ZZ__x00", IsEmpty(), IsEmpty(), false)),
                  "7",
                  PresenceKind::AFFILIATION));
    EXPECT_FALSE(DecodePresence("<presence entity='sip:a@b'/>"));
}

TEST(PresenceBody, Clause_9_3_2_2_FilterNamesTheTupleAsThePidfBodyDoes)
{
    EXPECT_THAT(EncodePresence({"sip:a@b", {{"1:_x"}}}),
                HasSubstr("<tuple id=\"_x0031__x003A__x005F_x\">"));
    EXPECT_THAT(
        EncodeTupleFilter("a:b"),
        AllOf(HasSubstr(R"(<ns-binding prefix="pidf" urn="urn:ietf:params:xml:ns:pidf"/>)"),
              HasSubstr("<include>//pidf:presence/pidf:tuple[@id=&quot;a_x003A_b&quot;]<")));
    const auto decode = [](const std::string& path) {
        return DecodeTupleFilter("<filter-set xmlns='urn:ietf:params:xml:ns:simple-filter'>"
                                 "<filter id='f'><what><include>" +
                                 path + "</include></what></filter></filter-set>");
    };
    EXPECT_EQ(decode("//pidf:presence/pidf:tuple[@id=\"sip:a@b\"]"), "sip:a@b");
    EXPECT_FALSE(decode("//pidf:presence/pidf:additionalData/@pidf:groupCallOngoing"));
    EXPECT_FALSE(decode(""));
}

TEST(PresenceBody, DateTimeCountsFrom1970)
{
    EXPECT_EQ(FormatDateTime(0), "1970-01-01T00:00:00Z");
    EXPECT_EQ(FormatDateTime(4294967295), "2106-02-07T06:28:15Z");
}

TEST(AccessToken, NamesItsUser)
{
    EXPECT_EQ(UserOfAccessToken("mcptt_id=sip:a@b"), "sip:a@b");
    EXPECT_EQ(UserOfAccessToken("sip:a@b"), "");
}

class PresenceSchema : public SchemaTest
{
};

TEST_F(PresenceSchema, PerUserAndPerGroupBodiesAreValid)
{
    const Affiliation group{"sip:g@b", "", AffiliationStatus::AFFILIATING};
    EXPECT_TRUE(IsValid(EncodePresence({"sip:a@b", {{"urn:uuid:1", {group, {"sip:h@b"}}}}, "1"})));
    const Affiliation client{"", "urn:uuid:1", AffiliationStatus::DEAFFILIATED, FormatDateTime(9)};
    EXPECT_TRUE(IsValid(EncodePresence({"sip:g@b", {{"sip:%C3%A9~@b", {client}}, {"-é <"}}})));
}

} // namespace
} // namespace ns3::mcptt
