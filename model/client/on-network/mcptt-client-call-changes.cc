// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-client-call.h"
#include "ns3/mcptt-on-network-service.h"
#include "ns3/mcptt-resource-priority.h"

// Requests within an established call (TS 24.379 clauses 10.1.1.2.1.3 to 6 and 11.1.1.2.1.3 to 5).

namespace ns3::mcptt
{

void
ClientCall::ChangePriority(const CallPriority::Wish& wish)
{
    m_nextChange = wish;
    SendNextChange();
}

void
ClientCall::FollowPriority()
{
    m_media.SetPriority(GetEmergencyStates()->GetPriority());
}

void
ClientCall::SendNextChange()
{
    if (!m_nextChange || m_changing || !IsEstablished())
    {
        return;
    }
    const CallPriority::Wish wish = *std::exchange(m_nextChange, std::nullopt);
    if (!m_priority.BeginChange(wish))
    {
        return;
    }
    m_changing = true;
    FollowPriority();
    const bool forFloor = wish.priority != Priority::NORMAL && m_media.WantsFloor();
    SipMessage content;
    McpttInfo info;
    Identify(info);
    if (!m_priority.Complete(content, info) && forFloor &&
        m_service.GetProfile().allowLocationWhenTalking)
    {
        m_service.AddLocation(content, false);
    }
    AddInfo(content, info);
    const uint32_t request =
        wish.priority != Priority::NORMAL ? m_service.GetEmergency().GetUnanswered().NoteSent() : 0;
    Reinvite(std::move(content), forFloor, [this, request](const SipMessage& response) {
        m_service.GetEmergency().GetUnanswered().NoteResponse(request, response);
        m_changing = false;
        m_priority.Conclude(response);
        FollowPriority();
        SendNextChange();
    });
}

void
ClientCall::Reinvite(SipMessage content, bool implicitRequest, SipResponseHandler onResponse)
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
ClientCall::Renegotiate(const SipMessage& request, SipResponder responder)
{
    const auto offer = MediaOf(request);
    if (!offer || !IsEstablished()) // The key in the answer may still be being checked.
    {
        responder.Respond(offer ? 491 : 488);
        return;
    }
    GetEmergencyStates()->TakeNews(InfoOf(request).value_or(McpttInfo()));
    FollowPriority();
    if (request.GetMethod() == "UPDATE") // Clause 6.3.3.1.8
    {
        const auto corrected = ResourcePriorityOf(request, m_service.GetDirectory().service);
        m_media.SetPriority(corrected.value_or(GetEmergencyStates()->GetPriority()));
    }
    responder.Respond(AnswerTo(request, *offer));
}

/// RFC 6086 clause 4.2.2, and clauses 6.2.8.1.13 and 6.2.8.3.7.
void
ClientCall::OnInfo(const SipMessage& request, SipResponder& responder)
{
    const bool known = request.HasToken("Info-Package", INFO_PACKAGE);
    responder.Respond(known ? 200 : 469);
    if (const auto info = InfoOf(request); info && known)
    {
        GetEmergencyStates()->TakeVerdict(*info);
        OnInformed(*info);
        FollowPriority();
    }
}

} // namespace ns3::mcptt
