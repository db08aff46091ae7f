// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-off-network-private-calls.h"

#include "ns3/mcptt-error.h"
#include "ns3/mcptt-off-network-private-call.h"
#include "ns3/mcptt-turn.h"

#include "ns3/log.h"

#include <algorithm>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttOffNetworkPrivateCalls");

namespace
{

/// Clause 11.2.2.4.2.1, step 4.
bool
IsAutomatic(const UserProfile& caller, const CallOptions& options)
{
    return options.commencement != Commencement::MANUAL && caller.allowAutomaticCommencement;
}

} // namespace

OffNetworkPrivateCalls::OffNetworkPrivateCalls(OffNetworkService& service)
    : m_service(service),
      m_scope(service.GetEntity()),
      m_port(service.GetTransport().Open(
          MONP_PORT,
          [this](const DatagramPtr& datagram, const Endpoint& from) { Receive(datagram, from); }))
{
}

OffNetworkPrivateCalls::~OffNetworkPrivateCalls() = default;

CallId
OffNetworkPrivateCalls::Place(const UserProfile& target, const CallOptions& options)
{
    if (options.priority == Priority::IMMINENT_PERIL)
    {
        throw InputError("a private call cannot have the priority of an imminent peril");
    }
    const UserProfile& user = m_service.GetProfile();
    CallRecord attempt =
        m_service.GetTerminal().NewAttempt(CallType::OFF_NETWORK_PRIVATE, target.name);
    attempt.acknowledged = true;
    // Clause 11.2.3.4.2
    const bool inEmergency =
        m_service.GetTerminal().GetEmergency().IsSet() && user.allowEmergencyPrivateCall;
    attempt.priority = inEmergency ? Priority::EMERGENCY : options.priority;
    m_scope.Report(attempt);
    if (MayCall(target, options))
    {
        ControlFor(target).Originate(attempt,
                                     IsAutomatic(user, options) ? MonpCommencement::AUTOMATIC
                                                                : MonpCommencement::MANUAL,
                                     options.floorControl);
    }
    else
    {
        NS_LOG_INFO(user.name << " may not call " << target.name << ", or cannot now");
        attempt.outcome = CallOutcome::NOT_ALLOWED;
        m_scope.Report(attempt);
    }
    return attempt.call;
}

void
OffNetworkPrivateCalls::Close()
{
    for (auto& [name, call] : std::exchange(m_calls, {}))
    {
        CloseAndRetire(call);
    }
    m_port.reset();
}

void
OffNetworkPrivateCalls::Send(const UserProfile& peer,
                             const MonpMessage& message,
                             CallId call,
                             Priority priority)
{
    m_port->SetPriority(priority);
    m_port->Send(m_service.GetResolver().First(peer.id), MakeMonpDatagram(message, call));
}

bool
OffNetworkPrivateCalls::IsFull() const
{
    const auto calls = std::count_if(m_calls.begin(), m_calls.end(), [](const auto& entry) {
        return entry.second->OccupiesUser();
    });
    return static_cast<size_t>(calls) >= m_service.GetProfile().maxPrivateCalls;
}

void
OffNetworkPrivateCalls::Forget(const UserProfile& peer)
{
    CloseAndRetire(m_calls.at(peer.name));
    m_calls.erase(peer.name);
}

OffNetworkPrivateCall&
OffNetworkPrivateCalls::ControlFor(const UserProfile& peer)
{
    auto& call = m_calls[peer.name];
    if (!call)
    {
        call = std::make_unique<OffNetworkPrivateCall>(m_service, *this, peer);
    }
    return *call;
}

bool
OffNetworkPrivateCalls::MayCall(const UserProfile& target, const CallOptions& options) const
{
    const UserProfile& user = m_service.GetProfile();
    const auto earlier = m_calls.find(target.name);
    return m_service.GetResolver().Knows(target.id) && target.id != user.id &&
           user.allowPrivateCall &&
           (user.allowPrivateCallToAnyUser || user.privateCallList.count(target.name) != 0) &&
           (IsAutomatic(user, options) || user.allowManualCommencement) &&
           (options.priority == Priority::NORMAL || user.allowEmergencyPrivateCall) && !IsFull() &&
           (earlier == m_calls.end() || earlier->second->IsIdle());
}

void
OffNetworkPrivateCalls::Receive(const DatagramPtr& datagram, const Endpoint& from)
{
    auto message = DecodeMonp(datagram->bytes);
    if (!message)
    {
        NS_LOG_WARN(m_service.GetProfile().name << " drops a malformed message");
        m_scope.CountMalformed();
        return;
    }
    if (message->type == MonpType::PRIVATE_CALL_SETUP_REQUEST)
    {
        const UserProfile& user = m_service.GetProfile();
        const UserProfile* caller = m_service.GetDirectory().FindUser(message->caller);
        if (caller && m_service.GetResolver().Knows(caller->id) && caller->id != user.id &&
            message->callee == user.id && message->callType >= MonpCallType::PRIVATE_CALL)
        {
            ControlFor(*caller).Receive(*std::move(message), datagram->labels.call);
        }
        return;
    }
    // The call is found by the sender's address, because both IDs in a message of
    // clause 11.2.3.4.6.5 can name the same user.
    for (const auto& [name, call] : m_calls)
    {
        if (m_service.GetResolver().IsAt(call->GetPeer().id, from.address))
        {
            call->Receive(*std::move(message), datagram->labels.call);
            return;
        }
    }
}

} // namespace ns3::mcptt
