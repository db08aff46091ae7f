// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-served-mbms.h"

#include "ns3/mcptt-admission.h"
#include "ns3/mcptt-bytes.h"
#include "ns3/mcptt-participating-core.h"
#include "ns3/mcptt-turn.h"

#include "ns3/log.h"

#include <algorithm>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttServedMbms");

namespace
{

/// 232.1.0.0. The functions of all systems take the addresses from here in turn.
constexpr uint32_t FIRST_MBMS_ADDRESS = 0xE8010000;
constexpr uint16_t GENERAL_PURPOSE_PORT = 9004;
/// MCC 001 and MNC 01, the test network, coded as in TS 24.008 clause 10.5.6.13.
constexpr uint32_t TEST_NETWORK = 0x00F110;

uint32_t
IndexOf(const System& system, const Directory& directory)
{
    uint32_t index = 0;
    while (directory.GetSystems().at(index).name != system.name)
    {
        ++index;
    }
    return index;
}

} // namespace

ServedMbms::Audience::Audience(ServedMbms& owner, const UserProfile& user)
    : retry(owner.m_scope, "MbmsAnnouncementRetry", [&owner, &user] {
          owner.SendAnnouncement(user);
      })
{
}

ServedMbms::ServedMbms(ParticipatingCore& core,
                       Ptr<MbmsPolicy> policy,
                       uint32_t threshold,
                       uint32_t subchannels)
    : m_core(core),
      m_scope(core.GetEntity()),
      m_serviceId(ServiceId("mbms:" + core.GetSystem().name)),
      m_nextAddress(FIRST_MBMS_ADDRESS + IndexOf(core.GetSystem(), core.GetDirectory()))
{
    ByteWriter tmgi;
    tmgi.Number(m_nextAddress - FIRST_MBMS_ADDRESS + 1, 3);
    tmgi.Number(TEST_NETWORK, 3);
    m_bearer.tmgi = tmgi.Take();
    m_bearer.generalPurpose = {NewAddress(), GENERAL_PURPOSE_PORT};
    m_bearer.policy = policy;
    m_bearer.threshold = threshold;
    m_bearer.freeSubchannels = subchannels;
    m_bearer.port = core.GetAccessTransport().Open(
        GENERAL_PURPOSE_PORT,
        [](const DatagramPtr&, const Endpoint&) {},
        TrafficKind::MEDIA);
}

void
ServedMbms::Close()
{
    m_bearer.port.reset();
}

void
ServedMbms::Announce(const UserProfile& user)
{
    if (m_audience.try_emplace(user.name, *this, user).second)
    {
        SendAnnouncement(user);
    }
}

void
ServedMbms::Forget(const UserProfile& user)
{
    if (auto forgotten = m_audience.extract(user.name))
    {
        forgotten.mapped().announcement.GiveUp();
        forgotten.mapped().retry.Reset();
    }
}

/// Clause 14.2.2.2.
void
ServedMbms::SendAnnouncement(const UserProfile& user)
{
    const Binding* client = m_core.GetRegistrar().Find(user.id);
    NS_ASSERT_MSG(client, "the bearer is announced to a user who has logged off");
    SipMessage message = NewMessage(m_serviceId, client->publicId);
    AddAnnouncement(message,
                    {m_bearer.tmgi, m_bearer.generalPurpose},
                    m_core.GetAccessTransport().GetAddress());
    McpttInfo info;
    info.requestUri = user.id;
    AddInfo(message, info);
    Audience& audience = m_audience.at(user.name);
    audience.announcement =
        m_core.GetAccessAgent().SendRequest(m_scope,
                                            client->source,
                                            std::move(message),
                                            [&audience](const SipMessage& response) {
                                                if (!response.IsSuccess())
                                                {
                                                    audience.retry.Start(response);
                                                }
                                            });
}

/// Clauses 14.2.3 and 14.2.4.
bool
ServedMbms::Offer(SipResponder& responder)
{
    const SipMessage& request = responder.GetRequest();
    if (request.GetMethod() != "MESSAGE" || !request.FindBody(MBMS_USAGE_TYPE))
    {
        return false;
    }
    const auto info = ReadRequest(m_serviceId, m_scope, responder);
    const Binding* client = m_core.GetRegistrar().Assert(request);
    const auto status = ListeningStatusOf(request);
    if (!info || Refuses(responder,
                         {{!client || client->user->id != info->requestUri, {403}},
                          {AnnouncementOf(request).has_value(), {403}}}))
    {
        return true;
    }
    if (!status)
    {
        m_scope.CountMalformed();
        responder.Respond(400);
        return true;
    }
    responder.Respond(status->tmgi == m_bearer.tmgi && TakeStatus(*client->user, *status) ? 200
                                                                                          : 404);
    return true;
}

