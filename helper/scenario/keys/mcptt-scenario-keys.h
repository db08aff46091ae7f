// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SCENARIO_KEYS_H
#define MCPTT_SCENARIO_KEYS_H

#include "ns3/mcptt-quantity.h"
#include "ns3/mcptt-wording.h"

#include "ns3/vector.h"

#include <memory>
#include <optional>
#include <utility>

// This folder reads settings, and knows nothing of MCPTT's tables.
//
// - mcptt-scenario-file.h turns TOML text and overrides into a tree of Setting values.
// - mcptt-quantity.h and mcptt-random-time.h read single values of that tree.
// - This header has the Key. A table is read by a list of keys, one row each. A row gives the key's
//   name, values, default and meaning, and the variable that receives its value. ReadKeys() also
//   writes the defaults into the tree, so the complete scenario repeats the run.
// - mcptt-attribute-keys.h makes a key of each attribute of an ns-3 type.
// - mcptt-diagnostics.h puts file, line and key before an error or a warning.

namespace ns3::mcptt
{

struct Key
{
    using Apply = std::function<void(Setting&)>;

    std::string name;
    ValueType type;
    std::optional<Setting> fallback; ///< The default
    std::string meaning;             ///< For the manual
    Apply apply = {};                ///< Reads the value. A Section() needs none
    /// The keys of a table, or the variants that a Selector() chooses from.
    std::vector<Key> keys = {};
    bool required = false;
    bool listed = true; ///< Whether the manual lists it
};

using Keys = std::vector<Key>;
using Meaning = const char*;

/// The `fallback` of a key that does nothing when it is left out.
inline constexpr std::nullopt_t NO_DEFAULT = std::nullopt;
inline constexpr double MOST_METRES = 1e7;

/// Refuses unknown keys, then fills in and applies each key in the order of the rows. A setting
/// stays at the address at which its key was given it.
void ReadKeys(Setting& table, const Keys& keys);

/// Both lists, one after the other.
Keys operator+(Keys first, const Keys& second);

// These keys set a variable. Its present value is the default; an empty one gives no default.

Key Flag(const char* name, bool& variable, Meaning meaning);
Key Text(const char* name, std::string& variable, Meaning meaning);
Key Duration(const char* name, Time& variable, const Time& least, Meaning meaning);
Key Duration(const char* name, std::optional<Time>& variable, const Time& least, Meaning meaning);
/// x, y and perhaps a height.
Key Point(const char* name, std::optional<Vector>& variable, Meaning meaning);

/// The variable is a double or an optional one.
template <typename T>
Key
Quantity(const char* name, T& variable, Dimension unit, double least, double most, Meaning meaning)
{
    const std::optional<double> initial = variable;
    return {name,
            {ValueType::NUMBER, least, most, unit},
            initial ? std::optional(WriteQuantity(*initial, unit)) : NO_DEFAULT,
            meaning,
            [=, &variable](Setting& s) { variable = ReadQuantity(s, unit, least, most); }};
}

/// The variable is an integer or an optional one.
template <typename T>
Key
Whole(const char* name, T& variable, int64_t least, int64_t most, Meaning meaning)
{
    const std::optional<int64_t> initial = variable;
    return {name,
            {ValueType::INTEGER, static_cast<double>(least), static_cast<double>(most)},
            initial ? std::optional(Setting::Integer(*initial)) : NO_DEFAULT,
            meaning,
            [=, &variable](Setting& s) { variable = s.AsInteger(least, most); }};
}

/// The variable, such as an enumeration, gets the index of the word.
template <typename T>
Key
Choice(const char* name, T& variable, const std::vector<std::string>& words, Meaning meaning)
{
    return {name,
            {ValueType::CHOICE, 0, 0, Dimension::NONE, words},
            Setting::Text(words.at(static_cast<size_t>(variable))),
            meaning,
            [=, &variable](Setting& s) { variable = static_cast<T>(s.AsChoice("value", words)); }};
}

/// A table with keys of its own.
Key Section(const char* name, Meaning meaning, Keys keys);

/// A key, such as `do`, whose value names one of some Section()s. The keys of that variant then
/// follow it in the same table. `kind` is what messages call a variant. The first is the default.
Key Selector(const char* name, size_t& index, const char* kind, Meaning meaning, Keys variants);

/// A table of named tables, or a list of tables, each of which adds an element to `list`.
/// `makeKeys` gives the keys that set one element. An element has the member `Setting* table`.
template <typename T, typename MakeKeys>
Key
Entries(const char* name,
        ValueType::Kind kind,
        std::vector<T>& list,
        Meaning meaning,
        MakeKeys makeKeys)
{
    const auto element = std::make_shared<T>();
    const auto read = [=, &list](Setting& tables) {
        // The keys are made again, since their defaults may depend on what has been read.
        const Keys keys = makeKeys(*element);
        const T blank = *element;
        list.reserve(tables.children.size());
        tables.ReadEach(kind == ValueType::TABLE_LIST ? Setting::LIST : Setting::TABLE,
                        [&](Setting& table) {
                            element->table = &table;
                            ReadKeys(table, keys);
                            list.push_back(std::exchange(*element, blank));
                        });
    };
    return {name, {kind}, NO_DEFAULT, meaning, read, makeKeys(*element)};
}

// These change a key.

Key Required(Key key);
Key WithDefault(std::optional<Setting> fallback, Key key);
/// Takes a step before, or after, the key's value is read. An InputError names the key.
Key Before(Key key, Key::Apply step);
Key After(Key key, Key::Apply step);

/// Not a key, but a step that checks the keys above it. An InputError names the table.
Key Then(std::function<void()> step);

} // namespace ns3::mcptt

#endif // MCPTT_SCENARIO_KEYS_H
