// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-off-network-private-type.h"

#include "ns3/log.h"

#include <utility>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttOffNetworkPrivateType");

using Type = OffNetworkPrivateType;

// clang-format off
const Type::Control::Table Type::TABLE{
    "off-network private call type",
    {"Q0: waiting for the call to be established", "Q1: in-progress private call",
     "Q2: in-progress emergency private call"},
    {"call established", "call released", "user upgrades", "user cancels emergency",
     "PRIVATE CALL SETUP REQUEST", "PRIVATE CALL ACCEPT", "PRIVATE CALL REJECT",
     "PRIVATE CALL EMERGENCY CANCEL", "PRIVATE CALL EMERGENCY CANCEL ACK",
     "TFP1 expires", "TFP6 expires", "TFP8 expires"},
    {
    {Q0,       ESTABLISHED,   &Type::IsEmergency,      &Type::StartTfp8,         Q2,   "11.2.3.4.4"},
    {Q0,       ESTABLISHED,   ALWAYS,                  NO_ACTION,                Q1,   "11.2.3.4.4"},
    {Q1,       USER_UPGRADES, &Type::MayUpgrade,       &Type::Upgrade,           Q2,   "11.2.3.4.5.1"},
    {Q2,       TFP1_EXPIRES,  &Type::MayRepeatUpgrade, &Type::SendUpgrade,       STAY, "11.2.3.4.5.2"},
    {Q2,       ACCEPT,        ALWAYS,                  &Type::CompleteUpgrade,   STAY, "11.2.3.4.5.3"},
    {Q2,       REJECT,        &Type::IsUpgrading,      &Type::Downgrade,         Q1,   "11.2.3.4.5.4"},
    {Q2,       TFP1_EXPIRES,  ALWAYS,                  &Type::GiveUpUpgrade,     Q0,   "11.2.3.4.5.5"},
    {Q1,       SETUP_REQUEST, &Type::OffersEmergency,  &Type::FollowUpgrade,     Q2,   "11.2.3.4.5.6"},
    {Q2,       SETUP_REQUEST, &Type::OffersEmergency,  &Type::AcceptUpgrade,     STAY, "11.2.3.4.5.6"},
    {{Q1, Q2}, SETUP_REQUEST, &Type::AsksForEmergency, &Type::RejectUpgrade,     STAY, "11.2.3.4.5.6"},
    {Q2,       USER_CANCELS,  &Type::MayCancel,        &Type::Cancel,            Q1,   "11.2.3.4.6.1"},
    {Q1,       TFP6_EXPIRES,  &Type::MayRepeatCancel,  &Type::SendCancel,        STAY, "11.2.3.4.6.2"},
    {Q1,       CANCEL_ACK,    ALWAYS,                  &Type::CompleteCancel,    STAY, "11.2.3.4.6.3"},
    {Q1,       TFP6_EXPIRES,  ALWAYS,                  &Type::GiveUpCancel,      Q0,   "11.2.3.4.6.4"},
    {{Q1, Q2}, CANCEL,        ALWAYS,                  &Type::FollowCancel,      Q1,   "11.2.3.4.6.5"},
    {Q2,       TFP8_EXPIRES,  ALWAYS,                  &Type::Downgrade,         Q1,   "11.2.3.4.6A"},
    {{Q1, Q2}, RELEASED,      ALWAYS,                  &Type::StopTimers,        Q0,   "11.2.3.4.7"},
    {Q1,       ACCEPT,        ALWAYS,                  &Type::AcknowledgeAccept, STAY, "11.2.3.4.7A"},
    }};

// clang-format on

OffNetworkPrivateType::OffNetworkPrivateType(OffNetworkPrivateLink& link,
                                             Priority type,
                                             std::function<void(Event)> onNoResponse)
    : m_link(link),
      m_type(type),
      m_onNoResponse(std::move(onNoResponse)),
      m_machine(*this, link.scope, TABLE, Q0),
      m_tfp1(link.scope, TimerId::TFP1, [this] { Fire(TFP1_EXPIRES); }),
      m_tfp6(link.scope, TimerId::TFP6, [this] { Fire(TFP6_EXPIRES); }),
      m_tfp8(link.scope, TimerId::TFP8, [this] { Fire(TFP8_EXPIRES); })
{
    m_link.packetPriority = type;
    SetType(type);
}

void
OffNetworkPrivateType::Fire(Event event, const PrivateCallInput& input)
{
    m_machine.Fire(event, input);
}

bool
OffNetworkPrivateType::IsEmergency() const
{
    return m_type == Priority::EMERGENCY;
}

bool
OffNetworkPrivateType::MayUpgrade() const
{
    return m_link.service.GetProfile().allowEmergencyPrivateCall;
}

bool
OffNetworkPrivateType::MayCancel() const
{
    return m_link.isCaller || m_link.service.GetProfile().allowCancelPrivateEmergency;
}

