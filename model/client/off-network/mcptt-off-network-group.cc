// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-off-network-group.h"

#include "ns3/mcptt-off-network-alerts.h"
#include "ns3/mcptt-off-network-broadcasts.h"
#include "ns3/mcptt-off-network-group-call.h"

namespace ns3::mcptt
{

struct OffNetworkGroup::Procedures
{
    Procedures(OffNetworkService& service, const GroupDocument& group)
        : channel(service, group, [this](const GroupMessage& message) { Dispatch(message); })
    {
    }

    void Dispatch(const GroupMessage& message)
    {
        switch (message.type)
        {
        case MonpType::GROUP_CALL_PROBE:
        case MonpType::GROUP_CALL_ANNOUNCEMENT:
        case MonpType::GROUP_CALL_ACCEPT:
        case MonpType::GROUP_CALL_EMERGENCY_END:
        case MonpType::GROUP_CALL_IMMINENT_PERIL_END:
            call.Receive(message);
            break;
        case MonpType::GROUP_CALL_BROADCAST:
        case MonpType::GROUP_CALL_BROADCAST_END:
            broadcasts.Receive(message);
            break;
        case MonpType::GROUP_EMERGENCY_ALERT:
        case MonpType::GROUP_EMERGENCY_ALERT_CANCEL:
            alerts.Receive(message);
            break;
        default: // No procedure handles the acknowledgements of alerts.
            break;
        }
    }

    GroupChannel channel;
    OffNetworkGroupCall call{channel};
    OffNetworkBroadcasts broadcasts{channel};
    OffNetworkAlerts alerts{channel};
};

OffNetworkGroup::OffNetworkGroup(OffNetworkService& service, const GroupDocument& group)
    : m_procedures(std::make_unique<Procedures>(service, group))
{
}

OffNetworkGroup::~OffNetworkGroup() = default;

void
OffNetworkGroup::Close()
{
    m_procedures->alerts.Close();
    m_procedures->broadcasts.Close();
    m_procedures->call.Close();
    m_procedures->channel.Close();
}

OffNetworkCall&
OffNetworkGroup::Enter(const GroupCallOptions& options, bool byPress)
{
    auto& [channel, call, broadcasts, alerts] = *m_procedures;
    if (options.alert && options.priority == Priority::EMERGENCY)
    {
        alerts.Raise();
    }
    // A broadcast has no priority, so a request for one goes to the group call.
    if (options.priority == Priority::NORMAL)
    {
        if (OffNetworkCall* own = broadcasts.FindOwn())
        {
            return *own;
        }
        if (options.broadcast)
        {
            return broadcasts.Start(byPress);
        }
    }
    // TS 24.379 clause 10.2.3.4.2, item 1.
    const bool inEmergency =
        alerts.HasOwn() && channel.GetGroup().allowEmergencyCall && !call.IsEstablished();
    call.Enter(inEmergency ? Priority::EMERGENCY : options.priority, byPress);
    return call;
}

bool
OffNetworkGroup::HasCall() const
{
    return m_procedures->call.OccupiesUser();
}

bool
OffNetworkGroup::NeedsNewCall(const GroupCallOptions& options) const
{
    const bool broadcasts = options.priority == Priority::NORMAL &&
                            (options.broadcast || m_procedures->broadcasts.FindOwn());
    return !broadcasts && !HasCall();
}

void
OffNetworkGroup::Downgrade()
{
    m_procedures->call.ChangePriority(Priority::NORMAL);
}

void
OffNetworkGroup::SendAlert()
{
    m_procedures->alerts.Raise();
}

void
OffNetworkGroup::CancelAlert()
{
    m_procedures->alerts.Cancel();
}

Priority
OffNetworkGroup::GetPriority() const
{
    return m_procedures->call.GetType().GetPriority();
}

bool
OffNetworkGroup::HasRaised() const
{
    return m_procedures->call.GetType().HasRaised();
}

bool
OffNetworkGroup::HasOwnAlert() const
{
    return m_procedures->alerts.HasOwn();
}

} // namespace ns3::mcptt
