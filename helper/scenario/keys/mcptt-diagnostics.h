// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_DIAGNOSTICS_H
#define MCPTT_DIAGNOSTICS_H

#include "ns3/mcptt-setting.h"

namespace ns3::mcptt
{

/// Collects the warnings of one scenario, and knows the files that its settings come from.
class Diagnostics
{
  public:
    explicit Diagnostics(std::string file);

    const std::string& GetFile() const
    {
        return m_file;
    }

    /// Notes another file from which settings come. Their `line` is the number returned plus
    /// their line in that file.
    int AddFile(const std::string& path);
    /// Puts file, line and key before a message.
    std::string Locate(int line, const std::string& path, const std::string& text) const;
    void Warn(const Setting& setting, const std::string& text);

    std::vector<std::string> warnings;

  private:
    std::string m_file;
    std::vector<std::string> m_addedFiles;
};

} // namespace ns3::mcptt

#endif // MCPTT_DIAGNOSTICS_H
