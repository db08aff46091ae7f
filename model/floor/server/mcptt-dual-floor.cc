// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-dual-floor.h"

#include "ns3/mcptt-floor-interface.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttDualFloor");

// clang-format off
const DualFloor::DualMachine::Table DualFloor::TABLE{
    "floor server dual",
    {"Start-stop", "D: Floor Taken", "Releasing"},
    {"R: Floor Request", "R: media", "R: Floor Release", "R: client release", "T11 expired",
     "T12 expired", "Terminate", "call release 1", "call release 2"},
    {
        // from      event           guard   action                      to          clause
        {START_STOP, REQUEST,        ALWAYS, &DualFloor::Grant,          TAKEN,      "6.3.6.2.2"},
        {TAKEN,      T11_EXPIRY,     ALWAYS, &DualFloor::End,            START_STOP, "6.3.6.3.3"},
        {TAKEN,      T12_EXPIRY,     ALWAYS, &DualFloor::Revoke,         START_STOP, "6.3.6.3.4"},
        {TAKEN,      RTP,            ALWAYS, &DualFloor::Distribute,     STAY,       "6.3.6.3.5"},
        {TAKEN,      RELEASE,        ALWAYS, &DualFloor::End,            START_STOP, "6.3.6.3.6"},
        {TAKEN,      REQUEST,        ALWAYS, &DualFloor::RepeatGranted,  STAY,       "6.3.6.3.7"},
        {TAKEN,      CLIENT_RELEASE, ALWAYS, &DualFloor::End,            START_STOP, "6.3.6.3.8"},
        {TAKEN,      TERMINATE,      ALWAYS, &DualFloor::StopTimers,     START_STOP, "6.3.6.3.9"},
        {TAKEN,      CALL_RELEASE_1, ALWAYS, &DualFloor::StopTimers,     RELEASING,  "6.3.6.4.2"},
        {RELEASING,  CALL_RELEASE_2, ALWAYS, NO_ACTION,                  START_STOP, "6.3.6.5.2"},
    }};

// clang-format on

DualFloor::DualFloor(FloorSession& session)
    : m_session(session),
      m_machine(*this, session.GetScope(), TABLE, START_STOP),
      m_t11(session.GetScope(), TimerId::T11, [this] { Fire(T11_EXPIRY); }),
      m_t12(session.GetScope(), TimerId::T12, [this] { Fire(T12_EXPIRY); })
{
}

void
DualFloor::Fire(Event event, const FloorInput& input)
{
    if (event == RTP)
    {
        m_machine.FireQuietly(event, input);
    }
    else
    {
        m_machine.Fire(event, input);
    }
}

void
DualFloor::Promote()
{
    m_session.Tell(m_session.MakeIdle(),
                   [this](const auto& user) { return !IsDeafToOverridden(user); });
    FloorMessage taken = m_session.MakeTaken(FloorSlot::DUAL);
    *taken.indicator &= ~FloorIndicator::DUAL_FLOOR;
    m_session.Tell(taken, [this](const auto& user) {
        return !m_session.Hears(user, FloorSlot::DUAL) && !m_session.Owns(user, FloorSlot::DUAL);
    });
    m_session.PromoteDual();
    Fire(TERMINATE);
}

void
DualFloor::Grant(const FloorInput& input)
{
    m_session.Grant(FloorSlot::DUAL, *input.request);
    NS_LOG_INFO(input.request->user->GetUser().mcpttId << " overrides the talker");
    RepeatGranted(input);
    m_session.Tell(m_session.MakeIdle(),
                   [this](const auto& user) { return IsDeafToOverridden(user); });
    m_session.Tell(m_session.MakeTaken(FloorSlot::DUAL),
                   [this](const auto& user) { return m_session.Hears(user, FloorSlot::DUAL); });
    m_t11.Start();
}

void
DualFloor::RepeatGranted(const FloorInput& input)
{
    input.request->user->Send(m_session.MakeGranted(FloorSlot::DUAL));
}

void
DualFloor::Distribute(const FloorInput& input)
{
    if (!m_t12.IsRunning())
    {
        m_t12.Start();
        m_session.GetGrant(FloorSlot::DUAL)->stops =
            Simulator::Now() + m_session.GetScope().Get(TimerId::T12);
    }
    m_t11.Extend();
    m_session.GetDistributor(FloorSlot::DUAL).Send(*input.datagram);
}

void
DualFloor::End()
{
    m_session.EndGrant(FloorSlot::DUAL);
    m_session.Tell(m_session.MakeIdle(FloorSlot::DUAL), [this](const auto& user) {
        return m_session.Hears(user, FloorSlot::DUAL) || m_session.Owns(user, FloorSlot::DUAL);
    });
    RestoreListeners();
}

void
DualFloor::Revoke()
{
    m_session.GetGrant(FloorSlot::DUAL)
        ->request.user->Send(m_session.MakeRevoke(RevokeCause::BURST_TOO_LONG, FloorSlot::DUAL));
    RestoreListeners();
}

void
DualFloor::RestoreListeners()
{
    NS_ASSERT_MSG(m_session.GetGrant(FloorSlot::GENERAL),
                  "dual floor terminates when the overridden talker finishes");
    m_session.Tell(m_session.MakeTaken(FloorSlot::GENERAL),
                   [this](const auto& user) { return IsDeafToOverridden(user); });
    m_session.ClearGrant(FloorSlot::DUAL);
    StopTimers();
}

void
DualFloor::StopTimers()
{
    m_t11.Stop();
    m_t12.Stop();
}

bool
DualFloor::IsDeafToOverridden(const FloorInterface& user) const
{
    return !m_session.Hears(user, FloorSlot::GENERAL) && !m_session.Owns(user, FloorSlot::GENERAL);
}

} // namespace ns3::mcptt
