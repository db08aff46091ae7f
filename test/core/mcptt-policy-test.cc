// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-error.h"
#include "ns3/mcptt-policy.h"

#include "ns3/enum.h"
#include "ns3/random-variable-stream.h"
#include "ns3/vector.h"

#include <gtest/gtest.h>

namespace ns3::mcptt
{
namespace
{

struct Pace : Object
{
    static TypeId GetTypeId()
    {
        static const TypeId tid = TypeId("test::Pace").SetParent<Object>();
        return tid;
    }
};

struct Steady : Pace
{
    static TypeId GetTypeId()
    {
        static const TypeId tid = TypeId("test::Steady").SetParent<Pace>().AddConstructor<Steady>();
        return tid;
    }
};

struct Staged : Pace
{
    static TypeId GetTypeId()
    {
        // clang-format off
        static const TypeId tid = AddSettings(TypeId("test::Staged").SetParent<Pace>().AddConstructor<Staged>(), {
            {"Users",    &Staged::users,    1,     1,    100,      "Users"},
            {"Interval", &Staged::interval, "1s",  "0s", "1min",   "Interval"},
            {"Reach",    &Staged::reach,    "1km", "0m", NO_LIMIT, "Reach"},
            {"Share",    &Staged::share,    0,     0,    1,        "Share"},
            {"Loud",     &Staged::loud,     false,                 "Loud"},
            {"Wait",     &Staged::wait,     "ns3::ConstantRandomVariable", "Wait"},
            {"Order",    MakeEnumAccessor(&Staged::order), EnumValue(0), MakeEnumChecker(0, "Up", 1, "Down"), "Order"},
            {"Offset",   MakeTimeAccessor(&Staged::offset), TimeValue(), MakeTimeChecker(), "Offset"},
            {"Centre",   MakeVectorAccessor(&Staged::centre), VectorValue(), MakeVectorChecker(), "Centre"},
        });
        // clang-format on
        return tid;
    }

    uint32_t users = 0;
    Time interval;
    Time offset;
    double reach = 0;
    double share = 0;
    bool loud = false;
    Ptr<RandomVariableStream> wait;
    int order = 0;
    Vector centre;
};

struct Runner : Object
{
    static TypeId GetTypeId()
    {
        static const TypeId tid = AddSettings(TypeId("test::Runner").SetParent<Object>(),
                                              {PolicyRow<Pace, Steady>("Pace", &Runner::pace, "")});
        return tid;
    }

    ObjectFactory pace;
};

ObjectFactory
Choose(const AttributeValue& value)
{
    Staged::GetTypeId();
    const auto runner = CreateObject<Runner>();
    runner->SetAttribute("Pace", value);
    return runner->pace;
}

std::string
ErrorOf(const AttributeValue& value)
{
    try
    {
        Choose(value);
    }
    catch (const InputError& error)
    {
        return error.what();
    }
    return "no error";
}

TEST(Policy, TheDefaultIsTheRows)
{
    EXPECT_TRUE(DynamicCast<Steady>(CreatePolicy<Pace>(CreateObject<Runner>()->pace)));
    const auto staged = CreatePolicy<Staged>(Choose(StringValue("test::Staged[]")));
    EXPECT_EQ(staged->interval, Seconds(1));
    EXPECT_EQ(staged->reach, 1000);
}

TEST(Policy, TextSetsEachKindOfAttribute)
{
    const ObjectFactory factory =
        Choose(StringValue(" test::Staged[Users=2 | Interval=5 s|Reach=2.5km|Share=0.25|Loud=true|"
                           "Wait=ns3::UniformRandomVariable[Min=3|Max=3]|Order=Down]"));
    const auto staged = CreatePolicy<Staged>(factory);
    EXPECT_EQ(staged->users, 2U);
    EXPECT_EQ(staged->interval, Seconds(5));
    EXPECT_EQ(staged->reach, 2500);
    EXPECT_EQ(staged->share, 0.25);
    EXPECT_TRUE(staged->loud);
    EXPECT_EQ(staged->wait->GetValue(), 3);
    EXPECT_EQ(staged->order, 1);
    EXPECT_NE(staged->wait, CreatePolicy<Staged>(factory)->wait);
}

TEST(Policy, ATimeWithoutBoundsTakesAnyValue)
{
    EXPECT_EQ(CreatePolicy<Staged>(Choose(StringValue("test::Staged[Offset=2s]")))->offset,
              Seconds(2));
    EXPECT_EQ(CreatePolicy<Staged>(Choose(StringValue("test::Staged[Offset=-2s]")))->offset,
              Seconds(-2));
}

TEST(Policy, ReadsWhatNs3Writes)
{
    std::ostringstream text;
    text << Choose(StringValue("test::Staged[Interval=5s|Reach=2km|Loud=true]"));
    const auto staged = CreatePolicy<Staged>(Choose(StringValue(text.str())));
    EXPECT_EQ(staged->interval, Seconds(5));
    EXPECT_EQ(staged->reach, 2000);
}

TEST(Policy, AMistakeIsAnInputErrorThatNamesTheChoices)
{
    const std::pair<std::string, std::string> cases[] = {
        {"test::Stagd",
         R"(did you mean "test::Staged"? The choices are "test::Staged", "test::St)"},
        {"", "unknown type"},
        {"ns3::Node", R"(is not a kind of test::Pace; the choices are "test::Staged")"},
        {"test::Pace", "is abstract"},
        {"test::Staged[User=2]", R"(unknown attribute "User"; did you mean "Users"?)"},
        {"test::Staged[Users=0]", "Users: 0 is out of range; it must be from 1 to 100"},
        {"test::Staged[Users=-1]", "out of range"},
        {"test::Staged[Users=1.5]", "expected a whole number"},
        {"test::Staged[Users=two]", "expected a number"},
        {"test::Staged[Users=2|Users=3]", "given twice"},
        {"test::Staged[Users]", "expected Attribute=VALUE"},
        {"test::Staged[Users=2||]", "expected Attribute=VALUE"},
        {"test::Staged[Users=2", "must end with ]"},
        {"test::Staged[Interval=5]", "needs a unit"},
        {"test::Staged[Interval=5parsec]", "unknown unit"},
        {"test::Staged[Interval=2min]", "from 0s to 60s"},
        {"test::Staged[Share=nan]", "out of range"},
        {"test::Staged[Loud=yes]", R"("true", "false")"},
        {"test::Staged[Order=Left]", R"("Up", "Down")"},
        {"test::Staged[Wait=ns3::Node]", "not a kind of ns3::RandomVariableStream"},
        {"test::Staged[Centre=1:2]", "only C++ can give"},
        {std::string(1001, '['), "at most 1000 characters"},
    };
    for (const auto& [text, part] : cases)
    {
        const std::string error = ErrorOf(StringValue(text));
        EXPECT_NE(error.find(part), std::string::npos) << text << ": " << error;
    }
}

TEST(Policy, AFactoryOfAnotherTypeIsRefused)
{
    EXPECT_NE(ErrorOf(ObjectFactoryValue(ObjectFactory("ns3::Node"))).find("is not a kind of"),
              std::string::npos);
    EXPECT_NE(ErrorOf(ObjectFactoryValue()).find("unknown type"), std::string::npos);
    EXPECT_THROW(CreatePolicy<Pace>(ObjectFactory()), InputError);
}

} // namespace
} // namespace ns3::mcptt
