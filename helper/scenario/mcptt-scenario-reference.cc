// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-scenario-reference.h"

#include "ns3/mcptt-scenario-csv.h"
#include "ns3/mcptt-scenario-description.h"

#include <algorithm>
#include <boost/algorithm/string/join.hpp>
#include <map>
#include <ostream>
#include <sstream>

namespace ns3::mcptt
{
namespace
{

using Texts = std::vector<std::string>;

constexpr size_t LINE_WIDTH = 100;
/// A table within a table gets a heading of its own if it has more keys than this.
constexpr size_t MOST_INLINE_KEYS = 10;

std::string
Code(const std::string& text)
{
    return "``" + text + "``";
}

std::string
ListCode(Texts words)
{
    std::transform(words.begin(), words.end(), words.begin(), Code);
    return boost::join(words, ", ");
}

bool
IsSelector(const Key& key)
{
    return key.type.kind == ValueType::CHOICE && !key.keys.empty();
}

Texts
ListNames(const Keys& keys)
{
    Texts names;
    for (const Key& key : keys)
    {
        if (key.listed)
        {
            names.push_back(key.name);
        }
    }
    return names;
}

std::string
DescribeNumbers(const ValueType& type)
{
    const std::string least = FormatQuantity(type.least, type.dimension);
    const bool open = type.dimension == Dimension::TIME
                          ? type.most == LONGEST_NANOSECONDS
                          : type.most == LARGEST_NUMBER || type.most == UINT32_MAX;
    return (open ? "from " + least : least + " to " + FormatQuantity(type.most, type.dimension)) +
           (type.choices.empty() ? "" : ", or " + ListCode(type.choices));
}

std::string
DescribeValues(const Key& key)
{
    switch (key.type.kind)
    {
    case ValueType::FLAG:
        return "true, false";
    case ValueType::INTEGER:
        return "integer " + DescribeNumbers(key.type);
    case ValueType::NUMBER:
        return DescribeNumbers(key.type);
    case ValueType::CHOICE:
        return IsSelector(key) ? "see below" : ListCode(key.type.choices);
    case ValueType::POLICY:
        return "`policy <Policies_>`__";
    case ValueType::RANDOM_TIME:
        return "random time";
    case ValueType::NAMES:
        return "list of names";
    case ValueType::POINT:
        return "point";
    case ValueType::TABLE:
        return "table";
    case ValueType::NAMED_TABLES:
        return "named tables";
    case ValueType::TABLE_LIST:
        return "list of tables";
    case ValueType::TEXT:
        return "text";
    default:
        return "";
    }
}

std::string
DescribeDefault(const Key& key)
{
    if (!key.fallback || key.fallback->kind == Setting::TABLE)
    {
        return key.required ? "required" : "";
    }
    const std::string text = key.fallback->kind == Setting::LIST ? "[]" : key.fallback->text;
    return text.find("::") == std::string::npos ? text : Code(text);
}

/// The cells of a key's row, with the name that it has within `prefix`.
Texts
Describe(const Key& key, const std::string& prefix = "")
{
    return {Code(prefix + key.name), DescribeDefault(key), DescribeValues(key), key.meaning};
}

class Page
{
  public:
    explicit Page(std::ostream& out)
        : m_out(out)
    {
    }

    /// Prints a table of the scenario, and then the large tables within it.
    void WriteTable(const Key& table, const std::string& outer)
    {
        const bool isList = table.type.kind == ValueType::TABLE_LIST;
        const std::string path =
            outer + table.name + (table.type.kind == ValueType::NAMED_TABLES ? ".NAME" : "");
        WriteHeading(isList ? "[[" + path + "]]" : "[" + path + "]", outer.empty() ? '-' : '~');
        if (!table.meaning.empty())
        {
            WriteParagraph(table.meaning + ".");
        }
        std::vector<Texts> rows;
        AddRows(table.keys, "", rows);
        WriteRows({"Key", "Default", "Values", "Meaning"}, rows);
        for (const Key& key : table.keys)
        {
            if (IsSelector(key))
            {
                WriteVariants(key);
            }
            else if (key.keys.size() > MOST_INLINE_KEYS)
            {
                WriteTable(key, path + ".");
            }
        }
    }

