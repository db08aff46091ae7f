// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-client-mbms.h"

#include "ns3/mcptt-on-network-service.h"

#include "ns3/log.h"

#include <algorithm>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttClientMbms");

namespace
{

/// How long a client that has fallen back to unicast still takes what is on its way over MBMS.
constexpr double LINGER_SECONDS = 1;

/// RFC 5761 clause 4.
bool
IsRtcp(std::string_view bytes)
{
    return bytes.size() > 1 && static_cast<uint8_t>(bytes[1]) >> 5 == 6;
}

} // namespace

ClientMbms::ClientMbms(OnNetworkService& service)
    : m_service(service),
      m_area(service.GetAttachment().WatchMbms([this](bool) { Follow(); })),
      m_scope(service.GetEntity()),
      m_source(service.GetServer().address),
      m_retry(m_scope, "MbmsReportRetry", [this] { Follow(); }),
      m_linger(m_scope, "MbmsLinger", [this] { LeaveBearer(); })
{
    service.GetRegistration().AddObserver([this](bool) { Follow(); });
}

/// Clause 14.3.2.
void
ClientMbms::OnAnnouncement(SipResponder& responder)
{
    const SipMessage& request = responder.GetRequest();
    const auto announcement = AnnouncementOf(request);
    const std::string_view serviceId = request.GetUriOf("P-Asserted-Identity");
    if (!announcement || serviceId.empty() || !request.HasToken("P-Asserted-Service", MCPTT_ICSI) ||
        announcement->generalPurpose.value_or(Endpoint()).port >= FIRST_MEDIA_PORT)
    {
        NS_LOG_WARN(m_service.GetProfile().name << " refuses a malformed bearer announcement");
        m_scope.CountMalformed();
        responder.Respond(400);
        return;
    }
    responder.Respond(200);
    if (!announcement->generalPurpose && announcement->tmgi != m_bearer.tmgi)
    {
        return;
    }
    if (announcement->generalPurpose != m_bearer.generalPurpose)
    {
        LeaveBearer();
    }
    m_bearer = *announcement;
    m_serviceId = serviceId;
    // A function that announces anew may have forgotten this client.
    if (m_report.IsPending() || m_reported == true)
    {
        m_report.GiveUp();
        m_reported.reset();
    }
    Follow();
}

void
ClientMbms::Forget(const ClientCall& call)
{
    if (const Association* association = Find(&call))
    {
        m_associations.erase(m_associations.begin() + (association - m_associations.data()));
    }
    if (m_reportedCall == &call)
    {
        m_reportedCall = nullptr;
        m_report.GiveUp();
        Follow();
    }
}

void
ClientMbms::Stop()
{
    m_report.GiveUp();
    m_retry.Reset();
    m_linger.Stop();
    m_bearer = {};
    m_reported = false;
    LeaveBearer();
}

bool
ClientMbms::IsInReach() const
{
    return m_bearer.generalPurpose && m_service.GetAttachment().HasMbms();
}

/// Clause 14.3.3.1. One report at a time, so that none overtakes another.
void
ClientMbms::Follow()
{
    if (!m_service.GetRegistration().IsAuthorised())
    {
        return;
    }
    const bool inReach = IsInReach();
    if (inReach)
    {
        m_linger.Stop();
        if (!m_generalPurpose)
        {
            m_generalPurpose = Join(*m_bearer.generalPurpose, nullptr);
        }
    }
    if (m_report.IsPending() || m_retry.IsRunning())
    {
        return;
    }
    if (m_reported != inReach)
    {
        m_reported.reset();
        Report(nullptr, inReach);
        return;
    }
    for (Association& association : m_associations)
    {
        if (const bool listening = inReach && association.voice; association.reported != listening)
        {
            association.reported.reset();
            Report(association.call, listening);
            return;
        }
    }
}

/// Clause 14.3.3.2.
void
ClientMbms::Report(ClientCall* call, bool listening)
{
    NS_LOG_INFO(m_service.GetProfile().name << " reports that it "
                                            << (listening ? "listens" : "does not listen") << " to "
                                            << (call ? "the subchannel of a call" : "the bearer"));
    SipMessage message = m_service.NewRequest("MESSAGE", m_serviceId);
    AddListeningStatus(message, {listening, call ? call->GetSessionIdentity() : "", m_bearer.tmgi});
    McpttInfo info;
    info.requestUri = m_service.GetProfile().id;
    AddInfo(message, info);
    m_reportedCall = call;
    m_report = m_service.GetAgent().SendRequest(
        call ? call->GetScope() : m_scope,
        m_service.GetServer(),
        std::move(message),
        [this, listening](const SipMessage& response) { OnReported(listening, response); });
}

