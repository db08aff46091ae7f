// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-turn.h"

#include "ns3/assert.h"

#include <vector>

namespace ns3::mcptt
{

namespace
{

std::vector<std::shared_ptr<const void>> g_retired;

} // namespace

void
Turn::DestroyRetired()
{
    ++s_depth;
    // By index, because a destructor may retire the object's parts.
    for (size_t i = 0; i < g_retired.size(); ++i) // NOLINT(modernize-loop-convert)
    {
        const std::shared_ptr<const void> last = std::move(g_retired[i]);
    }
    g_retired.clear();
    s_anyRetired = false;
    --s_depth;
}

void
Retire(std::shared_ptr<const void> object)
{
    NS_ASSERT_MSG(Turn::s_depth > 0, "an object is retired outside any turn");
    g_retired.push_back(std::move(object));
    Turn::s_anyRetired = true;
}

} // namespace ns3::mcptt
