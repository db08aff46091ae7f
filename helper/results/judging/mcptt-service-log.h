// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SERVICE_LOG_H
#define MCPTT_SERVICE_LOG_H

#include "ns3/mcptt-records.h"
#include "ns3/mcptt-run-writer.h"

#include <map>

namespace ns3::mcptt
{

class McpttHelper;

/// Writes `service_gaps` and `availability`: when each on-network user could not call or be called.
/// It knows more than any client does, since it also sees that a server is down. Times are in
/// nanoseconds.
class ServiceLog
{
  public:
    ServiceLog(RunWriter& writer, int64_t measureFrom, double requiredShare);

    /// Learns the warm-up, in which nobody is owed service, and the functions that each user needs.
    void Start(McpttHelper& mcptt);
    void Note(const StandingRecord& record, NameId user, int64_t now);
    /// The link of a user or a function has gone down for this reason. Null means that it is up.
    void NoteLink(const char* fault, NameId entity, int64_t now);

    /// Whether the user is switched on, and has no service.
    bool IsUnserved(NameId user) const;
    /// How much of the user's latest time without service lies between `since` and `now`.
    int64_t GetTimeUnserved(NameId user, int64_t since, int64_t now) const;

    void Finish(int64_t runEnd);

  private:
    struct Function
    {
        NameId cause{}; ///< What `service_gaps` gives as the cause while it is down
        bool down = false;
        std::vector<NameId> users;
    };

    struct User
    {
        StandingRecord::Standing standing = StandingRecord::SWITCHED_OFF;
        const char* linkFault = nullptr;
        std::vector<const Function*> functions;
        std::optional<NameId> cause; ///< Why the user has no service now, if that is so
        int64_t gapStart = 0;
        int64_t serviceLost = 0; ///< These two span gaps that follow each other
        int64_t serviceBack = 0;
        int64_t countedUntil = 0;
        int64_t measured = 0;
        int64_t unserved = 0;
    };

    /// The user has no service while this function is down.
    void AddDependency(NameId user, const std::string& function);
    /// Adds the time up to now to the user's totals. Call it before the user's state changes.
    void Count(User& user, int64_t now) const;
    /// Ends or begins a gap. Call it after the user's state has changed.
    void Update(NameId name, User& user, int64_t now);
    std::optional<NameId> FindCause(const User& user);

    RunWriter& m_writer;
    int64_t m_measureFrom;
    double m_requiredShare;
    int64_t m_warmUp = 0;
    RunWriter::Change m_addGap;
    std::map<NameId, Function> m_functions;
    std::map<NameId, User> m_users;
};

} // namespace ns3::mcptt

#endif // MCPTT_SERVICE_LOG_H
