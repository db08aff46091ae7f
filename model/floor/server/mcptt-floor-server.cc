// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-floor-server.h"

#include "ns3/mcptt-error.h"
#include "ns3/mcptt-floor-arbiter.h"
#include "ns3/mcptt-floor-interface.h"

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
    // A user who is talking already goes on with the same SSRC.
    for (const FloorSlot slot : {FloorSlot::GENERAL, FloorSlot::DUAL})
    {
        if (session.Holds(interface, slot))
        {
            answer.floor->ssrc = session.GetGrant(slot)->request.audioSsrc;
        }
    }
    FloorRequest request = interface.MakeRequest(UINT8_MAX);
    request.audioSsrc = answer.floor->ssrc;
    return request;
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

/// A client that takes part in the call itself, and not through a non-controlling function.
class DirectParticipant final : public LegMedia, private FloorChannel::Receiver
{
  public:
    DirectParticipant(FloorArbiter& arbiter, Transport& transport, FloorUser user)
        : m_arbiter(arbiter),
          m_channel(m_arbiter.GetSession(), transport, *this),
          m_interface(m_arbiter, m_channel, std::move(user))
    {
    }

    void Close() override
    {
        m_interface.Close();
        m_channel.Close();
    }

    MediaDescription Offer() const override
    {
        return m_channel.Offer(m_interface.GetUser());
    }

    void Accept(const MediaDescription& answer) override
    {
        m_channel.SetPeer(answer, m_interface.GetUser());
        m_interface.Join(false, nullptr);
    }

    MediaDescription Answer(const MediaDescription& offer, Role role) override
    {
        MediaDescription answer = Renegotiate(offer);
        const auto request =
            TakeImplicitRequest(offer, answer, m_interface, m_arbiter.GetSession());
        m_interface.Join(role == Role::INITIATOR, request ? &*request : nullptr);
        if (request)
        {
            answer.floor->granted = offer.floor->granted && HoldsFloor();
            if (NeedsExplicitRequest(*request, m_arbiter))
            {
                answer.floor->implicitRequest = false; // Clause 14.3.5
                answer.floor->ssrc.reset();
            }
        }
        return answer;
    }

    MediaDescription Renegotiate(const MediaDescription& offer) override
    {
        return m_channel.Answer(offer, m_interface.GetUser());
    }

    MediaDescription Upgrade(const MediaDescription& offer, Priority priority) override
    {
        SetPriority(priority);
        MediaDescription answer = Renegotiate(offer);
        if (const auto request =
                TakeImplicitRequest(offer, answer, m_interface, m_arbiter.GetSession()))
        {
            m_interface.RequestOnUpgrade(*request);
        }
        return answer;
    }

    void SetPriority(Priority priority) override
    {
        m_interface.SetPriority(priority);
    }

    bool HoldsFloor() const override
    {
        return m_interface.HoldsFloor();
    }

    void RequestPrivacy() override
    {
        m_interface.GetUser().privacy = true;
    }

  private:
    bool IsListening() const override
    {
        return m_interface.IsMember() && !m_arbiter.IsReleased();
    }

    void Receive(const FloorMessage& message) override
    {
        m_interface.Receive(message);
    }

    void ReceiveVoice(const DatagramPtr& packet, uint32_t /* ssrc */) override
    {
        const FloorSession& session = m_arbiter.GetSession();
        if (session.GetRules().floorControl)
        {
            m_interface.ReceiveVoice(packet);
            return;
        }
        for (const FloorInterface* member : session.GetMembers())
        {
            if (member != &m_interface && !m_interface.GetUser().receiveOnly)
            {
                const auto listener = member->GetChannel().GetMediaDestination();
                listener.port->Send(listener.peer, packet);
            }
        }
    }

    FloorArbiter& m_arbiter;
    FloorChannel m_channel;
    FloorInterface m_interface;
};

} // namespace

FloorServer::FloorServer(const Scope& scope,
                         Transport& transport,
                         const FloorRules& rules,
                         std::function<void()> onInactivity)
    : m_arbiter(std::make_unique<FloorArbiter>(scope, rules, std::move(onInactivity))),
      m_transport(&transport)
{
}

FloorServer::~FloorServer() = default;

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
    return std::make_unique<DirectParticipant>(*m_arbiter, *m_transport, std::move(user));
}

void
FloorServer::SetPriority(Priority priority)
{
    m_arbiter->GetSession().SetPriority(priority);
}

void
FloorServer::StartWithoutInitiator()
{
    m_arbiter->GetSetUp().StartWithoutInitiator();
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
