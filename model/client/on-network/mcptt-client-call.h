// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_CLIENT_CALL_H
#define MCPTT_CLIENT_CALL_H

#include "ns3/mcptt-call.h"
#include "ns3/mcptt-machine.h"
#include "ns3/mcptt-press-recovery.h"
#include "ns3/mcptt-priority-changes.h"
#include "ns3/mcptt-protocol-timer.h"

namespace ns3::mcptt
{

class OnNetworkService;

/// What every on-network call has in a client: a SIP session, a media plane, commencement and
/// release (TS 24.379 clauses 6.2.1 to 6.2.6). When it ends, it has the OnNetworkService close and
/// retire it.
class ClientCall : public Call
{
  public:
    /// Ends the SIP session, the timers and the media.
    virtual void Close();

    const GroupDocument* GetGroup() const override
    {
        return m_priority.GetGroup();
    }

    void Press(const GroupCallOptions& options) override;
    void PressAgain(const GroupCallOptions& options) override;
    void Release() override;
    void Upgrade(Priority priority, bool alert) override;
    void HangUp() override;
    void Flush() override;

    /// Starts the call. With `pressed`, the INVITE asks for the floor (clause 6.4).
    void Originate(CallRecord attempt, std::optional<Time> pressed, bool alert);
    /// Takes an invitation that has passed its checks.
    void Receive(SipResponder invite, const MediaDescription& offer);
    /// Keeps an invitation to the call that the client's own INVITE is about to join. If the client
    /// refused it and the INVITE were delayed, the controlling function would go on without this
    /// user.
    void HoldCrossingInvite(SipResponder invite);
    /// Answers the call if it rings.
    void Answer();
    /// Ends a call that the network has lost, or has never set up. It is not the user's choice.
    void GiveUp();
    /// Whether a set-up has had no outcome for so long that its final response must have been lost.
    bool IsStalled() const;
    /// Whether it is the unanswered set-up of a normal call, for a press that is over.
    bool OutlastsItsPress() const;

    /// Upgrades or downgrades, once the call is established and no other change is under way.
    void ChangePriority(const CallPriority::Wish& wish)
    {
        m_changes.Ask(wish);
    }

    /// Whether an emergency or imminent peril is in progress, or has been asked for.
    bool HasPriority() const
    {
        return m_changes.IsWaiting() || GetEmergencyStates()->GetPriority() != Priority::NORMAL;
    }

    /// Brings the media plane into line with the emergency states.
    void FollowPriority();

    ClientMedia& GetMedia()
    {
        return m_media;
    }

    bool IsCalling() const
    {
        return m_machine.In(State::CALLING);
    }

    bool IsEstablished() const override
    {
        return m_machine.In(State::ESTABLISHED);
    }

    bool IsRinging() const
    {
        return m_machine.In(State::RINGING);
    }

    /// Whether the client's own INVITE made or joined the call so recently that an invitation may
    /// have crossed it.
    bool MayCrossInvitation() const;

    const Scope& GetScope() const
    {
        return m_scope;
    }

    bool HasLabel(CallId call) const override
    {
        return call == m_scope.GetCall() || call == m_attempt.call;
    }

    /// The MCPTT session identity (clause 4.5). Empty while IsCalling().
    const std::string& GetSessionIdentity() const
    {
        return m_sessionIdentity;
    }

    OnNetworkService& GetService() const
    {
        return m_service;
    }

    /// The user's own attempt. Its caller is empty if the user was invited.
    CallRecord& GetAttempt()
    {
        return m_attempt;
    }

    /// Whether the server answered this client's INVITE before any called user had.
    bool IsUnconfirmed() const
    {
        return m_unconfirmed;
    }

    /// Names the call in the body of a re-INVITE.
    virtual void Identify(McpttInfo& info) const = 0;

  protected:
    enum class Ending : uint8_t
    {
        NEVER_JOINED,
        LEFT,     ///< The user hung up
        RELEASED, ///< The other side hung up
        LOST,     ///< Signalling failed
    };

    /// The moments at which cryptography can hold a call up.
    enum class Work : uint8_t
    {
        SEND_INVITE,
        READ_INVITE,
        READ_ANSWER,
    };

    ClientCall(OnNetworkService& service, CallId call, MediaOptions options, CallPriority priority);

    const ClientEmergency::States& GetEmergencyStates() const
    {
        return m_priority.GetStates();
    }

    SipSession* GetSession() const
    {
        return m_signalling.GetSession();
    }

    CallSignalling& GetSignalling()
    {
        return m_signalling;
    }

    /// Sends the first INVITE, or another after a failure that Retry() deals with.
    void Invite(const std::string& requestUri);

