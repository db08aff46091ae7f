// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-participating-core.h"

#include "ns3/mcptt-admission.h"
#include "ns3/mcptt-participating-calls.h"
#include "ns3/mcptt-resource-lists.h"
#include "ns3/mcptt-served-mbms.h"
#include "ns3/mcptt-turn.h"

#include "ns3/log.h"

#include <algorithm>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttParticipatingCore");

ParticipatingCore::ParticipatingCore(Entity& entity,
                                     Ptr<const Directory> directory,
                                     const System& system,
                                     Ptr<Attachment> access,
                                     Ptr<Attachment> core)
    : m_scope(entity),
      m_directory(directory),
      m_system(system),
      m_access(access),
      m_core(core),
      m_accessAgent(entity,
                    &access->GetTransport(),
                    [this](const SipMessage&, SipResponder responder) {
                        OnClientRequest(std::move(responder));
                    }),
      m_coreAgent(entity,
                  &core->GetTransport(),
                  [this](const SipMessage& request, SipResponder responder) {
                      OnFunctionRequest(request, std::move(responder));
                  }),
      m_registrar(m_scope, m_accessAgent, *directory, system),
      m_affiliations(m_scope,
                     m_accessAgent,
                     m_coreAgent,
                     *directory,
                     GetResolver(),
                     system,
                     m_registrar),
      m_aliases(m_scope,
                m_accessAgent,
                m_coreAgent,
                *directory,
                GetResolver(),
                system,
                m_registrar),
      m_sessions({entity, m_accessAgent, GetAccessTransport(), system}, m_registrar),
      m_redirections(*this),
      m_notices(m_scope,
                m_coreAgent,
                *core,
                *directory,
                system.participatingId,
                [this](std::optional<uint32_t> function) { m_affiliations.Resume(function); }),
      m_returns(*this)
{
    m_accessAgent.Support(RECIPIENT_LIST_INVITE);
    m_registrar.AddObserver({{}, [this](const Binding& binding) { OnLoggedOff(*binding.user); }});
}

ParticipatingCore::~ParticipatingCore() = default;

void
ParticipatingCore::Close()
{
    m_accessAgent.Shutdown();
    m_coreAgent.Shutdown();
    if (m_mbms)
    {
        m_mbms->Close();
    }
    for (const auto& [user, bridges] : m_bridges)
    {
        for (const std::unique_ptr<CallBridge>& bridge : bridges)
        {
            bridge->Close();
        }
    }
}

void
ParticipatingCore::StartMbms(Ptr<MbmsPolicy> policy, uint32_t threshold, uint32_t subchannels)
{
    m_mbms = std::make_unique<ServedMbms>(*this, policy, threshold, subchannels);
    m_registrar.AddObserver({[this](const Binding& binding) { m_mbms->Announce(*binding.user); },
                             [this](const Binding& binding) { m_mbms->Forget(*binding.user); }});
}

CallBridge&
ParticipatingCore::AddBridge(const UserProfile& user,
                             const std::string& group,
                             CallBridge::Direction direction,
                             SipResponder invite)
{
    return *m_bridges[user.name].emplace_back(
        std::make_unique<CallBridge>(*this, user, group, direction, std::move(invite)));
}

void
ParticipatingCore::Vouch(const UserProfile& user, McpttInfo& info) const
{
    info.callingUserId = user.id;
    if (!info.functionalAlias.empty() && !m_aliases.IsActivated(user, info.functionalAlias))
    {
        NS_LOG_INFO(user.name << " uses " << info.functionalAlias << ", which is not activated");
        info.functionalAlias.clear();
    }
}

void
ParticipatingCore::CloseBridge(const CallBridge& bridge)
{
    Bridges& bridges = m_bridges[bridge.GetUser().name];
    const auto found = std::find_if(bridges.begin(), bridges.end(), [&](const auto& candidate) {
        return candidate.get() == &bridge;
    });
    NS_ASSERT_MSG(found != bridges.end(), "a bridge ends twice");
    std::unique_ptr<CallBridge> ended = std::move(*found);
    bridges.erase(found);
    ended->Close();
    Retire(std::move(ended));
}

void
ParticipatingCore::OnLoggedOff(const UserProfile& user)
{
    if (auto bridges = m_bridges.extract(user.name))
    {
        for (std::unique_ptr<CallBridge>& bridge : bridges.mapped())
        {
            bridge->Close();
            Retire(std::move(bridge));
        }
    }
    m_sessions.Release(user.name);
}

void
ParticipatingCore::OnClientRequest(SipResponder responder)
{
    if (m_sessions.Offer(responder) || (m_mbms && m_mbms->Offer(responder)))
    {
        return;
    }
    const SipMessage& request = responder.GetRequest();
    m_returns.NoteRequest(request);
    if (m_registrar.Offer(request, responder) || m_aliases.Offer(request, responder) ||
        m_affiliations.Offer(request, responder))
    {
        return;
    }
    auto info = ReadRequest(m_system.participatingId, m_scope, responder, true);
    const Binding* binding = m_registrar.Assert(request);
    if (!info || Refuses(responder, {{!binding, {404, warning::USER_UNKNOWN}}}))
    {
        return;
    }
    const UserProfile& user = *binding->user;
    Vouch(user, *info);
    if (request.GetMethod() == "SUBSCRIBE")
    {
        ConferenceRelay::Admit(*this, std::move(responder), user, *info);
    }
    else if (request.GetMethod() == "MESSAGE" && HasIndication(*info))
    {
        OriginateAlert(*this, std::move(responder), user, *info);
    }
    else if (request.GetMethod() == "MESSAGE")
    {
        m_redirections.Originate(std::move(responder), user, std::move(*info));
    }
    else if (IsPrivateSession(*info))
    {
        OriginatePrivateCall(*this, std::move(responder), user, *info);
    }
    else
    {
        OriginateGroupCall(*this, std::move(responder), user, *info);
    }
}

void
ParticipatingCore::OnFunctionRequest(const SipMessage& request, SipResponder responder)
{
    if (m_notices.Offer(request, responder))
    {
        return;
    }
    const auto info = ReadRequest(m_system.participatingId, m_scope, responder);
    if (!info)
    {
        return;
    }
    if (request.GetMethod() == "MESSAGE")
    {
        TerminateMessage(*this, std::move(responder), *info);
    }
    else if (!request.GetParameter("Contact", "isfocus"))
    {
        responder.Respond(ResponseFor({403, warning::ISFOCUS_NOT_ASSIGNED}));
    }
    else if (IsPrivateSession(*info))
    {
        TerminatePrivateCall(*this, std::move(responder), *info);
    }
    else
    {
        TerminateGroupCall(*this, std::move(responder), *info);
    }
}

} // namespace ns3::mcptt
