// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-scenario-test.h"

#include "ns3/mcptt-csv-call-log.h"
#include "ns3/mcptt-csv-roster.h"
#include "ns3/mcptt-csv-sites.h"

namespace ns3::mcptt
{
namespace
{

using namespace std::string_literals;
using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::Not;

class CsvImport : public ScenarioFixture
{
  protected:
    CsvFile Write(const std::string& bytes, const std::string& name = "f.csv") const
    {
        const std::string path = m_folder + "/" + name;
        std::ofstream(path, std::ios::binary) << bytes;
        return {path};
    }

    std::vector<Site> Sites(const CsvFile& file)
    {
        CsvMap map;
        return ReadSites(file, map, m_warnings);
    }

    Roster People(const CsvFile& file)
    {
        CsvMap map;
        return ReadRoster(file, map, m_warnings);
    }

    /// The seconds from a log's first call to its second.
    double Gap(const std::string& first, const std::string& second)
    {
        const CsvFile file =
            Write("time;user;group;duration\n" + first + ";a;g;1\n" + second + ";a;g;1\n");
        return ReadCallLog(file, m_warnings).at(1).at.GetSeconds();
    }

    /// The key that names a file of this content.
    std::string Key(const std::string& kind, const std::string& bytes) const
    {
        return "csv." + kind + ".file = '" + Write(bytes, kind + ".csv").path + "'\n";
    }

    std::string ErrorIn(const std::string& kind, const std::string& bytes, const Rows& keys = {})
    {
        return ErrorOf(Key(kind, bytes) + CREW, keys);
    }

    static constexpr const char* IDEAL = "network.model = 'ideal'\n";
    static constexpr const char* ROSTER = "name,set,groups,x,y,floor_priority,aliases\n"
                                          "ann,fire,ops;all,10,20,3,chief\n"
                                          "bob,fire,ops,,,,\n"
                                          "cy,police,all,5,5,,\n";
    static constexpr const char* LOG = "time,user,type,to,duration\n"
                                       "10:00:04,bob,Group call,ops,1\n"
                                       "10:00:00,ann,group,ops,2\n"
                                       "10:00:10,cy,private,bob,8\n"
                                       "10:00:20,ann,first-to-answer,bob;cy,1\n"
                                       "10:00:26,bob,alert,ops,\n";

