// SPDX-License-Identifier: GPL-2.0-only

// A program with a network and hooks of its own, for check_own_program.py. The environment variable
// PROBE makes it misbehave, or differ from itself.

#include "ns3/mcptt-ideal-network.h"
#include "ns3/mcptt-program.h"
#include "ns3/mcptt-scenario.h"

#include "ns3/config.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/string.h"

#include <cmath>
#include <cstdlib>
#include <iostream>

using namespace ns3;
using namespace ns3::mcptt;

namespace
{

class ProbeNetwork : public IdealNetwork
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid =
            TypeId("ProbeNetwork").SetParent<IdealNetwork>().AddConstructor<ProbeNetwork>();
        return tid;
    }
};

NS_OBJECT_ENSURE_REGISTERED(ProbeNetwork);

} // namespace

int
main(int argc, char* argv[])
{
    const char* variable = std::getenv("PROBE");
    const std::string mode = variable ? variable : "";
    int calls = 0;
    const auto enter = [&](const std::string& hook) {
        ++calls;
        if (mode == "print")
        {
            std::cout << "in " << hook << '\n';
        }
        if (mode == hook && (hook != "afterRun" || RngSeedManager::GetRun() == 1))
        {
            throw InputError("the probe refuses in " + hook);
        }
    };

    ProgramHooks hooks;
    hooks.variant = mode == "variant" ? "other" : "";
    if (mode == "default")
    {
        Config::SetDefault("ns3::mcptt::Client::AnswerProbability", StringValue("0.5"));
    }
    hooks.beforeInstall = [&](Scenario& scenario) {
        enter("beforeInstall");
        scenario.GetHelper().AddUser("guest");
    };
    hooks.afterInstall = [&](Scenario&) { enter("afterInstall"); };
    hooks.afterRun = [&](Scenario& scenario, ResultsHelper& results) {
        enter("afterRun");
        const auto run = static_cast<double>(RngSeedManager::GetRun());
        const Ptr<AccessNetwork> network = scenario.GetHelper().GetNetwork();
        results.AddMetric("calls", calls);
        results.AddMetric("own network", DynamicCast<ProbeNetwork>(network) ? 1 : 0);
        results.AddMetric("run", run, "</script>");
        results.AddMetric("first run", run == 1 ? 7 : NAN);
    };
    return ProgramMain(argc, argv, hooks);
}
