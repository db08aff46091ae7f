// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-scenario-service.h"

#include "ns3/mcptt-name-table.h"
#include "ns3/mcptt-resource-priority.h"

#include "ns3/string.h"

namespace ns3::mcptt
{
namespace
{

Keys
SystemKeys(SystemDescription& system)
{
    const Key delays{
        "delays",
        {ValueType::TABLE},
        NO_DEFAULT,
        R"(The one-way delay to other systems, in both directions: ``{ north = "20ms" }``. )"
        "The default is ``network.core_delay``",
        [&system](Setting& table) {
            table.ReadEach(Setting::TABLE, [&](Setting& other) {
                system.delays.emplace_back(&other, ReadTime(other));
            });
        }};
    return AttributeKeys({ParticipatingFunction::GetTypeId(),
                          ControllingFunction::GetTypeId(),
                          NonControllingFunction::GetTypeId()},
                         system.functions) +
           Keys{delays};
}

void
AddMainSystem(Setting& systems)
{
    systems.Require(Setting::TABLE);
    if (!systems.Find("main"))
    {
        systems.children.emplace(systems.children.begin())->key = "main";
    }
}

Time
TimeOf(const Object& object, const char* attribute)
{
    TimeValue value;
    object.GetAttribute(attribute, value);
    return value.Get();
}

/// The server itself would find these mistakes only when the run needs its first key.
void
CheckKeyServer(const KeyManagementServer& server)
{
    StringValue uri;
    server.GetAttribute("Uri", uri);
    CheckName("KMS", uri.Get());
    const Time period = TimeOf(server, "KeyPeriod");
    const Time offset = TimeOf(server, "KeyOffset");
    if (!(period % Seconds(1)).IsZero() || !(offset % Seconds(1)).IsZero() || offset >= period)
    {
        throw InputError("key_period and key_offset must be whole seconds, and key_offset less "
                         "than key_period");
    }
}

} // namespace

Keys
ServiceKeys(ServiceDescription& service)
{
    // A timer's key is its 3GPP name as it is.
    Keys timers;
    Keys sip;
    for (const auto& attribute : ListAttributes(Timers::GetTypeId()))
    {
        const bool isLimit = attribute.name == "SipUdpLimit";
        (isLimit ? sip : timers)
            .push_back(
                AttributeKey(isLimit ? "udp_limit" : attribute.name, attribute, service.timers));
    }
    const auto checkPriorities = [&service](Setting&) {
        ServiceConfiguration configuration;
        service.configuration.SetValues(configuration);
        CheckResourcePriorities(configuration);
    };
    // clang-format off
    return {
        WithDefault(Setting::Table(), Before(Entries("systems", ValueType::NAMED_TABLES, service.systems,
            "Each table adds the functions ``pf:NAME``, ``cf:NAME`` and ``ncf:NAME`` (:doc:`systems`). ``main`` always exists. A key applies to each of the three functions that has the attribute (:doc:`servers`). "
            "The keys for MBMS apply only to the participating function, and only with ``network.mbms`` (:doc:`mbms`)", SystemKeys), AddMainSystem)),
        After(Section("service", "The service configuration of TS 24.484", service.configuration.KeysFor(ServiceConfiguration::GetFields())), checkPriorities),
        After(Section("security", "The key management server, which :doc:`security` describes", AttributeKeys({KeyManagementServer::GetTypeId()}, service.keyServer)), [&service](Setting& s) { service.security = &s; }),
        Section("media", ":doc:`media` shows how the delays add up to the mouth-to-ear latency", AttributeKeys({MediaSettings::GetTypeId()}, service.media)),
        Section("marking", "The DSCPs in IP headers and in captures. The network ``lte`` chooses bearers by them; ``lte-fast``, ``ideal`` and the sidelinks ``lte`` and ``ideal`` ignore them (:doc:`networks`)", AttributeKeys({Marking::GetTypeId()}, service.marking)),
        Section("sip", "RFC 3261's rule for ``udp_limit`` is 1300 (:doc:`sip`)", sip),
        Section("timers", R"(Each timer and counter goes by its 3GPP name, as in ``T4 = "10s"`` or ``C101 = 5``. :doc:`recovery` explains ``PressRetries`` and those from ``ServiceCheck`` to ``LongestRetry``)", timers),
    };
    // clang-format on
}

void
BuildService(McpttHelper& mcptt, const ServiceDescription& service)
{
    for (const SystemDescription& system : service.systems)
    {
        system.Build(mcptt, [&] {
            const std::string& name = system.table->key;
            if (name != "main")
            {
                mcptt.AddSystem(name);
            }
            SetAttributes(system.functions,
                          {mcptt.GetParticipatingFunction(name),
                           mcptt.GetControllingFunction(name),
                           mcptt.GetNonControllingFunction(name)});
        });
    }
    for (const SystemDescription& system : service.systems)
    {
        for (const auto& delay : system.delays)
        {
            delay.first->Read([&](const Setting& other) {
                mcptt.SetSystemDelay(system.table->key, other.key, delay.second);
            });
        }
    }
    service.configuration.SetValues(mcptt.GetServiceConfiguration());
    SetAttributes(service.keyServer, {mcptt.GetKeyManagementServer()});
    service.security->Read([&](Setting&) { CheckKeyServer(*mcptt.GetKeyManagementServer()); });
    SetAttributes(service.media, {mcptt.GetMediaSettings()});
    SetAttributes(service.marking, {mcptt.GetMarking()});
    SetAttributes(service.timers, {mcptt.GetTimers()});
}

} // namespace ns3::mcptt
