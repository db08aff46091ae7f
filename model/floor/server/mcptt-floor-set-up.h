// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_FLOOR_SET_UP_H
#define MCPTT_FLOOR_SET_UP_H

#include "ns3/mcptt-floor-session.h"

namespace ns3::mcptt
{

class FloorArbiter;

/// Follows who is expected in a call and who has joined it, and starts floor control at the right
/// moment (TS 24.380 clause 6.3.2.2). An initiator who is answered before any invited member
/// either talks into the media buffer, or has its implicit request deferred until one is there.
class FloorSetUp
{
  public:
    FloorSetUp(FloorArbiter& arbiter, FloorSession& session)
        : m_arbiter(arbiter),
          m_session(session)
    {
    }

    /// Someone has been invited or is about to be answered.
    void Expect()
    {
        ++m_expected;
    }

    /// An expected user comes into the call. `request` is an implicit one, or null.
    void Join(FloorInterface& user, bool initiator, const FloorRequest* request);
    /// A member has left, or an expected user will never come.
    void NoteDeparture(bool wasMember);
    void StartWithoutInitiator();

    /// Forgets a deferred request, because the call is released.
    void Abandon()
    {
        m_deferred.reset();
    }

    /// Whether this user's implicit request waits for the first invited member.
    bool IsDeferred(const FloorInterface& user) const
    {
        return m_deferred && m_deferred->user == &user;
    }

    /// Whether nobody is in the call, and nobody is expected.
    bool IsDeserted() const
    {
        return m_expected == 0 && m_session.GetMembers().empty();
    }

    bool AwaitsFirstMember() const;

  private:
    void EndWaitForFirstMember();

    FloorArbiter& m_arbiter;
    FloorSession& m_session;
    std::optional<FloorRequest> m_deferred;
    size_t m_expected = 0;     ///< How many have ports but have not joined
    bool m_hadCompany = false; ///< Whether someone has ever been there to hear another
};

} // namespace ns3::mcptt

#endif // MCPTT_FLOOR_SET_UP_H
