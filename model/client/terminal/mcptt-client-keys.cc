// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-client-keys.h"

#include "ns3/mcptt-documents.h"
#include "ns3/mcptt-error.h"
#include "ns3/mcptt-key-management.h"

namespace ns3::mcptt
{

ClientKeys::ClientKeys(const Scope& scope, const UserProfile& profile, const UserHabits& habits)
    : m_scope(scope),
      m_profile(profile),
      m_habits(habits)
{
}

ClientKeys::~ClientKeys() = default;

const KeyManagementServer&
ClientKeys::GetServer() const
{
    if (!m_habits.keyServer)
    {
        throw RunError("the client \"" + m_profile.name +
                       "\" needs a KeyManagementServer for a secure call");
    }
    return *m_habits.keyServer;
}

KeyManagementClient&
ClientKeys::Get()
{
    if (!m_client)
    {
        GetServer();
        m_client = std::make_unique<KeyManagementClient>(m_scope, m_habits.keyServer, m_profile.id);
    }
    return *m_client;
}

std::string
ClientKeys::MakeKeyFor(const std::string& userId)
{
    return Get().MakeKeyFor(userId, m_spoilsSignature && m_spoilsSignature()).message;
}

} // namespace ns3::mcptt
