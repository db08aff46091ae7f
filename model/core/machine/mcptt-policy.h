// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_POLICY_H
#define MCPTT_POLICY_H

#include "ns3/mcptt-attribute-text.h"
#include "ns3/mcptt-setting-row.h"

// A policy is an Object that makes one kind of decision for its owner, and that the user chooses
// by its TypeId. The owner has an ObjectFactory member, and one row for it in its GetTypeId():
//
//     PolicyRow<RingingPolicy, RingAll>("Ringing", &Owner::m_ringing, "Whom a call rings")
//
// The attribute takes an ObjectFactoryValue, or a StringValue such as
// "ns3::mcptt::StagedRinging[Users=2|Interval=5s]". An unknown or abstract type, a type with
// another base, an unknown attribute and a bad value each throw an InputError that lists the
// choices.
//
// Only the owner's .cc file needs this header. A policy's own header does not.

namespace ns3::mcptt
{

/// The row of an attribute that chooses among the subclasses of `Policy`.
template <typename Policy, typename Default, typename Owner>
SettingRow
PolicyRow(const char* name, ObjectFactory Owner::*member, const char* meaning)
{
    static_assert(std::is_base_of_v<Policy, Default>);
    return {name,
            MakeObjectFactoryAccessor(member),
            StringValue(Default::GetTypeId().GetName()),
            MakeFactoryChecker(Policy::GetTypeId()),
            meaning};
}

/// A new policy of the chosen type. Throws InputError if the factory makes something else.
template <typename Policy>
Ptr<Policy>
CreatePolicy(const ObjectFactory& factory)
{
    FindType(factory.IsTypeIdSet() ? factory.GetTypeId().GetName() : "", Policy::GetTypeId());
    return factory.Create<Policy>();
}

} // namespace ns3::mcptt

#endif // MCPTT_POLICY_H
