// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-faults.h"

#include "ns3/mcptt-error.h"
#include "ns3/mcptt-floor-message.h"
#include "ns3/mcptt-mbms-control.h"
#include "ns3/mcptt-monp.h"
#include "ns3/mcptt-sip-text.h"
#include "ns3/mcptt-wording.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <array>
#include <unordered_set>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttFaults");

namespace
{

constexpr const char* OUTAGE = "outage";

using NameSet = std::unordered_set<std::string>;

constexpr std::array SIP_METHODS{"REGISTER",
                                 "PUBLISH",
                                 "SUBSCRIBE",
                                 "NOTIFY",
                                 "INVITE",
                                 "re-INVITE",
                                 "ACK",
                                 "CANCEL",
                                 "BYE",
                                 "UPDATE",
                                 "INFO",
                                 "MESSAGE",
                                 "PRACK",
                                 "REFER"};
constexpr uint8_t FLOOR_SUBTYPES = 16;

/// The status code and space with which the name of a SIP response begins; empty for other names.
std::string
StatusPrefix(const std::string& name)
{
    const bool isResponse = name.find_first_not_of("0123456789") == 3 && name[3] == ' ' &&
                            name[0] >= '1' && name[0] <= '6';
    return isResponse ? name.substr(0, 4) : "";
}

/// Empty, which matches every entity, if no name is given.
NameSet
ResolveOptional(const std::string& name, const FaultInjector::Resolver& resolve)
{
    const auto names = name.empty() ? std::vector<std::string>() : resolve(name);
    return {names.begin(), names.end()};
}

void
CheckPeriod(const Time& start, const std::optional<Time>& end)
{
    if (start.IsStrictlyNegative() || (end && *end <= start))
    {
        throw InputError("a fault must start at 0s or later, and end after it starts");
    }
}

} // namespace

std::optional<uint32_t>
CellNamed(const std::string& name)
{
    constexpr std::string_view PREFIX = "cell:";
    return name.compare(0, PREFIX.size(), PREFIX) == 0
               ? SipNumber(std::string_view(name).substr(PREFIX.size()))
               : std::nullopt;
}

void
CheckMessageName(const std::string& name)
{
    const std::string status = StatusPrefix(name);
    std::vector<std::string> names{"RTP", "200 INVITE", "Connect", "Disconnect", "Acknowledge"};
    names.insert(names.end(), {NameOf(MbmsControl::MAP), NameOf(MbmsControl::UNMAP)});
    for (const std::string method : SIP_METHODS)
    {
        if (status.empty() || method != "ACK")
        {
            names.push_back(status + method);
        }
    }
    for (int type = 1; type <= static_cast<int>(MonpType::GROUP_EMERGENCY_ALERT_CANCEL_ACK); ++type)
    {
        names.emplace_back(MonpName(static_cast<MonpType>(type)));
    }
    for (uint8_t subtype = 0; subtype < FLOOR_SUBTYPES; ++subtype)
    {
        const std::string floorName = FloorMessageName(FloorMessageType{subtype});
        if (floorName.find("unknown") == std::string::npos)
        {
            names.push_back(floorName);
        }
    }
    if (std::find(names.begin(), names.end(), name) == names.end())
    {
        throw InputError(DescribeUnknown("message", name, names));
    }
}

struct FaultInjector::Rule
{
    std::string description;
    std::string message; ///< Empty for all
    NameSet from;        ///< Empty for all
    NameSet to;          ///< Empty for all
    bool eitherEnd;      ///< It is enough that the sender or the receiver matches
    Time start;
    Time end;
    uint64_t limit;
    uint64_t applied = 0;
    bool announced = false;

    bool IsInForce() const
    {
        const Time now = Simulator::Now();
        return now >= start && now < end && applied < limit;
    }

    bool Covers(const DatagramRecord& record) const
    {
        return IsInForce() && (message.empty() || message == record.datagram.labels.name);
    }

    bool IsFrom(const std::string& sender) const
    {
        return from.empty() || from.count(sender) != 0;
    }
};

FaultInjector::FaultInjector() = default;
FaultInjector::~FaultInjector() = default;

void
FaultInjector::Add(const Drop& drop, const Resolver& resolve)
{
    CheckMessageName(drop.message);
    CheckPeriod(drop.start, drop.end);
    if (drop.count == 0U)
    {
        throw InputError("the count of a drop must be at least 1");
    }
    m_rules.push_back({"drop of " + Quote(drop.message) +
                           (drop.from.empty() ? "" : " from " + Quote(drop.from)) +
                           (drop.to.empty() ? "" : " to " + Quote(drop.to)),
                       drop.message,
                       ResolveOptional(drop.from, resolve),
                       ResolveOptional(drop.to, resolve),
                       false,
                       drop.start,
                       drop.end.value_or(Time::Max()),
                       drop.count ? *drop.count : UINT64_MAX});
}

