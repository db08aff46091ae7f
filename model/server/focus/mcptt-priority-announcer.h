// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_PRIORITY_ANNOUNCER_H
#define MCPTT_PRIORITY_ANNOUNCER_H

#include "ns3/mcptt-focus-core.h"
#include "ns3/mcptt-priority-news.h"

namespace ns3::mcptt
{

/// What an accepted request has done to a group's priority, and what the others are to be told.
struct PriorityChange : PriorityNews
{
    enum Kind : uint8_t
    {
        NOTHING,
        NOTICE, ///< The priority stays, so all are told by MESSAGE
        RAISED,
        LOWERED,
    };

    Kind kind = NOTHING;
};

/// Brings news of a group's emergency, imminent peril and alerts to its affiliated members
/// (TS 24.379 clause 6.3.3.1.11). The controlling function of a temporary group tells the
/// constituents instead, and each non-controlling function then tells its members.
class PriorityAnnouncer
{
  public:
    /// The group's ongoing call, which can carry the news in an INVITE or re-INVITE. Each method
    /// returns false if it has not done so. The announcer then sends a MESSAGE.
    class Call
    {
      public:
        virtual ~Call() = default;

        virtual bool Inform(const UserProfile& /* member */, const PriorityChange& /* change */)
        {
            return false;
        }

        virtual bool InformConstituent(const GroupDocument& /* constituent */,
                                       const PriorityChange& /* change */)
        {
            return false;
        }
    };

    /// With `constituent`, it serves only that constituent of the temporary `group`.
    PriorityAnnouncer(FocusCore& core,
                      const Scope& scope,
                      const GroupDocument& group,
                      const GroupDocument* constituent);

    /// `call` is null between calls.
    void SetCall(Call* call)
    {
        m_call = call;
    }

    /// Whether the user is affiliated here, and is not served through another constituent.
    bool Serves(const UserProfile& user) const;

    /// Tells all affiliated members but one, or all constituents.
    void Spread(const PriorityChange& change, const UserProfile* except) const;
    void SpreadToConstituents(const PriorityChange& change, const GroupDocument* except) const;
    /// Tells a member in the call, if there is one. Returns false if the member was not told.
    bool TellInCall(const UserProfile& user, const PriorityChange& change) const;
    /// Sends a MESSAGE to one member, or to the non-controlling function of one constituent.
    void Tell(const UserProfile& user, const PriorityNews& news, McpttInfo body = {}) const;
    void Tell(const GroupDocument& constituent, const PriorityNews& news) const;

  private:
    void Send(const std::string& to, const PriorityNews& news, McpttInfo body) const;

    FocusCore& m_core;
    const Scope& m_scope;
    const GroupDocument& m_group;
    const GroupDocument* m_constituent;
    Call* m_call = nullptr;
};

} // namespace ns3::mcptt

#endif // MCPTT_PRIORITY_ANNOUNCER_H
