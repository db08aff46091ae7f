// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-scenario-test.h"

namespace ns3::mcptt
{
namespace
{

using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::StartsWith;

struct Mistake
{
    const char* input;
    const char* place;
    const char* advice;
};

class ScenarioErrors : public ScenarioFixture
{
  protected:
    /// Each input continues [groups.ops], from line 6.
    void ExpectInFile(const std::vector<Mistake>& mistakes)
    {
        for (const auto& [input, place, advice] : mistakes)
        {
            EXPECT_THAT(ErrorOf(CREW + std::string(input)),
                        AllOf(StartsWith(std::string("s.toml:") + place), HasSubstr(advice)));
        }
    }
};

// clang-format off
TEST_F(ScenarioErrors, AnUnknownKeyGivesItsLineAndTheNearest)
{
    ExpectInFile({
        {"queuing = true", "6: groups.ops.queuing: ", "did you mean \"queueing\""},
        {"[simulaton]", "6: simulaton: ", "did you mean \"simulation\""},
        {"[timers]\n\nsipt1 = '1s'", "8: timers.sipt1: ", "did you mean \"SipT1\""},
        {"document = {hang-timer = '1s'}", "6: groups.ops.document.hang-timer: ", "\"on-network-hang-timer\""},
        {"[[actions]]\ndo = 'hang-up'\nuser = 'crew'\nhold = '1s'", "9: actions.0.hold: ", "unknown key"},
        {"[[faults]]\ndo = 'outage'\nentity = 'crew'\ncount = 1", "9: faults.0.count: ", "unknown key"},
        {"\"\" = 1", "6: groups.ops.\"\": ", "unknown key"},
    });
}

TEST_F(ScenarioErrors, AnUnknownNameGivesItsLineAndTheNearest)
{
    ExpectInFile({
        {"[groups.b]\nmembers = [\n'crew-1',\n'crow']", "9: groups.b.members.1: ", "did you mean \"crew\""},
        {"home = 'mian'", "6: groups.ops.home: ", "\"main\""},
        {"[users.a]\nanswer = 'manuel'", "7: users.a.answer: ", "did you mean \"manual\""},
        {"[users.a]\nprofile.ImplicitAffiliations = ['op']", "7: users.a.profile.ImplicitAffiliations.0: ", "\"ops\""},
        {"[[actions]]\nuser = 'crew'\ndo = 'hangup'", "8: actions.0.do: ", "did you mean \"hang-up\""},
        {"[[actions]]\ndo = 'ptt'\nuser = 'crew-4'", "8: actions.0.user: ", "did you mean \"crew-1\""},
        {"[[actions]]\ndo = 'ptt'\nuser = 'crew'\ngroup = 'opps'", "9: actions.0.group: ", "\"ops\""},
        {"[[faults]]\ndo = 'drop'\nmessage = '200 invite'", "8: faults.0.message: ", "did you mean \"200 INVITE\""},
        {"[[faults]]\ndo = 'drop'\nmessage = 'ACK'\nto = 'pf:man'", "9: faults.0.to: ", "did you mean \"pf:main\""},
    });
}

TEST_F(ScenarioErrors, ASystemsNameMustFitInASessionIdentity)
{
    const std::string table = "[systems." + std::string(181, 'x') + "]";
    ExpectInFile({{table.c_str(), "6: ", "180 bytes"}});
}

TEST_F(ScenarioErrors, AQuantityNeedsItsUnitAndRange)
{
    ExpectInFile({
        {"patience = 5", "6: groups.ops.patience: ", "needs a unit"},
        {"patience = '5'", "6: ", "needs a unit"},
        {"patience = '5m'", "6: ", "unknown unit \"m\""},
        {"patience = '1,5s'", "6: ", "decimal point"},
        {"patience = ''", "6: ", "expected a number"},
        {"patience = ['1s']", "6: ", "expected a number"},
        {"patience = '-1s'", "6: ", "out of range"},
        {"patience = '1e30s'", "6: ", "out of range"},
        {"patience = 'nan s'", "6: ", "out of range"},
        {"activity = 1.5", "6: ", "from 0 to 1"},
        {"activity = nan", "6: ", "from 0 to 1"},
        {"[timers]\nT1 = '7s'", "7: timers.T1: ", "from 1ms to 6s"},
        {"[timers]\nC7 = 256", "7: timers.C7: ", "from 1 to 255"},
        {"[simulation]\nseed = 0", "7: ", "out of range"},
        {"[users.a]\ncount = -1", "7: ", "out of range"},
        {"[users.a]\nposition = ['1m']", "7: ", "expected x, y"},
    });
}

TEST_F(ScenarioErrors, AValueNeedsItsType)
{
    ExpectInFile({
        {"queueing = 'yes'", "6: ", "expected true or false"},
        {"split = 1.5", "6: ", "expected a whole number"},
        {"document = 1", "6: ", "expected a table"},
        {"[users]\ncount = 3", "7: users.count: ", "expected a table"},
        {"[actions]\ndo = 'ptt'", "6: actions: ", "expected a list"},
        {"patience = 5s", "6: not valid TOML", "need quotes"},
        {"patience = 00:00:05", "6: ", "time of day"},
        {"[groups.ops]", "6: not valid TOML", "ops"},
    });
}

TEST_F(ScenarioErrors, ARandomVariableIsCheckedBeforeNs3SeesIt)
{
    ExpectInFile({
        {"pause_length = 'ns3::UniformVariable'", "6: ", "\"ns3::UniformRandomVariable\""},
        {"pause_length = 'ns3::UniformRandomVariable[Mn=1]'", "6: ", "did you mean \"Min\""},
        {"pause_length = 'ns3::UniformRandomVariable[Min=1s]'", "6: ", "without a unit"},
        {"pause_length = 'ns3::UniformRandomVariable[Min=3|Max=2]'", "6: ", "not be above Max"},
        {"pause_length = 'ns3::UniformRandomVariable[Min=1'", "6: ", "end with ]"},
        {"pause_length = 'ns3::ParetoRandomVariable[Scale=2|Bound=1]'", "6: ", "above Scale"},
    });
}

TEST_F(ScenarioErrors, KeysThatContradictEachOtherAreRefused)
{
    ExpectInFile({
        {"[groups.b]", "6: groups.b: ", "\"members\" is missing"},
        {"[groups.b]\nmembers = []", "7: ", "at least one user"},
        {"[users.crew-2]", "6: users.crew-2: ", "used twice"},
        {"[users.'pf:main']", "6: ", "marks a function"},
        {"[users.\"a\\nb\"]", "6: ", "control character"},
        {"[users.a]\nradius = '5m'", "6: users.a: ", "needs a position"},
        {"document.on-network-required = ['a']\n[users.a]", "6: ", "not a member"},
        {"split = 2\n[[actions]]\ndo = 'ptt'\nuser = 'crew'\ngroup = 'ops'", "10: ", "such as \"ops-1\""},
        {"[[actions]]\nuser = 'crew'", "6: actions.0: ", "\"do\" is missing"},
        {"[[actions]]\nuser = 'crew'\ndo = 'affiliate'", "6: ", "\"group\" is missing"},
        {"[[faults]]\ndo = 'outage'\nentity = 'crew'\nstart = '5s'\nend = '5s'", "10: faults.0.end: ", "out of range"},
    });
}

TEST_F(ScenarioErrors, TheTargetOfACallIsCheckedBeforeTheRun)
{
    ExpectInFile({
        {"[users.a]\nforward = {when = 'immediate', to = 'crow-1'}", "7: users.a.forward.to: ", "\"crew-1\""},
        {"[users.a]\nforward = {when = 'immediate', to = 'crew'}", "7: users.a.forward.to: ", "is a set"},
        {"[users.a]\nforward = {when = 'immediate'}", "7: users.a.forward: ", "\"to_alias\" is missing"},
        {"[users.a]\nforward = {to = 'crew-1'}", "7: users.a.forward: ", "\"when\" is missing"},
        {"[users.a]\naliases = ['duty']\nprofile.ListOfAllowedFAsToCall = ['ops']", "8: ", "unknown functional alias"},
        {"[users.a]\naliases = ['']", "7: users.a.aliases.0: ", "needs a name"},
        {"[aliases.duty]", "6: aliases.duty: ", "no user has this"},
        {"[[actions]]\nuser = 'crew'\ndo = 'transfer'\nto_alias = 'duty'", "9: actions.0.to_alias: ", "unknown functional alias"},
        {"[[actions]]\nuser = 'crew'\ndo = 'activate-alias'\nalias = 'duty'", "9: actions.0.alias: ", "unknown functional alias"},
        {"[[actions]]\nuser = 'crew'\ndo = 'forward'\nto = 'crew-1'\nto_alias = 'x'", "10: ", "not both"},
        {"[[actions]]\nuser = 'crew'\ndo = 'first-to-answer'\nto = ['crew', 'x']", "9: actions.0.to.1: ", "unknown user"},
        {"[[actions]]\nuser = 'crew'\ndo = 'first-to-answer'\nto = []", "9: actions.0.to: ", "at least one user"},
        {"[[actions]]\nuser = 'crew'\ndo = 'private-call'\nto = 'crew-1'\npriority = 'imminent-peril'", "10: ", "only a group call"},
        {"[[faults]]\ndo = 'bad-signature'\nentity = 'pf:main'", "8: faults.0.entity: ", "unknown user"},
    });
}

TEST_F(ScenarioErrors, GeneratedCallsAndKeysThatCouldNotBeMadeAreRefused)
{
    ExpectInFile({
        {"[calls.a]\nto = 'crew'", "6: calls.a: ", "\"callers\" is missing"},
        {"[calls.a]\ncallers = 'crew'\nto = 'crew-2'", "6: calls.a: ", "\"crew-2\" must ring 1"},
        {"[calls.a]\ncallers = 'crew'\nto = 'crew'\nring = 2", "6: calls.a: ", "only for first-to-answer"},
        {"[calls.a]\ntype = 'first-to-answer'\ncallers = 'crew'\nto = 'crew'\nring = 3", "6: ", "has 2 others"},
        {"[calls.a]\ncallers = 'crew'\nto = 'crew'\nrate = 2", "9: calls.a.rate: ", "\"/min\""},
        {"[calls.a]\ncallers = 'crew'\nto = 'crew'\nrate = '-1/s'", "9: calls.a.rate: ", "out of range"},
        {"[security]\nkey_period = '1.5s'", "6: security: ", "whole seconds"},
        {"[security]\nkey_period = '1h'\nkey_offset = '1h'", "6: security: ", "less than key_period"},
        {"[security]\nuri = ''", "6: security: ", "needs a name"},
    });
}

TEST_F(ScenarioErrors, APriorityOrBroadcastThatMakesNoSenseIsRefused)
{
    ExpectInFile({
        {"[[actions]]\nuser = 'crew'\ndo = 'ptt'\nalert = true", "9: actions.0.alert: ", "needs priority"},
        {"[[actions]]\nuser = 'crew'\ndo = 'upgrade'\nalert = true\npriority = 'imminent-peril'", "9: ", "needs priority"},
        {"[[actions]]\nuser = 'crew'\ndo = 'upgrade'\npriority = 'normal'", "6: actions.0: ", "use \"downgrade\""},
        {"[[actions]]\nuser = 'crew'\ndo = 'ptt'\nbroadcast = true", "9: ", "needs a prearranged group"},
        {"type = 'chat'\n[[actions]]\nuser = 'crew'\ndo = 'group-call'\ngroup = 'ops'\nbroadcast = true", "11: ", "needs a prearranged group"},
        {"[[actions]]\nuser = 'crew'\ndo = 'alert'", "6: ", "\"group\" is missing"},
        {"[calls.a]\ncallers = 'crew'\nto = 'crew'\npriority = 'imminent-peril'", "9: calls.a.priority: ", "only a group call"},
        {"[service]\nnormal-resource-priority = 15", "6: service: ", "must all differ"},
        {"[emergencies.a]\nusers = 'crew'\ngroups = ['opz']", "8: emergencies.a.groups.0: ", "\"ops\""},
        {"[users.b]\n[emergencies.a]\nusers = 'b'", "7: emergencies.a: ", "\"b\" is in no group"},
        {"[emergencies.a]\nusers = 'crew'\nimminent_peril_share = 2", "8: ", "from 0 to 1"},
    });
}

TEST_F(ScenarioErrors, ABadOverrideIsNamedAsSuch)
{
    for (const auto& [input, place, advice] : std::vector<Mistake>{
        {"users.crew.cuont=2", "--set users.crew.cuont: ", "did you mean \"count\""},
        {"network.model=idael", "--set network.model: ", "did you mean \"ideal\""},
        {"network.bandwidth=10", "--set network.bandwidth: ", "needs a unit"},
        {"users.crew.count=2 # 3", "--set users.crew.count: ", "whole number"},
        {"users.crew.count=2\nseed=3", "--set users.crew.count: ", "whole number"},
        {"users.crew.count=", "--set users.crew.count: ", "whole number"},
        {"users.crew.count.x=1", "--set users.crew.count.x: ", "single value"},
        {"groups.ops.members.5=crew", "--set groups.ops.members.5: ", "counted from 0"},
        {"groups.opz.activity=0.5", "--set groups.opz: ", "missing"},
        {"users.crew.count", "--set users.crew.count: ", "KEY=VALUE"},
    })
    {
        EXPECT_THAT(ErrorOf(CREW, {input}), AllOf(StartsWith(place), HasSubstr(advice)));
    }
}

// clang-format on

TEST_F(ScenarioErrors, AFileThatIsNoScenarioIsRefused)
{
    EXPECT_THAT([&] { Scenario(m_folder + "/none.toml"); }, FailsWith<InputError>("No such file"));
    EXPECT_THAT([&] { Scenario{m_folder}; }, FailsWith<InputError>("Is a directory"));
    EXPECT_THAT(ErrorOf(std::string("\xFF\xFE[\0", 4)), HasSubstr("save it as UTF-8"));
    EXPECT_THAT(ErrorOf(std::string("SQLite format 3\0", 16)), HasSubstr("not valid TOML"));
    EXPECT_THAT(ErrorOf("a = " + std::string(50, '[') + std::string(50, ']')),
                HasSubstr("too deeply"));
}

} // namespace
} // namespace ns3::mcptt