bool
ServedMbms::TakeStatus(const UserProfile& user, const MbmsListeningStatus& status)
{
    NS_LOG_INFO(user.name << (status.listening ? " listens to " : " does not listen to ")
                          << (status.sessionId.empty() ? "the bearer" : status.sessionId));
    const bool general = status.sessionId.empty() || status.alsoGeneral;
    if (const auto audience = m_audience.find(user.name); general && audience != m_audience.end())
    {
        audience->second.inReach = status.listening;
    }
    bool taken = general || !status.listening;
    for (const auto& bridge : m_core.GetBridges(user))
    {
        MbmsSubchannel::Participant* participant = bridge->GetMbmsParticipant();
        if (participant && general)
        {
            participant->SetInReach(status.listening);
        }
        if (participant && !status.sessionId.empty() &&
            bridge->GetSessionToken() == SessionTokenOf(status.sessionId))
        {
            participant->SetListening(status.listening);
            taken = true;
        }
    }
    return taken;
}

std::unique_ptr<MbmsSubchannel::Participant>
ServedMbms::Admit(const CallBridge& bridge, const Scope& scope, MediaRelay& relay)
{
    const Directory& directory = m_core.GetDirectory();
    const GroupDocument* group = directory.FindGroup(bridge.GetGroup());
    if (!group)
    {
        return nullptr;
    }
    // Each constituent of a temporary group numbers its own floor messages.
    const GroupDocument* constituent = directory.FindConstituent(*group, bridge.GetUser().name);
    const GroupDocument& own = constituent ? *constituent : *group;
    const GroupDocument* temporary =
        own.regroupedInto.empty() ? nullptr : directory.FindGroup(GroupId(own.regroupedInto));
    if ((temporary ? *temporary : own).dualFloor) // Its members do not all hear the same
    {
        return nullptr;
    }
    Mapping& mapping = m_mappings[own.id];
    if (mapping.address == 0)
    {
        mapping.address = NewAddress();
    }
    auto& subchannels = mapping.subchannels;
    if (!subchannels.empty() && mapping.sessionToken != bridge.GetSessionToken())
    {
        subchannels.back()->Close();
    }
    if (subchannels.empty() || subchannels.back()->IsClosed())
    {
        const MbmsSubchannelAddress address{MBMS_AUDIO_LINE,
                                            MBMS_FLOOR_LINE,
                                            {mapping.address, GROUP_VOICE_PORT},
                                            {mapping.address, GROUP_FLOOR_PORT}};
        subchannels.push_back(std::make_unique<MbmsSubchannel>(scope, m_bearer, own.id, address));
        mapping.sessionToken = bridge.GetSessionToken();
    }
    auto participant = std::make_unique<MbmsSubchannel::Participant>(*subchannels.back(), relay);
    const auto audience = m_audience.find(bridge.GetUser().name);
    participant->SetInReach(audience != m_audience.end() && audience->second.inReach);
    return participant;
}

void
ServedMbms::Dismiss(MbmsSubchannel::Participant& participant)
{
    MbmsSubchannel& subchannel = participant.GetSubchannel();
    participant.Close();
    if (subchannel.HasParticipants())
    {
        return;
    }
    auto& subchannels = m_mappings.at(subchannel.GetGroupId()).subchannels;
    const auto found = std::find_if(subchannels.begin(), subchannels.end(), [&](const auto& owned) {
        return owned.get() == &subchannel;
    });
    NS_ASSERT(found != subchannels.end());
    subchannel.Close();
    Retire(std::move(*found));
    subchannels.erase(found);
}

uint32_t
ServedMbms::NewAddress()
{
    const auto systems = static_cast<uint32_t>(m_core.GetDirectory().GetSystems().size());
    return std::exchange(m_nextAddress, m_nextAddress + systems);
}

} // namespace ns3::mcptt
