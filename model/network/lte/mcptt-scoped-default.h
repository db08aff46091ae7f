// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SCOPED_DEFAULT_H
#define MCPTT_SCOPED_DEFAULT_H

#include "ns3/attribute.h"
#include "ns3/type-id.h"

#include <string>

namespace ns3::mcptt
{

/// Changes the default of an ns-3 attribute for as long as it lives. It does nothing if this
/// release of ns-3 lacks the attribute.
class ScopedDefault
{
  public:
    ScopedDefault(TypeId type, const std::string& attribute, const AttributeValue& value);
    ~ScopedDefault();
    ScopedDefault(const ScopedDefault&) = delete;
    ScopedDefault& operator=(const ScopedDefault&) = delete;

  private:
    TypeId m_type;
    size_t m_index = 0;
    Ptr<const AttributeValue> m_previous;
};

} // namespace ns3::mcptt

#endif // MCPTT_SCOPED_DEFAULT_H
