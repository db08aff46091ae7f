// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-ideal-network.h"

#include "ns3/double.h"

namespace ns3::mcptt
{

NS_OBJECT_ENSURE_REGISTERED(IdealNetwork);

TypeId
IdealNetwork::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::mcptt::IdealNetwork")
            .SetParent<AccessNetwork>()
            .SetGroupName("Mcptt")
            .AddConstructor<IdealNetwork>()
            .AddAttribute("Delay",
                          "One way between a client and its participating function",
                          TimeValue(MilliSeconds(10)),
                          MakeTimeAccessor(&IdealNetwork::SetDelay, &IdealNetwork::GetDelay),
                          MakeTimeChecker(Seconds(0)))
            .AddAttribute("Loss",
                          "Share of datagrams lost on that hop",
                          DoubleValue(0),
                          MakeDoubleAccessor(&IdealNetwork::SetLoss, &IdealNetwork::GetLoss),
                          MakeDoubleChecker<double>(0, 1));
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
