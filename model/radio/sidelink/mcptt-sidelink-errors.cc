// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-sidelink-errors.h"

#include "ns3/mcptt-transport-block.h"

#include <algorithm>
#include <cmath>

namespace ns3::mcptt
{
namespace
{

/// The error rate is the upper tail of a normal distribution over the SINR in dB. Each is a
/// least-squares fit to NIST's points.
struct Curve
{
    double At(double sinrDb) const
    {
        return 0.5 * std::erfc((sinrDb - median) / (deviation * std::sqrt(2.0)));
    }

    double median;
    double deviation;
};

constexpr Curve CONTROL{-3.20, 1.166};

/// The curves for data, by MCS and number of transmissions.
constexpr Curve DATA[HIGHEST_MCS + 1][SIDELINK_TRANSMISSIONS] = {
    {{-6.61, 0.742}, {-9.59, 0.735}, {-11.35, 0.724}, {-12.59, 0.743}},
    {{-4.78, 0.609}, {-7.78, 0.609}, {-9.54, 0.607}, {-10.79, 0.606}},
    {{-3.99, 0.546}, {-7.02, 0.551}, {-8.80, 0.546}, {-10.03, 0.561}},
    {{-3.31, 0.528}, {-6.37, 0.509}, {-8.15, 0.513}, {-9.39, 0.522}},
    {{-2.51, 0.494}, {-5.54, 0.469}, {-7.29, 0.469}, {-8.55, 0.473}},
    {{-1.50, 0.416}, {-4.51, 0.423}, {-6.28, 0.414}, {-7.54, 0.430}},
    {{-0.66, 0.380}, {-3.77, 0.371}, {-5.56, 0.383}, {-6.80, 0.390}},
    {{0.36, 0.365}, {-2.94, 0.358}, {-4.79, 0.363}, {-6.03, 0.351}},
    {{1.09, 0.349}, {-2.39, 0.337}, {-4.23, 0.350}, {-5.47, 0.337}},
    {{1.92, 0.339}, {-1.81, 0.314}, {-3.61, 0.323}, {-4.88, 0.314}},
    {{2.64, 0.339}, {-1.43, 0.313}, {-3.18, 0.299}, {-4.50, 0.294}},
    {{3.94, 0.283}, {0.62, 0.258}, {-0.78, 0.240}, {-1.77, 0.229}},
    {{4.56, 0.287}, {1.12, 0.245}, {-0.34, 0.237}, {-1.31, 0.211}},
    {{5.52, 0.271}, {1.84, 0.254}, {0.24, 0.223}, {-0.77, 0.211}},
    {{6.20, 0.271}, {2.35, 0.245}, {0.65, 0.224}, {-0.40, 0.203}},
    {{7.02, 0.271}, {2.94, 0.230}, {1.18, 0.213}, {0.08, 0.201}},
    {{7.62, 0.263}, {3.34, 0.230}, {1.55, 0.207}, {0.40, 0.185}},
    {{8.05, 0.262}, {3.58, 0.228}, {1.79, 0.203}, {0.61, 0.190}},
    {{8.87, 0.261}, {4.01, 0.209}, {2.23, 0.194}, {0.99, 0.184}},
    {{9.68, 0.255}, {4.46, 0.203}, {2.67, 0.195}, {1.37, 0.181}},
    {{10.79, 0.258}, {5.18, 0.197}, {3.26, 0.186}, {1.89, 0.171}},
    {{11.49, 0.254}, {6.83, 0.215}, {4.17, 0.203}, {2.62, 0.191}},
    {{12.16, 0.248}, {7.14, 0.212}, {4.48, 0.204}, {2.92, 0.188}},
    {{12.86, 0.257}, {7.40, 0.212}, {4.78, 0.201}, {3.20, 0.186}},
    {{13.72, 0.253}, {7.69, 0.199}, {5.14, 0.200}, {3.51, 0.182}},
    {{14.41, 0.253}, {7.92, 0.200}, {5.39, 0.186}, {3.73, 0.175}},
    {{15.04, 0.249}, {8.36, 0.193}, {5.81, 0.189}, {4.06, 0.169}},
    {{15.66, 0.251}, {8.77, 0.184}, {6.14, 0.190}, {4.38, 0.175}},
    {{18.02, 0.251}, {10.12, 0.195}, {7.30, 0.176}, {5.37, 0.161}},
};

/// With these, 1 - exp(-SINR / beta) approximates the share of its bits that a symbol conveys. The
/// sidelink's highest modulation is 16-QAM (TS 36.213 clause 14.1.1).
constexpr double QPSK_BETA = 1.5;
constexpr double QAM_BETA = 5.5;

} // namespace

double
GetControlErrorRate(double sinrDb)
{
    return CONTROL.At(sinrDb);
}

double
GetDataErrorRate(uint32_t mcs, uint32_t transmissions, double sinrDb)
{
    return DATA[mcs][transmissions - 1].At(sinrDb);
}

SoftBuffer::SoftBuffer(uint32_t mcs)
    : m_mcs(mcs),
      m_beta(GetUplinkModulation(mcs).order == 2 ? QPSK_BETA : QAM_BETA)
{
}

void
SoftBuffer::Add(const double* sinrs, uint32_t blocks)
{
    double sum = 0;
    double missing = 0;
    for (uint32_t i = 0; i < blocks; ++i)
    {
        if (i == 0 || sinrs[i] != sinrs[i - 1])
        {
            missing = std::exp(-sinrs[i] / m_beta);
        }
        sum += missing;
    }
    m_missing.at(m_count) = sum / blocks;
    for (uint32_t i = m_count++; i > 0 && m_missing[i] < m_missing[i - 1]; --i)
    {
        std::swap(m_missing[i], m_missing[i - 1]);
    }
}

double
SoftBuffer::GetErrorRate() const
{
    double least = 1;
    double sum = 0;
    for (uint32_t used = 1; used <= m_count; ++used)
    {
        sum += m_missing[used - 1];
        const double sinr = -m_beta * std::log(sum / used);
        least = std::min(least, GetDataErrorRate(m_mcs, used, 10 * std::log10(sinr)));
    }
    return least;
}

} // namespace ns3::mcptt
