// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-scenario-test.h"

#include "ns3/mcptt-pcap-recorder.h"
#include "ns3/mcptt-wording.h"

#include <boost/algorithm/string/replace.hpp>

namespace ns3::mcptt
{
namespace
{

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::Not;

constexpr const char* ANN = "Zoë \"Z\" O'Neil <a@b>";
constexpr const char* BOB = "李 & Søn; 100%41, \\x";
constexpr const char* CY = "');--]]></uri>?a=b#c";
constexpr const char* GROUP = "Équipe <1> & \"2\"";
constexpr const char* ALIAS = "chef d'équipe <é>";

/// Its parameter is a key of every user.
class ScenarioNames : public ScenarioFixture, public ::testing::WithParamInterface<const char*>
{
  protected:
    void Play(const std::string& actions)
    {
        std::string toml = "actions = [" + actions + R"(]
            simulation.duration = "20s"
            network.model = "ideal"
            sidelink.model = "ideal"
            users.$A = {$KEY}
            users.$B = {$KEY}
            users.$C = {$KEY$ALIASES}
            groups.$G.members = [$A, $B, $C])";
        boost::replace_all(toml, "$KEY", GetParam());
        boost::replace_all(toml, "$ALIASES", IsOffNetwork() ? "" : ", aliases = [$F]");
        for (const auto& [mark, name] :
             {std::pair{"$A", ANN}, {"$B", BOB}, {"$C", CY}, {"$G", GROUP}, {"$F", ALIAS}})
        {
            boost::replace_all(toml, mark, Quote(name));
        }
        Read(toml);
        McpttHelper& mcptt = Read(Complete());
        PcapRecorder capture(Capture());
        mcptt.Install();
        capture.Watch(mcptt);
        Begin(m_scenario->GetResultsOptions());
        m_results->Watch(mcptt);
        mcptt.Run(m_scenario->GetDuration());
        capture.Finish();
        m_results->Finish();
    }

    std::string Capture() const
    {
        return m_folder + "/names.pcap";
    }

    static std::string Row(const std::string& first, const std::string& second)
    {
        return "'" + boost::replace_all_copy(first, "'", "''") + "','" +
               boost::replace_all_copy(second, "'", "''") + "'";
    }

    static bool IsOffNetwork()
    {
        return std::string(GetParam()).find("off-network") != std::string::npos;
    }

    static constexpr const char* TALK = R"(
        {at = "3s", user = $A, do = "ptt", group = $G, hold = "2s"},
        {at = "6s", user = $B, do = "ptt", group = $G, hold = "1s"},
        {at = "8s", user = $A, do = "hang-up"},
        {at = "8s", user = $B, do = "hang-up"},
        {at = "8s", user = $C, do = "hang-up"},
        {at = "10s", user = $C, do = "private-call", to = $B, holding_time = "8s"})";
};

TEST_P(ScenarioNames, GroupAndPrivateCallsKeepThem)
{
    Play(TALK);
    EXPECT_THAT(Select("caller, target", "calls WHERE outcome = 'established' ORDER BY call_id"),
                ElementsAre(Row(ANN, GROUP), Row(CY, BOB)));
    EXPECT_THAT(
        Select("talker, listener", "receptions WHERE frames_played > 0 ORDER BY time_s, listener"),
        ElementsAre(Row(ANN, CY),
                    Row(ANN, BOB),
                    Row(BOB, CY),
                    Row(BOB, ANN),
                    Row(CY, BOB),
                    Row(BOB, CY)));
    EXPECT_THAT(Select("cause", "losses WHERE cause != 'port closed'"), IsEmpty());
}

using ScenarioNamesOnNetwork = ScenarioNames;

TEST_P(ScenarioNamesOnNetwork, AliasesFirstToAnswerAndTransferKeepThem)
{
    Play(R"({at = "3s", user = $A, do = "private-call", to_alias = $F, holding_time = "1s"},
            {at = "6s", user = $A, do = "first-to-answer", to = [$B]},
            {at = "10s", user = $A, do = "transfer", to = $C})");
    EXPECT_THAT(Select("caller, answered_by", "calls WHERE outcome = 'established'"),
                ElementsAre(Row(ANN, CY), Row(ANN, BOB), Row(BOB, CY)));
}

// RFC 3261 clause 19.1.2: in a URI, they are the escaped bytes of their UTF-8.
TEST_P(ScenarioNames, TheCaptureHasThemEscapedAndTsharkFindsNothingMalformed)
{
    Play(TALK);
    const std::string bytes = ReadFile(Capture());
    EXPECT_THAT(bytes, HasSubstr("sip:Zo%C3%AB%20%22Z%22%20O%27Neil%20%3Ca%40b%3E@"));
    EXPECT_THAT(bytes, HasSubstr("sip:%C3%89quipe%20%3C1%3E%20%26%20%222%22@"));
    for (const char* raw : {"O'Neil", "<a@b>", "Søn", "]]>", "<1>"})
    {
        EXPECT_EQ(bytes.find(raw), std::string::npos) << raw;
    }
    if (IsOffNetwork() || std::system("command -v tshark >/dev/null") != 0)
    {
        return;
    }
    const std::string command = "tshark -n -r '" + Capture() + "' -Y sip -T fields -e sip.Method " +
                                "-e _ws.malformed >'" + Capture() + ".txt' 2>/dev/null";
    ASSERT_EQ(std::system(command.c_str()), 0);
    EXPECT_THAT(ReadFile(Capture() + ".txt"), HasSubstr("INVITE"));
    EXPECT_THAT(ReadFile(Capture() + ".txt"), Not(HasSubstr("alformed")));
}

INSTANTIATE_TEST_SUITE_P(Modes,
                         ScenarioNamesOnNetwork,
                         ::testing::Values("session = 'on-demand'", "session = 'pre-established'"));
INSTANTIATE_TEST_SUITE_P(Modes,
                         ScenarioNames,
                         ::testing::Values("session = 'on-demand'",
                                           "session = 'pre-established'",
                                           "security = true",
                                           "mode = 'off-network'"));

} // namespace
} // namespace ns3::mcptt
