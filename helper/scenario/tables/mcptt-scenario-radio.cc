// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-scenario-radio.h"

#include "ns3/mcptt-fast-lte-network.h"
#include "ns3/mcptt-ideal-network.h"
#include "ns3/mcptt-ideal-sidelink.h"
#include "ns3/mcptt-lte-network.h"
#include "ns3/mcptt-lte-sidelink.h"
#include "ns3/mcptt-sidelink-channel.h"

#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/pointer.h"
#include "ns3/propagation-loss-model.h"

#include <algorithm>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttScenarioRadio");

namespace
{

struct Model
{
    std::string name;
    TypeId type;
    std::string meaning;
};

template <typename Range>
auto
FindKey(Range& keys, const std::string& name)
{
    return std::find_if(keys.begin(), keys.end(), [&](auto& key) { return key.name == name; });
}

/// Adds each registered subclass of `base` that has no short name, under the name of its TypeId.
std::vector<Model>
AddRegisteredModels(std::vector<Model> models, TypeId base)
{
    for (const std::string& name : ListTypes(base))
    {
        const TypeId type = TypeId::LookupByName(name);
        if (std::none_of(models.begin(), models.end(), [&](auto& m) { return m.type == type; }))
        {
            models.push_back({name, type, ""});
        }
    }
    return models;
}

/// Gives each model the keys that only the others have, so that one override can change a
/// scenario's model. Such keys are checked, but have no default and no effect.
void
AddIdleKeys(Keys& variants)
{
    const Keys plain = variants;
    for (Key& variant : variants)
    {
        for (const Key& other : plain)
        {
            for (const Key& key : other.keys)
            {
                if (FindKey(variant.keys, key.name) == variant.keys.end())
                {
                    variant.keys.emplace_back(WithDefault(NO_DEFAULT, key)).listed = false;
                }
            }
        }
    }
}

/// Sorts the settings of a table that has been read into the idle and the changed ones.
void
SortSettings(RadioDescription& radio, const Key& variant, Diagnostics& diagnostics)
{
    if (radio.model != 0)
    {
        radio.changed.push_back(&radio.At("model"));
    }
    std::vector<std::string> idle;
    for (const Key& key : variant.keys)
    {
        Setting* given = radio.table->Find(key.name);
        if (given && !key.listed)
        {
            idle.push_back(key.name);
            std::copy_if(radio.attributes.begin(),
                         radio.attributes.end(),
                         std::back_inserter(radio.idle),
                         [&](const AttributeSetting& a) { return a.source == given; });
        }
        else if (given && !(key.fallback && given->ToToml() == key.fallback->ToToml()))
        {
            radio.changed.push_back(given);
        }
    }
    if (!idle.empty())
    {
        diagnostics.Warn(*radio.table,
                         "the model " + Quote(variant.name) + " does not use " + ListSome(idle));
    }
}

/// The table [network] or [sidelink], whose key `model` chooses among the subclasses of `base`.
/// The first of the models with a short name is the default.
Key
RadioKey(Key section,
         RadioDescription& radio,
         Diagnostics& diagnostics,
         TypeId base,
         const std::vector<Model>& shortNames,
         const std::function<Keys(TypeId)>& keysOf)
{
    const std::vector<Model> models = AddRegisteredModels(shortNames, base);
    Keys variants;
    for (const Model& model : models)
    {
        // The module's other models need a script's nodes, so the list of keys leaves them out.
        variants
            .emplace_back(Section(model.name.c_str(), model.meaning.c_str(), keysOf(model.type)))
            .listed = !model.meaning.empty() || model.type.GetGroupName() != "Mcptt";
    }
    AddIdleKeys(variants);
    const auto shorten = [models, base](Setting& s) {
        if (s.AsText().find("::") != std::string::npos)
        {
            const TypeId type = FindType(s.text, base);
            s.text = std::find_if(models.begin(), models.end(), [&](const Model& model) {
                         return model.type == type;
                     })->name;
        }
    };
    const bool isNetwork = base == AccessNetwork::GetTypeId();
    const std::string meaning = "The model. It may also be the name of any registered TypeId that "
                                "derives from ``" +
                                base.GetName() + "``";
    section.keys = {Before(Selector("model",
                                    radio.model,
                                    isNetwork ? "network model" : "sidelink model",
                                    meaning.c_str(),
                                    variants),
                           shorten)};
    return After(section, [&radio, &diagnostics, models, variants](Setting& table) {
        radio.table = &table;
        radio.type = models[radio.model].type;
        SortSettings(radio, variants[radio.model], diagnostics);
    });
}

// clang-format off
Keys
SiteKeys(SiteDescription& s)
{
    return {
        Required(Point("position", s.position, "Where the site stands")),
        Whole("sectors", s.site.sectors, 1, 6, "The number of its cells"),
        WithDefault(Setting::Integer(0), Quantity("azimuth", s.site.azimuth, Dimension::NONE, -360, 360, "The direction of the first sector, in degrees anticlockwise from the x axis")),
        Quantity("height", s.site.height, Dimension::LENGTH, 1, 1000, "The height of its antennas, in place of ``site_height``"),
    };
}

// clang-format on

void
UseFreeSpace(SidelinkChannel& channel)
{
    DoubleValue frequency;
    channel.GetAttribute("Frequency", frequency);
    const auto loss = CreateObject<FriisPropagationLossModel>();
    loss->SetFrequency(frequency.Get());
    channel.SetAttribute("PathLoss", PointerValue(loss));
}

/// A user's own attribute must not have the name of a key that its table has anyway.
Keys
Without(Keys keys, std::initializer_list<const char*> names)
{
    for (const char* name : names)
    {
        if (const auto found = FindKey(keys, name); found != keys.end())
        {
            NS_LOG_WARN("The attribute behind " << name
                                                << " gets no key, since that name is taken");
            keys.erase(found);
        }
    }
    return keys;
}

} // namespace

