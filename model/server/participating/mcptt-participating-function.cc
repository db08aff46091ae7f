// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-participating-function.h"

#include "ns3/mcptt-mbms-policy.h"
#include "ns3/mcptt-participating-core.h"
#include "ns3/mcptt-policy.h"
#include "ns3/mcptt-turn.h"

namespace ns3::mcptt
{

NS_OBJECT_ENSURE_REGISTERED(ParticipatingFunction);

TypeId
ParticipatingFunction::GetTypeId()
{
    using Self = ParticipatingFunction;
    // clang-format off
    static const std::vector<SettingRow> settings{
        // attribute        member                    default least most       meaning
        {"MbmsThreshold",   &Self::m_mbmsThreshold,   2,      1,    1'000'000, "A group call is broadcast if so many of its participants here are in reach of the MBMS bearer"},
        {"MbmsSubchannels", &Self::m_mbmsSubchannels, 32,     0,    1'000'000, "How many group calls may be broadcast at once"},
        PolicyRow<MbmsPolicy, ThresholdMbms>("MbmsPolicy", &Self::m_mbmsPolicy, "Decides which group calls are broadcast, and which use unicast"),
    };
    // clang-format on
    static const TypeId tid = AddSettings(TypeId("ns3::mcptt::ParticipatingFunction")
                                              .SetParent<ServerFunction>()
                                              .SetGroupName("Mcptt")
                                              .AddConstructor<ParticipatingFunction>(),
                                          settings);
    return tid;
}

ParticipatingFunction::ParticipatingFunction() = default;
ParticipatingFunction::~ParticipatingFunction() = default;

void
ParticipatingFunction::Configure(Ptr<const Directory> directory,
                                 const System& system,
                                 Ptr<Attachment> towardsClients,
                                 Ptr<Attachment> towardsFunctions)
{
    SetName("pf:" + system.name);
    m_core = std::make_unique<ParticipatingCore>(*this,
                                                 directory,
                                                 system,
                                                 towardsClients,
                                                 towardsFunctions);
    if (towardsClients->HasMbms())
    {
        m_core->StartMbms(CreatePolicy<MbmsPolicy>(m_mbmsPolicy),
                          m_mbmsThreshold,
                          m_mbmsSubchannels);
    }
    SipProcessor* processor = StartProcessor(directory->service);
    m_core->GetAccessAgent().SetProcessor(processor);
    m_core->GetCoreAgent().SetProcessor(processor);
}

void
ParticipatingFunction::ModifyPreEstablished(const std::string& user)
{
    const Turn turn;
    if (ServedSession* session = m_core->GetSessions().Find(user))
    {
        session->Modify();
    }
}

void
ParticipatingFunction::ReleasePreEstablished(const std::string& user)
{
    const Turn turn;
    m_core->GetSessions().Release(user);
}

void
ParticipatingFunction::DoDispose()
{
    if (m_core)
    {
        const Turn turn;
        m_core->Close();
        m_core.reset();
    }
    ServerFunction::DoDispose();
}

} // namespace ns3::mcptt
