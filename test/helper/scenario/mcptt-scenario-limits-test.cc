// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-scenario-test.h"

#include "ns3/mcptt-scenario-file.h"
#include "ns3/mcptt-scenario-limits.h"
#include "ns3/mcptt-toml-size.h"

namespace ns3::mcptt
{
namespace
{

using ::testing::AllOf;
using ::testing::AnyOf;
using ::testing::HasSubstr;
using ::testing::StartsWith;

/// So many copies of a text, in which # becomes the copy's number.
std::string
Repeat(const std::string& text, size_t copies)
{
    const size_t mark = text.find('#');
    std::string all;
    for (size_t i = 0; i < copies; ++i)
    {
        all += mark == std::string::npos ? text
                                         : std::string(text).replace(mark, 1, std::to_string(i));
    }
    return all;
}

class ScenarioLimits : public ScenarioFixture
{
  protected:
    /// The head and `most` copies of the part are within the limits, and one more copy is not.
    void ExpectLimit(const std::string& head,
                     const std::string& part,
                     size_t most,
                     const char* limit)
    {
        Setting within = ParseToml(head + Repeat(part, most), "s.toml");
        EXPECT_NO_THROW(CheckLimits(within)) << limit;
        EXPECT_THAT(ErrorOf(head + Repeat(part, most + 1)),
                    AllOf(StartsWith("s.toml:"), HasSubstr(std::string("at most ") + limit)));
    }

    std::string ErrorInRoster(const std::string& text)
    {
        std::ofstream(m_folder + "/r.csv") << text;
        return ErrorOf("csv.users.file = '" + m_folder + "/r.csv'");
    }

