// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-ideal-network.h"

#include "ns3/mcptt-setting-row.h"

#include "ns3/double.h"

namespace ns3::mcptt
{

NS_OBJECT_ENSURE_REGISTERED(IdealNetwork);

TypeId
IdealNetwork::GetTypeId()
{
    using Self = IdealNetwork;
    // clang-format off
    static const std::vector<SettingRow> settings{
        // attribute member                                              default         least                            most      meaning
        {"Delay",    MakeTimeAccessor(&Self::SetDelay, &Self::GetDelay), "10ms",         "0s",                            NO_LIMIT, "The one-way delay between a client and its participating function"},
        {"Loss",     MakeDoubleAccessor(&Self::SetLoss, &Self::GetLoss), DoubleValue(0), MakeDoubleChecker<double>(0, 1),           "The share of datagrams that are lost between a client and its participating function"},
    };
    // clang-format on
    static const TypeId tid = AddSettings(TypeId("ns3::mcptt::IdealNetwork")
                                              .SetParent<AccessNetwork>()
                                              .SetGroupName("Mcptt")
                                              .AddConstructor<IdealNetwork>(),
                                          settings);
    return tid;
}

AccessNetwork::Transports
IdealNetwork::DoInstall(const NodeContainer& functions)
{
    Transports transports;
    while (transports.functions.size() < functions.GetN())
    {
        transports.functions.push_back(m_network->CreateTransport());
    }
    while (transports.users.size() < GetUsers().size())
    {
        transports.users.push_back(m_network->CreateTransport());
    }
    return transports;
}

void
IdealNetwork::DoAssignStreams(int64_t stream)
{
    m_network->AssignStreams(stream);
}

void
IdealNetwork::SetDelay(Time delay)
{
    m_network->SetAttribute("Delay", TimeValue(delay));
}

Time
IdealNetwork::GetDelay() const
{
    TimeValue delay;
    m_network->GetAttribute("Delay", delay);
    return delay.Get();
}

void
IdealNetwork::SetLoss(double loss)
{
    m_network->SetAttribute("Loss", DoubleValue(loss));
}

double
IdealNetwork::GetLoss() const
{
    DoubleValue loss;
    m_network->GetAttribute("Loss", loss);
    return loss.Get();
}

} // namespace ns3::mcptt
