// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-scenario-advice.h"

#include "ns3/mcptt-lte-sidelink.h"
#include "ns3/mcptt-rtp.h"
#include "ns3/mcptt-sidelink-channel.h"

#include <algorithm>

namespace ns3::mcptt
{
namespace
{

constexpr double FRAMES_PER_SECOND = 50;

/// The keys of [network] and of [sidelink] that mean the same.
constexpr std::pair<const char*, const char*> COUNTERPARTS[] = {
    {"user_tx_power", "tx_power"},
    {"user_noise_figure", "noise_figure"},
    {"bandwidth", "bandwidth"},
    {"delay", "delay"},
    {"loss", "loss"},
};

bool
IsOffNetwork(const UsersDescription& users)
{
    return users.mode == UsersDescription::OFF_NETWORK;
}

/// Whether some of these users are placed anywhere in the area of the cells.
bool
IsSpreadOverCells(const UsersDescription& users)
{
    return !users.placement.position &&
           (!users.listsPeople || std::any_of(users.people.begin(),
                                              users.people.end(),
                                              [](const auto& person) { return !person.position; }));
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

void
WarnOfUnusedRadio(const ScenarioDescription& scenario, Diagnostics& diagnostics)
{
    const std::vector<UsersDescription>& users = scenario.users;
    if (std::all_of(users.begin(), users.end(), &IsOffNetwork))
    {
        const bool spread = std::any_of(users.begin(), users.end(), &IsSpreadOverCells);
        for (const Setting* setting : scenario.network.changed)
        {
            if (!HoldsOffNetwork(*setting, spread))
            {
                diagnostics.Warn(*setting,
                                 "this has no effect, since every user is off-network" +
                                     PointToCounterpart(setting->key, true));
            }
        }
    }
    else if (std::none_of(users.begin(), users.end(), &IsOffNetwork))
    {
        for (const Setting* setting : scenario.sidelink.changed)
        {
            diagnostics.Warn(*setting,
                             "this has no effect, since no user is off-network" +
                                 PointToCounterpart(setting->key, false));
        }
    }
}

void
WarnOfSlowSidelink(const McpttHelper& mcptt,
                   const ScenarioDescription& scenario,
                   Diagnostics& diagnostics)
{
    const auto lte = DynamicCast<LteSidelink>(mcptt.GetSidelink());
    const std::vector<UsersDescription>& users = scenario.users;
    if (!lte || std::none_of(users.begin(), users.end(), &IsOffNetwork))
    {
        return;
    }
    const Setting& table = *scenario.sidelink.table;
    // Annex B.3 of TS 24.379 ties these timers to the period. A secure call's set-up carries a key,
    // and takes one period more.
    const Time period = MilliSeconds(lte->GetChannel()->MakePool().GetSettings().period);
    const Timers& timers = *mcptt.GetTimers();
    const bool secure = std::any_of(users.begin(), users.end(), [](const UsersDescription& some) {
        return IsOffNetwork(some) && some.At("security").AsBoolean();
    });
    if (Min(Min(timers.Get(TimerId::T201), timers.Get(TimerId::TFP1)), timers.Get(TimerId::TFP4)) <
        period)
    {
        diagnostics.Warn(
            table,
            "T201, TFP1 or TFP4 is shorter than the period, so users give up before an answer can "
            "come; raise them under [timers]");
    }
    else if (secure && timers.Get(TimerId::TFP1) < 2 * period)
    {
        diagnostics.Warn(
            table,
            "a secure private call with automatic commencement often times out unless TFP1 is two "
            "periods or more");
    }
    const uint32_t bytes = RTP_HEADER_BYTES + mcptt.GetMediaSettings()->GetFrameBytes();
    if (const double frames = lte->GetCapacity(bytes) / bytes; frames < FRAMES_PER_SECOND)
    {
        diagnostics.Warn(
            table,
            "a grant carries only " + std::to_string(static_cast<int>(frames)) +
                " of a talker's 50 voice frames a second, so voice falls behind; raise "
                "grant_blocks, mcs or ktrp");
    }
}

} // namespace

void
WarnOfMisfits(const McpttHelper& mcptt,
              const ScenarioDescription& scenario,
              Diagnostics& diagnostics)
{
    if (scenario.users.empty())
    {
        diagnostics.Warn(Setting(), "there are no users; add a table such as [users.crew]");
        return;
    }
    WarnOfSlowSidelink(mcptt, scenario, diagnostics);
    WarnOfUnusedRadio(scenario, diagnostics);
}

} // namespace ns3::mcptt
