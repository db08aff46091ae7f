// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_MULTICAST_CALL_H
#define MCPTT_MULTICAST_CALL_H

#include "ns3/mcptt-group-channel.h"

#include "ns3/event-id.h"

namespace ns3::mcptt
{

/// What off-network group calls and broadcasts share: the media, the ringing and the measurements.
class MulticastCall : public OffNetworkCall
{
  public:
    /// Stops the timers and the media, and takes the call out of the terminal's list. It sends
    /// nothing.
    virtual void Close();

    void Release() override;
    void Flush() override;
    bool HasLabel(CallId call) const override;
    const GroupDocument* GetGroup() const override;

  protected:
    explicit MulticastCall(const GroupChannel& channel);

    /// The user has reacted to the ringing.
    virtual void React(bool accepts) = 0;

    /// Whether the user must acknowledge a call.
    bool AsksUser() const;
    void Ring();
    void Report(ParticipantRecord::Step step) const;

    /// The call takes the attempt's label.
    void BeginAttempt(CallType type, Priority priority, bool byPress);
    void OpenMedia(OffNetworkMedia::Options options, OffNetworkMedia::Callbacks callbacks = {});
    /// The fields that make a new call this user's: identifier, originator and SDP.
    MonpMessage DescribeNewCall(uint16_t identifier) const;
    /// The client is in the call, which ends the ringing or the attempt.
    void NoteJoined();
    /// Ends the ringing, the attempt and the media. The user can no longer act on the call.
    void EndPart();

    const GroupChannel& m_channel;
    Scope m_scope;
    std::unique_ptr<OffNetworkMedia> m_media;

  private:
    bool IsAttempting() const;

    std::optional<CallRecord> m_attempt;
    EventId m_reaction;
};

} // namespace ns3::mcptt

#endif // MCPTT_MULTICAST_CALL_H
