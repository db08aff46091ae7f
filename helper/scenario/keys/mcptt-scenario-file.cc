// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-scenario-file.h"

#include "ns3/mcptt-input-file.h"
#include "ns3/mcptt-toml-size.h"
#include "ns3/mcptt-wording.h"

#include <algorithm>
#include <boost/algorithm/string/trim.hpp>

#ifndef TOML_HEADER_ONLY
#define TOML_HEADER_ONLY 0
#endif
#include <toml++/toml.h>

namespace ns3::mcptt
{
namespace
{

Setting Convert(const toml::node& node, size_t depth);

Setting
ConvertTable(const toml::table& table, size_t depth)
{
    std::vector<std::pair<const toml::key*, const toml::node*>> entries;
    for (const auto& [key, node] : table)
    {
        entries.emplace_back(&key, &node);
    }
    // toml++ sorts by key, but the order of users and groups is the file's.
    std::sort(entries.begin(), entries.end(), [](const auto& a, const auto& b) {
        return a.first->source().begin < b.first->source().begin;
    });
    Setting setting = Setting::Table();
    for (const auto& [key, node] : entries)
    {
        setting.children.push_back(Convert(*node, depth + 1));
        setting.children.back().key = key->str();
    }
    return setting;
}

Setting
ConvertValue(const toml::node& node, size_t depth)
{
    switch (node.type())
    {
    case toml::node_type::table:
        return ConvertTable(*node.as_table(), depth);
    case toml::node_type::array: {
        Setting list = Setting::List();
        for (const toml::node& element : *node.as_array())
        {
            list.children.push_back(Convert(element, depth + 1));
            list.children.back().key = std::to_string(list.children.size() - 1);
        }
        return list;
    }
    case toml::node_type::string:
        return Setting::Text(node.as_string()->get());
    case toml::node_type::integer:
        return Setting::Integer(node.as_integer()->get());
    case toml::node_type::floating_point:
        return Setting::Real(node.as_floating_point()->get());
    case toml::node_type::boolean:
        return Setting::Boolean(node.as_boolean()->get());
    default:
        throw toml::parse_error("no key takes a date or a time of day; write a time as \"90s\"",
                                node.source());
    }
}

Setting
Convert(const toml::node& node, size_t depth)
{
    if (depth > MOST_TOML_DEPTH)
    {
        throw toml::parse_error(TOML_TOO_DEEP, node.source());
    }
    Setting setting = ConvertValue(node, depth);
    setting.line = static_cast<int>(node.source().begin.line);
    return setting;
}

/// The position of the first `separator` from `from` on that is outside double quotes.
size_t
FindUnquoted(const std::string& text, char separator, size_t from = 0)
{
    bool quoted = false;
    for (size_t i = from; i < text.size(); ++i)
    {
        if (text[i] == separator && !quoted)
        {
            return i;
        }
        quoted ^= text[i] == '"';
        i += quoted && text[i] == '\\' ? 1 : 0;
    }
    return std::string::npos;
}

std::vector<std::string>
SplitUnquoted(const std::string& text, char separator)
{
    std::vector<std::string> parts;
    for (size_t from = 0; from <= text.size();)
    {
        const size_t end = std::min(FindUnquoted(text, separator, from), text.size());
        parts.push_back(boost::trim_copy(text.substr(from, end - from)));
        from = end + 1;
    }
    return parts;
}

/// A TOML value, or else the text itself.
Setting
ParseBare(const std::string& text)
{
    if (FindTomlExcess(text))
    {
        return Setting::Text(text);
    }
    try
    {
        const toml::table table = toml::parse("value = " + text);
        Setting value = Convert(*table.get("value"), 0);
        // What follows a value, such as a comment, must not vanish.
        const bool quoted = value.kind == Setting::TEXT || !value.children.empty();
        if (table.size() == 1 && (quoted || text.find('#') == std::string::npos))
        {
            // Where a name is wanted, 1e3 must stay "1e3".
            value.text = value.kind == Setting::TEXT ? value.text : text;
            return value;
        }
    }
    catch (const toml::parse_error&)
    {
        return Setting::Text(text);
    }
    return Setting::Text(text);
}

/// Strings need no quotes in a list either: [chief, crew].
Setting
ParseValue(const std::string& text)
{
    Setting value = ParseBare(text);
    if (value.kind == Setting::TEXT && text.size() > 2 && text.front() == '[' && text.back() == ']')
    {
        value = Setting::List();
        for (const std::string& part : SplitUnquoted(text.substr(1, text.size() - 2), ','))
        {
            value.children.push_back(ParseBare(part));
            value.children.back().key = std::to_string(value.children.size() - 1);
        }
    }
    return value;
}

void
MarkAsOverride(Setting& setting)
{
    setting.line = Setting::OVERRIDE;
    for (Setting& child : setting.children)
    {
        MarkAsOverride(child);
    }
}

/// The entry or element of this name, which is added as a table if need be.
Setting&
Enter(Setting& parent, const std::string& name)
{
    if (Setting* found = parent.Find(name))
    {
        return *found;
    }
    if (parent.kind != Setting::TABLE && parent.kind != Setting::LIST)
    {
        throw InputError(Quote(parent.key) + " is a single value, which has no " + Quote(name));
    }
    const std::string next = std::to_string(parent.children.size());
    if (parent.kind == Setting::LIST && name != next)
    {
        throw InputError(Quote(parent.key) + " is a list of " + next +
                         ", counted from 0; the index " + next + " adds to it");
    }
    Setting& added = parent.children.emplace_back();
    added.key = name;
    added.line = Setting::OVERRIDE;
    return added;
}

} // namespace

std::string
ReadScenarioFile(const std::string& path)
{
    return ReadInputFile(path);
}

Setting
ParseToml(std::string_view text, const std::string& name)
{
    if (text.substr(0, 2) == "\xFF\xFE" || text.substr(0, 2) == "\xFE\xFF")
    {
        throw InputError(name + ": the file is in UTF-16; save it as UTF-8");
    }
    if (const auto excess = FindTomlExcess(text))
    {
        throw InputError(name + ":" + std::to_string(excess->line) + ": " + excess->cause);
    }
    try
    {
        return Convert(toml::parse(text), 0);
    }
    catch (const toml::parse_error& error)
    {
        throw InputError(name + ":" + std::to_string(error.source().begin.line) +
                         ": not valid TOML: " + std::string(error.description()) +
                         "\nNames and quantities need quotes, as in delay = \"40ms\"");
    }
}

Override
ParseOverride(const std::string& argument)
{
    const size_t equals = FindUnquoted(argument, '=');
    if (equals == std::string::npos || equals == 0)
    {
        throw InputError("--set " + argument + ": expected KEY=VALUE, as in users.crew.count=200");
    }
    return {boost::trim_copy(argument.substr(0, equals)),
            boost::trim_copy(argument.substr(equals + 1))};
}

void
ApplyOverride(Setting& root, const Override& change)
{
    try
    {
        const std::vector<std::string> names = SplitUnquoted(change.first, '.');
        if (names.size() > MOST_TOML_DEPTH)
        {
            throw InputError(TOML_TOO_DEEP);
        }
        Setting* setting = &root;
        for (const std::string& name : names)
        {
            setting = &Enter(*setting, name[0] == '"' ? ParseBare(name).text : name);
        }
        Setting value = ParseValue(change.second);
        value.key = setting->key;
        MarkAsOverride(value);
        *setting = std::move(value);
    }
    catch (const InputError& error)
    {
        throw InputError("--set " + change.first + ": " + error.what());
    }
}

} // namespace ns3::mcptt
