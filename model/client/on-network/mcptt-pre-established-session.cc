// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-pre-established-session.h"

#include "ns3/mcptt-on-network-service.h"
#include "ns3/mcptt-referral.h"
#include "ns3/mcptt-turn.h"

#include "ns3/log.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttPreEstablishedSession");

// clang-format off
const PreEstablishedSession::Engine::Table PreEstablishedSession::TABLE{
    "pre-established session (client)",
    {"Start-stop", "U: Pre-established session not in use", "U: Pre-established session in use"},
    {"session started", "session stopped", "R: Connect", "R: Disconnect", "R: SIP 2xx to REFER",
     "R: SIP re-INVITE", "R: SIP 2xx to the release"},
    {
    {START_STOP,           STARTED,        ALWAYS, NO_ACTION, NOT_IN_USE, "9.2.2.2.2"},
    {NOT_IN_USE,           R_CONNECT,      ALWAYS, NO_ACTION, IN_USE,     "9.2.2.3.2"},
    {{NOT_IN_USE, IN_USE}, STOPPED,        ALWAYS, NO_ACTION, START_STOP, "9.2.2.3.3"},
    {NOT_IN_USE,           R_DISCONNECT,   ALWAYS, NO_ACTION, STAY,       "9.2.2.3.4"},
    {NOT_IN_USE,           R_REFER_2XX,    ALWAYS, NO_ACTION, IN_USE,     "9.2.2.3.5"},
    {NOT_IN_USE,           S_200_REINVITE, ALWAYS, NO_ACTION, IN_USE,     "9.2.2.3.6"},
    {IN_USE,               R_CONNECT,      ALWAYS, NO_ACTION, STAY,       "9.2.2.4.2"},
    {IN_USE,               R_DISCONNECT,   ALWAYS, NO_ACTION, NOT_IN_USE, "9.2.2.4.5"},
    {IN_USE,               R_RELEASE_2XX,  ALWAYS, NO_ACTION, NOT_IN_USE, "9.2.2.4.6"},
    }};

// clang-format on

PreEstablishedSession::PreEstablishedSession(OnNetworkService& service,
                                             Scope& scope,
                                             Carrier& carrier)
    : m_service(service),
      m_scope(scope),
      m_carrier(carrier),
      m_machine(*this, m_scope, TABLE, START_STOP),
      m_retry(m_scope, "SessionRetry", [this] { Establish(); })
{
    service.GetRegistration().AddObserver([this](bool authorised) {
        if (authorised)
        {
            Establish();
        }
        else
        {
            Stop();
        }
    });
}

void
PreEstablishedSession::SetWanted(bool wanted)
{
    m_wanted = wanted;
    if (wanted)
    {
        Establish();
    }
    else
    {
        Stop();
    }
}

void
PreEstablishedSession::Modify()
{
    NS_ASSERT(IsFree());
    SipMessage update = SipMessage::Request("UPDATE");
    MediaDescription offer = m_channel->Describe();
    offer.floor->priority = m_service.GetProfile().floorPriority;
    m_sdp.AddTo(update, offer);
    m_dialog->SendRequest(std::move(update), [this](const SipMessage& response) {
        m_channel->SetPeer(MediaOf(response));
    });
}

void
PreEstablishedSession::GiveWay()
{
    Stop();
    m_retry.Reset();
    Establish();
}

/// Clause 8.2.1.
void
PreEstablishedSession::Establish()
{
    if (m_dialog || !m_wanted || !m_service.GetRegistration().IsAuthorised())
    {
        return;
    }
    m_channel = std::make_unique<SessionChannel>(
        m_scope,
        m_service.GetTransport(),
        [this](const SessionControl& message, CallId call) { m_carrier.OnControl(message, call); });
    m_sdp = SdpWriter(m_scope.RandomBits());
    m_sdp.KeepControlChannel(m_channel->GetControlPort().GetLocal());
    SipMessage invite =
        m_service.NewRequest("INVITE", PreEstablishedServiceId(m_service.GetHome().name));
    invite.Add("Contact", m_service.GetContact()).Add("Recv-Info", INFO_PACKAGE);
    MediaDescription offer = m_channel->Describe();
    offer.floor->priority = m_service.GetProfile().floorPriority;
    m_sdp.AddTo(invite, offer);

    SipSessionCallbacks on;
    on.onAnswered = [this](const SipMessage& response) { OnAnswered(response); };
    on.onFailed = [this](const SipMessage& response) { Stop(response); };
    on.onEnded = [this](SipEndReason, const SipMessage&) { Stop(); };
    on.onModify = [this](const SipMessage& request, SipResponder responder) {
        m_carrier.OnModify(request, std::move(responder));
    };
    on.onRequest = [this](const SipMessage& request, SipResponder responder) {
        m_carrier.OnRequest(request, std::move(responder));
    };
    m_scope.SetCall(CallId::NONE);
    m_dialog = std::make_unique<SipInviteSession>(m_service.GetAgent(),
                                                  m_scope,
                                                  m_service.GetServer(),
                                                  std::move(invite),
                                                  std::move(on));
}

void
PreEstablishedSession::OnAnswered(const SipMessage& response)
{
    if (!m_channel->SetPeer(MediaOf(response)))
    {
        m_scope.CountMalformed();
        Stop();
        return;
    }
    m_retry.Reset();
    m_identity = m_dialog->GetRemoteTarget();
    m_dialog->FixTargets();
    m_machine.Fire(STARTED);
}

/// Clause 8.4.1.
void
PreEstablishedSession::Stop(const SipMessage& failure)
{
    SipHostedCall* call = m_dialog ? m_carrier.OnStopping() : nullptr;
    m_machine.Fire(STOPPED);
    Close();
    if (!m_wanted || !m_service.GetRegistration().IsAuthorised())
    {
        m_retry.Reset();
    }
    else
    {
        NS_LOG_INFO(m_service.GetProfile().name << " has no session, and will ask for another");
        m_retry.Start(failure);
    }
    if (call)
    {
        call->PassEnd(m_wanted ? SipEndReason::FAILED : SipEndReason::BYE, {});
    }
    if (failure.GetStatus() == 403)
    {
        m_service.GetRegistration().Recover(); // The server no longer knows the user.
    }
}

void
PreEstablishedSession::Close()
{
    CloseAndRetire(m_dialog);
    CloseAndRetire(m_channel);
}

void
PreEstablishedSession::AnswerItself(SipResponder& responder, bool floorControl)
{
    SipMessage response = SipMessage::Response(200);
    MediaDescription answer = m_channel->Describe();
    if (!floorControl)
    {
        answer.floor.reset();
    }
    m_sdp.AddTo(response, answer);
    responder.Respond(std::move(response));
}

} // namespace ns3::mcptt
