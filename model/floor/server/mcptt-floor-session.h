// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_FLOOR_SESSION_H
#define MCPTT_FLOOR_SESSION_H

#include "ns3/mcptt-floor-message.h"
#include "ns3/mcptt-floor-rules.h"
#include "ns3/mcptt-media-distributor.h"
#include "ns3/mcptt-scope.h"

#include <array>

namespace ns3::mcptt
{

class FloorChannel;
class FloorInterface;

/// A Floor Request or an implicit one, as the server has understood it.
struct FloorRequest
{
    FloorInterface* user = nullptr;
    FloorRank rank = FloorRank::ORDINARY;
    uint8_t priority = 0;              ///< Within the negotiated maximum
    Time since;                        ///< When it arrived, and later when it was granted
    std::optional<uint32_t> audioSsrc; ///< The SSRC that mc_ssrc has promised
    std::string functionalAlias;
    std::optional<FloorLocation> location;
    std::optional<FloorDecision> decision; ///< Empty until the request has met a talker
};

/// The request as the policy sees it.
FloorContender Describe(const FloorRequest& request);

/// What comes with an event of a floor control server's machine. Only some parts are set.
struct FloorInput
{
    FloorInterface* user = nullptr;
    const FloorMessage* message = nullptr;
    const DatagramPtr* datagram = nullptr;
    const FloorRequest* request = nullptr;
};

/// The two floors of a call: those of the general and the dual floor control operation.
enum class FloorSlot : uint8_t
{
    GENERAL,
    DUAL,
};

/// One talk burst.
struct FloorGrant
{
    FloorRequest request;      ///< Its user is null once that user has left
    std::string grantedParty;  ///< Empty with privacy
    std::optional<Time> stops; ///< When T2 or T12 expires, once it runs
    bool ended = false; ///< The user may talk no more, but may still be heard from the buffer
};

/// What the machines of one floor control server share: who is in the call, who holds the floors,
/// who hears whom, and the messages that say so.
class FloorSession
{
  public:
    using Audience = std::function<bool(const FloorInterface&)>;

    FloorSession(const Scope& scope, const FloorRules& rules);
    FloorSession(const FloorSession&) = delete;
    FloorSession& operator=(const FloorSession&) = delete;

    const Scope& GetScope() const
    {
        return m_scope;
    }

    const FloorRules& GetRules() const
    {
        return m_rules;
    }

    /// The server's own RTCP SSRC.
    uint32_t GetSsrc() const
    {
        return m_ssrc;
    }

    Priority GetPriority() const
    {
        return m_priority;
    }

    /// Sets the priority of the call, and of the ports towards its members.
    void SetPriority(Priority priority);

    const std::vector<FloorInterface*>& GetMembers() const
    {
        return m_members;
    }

    void Add(FloorInterface& user);
    void Remove(FloorInterface& user);

    /// Null if nobody has this floor.
    FloorGrant* GetGrant(FloorSlot slot);
    const FloorGrant* GetGrant(FloorSlot slot) const;
    void Grant(FloorSlot slot, FloorRequest request);
    /// Ends the permission to talk, and adds the burst to the time that its user has talked.
    void EndGrant(FloorSlot slot);
    void ClearGrant(FloorSlot slot);
    /// Makes the overriding talker the only one.
    void PromoteDual();

    /// Whether the burst on this floor is the user's, even if it has ended.
    bool Owns(const FloorInterface& user, FloorSlot slot) const;
    /// Whether the user may talk on this floor.
    bool Holds(const FloorInterface& user, FloorSlot slot) const;
    /// Whether the user is one of this floor's listeners.
    bool Hears(const FloorInterface& user, FloorSlot slot) const;
    /// The talker of the highest rank, as the policy sees it. Empty if the floor is idle.
    std::optional<FloorContender> DescribeTalker() const;
    /// The user behind this trunk's channel who talks with this SSRC, or null.
    FloorInterface* FindTrunkTalker(const FloorChannel& channel, uint32_t audioSsrc) const;

    /// Returns `wanted`, or a random SSRC if that is empty or in use (clause 14.3.6).
    uint32_t ChooseAudioSsrc(std::optional<uint32_t> wanted) const;

    MediaDistributor& GetDistributor(FloorSlot slot);
    /// Call it when a member's address, or wish to get media, has changed.
    void RefreshListeners();

    /// A message with the Floor Indicator of this call and floor.
    FloorMessage Make(FloorMessageType type, FloorSlot slot = FloorSlot::GENERAL) const;
    FloorMessage MakeDeny(uint16_t cause) const;
    FloorMessage MakeRevoke(uint16_t cause, FloorSlot slot = FloorSlot::GENERAL) const;
    FloorMessage MakeGranted(FloorSlot slot) const;
    FloorMessage MakeIdle(FloorSlot slot = FloorSlot::GENERAL);
    FloorMessage MakeTaken(FloorSlot slot);
    FloorMessage MakeCancelMessage(QueuePurpose purpose) const;

    /// Encodes the message once, and sends it to these members.
    void Tell(const FloorMessage& message, const Audience& audience) const;

  private:
    MediaDistributor::Collector CollectorOf(FloorSlot slot) const;

    const Scope& m_scope;
    FloorRules m_rules;
    uint32_t m_ssrc;
    Priority m_priority = Priority::NORMAL;
    uint16_t m_sequenceNumber = 0;
    std::vector<FloorInterface*> m_members;
    std::array<std::optional<FloorGrant>, 2> m_grants; ///< By FloorSlot, as m_distributors
    std::array<MediaDistributor, 2> m_distributors;
};

} // namespace ns3::mcptt

#endif // MCPTT_FLOOR_SESSION_H
