// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-conference-roster.h"

#include "ns3/log.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttConferenceRoster");

namespace
{

/// RFC 4575 clause 3.9.
constexpr double PACING_SECONDS = 5;
/// Leaves room for the rest of a NOTIFY, with the longest names that there can be.
constexpr size_t MOST_LIST_BYTES = MAX_DATAGRAM_BYTES - 12'000;

std::vector<ConferenceUser>
ListOf(const std::map<std::string, ConferenceUser>& users)
{
    std::vector<ConferenceUser> list;
    list.reserve(users.size());
    for (const auto& [key, user] : users)
    {
        list.push_back(user);
    }
    return list;
}

} // namespace

ConferenceRoster::ConferenceRoster(const FocusSession& session, const GroupDocument& group)
    : m_session(session),
      m_group(group),
      m_pacing(session.GetScope(), "NotifyPacing", [this] { SendChanges(); })
{
}

void
ConferenceRoster::Close()
{
    m_pacing.Stop();
    CloseAll(m_subscriptions);
}

void
ConferenceRoster::Enter(const SessionLeg& leg)
{
    ConferenceUser user{leg.GetUser().id, leg.GetAlias()};
    if (leg.AsksForPrivacy()) // RFC 4575 clause 5.6
    {
        user = {"sip:anonymous" + std::to_string(++m_anonymous) + "@anonymous.invalid"};
    }
    NoteChange(m_present[leg.GetUser().name] = std::move(user));
}

void
ConferenceRoster::Leave(const UserProfile& user)
{
    CloseAndRetire(m_subscriptions, user.name);
    if (const auto gone = m_present.extract(user.name))
    {
        NoteChange({gone.mapped().entity, "", true});
    }
}

/// Clause 10.1.3.4.1, steps 2 to 4.
void
ConferenceRoster::Subscribe(const UserProfile& user, SipResponder subscribe)
{
    CloseAndRetire(m_subscriptions, user.name);
    NS_LOG_INFO(user.name << " subscribes to the participants of " << m_group.name);
    Subscription& subscription = m_subscriptions[user.name];
    subscription.user = &user;
    SipMessage response = SipMessage::Response(200);
    response.Add("Contact", FocusContact(m_session.GetIdentity()));
    subscription.notifier.emplace(
        m_session.GetCore().GetAgent(),
        m_session.GetScope(),
        std::move(subscribe),
        std::move(response),
        DescribeAll(subscription),
        [this, &subscription] {
            for (SipMessage& state : DescribeAll(subscription))
            {
                subscription.notifier->Notify(std::move(state));
            }
        },
        [this, &user](SipEndReason) { CloseAndRetire(m_subscriptions, user.name); });
}

void
ConferenceRoster::NoteChange(const ConferenceUser& user)
{
    if (m_subscriptions.empty() && m_changes.empty())
    {
        return;
    }
    m_changes[user.entity] = user;
    if (!m_pacing.IsRunning())
    {
        m_pacing.Start(Time()); // Not at once: the call may be about to end.
    }
}

/// Clause 10.1.3.4.2.
void
ConferenceRoster::SendChanges()
{
    const Users changes = ListOf(std::exchange(m_changes, {}));
    if (changes.empty())
    {
        return;
    }
    for (auto& [name, subscription] : m_subscriptions)
    {
        for (SipMessage& state : Describe(subscription, changes, true))
        {
            subscription.notifier->Notify(std::move(state));
        }
    }
    m_pacing.Start(Seconds(PACING_SECONDS));
}

std::vector<SipMessage>
ConferenceRoster::DescribeAll(Subscription& subscription) const
{
    return Describe(subscription, ListOf(m_present), false);
}

std::vector<SipMessage>
ConferenceRoster::Describe(Subscription& subscription, const Users& users, bool partial) const
{
    std::vector<SipMessage> states;
    ConferenceInfo document{m_group.id, ++subscription.version, partial, !partial};
    size_t bytes = 0;
    for (const ConferenceUser& user : users)
    {
        bytes += EncodedSizeOf(user);
        if (bytes > MOST_LIST_BYTES)
        {
            states.push_back(ContentFor(*subscription.user, document));
            document = {m_group.id, ++subscription.version, true, false};
            bytes = EncodedSizeOf(user);
        }
        document.users.push_back(user);
    }
    states.push_back(ContentFor(*subscription.user, document));
    return states;
}

/// Clause 6.3.3.4.
SipMessage
ConferenceRoster::ContentFor(const UserProfile& user, const ConferenceInfo& document) const
{
    SipMessage content;
    AssertIdentity(content, m_session.GetCore().GetServiceId());
    content.Add("Expires", "3600").Add("P-Preferred-Service", MCPTT_ICSI);
    McpttInfo info;
    info.callingGroupId = m_group.id;
    info.requestUri = user.id;
    AddInfo(content, info);
    content.AddBody(CONFERENCE_INFO_TYPE, EncodeConferenceInfo(document));
    return content;
}

} // namespace ns3::mcptt