    /// Prints the choices of each policy that the tables have named.
    void WritePolicies()
    {
        WriteHeading("Policies", '-');
        WriteParagraph("A policy is the name of a type, and may have attributes in brackets: "
                       "``\"TYPE[Attribute=VALUE|Attribute=VALUE]\"``.");
        for (const auto& [name, base] : m_policies)
        {
            WriteHeading(name, '~');
            std::vector<Texts> rows;
            for (const std::string& type : ListTypes(base))
            {
                rows.push_back({Code(type), "", "", ""});
                for (const auto& attribute : ListAttributes(TypeId::LookupByName(type)))
                {
                    AttributeSettings unused;
                    rows.push_back(Describe(AttributeKey(attribute.name, attribute, unused)));
                }
            }
            WriteRows({"Type, and its attributes", "Default", "Values", "Meaning"}, rows);
        }
    }

    void WriteHeading(const std::string& text, char underline)
    {
        m_out << '\n' << text << '\n' << std::string(text.size(), underline) << '\n';
    }

    void WriteParagraph(const std::string& text)
    {
        m_out << '\n';
        Wrap("", text);
    }

  private:
    /// The keys of a small table within a table follow it, with dotted names.
    void AddRows(const Keys& keys, const std::string& prefix, std::vector<Texts>& rows)
    {
        for (const Key& key : keys)
        {
            const bool isLarge = key.keys.size() > MOST_INLINE_KEYS && !IsSelector(key);
            if (key.listed && (key.keys.empty() || !key.meaning.empty()))
            {
                rows.push_back(Describe(key, prefix));
                rows.back()[3] = isLarge ? "See below" : key.meaning;
            }
            if (key.listed && key.type.kind == ValueType::POLICY)
            {
                m_policies.emplace(key.name, key.type.base);
            }
            if (key.listed && !isLarge && !IsSelector(key))
            {
                const ValueType::Kind kind = key.type.kind;
                const char* element = kind == ValueType::NAMED_TABLES ? ".NAME."
                                      : kind == ValueType::TABLE_LIST ? ".N."
                                                                      : ".";
                AddRows(key.keys, prefix + key.name + element, rows);
            }
        }
    }

    /// Prints the values of a selector, and then each key that they bring, once.
    void WriteVariants(const Key& selector)
    {
        std::vector<Texts> variants;
        std::vector<Texts> rows;
        std::map<Texts, Texts> owners;
        for (const Key& variant : selector.keys)
        {
            if (!variant.listed)
            {
                continue;
            }
            const Texts names = ListNames(variant.keys);
            const bool few = !names.empty() && selector.required;
            variants.push_back(
                {Code(variant.name), variant.meaning + (few ? ". Keys: " + ListCode(names) : "")});
            std::vector<Texts> own;
            AddRows(variant.keys, "", own);
            for (const Texts& row : own)
            {
                if (owners[row].empty())
                {
                    rows.push_back(row);
                }
                owners[row].push_back(variant.name);
            }
        }
        WriteRows({Code(selector.name), "Meaning"}, variants);
        for (Texts& row : rows)
        {
            const Texts& some = owners[row];
            row.insert(row.begin() + 1, some.size() == variants.size() ? "all" : ListCode(some));
        }
        WriteRows({"Key", "For", "Default", "Values", "Meaning"}, rows);
    }

    void WriteRows(const Texts& header, std::vector<Texts> rows)
    {
        m_out << "\n.. list-table::\n   :header-rows: 1\n\n";
        rows.insert(rows.begin(), header);
        for (const Texts& row : rows)
        {
            for (size_t i = 0; i < row.size(); ++i)
            {
                Wrap(i == 0 ? "   * - " : "     - ", row[i]);
            }
        }
    }

    void Wrap(const std::string& bullet, const std::string& text)
    {
        std::istringstream words(text);
        std::string line = bullet;
        for (std::string word; words >> word;)
        {
            if (line.size() > bullet.size() && line.size() + word.size() > LINE_WIDTH)
            {
                line.back() = '\n';
                m_out << std::exchange(line, std::string(bullet.size(), ' '));
            }
            line += word + ' ';
        }
        line.back() = '\n';
        m_out << line;
    }

    std::ostream& m_out;
    std::map<std::string, TypeId> m_policies;
};

} // namespace

void
WriteScenarioReference(std::ostream& out)
{
    out << ".. Do not edit this page. \"./mcptt keys > doc/source/scenario-keys.rst\" renews it.\n";
    Page page(out);
    page.WriteHeading("Scenario keys", '=');
    page.WriteParagraph("This page is printed from the rows that read the keys. :doc:`scenario` "
                        "explains how values are written. A key without a default does nothing "
                        "when it is left out, unless its meaning says otherwise.");
    ScenarioDescription scenario;
    Diagnostics diagnostics("");
    Setting root;
    for (const Key& table : ScenarioKeys(scenario, diagnostics) + Keys{CsvKey(root, diagnostics)})
    {
        page.WriteTable(table, "");
    }
    page.WritePolicies();
}

} // namespace ns3::mcptt
