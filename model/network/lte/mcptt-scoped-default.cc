// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-scoped-default.h"

namespace ns3::mcptt
{

ScopedDefault::ScopedDefault(TypeId type, const std::string& attribute, const AttributeValue& value)
    : m_type(type)
{
    for (size_t i = 0; i < type.GetAttributeN(); ++i)
    {
        if (type.GetAttribute(i).name == attribute)
        {
            m_index = i;
            m_previous = type.GetAttribute(i).initialValue;
            m_type.SetAttributeInitialValue(i, value.Copy());
        }
    }
}

ScopedDefault::~ScopedDefault()
{
    if (m_previous)
    {
        m_type.SetAttributeInitialValue(m_index, m_previous);
    }
}

} // namespace ns3::mcptt
