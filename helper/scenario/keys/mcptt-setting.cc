// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-setting.h"

#include "ns3/mcptt-wording.h"

#include <algorithm>
#include <array>
#include <ostream>

namespace ns3::mcptt
{
namespace
{

constexpr std::array KIND_NAMES{"a string in quotes",
                                "a whole number",
                                "a number",
                                "true or false",
                                "a list",
                                "a table"};

Setting
Make(Setting::Kind kind, std::string text = "")
{
    Setting setting;
    setting.kind = kind;
    setting.text = std::move(text);
    return setting;
}

std::string
FormatKey(const std::string& key)
{
    constexpr const char* BARE = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_-";
    return key.empty() || key.find_first_not_of(BARE) != std::string::npos ? Quote(key) : key;
}

std::string
JoinPath(const std::string& outer, const std::string& inner)
{
    return outer.empty() ? inner : outer + "." + inner;
}

/// Whether its keys are 0, 1, 2 and so on.
bool
IsNumbered(const Setting& table)
{
    size_t index = 0;
    return std::all_of(table.children.begin(), table.children.end(), [&](const Setting& child) {
        return child.key == std::to_string(index++);
    });
}

/// Whether it is written under headers of its own, not as a value.
bool
IsSection(const Setting& setting)
{
    return setting.kind == Setting::TABLE ||
           (!setting.children.empty() && setting.children[0].kind == Setting::TABLE);
}

void
WriteSection(const Setting& table, const std::string& path, std::ostream& out)
{
    for (const Setting& child : table.children)
    {
        if (!IsSection(child))
        {
            out << FormatKey(child.key) << " = " << child.ToToml() << '\n';
        }
    }
    for (const Setting& child : table.children)
    {
        const std::string childPath = JoinPath(path, FormatKey(child.key));
        if (child.kind == Setting::TABLE)
        {
            if (!std::all_of(child.children.begin(), child.children.end(), IsSection) ||
                child.children.empty())
            {
                out << "\n[" << childPath << "]\n";
            }
            WriteSection(child, childPath, out);
        }
        else if (IsSection(child))
        {
            for (const Setting& element : child.children)
            {
                out << "\n[[" << childPath << "]]\n";
                WriteSection(element, childPath, out);
            }
        }
    }
}

} // namespace

Setting
Setting::Text(std::string text)
{
    return Make(TEXT, std::move(text));
}

Setting
Setting::Integer(int64_t value)
{
    Setting setting = Make(INTEGER, std::to_string(value));
    setting.integer = value;
    setting.number = static_cast<double>(value);
    return setting;
}

Setting
Setting::Real(double value)
{
    Setting setting = Make(REAL, FormatNumber(value));
    if (setting.text.find_first_not_of("-0123456789") == std::string::npos)
    {
        setting.text += ".0";
    }
    setting.number = value;
    return setting;
}

Setting
Setting::Boolean(bool value)
{
    Setting setting = Make(BOOLEAN, value ? "true" : "false");
    setting.integer = value;
    return setting;
}

Setting
Setting::List(const std::vector<std::string>& texts)
{
    Setting list = Make(LIST);
    for (const std::string& text : texts)
    {
        list.children.push_back(Text(text));
        list.children.back().key = std::to_string(list.children.size() - 1);
    }
    return list;
}

Setting
Setting::Table()
{
    return Make(TABLE);
}

const std::string&
Setting::AsText()
{
    if (line == OVERRIDE && kind != LIST && kind != TABLE)
    {
        kind = TEXT;
    }
    Require(TEXT);
    return text;
}

size_t
Setting::AsChoice(const std::string& what, const std::vector<std::string>& choices)
{
    const auto found = std::find(choices.begin(), choices.end(), AsText());
    if (found == choices.end())
    {
        throw InputError(DescribeUnknown(what, text, choices));
    }
    return found - choices.begin();
}

std::vector<std::string>
Setting::AsTexts()
{
    std::vector<std::string> texts;
    ReadTexts([&](const std::string& one) { texts.push_back(one); });
    return texts;
}

void
Setting::ReadTexts(const std::function<void(const std::string&)>& read)
{
    if (kind == LIST || kind == TABLE)
    {
        ReadEach(LIST, [&](Setting& element) { read(element.AsText()); });
    }
    else
    {
        read(AsText());
    }
}

int64_t
Setting::AsInteger(int64_t least, int64_t most) const
{
    Require(INTEGER);
    if (integer < least || integer > most)
    {
        throw InputError(DescribeRange(text, std::to_string(least), std::to_string(most)));
    }
    return integer;
}

double
Setting::AsReal(double least, double most) const
{
    Require(kind == INTEGER ? INTEGER : REAL);
    if (!(number >= least && number <= most))
    {
        throw InputError(DescribeRange(text, FormatNumber(least), FormatNumber(most)));
    }
    return number;
}

bool
Setting::AsBoolean() const
{
    Require(BOOLEAN);
    return integer != 0;
}

void
Setting::Require(Kind wanted) const
{
    if (kind != wanted)
    {
        throw InputError(std::string("expected ") + KIND_NAMES.at(wanted) + ", not " +
                         (kind == LIST || kind == TABLE ? KIND_NAMES.at(kind) : ToToml()));
    }
}

Setting*
Setting::Find(const std::string& name)
{
    const auto found = std::find_if(children.begin(), children.end(), [&](const Setting& child) {
        return child.key == name;
    });
    return found == children.end() ? nullptr : &*found;
}

void
Setting::Adopt(Setting& child) const
{
    child.path = JoinPath(path, FormatKey(child.key));
    child.line = child.line == DEFAULT ? line : child.line;
}

void
Setting::Read(const std::function<void(Setting&)>& read)
{
    try
    {
        read(*this);
    }
    catch (const SettingError&)
    {
        throw;
    }
    catch (const InputError& error)
    {
        throw SettingError(error.what(), *this);
    }
}

void
Setting::ReadEach(Kind wanted, const std::function<void(Setting&)>& read)
{
    // Overrides such as actions.0.at make a table where the file has no list to add to.
    if (wanted == LIST && kind == TABLE && line == OVERRIDE && IsNumbered(*this))
    {
        kind = LIST;
    }
    Require(wanted);
    for (Setting& child : children)
    {
        Adopt(child);
        child.Read(read);
    }
}

std::string
Setting::ToToml() const
{
    if (kind != LIST && kind != TABLE)
    {
        return kind == TEXT ? Quote(text) : text;
    }
    std::string inner;
    for (const Setting& child : children)
    {
        inner += (inner.empty() ? "" : ", ") +
                 (kind == TABLE ? FormatKey(child.key) + " = " : std::string()) + child.ToToml();
    }
    return kind == TABLE ? "{" + inner + "}" : "[" + inner + "]";
}

SettingError::SettingError(const std::string& cause, const Setting& setting)
    : InputError(cause),
      line(setting.line),
      path(setting.path)
{
}

void
WriteToml(const Setting& table, std::ostream& out)
{
    WriteSection(table, "", out);
}

} // namespace ns3::mcptt
