// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-sim-inputs.h"

#include "ns3/mcptt-error.h"
#include "ns3/mcptt-input-file.h"
#include "ns3/mcptt-sim-child.h"
#include "ns3/mcptt-sim-fingerprint.h"

#include <charconv>
#include <filesystem>
#include <set>

namespace ns3::mcptt::sim
{
namespace
{

/// Any bytes, behind their count and a colon.
std::string
Field(const std::string& bytes)
{
    return std::to_string(bytes.size()) + ":" + bytes;
}

std::string
TakeField(std::string_view& rest)
{
    size_t size = 0;
    const size_t colon = rest.find(':');
    if (colon == std::string_view::npos ||
        std::from_chars(rest.data(), rest.data() + colon, size).ec != std::errc() ||
        size >= rest.size() - colon)
    {
        throw RunError("the copy of the sweep's input files is damaged");
    }
    std::string field(rest.substr(colon + 1, size));
    rest.remove_prefix(colon + 1 + size);
    return field;
}

} // namespace

Inputs::Inputs(const std::string& packed)
{
    for (std::string_view rest = packed; !rest.empty();)
    {
        const std::string path = TakeField(rest);
        Add(path, TakeField(rest));
    }
}

std::string
Inputs::AskChildAndCopy(const std::function<std::string()>& work)
{
    const std::string reply = AskChild([&] {
        Inputs added;
        const std::string answer = Serve(work, added);
        return Field(answer) + added.Pack();
    });
    std::string_view rest = reply;
    std::string answer = TakeField(rest);
    m_copies.merge(Inputs(std::string(rest)).m_copies);
    return answer;
}

std::string
Inputs::AskChildWithCopies(const std::function<std::string()>& work) const
{
    return AskChild([&] {
        Inputs added;
        return Serve(work, added);
    });
}

const std::string&
Inputs::Get(const std::string& path) const
{
    const auto copy = m_copies.find(path);
    if (copy == m_copies.end())
    {
        throw InputError("cannot read " + path + ": the sweep did not read it when it began");
    }
    return copy->second.contents;
}

std::string
Inputs::Describe(const std::string& folder) const
{
    std::set<std::string> files;
    for (const auto& [path, copy] : m_copies)
    {
        files.insert(Field(std::filesystem::path(path).lexically_proximate(folder)) +
                     copy.fingerprint);
    }
    std::string description;
    for (const std::string& file : files)
    {
        description += file;
    }
    return description;
}

std::string
Inputs::Pack() const
{
    std::string packed;
    for (const auto& [path, copy] : m_copies)
    {
        packed += Field(path) + Field(copy.contents);
    }
    return packed;
}

void
Inputs::Add(const std::string& path, const std::string& contents)
{
    m_copies.emplace(path, Copy{contents, Fingerprint(contents)});
}

std::string
Inputs::Serve(const std::function<std::string()>& work, Inputs& added) const
{
    const InputFileSource source([&](const std::string& path) {
        if (m_copies.count(path) != 0)
        {
            return Get(path);
        }
        if (added.m_copies.count(path) == 0)
        {
            added.Add(path, ReadFileFromDisk(path));
        }
        return added.Get(path);
    });
    return work();
}

} // namespace ns3::mcptt::sim