void
FaultInjector::Add(const Outage& outage, const Resolver& resolve)
{
    CheckPeriod(outage.start, outage.end);
    const std::vector<std::string> names = resolve(outage.entity);
    const NameSet entities(names.begin(), names.end());
    m_rules.push_back({"outage of " + Quote(outage.entity),
                       "",
                       entities,
                       entities,
                       true,
                       outage.start,
                       outage.end.value_or(Time::Max()),
                       UINT64_MAX});
}

void
FaultInjector::Add(const BadSignature& fault, const std::vector<std::string>& users)
{
    CheckPeriod(fault.start, fault.end);
    m_signatureRules.push_back({"bad signature of " + Quote(fault.entity),
                                "",
                                {users.begin(), users.end()},
                                {},
                                false,
                                fault.start,
                                fault.end.value_or(Time::Max()),
                                UINT64_MAX});
}

void
FaultInjector::Install(const std::vector<NamedTransport>& transports)
{
    m_transports = transports;
    for (Rule& rule : m_rules)
    {
        if (rule.eitherEnd && !transports.empty() && !std::exchange(rule.announced, true))
        {
            Announce(rule);
        }
    }
    for (const auto& [name, transport] : m_transports)
    {
        if (std::any_of(m_rules.begin(), m_rules.end(), [&sender = name](const Rule& rule) {
                return rule.eitherEnd || rule.IsFrom(sender);
            }))
        {
            transport->SetFilter([this, sender = name](const DatagramRecord& record) {
                return Drops(sender, record);
            });
        }
        if (std::any_of(m_rules.begin(), m_rules.end(), [&receiver = name](const Rule& rule) {
                return rule.to.count(receiver) != 0;
            }))
        {
            transport->SetMulticastFilter([this, receiver = name](const DatagramRecord& record) {
                return DropsOnArrival(receiver, record);
            });
        }
    }
}

void
FaultInjector::Announce(const Rule& outage) const
{
    const Time now = Simulator::Now();
    for (const auto& [name, transport] : m_transports)
    {
        if (!outage.IsFrom(name) || outage.end <= now)
        {
            continue;
        }
        Simulator::Schedule(Max(outage.start, now) - now,
                            &Transport::BeginLinkFault,
                            transport,
                            OUTAGE);
        if (outage.end != Time::Max())
        {
            Simulator::Schedule(outage.end - now, &Transport::EndLinkFault, transport, OUTAGE);
        }
    }
}

bool
FaultInjector::SpoilsSignature(const std::string& user)
{
    for (Rule& rule : m_signatureRules)
    {
        if (rule.IsInForce() && rule.IsFrom(user))
        {
            NS_LOG_INFO("The " << rule.description << " applies");
            ++rule.applied;
            return true;
        }
    }
    return false;
}

std::vector<std::string>
FaultInjector::GetUnmatched() const
{
    std::vector<std::string> unmatched;
    for (const auto* rules : {&m_rules, &m_signatureRules})
    {
        for (const Rule& rule : *rules)
        {
            if (rule.applied == 0)
            {
                unmatched.push_back(rule.description);
            }
        }
    }
    return unmatched;
}

bool
FaultInjector::Drops(const std::string& sender, const DatagramRecord& record)
{
    for (Rule& rule : m_rules)
    {
        if (!rule.Covers(record))
        {
            continue;
        }
        const bool isTo = rule.to.empty() || rule.to.count(OwnerOf(record.to.address)) != 0;
        if (rule.eitherEnd ? isTo || rule.IsFrom(sender) : isTo && rule.IsFrom(sender))
        {
            NS_LOG_INFO("The " << rule.description << " applies");
            ++rule.applied;
            return true;
        }
    }
    return false;
}

bool
FaultInjector::DropsOnArrival(const std::string& receiver, const DatagramRecord& record)
{
    for (Rule& rule : m_rules)
    {
        if (rule.Covers(record) && rule.to.count(receiver) != 0 &&
            (rule.eitherEnd || rule.IsFrom(OwnerOf(record.from.address))))
        {
            NS_LOG_INFO("The " << rule.description << " applies");
            ++rule.applied;
            return true;
        }
    }
    return false;
}

const std::string&
FaultInjector::OwnerOf(uint32_t address)
{
    // A busy function takes further addresses during the run.
    if (m_owners.count(address) == 0 && !IsMulticast(address))
    {
        for (const auto& [name, transport] : m_transports)
        {
            for (const uint32_t owned : transport->GetAddresses())
            {
                m_owners[owned] = name;
            }
        }
    }
    return m_owners[address];
}

} // namespace ns3::mcptt
