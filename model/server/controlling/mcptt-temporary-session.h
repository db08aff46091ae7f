// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_TEMPORARY_SESSION_H
#define MCPTT_TEMPORARY_SESSION_H

#include "ns3/mcptt-group-emergency.h"
#include "ns3/mcptt-session-leg.h"

#include <list>

namespace ns3::mcptt
{

/// One call of a temporary group at its controlling function, whose participants are the
/// non-controlling functions of the constituents (TS 24.379 clauses 10.1.1.4.1.2 and 10.1.1.4.2).
class TemporarySession : public FocusSession, private GroupEmergency::Call, private LateEntry::Call
{
  public:
    TemporarySession(FocusCore& core,
                     const GroupDocument& group,
                     GroupEmergency& emergency,
                     const CallRequest& request,
                     std::function<void()> onReleased);
    ~TemporarySession() override;

    void Close() override;

    /// Takes a constituent's INVITE that has passed its checks. The first one starts the call.
    void Admit(const GroupDocument& constituent, const UserProfile& user, CallRequest request);

    /// It brings back the constituents that are out of the call.
    LateEntry& GetLateEntry()
    {
        return m_lateEntry;
    }

  private:
    enum class State : uint8_t
    {
        IDLE,
        INVITING,
        ACTIVE,
        RELEASED,
    };

    enum class Event : uint8_t
    {
        INVITE,
        RESPONSE,
        CONSTITUENT_OUT,
        WAIT_EXPIRY,
        T4_EXPIRY,
        TNG3_EXPIRY,
    };

    struct Leg;
    using Engine = Machine<TemporarySession, State, Event>;
    static const Engine::Table TABLE;

    void OnPriorityChanged() override;
    bool InformConstituent(const GroupDocument& constituent, const PriorityChange& change) override;
    bool IsTalking(const std::string& user) const override;
    bool HasAnonymousEmergencyTalker(const UserProfile& except) const override;

    bool TakesLateEntry() const override;
    bool InviteLate(const std::string& name) override;

    bool HasHeardFromAll() const;
    bool MustRelease() const;
    void StartWait();
    void OpenFloor();
    void Release();

    Leg& AddLeg(const GroupDocument& constituent);
    Leg* FindLeg(const GroupDocument& constituent);
    void RemoveLeg(const Leg& leg);
    void Debrief(const Leg& leg) const;
    Leg& Invite(const GroupDocument& constituent, const PriorityNews& news);
    void InviteFirst(const GroupDocument& constituent, const PriorityNews& news);
    SipSessionCallbacks CallbacksFor(Leg& leg);
    void OnAnswered(Leg& leg, const SipMessage& response);
    void OnGone(const Leg& leg, bool byFailure, const Time& retryAfter = Time());
    void OnChange(Leg& leg, SipResponder request);
    PriorityChange TakeRequest(Leg& leg,
                               const UserProfile& user,
                               const SipMessage& request,
                               const McpttInfo& info);

    const GroupDocument& m_group;
    GroupEmergency& m_emergency;
    McpttInfo m_info; ///< The body of the first INVITE
    Engine m_machine;
    ProtocolTimer m_wait;
    ProtocolTimer m_tng3;
    std::unique_ptr<FloorArbiter> m_floor;
    std::list<Leg> m_legs;
    LateEntry m_lateEntry{m_scope, *this};
    const GroupDocument* m_origin = nullptr; ///< The constituent that started the call
};

} // namespace ns3::mcptt

#endif // MCPTT_TEMPORARY_SESSION_H
