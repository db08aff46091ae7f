// SPDX-License-Identifier: GPL-2.0-only

// Warnings of [network] and [sidelink] keys that have no effect, because no user is on that radio.

#include "ns3/mcptt-scenario-reader.h"

#include <algorithm>

namespace ns3::mcptt
{
namespace
{

/// The keys of [network] and of [sidelink] that mean the same.
constexpr std::pair<const char*, const char*> COUNTERPARTS[] = {
    {"user_tx_power", "tx_power"},
    {"user_noise_figure", "noise_figure"},
    {"bandwidth", "bandwidth"},
    {"delay", "delay"},
    {"loss", "loss"},
};

bool
IsOffNetwork(Setting& users)
{
    return users.Find("mode")->text == "off-network";
}

/// Whether some of these users are placed anywhere in the area of the cells.
bool
IsSpreadOverCells(Setting& users)
{
    Setting* people = users.Find("people");
    return !users.Find("position") &&
           (!people || std::any_of(people->children.begin(),
                                   people->children.end(),
                                   [](Setting& person) { return !person.Find("position"); }));
}

/// Whether a key of [network] does what it says even if no user is on the network.
bool
HoldsOffNetwork(const Setting& setting, bool spreadOverCells)
{
    const std::string& key = setting.key;
    return key == "user_height" || (key == "model" && setting.text == "ideal") ||
           (spreadOverCells && (key == "cells" || key == "sites" || key == "site_distance"));
}

std::string
PointToCounterpart(const std::string& key, bool ofNetwork)
{
    for (const auto& [network, sidelink] : COUNTERPARTS)
    {
        if (key == (ofNetwork ? network : sidelink))
        {
            return ofNetwork ? std::string("; off-network users have sidelink.") + sidelink
                             : std::string("; on-network users have network.") + network;
        }
    }
    return "";
}

} // namespace

void
ScenarioReader::WarnOfUnusedRadio(Setting& root)
{
    std::vector<Setting>& users = root.Find("users")->children;
    if (std::all_of(users.begin(), users.end(), &IsOffNetwork))
    {
        const bool spread = std::any_of(users.begin(), users.end(), &IsSpreadOverCells);
        for (const Setting& setting : m_changedModelKeys["network"])
        {
            if (!HoldsOffNetwork(setting, spread))
            {
                Warn(setting,
                     "this has no effect, since every user is off-network" +
                         PointToCounterpart(setting.key, true));
            }
        }
    }
    else if (std::none_of(users.begin(), users.end(), &IsOffNetwork))
    {
        for (const Setting& setting : m_changedModelKeys["sidelink"])
        {
            Warn(setting,
                 "this has no effect, since no user is off-network" +
                     PointToCounterpart(setting.key, false));
        }
    }
}

} // namespace ns3::mcptt