// clang-format off
Key
NetworkKey(NetworkDescription& network, Diagnostics& diagnostics)
{
    const auto keysOf = [&network](TypeId type) {
        Keys keys = Keys{Duration("core_delay", network.coreDelay, Time(), "The one-way delay between two MCPTT functions")} +
                    Without(AttributeKeys({type}, network.attributes), {"model", "core_delay", "sites"});
        keys.insert(FindKey(keys, "site_distance"), Entries("sites", ValueType::TABLE_LIST, network.sites, "A list of sites, in place of the grid that ``cells`` gives", SiteKeys));
        return keys;
    };
    return RadioKey(Section("network", ":doc:`networks` describes the models", {}), network, diagnostics, AccessNetwork::GetTypeId(), {
        {"lte",      LteNetwork::GetTypeId(),     "ns-3's LTE and EPC"},
        {"lte-fast", FastLteNetwork::GetTypeId(), "The module's own :doc:`fast model of LTE <lte-fast>`"},
        {"ideal",    IdealNetwork::GetTypeId(),   "A fixed delay and loss. ``cells``, ``sites`` and ``site_distance`` only place the users"},
    }, keysOf);
}

Key
SidelinkKey(SidelinkDescription& sidelink, Diagnostics& diagnostics)
{
    const auto keysOf = [&sidelink](TypeId type) {
        if (type != LteSidelink::GetTypeId() && !type.IsChildOf(LteSidelink::GetTypeId()))
        {
            return Without(AttributeKeys({type}, sidelink.attributes), {"model"});
        }
        Keys keys = Without(AttributeKeys({type, SidelinkChannel::GetTypeId()}, sidelink.attributes), {"model", "propagation"});
        keys.insert(FindKey(keys, "horizon"), Choice("propagation", sidelink.freeSpace, {"street", "free-space"}, "The model of path loss. ``street`` is ITU-R P.1411"));
        return keys;
    };
    return RadioKey(Section("sidelink", "The sidelink carries the off-network users; :doc:`sidelink` describes the models", {}), sidelink, diagnostics, Sidelink::GetTypeId(), {
        {"lte",   LteSidelink::GetTypeId(),   "The sidelink of Release 12 and 13"},
        {"ideal", IdealSidelink::GetTypeId(), "A fixed delay, loss and range"},
    }, keysOf);
}

// clang-format on

void
BuildNetwork(McpttHelper& mcptt, const NetworkDescription& description)
{
    description.Build(mcptt, [&] {
        NS_LOG_INFO("The network is a " << description.type.GetName());
        const auto network = ObjectFactory(description.type.GetName()).Create<AccessNetwork>();
        mcptt.SetNetwork(network);
        mcptt.SetCoreDelay(description.coreDelay);
        SetAttributes(description.attributes, {network});
        std::vector<Site> sites;
        for (const SiteDescription& site : description.sites)
        {
            sites.emplace_back(site.site).position = site.position.value_or(Vector());
        }
        if (Setting* list = description.table->Find("sites"))
        {
            list->Read([&](Setting&) { network->SetSites(sites); });
        }
    });
}

void
BuildSidelink(McpttHelper& mcptt, const SidelinkDescription& description)
{
    description.Build(mcptt, [&] {
        NS_LOG_INFO("The sidelink is a " << description.type.GetName());
        const auto sidelink = ObjectFactory(description.type.GetName()).Create<Sidelink>();
        mcptt.SetSidelink(sidelink);
        SetAttributes(description.attributes, {sidelink});
        // Keys that make no resource pool together are refused under any model.
        const auto lte = DynamicCast<LteSidelink>(sidelink);
        const auto channel = lte ? lte->GetChannel() : CreateObject<SidelinkChannel>();
        SetAttributes(lte ? description.attributes : description.idle, {channel});
        if (description.freeSpace)
        {
            UseFreeSpace(*channel);
        }
        channel->MakePool();
    });
}

} // namespace ns3::mcptt