    const std::string m_ideal = "network.model = 'ideal'\n";
    const std::string m_city = m_ideal + "users.all.count = 100000\n";
};

TEST_F(ScenarioLimits, EachTotalIsRefusedJustAboveItsLimitAndBeforeAnythingIsBuilt)
{
    ExpectLimit(m_ideal, "[users.u#]\ncount = 50000\n", 4, "200000 users");
    ExpectLimit("", "[users.u#]\ncount = 1000\n", 5, R"(5000 users on the network model "lte")");
    ExpectLimit("",
                "[users.u#]\ncount = 1000\nmode = 'off-network'\n",
                10,
                "10000 users on the sidelink");
    ExpectLimit("", "[systems.s#]\n", 1000, "1000 systems");
    ExpectLimit("", "[[network.sites]]\nsectors = 5\n", 13107, "65535 cells");
    ExpectLimit(m_city, "[groups.g#]\nmembers = 'all'\nsplit = 1\n", 2, "200000 groups");
    ExpectLimit(m_city, "[groups.g#]\nmembers = ['all']\n", 10, "1000000 group members");
    ExpectLimit(m_city, "[[actions]]\nuser = 'all'\n", 10, "1000000 actions");
    ExpectLimit(m_city, "[[faults]]\n", 10000, "10000 faults");
    ExpectLimit(m_city, "[calls.c#]\n", 10000, "10000 tables under [calls]");
}

TEST_F(ScenarioLimits, ASetInAListCountsAsAllItsUsersOnceForEachWhoHasTheList)
{
    const std::string few = m_city + "users.few.count = 100\n";
    const char* limit = "20000000 names in lists";
    ExpectLimit(few, "[users.u#]\ncount = 100\nprofile.PrivateCallList = ['all']\n", 2, limit);
    ExpectLimit(few, "[[actions]]\nuser = 'few'\nto = 'all'\n", 2, limit);
    ExpectLimit(few, "[[faults]]\nfrom = 'all'\nto = 'all'\n", 100, limit);
    ExpectLimit(few, "[emergencies.e#]\nusers = ['all']\n", 200, limit);
}

TEST_F(ScenarioLimits, NestingOfEveryKindIsRefusedWithoutExhaustingTheStack)
{
    const std::string key = Repeat("a.", 100'000) + "a";
    for (const std::string& toml : {key + " = 1",
                                    "[" + key + "]",
                                    "[[" + Repeat("'a' . ", 100'000) + "a]]",
                                    "a = {b = '''x''''', " + key + " = 1}",
                                    R"(a = {b = """\"""x"""", )" + key + " = 1}",
                                    R"(a = {b = '\', c = "#", )" + key + " = 1}",
                                    "a = " + Repeat("[", 100'000),
                                    "a = " + Repeat("{a.a.a.a.a.a.a.a = ", 100'000)})
    {
        EXPECT_THAT(ErrorOf("# It's a comment\n" + toml),
                    AllOf(StartsWith("s.toml:2: "), HasSubstr("nested")));
    }
    EXPECT_THAT(ErrorOf(CREW, {key + "=1"}), HasSubstr("nested"));
    EXPECT_THAT(ErrorOf(CREW, {"media={" + key + "=1}"}), HasSubstr("expected a table"));
}

TEST_F(ScenarioLimits, DotsInNamesCommentsAndNumbersAreNoNesting)
{
    const std::string dots(40, '.');
    EXPECT_FALSE(FindTomlExcess("# " + dots + "\n['" + dots + "']\n\"\\\"" + dots + "\" = '''\n" +
                                dots + "'''\nb = [" + Repeat("0.5, ", 40) + "]"));
}

TEST_F(ScenarioLimits, TooManyValuesAreRefusedBeforeTheyAreParsed)
{
    EXPECT_EQ(ErrorOf("a = [" + Repeat(std::string(1000, ','), 10'000)),
              "s.toml:1: a scenario file can have at most 10000000 values");
}

TEST_F(ScenarioLimits, AnEndlessFileIsRefused)
{
    EXPECT_THAT(ErrorOf("csv.users.file = '/dev/zero'"), HasSubstr("at most 200 MB"));
}

TEST_F(ScenarioLimits, ACsvCellOrRowThatIsTooLargeIsRefusedWithItsLine)
{
    EXPECT_THAT(ErrorInRoster("name\nann\n" + std::string(100'001, ' ') + "bob"),
                HasSubstr("r.csv:3: a cell can have at most 100000 bytes"));
    EXPECT_THAT(ErrorInRoster("name\nann" + std::string(16'384, ',')),
                HasSubstr("r.csv:2: a row can have at most 16384 cells"));
    EXPECT_THAT(ErrorInRoster("name\n" + Repeat("#\n", 200'001)),
                HasSubstr("r.csv:200002: a roster can have at most 200000 users"));
}

TEST_F(ScenarioLimits, EveryKindOfNumberRefusesWhatIsHugeNegativeOrNotFinite)
{
    const std::pair<const char*, const char*> keys[]{{"users.crew.count", ""},
                                                     {"groups.ops.split", ""},
                                                     {"groups.ops.activity", ""},
                                                     {"users.crew.profile.MaxCall", ""},
                                                     {"timers.C101", ""},
                                                     {"network.cells", ""},
                                                     {"simulation.seed", ""},
                                                     {"simulation.duration", "s"},
                                                     {"timers.T4", "s"},
                                                     {"groups.ops.spurt_length", "s"},
                                                     {"network.site_distance", "m"},
                                                     {"users.crew.speed", "m/s"},
                                                     {"sidelink.frequency", "Hz"},
                                                     {"sidelink.tx_power", "dBm"},
                                                     {"calls.c.rate", "/s"}};
    const std::string toml = CREW + std::string("[calls.c]\ncallers = 'crew'\nto = 'crew'");
    for (const auto& [key, unit] : keys)
    {
        for (const std::string value : {"9223372036854775807", "1e300", "-1000", "nan", "inf"})
        {
            EXPECT_THAT(
                ErrorOf(toml, {key + ("=" + value) + unit}),
                AllOf(HasSubstr(key), AnyOf(HasSubstr("out of range"), HasSubstr("whole"))));
        }
    }
}

TEST_F(ScenarioLimits, ARandomVariableThatWouldRedrawAlmostForEverIsRefused)
{
    const std::string key = "groups.ops.pause_length=ns3::";
    EXPECT_THAT(ErrorOf(CREW, {key + "NormalRandomVariable[Variance=86400|Bound=0.001]"}),
                HasSubstr("standard deviation"));
    EXPECT_THAT(ErrorOf(CREW, {key + "ParetoRandomVariable[Shape=0.001|Bound=1.02]"}),
                HasSubstr("out of range"));
}

TEST_F(ScenarioLimits, PressesForTwoGroupsMayTouchButNotOverlapInWhateverOrderTheyCome)
{
    McpttHelper& mcptt = Read(CREW + std::string("[groups.other]\nmembers = 'crew'"));
    const auto press = [&](double at, double hold, const char* group) {
        mcptt.Press(Seconds(at), "crew-1", group, Seconds(hold));
    };
    press(20, 2, "ops");
    press(10, 2, "ops");
    press(11, 10, "ops");
    press(12, 1, "ops");
    press(22, 1, "other");
    press(9, 1, "other");
    press(5, 30, "");
    for (const double at : {9.5, 15.0, 21.5})
    {
        EXPECT_THROW(press(at, 1, "other"), InputError) << at;
    }
}

TEST_F(ScenarioLimits, TalkAndPausesOfOneNanosecondStillLetTimePass)
{
    Read(CREW +
             std::string("activity = 1.0\n[calls.c]\ncallers = 'crew'\nto = 'crew'\nrate = '2/s'"),
         {"simulation.duration=4s",
          "groups.ops.spurt_length=1ns",
          "groups.ops.pause_length=1ns",
          "groups.ops.conversation_length=1ns",
          "calls.c.spurt_length=1ns",
          "calls.c.pause_length=0s"})
        .SetWarningHandler([](const std::string&) {});
    Simulate();
    EXPECT_EQ(Select("status, simulated_s", "runs"), Rows{"'complete',4.0"});
}

} // namespace
} // namespace ns3::mcptt
