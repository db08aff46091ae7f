// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-scenario-test.h"

#include <sstream>

// After an outage of any length, of a user or of any function, the first press is granted within
// 5 s and is heard by all, and everyone is served again within a minute without a press.
// A sample of the matrix runs by default. MCPTT_FULL_MATRIX=1 runs all of it, and prints figures.
// MCPTT_FULL_MATRIX=races runs the presses within a second of an outage of up to two minutes.

namespace ns3::mcptt
{
namespace
{

constexpr double LONGEST_ACCESS = 5;
constexpr double LONGEST_RECOVERY = 60;
/// The call that the outage hits begins with a press of "talker" at this time.
constexpr double CALL_START = 10;
constexpr size_t SAMPLE_STRIDE = 23;

struct Outage
{
    std::string victim;
    double start;
    double length;
    double pressAfter; ///< From the end of the outage
    std::string presser;

    double GetEnd() const
    {
        return start + length;
    }
};

/// A system with the users "talker", "listener" and perhaps "third", who all talk in "ops".
struct Layout
{
    const char* name;
    std::vector<std::string> keys;
    std::vector<std::string> moreVictims{};
    bool pair = false;
    GroupCallOptions firstPress{}; ///< Of the press after the outage
    GroupCallOptions call{};       ///< Of the press before it
    Outage race{};                 ///< The one case that OutageRace runs
};

void
PrintTo(const Layout& layout, std::ostream* stream)
{
    *stream << layout.name;
}

const std::string PLAIN = R"(groups.ops.members = ["talker", "listener", "third"])";
const std::string PAIR = R"(groups.ops.members = ["talker", "listener"])";
const std::string TEMPORARY = R"(groups.own.members = ["talker", "third"]
groups.their.members = ["listener"]
groups.ops.constituents = ["own", "their"])";
const std::string CHAT = R"(groups.ops.type = "chat")";
const std::string ENDLESS = R"(timers.T4 = "24h")";
const std::string TCP = "sip.udp_limit = 0";
const std::string PARTNER = R"(systems.partner.delays = { main = "15ms" }
users.listener.home = "partner")";
const std::string SESSIONS = R"(users.talker.session = "pre-established"
users.listener.session = "pre-established")";
const std::string CELL = R"(network.model = "lte-fast")";
constexpr GroupCallOptions EMERGENCY{Priority::EMERGENCY, true};
constexpr GroupCallOptions BROADCAST{Priority::NORMAL, false, true};

const Layout LAYOUTS[] = {
    {"Prearranged", {PLAIN}},
    {"EndlessCall", {PLAIN, ENDLESS}},
    {"Pair", {PAIR}, {}, true},
    {"Queueing", {PLAIN, "groups.ops.queueing = true"}},
    {"Chat", {PLAIN, CHAT}},
    {"ChatPair", {PAIR, CHAT}, {}, true},
    {"Broadcast", {PLAIN}, {}, false, BROADCAST, BROADCAST},
    {"Temporary", {TEMPORARY}, {"ncf:main"}},
    {"EndlessTemporary", {TEMPORARY, ENDLESS}, {"ncf:main"}},
    {"TwoSystems", {PLAIN, PARTNER, ENDLESS}, {"pf:partner"}},
    {"TemporaryInTwoSystems",
     {TEMPORARY, PARTNER, R"(groups.their.home = "partner")"},
     {"ncf:main", "ncf:partner", "pf:partner"}},
    {"PreEstablished", {PLAIN, SESSIONS}},
    {"EndlessPreEstablished", {PLAIN, SESSIONS, ENDLESS}},
    {"PreEstablishedChat", {PLAIN, SESSIONS, CHAT}},
    {"EmergencyPress", {PLAIN}, {}, false, EMERGENCY},
    {"EmergencyState", {PLAIN}, {}, false, {}, EMERGENCY},
    {"Tcp", {PLAIN, TCP}},
    {"EndlessTcp", {PLAIN, TCP, ENDLESS}},
    {"Cell", {PLAIN, CELL}, {"cell:1"}},
    {"Mbms", {PLAIN, CELL, ENDLESS, "network.mbms = true"}, {"cell:1"}},
};

Layout
Race(const char* name, std::string_view layout, const Outage& outage)
{
    Layout race = *std::find_if(std::begin(LAYOUTS), std::end(LAYOUTS), [&](const Layout& known) {
        return known.name == layout;
    });
    race.name = name;
    race.race = outage;
    return race;
}

