// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-floor-server.h"

#include "ns3/mcptt-error.h"
#include "ns3/mcptt-floor-arbiter.h"
#include "ns3/mcptt-floor-interface.h"

#include <algorithm>

namespace ns3::mcptt
{
namespace
{

/// The offer's implicit floor request, which the answer then confirms (clauses 14.3.5 and 14.3.6).
std::optional<FloorRequest>
TakeImplicitRequest(const MediaDescription& offer,
                    MediaDescription& answer,
                    FloorInterface& interface,
                    const FloorSession& session)
{
    if (!answer.floor || !offer.floor->implicitRequest)
    {
        return std::nullopt;
    }
    answer.floor->implicitRequest = true;
    answer.floor->ssrc = session.ChooseAudioSsrc(offer.audioSsrc);
    // One who is talking already goes on with the same SSRC.
    for (const FloorSlot slot : {FloorSlot::GENERAL, FloorSlot::DUAL})
    {
        if (session.Holds(interface, slot))
        {
            answer.floor->ssrc = session.GetGrant(slot)->request.audioSsrc;
        }
    }
    return interface.MakeImplicitRequest(*answer.floor->ssrc);
}

/// Whether a joiner got only Floor Taken, although a Floor Request might pre-empt
/// (clause 6.3.5.2.2, note 5). If the answer confirmed its implicit request, it would wait for T101
/// before asking.
bool
NeedsExplicitRequest(const FloorRequest& request, FloorArbiter& arbiter)
{
    const FloorSession& session = arbiter.GetSession();
    return session.GetGrant(FloorSlot::GENERAL) && !request.user->HoldsFloor() &&
           !arbiter.GetQueue().Find(*request.user) &&
           (request.rank > FloorRank::ORDINARY || session.GetRules().audioCutIn);
}

} // namespace

FloorServer::Participant::Participant(std::shared_ptr<FloorArbiter> arbiter,
                                      Transport& transport,
                                      FloorUser user)
    : m_arbiter(std::move(arbiter)),
      m_interface(std::make_unique<FloorInterface>(*m_arbiter, transport, std::move(user)))
{
}

FloorServer::Participant::~Participant() = default;

void
FloorServer::Participant::Close()
{
    m_interface->Close();
}

MediaDescription
FloorServer::Participant::Offer() const
{
    return m_interface->Offer();
}

void
FloorServer::Participant::Accept(const MediaDescription& answer)
{
    m_interface->SetPeer(answer);
    m_interface->Join(false, nullptr);
}

MediaDescription
FloorServer::Participant::Answer(const MediaDescription& offer, Role role)
{
    MediaDescription answer = Renegotiate(offer);
    const auto request = TakeImplicitRequest(offer, answer, *m_interface, m_arbiter->GetSession());
    m_interface->Join(role == Role::INITIATOR, request ? &*request : nullptr);
    if (request)
    {
        answer.floor->granted = offer.floor->granted && m_interface->HoldsFloor();
        if (NeedsExplicitRequest(*request, *m_arbiter))
        {
            answer.floor->implicitRequest = false; // Clause 14.3.5
            answer.floor->ssrc.reset();
        }
    }
    return answer;
}

MediaDescription
FloorServer::Participant::Renegotiate(const MediaDescription& offer)
{
    return m_interface->Answer(offer);
}

MediaDescription
FloorServer::Participant::Upgrade(const MediaDescription& offer, Priority priority)
{
    SetPriority(priority);
    MediaDescription answer = Renegotiate(offer);
    if (const auto request =
            TakeImplicitRequest(offer, answer, *m_interface, m_arbiter->GetSession()))
    {
        m_interface->RequestOnUpgrade(*request);
    }
    return answer;
}

bool
FloorServer::Participant::HoldsFloor() const
{
    return m_interface->HoldsFloor();
}

void
FloorServer::Participant::RequestPrivacy()
{
    m_interface->RequestPrivacy();
}

void
FloorServer::Participant::SetPriority(Priority priority)
{
    m_interface->SetPriority(priority);
}

FloorServer::FloorServer(const Scope& scope,
                         Transport& transport,
                         const FloorRules& rules,
                         std::function<void()> onInactivity)
    : m_transport(&transport)
{

    m_arbiter = std::make_shared<FloorArbiter>(scope, rules, std::move(onInactivity));
}

FloorServer::~FloorServer()
{
    Close();
}

void
FloorServer::Close()
{
    m_arbiter->Close();
}

std::unique_ptr<FloorServer::Participant>
FloorServer::AddParticipant(FloorUser user)
{
    if (user.mcpttId.size() > UINT8_MAX)
    {
        throw InputError("the MCPTT ID " + user.mcpttId +
                         " is longer than the 255 bytes that Floor Taken can carry");
    }
    return std::unique_ptr<Participant>(new Participant(m_arbiter, *m_transport, std::move(user)));
}

void
FloorServer::SetPriority(Priority priority)
{
    m_arbiter->GetSession().SetPriority(priority);
}

void
FloorServer::StartWithoutInitiator()
{
    m_arbiter->StartWithoutInitiator();
}

void
FloorServer::AwaitReturn(const Time& longest)
{
    m_arbiter->AwaitReturn(longest);
}

void
FloorServer::Release()
{
    m_arbiter->Release();
}

} // namespace ns3::mcptt
