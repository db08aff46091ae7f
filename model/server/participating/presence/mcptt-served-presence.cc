// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-served-presence.h"

#include "ns3/mcptt-admission.h"
#include "ns3/mcptt-turn.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttServedPresence");

ServedPresence::User::User(ServedEntry::Context itsContext)
    : context(std::move(itsContext))
{
}

ServedPresence::ServedPresence(PresenceKind kind,
                               const Scope& scope,
                               SipAgent& access,
                               SipAgent& core,
                               const Resolver& resolver,
                               const System& system,
                               Registrar& registrar)
    : m_kind(kind),
      m_scope(scope),
      m_access(access),
      m_core(core),
      m_resolver(resolver),
      m_system(system),
      m_registrar(registrar)
{
    registrar.AddObserver({{}, [this](const Binding& client) { OnLoggedOff(client); }});
}

ServedPresence::~ServedPresence()
{
    Simulator::Cancel(m_notifyEvent);
}

/// Steps 1 to 4 of the procedures for both requests. No user is authorised to act for another.
void
ServedPresence::Serve(const SipMessage& request, SipResponder& responder)
{
    const auto info =
        ReadEventRequest(m_system.participatingId, "P-Preferred-Service", m_scope, responder);
    const Binding* sender = m_registrar.Assert(request);
    if (!info || Refuses(responder,
                         {
                             {!sender, {404, warning::USER_UNKNOWN}},
                             {sender && sender->user->id != info->requestUri, {403}},
                         }))
    {
        return;
    }
    if (request.GetMethod() == "PUBLISH")
    {
        OnPublish(request, responder, *sender);
    }
    else
    {
        OnSubscribe(request, responder, *sender);
    }
}

ServedPresence::User&
ServedPresence::UserOf(const Binding& client)
{
    std::unique_ptr<User>& user = m_users[client.user];
    if (!user)
    {
        user = MakeUser({m_scope, m_core, m_resolver, m_system, *client.user});
        user->context.onChange = [this, changed = user.get()] { NotifySoon(*changed); };
    }
    user->context.clientId = client.clientId;
    return *user;
}

ServedPresence::User*
ServedPresence::FindUser(const UserProfile& profile) const
{
    const auto found = m_users.find(&profile);
    return found == m_users.end() ? nullptr : found->second.get();
}

/// Clauses 9.2.2.2.3 and 9A.2.2.2.3, from step 5.
void
ServedPresence::OnPublish(const SipMessage& request, SipResponder& responder, const Binding& sender)
{
    User& user = UserOf(sender);
    const auto presence = ReadPresence(m_scope, responder);
    if (!presence || RefusesInterval(responder) || RefusesPrecondition(responder, user.entityTag))
    {
        return;
    }
    const uint32_t expires = request.GetNumber("Expires").value_or(0);
    responder.Respond(AcceptPublication(m_access, expires, user.entityTag));
    const PresenceTuple* tuple = presence->FindTuple(sender.clientId);
    if (presence->entity != sender.user->id || !tuple)
    {
        NS_LOG_WARN("Ignores a PUBLISH from " << sender.user->name
                                              << " that is not about its own client");
        return;
    }
    user.Follow(expires == 0 ? PresenceTuple{} : *tuple);
    user.publishId = presence->publishId;
    NotifySoon(user);
}

/// Clauses 9.2.2.2.4 and 9A.2.2.2.4, step 5.
void
ServedPresence::OnSubscribe(const SipMessage& request,
                            SipResponder& responder,
                            const Binding& sender)
{
    const auto onlyClient = TupleFilterOf(request);
    if (!Refuses(responder, {{!onlyClient, {488}}}))
    {
        User& user = UserOf(sender);
        user.subscribers.Accept(m_access,
                                m_scope,
                                std::move(responder),
                                *onlyClient,
                                MakeNotify(user, *onlyClient));
    }
}

/// Clause 7.3.5, note.
void
ServedPresence::OnLoggedOff(const Binding& client)
{
    if (User* user = FindUser(*client.user))
    {
        user->entityTag.clear();
        user->publishId.clear();
        user->Follow({});
        Notify(*user);
        user->subscribers.EndAll();
    }
}

/// All changes of one instant share a NOTIFY, which lists every entry of the user.
void
ServedPresence::NotifySoon(User& user)
{
    if (m_changed.empty())
    {
        m_notifyEvent = Simulator::ScheduleNow(&ServedPresence::NotifyChanged, this);
    }
    if (!std::exchange(user.changed, true))
    {
        m_changed.push_back(&user);
    }
}

void
ServedPresence::NotifyChanged()
{
    const Turn turn;
    for (User* user : std::exchange(m_changed, {}))
    {
        user->changed = false;
        user->DropSpentEntries();
        Notify(*user);
    }
}

void
ServedPresence::Notify(User& user) const
{
    user.subscribers.Notify([&](const std::string& filter) { return MakeNotify(user, filter); });
}

/// Clauses 9.2.2.2.5 and 9A.2.2.2.5.
SipMessage
ServedPresence::MakeNotify(const User& user, const std::string& onlyClient) const
{
    Presence presence{user.context.user.id, {}, user.publishId, m_kind};
    if (onlyClient.empty() || onlyClient == user.context.clientId)
    {
        presence.tuples.push_back({user.context.clientId});
        user.Report(presence.tuples.back());
    }
    return PresenceContent(presence);
}

} // namespace ns3::mcptt
