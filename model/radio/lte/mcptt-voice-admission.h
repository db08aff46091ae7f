// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_VOICE_ADMISSION_H
#define MCPTT_VOICE_ADMISSION_H

#include "ns3/mcptt-link-budget.h"

namespace ns3::mcptt
{

/// Guaranteed bit rate bearers for voice: a cell admits them up to a share of its downlink, and one
/// of a priority call pre-empts normal ones. A user asks for its bearer with its first frame.
class VoiceAdmission
{
  public:
    VoiceAdmission(LinkBudget& links,
                   size_t cells,
                   size_t users,
                   uint32_t blocks,
                   const FastLteFeatures& features);

    /// Null if the user has a bearer for this frame; otherwise why it is lost.
    const char* Check(const RadioPacket& frame, Subframe now);
    /// The user's last call has ended.
    void Release(uint32_t user);

  private:
    struct Bearer
    {
        std::optional<uint32_t> cell; ///< Empty unless it is admitted
        uint32_t cost = 0;            ///< Resource blocks for each frame
        bool priority = false;
        Subframe lastUsed = LONG_AGO;
        Subframe nextAttempt = 0;
        const char* refusal = nullptr;
    };

    struct CellBearers
    {
        std::vector<uint32_t> users; ///< In the order of admission
        uint32_t reserved = 0;
        uint32_t capacity = 0; ///< Resource blocks in the time of a frame
    };

    void Admit(const RadioPacket& frame, Subframe now);
    /// Takes the bearers for which `yields` is true, the newest first, until `cost` fits.
    template <typename Condition>
    void MakeRoom(CellBearers& cell,
                  uint32_t cost,
                  const char* refusal,
                  Subframe nextAttempt,
                  Condition yields);

    LinkBudget& m_links;
    uint32_t m_blocks;
    bool m_compression;
    std::vector<CellBearers> m_cells;
    std::vector<Bearer> m_bearers;
};

} // namespace ns3::mcptt

#endif // MCPTT_VOICE_ADMISSION_H
