// SPDX-License-Identifier: GPL-2.0-only

// Prints what scripts can use of the module's TypeIds, one fact on each line.

#include "ns3/type-id.h"

#include <iostream>

using namespace ns3;

namespace
{

void
ListAttribute(const std::string& type, const TypeId::AttributeInformation& attribute)
{
    // Only the first word, such as "uint32_t", so that a range may grow.
    const AttributeChecker& checker = *attribute.checker;
    const std::string underlying =
        checker.HasUnderlyingTypeInformation() ? checker.GetUnderlyingTypeInformation() : "";
    const bool isPointer = underlying.find("Ptr<") != std::string::npos;
    std::cout << "attribute " << type << "::" << attribute.name << ' ' << checker.GetValueTypeName()
              << " (" << (isPointer ? underlying : underlying.substr(0, underlying.find(' ')))
              << ") = " << attribute.originalInitialValue->SerializeToString(attribute.checker)
              << '\n';
}

void
ListType(TypeId type)
{
    const std::string name = type.GetName();
    if (type.HasConstructor())
    {
        std::cout << "constructor " << name << '\n';
    }
    // A type has the attributes and trace sources of all its ancestors.
    for (TypeId base = type; base.HasParent();)
    {
        base = base.GetParent();
        if (base.GetAttributeN() + base.GetTraceSourceN() > 0)
        {
            std::cout << "base " << name << ' ' << base.GetName() << '\n';
        }
    }
    for (size_t i = 0; i < type.GetAttributeN(); ++i)
    {
        ListAttribute(name, type.GetAttribute(i));
    }
    for (size_t i = 0; i < type.GetTraceSourceN(); ++i)
    {
        const TypeId::TraceSourceInformation source = type.GetTraceSource(i);
        std::cout << "trace " << name << "::" << source.name << ' ' << source.callback << '\n';
    }
}

} // namespace

int
main()
{
    for (uint16_t i = 0; i < TypeId::GetRegisteredN(); ++i)
    {
        if (const TypeId type = TypeId::GetRegistered(i);
            type.GetName().rfind("ns3::mcptt::", 0) == 0)
        {
            ListType(type);
        }
    }
    return 0;
}