    Rows m_warnings;
};

TEST_F(CsvImport, FilesAsSpreadsheetsSaveThemReadAsTheCleanOne)
{
    std::string utf16;
    for (const char c : "name\tx\ty\r\nZo\xEB M\t1234.5\t-2\r\n"s)
    {
        utf16 += {c, '\0'};
    }
    for (const std::string& bytes : {
             "name,x,y\nZoë M,1234.5,-2\n"s,
             "\xEF\xBB\xBFname,x,y\r\nZoë M,1234.5,-2"s,
             "name,x,y\rZoë M,1234.5,-2\r"s,
             "\xFF\xFE" + utf16,
             utf16,
             '\0' + utf16.substr(0, utf16.size() - 1),
             "name;x;y\r\nZo\xEB M;1.234,5;-2\r\n"s,
             "sep=|\nname|x|y\nZoë M|1\u00A0234,5|\u22122\n"s,
             "Users, by name;;\n\n Call Sign ;X (km);Y_m;\n;;\n Zoë M ;1,2345;-2 m;\n\n"s,
             "\"name\",\"x\",\"y\"\n\"Zoë\r\nM\", \"1,234.50\" ,\"-2E+00\"\n"s,
         })
    {
        SCOPED_TRACE(bytes);
        const Roster roster = People(Write(bytes));
        ASSERT_EQ(roster.size(), 1);
        EXPECT_EQ(roster[0].name, "Zoë M");
        EXPECT_EQ(roster[0].position, Vector(1234.5, -2, 0));
    }
}

TEST_F(CsvImport, AGuessedCodePageDrawsAWarningUntilItIsNamed)
{
    CsvFile file = Write("name\nAnn\n\xA3ukasz\n");
    EXPECT_EQ(People(file)[1].name, "£ukasz");
    EXPECT_THAT(m_warnings, ElementsAre(AllOf(HasSubstr("f.csv:3: "), HasSubstr("\"encoding\""))));
    file.encoding = "windows-1250";
    EXPECT_EQ(People(file)[1].name, "Łukasz");
    EXPECT_EQ(m_warnings.size(), 1);
}

TEST_F(CsvImport, NamesThatOnlyLookAlikeDrawAWarningWhichAnErrorKeeps)
{
    People(Write("name,groups\na,Fire\nb,fire\nc,fire\n"));
    EXPECT_THAT(m_warnings, ElementsAre(HasSubstr(R"(:3: "fire" is another group than "Fire")")));
    EXPECT_THAT(ErrorIn("users", "name\nZoe\u0308\n", {"groups.ops.members=[Zoë]"}),
                AllOf(HasSubstr("unknown user"), HasSubstr("users.csv:2: an accent")));
}

TEST_F(CsvImport, OtherNumbersOrAKeySettleAThousandsMark)
{
    EXPECT_EQ(Sites(Write("x;y\n1,234;2,5\n"))[0].position.x, 1.234);
    EXPECT_EQ(Sites(Write("x;y\n1,234;2.5\n"))[0].position.x, 1234);
    EXPECT_EQ(Sites(Write("x;y\n1.234;2,5\n"))[0].position.x, 1234);
    EXPECT_EQ(Sites(Write("x,y\n1.234,2\n"))[0].position.x, 1.234);
    const std::string open = "x;y\n0;0\n1,234;2\n";
    EXPECT_THAT(ErrorIn("sites", open),
                AllOf(HasSubstr("sites.csv:3: x: \"1,234\" could be 1234 or 1.234"),
                      HasSubstr("\"decimal\"")));
    EXPECT_EQ(ErrorIn("sites", open, {"csv.sites.decimal=point"}), "accepted");
    EXPECT_THAT(Complete(), HasSubstr(R"(["1234m", "2m"])"));
}

TEST_F(CsvImport, CommonSpellingsOfADateAreTheSameMoment)
{
    for (const char* moment : {"2026-03-24 14:05:30",
                               "2026-03-24T14:05:30.000",
                               "2026/3/24 14:05:30",
                               "24.03.2026 14:05:30,0",
                               "24/03/26 14:05:30",
                               "3/24/2026 2:05:30 PM",
                               "24-Mar-2026 14:05:30",
                               "Tuesday, March 24th, 2026 2:05:30 p.m."})
    {
        EXPECT_EQ(Gap("2026-02-24 14:05", moment), 28 * 86400 + 30) << moment;
    }
    EXPECT_EQ(Gap("2026-03-29T01:59:00+01:00", "2026-03-29T01:00:00Z"), 60);
    EXPECT_EQ(Gap("12:00:00 AM", "1:00:00 AM"), 3600);
    EXPECT_EQ(Gap("1774361130,25", "1774361131"), 0.75);
    EXPECT_EQ(Gap("03/04/2026 10:00", "13/04/2026 10:00"), 10 * 86400);
    EXPECT_EQ(Gap("03/04/2026 10:00", "03/13/2026 10:00"), 9 * 86400);
}

TEST_F(CsvImport, AnAmbiguousLogNamesItsLineAndTheKeyThatSettlesIt)
{
    const std::vector<std::array<std::string, 3>> cases{
        {"03/04/2026 10:00:00,1", "date_order", "day-first"},
        {"46085.5,1", "units.time", "days"},
        {"14:05,1", "units.time", "min"},
        {"0,0:30", "units.duration", "s"},
    };
    for (const auto& [cells, key, value] : cases)
    {
        const std::string log = "user,group,time,duration\ncrew-1,ops," + cells;
        EXPECT_THAT(ErrorIn("calls", log), AllOf(HasSubstr("calls.csv:2: "), HasSubstr(key)));
        EXPECT_EQ(ErrorIn("calls", log, {"csv.calls." + key + "=" + value}), "accepted");
    }
    EXPECT_THAT(Complete(), HasSubstr("hold = \"30s\""));
}

TEST_F(CsvImport, ADateColumnAndAnEndGiveStartAndDuration)
{
    const auto log = ReadCallLog(Write("Date,Start time,End time,Caller,Talk group\n"
                                       "31.12.2025,23:59:00,23:59:01,a,g\n"
                                       "31.12.2025,23:59:50,23:59:50,a,g\n"
                                       "1.1.2026,00:00:10,00:00:12.5,a,g\n"),
                                 m_warnings,
                                 "2025-12-31 23:59:40");
    ASSERT_EQ(log.size(), 2);
    EXPECT_EQ(log[0].duration, MilliSeconds(20));
    EXPECT_EQ(log[1].at, Seconds(30));
    EXPECT_EQ(log[1].duration, MilliSeconds(2500));
}

TEST_F(CsvImport, BadFilesAreRefusedWithLineAndCause)
{
    const std::string log = "time,user,group,duration\n";
    const std::vector<std::array<std::string, 3>> cases{
        {"sites", "", ":1: there is no header row"},
        {"sites", "PK\x03\x04", ": this is a workbook"},
        {"sites", "x,y\n", ":1: there are no rows"},
        {"sites", "x,y\n1,5,2,5\n", ":2: this row has 4 cells"},
        {"sites", "x,y,name\n1,2,\"a\nb\"\n3,4,\"c\n", ":4: a cell begins with a quote"},
        {"sites", "x,y\n1,n/a\n", ":2: y: \"n/a\" is not a number"},
        {"sites", "x,y\n1,2 yd\n", ":2: y: \"2 yd\" has an unknown unit"},
        {"sites", "x,y\n1\n", ":2: a position needs both"},
        {"sites", "x,east,y\n1,1,1\n", ":1: both \"x\" and \"east\""},
        {"sites", "x,y,sectors\n1,1,2.5\n", ":2: sectors: \"2.5\" is not a whole number"},
        {"sites", "lat,lon\n48,10\n10,48\n", ":3: this is more than 300 km"},
        {"sites", "lat,lon\n98,10\n", ":2: latitude: \"98\" is not an angle"},
        {"sites", "x,y,lat,lon\n1,1\n,,48,10\n", ":3: some positions are in metres"},
        {"sites", "x,y,azimuth\n0,0,0\n0,0,90\n", ":3: this has the position of line 2"},
        {"users", "name\na\nb\na\n", ":4: name: \"a\" is on line 2 too"},
        {"users", "name\na\ncrew-1\n", ":3: the user name \"crew-1\" is used twice"},
        {"users", "name\na\x81\n", ":2: this is not text in UTF-8 or windows-1252"},
        {"users", "name,priority\na,1\nTotal,1\n", ":3: \"Total\" looks like a note or a sum"},
        {"users", "who,group\na,g\n", ":1: there is no column \"name\""},
        {"calls", log + "0,crew-1,ops,1\n1,crew-9,ops,1\n", ":3: unknown user \"crew-9\""},
        {"calls", log + "0,crew-1,ops\n", ":2: a call needs a \"duration\""},
        {"calls", log + "2026-02-30 10:00,a,g,1\n", ":2: time: \"2026-02-30 10:00\" is no date"},
        {"calls", log + "23:59:00,a,g,1\n0:01:00,a,g,1\n", ":3: time: \"0:01:00\" is over 12"},
        {"calls", log + "5,a,g,1\n10:00:00,a,g,1\n", ":3: time: \"10:00:00\" is a time of day"},
    };
    for (const auto& [kind, bytes, message] : cases)
    {
        EXPECT_THAT(ErrorIn(kind, bytes), HasSubstr(kind + ".csv" + message));
    }
    EXPECT_THAT(ErrorOf("csv.sites.file = 'none.csv'"), HasSubstr("cannot read none.csv"));
    EXPECT_THAT(ErrorIn("users", "name\na\n", {"csv.users.encoding=x"}),
                HasSubstr("unknown encoding"));
    EXPECT_THAT(ErrorIn("users", "name\na\n", {"csv.users.columns.nme=name"}),
                HasSubstr("did you mean \"name\"?"));
}

TEST_F(CsvImport, ForeignHeadersCanBeNamedAndOthersDrawAWarning)
{
    CsvFile file = Write("Rufname;Name;Gruppen\nFlorian 1;Meier;\"\"\"a, b\"\"; c\"\n");
    file.columns = {{"name", "Rufname"}, {"groups", "Gruppen"}};
    const Person person = People(file).at(0);
    EXPECT_EQ(person.name, "Florian 1");
    EXPECT_THAT(person.groups, ElementsAre("a, b", "c"));
    EXPECT_THAT(m_warnings, ElementsAre(HasSubstr("not read: \"Name\"")));
}

// On WGS 84, a degree at latitude 45 is 111,132 m north and 78,847 m east.
TEST_F(CsvImport, DegreesBecomeMetresEastAndNorthOfTheFirstSite)
{
    const auto sites = Sites(Write("lat;lon\n45;-3\n45°00'36\"N;3 W\n45,0;-2,99\n"));
    EXPECT_EQ(sites[0].position, Vector());
    EXPECT_LT(CalculateDistance(sites[1].position, {0, 1111.32, 0}), 0.01);
    EXPECT_LT(CalculateDistance(sites[2].position, {788.47, 0, 0}), 0.1);
    EXPECT_NEAR(Project({0, -179.99}, {0, 180}).x, 1113.19, 0.01);
    EXPECT_EQ(ErrorIn("sites", "lat,lon\n0,0.01\n", {"csv.origin=[0, 0]"}), "accepted");
    EXPECT_THAT(Complete(), HasSubstr(R"(["1113.195m", "0m"])"));
}

TEST_F(CsvImport, BearingsRunClockwiseFromNorthAndRowsAtOnePlaceAreSectors)
{
    const auto sites = Sites(Write("x,y,azimuth,Height [ft]\n"
                                   "0,0,0,100\n0,0,240,100\n0,0,120,100\n"
                                   "9,0,135\n9,0,315\n"));
    ASSERT_EQ(sites.size(), 2);
    EXPECT_EQ(sites[0].azimuth, 90);
    EXPECT_EQ(sites[0].sectors, 3);
    EXPECT_DOUBLE_EQ(sites[0].height.value(), 30.48);
    EXPECT_EQ(sites[1].azimuth, 315);
    EXPECT_EQ(sites[1].sectors, 2);
}

TEST_F(CsvImport, OverridesReachARostersSetsPeopleAndGroups)
{
    McpttHelper& mcptt = Read(IDEAL + Key("users", ROSTER) + "groups.red.members = ['fire']",
                              {"users.fire.floor_priority=7",
                               "users.police.people.cy.floor_priority=9",
                               "groups.ops.queueing=true"});
    EXPECT_EQ(mcptt.GetProfile("ann").floorPriority, 3);
    EXPECT_EQ(mcptt.GetProfile("bob").floorPriority, 7);
    EXPECT_EQ(mcptt.GetProfile("cy").floorPriority, 9);
    EXPECT_THAT(mcptt.GetProfile("bob").groups, ElementsAre("red", "ops"));
    EXPECT_TRUE(mcptt.GetGroup("ops").queueing);
    EXPECT_THAT(mcptt.GetAlias("chief").users, ElementsAre("ann"));
    EXPECT_THAT(m_scenario->GetWarnings(), IsEmpty());
}

TEST_F(CsvImport, ARostersSetStandsForItsUsersInActionsFaultsAndLists)
{
    const std::string toml = IDEAL + Key("users", ROSTER) + R"(
simulation.duration = "6s"
users.police.profile.PrivateCallList = ["fire"]
groups.all.document.on-network-recvonly = ["police"]
actions = [{at = "3s", user = "fire", do = "group-call", group = "ops"},
           {at = "5s", user = "fire", do = "hang-up"}]
faults = [{do = "drop", message = "BYE", from = "fire", count = 2}]
)";
    McpttHelper& mcptt = Read(toml);
    EXPECT_THAT(mcptt.GetProfile("cy").privateCallList, ElementsAre("ann", "bob"));
    EXPECT_THAT(mcptt.GetGroup("all").receiveOnly, ElementsAre("cy"));
    Read(Complete());
    Simulate();
    EXPECT_THAT(Select("caller", "calls ORDER BY 1"), ElementsAre("'ann'", "'bob'"));
    EXPECT_THAT(Select("entity", "messages WHERE event = 'drop' AND name = 'BYE' ORDER BY 1"),
                ElementsAre("'ann'", "'bob'"));
    EXPECT_THAT(ErrorOf(toml, {"actions.2={user='cy',do='private-call',to='fire'}"}),
                HasSubstr(R"("fire" is a set; name one user of it, such as "ann")"));
    EXPECT_THAT(ErrorIn("users", "name,set\nann,bob\nbob,x\n"),
                HasSubstr(R"("bob" is used twice)"));
}

TEST_F(CsvImport, AScriptHasTheRostersSetsToo)
{
    McpttHelper& mcptt = Read(IDEAL);
    AddRoster(mcptt, People(Write("name,set\nann,fire\ncy,police\nbob,fire\n")));
    mcptt.AddToSet("fire", "ann");
    EXPECT_THAT(mcptt.GetUserNames("fire"), ElementsAre("ann", "bob"));
    EXPECT_THROW(mcptt.AddToSet("ann", "bob"), InputError);
    EXPECT_THROW(mcptt.AddToSet("cf:main", "bob"), InputError);
}

TEST_F(CsvImport, ALogIsReplayedAlikeFromItsFileTheCompleteScenarioAndAScript)
{
    Read(IDEAL + Key("users", ROSTER) + Key("calls", LOG), {"simulation.warm_up=3s"});
    const std::string complete = Complete();
    EXPECT_THAT(complete, Not(HasSubstr("csv")));
    Simulate();
    Read(complete);
    EXPECT_EQ(Complete(), complete);
    Simulate();
    McpttHelper& mcptt = Read(IDEAL, {"simulation.warm_up=3s"});
    CsvMap map;
    AddRoster(mcptt, ReadRoster(Write(ROSTER), map, m_warnings));
    Replay(mcptt, ReadCallLog(Write(LOG), m_warnings));
    Simulate();
    for (const std::string run : {"1", "2", "3"})
    {
        const std::string where = " WHERE run_id = " + run;
        EXPECT_THAT(Select("requested_s, caller, type, outcome", "calls" + where),
                    ElementsAre("3.0,'ann','prearranged','established'",
                                "13.0,'cy','private','established'",
                                "23.0,'ann','first-to-answer','established'"));
        EXPECT_THAT(Select("round(ended_s - established_s)", "calls" + where + " AND call_id = 2"),
                    ElementsAre("8.0"));
        EXPECT_THAT(
            Select("round(time_s), talker, round(ended_s)",
                   "bursts" + where + " AND time_s < 22 ORDER BY time_s"),
            ElementsAre("3.0,'ann',5.0", "7.0,'bob',8.0", "14.0,'cy',18.0", "19.0,'bob',21.0"));
        EXPECT_THAT(Select("min(time_s)", "messages" + where + " AND name = 'MESSAGE'"),
                    ElementsAre("29.0"));
    }
}

TEST_F(CsvImport, CallsAfterTheRunsEndDrawOneWarning)
{
    Read(IDEAL + Key("users", ROSTER) + Key("calls", LOG), {"simulation.duration=10s"});
    EXPECT_THAT(m_scenario->GetWarnings(), ElementsAre(HasSubstr("the last 3 of 5 calls")));
}

TEST_F(CsvImport, PathsAreRelativeToTheScenarioFile)
{
    m_scenario.emplace(MCPTT_SOURCE_DIR "/examples/scenarios/town.toml");
    EXPECT_THAT(m_scenario->GetWarnings(), IsEmpty());
    EXPECT_TRUE(m_scenario->GetHelper().GetGroup("Feuerwehr Süd").HasMember("Dupont, René"));
}

} // namespace
} // namespace ns3::mcptt
