// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-origin-log.h"

#include "ns3/mcptt-attribute-changes.h"
#include "ns3/mcptt-deployment-helper.h"
#include "ns3/mcptt-printable.h"

#include <boost/algorithm/string/replace.hpp>
#include <cstdlib>
#include <fstream>

namespace ns3::mcptt
{
namespace
{

constexpr size_t MOST_COMMAND_BYTES = 4096;
constexpr const char* PLAIN_CHARACTERS =
    "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789%+,-./:=@_";

} // namespace

std::string
ReadCommandLine()
{
    std::string line;
    std::ifstream words("/proc/self/cmdline", std::ios::binary);
    for (std::string word; std::getline(words, word, '\0');)
    {
        const bool plain =
            !word.empty() && word.find_first_not_of(PLAIN_CHARACTERS) == std::string::npos;
        line += line.empty() ? "" : " ";
        line += plain ? word : "'" + boost::replace_all_copy(word, "'", "'\\''") + "'";
    }
    return MakePrintable(line.substr(0, MOST_COMMAND_BYTES)) +
           (line.size() > MOST_COMMAND_BYTES ? " ..." : "");
}

OriginLog::OriginLog(RunWriter& writer)
    : m_writer(writer),
      m_add(writer.Prepare("INSERT INTO stored_attributes VALUES (?, ?, ?, ?, ?, ?)"))
{
}

void
OriginLog::Add(McpttHelper& mcptt)
{
    Add("network", mcptt.GetNetwork());
    Add("sidelink", mcptt.GetSidelink());
    Add("marking", mcptt.GetMarking());
    Add("timers", mcptt.GetTimers());
    Add("media", mcptt.GetMediaSettings());
    Add("key-management", mcptt.GetKeyManagementServer());
    for (const auto& [name, traffic] : mcptt.GetTraffic())
    {
        Add(name, traffic);
    }
}

void
OriginLog::Add(const std::string& name, const Ptr<const Object>& object)
{
    if (object && m_listed.insert(PeekPointer(object)).second)
    {
        m_waiting.emplace_back(name, object);
    }
}

void
OriginLog::Write()
{
    const auto write = [this](const std::string& name, const std::vector<AttributeChange>& found) {
        for (const auto& [attribute, value, defaultValue] : found)
        {
            m_writer.Add(m_add,
                         {++m_rows,
                          m_writer.Name(name),
                          m_writer.Name(attribute),
                          m_writer.Name(MakePrintable(value)),
                          m_writer.Name(MakePrintable(defaultValue))});
        }
    };
    AttributeChanges changes;
    if (!std::exchange(m_hasDefaults, true))
    {
        write("default", changes.FindDefaults());
        // ns-3 applies these to each new object, without changing the defaults.
        for (const char* variable : {"NS_ATTRIBUTE_DEFAULT", "NS_GLOBAL_VALUE"})
        {
            if (const char* value = std::getenv(variable))
            {
                write("environment", {{variable, value, ""}});
            }
        }
    }
    for (const auto& [name, object] : std::exchange(m_waiting, {}))
    {
        write(name, changes.Find(*object, m_listed));
    }
}

} // namespace ns3::mcptt
