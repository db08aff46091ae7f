// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_PRIVATE_CALLER_H
#define MCPTT_PRIVATE_CALLER_H

#include "ns3/mcptt-off-network-private-link.h"
#include "ns3/mcptt-protocol-timer.h"

namespace ns3::mcptt
{

/// The caller's steps in the set-up of an off-network private call (TS 24.379 clause 11.2.2.4.2).
/// The state machine of OffNetworkPrivateCall decides when each is taken.
class PrivateCaller
{
  public:
    PrivateCaller(OffNetworkPrivateLink& link,
                  std::function<void()> onTfp1,
                  std::function<void()> onTfp9);

    /// Stores what the user has asked for.
    void Plan(const CallRecord& attempt, MonpCommencement commencement, bool floorControl);

    const CallRecord& GetAttempt() const
    {
        return m_attempt;
    }

    bool WantsFloorControl() const
    {
        return m_floorControl;
    }

    bool MayRepeatRequest() const;
    bool IsAutomatic() const;
    bool IsEncrypting() const;

    /// Gives the link a new call identifier, and makes this user the caller.
    void ChooseIdentifier();
    /// Sends the first request, after making a key if the call is secure. The media must be open.
    void Invite();
    void SendRequest();
    void NoteRinging();
    void AwaitUser();
    void TakeAccept(const PrivateCallInput& accept);
    /// Reports that the attempt has failed. `cause` is static text.
    void Fail(CallOutcome outcome, const char* cause);
    void StopTimers();

  private:
    OffNetworkPrivateLink& m_link;
    CallRecord m_attempt;
    MonpCommencement m_commencement = MonpCommencement::AUTOMATIC;
    bool m_floorControl = true;
    uint32_t m_cfp1 = 0;
    ProtocolTimer m_tfp1;
    ProtocolTimer m_tfp9;
    ProtocolTimer m_encryption;
};

} // namespace ns3::mcptt

#endif // MCPTT_PRIVATE_CALLER_H
