// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-scenario-run.h"

#include <cmath>

namespace ns3::mcptt
{
namespace
{

/// ns-3's generator, MRG32k3a, takes seeds below its second modulus, and has 2^51 substreams.
constexpr int64_t MOST_SEED = 4'294'944'442;
constexpr int64_t MOST_RUN = (int64_t{1} << 51) - 1;

Key
MeasureFromKey(RunDescription& run)
{
    Key key =
        Duration("measure_from",
                 run.results.measureFrom,
                 Time(),
                 "KPIs count from here; by default from 0s, and in a sweep from ``\"auto\"``, "
                 "which leaves out the start of generated talk (:doc:`verdicts`)");
    key.type.choices = {"auto"};
    key.apply = [&run, readTime = key.apply](Setting& s) {
        run.measuresAfterStartUp = s.kind == Setting::TEXT && s.text == "auto";
        if (!run.measuresAfterStartUp)
        {
            readTime(s);
        }
        if (run.results.measureFrom >= run.duration)
        {
            throw InputError("nothing would be measured, since the run ends at " +
                             WriteTime(run.duration).text);
        }
    };
    return WithDefault(NO_DEFAULT, key);
}

Key
Share(const char* name, double& share, Meaning meaning)
{
    return Quantity(name, share, Dimension::NONE, 0, 1, meaning);
}

/// Its two keys say the same, so `limit` has its default only if neither is given.
Key
VoiceLossKey(double& limit)
{
    // Rounded, since 1 - 0.9 is a little less than 0.1.
    const auto invert = [&limit](Setting&) { limit = std::round((1 - limit) * 1e12) / 1e12; };
    // clang-format off
    Key section = Section("voice-loss", "", {
        Share("limit", limit, "The share of the voice frames due that may be lost"),
        WithDefault(NO_DEFAULT, After(Share("required_share", limit, "In place of ``limit``, the share that must be played"), invert)),
    });
    // clang-format on
    section.apply = [keys = section.keys](Setting& table) {
        const bool hasShare = table.Find("required_share") != nullptr;
        if (hasShare && table.Find("limit"))
        {
            throw InputError("limit and required_share say the same; give only one of them");
        }
        ReadKeys(table, hasShare ? Keys{WithDefault(NO_DEFAULT, keys[0]), keys[1]} : keys);
    };
    return section;
}

} // namespace

// clang-format off
Key
SimulationKey(RunDescription& run, Diagnostics& diagnostics)
{
    const auto checkWarmUp = [&](Setting& s) {
        if (run.warmUp >= run.duration)
        {
            diagnostics.Warn(s, "the duration includes the warm-up, so the run ends before its talk starts");
        }
    };
    return Section("simulation", "", {
        Duration("duration", run.duration, TimeStep(1), "The simulated time, including the warm-up"),
        After(Duration("warm_up", run.warmUp, MilliSeconds(1), "Users attach, register and affiliate by then, and generated traffic starts then"), checkWarmUp),
        Whole("seed", run.seed, 1, MOST_SEED, "ns-3's RngSeed"),
        Whole("run", run.run, 0, MOST_RUN, "ns-3's RngRun"),
        MeasureFromKey(run),
    });
}

Keys
ResultsKeys(ResultsOptions& results)
{
    Keys kpis;
    for (const Kpi kpi : ALL_KPIS)
    {
        kpis.push_back(Section(KpiName(kpi), "", {
            Duration("limit", results.targets[kpi].limit, TimeStep(1), "A sample is good if it takes less"),
            Share("required_share", results.targets[kpi].share, "The share of the samples that must be good"),
        }));
    }
    kpis.push_back(VoiceLossKey(results.targets.voiceLoss));
    kpis.push_back(Section("availability", "", {Share("required_share", results.targets.availability, "The share of their time in which on-network users must have service")}));
    return {
        Section("results", "", {Choice("detail", results.detail, {"kpi", "signalling", "media"}, "What is stored. ``kpi`` leaves out messages, transitions and timer events, and ``media`` adds every voice frame")}),
        Section("kpi", "These keys, in tables such as ``[kpi.mouth-to-ear]``, replace the targets that :doc:`results` lists. A required share of 0 switches a target off (:doc:`verdicts`)", kpis),
    };
}

// clang-format on

} // namespace ns3::mcptt
