// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-attribute-text.h"

#include "ns3/mcptt-wording.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/enum.h"
#include "ns3/integer.h"
#include "ns3/nstime.h"
#include "ns3/pointer.h"
#include "ns3/random-variable-stream.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <boost/algorithm/string/trim.hpp>
#include <cmath>
#include <set>

namespace ns3::mcptt
{
namespace
{

constexpr size_t MOST_FACTORY_CHARACTERS = 1000;

/// Does what one of ns-3's checkers does, so that a subclass can add to it.
template <typename Base>
class Wrapper : public Base
{
  public:
    explicit Wrapper(const Ptr<const AttributeChecker>& inner)
        : m_inner(inner)
    {
    }

    bool Check(const AttributeValue& value) const override
    {
        return m_inner->Check(value);
    }

    std::string GetValueTypeName() const override
    {
        return m_inner->GetValueTypeName();
    }

    bool HasUnderlyingTypeInformation() const override
    {
        return m_inner->HasUnderlyingTypeInformation();
    }

    std::string GetUnderlyingTypeInformation() const override
    {
        return m_inner->GetUnderlyingTypeInformation();
    }

    Ptr<AttributeValue> Create() const override
    {
        return m_inner->Create();
    }

    bool Copy(const AttributeValue& source, AttributeValue& destination) const override
    {
        return m_inner->Copy(source, destination);
    }

  private:
    Ptr<const AttributeChecker> m_inner;
};

struct QuantityChecker : Wrapper<AttributeChecker>
{
    using Wrapper::Wrapper;
    Dimension dimension = Dimension::NONE;
};

/// ns-3 turns a StringValue into the value that the checker creates, which is this one.
struct FactoryValue : ObjectFactoryValue
{
    bool DeserializeFromString(std::string text, Ptr<const AttributeChecker> checker) override
    {
        Set(ParseFactory(text, GetValueType(*checker).base));
        return true;
    }
};

struct FactoryChecker : Wrapper<ObjectFactoryChecker>
{
    using Wrapper::Wrapper;

    bool Check(const AttributeValue& value) const override
    {
        const auto* factory = dynamic_cast<const ObjectFactoryValue*>(&value);
        if (factory)
        {
            FindType(factory->Get().IsTypeIdSet() ? factory->Get().GetTypeId().GetName() : "",
                     base);
        }
        return factory != nullptr;
    }

    Ptr<AttributeValue> Create() const override
    {
        return ns3::Create<FactoryValue>();
    }

    TypeId base;
};

/// ns-3 copies a value for each object that gets it. Each copy of this one points to a new object,
/// so that two policies from one factory do not share a random variable.
class NewObjectValue : public PointerValue
{
  public:
    explicit NewObjectValue(const ObjectFactory& factory)
        : PointerValue(factory.Create()),
          m_factory(factory)
    {
    }

    Ptr<AttributeValue> Copy() const override
    {
        return ns3::Create<NewObjectValue>(m_factory);
    }

