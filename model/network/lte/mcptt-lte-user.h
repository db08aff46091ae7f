// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_LTE_USER_H
#define MCPTT_LTE_USER_H

#include "ns3/mcptt-lte-settings.h"

#include "ns3/lte-ue-rrc.h"

#include <functional>
#include <vector>

namespace ns3
{
class LteHelper;
class LteUeNetDevice;
} // namespace ns3

namespace ns3::mcptt
{

struct Dscps;

/// One user's LTE device: its radio settings, its bearers, its attachment, and a watch on its link
/// that throws RunError from the event in which the link is lost.
class LteUser
{
  public:
    /// The device must already have its IP address. The user counts as lost when its RSRP falls
    /// below `minReceivedPower` (dBm).
    LteUser(std::string name,
            Ptr<LteUeNetDevice> device,
            const LteSettings& settings,
            double minReceivedPower);
    ~LteUser();
    LteUser(const LteUser&) = delete;
    LteUser& operator=(const LteUser&) = delete;

    /// Camps on a cell, and connects `wait` after the cell's system information arrives.
    void Attach(LteHelper& lte, uint16_t cellId, Time wait, const Dscps& dscps);
    /// Calls `start` now if the user is attached, and otherwise from ns-3's RRC when it is.
    void WhenAttached(std::function<void()> start);

    /// Whether all its bearers are up.
    bool IsAttached() const;
    uint16_t GetCellId() const;

    const std::string& GetName() const
    {
        return m_name;
    }

  private:
    void Connect();
    void OnSystemInformation(uint64_t imsi, uint16_t cellId, uint16_t rnti);
    void OnBearer(uint64_t imsi, uint16_t cellId, uint16_t rnti, uint8_t bearer);
    void OnState(uint64_t imsi,
                 uint16_t cellId,
                 uint16_t rnti,
                 LteUeRrc::State from,
                 LteUeRrc::State to);
    void OnMeasurement(uint16_t rnti,
                       uint16_t cellId,
                       double rsrp,
                       double rsrq,
                       bool serving,
                       uint8_t carrier);
    [[noreturn]] void Lose(const std::string& cause) const;

    std::string m_name;
    Ptr<LteUeNetDevice> m_device;
    double m_minReceivedPower;
    Time m_wait;
    bool m_connecting = false;
    uint32_t m_bearersCreated = 0;
    std::vector<std::function<void()>> m_starts;
};

} // namespace ns3::mcptt

#endif // MCPTT_LTE_USER_H
