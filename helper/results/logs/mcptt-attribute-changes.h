// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_ATTRIBUTE_CHANGES_H
#define MCPTT_ATTRIBUTE_CHANGES_H

#include "ns3/object.h"

#include <map>
#include <set>
#include <string>
#include <vector>

namespace ns3::mcptt
{

/// An attribute that does not have its default value.
struct AttributeChange
{
    std::string attribute; ///< In full, as Config::SetDefault() takes it
    std::string value;
    std::string defaultValue;
};

/// Finds the attributes that a program has changed, and writes their values as text. It creates no
/// ns-3 object, since a new random variable would change the streams of all later ones.
class AttributeChanges
{
  public:
    /// The defaults that Config::SetDefault() or the command line has changed, in the order of
    /// their names. `defaultValue` is the one that the type was declared with.
    std::vector<AttributeChange> FindDefaults();

    /// The attributes in which an object differs from the present defaults of its type. Pointers to
    /// the objects in `listed` are left out, since the caller reports those by themselves.
    std::vector<AttributeChange> Find(const Object& object,
                                      const std::set<const Object*>& listed = {});

  private:
    /// An attribute of a type or of one of its ancestors, which can be both set and read.
    struct Declared
    {
        std::string fullName;
        TypeId::AttributeInformation information;
        std::string defaultValue;
    };

    const std::vector<Declared>& GetAttributes(TypeId type);
    std::string Describe(const AttributeValue& value, const Ptr<const AttributeChecker>& checker);
    std::string DescribeDefault(const AttributeValue& value,
                                const Ptr<const AttributeChecker>& checker);
    std::string DescribeObject(const Object& object);
    std::string DescribeRecipe(const std::string& recipe);

    std::map<TypeId, std::vector<Declared>> m_attributes;
    /// The objects that are being described. A pointer that leads back to one is not followed.
    std::set<const Object*> m_open;
};

} // namespace ns3::mcptt

#endif // MCPTT_ATTRIBUTE_CHANGES_H
