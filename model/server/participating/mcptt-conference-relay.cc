// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-conference-relay.h"

#include "ns3/mcptt-admission.h"
#include "ns3/mcptt-conference-info.h"
#include "ns3/mcptt-participating-core.h"

#include "ns3/log.h"

#include <algorithm>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttConferenceRelay");

void
ConferenceRelay::Admit(ParticipatingCore& core,
                       SipResponder subscribe,
                       const UserProfile& user,
                       const McpttInfo& info)
{
    const std::string_view token = SessionTokenOf(subscribe.GetRequest().GetUri());
    const ParticipatingCore::Bridges& bridges = core.GetBridges(user);
    const auto found = std::find_if(bridges.rbegin(), bridges.rend(), [&](const auto& bridge) {
        return bridge->GetSessionToken() == token && bridge->GetGroup() == info.requestUri;
    });
    const bool exists =
        !token.empty() && found != bridges.rend() && core.GetDirectory().FindGroup(info.requestUri);
    // clang-format off
    if (Refuses(subscribe, {
            {!AcceptsConferenceInfo(subscribe.GetRequest()), {406}},
            {!exists,                                        {404, warning::NO_SUCH_GROUP_CALL}},
        }))
    // clang-format on
    {
        return;
    }
    NS_LOG_INFO(user.name << " subscribes to the conference events of " << info.requestUri);
    CallBridge& bridge = **found;
    bridge.EndConference();
    bridge.conference =
        std::make_unique<ConferenceRelay>(core, std::move(subscribe), info, [&bridge] {
            bridge.EndConference();
        });
}

ConferenceRelay::ConferenceRelay(ParticipatingCore& core,
                                 SipResponder subscribe,
                                 const McpttInfo& info,
                                 std::function<void()> onEnded)
    : m_core(core),
      m_scope(core.GetEntity(), subscribe.GetRequest().GetCall()),
      m_subscribe(std::move(subscribe)),
      m_sessionToken(SessionTokenOf(m_subscribe.GetRequest().GetUri())),
      m_onEnded(std::move(onEnded))
{
    const Directory& directory = core.GetDirectory();
    const System& owner = *directory.FindSystem(directory.FindGroup(info.requestUri)->home);
    const std::string& self = core.GetSystem().participatingId;
    SipMessage onward =
        SipMessage::Request("SUBSCRIBE", SessionIdentity(owner.controllingId, m_sessionToken));
    onward.Add("From", SipNameAddr(self)).Add("P-Asserted-Service", MCPTT_ICSI);
    onward.Add("Contact", McpttContact(SessionIdentity(self, m_sessionToken)));
    onward.CopyFrom(m_subscribe.GetRequest(), "Accept-Contact");
    AssertIdentity(onward, self);
    // Each refresh brings the whole list, so the relay refreshes only when the client does.
    AskForConferenceInfo(onward, IsFetch() ? 0 : SIP_FOREVER);
    AddInfo(onward, info);
    SipSubscriberCallbacks on;
    on.onNotify = [this](const SipMessage& notify) { OnNotify(notify); };
    on.onEnded = [this](SipEndReason, const SipMessage& cause) { OnFocusEnded(cause); };
    m_focus.emplace(core.GetCoreAgent(),
                    m_scope,
                    core.GetResolver().First(owner.controllingId),
                    std::move(onward),
                    on);
}

void
ConferenceRelay::Close()
{
    m_focus->Close();
    if (m_client)
    {
        m_client->Close();
    }
    m_subscribe.Close();
}

bool
ConferenceRelay::IsFetch() const
{
    return m_subscribe.GetRequest().GetNumber("Expires") == 0U;
}

void
ConferenceRelay::OnNotify(const SipMessage& notify)
{
    if (notify.GetBodies().empty())
    {
        return;
    }
    SipMessage state;
    for (const char* name : {"P-Asserted-Identity", "Expires", "P-Preferred-Service"})
    {
        state.CopyFrom(notify, name);
    }
    state.GetBodies() = notify.GetBodies();
    if (m_client)
    {
        m_client->Notify(std::move(state));
        return;
    }
    m_firstStates.push_back(std::move(state));
    if (!IsFetch()) // A fetch ends as it is accepted, so it waits for all parts of the list.
    {
        AcceptClient();
    }
}

void
ConferenceRelay::OnFocusEnded(const SipMessage& cause)
{
    if (!m_firstStates.empty())
    {
        AcceptClient();
    }
    if (m_client)
    {
        m_client->End(cause.GetParameter("Subscription-State", "reason").value_or("noresource"));
    }
    else
    {
        m_subscribe.Respond(cause.GetStatus() >= 300
                                ? EchoOf(cause)
                                : ResponseFor({404, warning::NO_SUCH_GROUP_CALL}));
    }
    m_onEnded();
}

void
ConferenceRelay::AcceptClient()
{
    SipMessage response = SipMessage::Response(200);
    response.Add("Contact",
                 FocusContact(SessionIdentity(m_core.GetSystem().participatingId, m_sessionToken)));
    m_client.emplace(
        m_core.GetAccessAgent(),
        m_scope,
        std::move(m_subscribe),
        std::move(response),
        std::exchange(m_firstStates, {}),
        [this] { m_focus->Refresh(); },
        [this](SipEndReason) { m_onEnded(); });
}

} // namespace ns3::mcptt
