// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-attribute-changes.h"

#include "ns3/mcptt-wording.h"

#include "ns3/callback.h"
#include "ns3/double.h"
#include "ns3/nstime.h"
#include "ns3/object-factory.h"
#include "ns3/pointer.h"
#include "ns3/string.h"

#include <algorithm>
#include <boost/algorithm/string/classification.hpp>
#include <boost/algorithm/string/join.hpp>
#include <boost/algorithm/string/split.hpp>

namespace ns3::mcptt
{
namespace
{

constexpr const char* NOTHING = "none";

/// Whether the module sets this attribute, and not the user. The helper gives every random variable
/// its stream, and the fitted talk lengths switch their interpolation on.
bool
IsSetByModule(TypeId type, const std::string& attribute)
{
    return attribute == "ns3::RandomVariableStream::Stream" ||
           (attribute == "ns3::EmpiricalRandomVariable::Interpolate" &&
            type.GetName().rfind("ns3::mcptt::", 0) == 0);
}

/// As ns-3 writes an object factory: "Type[A=1|B=2]".
std::string
FormatRecipe(const std::string& type, const std::vector<std::string>& settings)
{
    return settings.empty() ? type : type + "[" + boost::join(settings, "|") + "]";
}

} // namespace

std::vector<AttributeChange>
AttributeChanges::FindDefaults()
{
    std::vector<AttributeChange> changes;
    for (uint16_t i = 0; i < TypeId::GetRegisteredN(); ++i)
    {
        const TypeId type = TypeId::GetRegistered(i);
        for (size_t j = 0; j < type.GetAttributeN(); ++j)
        {
            const TypeId::AttributeInformation attribute = type.GetAttribute(j);
            if (attribute.initialValue == attribute.originalInitialValue)
            {
                continue;
            }
            AttributeChange change{
                type.GetAttributeFullName(j),
                DescribeDefault(*attribute.initialValue, attribute.checker),
                DescribeDefault(*attribute.originalInitialValue, attribute.checker)};
            if (change.value != change.defaultValue)
            {
                changes.push_back(std::move(change));
            }
        }
    }
    std::sort(changes.begin(), changes.end(), [](const auto& a, const auto& b) {
        return a.attribute < b.attribute;
    });
    return changes;
}

std::vector<AttributeChange>
AttributeChanges::Find(const Object& object, const std::set<const Object*>& listed)
{
    std::vector<AttributeChange> changes;
    for (const auto& [name, information, defaultValue] : GetAttributes(object.GetInstanceTypeId()))
    {
        const Ptr<AttributeValue> value = information.checker->Create();
        if (!information.accessor->Get(&object, *value))
        {
            continue;
        }
        const auto* pointer = dynamic_cast<const PointerValue*>(PeekPointer(value));
        if (pointer && listed.count(PeekPointer(pointer->GetObject())) != 0)
        {
            continue;
        }
        if (std::string text = Describe(*value, information.checker); text != defaultValue)
        {
            changes.push_back({name, std::move(text), defaultValue});
        }
    }
    return changes;
}

const std::vector<AttributeChanges::Declared>&
AttributeChanges::GetAttributes(TypeId type)
{
    const auto [entry, isNew] = m_attributes.try_emplace(type);
    if (!isNew)
    {
        return entry->second;
    }
    std::vector<Declared> attributes;
    for (TypeId owner = type; owner.HasParent(); owner = owner.GetParent())
    {
        for (size_t i = 0; i < owner.GetAttributeN(); ++i)
        {
            const TypeId::AttributeInformation attribute = owner.GetAttribute(i);
            if (attribute.accessor->HasGetter() && attribute.accessor->HasSetter() &&
                attribute.supportLevel == TypeId::SupportLevel::SUPPORTED &&
                !IsSetByModule(type, owner.GetAttributeFullName(i)))
            {
                attributes.push_back({owner.GetAttributeFullName(i),
                                      attribute,
                                      DescribeDefault(*attribute.initialValue, attribute.checker)});
            }
        }
    }
    return entry->second = std::move(attributes);
}

/// ns-3's own text would round numbers to six digits, and give the address of an object.
std::string
AttributeChanges::Describe(const AttributeValue& value, const Ptr<const AttributeChecker>& checker)
{
    if (const auto* number = dynamic_cast<const DoubleValue*>(&value))
    {
        return FormatNumber(number->Get());
    }
    if (const auto* time = dynamic_cast<const TimeValue*>(&value))
    {
        return FormatNumber(static_cast<double>(time->Get().GetNanoSeconds()) / 1e9) + "s";
    }
    if (const auto* pointer = dynamic_cast<const PointerValue*>(&value))
    {
        return pointer->GetObject() ? DescribeObject(*pointer->GetObject()) : NOTHING;
    }
    if (dynamic_cast<const CallbackValue*>(&value))
    {
        return "a callback";
    }
    // ns-3 aborts when it is asked for the name of a type that is not set.
    const auto* factory = dynamic_cast<const ObjectFactoryValue*>(&value);
    const auto* type = dynamic_cast<const TypeIdValue*>(&value);
    if ((factory && !factory->Get().IsTypeIdSet()) || (type && type->Get().GetUid() == 0))
    {
        return NOTHING;
    }
    const std::string text = value.SerializeToString(checker);
    return factory ? text.substr(0, text.rfind("[]")) : text;
}

/// A default may be a string, which has to be read before it can be compared with a value.
std::string
AttributeChanges::DescribeDefault(const AttributeValue& value,
                                  const Ptr<const AttributeChecker>& checker)
{
    const auto* text = dynamic_cast<const StringValue*>(&value);
    if (!text)
    {
        return Describe(value, checker);
    }
    if (checker->GetValueTypeName() == "ns3::PointerValue")
    {
        return DescribeRecipe(text->Get());
    }
    const Ptr<AttributeValue> read = checker->CreateValidValue(value);
    return read ? Describe(*read, checker) : text->Get();
}

std::string
AttributeChanges::DescribeObject(const Object& object)
{
    std::vector<std::string> settings;
    if (m_open.insert(&object).second)
    {
        for (const AttributeChange& change : Find(object))
        {
            const size_t name = change.attribute.rfind(':') + 1;
            settings.push_back(change.attribute.substr(name) + "=" + change.value);
        }
        m_open.erase(&object);
    }
    return FormatRecipe(object.GetInstanceTypeId().GetName(), settings);
}

/// What DescribeObject() would say of the object that ns-3 makes from "Type[A=1|B=2]".
std::string
AttributeChanges::DescribeRecipe(const std::string& recipe)
{
    std::vector<std::string> words;
    boost::split(words, recipe, boost::is_any_of("[|]"));
    TypeId type;
    if (std::count(recipe.begin(), recipe.end(), '[') > 1 ||
        !TypeId::LookupByNameFailSafe(words.front(), &type))
    {
        return recipe;
    }
    std::vector<std::string> settings;
    for (const auto& [fullName, information, defaultValue] : GetAttributes(type))
    {
        const std::string start = information.name + "=";
        for (const std::string& word : words)
        {
            if (word.rfind(start, 0) != 0)
            {
                continue;
            }
            const std::string value =
                DescribeDefault(StringValue(word.substr(start.size())), information.checker);
            if (value != defaultValue)
            {
                settings.push_back(start + value);
            }
        }
    }
    return FormatRecipe(words.front(), settings);
}

} // namespace ns3::mcptt
