// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-scenario-table.h"

#include "ns3/log.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttScenarioTable");

std::vector<std::string>
Resolve(McpttHelper& mcptt, NameKind kind, const std::string& name)
{
    switch (kind)
    {
    case NameKind::USER:
        return {mcptt.GetProfile(name).name};
    case NameKind::USERS:
        return mcptt.GetUserNames(name);
    case NameKind::GROUP:
        return {mcptt.GetGroup(name).name};
    case NameKind::GROUPS:
        return mcptt.GetGroupNames(name);
    case NameKind::ALIAS:
        return {mcptt.GetAlias(name).name};
    case NameKind::SYSTEM:
        mcptt.GetControllingFunction(name);
        return {name};
    default:
        return kind == NameKind::ENTITIES_OR_CELL && CellNamed(name) ? std::vector{name}
                                                                     : mcptt.GetEntityNames(name);
    }
}

Key
TableDescription::NameKey(const char* key, std::string& name, NameKind kind, Meaning meaning)
{
    return After(Text(key, name, meaning),
                 [this, kind](Setting& s) { mentions.emplace_back(kind, &s); });
}

Key
TableDescription::NamesKey(const char* key,
                           std::vector<std::string>& names,
                           NameKind kind,
                           Meaning meaning)
{
    return {key, {ValueType::NAMES}, NO_DEFAULT, meaning, [this, &names, kind](Setting& s) {
                names = s.AsTexts();
                if (names.empty() && kind == NameKind::USERS)
                {
                    throw InputError("this needs at least one user");
                }
                mentions.emplace_back(kind, &s);
            }};
}

void
TableDescription::Build(McpttHelper& mcptt, const std::function<void()>& build) const
{
    NS_LOG_DEBUG("Building " << table->path);
    for (const auto& mention : mentions)
    {
        mention.second->Read([&](Setting& names) {
            names.ReadTexts([&](const std::string& name) { Resolve(mcptt, mention.first, name); });
        });
    }
    table->Read([&](Setting&) { build(); });
}

Setting&
TableDescription::At(const char* key) const
{
    Setting* setting = table->Find(key);
    NS_ASSERT_MSG(setting, table->path << " has no " << key);
    return *setting;
}

} // namespace ns3::mcptt
