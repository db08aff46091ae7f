// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_PRIVATE_SESSION_H
#define MCPTT_PRIVATE_SESSION_H

#include "ns3/mcptt-machine.h"
#include "ns3/mcptt-private-emergencies.h"
#include "ns3/mcptt-ringing-stages.h"
#include "ns3/mcptt-session-leg.h"

#include <map>

namespace ns3::mcptt
{

/// One private or first-to-answer call at its controlling function (TS 24.379 clause 11.1.1.4).
class PrivateSession : public LegOwner
{
  public:
    PrivateSession(FocusCore& core,
                   PrivateEmergencies& emergencies,
                   const CallRequest& request,
                   std::function<void()> onReleased);

    void Close() override;

    /// Takes the request that the constructor saw, which has passed its checks. Only a
    /// first-to-answer call uses `ringing` and `locator`.
    void Start(CallRequest request,
               const std::vector<const UserProfile*>& targets,
               RingingPolicy& ringing,
               const UserLocator& locator);

  private:
    enum class State : uint8_t
    {
        INVITING,
        ALERTING,
        UNCONFIRMED,
        ACTIVE,
        RELEASED,
    };

    enum class Event : uint8_t
    {
        RINGING,
        UNCONFIRMED,
        ANSWER,
        LAST_REFUSAL,
        PARTY_OUT,
        T4_EXPIRY,
        DURATION_EXPIRY,
    };

    using Engine = Machine<PrivateSession, State, Event, SipMessage>;
    static const Engine::Table TABLE;

    void OnLegProgress(SessionLeg& leg, const SipMessage& response) override;
    void OnLegAnswered(SessionLeg& leg, const SipMessage& response) override;
    void OnLegFailed(SessionLeg& leg, const SipMessage& response) override;
    void OnLegGone(SessionLeg& leg, const SipMessage& cause) override;
    void OnLegChange(SessionLeg& leg, SipResponder request) override;

    bool Buffers() const;
    void AlertCaller();
    void AnswerUnconfirmed();
    void Connect(const SipMessage& response);
    void RefuseCaller();
    void PassOnRelease(const SipMessage& cause);
    void Expire();
    void Release();

    std::unique_ptr<LegMedia> NewMedia(const UserProfile& user);
    void Invite(const UserProfile& user, const Time& patience);
    /// Invites the next stage of a first-to-answer call. Fails the call if nobody is left to
    /// answer.
    void RingNext();
    void ReleaseAllBut(const SessionLeg& selected);
    /// `replaces` is the callee's <replaces-header-value>, if it gave one.
    void AnswerCaller(SipMessage content, std::string replaces = "");
    /// The user begins or cancels the emergency between the two.
    void SetEmergency(SessionLeg& leg, bool inProgress);
    void EndAll(const SipMessage& content);
    void Finish();

    /// The one who is called, once there is only one.
    SessionLeg& Callee()
    {
        return m_targets.begin()->second;
    }

    PrivateEmergencies& m_emergencies;
    bool m_firstToAnswer;
    Engine m_machine;
    ProtocolTimer m_duration;
    FloorServer m_floor;
    std::unique_ptr<SessionLeg> m_caller;
    std::map<std::string, SessionLeg> m_targets; ///< Those who are invited, by user
    std::optional<RingingStages> m_stages;       ///< Only in a first-to-answer call
    McpttInfo m_info;                            ///< The body of the caller's INVITE
    PriorityNews m_news;                         ///< What each invitation adds to that
    std::optional<SipMessage> m_refusal;         ///< What the caller gets if nobody answers
    bool m_beganAsEmergency = false;
    /// The called user, while the emergency that this call began waits for an answer.
    const UserProfile* m_unansweredEmergency = nullptr;
    bool m_changing = false; ///< A re-INVITE is being passed on
    bool m_onHold = false;
};

} // namespace ns3::mcptt

#endif // MCPTT_PRIVATE_SESSION_H