/// One case of each kind in which the first press crosses what the outage has left behind.
const Layout RACES[] = {
    Race("AKeptRequestOfAnEndedPressWins", "Temporary", {"cf:main", 10.015, 0.3, 0, "listener"}),
    Race("TheUsersOwnLostLegHasTheFloor", "Temporary", {"cf:main", 10.015, 2.5, 0, "talker"}),
    Race("TheTalkerWasNeverAnnounced", "Cell", {"cf:main", 10.03, 2.5, 0, "listener"}),
    Race("AnEndedPressAwaitedThisUser", "Pair", {"listener", 10.005, 2.5, 0, "listener"}),
    Race("TheOthersAreStillRejoining", "Prearranged", {"pf:main", 10.03, 31.8, 0.7, "talker"}),
    Race("TheOwnBroadcastIsStillEnding", "Broadcast", {"cf:main", 11, 0.3, 0, "talker"}),
    Race("TheListenersInviteHasBackedOff", "ChatPair", {"pf:main", 10.005, 9, 0, "listener"}),
    Race("TcpHoldsTheMembersAnswers", "Tcp", {"pf:main", 10.015, 9, 0, "talker"}),
    Race("TcpDeliversAnInviteThatTimedOut", "Tcp", {"cf:main", 10.005, 45, 0, "listener"}),
    Race("TcpDeliversOldPublications", "Tcp", {"cf:main", 0, 1000, 0, "listener"}),
    Race("TcpResetsTheReturnNotice", "EndlessTcp", {"cf:main", 60, 1000, 0, "talker"}),
};

std::vector<Outage>
ListOutages(const Layout& layout)
{
    std::vector<std::string> victims{"talker", "listener", "pf:main", "cf:main"};
    victims.insert(victims.end(), layout.moreVictims.begin(), layout.moreVictims.end());
    std::vector<Outage> outages;
    for (const std::string& victim : victims)
    {
        // From the start, while registering, at three moments of the set-up, in the burst, in the
        // hang time, and after it.
        for (const double start : {0., 0.03, 10.005, 10.015, 10.03, 11., 20., 60.})
        {
            // Around T1 of the floor, a SIP transaction, TCP's patience and a session refresh.
            for (const double length : {0.3, 2.5, 9., 31.8, 45., 110., 1000., 7200.})
            {
                for (const double after : {0., 0.7, LONGEST_RECOVERY})
                {
                    outages.push_back({victim, start, length, after, "talker"});
                    outages.push_back({victim, start, length, after, "listener"});
                }
            }
        }
    }
    return outages;
}

class OutageMatrix : public ScenarioFixture, public testing::WithParamInterface<Layout>
{
  protected:
    /// Returns the access time of the first press, if it was granted.
    std::optional<double> Try(const Outage& outage)
    {
        const Layout& layout = GetParam();
        McpttHelper& mcptt = Read(Describe(outage));
        const Time pressed = Seconds(outage.GetEnd() + outage.pressAfter);
        const bool chat = mcptt.GetGroup("ops").chat;
        Rows users{"talker", "listener", "third"};
        users.resize(layout.pair ? 2 : 3);
        for (const std::string& user : chat&& pressed > Seconds(1) ? users : Rows())
        {
            Simulator::Schedule(Seconds(1),
                                [client = mcptt.GetClient(user)] { client->CallGroup("ops"); });
        }
        // The talker lets go within the outage, so that the server may not learn of it.
        if (const double hold = std::min(3., outage.GetEnd() - CALL_START - 0.1); hold > 0)
        {
            mcptt.Press(Seconds(CALL_START), "talker", "ops", Seconds(hold), layout.call);
        }
        mcptt.Press(pressed, outage.presser, "ops", Seconds(LONGEST_ACCESS + 5), layout.firstPress);
        mcptt.Install();

        std::vector<FloorRequestRecord> presses;
        std::vector<Time> answers;
        Names heard;
        for (const std::string& user : users)
        {
            Listen<FloorRequestRecord>(mcptt, user, "FloorRequest", [&](const auto& press) {
                if (press.pressed == pressed)
                {
                    presses.push_back(press);
                    answers.push_back(Simulator::Now());
                }
            });
            Listen<ReceptionRecord>(mcptt,
                                    user,
                                    "Reception",
                                    [&heard, user, pressed](const auto& got) {
                                        if (got.framesPlayed > 0 && got.lastSpoken > pressed)
                                        {
                                            heard.insert(user);
                                        }
                                    });
        }
        if (outage.pressAfter == LONGEST_RECOVERY)
        {
            Simulator::Schedule(pressed - TimeStep(1),
                                [&] { ExpectAllServed(mcptt, users, chat); });
        }
        mcptt.Run(pressed + Seconds(LONGEST_ACCESS + 6));
        for (const auto& entity : mcptt.GetEntities())
        {
            entity->FlushMeasurements();
        }
        m_scenario.reset();
        Simulator::Destroy();

        EXPECT_EQ(presses.size(), 1U);
        if (!presses.empty() && IsExcused(outage, presses[0]))
        {
            ++m_excused;
            return std::nullopt;
        }
        if (presses.empty() || presses[0].outcome > FloorRequestRecord::QUEUED_GRANTED)
        {
            ADD_FAILURE() << "not granted: " << (presses.empty() ? "" : presses[0].cause);
            return std::nullopt;
        }
        const double access = (answers[0] - pressed).GetSeconds();
        EXPECT_LT(access, LONGEST_ACCESS);
        heard.insert(outage.presser);
        EXPECT_THAT(heard, testing::UnorderedElementsAreArray(users));
        return access;
    }

