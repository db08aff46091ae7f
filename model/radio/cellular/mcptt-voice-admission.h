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
    VoiceAdmission(const AirInterface& air,
                   LinkBudget& links,
                   size_t cells,
                   size_t users,
                   const CellularFeatures& features);

    /// Returns null if the user has a bearer for this frame, and otherwise why the frame is lost.
    const char* Check(const RadioPacket& frame, Slot now);
    /// Gives up the user's bearer, if it has one.
    void Release(uint32_t user);

  private:
    struct Bearer
    {
        std::optional<uint32_t> cell; ///< Empty unless it is admitted
        uint32_t cost = 0;            ///< Resource blocks for each frame
        bool priority = false;
        Slot lastUsed = LONG_AGO;
        Slot nextAttempt = 0;
        const char* refusal = nullptr;
    };

    struct CellBearers
    {
        std::vector<uint32_t> users; ///< In the order of admission
        uint32_t reserved = 0;
        uint32_t capacity = 0; ///< Resource blocks in the time of a frame
    };

    void Admit(const RadioPacket& frame, Slot now);
    /// Takes the bearers for which `yields` is true, the newest first, until `cost` fits.
    template <typename Condition>
    void MakeRoom(CellBearers& cell,
                  uint32_t cost,
                  const char* refusal,
                  Slot nextAttempt,
                  Condition yields);

    LinkBudget& m_links;
    const Carrier& m_carrier;
    Slot m_retryTime;
    Slot m_unusedTime;
    bool m_compression;
    std::vector<CellBearers> m_cells;
    std::vector<Bearer> m_bearers;
};

} // namespace ns3::mcptt

#endif // MCPTT_VOICE_ADMISSION_H
