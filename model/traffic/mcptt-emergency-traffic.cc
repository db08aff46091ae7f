// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-emergency-traffic.h"

#include "ns3/mcptt-setting-row.h"
#include "ns3/mcptt-talk-lengths.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttEmergencyTraffic");

namespace
{

/// A cancellation can fail, as it does while another user in emergency talks.
constexpr uint32_t MOST_CANCELLATIONS = 5;
constexpr double CANCELLATION_GAP_SECONDS = 2;

} // namespace

NS_OBJECT_ENSURE_REGISTERED(EmergencyTraffic);

TypeId
EmergencyTraffic::GetTypeId()
{
    using Self = EmergencyTraffic;
    // clang-format off
    static const std::vector<SettingRow> settings{
        // attribute           member                       default least most meaning
        {"ImminentPerilShare", &Self::m_imminentPerilShare, 0,      0,    1,   "The share of the arrivals that are imminent perils"},
        {"Alert",              &Self::m_alert,              false,             "Whether an emergency comes with an alert. An imminent peril never does"},
        {"Duration",           &Self::m_duration,           "ns3::ExponentialRandomVariable[Mean=30]", "The time from the arrival until the user cancels"},
        {"Talk",               &Self::m_talk,               true,              "Whether the user talks. If not, the user raises the emergency without asking for the floor"},
        {"SpurtLength",        &Self::m_spurtLength,        SpurtLengthVariable::GetTypeId().GetName(), "The time from a press to its release. The default is fitted to NIST's logs"},
        {"PauseLength",        &Self::m_pauseLength,        "ns3::UniformRandomVariable[Min=3|Max=9]", "The pause between two spurts of the user"},
    };
    // clang-format on
    static const TypeId tid = AddSettings(
        TypeId("ns3::mcptt::EmergencyTraffic").SetParent<PoissonTraffic>().SetGroupName("Mcptt"),
        settings);
    return tid;
}

EmergencyTraffic::EmergencyTraffic(std::string name, const std::vector<EmergencyUser>& users)
    : PoissonTraffic(std::move(name)),
      m_kindRandom(CreateObject<UniformRandomVariable>())
{
    for (const EmergencyUser& user : users)
    {
        m_episodes.emplace(m_users.emplace_back(user.client->GetName()), Episode{user});
    }
}

int64_t
EmergencyTraffic::AssignStreams(int64_t stream)
{
    m_duration->SetStream(stream);
    m_spurtLength->SetStream(stream + 1);
    m_pauseLength->SetStream(stream + 2);
    m_kindRandom->SetStream(stream + 3);
    return 4 + PoissonTraffic::AssignStreams(stream + 4);
}

void
EmergencyTraffic::DoDispose()
{
    for (auto& [user, episode] : m_episodes)
    {
        episode.next.Cancel();
    }
    m_episodes.clear();
    PoissonTraffic::DoDispose();
}

bool
EmergencyTraffic::Serve()
{
    // Drawn for a blocked arrival too, so that the later ones are the same on every system.
    const Time duration = DrawDuration(m_duration);
    const bool peril = m_kindRandom->GetValue(0, 1) < m_imminentPerilShare;
    const Pool free = Draw(m_users, 1, [this](const std::string& user) {
        const Episode& episode = m_episodes.at(user);
        return episode.group.empty() && !episode.client->IsInEmergency() && !episode.isAway();
    });
    if (free.empty())
    {
        return false;
    }
    Episode& episode = m_episodes.at(free[0]);
    episode.group = Draw(episode.groups, 1, [](const std::string&) { return true; })[0];
    episode.options = {peril ? Priority::IMMINENT_PERIL : Priority::EMERGENCY, m_alert && !peril};
    episode.end = Simulator::Now() + duration;
    NS_LOG_INFO(free[0] << " has " << (peril ? "an imminent peril" : "an emergency") << " in "
                        << episode.group << " for " << duration.As(Time::S));
    episode.cancellations = 0;
    if (m_talk)
    {
        Talk(&episode, DrawLength(m_spurtLength));
    }
    else
    {
        episode.client->CallGroup(episode.group, episode.options);
        episode.next = Simulator::Schedule(duration, &EmergencyTraffic::Cancel, this, &episode);
    }
    return true;
}

/// A press raises the priority anew if it was refused, or if another member has cancelled it.
void
EmergencyTraffic::Talk(Episode* episode, Time spurt)
{
    const bool raised = episode->client->HasRaised(episode->group);
    episode->press(episode->group, spurt, raised ? GroupCallOptions() : episode->options);
    const Time left = episode->end - Simulator::Now();
    const Time wait = spurt + DrawLength(m_pauseLength);
    const Time nextSpurt = DrawLength(m_spurtLength);
    episode->next =
        wait + nextSpurt <= left
            ? Simulator::Schedule(wait, &EmergencyTraffic::Talk, this, episode, nextSpurt)
            : Simulator::Schedule(Max(left, spurt), &EmergencyTraffic::Cancel, this, episode);
}

void
EmergencyTraffic::Cancel(Episode* episode)
{
    Client& client = *episode->client;
    const bool emergency = episode->options.priority == Priority::EMERGENCY;
    const bool again =
        client.HasRaised(episode->group) && episode->cancellations++ < MOST_CANCELLATIONS;
    if (again)
    {
        if (!emergency && !client.IsInCall(episode->group))
        {
            client.CallGroup(episode->group); // Only a call can cancel an imminent peril.
        }
        client.Downgrade(episode->options.alert, episode->group);
        episode->next = Simulator::Schedule(Seconds(CANCELLATION_GAP_SECONDS),
                                            &EmergencyTraffic::Cancel,
                                            this,
                                            episode);
        return;
    }
    if (emergency) // Meanwhile, the user's calls in other groups were emergency calls too.
    {
        client.EndEmergency(episode->options.alert);
    }
    episode->group.clear();
}

} // namespace ns3::mcptt