    /// Ends an attempt that has not been answered.
    void Fail(CallOutcome outcome, const char* cause, const SipMessage& response = {});
    /// Refuses a call that rings.
    void Refuse(const Rejection& rejection);

  private:
    enum class State : uint8_t
    {
        IDLE,
        CALLING,
        RINGING,
        ESTABLISHED,
        ENDED,
    };

    enum class Event : uint8_t
    {
        USER_CALLS,
        USER_ANSWERS,
        USER_DECLINES,
        USER_HANGS_UP,
        INVITE,
        BAD_INVITE,
        PROVISIONAL,
        SUCCESS,
        FAILURE,
        CANCEL,
        BYE,
        SESSION_LOST,
        NO_RESPONSE,
    };

    using Engine = Machine<ClientCall, State, Event, SipMessage>;
    static const Engine::Table TABLE;

    // What the kinds of call do differently.

    virtual std::string GetFirstRequestUri() = 0;
    /// Adds the header fields and bodies of this kind of call.
    virtual void CompleteInvite(SipMessage& invite, McpttInfo& info, MediaDescription& offer) = 0;

    /// The status of the provisional response that says the user is being alerted.
    virtual uint16_t GetAlertingStatus() const = 0;
    /// May call Invite() again after a failure; says whether it did.
    virtual bool Retry(const SipMessage& response) = 0;
    /// The caller has its 2xx, and the attempt is about to be reported.
    virtual void OnAnswered(const SipMessage& response) = 0;
    /// The call is about to be closed.
    virtual void OnEnding(Ending ending, const SipMessage& cause) = 0;

    /// The 2xx has been sent, or has been taken and reported.
    virtual void OnEstablished()
    {
    }

    /// How long the work takes. `received` is the peer's offer or answer, if the work is on one.
    virtual Time GetTimeFor(Work /* work */, const MediaDescription& /* received */) const
    {
        return {};
    }

    /// False if the key in the peer's offer or answer is not to be trusted.
    virtual bool TakeKey(const MediaDescription& /* received */)
    {
        return true;
    }

    /// Amends the 200 (OK) to an INVITE or re-INVITE.
    virtual void CompleteAnswer(const SipMessage& /* request */,
                                McpttInfo& /* info */,
                                MediaDescription& /* answer */)
    {
    }

    /// An INFO with this body has come.
    virtual void OnInformed(const McpttInfo& /* info */)
    {
    }

    /// Whether the user is in the call by answering it. If not, the controlling function chooses
    /// among those who answer.
    virtual bool JoinsByAnswering() const
    {
        return true;
    }

    virtual Time GetLongestRinging() const
    {
        return LongestSetup(m_scope);
    }

    bool CommencesAutomatically(const SipMessage& invite) const;

    void SendFirstInvite();
    void NoteAlerting();
    void Establish(const SipMessage& response);
    void RetryOrFail(const SipMessage& response);
    void Cancel();
    void TimeOut();
    void BeReleasedEarly();
    void RefuseBadKey();
    void Ring();
    void Accept();
    void Decline();
    void StopRinging();
    void Leave();
    void BeReleased(const SipMessage& bye);
    void BeLost();
    void Abandon();

    SipSessionCallbacks Callbacks();
    void Renegotiate(const SipMessage& request, SipResponder responder);
    void SendInvite();

    /// A 200 (OK) with the answer to the offer in an INVITE or re-INVITE.
    SipMessage AnswerTo(const SipMessage& request, const MediaDescription& offer);
    /// Runs `step` at once, or when the work is done.
    void After(const Time& work, std::function<void()> step);
    void Report(ParticipantRecord::Step step, bool byChoice = false) const;
    void Finish(Ending ending, const SipMessage& cause = {});

    void OnInfo(const SipMessage& request, SipResponder& responder);

    OnNetworkService& m_service;
    Scope m_scope;
    ClientMedia m_media;
    Engine m_machine;
    CallPriority m_priority;
    CallSignalling m_signalling;
    PriorityChanges m_changes{*this, m_priority, m_signalling};
    PressRecovery m_recovery{*this};
    ProtocolTimer m_setupGuard;
    ProtocolTimer m_userReaction;
    ProtocolTimer m_work;
    std::function<void()> m_afterWork;
    CallRecord m_attempt;
    MediaDescription m_offer; ///< The first offer, whichever side made it
    std::string m_requestUri;
    std::string m_sessionIdentity;
    SipResponder m_crossingInvite;
    bool m_unconfirmed = false;
};

} // namespace ns3::mcptt

#endif // MCPTT_CLIENT_CALL_H