bool
OffNetworkPrivateType::IsUpgrading() const
{
    return m_tfp1.IsRunning();
}

bool
OffNetworkPrivateType::MayRepeatUpgrade() const
{
    return m_cfp1 < m_link.scope.Get(CounterId::CFP1);
}

bool
OffNetworkPrivateType::MayRepeatCancel() const
{
    return m_cfp6 < m_link.scope.Get(CounterId::CFP6);
}

bool
OffNetworkPrivateType::OffersEmergency(const Input& request) const
{
    return AsksForEmergency(request) && request.media;
}

bool
OffNetworkPrivateType::AsksForEmergency(const Input& request) const
{
    return request.message.callType == MonpCallType::EMERGENCY_PRIVATE_CALL;
}

void
OffNetworkPrivateType::StartTfp8()
{
    if (!m_tfp8.IsRunning())
    {
        m_tfp8.Start();
    }
}

void
OffNetworkPrivateType::Upgrade()
{
    m_link.Describe();
    m_link.packetPriority = Priority::EMERGENCY;
    SetType(Priority::EMERGENCY);
    m_link.media->SetPriority(Priority::EMERGENCY,
                              true); // The user's own upgrade also protects the user's burst.
    m_cfp1 = 0;
    SendUpgrade();
    m_tfp6.Stop();
}

void
OffNetworkPrivateType::SendUpgrade()
{
    m_link.isCaller = true; // Also in a repetition, since the peer's upgrade may have crossed it
    m_link.SendRequest(MonpCommencement::AUTOMATIC, m_type);
    ++m_cfp1;
    m_tfp1.Start();
}

void
OffNetworkPrivateType::CompleteUpgrade(const Input& accept)
{
    AcknowledgeAccept();
    m_tfp1.Stop();
    StartTfp8();
    if (accept.media)
    {
        m_link.media->SetPeer(*accept.media, m_link.srtpBytes);
    }
}

void
OffNetworkPrivateType::GiveUpUpgrade()
{
    NS_LOG_INFO(m_link.peer.name << " does not answer an upgrade");
    m_onNoResponse(TFP1_EXPIRES);
}

void
OffNetworkPrivateType::FollowUpgrade(const Input& request)
{
    m_link.Describe();
    m_link.packetPriority = Priority::EMERGENCY;
    m_tfp6.Stop();
    StartTfp8();
    AcceptUpgrade(request);
    SetType(Priority::EMERGENCY);
}

void
OffNetworkPrivateType::AcceptUpgrade(const Input& request)
{
    m_link.isCaller = false;
    m_link.media->SetPeer(request.media.value(), m_link.srtpBytes);
    m_link.SendAccept();
}

void
OffNetworkPrivateType::RejectUpgrade(const Input& request)
{
    MonpMessage reject = request.message;
    reject.type = MonpType::PRIVATE_CALL_REJECT;
    reject.reason = m_link.Disclose(MonpReason::MEDIA_FAILURE);
    m_link.Send(reject);
}

void
OffNetworkPrivateType::Cancel()
{
    StopTimers();
    m_cfp6 = 0;
    SendCancel();
    SetType(Priority::NORMAL);
}

void
OffNetworkPrivateType::SendCancel()
{
    m_link.Send(MonpType::PRIVATE_CALL_EMERGENCY_CANCEL);
    ++m_cfp6;
    m_tfp6.Start();
}

void
OffNetworkPrivateType::CompleteCancel()
{
    m_tfp6.Stop();
    m_link.packetPriority = Priority::NORMAL;
}

void
OffNetworkPrivateType::GiveUpCancel()
{
    NS_LOG_INFO(m_link.peer.name << " does not answer the cancellation of an emergency");
    m_onNoResponse(TFP6_EXPIRES);
}

void
OffNetworkPrivateType::FollowCancel(const Input& cancel)
{
    MonpMessage ack = m_link.Compose(MonpType::PRIVATE_CALL_EMERGENCY_CANCEL_ACK);
    ack.callee = m_link.service.GetProfile().id;
    ack.caller = cancel.message.caller;
    m_link.Send(ack);
    Downgrade();
}

void
OffNetworkPrivateType::Downgrade()
{
    m_tfp1.Stop();
    m_tfp8.Stop();
    m_link.packetPriority = Priority::NORMAL;
    SetType(Priority::NORMAL);
}

void
OffNetworkPrivateType::AcknowledgeAccept()
{
    m_link.Send(MonpType::PRIVATE_CALL_ACCEPT_ACK);
}

void
OffNetworkPrivateType::StopTimers()
{
    m_tfp1.Stop();
    m_tfp6.Stop();
    m_tfp8.Stop();
}

void
OffNetworkPrivateType::SetType(Priority type)
{
    m_type = type;
    m_link.media->SetPriority(type);
}

} // namespace ns3::mcptt
