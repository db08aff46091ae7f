// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SETTING_ROW_H
#define MCPTT_SETTING_ROW_H

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/nstime.h"
#include "ns3/pointer.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <type_traits>
#include <vector>

// A setting is declared once, as a row in the GetTypeId() of the object that it belongs to:
//
//     static const TypeId tid = AddSettings(TypeId("ns3::mcptt::Thing").SetParent<Object>(), {
//         // attribute member               default  least   most      meaning
//         {"DrxCycle", &Thing::m_drxCycle,  "40ms",  "2ms",  "2560ms", "The DRX cycle"},
//         {"TxPower",  &Thing::m_txPower,   "23dBm", "0dBm", "40dBm",  "A user's power"},
//         {"Workers",  &Thing::m_workers,   1,       1,      1000,     "How many work at once"},
//         {"Drx",      &Thing::m_drx,       false,                     "Whether DRX is on"},
//     });
//
// The row becomes an ordinary ns-3 attribute. The scenario reader makes a key of each attribute
// (DrxCycle becomes drx_cycle), and the manual's scenario reference is printed from those keys.
// An attribute from TypeId::AddAttribute() becomes a key too, but its numbers have no unit.

namespace ns3
{
class RandomVariableStream;
}

namespace ns3::mcptt
{

/// In place of the `most` of a quantity that has no upper bound of its own.
inline constexpr const char* NO_LIMIT = "";

/// One setting. The type of the member chooses the constructor.
struct SettingRow
{
    using Text = const char*;

    /// A switch.
    template <typename Owner>
    SettingRow(Text name, bool Owner::*member, bool initial, Text meaning)
        : SettingRow(name,
                     MakeBooleanAccessor(member),
                     BooleanValue(initial),
                     MakeBooleanChecker(),
                     meaning)
    {
    }

    /// A whole number.
    template <typename Owner, typename T, typename = std::enable_if_t<std::is_unsigned_v<T>>>
    SettingRow(Text name,
               T Owner::*member,
               uint64_t initial,
               uint64_t least,
               uint64_t most,
               Text meaning)
        : SettingRow(name,
                     MakeUintegerAccessor(member),
                     UintegerValue(initial),
                     MakeUintegerChecker<T>(least, most),
                     meaning)
    {
    }

    /// A number without a unit, such as a share.
    template <typename Owner>
    SettingRow(Text name,
               double Owner::*member,
               double initial,
               double least,
               double most,
               Text meaning)
        : SettingRow(name,
                     MakeDoubleAccessor(member),
                     DoubleValue(initial),
                     MakeDoubleChecker<double>(least, most),
                     meaning)
    {
    }

    /// A quantity. The unit of the default says what it measures. The member holds it in metres,
    /// m/s, Hz, dBm, dB or 1/s.
    template <typename Owner>
    SettingRow(Text name, double Owner::*member, Text initial, Text least, Text most, Text meaning)
        : SettingRow(name, MakeDoubleAccessor(member), initial, least, most, meaning)
    {
    }

    /// A time.
    template <typename Owner>
    SettingRow(Text name, Time Owner::*member, Text initial, Text least, Text most, Text meaning)
        : SettingRow(name, MakeTimeAccessor(member), initial, least, most, meaning)
    {
    }

    /// A text.
    template <typename Owner>
    SettingRow(Text name, std::string Owner::*member, Text initial, Text meaning)
        : SettingRow(name,
                     MakeStringAccessor(member),
                     StringValue(initial),
                     MakeStringChecker(),
                     meaning)
    {
    }

    /// A random time. The default names a random variable of seconds in ns-3's notation.
    template <typename Owner, typename Variable = RandomVariableStream>
    SettingRow(Text name,
               Ptr<RandomVariableStream> Owner::*member,
               const std::string& initial,
               Text meaning)
        : SettingRow(name,
                     MakePointerAccessor(member),
                     StringValue(initial),
                     MakePointerChecker<Variable>(),
                     meaning)
    {
    }

    /// A time or another quantity that has a setter and a getter.
    SettingRow(Text name,
               Ptr<const AttributeAccessor> accessor,
               Text initial,
               Text least,
               Text most,
               Text meaning);

    /// Any other attribute.
    SettingRow(Text name,
               Ptr<const AttributeAccessor> accessor,
               const AttributeValue& initial,
               Ptr<const AttributeChecker> checker,
               Text meaning);

    TypeId::AttributeInformation attribute;
};

/// Adds an attribute to the type for each row, and returns the type.
TypeId AddSettings(TypeId type, const std::vector<SettingRow>& rows);

} // namespace ns3::mcptt

#endif // MCPTT_SETTING_ROW_H
