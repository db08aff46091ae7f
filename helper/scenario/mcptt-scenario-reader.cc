// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-scenario-reader.h"

#include "ns3/mcptt-input-file.h"
#include "ns3/mcptt-resource-priority.h"
#include "ns3/mcptt-scenario-documents.h"

#include "ns3/rng-seed-manager.h"

#include <algorithm>
#include <cmath>

namespace ns3::mcptt
{
namespace
{

/// ns-3's generator, MRG32k3a, takes seeds below its second modulus, and has 2^51 substreams.
constexpr int64_t MOST_SEED = 4'294'944'442;
constexpr int64_t MOST_RUN = (int64_t{1} << 51) - 1;
/// Of both the network and the sidelink.
constexpr const char* DEFAULT_RADIO_MODEL = "lte";
constexpr int LINES_PER_FILE = MOST_INPUT_BYTES + 2;

Keys
MediaKeys(const Ptr<MediaSettings>& media)
{
    return {
        Attribute("frame_bytes", media, "FrameBytes"),
        Attribute("capture_delay", media, "CaptureDelay"),
        Attribute("encode_delay", media, "EncodeDelay"),
        Attribute("jitter_buffer", media, "JitterBuffer"),
        Attribute("decode_delay", media, "DecodeDelay"),
        Attribute("playback_delay", media, "PlaybackDelay"),
    };
}

Keys
ServerKeys(const std::vector<Ptr<Object>>& functions)
{
    const TypeId type = ServerFunction::GetTypeId();
    const auto objects = [functions] { return functions; };
    return {
        Attribute("sip_time", type, "SipTime", objects),
        Attribute("workers", type, "Workers", objects),
        Attribute("queue_limit", type, "QueueLimit", objects),
        Attribute("retry_after", type, "RetryAfter", objects),
    };
}

Keys
TimerKeys(const Ptr<Timers>& timers)
{
    Keys keys;
    for (const TimerSpec& timer : Timers::GetTimerSpecs())
    {
        keys.push_back(Attribute(timer.name, timers, timer.name));
    }
    for (const CounterSpec& counter : Timers::GetCounterSpecs())
    {
        keys.push_back(Attribute(counter.name, timers, counter.name));
    }
    return keys;
}

} // namespace

void
ScenarioReader::Read(Setting& root)
{
    const std::vector<ServiceConfiguration*> service{&mcptt.GetServiceConfiguration()};
    std::optional<Setting> measureFrom;
    const Keys tables{
        {"csv", NO_DEFAULT, {}}, // Expanded by now, but the nearest choice for a misspelling
        Section("simulation",
                SimulationKeys() +
                    Keys{{"measure_from", NO_DEFAULT, [&](Setting& s) { measureFrom = s; }}}),
        {"network", Setting::Table(), [this](Setting& s) { ReadNetwork(s); }},
        {"sidelink", Setting::Table(), [this](Setting& s) { ReadSidelink(s); }},
        {"systems", Setting::Table(), [this](Setting& s) { ReadSystems(s); }},
        Section("service",
                FieldKeys(*this, service, ServiceConfiguration::GetFields()) +
                    Keys{Then([&] { CheckResourcePriorities(*service[0]); })}),
        {"security", Setting::Table(), [this](Setting& s) { ReadSecurity(s); }},
        Section("media", MediaKeys(mcptt.GetMediaSettings())),
        Section("sip", {Attribute("udp_limit", mcptt.GetTimers(), "SipUdpLimit")}),
        Section("timers", TimerKeys(mcptt.GetTimers())),
        Section("results", ResultsKeys()),
        Section("kpi", KpiKeys()),
        Entries("users", Setting::TABLE, &ScenarioReader::ReadUsers),
        Entries("aliases", Setting::TABLE, &ScenarioReader::ReadAlias),
        Entries("groups", Setting::TABLE, &ScenarioReader::ReadGroups),
        Then([this] { ReadPostponed(); }),
        Entries("calls", Setting::TABLE, &ScenarioReader::ReadCalls),
        Entries("emergencies", Setting::TABLE, &ScenarioReader::ReadEmergencies),
        Entries("actions", Setting::LIST, &ScenarioReader::ReadAction),
        Entries("faults", Setting::LIST, &ScenarioReader::ReadFault),
        Then([&] {
            if (measureFrom)
            {
                measureFrom->Read([this](Setting& s) { ReadMeasureFrom(s); });
            }
        }),
    };
    root.Read([&](Setting& table) { ReadKeys(table, tables); });
    if (const Setting* users = root.Find("users"); !users || users->children.empty())
    {
        Warn(root, "there are no users; add a table such as [users.crew]");
    }
    else
    {
        CheckSidelinkCapacity(root);
        WarnOfUnusedRadio(root);
    }
}

void
ScenarioReader::ReadModelKeys(Setting& table, const char* model, Keys keys, const Keys& others)
{
    std::vector<std::string> idle;
    for (const Key& key : others)
    {
        if (std::none_of(keys.begin(), keys.end(), [&](auto& k) { return k.name == key.name; }))
        {
            keys.push_back({key.name, NO_DEFAULT, [&idle, apply = key.apply](Setting& s) {
                                apply(s);
                                idle.push_back(s.key);
                            }});
        }
    }
    ReadKeys(table, keys);
    if (!idle.empty())
    {
        Warn(table, "the model " + Quote(model) + " does not use " + ListSome(idle));
    }
    for (const Key& key : keys)
    {
        const Setting* given = table.Find(key.name);
        const bool isDefault =
            key.name == "model"
                ? given->text == DEFAULT_RADIO_MODEL
                : !given || (key.fallback && given->ToToml() == key.fallback->ToToml());
        if (!isDefault && std::count(idle.begin(), idle.end(), key.name) == 0)
        {
            m_changedModelKeys[table.key].push_back(*given);
        }
    }
}

Keys
ScenarioReader::SimulationKeys()
{
    return {
        Variable("duration", duration, TimeStep(1)),
        {"warm_up",
         WriteTime(warmUp),
         [this](Setting& s) {
             mcptt.SetWarmUp(warmUp = ReadTime(s, MilliSeconds(1)));
             if (warmUp >= duration)
             {
                 Warn(s,
                      "the duration includes the warm-up, so the run ends before its talk starts");
             }
         }},
        {"seed",
         Setting::Integer(1),
         [](Setting& s) { RngSeedManager::SetSeed(s.AsInteger(1, MOST_SEED)); }},
        {"run",
         Setting::Integer(1),
         [](Setting& s) { RngSeedManager::SetRun(s.AsInteger(0, MOST_RUN)); }},
    };
}

Keys
ScenarioReader::ResultsKeys()
{
    return {
        {"detail",
         Setting::Text("signalling"),
         [this](Setting& s) {
             results.detail =
                 static_cast<ResultsDetail>(s.AsChoice("value", {"kpi", "signalling", "media"}));
         }},
    };
}

Keys
ScenarioReader::KpiKeys()
{
    Keys keys;
    for (const Kpi kpi : ALL_KPIS)
    {
        KpiTarget& target = results.targets[kpi];
        keys.push_back(Section(KpiName(kpi),
                               {Variable("limit", target.limit, TimeStep(1)),
                                Variable("required_share", target.share, Dimension::NONE, 0, 1)}));
    }
    keys.push_back({"voice-loss", Setting::Table(), [this](Setting& s) { ReadVoiceLoss(s); }});
    keys.push_back(
        Section("availability",
                {Variable("required_share", results.targets.availability, Dimension::NONE, 0, 1)}));
    return keys;
}

void
ScenarioReader::ReadVoiceLoss(Setting& table)
{
    table.Require(Setting::TABLE);
    double& limit = results.targets.voiceLoss;
    double played = 1 - limit;
    Key byLimit = Variable("limit", limit, Dimension::NONE, 0, 1);
    Key byShare = Variable("required_share", played, Dimension::NONE, 0, 1);
    const bool hasShare = table.Find(byShare.name) != nullptr;
    if (hasShare && table.Find(byLimit.name))
    {
        throw InputError("limit and required_share say the same; give only one of them");
    }
    (hasShare ? byLimit : byShare).fallback = NO_DEFAULT;
    ReadKeys(table, {byLimit, byShare});
    // Rounded, since 1 - 0.9 is a little less than 0.1.
    limit = hasShare ? std::round((1 - played) * 1e12) / 1e12 : limit;
}

void
ScenarioReader::ReadMeasureFrom(Setting& setting)
{
    if (setting.kind == Setting::TEXT && setting.text == "auto")
    {
        results.measureFrom = mcptt.GetStartUp().GetEnd(duration);
        return;
    }
    results.measureFrom = ReadTime(setting, Time());
    if (results.measureFrom >= duration)
    {
        throw InputError("nothing would be measured, since the run ends at " +
                         WriteTime(duration).text);
    }
}

void
ScenarioReader::ReadSystems(Setting& table)
{
    table.Require(Setting::TABLE);
    if (!table.Find("main"))
    {
        table.children.emplace(table.children.begin())->key = "main";
    }
    table.ReadEach(Setting::TABLE, [this](Setting& system) {
        if (system.key != "main")
        {
            mcptt.AddSystem(system.key);
        }
        ReadKeys(system,
                 ServerKeys({mcptt.GetParticipatingFunction(system.key),
                             mcptt.GetControllingFunction(system.key),
                             mcptt.GetNonControllingFunction(system.key)}) +
                     Keys{Attribute("mbms_threshold",
                                    mcptt.GetParticipatingFunction(system.key),
                                    "MbmsThreshold"),
                          Attribute("mbms_subchannels",
                                    mcptt.GetParticipatingFunction(system.key),
                                    "MbmsSubchannels"),
                          {"delays", NO_DEFAULT, [&](Setting& s) { ReadDelays(system.key, s); }}});
    });
}

/// The other system's table may come further down.
void
ScenarioReader::ReadDelays(const std::string& system, Setting& table)
{
    table.ReadEach(Setting::TABLE, [&](Setting& entry) {
        Later(entry, [this, system, delay = ReadTime(entry, Time())](Setting& other) {
            mcptt.SetSystemDelay(system, other.key, delay);
        });
    });
}

Key
ScenarioReader::Entries(const char* name,
                        Setting::Kind kind,
                        void (ScenarioReader::*read)(Setting&))
{
    return {name, NO_DEFAULT, [this, kind, read](Setting& entries) {
                if (kind == Setting::TABLE)
                {
                    WarnOfNewNames(entries);
                }
                entries.ReadEach(kind, [&](Setting& entry) { (this->*read)(entry); });
            }};
}

/// A misspelt name in an override would otherwise leave the intended table as it is, unnoticed.
void
ScenarioReader::WarnOfNewNames(Setting& table)
{
    std::vector<std::string> inFile;
    for (Setting& entry : table.children)
    {
        if (entry.line != Setting::OVERRIDE)
        {
            inFile.push_back(entry.key);
        }
        else if (!inFile.empty())
        {
            table.Adopt(entry);
            Warn(entry,
                 "this makes a new table, and does not change the file's " + ListSome(inFile));
        }
    }
}

Key
ScenarioReader::Home(std::string& system)
{
    return Name("home", system, [this](auto& name) { mcptt.GetControllingFunction(name); });
}

void
ScenarioReader::Later(const Setting& setting, Key::Apply read)
{
    m_postponed.emplace_back(setting, std::move(read));
}

void
ScenarioReader::ReadPostponed()
{
    for (auto& [setting, read] : m_postponed)
    {
        setting.Read(read);
    }
    m_postponed.clear();
}

void
ScenarioReader::Warn(const Setting& setting, const std::string& text)
{
    warnings.push_back(Locate(setting.line, setting.path, text));
}

int
ScenarioReader::AddFile(const std::string& path)
{
    m_addedFiles.push_back(path);
    return static_cast<int>(m_addedFiles.size()) * LINES_PER_FILE;
}

std::string
ScenarioReader::Locate(int line, const std::string& path, const std::string& text) const
{
    if (line >= LINES_PER_FILE)
    {
        return m_addedFiles.at(line / LINES_PER_FILE - 1) + ":" +
               std::to_string(line % LINES_PER_FILE) + ": " + text;
    }
    if (line == Setting::OVERRIDE)
    {
        return "--set " + path + ": " + text;
    }
    return file + (line == Setting::DEFAULT ? "" : ":" + std::to_string(line)) + ": " +
           (path.empty() ? "" : path + ": ") + text;
}

} // namespace ns3::mcptt
