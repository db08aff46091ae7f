// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-attribute-keys.h"

#include "ns3/application.h"
#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/pointer.h"
#include "ns3/random-variable-stream.h"
#include "ns3/string.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttAttributeKeys");

namespace
{

using Information = TypeId::AttributeInformation;

/// A word begins at a capital that follows a small letter, or at the last capital of an acronym.
std::string
KeyName(const std::string& attribute)
{
    const auto isCapital = [](char c) { return c >= 'A' && c <= 'Z'; };
    const auto isSmall = [](char c) { return c >= 'a' && c <= 'z'; };
    std::string name;
    for (size_t i = 0; i < attribute.size(); ++i)
    {
        const char c = attribute[i];
        if (i > 0 && isCapital(c) && (!isCapital(attribute[i - 1]) || isSmall(attribute[i + 1])))
        {
            name += '_';
        }
        name += isCapital(c) ? static_cast<char>(c - 'A' + 'a') : c;
    }
    return name;
}

AttributeSetting
ReadAttribute(Setting& setting, const Information& attribute, const ValueType& type)
{
    AttributeSetting result{attribute.name, nullptr, nullptr, &setting};
    switch (type.kind)
    {
    case ValueType::RANDOM_TIME:
        result.random = ReadRandomTime(setting);
        break;
    case ValueType::FLAG:
        result.value = Create<BooleanValue>(setting.AsBoolean());
        break;
    case ValueType::INTEGER:
        result.value = ParseAttribute(
            std::to_string(setting.AsInteger(std::llround(type.least), std::llround(type.most))),
            *attribute.checker);
        break;
    case ValueType::NUMBER:
        if (const double number = ReadQuantity(setting, type.dimension, type.least, type.most);
            type.dimension == Dimension::TIME)
        {
            result.value = Create<TimeValue>(NanoSeconds(std::llround(number)));
        }
        else
        {
            result.value = Create<DoubleValue>(number);
        }
        break;
    default:
        result.value = ParseAttribute(setting.AsText(), *attribute.checker);
    }
    return result;
}

Setting
WriteInitialValue(const Information& attribute, const ValueType& type)
{
    const auto* factory =
        dynamic_cast<const ObjectFactoryValue*>(PeekPointer(attribute.initialValue));
    if (factory && !factory->Get().IsTypeIdSet())
    {
        throw InputError("the factory has no type"); // ns-3 would crash while writing it
    }
    const std::string text = attribute.initialValue->SerializeToString(attribute.checker);
    if (type.kind == ValueType::RANDOM_TIME)
    {
        const std::string constant = "ns3::ConstantRandomVariable[Constant=";
        return text.compare(0, constant.size(), constant) == 0
                   ? WriteTime(Seconds(std::stod(text.substr(constant.size()))))
                   : Setting::Text(text);
    }
    if (type.kind == ValueType::INTEGER)
    {
        return Setting::Integer(std::strtoll(text.c_str(), nullptr, 10));
    }
    const auto value = attribute.checker->CreateValidValue(*attribute.initialValue);
    if (const auto time = DynamicCast<TimeValue>(value))
    {
        return WriteTime(time->Get());
    }
    if (const auto real = DynamicCast<DoubleValue>(value))
    {
        return WriteQuantity(real->Get(), type.dimension);
    }
    const auto flag = DynamicCast<BooleanValue>(value);
    return flag ? Setting::Boolean(flag->Get()) : Setting::Text(text);
}

/// A user's own type may have a default that no scenario could give, such as an infinite number or
/// a null pointer. The key then has no default, and the attribute keeps its own.
std::optional<Setting>
FindDefault(const Information& attribute, const ValueType& type)
{
    try
    {
        Setting setting = WriteInitialValue(attribute, type);
        ReadAttribute(setting, attribute, type);
        return setting;
    }
    catch (const InputError& error)
    {
        NS_LOG_INFO("The key of " << attribute.name << " has no default: " << error.what());
        return NO_DEFAULT;
    }
}

} // namespace

Key
AttributeKey(const std::string& name, const Information& attribute, AttributeSettings& settings)
{
    const ValueType type = GetValueType(*attribute.checker);
    // AddSettings() has put the unit after the meaning, but a scenario may use any unit.
    const bool hasUnit = GetDimension(*attribute.checker) != Dimension::NONE;
    return {name,
            type,
            FindDefault(attribute, type),
            attribute.help.substr(0, hasUnit ? attribute.help.rfind(" (") : std::string::npos),
            [attribute, type, &settings](Setting& s) {
                settings.push_back(ReadAttribute(s, attribute, type));
            }};
}

Keys
AttributeKeys(const std::vector<TypeId>& types, AttributeSettings& settings)
{
    Keys keys;
    std::set<std::string> taken;
    for (const TypeId& type : types)
    {
        // The helper decides when an entity starts and stops.
        if (type.IsChildOf(Application::GetTypeId()))
        {
            taken.insert({"start_time", "stop_time"});
        }
        for (const Information& attribute : ListAttributes(type))
        {
            const ValueType::Kind kind = GetValueType(*attribute.checker).kind;
            const std::string name = KeyName(attribute.name);
            if (kind != ValueType::OTHER && kind != ValueType::OBJECT &&
                (attribute.flags & TypeId::ATTR_SET) != 0 && taken.insert(name).second)
            {
                keys.push_back(AttributeKey(name, attribute, settings));
            }
        }
    }
    return keys;
}

void
SetAttributes(const AttributeSettings& settings, const std::vector<Ptr<Object>>& objects)
{
    for (const AttributeSetting& attribute : settings)
    {
        attribute.source->Read([&](const Setting& source) {
            for (const Ptr<Object>& object : objects)
            {
                const Ptr<AttributeValue> value =
                    attribute.random ? PointerValue(attribute.random()).Copy() : attribute.value;
                if (Information known;
                    !object->SetAttributeFailSafe(attribute.name, *value) &&
                    object->GetInstanceTypeId().LookupAttributeByName(attribute.name, &known))
                {
                    throw InputError(source.ToToml() + " is not valid here: " + known.help);
                }
            }
        });
    }
}

} // namespace ns3::mcptt