    static std::string Describe(const Outage& outage)
    {
        std::ostringstream toml;
        toml.precision(10);
        toml << "simulation.duration = \"" << outage.GetEnd() + outage.pressAfter + 20 << "s\"\n";
        toml << "simulation.warm_up = \"10ms\"\n"; // All are switched on within it.
        const auto& keys = GetParam().keys;
        if (std::find(keys.begin(), keys.end(), CELL) == keys.end())
        {
            toml << "network.model = \"ideal\"\n";
        }
        for (const char* user : {"talker", "listener", "third"})
        {
            toml << "users." << user << ".position = [\"100m\", \"0m\"]\n";
        }
        for (const std::string& key : keys)
        {
            toml << key << "\n";
        }
        toml << "faults = [{ do = \"outage\", entity = \"" << outage.victim << "\", start = \""
             << outage.start << "s\", end = \"" << outage.GetEnd() << "s\" }]\n";
        return toml.str();
    }

    size_t m_excused = 0;

  private:
    /// Denials that are right, since the server has not yet heard from another user.
    static bool IsExcused(const Outage& outage, const FloorRequestRecord& press)
    {
        const std::string_view cause = press.cause;
        const bool otherWasOut =
            outage.victim != outage.presser && outage.victim.find(':') == std::string::npos;
        const bool aloneAsYet = GetParam().pair && otherWasOut && outage.pressAfter == 0 &&
                                cause == "only one participant";
        const bool inBroadcast = GetParam().call.broadcast && outage.presser == "listener" &&
                                 outage.pressAfter < 1 &&
                                 (cause == "receive only" || press.contended);
        return aloneAsYet || inBroadcast;
    }

    template <typename Record>
    static void Listen(McpttHelper& mcptt,
                       const std::string& user,
                       const char* source,
                       std::function<void(const Record&)> sink)
    {
        mcptt.GetClient(user)->TraceConnectWithoutContext(
            source,
            MakeBoundCallback(&Pass<Record>, std::make_shared<decltype(sink)>(std::move(sink))));
    }

    template <typename Record>
    static void Pass(std::shared_ptr<std::function<void(const Record&)>> sink, const Record& record)
    {
        (*sink)(record);
    }

    /// All are registered and affiliated, and a call has either all of them or has ended.
    static void ExpectAllServed(McpttHelper& mcptt, const Rows& users, bool chat)
    {
        const bool ongoing = chat || mcptt.GetClient("talker")->IsInCall("ops");
        for (const std::string& user : users)
        {
            const Ptr<Client> client = mcptt.GetClient(user);
            EXPECT_TRUE(client->IsReady() && client->IsAffiliated("ops")) << user;
            EXPECT_EQ(client->IsInCall("ops"), ongoing) << user;
        }
    }
};

TEST_P(OutageMatrix, TheFirstPressIsGrantedAndAllAreServedAgain)
{
    const char* wanted = std::getenv("MCPTT_FULL_MATRIX");
    const bool full = wanted != nullptr;
    const bool onlyRaces = full && std::string_view(wanted) == "races";
    const std::vector<Outage> outages = ListOutages(GetParam());
    std::vector<double> times;
    for (size_t i = 0; i < outages.size(); i += full ? 1 : SAMPLE_STRIDE)
    {
        const Outage& outage = outages[i];
        const double pressed = outage.GetEnd() + outage.pressAfter;
        if (pressed <= 1 && GetParam().keys.back() == CHAT) // Nobody has asked to join yet.
        {
            continue;
        }
        if (onlyRaces && (outage.pressAfter > 1 || outage.length > 120))
        {
            continue;
        }
        SCOPED_TRACE(testing::Message()
                     << outage.victim << " is out from " << outage.start << " s for "
                     << outage.length << " s, and " << outage.presser << " presses "
                     << outage.pressAfter << " s later");
        if (const auto access = Try(outage))
        {
            times.push_back(*access);
        }
    }
    ASSERT_FALSE(times.empty());
    if (full)
    {
        std::sort(times.begin(), times.end());
        const auto over = [&](double limit) {
            return times.end() - std::upper_bound(times.begin(), times.end(), limit);
        };
        std::cout << GetParam().name << ": " << times.size() << " granted, " << over(0.3)
                  << " after more than 0.3 s, " << over(3)
                  << " after more than 3 s, the last after " << times.back() << " s; " << m_excused
                  << " rightly denied\n";
    }
}

INSTANTIATE_TEST_SUITE_P(Recovery,
                         OutageMatrix,
                         testing::ValuesIn(LAYOUTS),
                         testing::PrintToStringParamName());

class OutageRace : public OutageMatrix
{
};

TEST_P(OutageRace, TheFirstPressIsGrantedAndHeard)
{
    EXPECT_TRUE(Try(GetParam().race));
}

INSTANTIATE_TEST_SUITE_P(Races,
                         OutageRace,
                         testing::ValuesIn(RACES),
                         testing::PrintToStringParamName());

} // namespace
} // namespace ns3::mcptt
