// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-diagnostics.h"

#include "ns3/mcptt-input-file.h"

namespace ns3::mcptt
{
namespace
{

constexpr int LINES_PER_FILE = MOST_INPUT_BYTES + 2;

} // namespace

Diagnostics::Diagnostics(std::string file)
    : m_file(std::move(file))
{
}

int
Diagnostics::AddFile(const std::string& path)
{
    m_addedFiles.push_back(path);
    return static_cast<int>(m_addedFiles.size()) * LINES_PER_FILE;
}

std::string
Diagnostics::Locate(int line, const std::string& path, const std::string& text) const
{
    if (line >= LINES_PER_FILE)
    {
        return m_addedFiles.at(line / LINES_PER_FILE - 1) + ":" +
               std::to_string(line % LINES_PER_FILE) + ": " + text;
    }
    if (line == Setting::OVERRIDE)
    {
        return "--set " + path + ": " + text;
    }
    return m_file + (line == Setting::DEFAULT ? "" : ":" + std::to_string(line)) + ": " +
           (path.empty() ? "" : path + ": ") + text;
}

void
Diagnostics::Warn(const Setting& setting, const std::string& text)
{
    warnings.push_back(Locate(setting.line, setting.path, text));
}

} // namespace ns3::mcptt
