// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-participating-function.h"

#include "ns3/mcptt-mbms-access.h"
#include "ns3/mcptt-participating-core.h"

#include "ns3/uinteger.h"

namespace ns3::mcptt
{

NS_OBJECT_ENSURE_REGISTERED(ParticipatingFunction);

TypeId
ParticipatingFunction::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::mcptt::ParticipatingFunction")
            .SetParent<ServerFunction>()
            .SetGroupName("Mcptt")
            .AddConstructor<ParticipatingFunction>()
            .AddAttribute(
                "MbmsThreshold",
                "A group call is broadcast if so many of its participants here listen to MBMS",
                UintegerValue(2),
                MakeUintegerAccessor(&ParticipatingFunction::m_mbmsThreshold),
                MakeUintegerChecker<uint32_t>(1, 1'000'000))
            .AddAttribute("MbmsSubchannels",
                          "How many group calls may be broadcast at once",
                          UintegerValue(32),
                          MakeUintegerAccessor(&ParticipatingFunction::m_mbmsSubchannels),
                          MakeUintegerChecker<uint32_t>(0, 1'000'000));
    return tid;
}

ParticipatingFunction::ParticipatingFunction() = default;
ParticipatingFunction::~ParticipatingFunction() = default;

void
ParticipatingFunction::Configure(Ptr<const Directory> directory,
                                 System& system,
                                 Ptr<Transport> towardsClients,
                                 Ptr<Transport> towardsFunctions)
{
    SetName("pf:" + system.name);
    system.participatingAccess = {towardsClients->GetAddress(), SIP_PORT};
    system.participatingCore = {towardsFunctions->GetAddress(), SIP_PORT};
    m_core = std::make_unique<ParticipatingCore>(*this,
                                                 directory,
                                                 system,
                                                 towardsClients,
                                                 towardsFunctions);
    if (const auto* access = dynamic_cast<const MbmsAccess*>(PeekPointer(towardsClients));
        access && access->HasMbms())
    {
        m_core->StartMbms(m_mbmsThreshold, m_mbmsSubchannels);
    }
    SipProcessor* processor = StartProcessor(directory->service);
    m_core->GetAccessAgent().SetProcessor(processor);
    m_core->GetCoreAgent().SetProcessor(processor);
}

void
ParticipatingFunction::ModifyPreEstablished(const std::string& user)
{
    if (ServedSession* session = m_core->GetSessions().Find(user))
    {
        session->Modify();
    }
}

void
ParticipatingFunction::ReleasePreEstablished(const std::string& user)
{
    if (ServedSession* session = m_core->GetSessions().Find(user))
    {
        session->Release();
    }
}

void
ParticipatingFunction::DoDispose()
{
    m_core.reset();
    ServerFunction::DoDispose();
}

} // namespace ns3::mcptt
