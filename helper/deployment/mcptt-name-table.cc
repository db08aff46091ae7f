// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-name-table.h"

#include "ns3/mcptt-error.h"
#include "ns3/mcptt-ids.h"
#include "ns3/mcptt-wording.h"

#include <algorithm>
#include <boost/locale/utf.hpp>
#include <unordered_set>

namespace ns3::mcptt
{
namespace
{

/// Floor control gives the length of an identity one byte (TS 24.380 clause 8.2.3.6).
constexpr size_t MOST_ID_BYTES = 255;

bool
IsPrintable(const std::string& text)
{
    for (auto next = text.begin(); next != text.end();)
    {
        // What is not UTF-8 comes out above the last code point. XML excludes U+FFFE and U+FFFF.
        const uint32_t code = boost::locale::utf::utf_traits<char>::decode(next, text.end());
        if (code < 0x20 || (code >= 0x7F && code < 0xA0) || code == 0xFFFE || code == 0xFFFF ||
            code > 0x10FFFF)
        {
            return false;
        }
    }
    return true;
}

} // namespace

void
CheckName(const std::string& kind, const std::string& name)
{
    if (name.empty())
    {
        throw InputError("a " + kind + " needs a name");
    }
    if (!IsPrintable(name))
    {
        throw InputError("the " + kind + " name " + Quote(name) +
                         " has a control character or is not UTF-8");
    }
    if (AliasId(name).size() > MOST_ID_BYTES) // The longest kind of URI
    {
        throw InputError("the " + kind + " name " + Quote(name) +
                         " is too long: its URI must fit in 255 bytes");
    }
}

void
NameTable::Add(const std::string& name)
{
    RequireFree(name);
    m_entries[name] = {{m_things.size()}, false};
    m_things.push_back(name);
}

std::vector<std::string>
NameTable::AddSet(const std::string& name, size_t count)
{
    RequireFree(name);
    if (count == 0)
    {
        throw InputError("the set " + Quote(name) + " needs at least one " + m_kind);
    }
    std::vector<std::string> members;
    while (members.size() < count)
    {
        members.push_back(name + "-" + std::to_string(members.size() + 1));
        RequireFree(members.back());
    }
    Entry& set = m_entries[name] = {{}, true};
    for (const std::string& member : members)
    {
        set.things.push_back(m_things.size());
        m_entries[member] = {{m_things.size()}, false};
        m_things.push_back(member);
    }
    return members;
}

void
NameTable::AddToSet(const std::string& set, const std::string& thing)
{
    const size_t index = IndexOf(thing);
    CheckName(m_kind, set);
    Entry& entry = m_entries.try_emplace(set, Entry{{}, true}).first->second;
    if (!entry.isSet)
    {
        throw InputError(Quote(set) + " is the name of both a " + m_kind + " and a set");
    }
    const auto place = std::lower_bound(entry.things.begin(), entry.things.end(), index);
    if (place == entry.things.end() || *place != index)
    {
        entry.things.insert(place, index);
    }
}

size_t
NameTable::IndexOf(const std::string& name) const
{
    const Entry& entry = Find(name);
    if (entry.isSet)
    {
        throw InputError(Quote(name) + " is a set; name one " + m_kind + " of it, such as " +
                         Quote(m_things[entry.things.front()]));
    }
    return entry.things.front();
}

std::vector<std::string>
NameTable::Expand(const std::string& name) const
{
    std::vector<std::string> things;
    for (const size_t index : Find(name).things)
    {
        things.push_back(m_things[index]);
    }
    return things;
}

std::vector<std::string>
NameTable::ExpandAll(const std::vector<std::string>& names) const
{
    std::vector<std::string> things;
    std::unordered_set<size_t> seen;
    for (const std::string& name : names)
    {
        for (const size_t index : Find(name).things)
        {
            if (seen.insert(index).second)
            {
                things.push_back(m_things[index]);
            }
        }
    }
    return things;
}

std::vector<std::string>
NameTable::GetNames() const
{
    std::vector<std::string> names;
    names.reserve(m_entries.size());
    for (const auto& entry : m_entries)
    {
        names.push_back(entry.first);
    }
    return names;
}

void
NameTable::RequireFree(const std::string& name) const
{
    CheckName(m_kind, name);
    if (Has(name))
    {
        throw InputError("the " + m_kind + " name " + Quote(name) + " is used twice");
    }
}

const NameTable::Entry&
NameTable::Find(const std::string& name) const
{
    const auto found = m_entries.find(name);
    if (found == m_entries.end())
    {
        throw InputError(DescribeUnknown(m_kind, name, GetNames()));
    }
    return found->second;
}

} // namespace ns3::mcptt
