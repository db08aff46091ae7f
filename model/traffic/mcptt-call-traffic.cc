// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-call-traffic.h"

#include "ns3/mcptt-error.h"
#include "ns3/mcptt-setting-row.h"
#include "ns3/mcptt-talk-lengths.h"
#include "ns3/mcptt-turn.h"

#include "ns3/log.h"
#include "ns3/trace-source-accessor.h"

#include <algorithm>
#include <set>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttCallTraffic");

namespace
{

void
CheckPattern(const CallPattern& pattern)
{
    const bool firstToAnswer = pattern.type == CallType::FIRST_TO_ANSWER;
    const bool toAlias = pattern.options.toAlias;
    if (!firstToAnswer && pattern.type != CallType::PRIVATE)
    {
        throw InputError("generated calls are private or first-to-answer calls");
    }
    if (pattern.callers.empty() || pattern.targets.empty() ||
        (toAlias && pattern.targets.size() > 1))
    {
        throw InputError("generated calls need callers, and users or one functional alias to call");
    }
    if (pattern.options.priority == Priority::IMMINENT_PERIL)
    {
        throw InputError("only a group call can be an imminent peril call");
    }
    if (pattern.ring && (!firstToAnswer || toAlias || *pattern.ring == 0))
    {
        throw InputError("ring is only for first-to-answer calls to users, and is at least 1");
    }
    const std::set<std::string> targets(pattern.targets.begin(), pattern.targets.end());
    const uint32_t needed = pattern.ring.value_or(1);
    for (const std::string& caller : pattern.callers)
    {
        if (const size_t others = targets.size() - targets.count(caller);
            !toAlias && others < needed)
        {
            throw InputError("\"" + caller + "\" must ring " + std::to_string(needed) +
                             " of the targets, but has " + std::to_string(others) +
                             " others to choose from");
        }
    }
}

} // namespace

NS_OBJECT_ENSURE_REGISTERED(CallTraffic);

TypeId
CallTraffic::GetTypeId()
{
    using Self = CallTraffic;
    // clang-format off
    static const std::vector<SettingRow> settings{
        // attribute    member                default least  most      meaning
        {"HoldingTime", &Self::m_holdingTime, "ns3::ExponentialRandomVariable[Mean=20]", "The time from the answer until the caller hangs up"},
        {"Patience",    &Self::m_patience,    "30s",  "1ms", NO_LIMIT, "How long a caller waits for an answer before cancelling"},
        {"Talk",        &Self::m_talk,        true,                    "Whether the two users talk in turn"},
        {"SpurtLength", &Self::m_spurtLength, SpurtLengthVariable::GetTypeId().GetName(), "The time from the permission to talk until the release. The default is fitted to NIST's logs"},
        {"PauseLength", &Self::m_pauseLength, "ns3::UniformRandomVariable[Min=0.5|Max=1.5]", "The pause before each spurt"},
    };
    // clang-format on
    static const TypeId tid =
        AddSettings(TypeId("ns3::mcptt::CallTraffic")
                        .SetParent<PoissonTraffic>()
                        .SetGroupName("Mcptt")
                        .AddTraceSource("Arrival",
                                        "A call fell due, and was made or blocked",
                                        MakeTraceSourceAccessor(&CallTraffic::m_arrivalTrace),
                                        "ns3::mcptt::ArrivalRecord"),
                    settings);
    return tid;
}

CallTraffic::CallTraffic(std::string name, CallPattern pattern, CallUsers users)
    : PoissonTraffic(std::move(name)),
      m_pattern(std::move(pattern)),
      m_users(std::move(users))
{
    CheckPattern(m_pattern);
}

int64_t
CallTraffic::AssignStreams(int64_t stream)
{
    m_holdingTime->SetStream(stream);
    m_spurtLength->SetStream(stream + 1);
    m_pauseLength->SetStream(stream + 2);
    return 3 + PoissonTraffic::AssignStreams(stream + 3);
}

void
CallTraffic::DoDispose()
{
    m_calls.clear();
    PoissonTraffic::DoDispose();
}

bool
CallTraffic::Serve()
{
    // Drawn for a blocked call too, so that the later ones are the same on every system.
    const Time holding = DrawDuration(m_holdingTime);
    const Pool idle = Draw(m_pattern.callers, 1, [this](const std::string& caller) {
        const Ptr<Client> client = m_users.find(caller);
        return !client->IsInPrivateCall() && !m_users.isAway(*client);
    });
    m_arrivalTrace({idle.empty() ? CallId::NONE : Place(idle[0], holding)});
    return !idle.empty();
}

CallId
CallTraffic::Place(const std::string& callerName, const Time& holding)
{
    const Ptr<Client> caller = m_users.find(callerName);
    const Pool targets = ChooseTargets(callerName);
    NS_ASSERT_MSG(!targets.empty(), "CheckPattern() leaves every caller a target");
    NS_LOG_INFO(callerName << " calls " << targets[0] << " for " << holding.As(Time::S));
    const CallId call = m_pattern.type == CallType::PRIVATE
                            ? caller->CallPrivately(targets[0], m_pattern.options)
                            : caller->CallFirstToAnswer(targets, m_pattern.options);
    GeneratedCall::Conduct conduct{m_patience,
                                   holding,
                                   m_talk ? m_spurtLength : nullptr,
                                   m_pauseLength,
                                   m_pattern.options};
    m_calls.try_emplace(call, m_users, caller, call, std::move(conduct), [this, call] {
        Retire(std::make_shared<decltype(m_calls)::node_type>(m_calls.extract(call)));
    });
    return call;
}

/// A caller does not know who is busy.
CallTraffic::Pool
CallTraffic::ChooseTargets(const std::string& caller)
{
    Pool& targets = m_pattern.targets;
    const auto suits = [&](const std::string& target) {
        return m_pattern.options.toAlias || target != caller;
    };
    if (m_pattern.type == CallType::PRIVATE || m_pattern.ring)
    {
        return Draw(targets, m_pattern.ring.value_or(1), suits);
    }
    Pool all;
    std::copy_if(targets.begin(), targets.end(), std::back_inserter(all), suits);
    return all;
}

} // namespace ns3::mcptt
