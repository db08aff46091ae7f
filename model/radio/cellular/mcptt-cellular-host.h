// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_CELLULAR_HOST_H
#define MCPTT_CELLULAR_HOST_H

#include "ns3/mcptt-cellular-radio.h"
#include "ns3/mcptt-mbms-access.h"

namespace ns3::mcptt
{

/// The Transport of a user or of a function on the fast radio.
class CellularHost : public Transport, public MbmsAccess
{
  public:
    static constexpr uint32_t FIRST_ADDRESS = 0x0A000001; // 10.0.0.1

    CellularHost(CellularRadio& network, std::optional<uint32_t> user);
    ~CellularHost() override;

    MbmsAccess* GetMbmsAccess() override
    {
        return this;
    }

    bool HasMbms() const override;

    using Transport::Deliver;
    using Transport::Prefetch;
    using Transport::PREFETCH_STEPS;

  private:
    void Transmit(const DatagramPtr& datagram,
                  const Endpoint& from,
                  const Endpoint& to,
                  TrafficClass traffic) override;
    void RequestAddress() override;
    void OnOpen(const Endpoint& local) override;
    void OnClose(const Endpoint& local) override;
    void OnLastMediaClose() override;

    Ptr<CellularRadio> m_network;
    std::optional<uint32_t> m_user;
};

} // namespace ns3::mcptt

#endif // MCPTT_CELLULAR_HOST_H
