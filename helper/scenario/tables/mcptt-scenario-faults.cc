// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-scenario-faults.h"

namespace ns3::mcptt
{
namespace
{

using Fault = FaultDescription;

struct FaultKind
{
    const char* name;
    Meaning meaning;
    Keys (*keys)(Fault&); ///< Beside `do`, `start` and `end`
    void (*add)(McpttHelper&, const Fault&);
};

// clang-format off
constexpr FaultKind FAULTS[] = {
    {"drop", "Lose messages of one name",
     [](Fault& f) { return Keys{
         Required(After(Text("message", f.message, "The name, as in the view ``messages``: ``200 INVITE``, ``Floor Granted``, ``RTP``"), [](Setting& s) { CheckMessageName(s.text); })),
         f.NameKey("from", f.from, NameKind::ENTITIES, "Only the messages that this entity sends are lost"),
         f.NameKey("to", f.to, NameKind::ENTITIES, "Only the messages to this entity are lost"),
         Whole("count", f.count, 1, UINT32_MAX, "Only the first so many are lost; by default all")}; },
     [](McpttHelper& m, const Fault& f) { m.AddDrop({f.message, f.from, f.to, f.count, f.start, f.end}); }},
    {"outage", "Lose all that is sent to or by an entity",
     [](Fault& f) { return Keys{Required(f.NameKey("entity", f.entity, NameKind::ENTITIES_OR_CELL, "The entity. With ``lte-fast``, ``cell:3`` switches the third cell off"))}; },
     [](McpttHelper& m, const Fault& f) { m.AddOutage({f.entity, f.start, f.end}); }},
    {"bad-signature", "Spoil the MIKEY-SAKKE signatures that a user makes: as the caller of a private call, or in answer to a first-to-answer call",
     [](Fault& f) { return Keys{Required(f.NameKey("entity", f.entity, NameKind::USERS, "The user or set"))}; },
     [](McpttHelper& m, const Fault& f) { m.AddBadSignature({f.entity, f.start, f.end}); }},
};

// clang-format on

Keys
FaultKeys(Fault& f)
{
    Keys kinds;
    for (const FaultKind& kind : FAULTS)
    {
        kinds.push_back(Section(kind.name, kind.meaning, kind.keys(f)));
    }
    Key end =
        Duration("end", f.end, TimeStep(1), "When it ends, after ``start``; by default never");
    end.apply = [&f](Setting& s) { f.end = ReadTime(s, f.start + TimeStep(1)); };
    return {Required(Selector("do", f.kind, "fault", "What goes wrong", kinds)),
            Duration("start", f.start, Time(), "When the fault begins"),
            end};
}

} // namespace

Key
FaultsKey(std::vector<Fault>& list)
{
    return Entries(
        "faults",
        ValueType::TABLE_LIST,
        list,
        "Each table is one fault. An entity is a user, a set or a function such as ``pf:main``",
        FaultKeys);
}

void
BuildFault(McpttHelper& mcptt, const Fault& fault)
{
    fault.Build(mcptt, [&] { FAULTS[fault.kind].add(mcptt, fault); });
}

} // namespace ns3::mcptt
