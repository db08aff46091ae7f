// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_ATTRIBUTE_TEXT_H
#define MCPTT_ATTRIBUTE_TEXT_H

#include "ns3/mcptt-units.h"

#include "ns3/object-factory.h"

// Finds out which values an attribute takes, and reads values and whole objects from text. ns-3 can
// read such text too, but it aborts on a mistake, where these functions throw InputError.

namespace ns3::mcptt
{

/// The longest time that any setting takes from text: a year.
inline constexpr double LONGEST_NANOSECONDS = 365 * 86400e9;
/// No other number is larger, so that none overflows in the model.
inline constexpr double LARGEST_NUMBER = 1e10;

/// The values that a setting takes.
struct ValueType
{
    enum Kind : uint8_t
    {
        OTHER, ///< Text cannot give it
        FLAG,
        INTEGER,
        NUMBER, ///< With a `dimension`, a time or another quantity
        TEXT,
        CHOICE,      ///< One of the `choices`
        POLICY,      ///< An ObjectFactory of a type that derives from `base`
        OBJECT,      ///< A pointer to a `base`
        RANDOM_TIME, ///< A pointer to a random variable
        // Only the keys of a scenario have the kinds below.
        NAMES, ///< A list of names
        POINT,
        TABLE,
        NAMED_TABLES, ///< Such as [users.NAME]
        TABLE_LIST,   ///< Such as [[actions]]
    };

    Kind kind = OTHER;
    double least = 0;
    double most = 0;
    Dimension dimension = Dimension::NONE;
    std::vector<std::string> choices = {};
    TypeId base = {};
};

ValueType GetValueType(const AttributeChecker& checker);

/// Checks a DoubleValue, and remembers what it measures.
Ptr<const AttributeChecker> MakeQuantityChecker(Dimension dimension, double least, double most);
/// The dimension that MakeQuantityChecker() was given. It is NONE for any other checker.
Dimension GetDimension(const AttributeChecker& checker);

/// Checks that an ObjectFactory makes a `base`, and reads a StringValue with ParseFactory().
Ptr<const AttributeChecker> MakeFactoryChecker(TypeId base);

/// The attributes of a type that can be set, with those of its parents first.
std::vector<TypeId::AttributeInformation> ListAttributes(TypeId type);

/// The sorted names of the registered types that derive from `base` and can be created.
std::vector<std::string> ListTypes(TypeId base);
/// One of those types.
TypeId FindType(const std::string& name, TypeId base);

Ptr<AttributeValue> ParseAttribute(const std::string& text, const AttributeChecker& checker);
/// Reads "TYPE" or "TYPE[Attribute=VALUE|Attribute=VALUE]", of at most 1,000 characters.
ObjectFactory ParseFactory(const std::string& text, TypeId base);

} // namespace ns3::mcptt

#endif // MCPTT_ATTRIBUTE_TEXT_H
