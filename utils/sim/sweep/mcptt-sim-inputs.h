// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SIM_INPUTS_H
#define MCPTT_SIM_INPUTS_H

#include <functional>
#include <map>
#include <string>

namespace ns3::mcptt::sim
{

/// Copies of the files that a sweep's scenarios name. Each file is read from the disk once, so all
/// runs see the same contents, whatever happens to the file meanwhile.
class Inputs
{
  public:
    Inputs() = default;
    /// The copies that Pack() has written. Throws RunError if the text is not whole.
    explicit Inputs(const std::string& packed);

    /// Like AskChild(). The work reads the copies, and other files that it reads are copied too.
    std::string AskChildAndCopy(const std::function<std::string()>& work);
    /// Like AskChild(). The work reads the copies, and other files from the disk.
    std::string AskChildWithCopies(const std::function<std::string()>& work) const;
    /// The contents of a file. Throws InputError if there is no copy of it.
    const std::string& Get(const std::string& path) const;

    /// The name of each file as seen from this folder, and a fingerprint of its contents.
    std::string Describe(const std::string& folder) const;
    std::string Pack() const;

  private:
    struct Copy
    {
        std::string contents;
        std::string fingerprint;
    };

    void Add(const std::string& path, const std::string& contents);
    /// Does the work, and puts into `added` the files that it reads and that have no copy here.
    std::string Serve(const std::function<std::string()>& work, Inputs& added) const;

    std::map<std::string, Copy> m_copies;
};

} // namespace ns3::mcptt::sim

#endif // MCPTT_SIM_INPUTS_H
