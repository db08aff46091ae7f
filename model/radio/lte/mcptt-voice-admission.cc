// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-voice-admission.h"

#include "ns3/mcptt-cell-scheduler.h"
#include "ns3/mcptt-radio-access.h"

#include <algorithm>
#include <cmath>

namespace ns3::mcptt
{

namespace
{

constexpr uint32_t SUBFRAMES_PER_FRAME = 20;
constexpr Subframe RETRY_TIME = 1000;
/// A bearer that has carried no voice for so long may be taken back.
constexpr Subframe UNUSED_TIME = 30'000;

} // namespace

VoiceAdmission::VoiceAdmission(LinkBudget& links,
                               size_t cells,
                               size_t users,
                               uint32_t blocks,
                               const FastLteFeatures& features)
    : m_links(links),
      m_blocks(blocks),
      m_compression(features.headerCompression),
      m_cells(cells),
      m_bearers(users)
{
    const double share = features.admissionShare *
                         (features.priorityOverBackground ? 1 : 1 - features.backgroundLoad);
    for (uint32_t cell = 0; cell < cells; ++cell)
    {
        m_cells[cell].capacity = static_cast<uint32_t>(
            std::lround(share * (1 - features.GetMbsfnShare(cell)) * blocks * SUBFRAMES_PER_FRAME));
    }
}

const char*
VoiceAdmission::Check(const RadioPacket& frame, Subframe now)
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
        cell.reserved -= bearer.cost;
    }
    bearer.nextAttempt = 0;
}

template <typename Condition>
void
VoiceAdmission::MakeRoom(CellBearers& cell,
                         uint32_t cost,
                         const char* refusal,
                         Subframe nextAttempt,
                         Condition yields)
{
    for (size_t place = cell.users.size(); place-- > 0 && cell.reserved + cost > cell.capacity;)
    {
        const uint32_t user = cell.users[place];
        if (yields(m_bearers[user]))
        {
            Release(user);
            m_bearers[user].refusal = refusal;
            m_bearers[user].nextAttempt = nextAttempt;
        }
    }
}

void
VoiceAdmission::Admit(const RadioPacket& frame, Subframe now)
{
    Release(frame.user);
    Bearer& bearer = m_bearers[frame.user];
    const RadioUser& user = m_links.Adapt(frame.user);
    const uint32_t step = BlockGroupSize(m_blocks);
    const uint32_t sizeIndex = user.flows[DOWNLINK].link.sizeIndex;
    const LinkAdaptation& sizes = m_links.GetAdaptation(DOWNLINK);
    const uint32_t bytes =
        RadioAccess::BytesOnAir(*frame.datagram, m_compression) + CellScheduler::HEADER_BYTES;
    bearer.cost = bytes / sizes.GetBytes(sizeIndex, m_blocks) * m_blocks;
    uint32_t rest = step;
    while (rest < m_blocks &&
           sizes.GetBytes(sizeIndex, rest) < bytes % sizes.GetBytes(sizeIndex, m_blocks))
    {
        rest += step;
    }
    bearer.cost += rest;

    CellBearers& cell = m_cells[user.cell];
    MakeRoom(cell, bearer.cost, nullptr, 0, [now](const Bearer& other) {
        return now - other.lastUsed > UNUSED_TIME;
    });
    if (bearer.priority)
    {
        MakeRoom(cell, bearer.cost, "pre-empted", now + RETRY_TIME, [](const Bearer& other) {
            return !other.priority;
        });
    }
    if (cell.reserved + bearer.cost > cell.capacity)
    {
        bearer.refusal = "not admitted";
        bearer.nextAttempt = now + RETRY_TIME;
        return;
    }
    bearer.cell = user.cell;
    cell.reserved += bearer.cost;
    cell.users.push_back(frame.user);
}

} // namespace ns3::mcptt
