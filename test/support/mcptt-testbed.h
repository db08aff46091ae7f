// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_TESTBED_H
#define MCPTT_TESTBED_H

#include "ns3/mcptt-deployment-helper.h"
#include "ns3/mcptt-results-helper.h"
#include "ns3/mcptt-session-control.h"
#include "ns3/mcptt-sip-conventions.h"

#include <gmock/gmock.h>
#include <map>

namespace ns3::mcptt
{

/// Which users have a pre-established session. In MIXED, every second one has.
enum class Sessions : uint8_t
{
    ON_DEMAND,
    PRE_ESTABLISHED,
    MIXED,
};

/**
 * A whole deployment on the ideal network (10 ms, and 1 ms between functions) in a simulation of
 * its own. Its clock starts at EPOCH, when registration is over and its transactions are gone, and
 * its methods take seconds on that clock.
 */
class Testbed
{
  public:
    using Rows = std::vector<std::string>;

    static constexpr double EPOCH = 100;

    /// Of every Testbed that begins its run. A SessionTest sets it.
    static inline Sessions sessions = Sessions::ON_DEMAND;

    /// Adds the users crew-1 to crew-`members`, and the group "ops" of them all.
    explicit Testbed(uint32_t members = 3);
    ~Testbed();

    GroupDocument& Ops()
    {
        return mcptt.GetGroup("ops");
    }

    void SetAnswering(const std::string& users, Answering answering, double delay = 2);
    void SetTimer(const std::string& name, double seconds);

    void Press(double at, const std::string& users, double hold, const std::string& group = "ops");
    void Do(double at, const std::string& users, std::function<void(Client&)> action);
    void CallGroup(double at, const std::string& users, const std::string& group = "ops");
    void CallGroup(double at, const std::string& users, Priority priority, bool alert = false);
    void Upgrade(double at,
                 const std::string& users,
                 Priority priority = Priority::EMERGENCY,
                 bool alert = false);
    void Downgrade(double at, const std::string& users, bool alert = false);
    void CallPrivately(double at,
                       const std::string& user,
                       const std::string& target,
                       const CallOptions& options = {});
    /// `targets` may name sets of users.
    void CallFirstToAnswer(double at,
                           const std::string& user,
                           const std::vector<std::string>& targets,
                           const CallOptions& options = {});
    void HangUp(double at, const std::string& users);
    void Cut(double from, double until, const std::string& entity);
    /// From EPOCH on, loses this share of the datagrams between clients and functions.
    void SetLoss(double share);
    /// From EPOCH on, drops the datagrams for which `filter` is true. Not to be mixed with faults.
    void SetFilter(Transport::Filter filter);
    /// Does without the database and the copies of messages, for tests of many runs or users.
    void RecordLittle(bool database = false);

    void RunUntil(double at);

    /// Ends the run. Columns are joined by "|", and NULL is empty.
    Rows Query(const std::string& sql);
    /// The SIP messages of this name, such as "200 INVITE", that were sent from EPOCH on.
    std::vector<SipMessage> Sent(const std::string& from,
                                 const std::string& to,
                                 const std::string& name) const;
    /// The pre-established session call control messages of this name, likewise.
    std::vector<SessionControl> SentControl(const std::string& from,
                                            const std::string& to,
                                            const std::string& name) const;
    /// The first of Sent(); a failure of the test if there is none.
    SipMessage First(const std::string& from, const std::string& to, const std::string& name) const;
    /// Sends a changed copy of a request again, as a new one that `from` has made, and runs for a
    /// second. Returns "status|warning" of the final response.
    std::string Probe(const std::string& from,
                      const std::string& to,
                      SipMessage request,
                      const std::function<void(SipMessage&, McpttInfo&)>& change);

    /// "outcome|sip_status|warning" of each attempt.
    Rows Outcomes();
    /// Those who are in an established call.
    Rows UsersInCall() const;
    /// Who holds other machines, timers, dialogs or ports than at EPOCH, or met a malformed packet.
    Rows Leftovers() const;

    McpttHelper mcptt;
    std::map<CallId, CallRecord> attempts; ///< The latest report of each
    std::vector<FloorRequestRecord> presses;

  private:
    struct Copy
    {
        uint32_t from;
        uint32_t to;
        DatagramPtr datagram;
    };

    static Time At(double seconds);
    Rows BytesSent(const std::string& from, const std::string& to, const std::string& name) const;

    void Begin();
    std::map<std::string, std::string> TakeInventory() const;
    /// The transports by which one entity reaches another.
    std::pair<Ptr<Transport>, Ptr<Transport>> FindLink(const std::string& from,
                                                       const std::string& to) const;
    bool HasAddress(const std::string& entity, uint32_t address) const;
    void OnSent(const DatagramRecord& record);
    void OnAttempt(const CallRecord& record);
    void OnPress(const FloorRequestRecord& record);

    std::string m_path;
    std::unique_ptr<ResultsHelper> m_results;
    std::vector<Copy> m_sent;
    std::map<std::string, std::string> m_inventory;
    Transport::Filter m_filter;
    double m_loss = 0;
    bool m_begun = false;
    bool m_finished = false;
    bool m_database = true;
    bool m_copies = true;
};

} // namespace ns3::mcptt

#endif // MCPTT_TESTBED_H