  private:
    ObjectFactory m_factory;
};

/// The parts of a text between the bars that are outside all brackets.
std::vector<std::string>
SplitAtBars(const std::string& text)
{
    std::vector<std::string> parts(1);
    int depth = 0;
    for (const char c : text)
    {
        depth += static_cast<int>(c == '[') - static_cast<int>(c == ']');
        if (c == '|' && depth == 0)
        {
            parts.emplace_back();
        }
        else
        {
            parts.back() += c;
        }
    }
    // ns-3 writes a bar after the last attribute too.
    if (parts.back().empty())
    {
        parts.pop_back();
    }
    return parts;
}

/// A checker tells its range only as text, such as "double 0:1" or "Time +0ns:+1e+09ns".
ValueType
NumberType(const AttributeChecker& checker, ValueType::Kind kind, Dimension dimension)
{
    const double limit = dimension == Dimension::TIME ? LONGEST_NANOSECONDS : LARGEST_NUMBER;
    const std::string text = checker.GetUnderlyingTypeInformation();
    // ns-3 prints Time::Min(), the bound of a checker without limits, as a large positive time.
    const double least = std::strtod(&text.at(text.rfind(' ')), nullptr);
    return {kind,
            least > limit ? -limit : std::max(least, -limit),
            std::min(std::strtod(&text.at(text.rfind(':') + 1), nullptr), limit),
            dimension};
}

Ptr<AttributeValue>
ParseNumber(const std::string& text, const ValueType& type, const AttributeChecker& checker)
{
    // ns-3 writes a quantity other than a time without its unit.
    const bool bare = type.dimension != Dimension::TIME &&
                      text.find_first_not_of("+-.0123456789eE") == std::string::npos;
    const double number =
        ParseQuantity(text, bare ? Dimension::NONE : type.dimension, type.least, type.most);
    if (type.dimension == Dimension::TIME)
    {
        return Create<TimeValue>(NanoSeconds(std::llround(number)));
    }
    if (type.kind == ValueType::NUMBER)
    {
        return Create<DoubleValue>(number);
    }
    if (number != std::floor(number))
    {
        throw InputError("expected a whole number, not " + text);
    }
    const Ptr<AttributeValue> value = checker.Create();
    value->DeserializeFromString(std::to_string(std::llround(number)), &checker);
    return value;
}

Ptr<AttributeValue>
ParseUnchecked(const std::string& text, const AttributeChecker& checker)
{
    const ValueType type = GetValueType(checker);
    switch (type.kind)
    {
    case ValueType::INTEGER:
    case ValueType::NUMBER:
        return ParseNumber(text, type, checker);
    case ValueType::POLICY:
        return Create<ObjectFactoryValue>(ParseFactory(text, type.base));
    case ValueType::OBJECT:
    case ValueType::RANDOM_TIME:
        return Create<NewObjectValue>(ParseFactory(text, type.base));
    case ValueType::TEXT:
        return Create<StringValue>(text);
    case ValueType::FLAG:
    case ValueType::CHOICE:
        if (std::count(type.choices.begin(), type.choices.end(), text) == 0)
        {
            throw InputError(DescribeUnknown("value", text, type.choices));
        }
        return checker.CreateValidValue(StringValue(text));
    default:
        throw InputError("only C++ can give a value of the type " + checker.GetValueTypeName());
    }
}

} // namespace

ValueType
GetValueType(const AttributeChecker& checker)
{
    const std::string name = checker.GetValueTypeName();
    ValueType type;
    if (name == "ns3::TimeValue" || name == "ns3::DoubleValue")
    {
        return NumberType(checker,
                          ValueType::NUMBER,
                          name == "ns3::TimeValue" ? Dimension::TIME : GetDimension(checker));
    }
    if (name == "ns3::UintegerValue" || name == "ns3::IntegerValue")
    {
        return NumberType(checker, ValueType::INTEGER, Dimension::NONE);
    }
    if (dynamic_cast<const BooleanChecker*>(&checker))
    {
        type.kind = ValueType::FLAG;
        type.choices = {"true", "false"};
    }
    else if (dynamic_cast<const StringChecker*>(&checker))
    {
        type.kind = ValueType::TEXT;
    }
    else if (dynamic_cast<const EnumChecker*>(&checker))
    {
        type.kind = ValueType::CHOICE;
        type.choices = SplitAtBars(checker.GetUnderlyingTypeInformation());
    }
    else if (dynamic_cast<const ObjectFactoryChecker*>(&checker))
    {
        const auto* limited = dynamic_cast<const FactoryChecker*>(&checker);
        type.kind = ValueType::POLICY;
        type.base = limited ? limited->base : Object::GetTypeId();
    }
    else if (const auto* pointer = dynamic_cast<const PointerChecker*>(&checker))
    {
        type.base = pointer->GetPointeeTypeId();
        type.kind = type.base == RandomVariableStream::GetTypeId() ? ValueType::RANDOM_TIME
                                                                   : ValueType::OBJECT;
    }
    return type;
}

Ptr<const AttributeChecker>
MakeQuantityChecker(Dimension dimension, double least, double most)
{
    const auto checker = Create<QuantityChecker>(MakeDoubleChecker<double>(least, most));
    checker->dimension = dimension;
    return checker;
}

Dimension
GetDimension(const AttributeChecker& checker)
{
    const auto* quantity = dynamic_cast<const QuantityChecker*>(&checker);
    return quantity ? quantity->dimension : Dimension::NONE;
}

Ptr<const AttributeChecker>
MakeFactoryChecker(TypeId base)
{
    const auto checker = Create<FactoryChecker>(MakeObjectFactoryChecker());
    checker->base = base;
    return checker;
}

std::vector<TypeId::AttributeInformation>
ListAttributes(TypeId type)
{
    std::vector<TypeId::AttributeInformation> attributes;
    if (type.HasParent() && type.GetParent().GetUid() != 0)
    {
        attributes = ListAttributes(type.GetParent());
    }
    for (size_t i = 0; i < type.GetAttributeN(); ++i)
    {
        const TypeId::AttributeInformation attribute = type.GetAttribute(i);
        if ((attribute.flags & TypeId::ATTR_CONSTRUCT) != 0 && attribute.accessor->HasSetter() &&
            attribute.supportLevel == TypeId::SUPPORTED)
        {
            attributes.push_back(attribute);
        }
    }
    return attributes;
}

std::vector<std::string>
ListTypes(TypeId base)
{
    std::set<std::string> names;
    for (uint16_t i = 0; i < TypeId::GetRegisteredN(); ++i)
    {
        const TypeId type = TypeId::GetRegistered(i);
        if (type.HasConstructor() && (type == base || type.IsChildOf(base)))
        {
            names.insert(type.GetName());
        }
    }
    return {names.begin(), names.end()};
}

TypeId
FindType(const std::string& name, TypeId base)
{
    TypeId type;
    if (!TypeId::LookupByNameFailSafe(name, &type))
    {
        throw InputError(DescribeUnknown("type", name, ListTypes(base)));
    }
    const bool derives = type == base || type.IsChildOf(base);
    if (!derives || !type.HasConstructor())
    {
        throw InputError(Quote(name) +
                         (derives ? " is abstract, or its TypeId lacks AddConstructor()"
                                  : " is not a kind of " + base.GetName()) +
                         "; the choices are " + ListSome(ListTypes(base)));
    }
    return type;
}

Ptr<AttributeValue>
ParseAttribute(const std::string& text, const AttributeChecker& checker)
{
    const Ptr<AttributeValue> value = ParseUnchecked(text, checker);
    if (!value || !checker.Check(*value))
    {
        throw InputError(Quote(text) + " is not a valid " + checker.GetUnderlyingTypeInformation());
    }
    return value;
}

ObjectFactory
ParseFactory(const std::string& given, TypeId base)
{
    if (given.size() > MOST_FACTORY_CHARACTERS)
    {
        throw InputError("a type with its attributes may have at most " +
                         std::to_string(MOST_FACTORY_CHARACTERS) + " characters");
    }
    const std::string text = boost::trim_copy(given);
    const size_t open = text.find('[');
    ObjectFactory factory;
    factory.SetTypeId(FindType(boost::trim_copy(text.substr(0, open)), base));
    if (open == std::string::npos)
    {
        return factory;
    }
    if (text.back() != ']')
    {
        throw InputError("the attributes of " + factory.GetTypeId().GetName() + " must end with ]");
    }
    const auto attributes = ListAttributes(factory.GetTypeId());
    std::set<std::string> seen;
    for (const std::string& part :
         SplitAtBars(boost::trim_copy(text.substr(open + 1, text.size() - open - 2))))
    {
        const size_t equals = part.find('=');
        if (equals == std::string::npos)
        {
            throw InputError("expected Attribute=VALUE between the bars, not " + Quote(part));
        }
        const std::string name = boost::trim_copy(part.substr(0, equals));
        const AttributeChecker& checker = *FindRow(attributes, "attribute", name).checker;
        if (!seen.insert(name).second)
        {
            throw InputError("the attribute " + name + " is given twice");
        }
        try
        {
            factory.Set(name, *ParseAttribute(boost::trim_copy(part.substr(equals + 1)), checker));
        }
        catch (const InputError& error)
        {
            throw InputError(name + ": " + error.what());
        }
    }
    return factory;
}

} // namespace ns3::mcptt
