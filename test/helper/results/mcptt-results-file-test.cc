// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-results-fixture.h"

#include "ns3/mcptt-access-network.h"
#include "ns3/mcptt-pcap-recorder.h"
#include "ns3/mcptt-results-ladder.h"

#include <csignal>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

namespace ns3::mcptt
{
namespace
{

using ::testing::HasSubstr;

const Labels INVITE{Protocol::SIP, "INVITE", CallId{1}};
const Labels VOICE{Protocol::RTP, "RTP", CallId{1}};

class ResultsFileTest : public ResultsFixture
{
  protected:
    void BeginAt(ResultsDetail detail)
    {
        ResultsOptions options;
        options.detail = detail;
        Begin(options);
    }

    /// More rows than fit in one batch.
    void ReportManyTimers()
    {
        const Scope scope = ScopeOf("a");
        for (int i = 0; i < 60'000; ++i)
        {
            scope.Report(TimerRecord{CALL, "T1", TimerRecord::START});
        }
    }

    /// Runs `body` in a process of its own, which exits with 0 if the body passes.
    static pid_t Spawn(const std::function<void()>& body)
    {
        const pid_t child = fork();
        if (child == 0)
        {
            EXPECT_NO_THROW(body());
            _exit(HasFailure() ? 1 : 0);
        }
        return child;
    }

    static int Wait(pid_t child)
    {
        int status = -1;
        waitpid(child, &status, 0);
        return status;
    }

    std::string Summary(SummaryFormat format = SummaryFormat::TEXT,
                        std::optional<int64_t> run = {}) const
    {
        std::ostringstream out;
        PrintSummary(m_path, out, format, run);
        return out.str();
    }

    std::string Ladder(int64_t call = 1, const LadderOptions& options = {}) const
    {
        std::ostringstream out;
        PrintLadder(m_path, call, out, options);
        return out.str();
    }

    void ExpectRefused(const std::string& cause)
    {
        const std::string before = ReadFile(m_path);
        EXPECT_THAT([&] { Begin(); }, FailsWith<InputError>(cause));
        EXPECT_THAT([&] { Summary(); }, FailsWith<InputError>(cause));
        EXPECT_THAT([&] { Ladder(); }, FailsWith<InputError>(cause));
        EXPECT_EQ(ReadFile(m_path), before);
        EXPECT_EQ(Files(), Rows{"results.db"});
    }
};

TEST_F(ResultsFileTest, RunsAddUpInOneFileEachWithItsStatus)
{
    ResultsOptions options;
    options.scenario = "[users.\"o'neil\"]";
    options.parameters = {{"a.b", "1"}, {"a.b", "'); DROP TABLE runs; --"}};
    Begin(options);
    EXPECT_EQ(Select("status", "runs"), Rows{"'running'"});
    FinishAt(1500);
    Begin();
    FinishAt(2000, RunStatus::INTERRUPTED);
    Begin();
    m_results.reset();
    EXPECT_EQ(Select("run_id,status,simulated_s,scenario", "runs"),
              (Rows{"1,'complete',1.5,'[users.\"o''neil\"]'",
                    "2,'interrupted',2.0,NULL",
                    "3,'failed',0.0,NULL"}));
    EXPECT_EQ(Select("key,value", "run_parameters"), Rows{"'a.b','''); DROP TABLE runs; --'"});
    EXPECT_EQ(Select("count(*),count(samples)", "kpi_summary"), Rows{"18,12"});
    EXPECT_EQ(Select("user_version,application_id", "pragma_user_version, pragma_application_id"),
              Rows{"3," + std::to_string(0x4D435054)});
    EXPECT_EQ(Select("run_id,entity,time_s,utilisation,queue_length", "server_load"), Rows{});
    EXPECT_EQ(Files(), Rows{"results.db"});
}

TEST_F(ResultsFileTest, FinishAfterTheSimulatorIsGoneFailsTheRun)
{
    Begin();
    Report(1000, "a", Attempt(1, "a", 1000));
    Simulator::Run();
    Simulator::Destroy();
    EXPECT_THAT([&] { m_results->Finish(); }, FailsWith<RunError>("before Simulator::Destroy"));
    EXPECT_EQ(Select("status", "runs"), Rows{"'failed'"});
    ScopeOf("a").Report(CallEndRecord{CALL});
    EXPECT_EQ(Select("ended_s", "calls"), Rows{"NULL"});
}

TEST_F(ResultsFileTest, TwoProcessesCreateAndWriteOneFileAtOnce)
{
    const auto run = [this] {
        Begin();
        ReportManyTimers();
        FinishAt(1);
    };
    const pid_t first = Spawn(run);
    const pid_t second = Spawn(run);
    EXPECT_EQ(Wait(first), 0);
    EXPECT_EQ(Wait(second), 0);
    EXPECT_EQ(Select("status,count(*)", "runs JOIN timer_events USING (run_id) GROUP BY run_id"),
              (Rows{"'complete',60000", "'complete',60000"}));
    EXPECT_EQ(Files(), Rows{"results.db"});
}

TEST_F(ResultsFileTest, AKillInTheMiddleOfAWriteLeavesEarlierRunsWhole)
{
    Begin();
    ReportManyTimers();
    FinishAt(1);
    Wait(Spawn([this] {
        Begin();
        const sql::Database database(m_path, sql::Database::WRITE);
        database.Execute("PRAGMA cache_size = 1; BEGIN; UPDATE stored_timer_events SET time = 9");
        raise(SIGKILL);
    }));
    EXPECT_EQ(Files().size(), 2U);
    EXPECT_THAT(Summary(), HasSubstr("Run 2: running, seed 1, run number 1\nThis run is unfin"));
    EXPECT_EQ(Select("count(*)", "timer_events WHERE time_s = 0"), Rows{"60000"});
}

TEST_F(ResultsFileTest, AFullDiskStopsTheSimulationAndKeepsEarlierRuns)
{
    Begin();
    FinishAt(1);
    const pid_t child = Spawn([this] {
        const rlimit limit{300'000, 300'000};
        setrlimit(RLIMIT_FSIZE, &limit);
        signal(SIGXFSZ, SIG_IGN);
        Begin();
        At(1000, [this] { ReportManyTimers(); });
        EXPECT_THAT([this] { FinishAt(9000); }, FailsWith<RunError>("results.db: disk"));
        EXPECT_EQ(Simulator::Now(), Seconds(1));
    });
    EXPECT_EQ(Wait(child), 0);
    EXPECT_EQ(Select("status", "runs"), (Rows{"'complete'", "'failed'"}));
    EXPECT_EQ(Select("integrity_check", "pragma_integrity_check"), Rows{"'ok'"});
}

TEST_F(ResultsFileTest, AReadOnlyFolderCanBeReadButNotWritten)
{
    Begin();
    FinishAt(1);
    namespace fs = std::filesystem;
    fs::permissions(m_path, fs::perms(0666));
    fs::permissions(m_folder, fs::perms(0555));
    const pid_t child = Spawn([this] {
        constexpr uid_t NOBODY = 65534; // Permissions do not bind root
        ASSERT_TRUE(geteuid() != 0 || seteuid(NOBODY) == 0);
        EXPECT_THAT(Summary(), HasSubstr("Run 1: complete"));
        EXPECT_THAT([this] { Begin(); }, FailsWith<InputError>("writable"));
        m_path += "2";
        EXPECT_THAT([this] { Begin(); }, FailsWith<InputError>("writable"));
    });
    EXPECT_EQ(Wait(child), 0);
    fs::permissions(m_folder, fs::perms::owner_all);
}

TEST_F(ResultsFileTest, TextIsRefused)
{
    std::ofstream(m_path) << "x";
    ExpectRefused("is not a results database");
}

TEST_F(ResultsFileTest, AnotherDatabaseIsRefused)
{
    sql::Database(m_path, sql::Database::CREATE)
        .Execute("PRAGMA journal_mode = WAL; CREATE TABLE runs (x)");
    ExpectRefused("another program's");
}

TEST_F(ResultsFileTest, ANewerFormatIsRefused)
{
    Begin();
    FinishAt(1);
    sql::Database(m_path, sql::Database::WRITE).Execute("PRAGMA user_version = 999");
    ExpectRefused("format version 999");
}

TEST_F(ResultsFileTest, AFolderIsRefused)
{
    std::filesystem::create_directory(m_path);
    EXPECT_THAT([&] { Begin(); }, FailsWith<InputError>("is a folder"));
}

TEST_F(ResultsFileTest, ReadingCreatesAndChangesNothing)
{
    EXPECT_THAT([&] { Summary(); }, FailsWith<InputError>("does not exist"));
    EXPECT_EQ(Files(), Rows{});
    Begin();
    FinishAt(1);
    const std::string before = ReadFile(m_path);
    EXPECT_THAT([&] { Summary(SummaryFormat::TEXT, 7); }, FailsWith<InputError>("no run 7"));
    EXPECT_THAT([&] { Ladder(); }, FailsWith<InputError>("no call 1"));
    Summary();
    EXPECT_EQ(ReadFile(m_path), before);
}

TEST_F(ResultsFileTest, MessagesNameTheirPeersAndTheCausesOfDrops)
{
    Begin();
    const Port& port = AddHost("zoë");
    const Endpoint function = AddHost("pf:main").GetLocal();
    Send(0, "zoë", "pf:main", INVITE);
    Send(0, "zoë", "pf:main", VOICE);
    At(20, [&] { port.Send({function.address, 9}, MakeDatagram("", {Protocol::FLOOR, "x"})); });
    At(40, [&] { port.Send({0x01020304, 9}, MakeDatagram("", {Protocol::FLOOR, "x"})); });
    FinishAt(100);
    EXPECT_EQ(
        Select("time_s,entity,event,peer,protocol,name,bytes,ip_bytes,call_id,cause", "messages"),
        (Rows{"0.0,'zoë','tx','pf:main','sip','INVITE',5,33,1,NULL",
              "0.01,'pf:main','rx','zoë','sip','INVITE',5,33,1,NULL",
              "0.02,'zoë','tx','pf:main','floor','x',0,28,NULL,NULL",
              "0.03,'pf:main','drop','zoë','floor','x',0,28,NULL,'port closed'",
              "0.04,'zoë','tx','1.2.3.4','floor','x',0,28,NULL,NULL",
              "0.04,'zoë','drop','1.2.3.4','floor','x',0,28,NULL,'no route'"}));
}

TEST_F(ResultsFileTest, AnAddressGainedDuringTheRunHasItsOwnersName)
{
    Begin();
    const Port& port = AddHost("a");
    AddHost("pf:main");
    std::vector<std::unique_ptr<Port>> media;
    while (m_transports["pf:main"]->GetAddresses().size() == 1)
    {
        media.push_back(m_transports["pf:main"]->OpenMedia([](auto&&...) {}));
    }
    port.Send(media.back()->GetLocal(), MakeDatagram("", INVITE));
    FinishAt(100);
    EXPECT_EQ(Select("entity,peer", "messages"), (Rows{"'a','pf:main'", "'pf:main','a'"}));
}

TEST_F(ResultsFileTest, TwoEntitiesWithOneAddressAreRefused)
{
    Begin();
    AddHost("a");
    m_network = CreateObject<DirectNetwork>();
    EXPECT_THAT([&] { AddHost("b"); }, FailsWith<InputError>("10.0.0.1"));
}

TEST_F(ResultsFileTest, DetailChoosesWhatIsRecorded)
{
    for (const auto detail : {ResultsDetail::KPI, ResultsDetail::SIGNALLING, ResultsDetail::MEDIA})
    {
        const int64_t now = Simulator::Now().GetMilliSeconds();
        BeginAt(detail);
        AddHost("a");
        AddHost("b");
        Send(now, "a", "b", INVITE);
        Send(now, "a", "b", VOICE);
        Report(now, "a", Attempt(1, "a", now));
        Report(now, "a", TransitionRecord{CALL, "floor", "U: x", "U: y", "press", "6.2.4"});
        Report(now, "a", TimerRecord{CallId::NONE, "T101", TimerRecord::EXPIRE});
        FinishAt(now + 100);
    }
    EXPECT_EQ(Select("run_id,count(*)", "messages GROUP BY run_id"), (Rows{"2,2", "3,4"}));
    EXPECT_EQ(Select("run_id,time_s,entity,call_id,machine,from_state,to_state,event,clause",
                     "transitions WHERE run_id < 3"),
              Rows{"2,0.1,'a',1,'floor','U: x','U: y','press','6.2.4'"});
    EXPECT_EQ(Select("run_id,time_s,entity,call_id,timer,event", "timer_events WHERE run_id < 3"),
              Rows{"2,0.1,'a',NULL,'T101','expire'"});
    EXPECT_THAT([&] { Ladder(1, {1, {}}); }, FailsWith<InputError>("run 1 has no messages"));
}

TEST_F(ResultsFileTest, CellLoadIsRecordedAtEveryDetail)
{
    struct Loaded : AccessNetwork
    {
        using AccessNetwork::m_cellLoadTrace;

        Transports DoInstall(const NodeContainer& /* functions */) override
        {
            return {};
        }
    };

    BeginAt(ResultsDetail::KPI);
    const auto network = CreateObject<Loaded>();
    m_results->Watch(Ptr<AccessNetwork>(network));
    At(500, [&] { network->m_cellLoadTrace({2, 0.25, 0.5, 7}); });
    FinishAt(1000);
    EXPECT_EQ(Select("time_s,cell,uplink_share,downlink_share,users", "cell_load"),
              Rows{"0.5,2,0.25,0.5,7"});
}

TEST_F(ResultsFileTest, SummaryPrintsATableOrJson)
{
    using F = FloorRequestRecord;
    ResultsOptions options;
    options.parameters = {{"name", "a \"b\"\n"}};
    Begin(options);
    for (const auto outcome : {F::GRANTED, F::GRANTED, F::FAILED, F::DENIED})
    {
        Report(22, "a", F{CALL, Seconds(0), outcome});
    }
    FinishAt(1000);
    Begin();
    FinishAt(1000);
    EXPECT_THAT(Summary(SummaryFormat::TEXT, 1), ::testing::EndsWith(R"(
KPI                samples  misses  p50 ms  p95 ms  p99 ms  p99.9 ms  limit ms  required     met  result
access                   3       1    22.0   never   never     never       300      95 %  66.6 %    FAIL
emergency-access         0       0       -       -       -         -       300      99 %       -       -
end-to-end-access        0       0       -       -       -         -      1000     100 %       -       -
mouth-to-ear             0       0       -       -       -         -       300      95 %       -       -
late-entry               0       0       -       -       -         -       150      95 %       -       -
clipping                 0       0       -       -       -         -        20      95 %       -       -

Call attempts: none
Requests reported apart: 1 denied

Verdict: FAIL
  The run fails in access (66.66 % met, 95 % required).
  Too few samples to be sure of: access.
  Not tested, for want of samples: emergency-access, end-to-end-access, mouth-to-ear, late-entry, clipping, availability.
)"));
    const sql::Database database(m_path, sql::Database::READ);
    sql::Statement json(database,
                        "SELECT json_extract(?, '$.runs[0].parameters.name', "
                        "'$.runs[0].kpis[0].p50_ms', '$.runs[0].kpis[0].pass', "
                        "'$.runs[0].kpis[0].apart', '$.runs[1].run_id', '$.runs[1].kpis[4].pass')");
    json.With({Summary(SummaryFormat::JSON)}).Next();
    EXPECT_EQ(json.Text(0), R"(["a \"b\"\n",22.0,false,{"denied":1},2,null])");
}

TEST_F(ResultsFileTest, LadderShowsEachMessageOnceAndMarksLosses)
{
    BeginAt(ResultsDetail::MEDIA);
    AddHost("zoë");
    AddHost("pf:main");
    AddHost("b");
    Report(0, "zoë", Attempt(1, "zoë", 0));
    Send(0, "zoë", "pf:main", INVITE);
    Send(10, "pf:main", "b", INVITE);
    Send(15, "pf:main", "b", {Protocol::SIP, "BYE", CallId{2}});
    m_transports["b"]->SetFilter([](const DatagramRecord&) { return true; });
    Send(20, "b", "pf:main", {Protocol::SIP, "200 INVITE", CALL});
    Send(60, "pf:main", "b", INVITE);
    Send(100, "pf:main", "zoë", VOICE);
    Send(120, "pf:main", "zoë", VOICE);
    FinishAt(1000);
    EXPECT_EQ(Ladder(), R"(Run 1, call 1: prearranged, from zoë to ops, pending

      time_s  zoë       pf:main   b
    0.000000  |-------->|         |  INVITE
    0.010000  |         |-------->|  INVITE
    0.020000  |         |X--------|  200 INVITE (lost: fault)
    0.060000  |         |-------->|  INVITE
    0.100000  |<--------|         |  RTP x2, until 0.120000
)");
}

TEST_F(ResultsFileTest, LadderOfTwoThousandMembersStaysSmall)
{
    Begin();
    AddHost("chief");
    AddHost("pf:main");
    AddHost("cf:main");
    Report(0, "chief", Attempt(1, "chief", 0));
    Send(0, "chief", "pf:main", INVITE);
    for (int i = 1; i <= 2000; ++i)
    {
        const std::string member = "m" + std::to_string(i);
        AddHost(member);
        Send(20, "cf:main", "pf:main", INVITE);
        Send(30, "pf:main", member, INVITE);
    }
    FinishAt(1000);
    EXPECT_THAT(Ladder(), HasSubstr("m1        m2        m3        1997 others\n"));
    EXPECT_THAT(Ladder(1, {{}, {"m77"}}), ::testing::EndsWith(R"(
      time_s  chief     pf:main   cf:main   m77       1999 others
    0.000000  |-------->|         |         |         |  INVITE
    0.020000  |         |<--------|         |         |  INVITE x2000
    0.030000  |         |---------------------------->|  INVITE x1999
    0.030000  |         |------------------>|         |  INVITE
)"));
    EXPECT_THAT([&] { Ladder(1, {{}, {"m0"}}); }, FailsWith<InputError>("m0"));
}

class PcapRecorderTest : public ResultsFixture
{
  protected:
    /// Captures one datagram of three bytes, sent at 1.5 s.
    void Capture(const std::string& path)
    {
        PcapRecorder recorder(path);
        const Ptr<Transport> transport = m_network->CreateTransport();
        recorder.Watch(transport);
        const auto port = transport->Open(SIP_PORT, [](auto&&...) {});
        At(1500, [&] { port->Send({0x0A000002, 10000}, MakeDatagram("abc", INVITE)); });
        Simulator::Run();
        recorder.Finish();
    }

    std::string m_capture = m_folder + "/run.pcap";
};

TEST_F(PcapRecorderTest, PacketsHaveTheHeadersOfRfc791AndRfc768)
{
    Capture(m_capture);
    // IP: 4500 + 001f + 0001 + 4011 + 0a00 + 0001 + 0a00 + 0002 = 9934, whose complement is 66cb.
    // UDP: 1403 + 0011 + 000b (pseudo-header) + 13c4 + 2710 + 000b + 6162 + 6300 = 1361 with its
    // carry, whose complement is ec9e.
    using namespace std::string_literals;
    EXPECT_EQ(ReadFile(m_capture).substr(20),
              "\x65\0\0\0"                           // Raw IP
              "\1\0\0\0\x20\xa1\x07\0"               // 1 s and 500,000 microseconds
              "\x1f\0\0\0\x1f\0\0\0"                 // 31 bytes
              "\x45\0\0\x1f\0\1\0\0\x40\x11\x66\xcb" // IPv4
              "\x0a\0\0\1\x0a\0\0\2"                 // Its addresses
              "\x13\xc4\x27\x10\0\x0b\xec\x9e"       // UDP
              "abc"s);
}

TEST_F(PcapRecorderTest, OnlyACaptureIsReplacedAndOnlyByARunThatStarts)
{
    Capture(m_capture);
    const std::string old = ReadFile(m_capture);
    {
        const PcapRecorder unused(m_capture);
    }
    EXPECT_EQ(ReadFile(m_capture), old);
    PcapRecorder(m_capture).Finish();
    EXPECT_EQ(ReadFile(m_capture).size(), 24U);

    PcapRecorder sameName(m_path);
    Begin();
    FinishAt(2000);
    EXPECT_THAT([&] { sameName.Finish(); }, FailsWith<RunError>("not a pcap"));
    EXPECT_THAT([&] { Capture(m_path); }, FailsWith<InputError>("not a pcap"));
    EXPECT_EQ(Select("status", "runs"), Rows{"'complete'"});
}

TEST_F(PcapRecorderTest, AFileThatCannotBeWrittenIsAnError)
{
    EXPECT_THAT([&] { Capture(m_folder); }, FailsWith<InputError>("is a folder"));
    EXPECT_THAT([&] { Capture(m_folder + "/no/x"); }, FailsWith<InputError>("No such file"));
    EXPECT_THAT([&] { Capture("/dev/full"); }, FailsWith<RunError>("No space left"));
}

} // namespace
} // namespace ns3::mcptt
