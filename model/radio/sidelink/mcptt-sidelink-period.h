// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SIDELINK_PERIOD_H
#define MCPTT_SIDELINK_PERIOD_H

#include "ns3/mcptt-sidelink-channel.h"
#include "ns3/mcptt-sidelink-errors.h"
#include "ns3/mcptt-square-grid.h"

namespace ns3::mcptt
{

/// The transmissions of one sidelink control period, and what each listener makes of them. Each
/// subframe that has a sender is played by one event at its end. The events keep the period alive.
class SidelinkPeriod : public SimpleRefCount<SidelinkPeriod>
{
  public:
    SidelinkPeriod(const Ptr<SidelinkChannel>& channel, int64_t firstSubframe);

    /// Call it as the period begins.
    void Add(const SidelinkChannel::Grant& grant, const std::vector<uint32_t>& listeners);

  private:
    /// One listener's attempt at one transport block.
    struct Attempt
    {
        explicit Attempt(uint32_t mcs)
            : heard(mcs)
        {
        }

        SoftBuffer heard;
        /// These two record each transmission, so that the cause of a loss can be found.
        std::array<double, SIDELINK_TRANSMISSIONS> snr{};
        std::array<bool, SIDELINK_TRANSMISSIONS> wasSending{};
        double luck = 0; ///< The block is decoded once its error rate is below this
        bool decoded = false;
    };

    struct Listener
    {
        uint32_t station;
        Attempt attempt;
        bool hasControl = false;
        SidelinkLoss controlLoss = SidelinkLoss::WEAK_SIGNAL;
    };

    struct Sender
    {
        SidelinkChannel::Grant grant;
        std::vector<Listener> listeners = {};
        std::vector<SidelinkSegment> block = {}; ///< The transport block on the air
    };

    struct Transmission
    {
        uint32_t sender;
        uint32_t firstBlock;
        uint32_t blocks;
        uint32_t repetition; ///< Of a transport block, from 0
    };

    void Plan(uint32_t subframe, const Transmission& transmission);
    void PlaySubframe(uint32_t subframe);
    void FindInterferers(const std::vector<Transmission>& all, const Transmission& wanted);
    /// Fills m_sinrs, and returns the SNR of a resource block. Both are linear.
    double Measure(const Transmission& wanted, uint32_t station);
    void ReceiveControl(const Transmission& transmission, Listener& listener);
    void ReceiveData(const Transmission& transmission, Listener& listener);
    SidelinkLoss Diagnose(const Attempt& attempt) const;
    bool IsSending(uint32_t station) const;

    Ptr<SidelinkChannel> m_channel;
    const SidelinkPool::Settings& m_settings;
    int64_t m_firstSubframe;
    std::vector<Sender> m_senders;
    std::vector<std::vector<Transmission>> m_plan; ///< By subframe

    // The rest describes the subframe that is being played.
    int64_t m_subframe = 0;
    double m_snrAtNoLoss = 0; ///< Linear, with all power in one resource block
    SquareGrid m_grid;
    std::vector<Transmission> m_interferers;
    std::vector<double> m_sinrs; ///< By resource block of the transmission
    bool m_outshone = false;     ///< One interferer is stronger than the sender
};

} // namespace ns3::mcptt

#endif // MCPTT_SIDELINK_PERIOD_H
