// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SCENARIO_DOCUMENTS_H
#define MCPTT_SCENARIO_DOCUMENTS_H

#include "ns3/mcptt-scenario-table.h"

#include <algorithm>

namespace ns3::mcptt
{

template <typename Document>
using Fields = std::vector<Field<Document>>;

/// The fields that a scenario gives to user profiles, group documents, an alias or the service
/// configuration. One description may serve several documents, such as those of a set of users.
template <typename Document>
class DocumentDescription
{
  public:
    /// A key for each field. Its default is that of a new document. `fields` must outlive this.
    Keys KeysFor(const Fields<Document>& fields)
    {
        Keys keys;
        for (const Field<Document>& field : fields)
        {
            Key key = std::visit([&](auto member) { return MakeKey(field, m_values.*member); },
                                 field.member);
            keys.push_back(After(std::move(key),
                                 [this, &field](Setting& s) { m_read.emplace_back(&field, &s); }));
        }
        return keys;
    }

    /// Sets the fields other than lists of names.
    void SetValues(Document& document) const
    {
        for (const auto& read : m_read)
        {
            if (!std::holds_alternative<Names Document::*>(read.first->member))
            {
                std::visit([&](auto member) { document.*member = m_values.*member; },
                           read.first->member);
            }
        }
    }

    /// Sets the lists of names. Call it once everything that they may name exists.
    void SetLists(McpttHelper& mcptt, const std::vector<Document*>& documents) const
    {
        for (const auto& read : m_read)
        {
            const auto* member = std::get_if<Names Document::*>(&read.first->member);
            if (member && !(m_values.**member).empty())
            {
                read.second->Read([&](Setting& list) {
                    SetList(mcptt, documents, *member, read.first->choices.at(0), list);
                });
            }
        }
    }

  private:
    using Row = const Field<Document>&;

    static Key MakeKey(Row field, bool& value)
    {
        return Flag(field.name, value, field.meaning);
    }

    static Key MakeKey(Row field, uint32_t& value)
    {
        return Whole(field.name, value, field.least, field.most, field.meaning);
    }

    static Key MakeKey(Row field, std::optional<Time>& value)
    {
        return Duration(field.name, value, MilliSeconds(1), field.meaning);
    }

    static Key MakeKey(Row field, std::string& value)
    {
        const std::vector<std::string> words(field.choices.begin(), field.choices.end());
        return {field.name,
                {ValueType::CHOICE, 0, 0, Dimension::NONE, words},
                Setting::Text(value),
                field.meaning,
                [&value, words](Setting& s) { value = words[s.AsChoice("value", words)]; }};
    }

    static Key MakeKey(Row field, Names& value)
    {
        return {field.name, {ValueType::NAMES}, Setting::List(), field.meaning, [&](Setting& s) {
                    s.ReadTexts([&](const std::string& name) { value.insert(name); });
                }};
    }

    static void SetList(McpttHelper& mcptt,
                        const std::vector<Document*>& documents,
                        Names Document::*member,
                        std::string_view of,
                        Setting& list)
    {
        const NameKind kind = of == "aliases" ? NameKind::ALIAS
                              : of == "users" ? NameKind::USERS
                                              : NameKind::GROUPS;
        Names named;
        list.ReadTexts([&](const std::string& name) {
            const std::vector<std::string> names = Resolve(mcptt, kind, name);
            named.insert(names.begin(), names.end());
        });
        const Names taken = AddNames(documents, member, named, kind);
        list.ReadTexts([&](const std::string& name) {
            const std::vector<std::string> names = Resolve(mcptt, kind, name);
            const auto isTaken = [&](const auto& one) { return taken.count(one) != 0; };
            if (std::none_of(names.begin(), names.end(), isTaken))
            {
                throw InputError(Quote(name) + (kind == NameKind::USERS
                                                    ? " is not a member of this group"
                                                    : " is not a group of these users"));
            }
        });
    }

    /// A group lists only its own members, and a profile only its user's groups, so that one table
    /// can serve all parts of a split group. Other lists may name anyone. Returns the names
    /// that any document took.
    static Names AddNames(const std::vector<Document*>& documents,
                          Names Document::*member,
                          const Names& named,
                          [[maybe_unused]] NameKind kind)
    {
        Names taken;
        for (Document* document : documents)
        {
            const std::vector<std::string>* own = nullptr;
            if constexpr (std::is_same_v<Document, GroupDocument>)
            {
                own = kind == NameKind::USERS ? &document->members : nullptr;
            }
            else if constexpr (std::is_same_v<Document, UserProfile>)
            {
                own = kind == NameKind::GROUPS ? &document->groups : nullptr;
            }
            if (!own)
            {
                document->*member = taken = named;
                continue;
            }
            for (const std::string& name : *own)
            {
                if (named.count(name) != 0)
                {
                    (document->*member).insert(*taken.insert(name).first);
                }
            }
        }
        return taken;
    }

    Document m_values;
    std::vector<std::pair<const Field<Document>*, Setting*>> m_read;
};

} // namespace ns3::mcptt

#endif // MCPTT_SCENARIO_DOCUMENTS_H
