// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SETTING_H
#define MCPTT_SETTING_H

#include "ns3/mcptt-error.h"

#include <cstdint>
#include <functional>
#include <iosfwd>
#include <string>
#include <vector>

namespace ns3::mcptt
{

/// One value of a scenario, with the place that it came from. Tables keep the order of the file.
/// The readers throw InputError for a value of another type or out of range.
struct Setting
{
    enum Kind : uint8_t
    {
        TEXT,
        INTEGER,
        REAL,
        BOOLEAN,
        LIST,
        TABLE,
    };

    /// The `line` of a setting that does not come from the file.
    static constexpr int DEFAULT = 0;
    static constexpr int OVERRIDE = -1;

    static Setting Text(std::string text);
    static Setting Integer(int64_t value);
    static Setting Real(double value);
    static Setting Boolean(bool value);
    static Setting List(const std::vector<std::string>& texts = {});
    static Setting Table();

    /// An override that only looks like a number or a boolean becomes text.
    const std::string& AsText();
    /// The index of its text among the choices.
    size_t AsChoice(const std::string& what, const std::vector<std::string>& choices);
    /// A list of texts; one text counts as a list of one.
    std::vector<std::string> AsTexts();
    /// Reads each of those texts, so that an error names the line of the one that is wrong.
    void ReadTexts(const std::function<void(const std::string&)>& read);
    int64_t AsInteger(int64_t least, int64_t most) const;
    double AsReal(double least, double most) const;
    bool AsBoolean() const;
    void Require(Kind wanted) const;

    /// The entry of a table; null if there is none.
    Setting* Find(const std::string& name);
    /// Gives an entry or element its path and, if it is a default, this setting's line.
    void Adopt(Setting& child) const;
    /// Calls `read` for this setting, and throws its InputError on as a SettingError.
    void Read(const std::function<void(Setting&)>& read);
    /// Reads each entry of a table, or each element of a list.
    void ReadEach(Kind wanted, const std::function<void(Setting&)>& read);

    /// As a TOML value on one line.
    std::string ToToml() const;

    Kind kind = TABLE;
    int line = DEFAULT;
    std::string key;  ///< Its name in its table, or its index in a list
    std::string path; ///< Such as "users.crew.count"; known once it is being read
    std::string text; ///< The value of a TEXT, or any other single value as it is written
    double number = 0;
    int64_t integer = 0; ///< The value of an INTEGER or a BOOLEAN
    std::vector<Setting> children;
};

/// What is wrong with one setting.
struct SettingError : InputError
{
    SettingError(const std::string& cause, const Setting& setting);

    int line;
    std::string path;
};

/// Writes a table as a TOML document.
void WriteToml(const Setting& table, std::ostream& out);

} // namespace ns3::mcptt

#endif // MCPTT_SETTING_H
