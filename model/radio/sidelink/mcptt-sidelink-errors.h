// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SIDELINK_ERRORS_H
#define MCPTT_SIDELINK_ERRORS_H

#include <array>
#include <cstdint>

// Block errors on the sidelink. The curves are fitted to the link-level results for AWGN and one
// antenna that the National Institute of Standards and Technology (NIST) published with NISTIR
// 8157.

namespace ns3::mcptt
{

/// Each transport block is sent this many times (TS 36.213 clause 14.1.1).
inline constexpr uint32_t SIDELINK_TRANSMISSIONS = 4;

/// The error rate of one transmission of the control channel.
double GetControlErrorRate(double sinrDb);
/// The error rate of a transport block after 1 to 4 transmissions at this SINR.
double GetDataErrorRate(uint32_t mcs, uint32_t transmissions, double sinrDb);

/// What a receiver has gathered of one transport block. Unequal SINRs count by the exponential
/// effective SINR mapping, which leaves equal ones as they are.
class SoftBuffer
{
  public:
    explicit SoftBuffer(uint32_t mcs);

    /// Adds a transmission, by the linear SINR of each of its resource blocks.
    void Add(const double* sinrs, uint32_t blocks);
    /// The error rate with the best choice among the transmissions so far, or 1 if there are none.
    double GetErrorRate() const;

  private:
    uint32_t m_mcs;
    double m_beta;
    uint32_t m_count = 0;
    /// The share of each transmission's information that is missing, in rising order.
    std::array<double, SIDELINK_TRANSMISSIONS> m_missing{};
};

} // namespace ns3::mcptt

#endif // MCPTT_SIDELINK_ERRORS_H
