// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-scenario-keys.h"

#include "ns3/assert.h"

#include <algorithm>

namespace ns3::mcptt
{
namespace
{

using Rows = std::vector<const Key*>;

/// Reads a selector ahead of the other keys, and returns the variant that it names.
const Key&
SelectVariant(Setting& table, const Key& selector)
{
    if (!table.Find(selector.name))
    {
        if (selector.required)
        {
            throw InputError("the key " + Quote(selector.name) + " is missing; it takes " +
                             ListSome(selector.type.choices));
        }
        table.children.push_back(Setting::Text(selector.keys.front().name));
        table.children.back().key = selector.name;
    }
    Setting& given = *table.Find(selector.name);
    table.Adopt(given);
    given.Read(selector.apply);
    return FindRow(selector.keys, "value", given.text);
}

/// The keys that this table has, with those of the variants that it selects.
Rows
ListRows(Setting& table, const Keys& keys)
{
    Rows rows;
    for (const Key& key : keys)
    {
        rows.push_back(&key);
        if (key.type.kind == ValueType::CHOICE && !key.keys.empty())
        {
            const Rows more = ListRows(table, SelectVariant(table, key).keys);
            rows.insert(rows.end(), more.begin(), more.end());
        }
    }
    return rows;
}

void
RefuseUnknownKeys(Setting& table, const Rows& rows)
{
    for (Setting& child : table.children)
    {
        const auto isIt = [&](const Key* key) { return key->name == child.key; };
        if (child.key.empty() || std::none_of(rows.begin(), rows.end(), isIt))
        {
            std::vector<std::string> names;
            for (const Key* key : rows)
            {
                if (!key->name.empty())
                {
                    names.push_back(key->name);
                }
            }
            table.Adopt(child);
            throw SettingError(DescribeUnknown("key", child.key, names), child);
        }
    }
}

void
ReadKey(Setting& setting, const Key& key)
{
    if (key.apply)
    {
        key.apply(setting);
    }
    else
    {
        ReadKeys(setting, key.keys);
    }
}

ValueType
TimeType(const Time& least)
{
    return {ValueType::NUMBER,
            static_cast<double>(least.GetNanoSeconds()),
            LONGEST_NANOSECONDS,
            Dimension::TIME};
}

} // namespace

void
ReadKeys(Setting& table, const Keys& keys)
{
    table.Require(Setting::TABLE);
    const Rows rows = ListRows(table, keys);
    RefuseUnknownKeys(table, rows);
    std::vector<Setting> complete;
    complete.reserve(table.children.size() + std::count_if(rows.begin(), rows.end(), [&](auto key) {
                         return key->fallback && !table.Find(key->name);
                     }));
    for (const Key* key : rows)
    {
        if (key->name.empty())
        {
            key->apply(table);
            continue;
        }
        Setting* given = table.Find(key->name);
        if (!given && key->required)
        {
            throw InputError("the key " + Quote(key->name) + " is missing");
        }
        if (given || key->fallback)
        {
            NS_ASSERT_MSG(complete.size() < complete.capacity(), "A setting would move");
            Setting& setting =
                complete.emplace_back(given ? std::move(*given) : Setting(*key->fallback));
            setting.key = key->name;
            table.Adopt(setting);
            setting.Read([key](Setting& s) { ReadKey(s, *key); });
        }
    }
    table.children = std::move(complete);
}

Keys
operator+(Keys first, const Keys& second)
{
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

Key
Flag(const char* name, bool& variable, Meaning meaning)
{
    return {name, {ValueType::FLAG}, Setting::Boolean(variable), meaning, [&](Setting& s) {
                variable = s.AsBoolean();
            }};
}

Key
Text(const char* name, std::string& variable, Meaning meaning)
{
    return {name,
            {ValueType::TEXT},
            variable.empty() ? NO_DEFAULT : std::optional(Setting::Text(variable)),
            meaning,
            [&](Setting& s) { variable = s.AsText(); }};
}

Key
Duration(const char* name, Time& variable, const Time& least, Meaning meaning)
{
    return {name, TimeType(least), WriteTime(variable), meaning, [&variable, least](Setting& s) {
                variable = ReadTime(s, least);
            }};
}

Key
Duration(const char* name, std::optional<Time>& variable, const Time& least, Meaning meaning)
{
    return {name,
            TimeType(least),
            variable ? std::optional(WriteTime(*variable)) : NO_DEFAULT,
            meaning,
            [&variable, least](Setting& s) { variable = ReadTime(s, least); }};
}

Key
Point(const char* name, std::optional<Vector>& variable, Meaning meaning)
{
    return {name, {ValueType::POINT}, NO_DEFAULT, meaning, [&](Setting& list) {
                std::vector<double> metres;
                list.ReadEach(Setting::LIST, [&](const Setting& s) {
                    metres.push_back(ReadQuantity(s, Dimension::LENGTH, -MOST_METRES, MOST_METRES));
                });
                if (metres.size() != 2 && metres.size() != 3)
                {
                    throw InputError(R"(expected x, y and perhaps a height, as in ["0m", "250m"])");
                }
                metres.resize(3);
                variable = Vector(metres[0], metres[1], metres[2]);
            }};
}

Key
Section(const char* name, Meaning meaning, Keys keys)
{
    return {name, {ValueType::TABLE}, Setting::Table(), meaning, {}, std::move(keys)};
}

Key
Selector(const char* name, size_t& index, const char* kind, Meaning meaning, Keys variants)
{
    ValueType type{ValueType::CHOICE};
    for (const Key& variant : variants)
    {
        type.choices.push_back(variant.name);
    }
    return {name,
            type,
            Setting::Text(type.choices.front()),
            meaning,
            [&index, kind, names = type.choices](Setting& s) { index = s.AsChoice(kind, names); },
            std::move(variants)};
}

Key
Required(Key key)
{
    key.required = true;
    return WithDefault(NO_DEFAULT, std::move(key));
}

Key
WithDefault(std::optional<Setting> fallback, Key key)
{
    key.fallback = std::move(fallback);
    return key;
}

Key
Before(Key key, Key::Apply step)
{
    key.apply = [inner = key, step = std::move(step)](Setting& s) {
        step(s);
        ReadKey(s, inner);
    };
    return key;
}

Key
After(Key key, Key::Apply step)
{
    key.apply = [inner = key, step = std::move(step)](Setting& s) {
        ReadKey(s, inner);
        step(s);
    };
    return key;
}

Key
Then(std::function<void()> step)
{
    return {"",
            {},
            NO_DEFAULT,
            "",
            [step = std::move(step)](Setting&) { step(); },
            {},
            false,
            false};
}

} // namespace ns3::mcptt
