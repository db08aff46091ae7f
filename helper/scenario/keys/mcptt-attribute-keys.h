// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_ATTRIBUTE_KEYS_H
#define MCPTT_ATTRIBUTE_KEYS_H

#include "ns3/mcptt-random-time.h"
#include "ns3/mcptt-scenario-keys.h"

#include "ns3/object.h"

namespace ns3::mcptt
{

/// The value that a scenario gives to one ns-3 attribute.
struct AttributeSetting
{
    std::string name;
    Ptr<AttributeValue> value;
    RandomTimeFactory random; ///< In place of `value`, for a random time
    Setting* source;
};

using AttributeSettings = std::vector<AttributeSetting>;

/// A key with the values, the default and the meaning of an attribute. It adds to `settings`.
Key AttributeKey(const std::string& name,
                 const TypeId::AttributeInformation& attribute,
                 AttributeSettings& settings);

/// A key for each attribute of these types that text can give: drx_cycle for DrxCycle. Where
/// several types have an attribute of one name, one key sets them all.
Keys AttributeKeys(const std::vector<TypeId>& types, AttributeSettings& settings);

/// Sets each attribute on those of the objects that have it. Throws SettingError.
void SetAttributes(const AttributeSettings& settings, const std::vector<Ptr<Object>>& objects);

} // namespace ns3::mcptt

#endif // MCPTT_ATTRIBUTE_KEYS_H
