// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-call-signalling.h"

#include "ns3/mcptt-on-network-service.h"
#include "ns3/mcptt-turn.h"

#include "ns3/log.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttCallSignalling");

CallSignalling::CallSignalling(OnNetworkService& service, const Scope& scope, ClientMedia& media)
    : m_service(service),
      m_scope(scope),
      m_media(media),
      m_sdp(scope.RandomBits())
{
}

void
CallSignalling::Receive(SipResponder invite, SipSessionCallbacks callbacks)
{
    PreEstablishedCalls& host = m_service.GetPreEstablished();
    UsePorts(host.GetChannelFor(invite));
    if (invite.IsSubstituted())
    {
        m_sdp = host.GetSession().GetWriter();
        m_session = host.Take(std::move(invite), std::move(callbacks));
        return;
    }
    m_replacesSession = m_borrowsPorts;
    m_session = std::make_unique<SipInviteSession>(m_service.GetAgent(),
                                                   m_scope,
                                                   std::move(invite),
                                                   std::move(callbacks));
}

void
CallSignalling::Accept(SipMessage response)
{
    m_session->Accept(std::move(response), SipRefresher::UAS);
    if (m_replacesSession) // Clause 6.2.3.1.1, step 9
    {
        m_service.GetPreEstablished().GetSession().GiveWay();
    }
}

void
CallSignalling::ChooseWay()
{
    PreEstablishedCalls& host = m_service.GetPreEstablished();
    UsePorts(nullptr);
    SessionChannel* channel = m_onDemandOnly ? nullptr : host.GetFreeChannel();
    UsePorts(channel);
    m_sdp = channel ? host.GetSession().GetWriter() : SdpWriter(m_scope.RandomBits());
}

bool
CallSignalling::Invite(SipMessage invite,
                       const MediaDescription& offer,
                       SipSessionCallbacks callbacks)
{
    AddSdp(invite, offer);
    std::unique_ptr<SipSession> session =
        m_borrowsPorts ? m_service.GetPreEstablished().Place(m_scope, invite, std::move(callbacks))
                       : std::make_unique<SipInviteSession>(m_service.GetAgent(),
                                                            m_scope,
                                                            m_service.GetServer(),
                                                            std::move(invite),
                                                            std::move(callbacks));
    CloseAndRetire(m_session); // That of an attempt which has failed
    m_session = std::move(session);
    if (!m_session)
    {
        NS_LOG_INFO(m_service.GetProfile().name
                    << " calls on demand: the REFER would be too large");
        m_onDemandOnly = true;
    }
    return m_session != nullptr;
}

bool
CallSignalling::FallsBack(const SipMessage& failure)
{
    if (!m_borrowsPorts || failure.GetStatus() != 491)
    {
        return false;
    }
    NS_LOG_INFO(m_service.GetProfile().name << " calls on demand: the session is taken");
    m_onDemandOnly = true;
    UsePorts(nullptr);
    return true;
}

void
CallSignalling::Reinvite(SipMessage content, bool implicitRequest, SipResponseHandler onResponse)
{
    SipMessage request = SipMessage::Request("INVITE");
    request.Include(std::move(content));
    m_sdp.AddTo(request, m_media.Offer(implicitRequest));
    m_session->SendRequest(std::move(request),
                           [this, handler = std::move(onResponse)](const SipMessage& response) {
                               if (const auto answer = MediaOf(response))
                               {
                                   m_media.Accept(*answer);
                               }
                               else
                               {
                                   m_media.WithdrawOffer();
                               }
                               handler(response);
                           });
}

void
CallSignalling::AddSdp(SipMessage& message, const MediaDescription& media)
{
    m_sdp.AddTo(message, media);
}

void
CallSignalling::Close()
{
    if (m_session)
    {
        m_session->Close();
    }
}

void
CallSignalling::UsePorts(SessionChannel* channel)
{
    if (std::exchange(m_borrowsPorts, channel != nullptr) || channel)
    {
        m_media.UsePorts(channel);
    }
}

} // namespace ns3::mcptt
