// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-voice-admission.h"

#include "ns3/mcptt-radio-access.h"

#include "ns3/log.h"

#include <algorithm>
#include <cmath>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttVoiceAdmission");

namespace
{

/// A user who has been refused asks again after this time.
constexpr int64_t RETRY_MS = 1000;
/// A bearer that has carried no voice for so long may be taken back.
constexpr int64_t UNUSED_MS = 30'000;

} // namespace

VoiceAdmission::VoiceAdmission(const AirInterface& air,
                               LinkBudget& links,
                               size_t cells,
                               size_t users,
                               const CellularFeatures& features)
    : m_links(links),
      m_carrier(air.GetCarrier()),
      m_retryTime(air.ToSlots(MilliSeconds(RETRY_MS))),
      m_unusedTime(air.ToSlots(MilliSeconds(UNUSED_MS))),
      m_compression(features.headerCompression),
      m_cells(cells),
      m_bearers(users)
{
    const double share = features.admissionShare *
                         (features.priorityOverBackground ? 1 : 1 - features.backgroundLoad);
    const double slots =
        static_cast<double>(air.ToSlots(MilliSeconds(VOICE_PERIOD_MS))) * air.GetShare(DOWNLINK);
    for (uint32_t cell = 0; cell < cells; ++cell)
    {
        const double unicast = 1 - (features.Broadcasts(cell) ? air.GetBroadcastShare() : 0);
        m_cells[cell].capacity =
            static_cast<uint32_t>(std::lround(share * unicast * m_carrier.blocks * slots));
    }
}

const char*
VoiceAdmission::Check(const RadioPacket& frame, Slot now)
{
    Bearer& bearer = m_bearers[frame.user];
    const bool raised = frame.bearer == PRIORITY_MEDIA_BEARER && !bearer.priority;
    bearer.priority = frame.bearer == PRIORITY_MEDIA_BEARER;
    bearer.lastUsed = now;
    if (bearer.cell != m_links.GetUser(frame.user).cell && (raised || now >= bearer.nextAttempt))
    {
        Admit(frame, now);
    }
    return bearer.cell ? nullptr : bearer.refusal;
}

void
VoiceAdmission::Release(uint32_t user)
{
    Bearer& bearer = m_bearers[user];
    if (bearer.cell)
    {
        CellBearers& cell = m_cells[*std::exchange(bearer.cell, std::nullopt)];
        cell.users.erase(std::find(cell.users.begin(), cell.users.end(), user));
        NS_ASSERT(cell.reserved >= bearer.cost);
        cell.reserved -= bearer.cost;
    }
    bearer.nextAttempt = 0;
}

template <typename Condition>
void
VoiceAdmission::MakeRoom(CellBearers& cell,
                         uint32_t cost,
                         const char* refusal,
                         Slot nextAttempt,
                         Condition yields)
{
    for (size_t place = cell.users.size(); place-- > 0 && cell.reserved + cost > cell.capacity;)
    {
        const uint32_t user = cell.users[place];
        if (yields(m_bearers[user]))
        {
            NS_LOG_INFO("User " << user << " loses its bearer: " << (refusal ? refusal : "unused"));
            Release(user);
            m_bearers[user].refusal = refusal;
            m_bearers[user].nextAttempt = nextAttempt;
        }
    }
}

void
VoiceAdmission::Admit(const RadioPacket& frame, Slot now)
{
    Release(frame.user);
    Bearer& bearer = m_bearers[frame.user];
    const RadioUser& user = m_links.Adapt(frame.user);
    const uint32_t step = m_carrier.channels[DOWNLINK].blockStep;
    const uint32_t sizeIndex = user.flows[DOWNLINK].link.sizeIndex;
    const BlockSizes& sizes = m_carrier.channels[DOWNLINK].sizes;
    const uint32_t bytes =
        RadioAccess::BytesOnAir(*frame.datagram, m_compression) + m_carrier.headerBytes;
    bearer.cost = bytes / sizes.GetBytes(sizeIndex, m_carrier.blocks) * m_carrier.blocks;
    uint32_t rest = step;
    while (rest < m_carrier.blocks &&
           sizes.GetBytes(sizeIndex, rest) < bytes % sizes.GetBytes(sizeIndex, m_carrier.blocks))
    {
        rest += step;
    }
    bearer.cost += rest;

    CellBearers& cell = m_cells[user.cell];
    MakeRoom(cell, bearer.cost, nullptr, 0, [this, now](const Bearer& other) {
        return now - other.lastUsed > m_unusedTime;
    });
    if (bearer.priority)
    {
        MakeRoom(cell, bearer.cost, "pre-empted", now + m_retryTime, [](const Bearer& other) {
            return !other.priority;
        });
    }
    if (cell.reserved + bearer.cost > cell.capacity)
    {
        NS_LOG_INFO("Cell " << user.cell + 1 << " refuses user " << frame.user << " a bearer of "
                            << bearer.cost << " blocks; " << cell.reserved << " of "
                            << cell.capacity << " are reserved");
        bearer.refusal = "not admitted";
        bearer.nextAttempt = now + m_retryTime;
        return;
    }
    bearer.cell = user.cell;
    cell.reserved += bearer.cost;
    cell.users.push_back(frame.user);
}

} // namespace ns3::mcptt
