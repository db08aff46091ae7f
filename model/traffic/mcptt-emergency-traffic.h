// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_EMERGENCY_TRAFFIC_H
#define MCPTT_EMERGENCY_TRAFFIC_H

#include "ns3/mcptt-client.h"
#include "ns3/mcptt-poisson-traffic.h"

#include <map>

namespace ns3::mcptt
{

/// Someone to whom an emergency may happen.
struct EmergencyUser
{
    Ptr<Client> client;
    std::vector<std::string> groups; ///< Where the user may call for help; not empty
    /// Holds the PTT button for a time, whatever other traffic does with it.
    std::function<void(const std::string& group, const Time& hold, const GroupCallOptions&)> press;
    /// Nothing happens to a user who is away.
    std::function<bool()> isAway = [] { return false; };
};

/// Generates emergencies and imminent perils in groups. Each happens to a random user who has none.
/// That user raises it in a group, talks, and cancels it after its duration.
class EmergencyTraffic : public PoissonTraffic
{
  public:
    static TypeId GetTypeId();

    EmergencyTraffic(std::string name, const std::vector<EmergencyUser>& users);

    int64_t AssignStreams(int64_t stream) override;

  private:
    /// A user, and the user's present emergency or imminent peril.
    struct Episode : EmergencyUser
    {
        std::string group = {}; ///< Empty if there is none
        GroupCallOptions options = {};
        Time end = {};
        uint32_t cancellations = 0;
        EventId next = {};
    };

    void DoDispose() override;
    bool Serve() override;

    void Talk(Episode* episode, Time spurt);
    void Cancel(Episode* episode);

    double m_imminentPerilShare = 0;
    bool m_alert = false;
    bool m_talk = true;
    Ptr<RandomVariableStream> m_duration;
    Ptr<RandomVariableStream> m_spurtLength;
    Ptr<RandomVariableStream> m_pauseLength;
    Ptr<UniformRandomVariable> m_kindRandom;

    Pool m_users;
    std::map<std::string, Episode> m_episodes; ///< By user
};

} // namespace ns3::mcptt

#endif // MCPTT_EMERGENCY_TRAFFIC_H
