// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_FAULTS_H
#define MCPTT_FAULTS_H

#include "ns3/mcptt-transport.h"

#include "ns3/nstime.h"

#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

namespace ns3::mcptt
{

/// Drops the datagrams that match all that is given, as they are sent.
struct Drop
{
    std::string message;                ///< As in the `messages` view: "200 INVITE", "RTP"
    std::string from = {};              ///< A user, a set of users or a function such as "pf:main"
    std::string to = {};                ///< The receiver, named in the same way
    std::optional<uint32_t> count = {}; ///< How many to drop; all if it is empty
    Time start = {};
    std::optional<Time> end = {};
};

/// The number in a name such as "cell:3".
std::optional<uint32_t> CellNamed(const std::string& name);

/// Drops all that is sent to or by an entity, or switches a cell such as "cell:3" off.
struct Outage
{
    std::string entity; ///< A user, a set of users or a function
    Time start = {};
    std::optional<Time> end = {};
};

/// Spoils the signature of every MIKEY-SAKKE message that a user makes.
struct BadSignature
{
    std::string entity; ///< A user or a set of users
    Time start = {};
    std::optional<Time> end = {};
};

/// Throws InputError, with the nearest name, unless this is the name of a message.
void CheckMessageName(const std::string& name);

/// A transport with the name of its entity. A participating function has two, and so has a user who
/// is on both the access network and the sidelink.
struct NamedTransport
{
    std::string name;
    Ptr<Transport> transport;
};

/// Applies faults to transports, for McpttHelper. A transport that no fault concerns has no filter.
class FaultInjector
{
  public:
    /// The entities that a name stands for; throws InputError if there are none.
    using Resolver = std::function<std::vector<std::string>(const std::string&)>;

    FaultInjector();
    ~FaultInjector();
    FaultInjector(const FaultInjector&) = delete;
    FaultInjector& operator=(const FaultInjector&) = delete;

    /// These throw InputError for a fault that could never apply.
    void Add(const Drop& drop, const Resolver& resolve);
    void Add(const Outage& outage, const Resolver& resolve);
    void Add(const BadSignature& fault, const std::vector<std::string>& users);

    /// Sets the filters. Call it again after adding a fault.
    void Install(const std::vector<NamedTransport>& transports);

    /// Whether the signature that this user is making is to be spoilt.
    bool SpoilsSignature(const std::string& user);

    /// Describes each fault that has had no effect.
    std::vector<std::string> GetUnmatched() const;

  private:
    struct Rule;

    /// Tells the transports of an outage's entities when it begins and ends.
    void Announce(const Rule& outage) const;
    bool Drops(const std::string& sender, const DatagramRecord& record);
    /// A rule that names its receivers meets a multicast datagram at each of them.
    bool DropsOnArrival(const std::string& receiver, const DatagramRecord& record);
    const std::string& OwnerOf(uint32_t address);

    std::vector<Rule> m_rules;
    std::vector<Rule> m_signatureRules;
    std::vector<NamedTransport> m_transports;
    std::unordered_map<uint32_t, std::string> m_owners;
};

} // namespace ns3::mcptt

#endif // MCPTT_FAULTS_H
