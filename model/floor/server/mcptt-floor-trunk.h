// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_FLOOR_TRUNK_H
#define MCPTT_FLOOR_TRUNK_H

#include "ns3/mcptt-floor-interface.h"

#include <list>
#include <map>

namespace ns3::mcptt
{

/// The floor control server's interface towards the non-controlling function of one constituent
/// group. The function is one listener. Each user behind it who sends a message gets a machine of
/// TS 24.380 clause 6.3.5, which the Track Info field selects. The arbiter must outlive it.
class FloorTrunk final : private FloorChannel::Receiver
{
  public:
    FloorTrunk(FloorArbiter& arbiter, Transport& transport);

    /// Takes the constituent and all its users out of the call, and closes the ports.
    void Close();

    MediaDescription Offer() const;
    /// Each of these brings the constituent into the call, unless it is in it.
    void Accept(const MediaDescription& answer);
    MediaDescription Answer(const MediaDescription& offer);

    /// Call it as floor control starts: hands over the requests that have waited for that.
    void Open();
    /// Sets the call's priority. A change ends the emergency or imminent peril of each user.
    void SetPriority(Priority priority);
    bool IsTalking(const std::string& mcpttId) const;
    /// Whether a user in emergency talks who has asked for privacy, and so is not named.
    bool HasAnonymousEmergencyTalker() const;

  private:
    enum State : uint8_t
    {
        INITIATING,
        INITIATED,
    };

    enum Event : uint8_t
    {
        R_REQUEST,
        R_RELEASE,
        OPENED,
    };

    using Engine = Machine<FloorTrunk, State, Event, FloorMessage>;
    static const Engine::Table TABLE;

    bool IsListening() const override;
    void ReceiveVoice(const DatagramPtr& packet, uint32_t ssrc) override;
    void Receive(const FloorMessage& message) override;

    void Keep(const FloorMessage& request);
    void Forget(const FloorMessage& message);
    void PassKept();
    void Pass(const FloorMessage& message);

    FloorArbiter& m_arbiter;
    Engine m_machine;
    FloorChannel m_channel;
    FloorInterface m_link; ///< The non-controlling function itself, as a listener
    std::map<std::vector<uint32_t>, FloorInterface> m_users; ///< By Floor Participant References
    std::list<FloorMessage> m_kept;
    Priority m_priority = Priority::NORMAL;
};

} // namespace ns3::mcptt

#endif // MCPTT_FLOOR_TRUNK_H
