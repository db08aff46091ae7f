// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-scenario-csv.h"

#include "ns3/mcptt-csv-call-log.h"
#include "ns3/mcptt-csv-roster.h"
#include "ns3/mcptt-csv-sites.h"
#include "ns3/mcptt-scenario-run.h"

#include <algorithm>
#include <array>
#include <filesystem>

namespace ns3::mcptt
{
namespace
{

GeoPoint
ReadOrigin(Setting& list)
{
    std::vector<double> degrees;
    list.ReadEach(Setting::LIST, [&](const Setting& s) {
        degrees.push_back(degrees.empty() ? s.AsReal(-90, 90) : s.AsReal(-180, 180));
    });
    if (degrees.size() != 2)
    {
        throw InputError("expected a latitude and a longitude, as in [52.52, 13.405]");
    }
    return {degrees[0], degrees[1]};
}

/// Adds an entry to a table or, without a key, an element to a list.
Setting&
Add(Setting& parent, const std::string& key, Setting child, int line = Setting::DEFAULT)
{
    child.key = parent.kind == Setting::LIST ? std::to_string(parent.children.size()) : key;
    child.line = line;
    return parent.children.emplace_back(std::move(child));
}

/// The entry of a table, which is added if need be. It must be of the kind of `empty`.
Setting&
Open(Setting& table, const std::string& key, const Setting& empty, int line = Setting::DEFAULT)
{
    Setting* found = table.Find(key);
    Setting& entry = found ? *found : Add(table, key, empty, line);
    table.Adopt(entry);
    if (empty.kind == Setting::LIST && entry.kind == Setting::TEXT)
    {
        entry.children = Setting::List({entry.text}).children;
        entry.kind = Setting::LIST;
    }
    entry.Read([&](const Setting& s) { s.Require(empty.kind); });
    return entry;
}

/// Opens the tables within a table without a search, since a roster may name very many.
class Tables
{
  public:
    Tables(Setting& root, const char* key)
        : m_parent(Open(root, key, Setting::Table()))
    {
        for (size_t i = 0; i < m_parent.children.size(); ++i)
        {
            m_indices.emplace(m_parent.children[i].key, i);
        }
    }

    /// Adds it, at this line, if need be.
    Setting& Get(const std::string& key, int line)
    {
        const auto [place, isNew] = m_indices.try_emplace(key, m_parent.children.size());
        Setting& table =
            isNew ? Add(m_parent, key, Setting::Table(), line) : m_parent.children[place->second];
        m_parent.Adopt(table);
        table.Read([](const Setting& s) { s.Require(Setting::TABLE); });
        return table;
    }