void
ClientMbms::OnReported(bool listening, const SipMessage& response)
{
    const ClientCall* call = std::exchange(m_reportedCall, nullptr);
    m_report = {};
    if (!response.IsSuccess())
    {
        m_retry.Start(response);
        return;
    }
    m_retry.Reset();
    (call ? Find(call)->reported : m_reported) = listening;
    if (!call && !listening)
    {
        for (Association& association : m_associations)
        {
            association.reported = false;
        }
        m_linger.Start(Seconds(LINGER_SECONDS));
    }
    Follow();
}

void
ClientMbms::LeaveBearer()
{
    m_generalPurpose.reset();
    for (Association& association : m_associations)
    {
        association.voice.reset();
        association.floor.reset();
    }
}

std::unique_ptr<Port>
ClientMbms::Join(const Endpoint& group, ClientCall* call)
{
    return m_service.GetTransport().Join(
        group,
        [this, call](const DatagramPtr& datagram, const Endpoint& from) {
            Receive(call, *datagram, from);
        });
}

bool
ClientMbms::MayJoin(const Endpoint& group) const
{
    const auto has = [&group](const std::unique_ptr<Port>& port) {
        return port && port->GetLocal() == group;
    };
    return IsMulticast(group.address) && group.port < FIRST_MEDIA_PORT && !has(m_generalPurpose) &&
           std::none_of(
               m_associations.begin(),
               m_associations.end(),
               [&has](const Association& other) { return has(other.voice) || has(other.floor); });
}

/// `call` is null for the general purpose subchannel.
void
ClientMbms::Receive(ClientCall* call, const Datagram& datagram, const Endpoint& from)
{
    if (from.address != m_source)
    {
        return;
    }
    if (call && !IsRtcp(datagram.bytes))
    {
        call->GetMedia().ReceiveBroadcastVoice(datagram);
    }
    else if (call && !IsMbmsControl(datagram.bytes))
    {
        call->GetMedia().ReceiveBroadcastFloor(datagram);
    }
    else if (const auto message = DecodeMbmsControl(datagram.bytes))
    {
        message->type == MbmsControl::MAP ? Map(*message) : Unmap(*message);
    }
    else
    {
        m_scope.CountMalformed();
    }
}

/// TS 24.380 clause 10.3.2. The ports open at once, for voice in the same scheduling period.
void
ClientMbms::Map(const MbmsControl& message)
{
    const std::vector<ClientCall*> calls = m_service.GetCalls();
    const auto found = std::find_if(calls.begin(), calls.end(), [&](const auto& call) {
        if (const Association* known = Find(call))
        {
            return known->groupId == message.groupId;
        }
        return call->IsEstablished() && call->GetGroup() &&
               m_service.AffiliationGroup(*call->GetGroup()).id == message.groupId;
    });
    const MbmsSubchannelAddress& address = message.subchannel;
    if (found == calls.end() || message.tmgi != m_bearer.tmgi || !MayJoin(address.voice) ||
        !MayJoin(address.floor))
    {
        return;
    }
    ClientCall* call = *found;
    Association& association = Find(call) ? *Find(call) : m_associations.emplace_back();
    association.call = call;
    association.groupId = message.groupId;
    association.voice = Join(address.voice, call);
    association.floor = address.floor == address.voice ? nullptr : Join(address.floor, call);
    Follow();
}

/// TS 24.380 clause 10.3.4.
void
ClientMbms::Unmap(const MbmsControl& message)
{
    for (Association& association : m_associations)
    {
        if (association.groupId == message.groupId)
        {
            association.voice.reset();
            association.floor.reset();
        }
    }
    Follow();
}

ClientMbms::Association*
ClientMbms::Find(const ClientCall* call)
{
    const auto found =
        std::find_if(m_associations.begin(),
                     m_associations.end(),
                     [call](const Association& candidate) { return candidate.call == call; });
    return found == m_associations.end() ? nullptr : &*found;
}

} // namespace ns3::mcptt
