// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SIDELINK_CHANNEL_H
#define MCPTT_SIDELINK_CHANNEL_H

#include "ns3/mcptt-sidelink-net-device.h"
#include "ns3/mcptt-sidelink-pool.h"

#include "ns3/channel.h"
#include "ns3/random-variable-stream.h"

#include <map>
#include <memory>
#include <optional>

// This folder is the LTE sidelink, on which devices reach each other without a network.
//
// - SidelinkNetDevice is one device. Its SidelinkQueue holds its packets, and cuts them into
//   transport blocks.
// - SidelinkChannel has the shared configuration, and starts each control period in which a device
//   has something to send. SidelinkPool says which resources a period has.
// - SidelinkSelector gets each sender's resources from the ResourceSelection policy.
// - SidelinkPeriod then plays the period's subframes, and decides what each listener decodes. It
//   takes the gains from SidelinkPaths, and the error rates from mcptt-sidelink-errors.h.

namespace ns3
{
class PropagationLossModel;
} // namespace ns3

namespace ns3::mcptt
{

class ResourceSelection;
class SidelinkPaths;
class SidelinkSelector;

/// The LTE sidelink of Release 12 and 13 in mode 2, out of coverage. Its attributes are the
/// preconfiguration that all devices share; set them before the first Install(). Only TxPower,
/// NoiseFigure and QueueBytes may change later.
///
///     auto channel = CreateObject<SidelinkChannel>();
///     NetDeviceContainer devices;
///     devices.Add(channel->Install(node)); // The node needs a MobilityModel
///
/// Trace source: Grant.
class SidelinkChannel : public Channel
{
  public:
    /// What one sender chose for one period.
    struct Grant
    {
        uint32_t station; ///< The index of its device
        Mac48Address destination;
        uint32_t controlResource;
        uint32_t pattern; ///< An index into SidelinkPool::GetPatterns()
        uint32_t firstBlock;
        uint32_t blocks;
    };

    static TypeId GetTypeId();

    SidelinkChannel();
    ~SidelinkChannel() override;

    /// Adds a device to the node. Throws InputError if the attributes make no valid pool.
    Ptr<SidelinkNetDevice> Install(const Ptr<Node>& node);
    /// Call it before the first period. Without it, devices choose their resources at random.
    void SetResourceSelection(const Ptr<ResourceSelection>& policy);
    /// The pool that the attributes describe now. Throws InputError if they make none.
    SidelinkPool MakePool() const;
    /// Fixes its random stream and those of PathLoss, and returns how many it reserves.
    int64_t AssignStreams(int64_t stream);

    std::size_t GetNDevices() const override;
    Ptr<NetDevice> GetDevice(std::size_t index) const override;

  private:
    friend class SidelinkNetDevice;
    friend class SidelinkPeriod;

    void DoDispose() override;

    const SidelinkPool& GetPool() const
    {
        return *m_pool;
    }

    /// The noise of a receiver in one resource block (dBm).
    double GetNoise() const;
    void RequestGrant(uint32_t station);
    void BeginPeriod(int64_t firstSubframe);
    /// The stations for which a grant is meant, in rising order.
    std::vector<uint32_t> ListListeners(const Grant& grant);

    double m_bandwidth = 0;
    double m_frequency = 0;
    Time m_period;
    uint32_t m_controlSubframes = 0;
    uint32_t m_controlBlocks = 0;
    uint32_t m_dataBlocks = 0;
    uint32_t m_grantBlocks = 0;
    uint32_t m_widestGrantBlocks = 0;
    uint32_t m_mcs = 0;
    uint32_t m_ktrp = 0;
    double m_txPower = 0;
    double m_noiseFigure = 0;
    uint32_t m_queueBytes = 0;
    Ptr<PropagationLossModel> m_pathLoss;
    bool m_cachePathLoss = true;
    double m_horizon = 0;

    std::unique_ptr<SidelinkPool> m_pool;
    std::unique_ptr<SidelinkPaths> m_paths;
    Ptr<ResourceSelection> m_selection;
    std::unique_ptr<SidelinkSelector> m_selector;
    Ptr<UniformRandomVariable> m_random;
    std::optional<int64_t> m_stream;
    std::vector<Ptr<SidelinkNetDevice>> m_devices;
    std::map<Mac48Address, std::vector<uint32_t>> m_listeners; ///< By own or group address
    uint32_t m_unfiltered = 0;                                 ///< Devices that take all groups
    std::map<int64_t, std::vector<uint32_t>> m_requests;       ///< By the period's first subframe
    TraceSource<const Grant&> m_grantTrace;
};

} // namespace ns3::mcptt

#endif // MCPTT_SIDELINK_CHANNEL_H
