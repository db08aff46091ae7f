// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_NAME_TABLE_H
#define MCPTT_NAME_TABLE_H

#include <map>
#include <string>
#include <vector>

namespace ns3::mcptt
{

/// Throws InputError unless the name is UTF-8 without control characters, and short enough.
void CheckName(const std::string& kind, const std::string& name);

/// The names of one kind of thing, and of sets of them, for McpttHelper. Things are
/// counted from 0 in the order of their arrival. All methods throw InputError for a bad name.
class NameTable
{
  public:
    /// `kind` is for messages: "user", "group".
    explicit NameTable(std::string kind)
        : m_kind(std::move(kind))
    {
    }

    void Add(const std::string& name);
    /// Adds NAME-1 to NAME-count, all or none, and returns them.
    std::vector<std::string> AddSet(const std::string& name, size_t count);
    /// Puts a thing into a set, which is made if need be. A set keeps the order of arrival.
    void AddToSet(const std::string& set, const std::string& thing);

    bool Has(const std::string& name) const
    {
        return m_entries.count(name) != 0;
    }

    /// The index of one thing. The name of a set is refused.
    size_t IndexOf(const std::string& name) const;
    /// The members of a set, or the one thing of this name.
    std::vector<std::string> Expand(const std::string& name) const;
    /// The same for several names, in their order, with each thing once.
    std::vector<std::string> ExpandAll(const std::vector<std::string>& names) const;
    /// The names of all things and all sets.
    std::vector<std::string> GetNames() const;

  private:
    struct Entry
    {
        std::vector<size_t> things; ///< Their indices, rising
        bool isSet;
    };

    void RequireFree(const std::string& name) const;
    const Entry& Find(const std::string& name) const;

    std::string m_kind;
    std::vector<std::string> m_things;
    std::map<std::string, Entry> m_entries;
};

} // namespace ns3::mcptt

#endif // MCPTT_NAME_TABLE_H