  private:
    Setting& m_parent;
    std::map<std::string, size_t> m_indices;
};

Setting
WritePosition(const Vector& position)
{
    Setting list = Setting::List();
    for (const double metres : {position.x, position.y, position.z})
    {
        Add(list, "", WriteQuantity(metres, Dimension::LENGTH));
    }
    list.children.resize(position.z == 0 ? 2 : 3);
    return list;
}

void
AddSites(Setting& root, const std::vector<Site>& sites)
{
    Setting& network = Open(root, "network", Setting::Table());
    if (network.Find("sites"))
    {
        throw InputError(R"(give either this or "network.sites", not both)");
    }
    Setting& list = Add(network, "sites", Setting::List());
    for (const Site& site : sites)
    {
        Setting& table = Add(list, "", Setting::Table());
        Add(table, "position", WritePosition(site.position));
        Add(table, "sectors", Setting::Integer(site.sectors));
        Add(table, "azimuth", Setting::Real(site.azimuth));
        if (site.height)
        {
            Add(table, "height", WriteQuantity(*site.height, Dimension::LENGTH));
        }
    }
}

void
AddPeople(Setting& root, const Roster& roster, int firstLine)
{
    Tables sets(root, "users");
    for (const Person& person : roster)
    {
        const int line = firstLine + person.line;
        Setting& set = sets.Get(person.set, line);
        Setting& table =
            Add(Open(set, "people", Setting::Table()), person.name, Setting::Table(), line);
        if (person.position)
        {
            Add(table, "position", WritePosition(*person.position));
        }
        if (person.floorPriority)
        {
            Add(table, "floor_priority", Setting::Integer(*person.floorPriority));
        }
        if (!person.aliases.empty())
        {
            Add(table, "aliases", Setting::List(person.aliases));
        }
    }
}

void
AddMembers(Setting& root, const Roster& roster, int firstLine)
{
    std::optional<Tables> tables;
    for (const auto& [name, people] : GetGroups(roster))
    {
        Setting& group = (tables ? *tables : tables.emplace(root, "groups"))
                             .Get(name, firstLine + people[0]->line);
        Setting& members = Open(group, "members", Setting::List());
        for (const Person* person : people)
        {
            Add(members, "", Setting::Text(person->name), firstLine + person->line);
        }
    }
    // A temporary group must come after those that it joins.
    if (Setting* groups = root.Find("groups"))
    {
        std::stable_partition(groups->children.begin(), groups->children.end(), [](Setting& group) {
            return !group.Find("constituents");
        });
    }
}

Setting
WriteAction(const LoggedCall& call, const Time& at)
{
    constexpr std::array ACTIONS{"ptt", "private-call", "first-to-answer", "alert"};
    constexpr std::array PRIORITIES{"normal", "imminent-peril", "emergency"};
    const bool inGroup = call.type == LoggedCall::PTT || call.type == LoggedCall::ALERT;
    Setting action = Setting::Table();
    Add(action, "at", WriteTime(at));
    Add(action, "user", Setting::Text(call.user));
    Add(action, "do", Setting::Text(ACTIONS.at(call.type)));
    Add(action,
        inGroup ? "group" : "to",
        call.type == LoggedCall::FIRST_TO_ANSWER ? Setting::List(call.targets)
                                                 : Setting::Text(call.targets[0]));
    if (call.type != LoggedCall::ALERT)
    {
        Add(action, inGroup ? "hold" : "holding_time", WriteTime(call.duration));
        Add(action, "priority", Setting::Text(PRIORITIES.at(static_cast<size_t>(call.priority))));
    }
    return action;
}

/// A key of [simulation], which the scenario's own keys have not read yet.
Time
Peek(Setting& root, const char* key, Time time)
{
    Setting& simulation = Open(root, "simulation", Setting::Table());
    if (Setting* given = simulation.Find(key))
    {
        simulation.Adopt(*given);
        given->Read([&](const Setting& s) { time = ReadTime(s); });
    }
    return time;
}

/// The values of the keys under [csv]. The three files are read one after the other.
struct CsvImport
{
    enum DateOrder : uint8_t
    {
        AUTO,
        DAY_FIRST,
        MONTH_FIRST,
    };

