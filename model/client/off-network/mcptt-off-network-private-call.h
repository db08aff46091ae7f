// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_OFF_NETWORK_PRIVATE_CALL_H
#define MCPTT_OFF_NETWORK_PRIVATE_CALL_H

#include "ns3/mcptt-off-network-private-type.h"
#include "ns3/mcptt-private-callee.h"
#include "ns3/mcptt-private-caller.h"

#include <deque>

namespace ns3::mcptt
{

/// The private call control for one other user (TS 24.379 clause 11.2.2). It serves one call after
/// another, and has itself retired when it is back in P0.
class OffNetworkPrivateCall : public OffNetworkCall
{
  public:
    OffNetworkPrivateCall(OffNetworkService& service,
                          OffNetworkPrivateCalls& family,
                          const UserProfile& peer);

    /// Starts a call. IsIdle() must be true.
    void Originate(const CallRecord& attempt, MonpCommencement commencement, bool floorControl);

    void Receive(MonpMessage message, CallId label);
    /// Stops the timers and the media, and takes the call out of the terminal's list. It sends
    /// nothing.
    void Close();

    const UserProfile& GetPeer() const
    {
        return m_link.peer;
    }

    /// Whether the state is P0 or P1.
    bool IsIdle() const;
    /// Whether a call is being made, rings or is established.
    bool OccupiesUser() const;

    void RequestFloor() override;
    void Release() override;
    void End() override;
    void ChangePriority(Priority priority) override;
    void Flush() override;
    bool IsEstablished() const override;
    bool HasLabel(CallId call) const override;
    const GroupDocument* GetGroup() const override;

  private:
    enum State : uint8_t
    {
        P0,
        P1,
        P2,
        P3,
        P4,
        P5,
    };

    enum Event : uint8_t
    {
        USER_CALLS,
        USER_ACCEPTS,
        USER_HANGS_UP,
        NEW_REQUEST, ///< Its call identifier differs from the stored one
        RINGING,
        ACCEPT,
        ACCEPT_ACK,
        REJECT,
        RELEASE,
        RELEASE_ACK,
        RTP,
        TFP1_EXPIRES,
        TFP2_EXPIRES,
        TFP3_EXPIRES,
        TFP4_EXPIRES,
        TFP5_EXPIRES,
        TFP6_EXPIRES,
        TFP7_EXPIRES,
        TFP9_EXPIRES,
        T230_EXPIRES,
    };

    using Input = PrivateCallInput;
    using Control = Machine<OffNetworkPrivateCall, State, Event, Input>;

    static const Control::Table TABLE;

    // These let a row of the table name a guard or a step of one of the two roles.

    template <bool (PrivateCaller::*Guard)() const>
    bool CallerSays() const
    {
        return (m_caller.*Guard)();
    }

    template <bool (PrivateCallee::*Guard)() const>
    bool CalleeSays() const
    {
        return (m_callee.*Guard)();
    }

    template <void (PrivateCaller::*Step)()>
    void AsCaller()
    {
        (m_caller.*Step)();
    }

    template <void (PrivateCallee::*Step)()>
    void AsCallee()
    {
        (m_callee.*Step)();
    }

    // Guards

    bool MayRepeatRelease() const;
    bool IsBusy() const;
    bool LacksMedia(const Input& input) const;
    bool IsManual(const Input& request) const;
    bool IsForged(const Input& input) const;

    // The caller's actions

    void Invite();

    void TimeOut();
    void TakeReject();
    void TakeAccept(const Input& accept);
    void RefuseAnswer();
    void Withdraw();
    void Cancel();

    // The callee's actions

    void RejectMedia(const Input& request);
    void RejectBusy(const Input& request);
    void RejectCaller(const Input& request);
    void RejectSignature(const Input& request);
    void Answer(const Input& request);
    void Ring(const Input& request);

    void Confirm();
    void RejectUnanswered();
    void RejectForged();
    void Decline();

    // The actions of both

    void BeginRelease();
    void SendRelease();
    void AcknowledgeRelease();
    void TakeRelease();
    void Leave();
    void Lose();
    void StartIgnoring();
    void StopIgnoring();

    // Steps that several actions share

    std::function<void()> Raise(Event event);
    void ReadInbox();
    void Dispatch(const Input& input);
    /// Whether the client validates this message's signature before anything else.
    bool NeedsDecryption(const Input& input) const;

    void FinishDecryption();

    void Admit(const Input& request);
    /// Makes the media session and the call type control, and shows the call to the user.
    void Open(Priority type, bool floorControl);
    void Establish(OffNetworkMedia::Role role);

    /// Ends all that Open() began, and reports that the user has left.
    void EndPart();

    OffNetworkPrivateLink m_link;
    Control m_machine;
    std::unique_ptr<OffNetworkPrivateType> m_type; ///< Null between two calls
    PrivateCaller m_caller;
    PrivateCallee m_callee;
    ProtocolTimer m_tfp3;
    ProtocolTimer m_tfp5;
    ProtocolTimer m_tfp7;
    ProtocolTimer m_decryption; ///< Runs while the key of the first message in the inbox is checked
    uint32_t m_cfp3 = 0;
    std::deque<Input> m_inbox;
};

} // namespace ns3::mcptt

#endif // MCPTT_OFF_NETWORK_PRIVATE_CALL_H
