// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-floor-arbiter.h"
#include "ns3/mcptt-floor-interface.h"

#include <utility>

// Joining, leaving, and the start and release of a call (TS 24.380 clauses 6.3.2 and 6.3.3).

namespace ns3::mcptt
{

void
FloorArbiter::Expect()
{
    ++m_expected;
}

void
FloorArbiter::Join(FloorInterface& user, bool initiator, const FloorRequest* request)
{
    --m_expected;
    m_session.Add(user);
    m_hadCompany = m_hadCompany || m_session.GetMembers().size() > 1 || MustDrain();
    if (!m_session.GetRules().floorControl || IsReleased())
    {
        return;
    }
    if (initiator && IsReserved())
    {
        if (request && user.MayTalk() && AwaitsFirstMember() && !m_session.GetRules().buffering)
        {
            m_deferred = *request;
            user.Initiate(nullptr);
        }
        else
        {
            Start([&] { user.Initiate(request); });
        }
        return;
    }
    // The initiator's request comes first. If it starts floor control, that tells the newcomer all.
    const bool wasReserved = IsReserved();
    user.Initiate(nullptr);
    EndWaitForFirstMember();
    if (request)
    {
        user.RequestAtSetUp(*request);
    }
    else if (!wasReserved)
    {
        user.SendStatus();
    }
}

void
FloorArbiter::Leave(FloorInterface& user)
{
    if (!user.IsMember())
    {
        --m_expected;
    }
    else
    {
        const bool talker = m_session.Holds(user, FloorSlot::GENERAL);
        const bool overrider = m_session.Holds(user, FloorSlot::DUAL);
        m_session.Remove(user);
        Withdraw(user);
        if (talker)
        {
            m_machine.Fire(CLIENT_RELEASE);
        }
        if (overrider)
        {
            m_dual.Fire(DualFloor::CLIENT_RELEASE);
        }
    }
    EndWaitForFirstMember();
    CompleteRelease();
}

void
FloorArbiter::Close()
{
    Release();
    m_closed = true;
    CompleteRelease();
}

void
FloorArbiter::CompleteRelease()
{
    if (m_closed && m_expected == 0 && m_session.GetMembers().empty())
    {
        m_dual.Fire(DualFloor::CALL_RELEASE_2);
        m_machine.Fire(CALL_RELEASE_2);
    }
}

void
FloorArbiter::Withdraw(const FloorInterface& user)
{
    m_queue.Remove(user);
    m_queue.AnnounceChanges();
    if (IsDeferred(user))
    {
        StartWithoutInitiator();
    }
}

void
FloorArbiter::StartWithoutInitiator()
{
    if (IsReserved() && !m_closed && m_session.GetRules().floorControl)
    {
        m_deferred.reset();
        Start([] {});
    }
}

void
FloorArbiter::Release()
{
    if (m_closed)
    {
        return;
    }
    m_deferred.reset();
    m_queue = {};
    m_machine.Fire(CALL_RELEASE_1);
    m_dual.Fire(DualFloor::CALL_RELEASE_1);
    for (FloorInterface* member : m_session.GetMembers())
    {
        member->Release();
    }
}

bool
FloorArbiter::IsDeferred(const FloorInterface& user) const
{
    return m_deferred && m_deferred->user == &user;
}

bool
FloorArbiter::AwaitsFirstMember() const
{
    // One constituent of a temporary group may have listeners of its own.
    return !m_hadCompany && m_expected > 0 && !m_session.GetRules().temporary;
}

void
FloorArbiter::Start(const std::function<void()>& serveInitiator)
{
    m_machine.Fire(CALL_INITIALISED);
    serveInitiator();
    if (m_machine.In(IDLE))
    {
        m_machine.Fire(ENTERED_IDLE);
    }
    ServeOutranking();
}

void
FloorArbiter::EndWaitForFirstMember()
{
    if (AwaitsFirstMember())
    {
        return;
    }
    if (const auto request = std::exchange(m_deferred, {}))
    {
        Start([&] { Fire(REQUEST, {request->user, nullptr, nullptr, &*request}); });
    }
    else if (m_hadCompany)
    {
        m_buffer.Resume();
    }
    else
    {
        m_buffer.Clear(); // Everyone has refused
        m_machine.Fire(BUFFER_EMPTY);
    }
}

} // namespace ns3::mcptt