    Setting& root;
    Diagnostics& diagnostics;
    CsvMap map = CsvMap();
    CsvFile file = {};
    size_t separator = 0;
    size_t decimal = 0;
    DateOrder dateOrder = AUTO;
    std::string start = {};
};

void
ImportSites(CsvImport& csv, const CsvFile& file, const Setting& /* table */)
{
    AddSites(csv.root, ReadSites(file, csv.map, csv.diagnostics.warnings));
}

void
ImportUsers(CsvImport& csv, const CsvFile& file, const Setting& /* table */)
{
    const Roster roster = ReadRoster(file, csv.map, csv.diagnostics.warnings);
    const int firstLine = csv.diagnostics.AddFile(file.path);
    AddPeople(csv.root, roster, firstLine);
    AddMembers(csv.root, roster, firstLine);
}

void
ImportCalls(CsvImport& csv, const CsvFile& file, const Setting& table)
{
    Setting& root = csv.root;
    Diagnostics& diagnostics = csv.diagnostics;
    const std::vector<LoggedCall> log = ReadCallLog(file, diagnostics.warnings, csv.start);
    const Time warmUp = Peek(root, "warm_up", RunDescription().warmUp);
    const Time duration = Peek(root, "duration", RunDescription().duration);
    const int firstLine = diagnostics.AddFile(file.path);
    Setting& actions = Open(root, "actions", Setting::List());
    for (size_t i = 0; i < log.size(); ++i)
    {
        if (warmUp + log[i].at >= duration)
        {
            diagnostics.Warn(table,
                             "the run ends before the last " + std::to_string(log.size() - i) +
                                 " of " + std::to_string(log.size()) +
                                 " calls; the last would begin at " +
                                 WriteTime(warmUp + log.back().at).text);
            break;
        }
        Add(actions, "", WriteAction(log[i], warmUp + log[i].at), firstLine + log[i].line);
    }
}

Key
TextsKey(const char* name, std::map<std::string, std::string>& texts, Meaning meaning)
{
    return {name, {ValueType::TABLE}, NO_DEFAULT, meaning, [&texts](Setting& table) {
                table.ReadEach(Setting::TABLE, [&](Setting& s) { texts[s.key] = s.AsText(); });
            }};
}

/// The table of one file, such as [csv.sites], which imports the file once its keys are read.
Key
FileKey(const char* name,
        const std::shared_ptr<CsvImport>& csv,
        void (*importFile)(CsvImport&, const CsvFile&, const Setting&),
        const Keys& more = {})
{
    // clang-format off
    const Keys keys{
        Required(Text("file", csv->file.path, "The path, relative to the scenario file. That holds in an override too")),
        Text("encoding", csv->file.encoding, "The encoding of a file without a byte-order mark, such as ``windows-1250``"),
        Choice("separator", csv->separator, {"auto", "comma", "semicolon", "tab", "bar"}, "What stands between two cells"),
        Choice("decimal", csv->decimal, {"auto", "point", "comma"}, "The decimal sign"),
        TextsKey("columns", csv->file.columns, R"(The file's header for a column: ``{ name = "Rufname" }``)"),
        TextsKey("units", csv->file.units, R"(The unit of the bare numbers in a column: ``{ height = "ft" }``)"),
    };
    // clang-format on
    const auto read = [csv, importFile](const Setting& table) {
        CsvFile file = std::exchange(csv->file, {});
        file.path = std::filesystem::path(csv->diagnostics.GetFile()).parent_path() / file.path;
        file.separator = "\0,;\t|"[csv->separator];
        file.decimal = "\0.,"[csv->decimal];
        if (csv->dateOrder != CsvImport::AUTO)
        {
            file.dayFirst = csv->dateOrder == CsvImport::DAY_FIRST;
        }
        importFile(*csv, file, table);
    };
    return WithDefault(NO_DEFAULT, After(Section(name, "", keys + more), read));
}

} // namespace

Key
CsvKey(Setting& root, Diagnostics& diagnostics)
{
    const auto csv = std::make_shared<CsvImport>(CsvImport{root, diagnostics});
    // clang-format off
    return WithDefault(NO_DEFAULT, Section("csv", "``sites``, ``users`` and ``calls`` are tables that each name a file; :doc:`csv` has their columns", {
        {"origin", {ValueType::OTHER}, NO_DEFAULT, "The latitude and longitude of x = 0, y = 0, as in ``[48.4, 9.99]``", [csv](Setting& s) { csv->map = CsvMap(ReadOrigin(s)); }},
        FileKey("sites", csv, ImportSites),
        FileKey("users", csv, ImportUsers),
        FileKey("calls", csv, ImportCalls, {
            Choice("date_order", csv->dateOrder, {"auto", "day-first", "month-first"}, "How to read a date such as 03/04/2026"),
            Text("start", csv->start, "The time in the log at which the warm-up ends; by default the earliest"),
        }),
    }));
    // clang-format on
}

void
ExpandCsv(Setting& root, Diagnostics& diagnostics)
{
    Setting* given = root.Find("csv");
    if (!given)
    {
        return;
    }
    Setting csv = std::move(*given);
    root.children.erase(root.children.begin() + (given - root.children.data()));
    root.Adopt(csv);
    csv.Read([&](Setting& table) { ReadKeys(table, CsvKey(root, diagnostics).keys); });
}

} // namespace ns3::mcptt
