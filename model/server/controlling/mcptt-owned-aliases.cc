// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-owned-aliases.h"

#include "ns3/mcptt-owned-alias.h"
#include "ns3/mcptt-turn.h"

#include "ns3/log.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttOwnedAliases");

namespace
{

/// The users in the NOTIFY of clause 9A.2.2.3.8.
std::vector<std::string>
ReadHolders(const SipMessage& notify, const std::string& aliasId, const Scope& scope)
{
    std::vector<std::string> mcpttIds;
    const SipBody* body = notify.FindBody(PIDF_TYPE);
    const auto presence = body ? DecodePresence(body->text) : std::nullopt;
    if (const PresenceTuple* tuple = presence ? presence->FindTuple(aliasId) : nullptr)
    {
        for (const FunctionalAlias& holder : tuple->aliases)
        {
            if (!holder.user.empty())
            {
                mcpttIds.push_back(holder.user);
            }
        }
    }
    else if (body && !presence)
    {
        scope.CountMalformed();
    }
    return mcpttIds;
}

} // namespace

/// A resolution that waits for another system.
struct OwnedAliases::Fetch
{
    Scope scope;
    std::unique_ptr<SipSubscriber> subscription{};
};

OwnedAliases::OwnedAliases(const Scope& scope,
                           SipAgent& agent,
                           const Directory& directory,
                           const Resolver& resolver,
                           const System& system)
    : m_scope(scope),
      m_agent(agent),
      m_directory(directory),
      m_resolver(resolver),
      m_system(system)
{
}

OwnedAliases::~OwnedAliases() = default;

bool
OwnedAliases::Offer(const SipMessage& request, SipResponder& responder)
{
    if (!IsAliasRequest(request))
    {
        return false;
    }
    // Clauses 9A.2.2.3.3, 9A.2.2.3.4 and 9A.2.2.3.7 begin alike.
    const auto info =
        ReadEventRequest(m_system.controllingId, "P-Asserted-Service", m_scope, responder);
    if (!info || RefusesInterval(responder))
    {
        return true;
    }
    OwnedAlias* alias = FindAlias(info->requestUri);
    const UserProfile* user = m_directory.FindUser(info->callingUserId);
    const auto filter = TupleFilterOf(request);
    if (alias && user && request.GetMethod() == "PUBLISH")
    {
        alias->OnPublish(request, responder, *user);
    }
    else if (alias && request.GetMethod() == "SUBSCRIBE" && filter == info->requestUri)
    {
        alias->OnResolution(request, responder);
    }
    else if (alias && user && filter == user->id)
    {
        alias->OnSubscribe(responder, *user);
    }
    else
    {
        responder.Respond(403);
    }
    return true;
}

void
OwnedAliases::Resolve(const Scope& scope, const std::string& aliasId, ResolutionHandler done)
{
    if (const OwnedAlias* alias = FindAlias(aliasId))
    {
        done(alias->GetHolders());
        return;
    }
    const AliasDocument* document = m_directory.FindAlias(aliasId);
    const System* owner = document ? m_directory.FindSystem(document->home) : nullptr;
    if (!owner)
    {
        done({});
        return;
    }
    NS_LOG_INFO("asking " << owner->name << " who holds " << aliasId);
    SipMessage request =
        NewOwnerRequest("SUBSCRIBE", 0, m_system.controllingId, owner->controllingId, aliasId, "");
    request.Add("Accept", PIDF_TYPE);
    request.AddBody(SIMPLE_FILTER_TYPE, EncodeTupleFilter(aliasId, PresenceKind::FUNCTIONAL_ALIAS));

    const auto fetch = m_fetches.insert(m_fetches.end(), Fetch{scope});
    SipSubscriberCallbacks callbacks;
    // The NOTIFY that ends a fetch holds its result (RFC 6665 clause 4.4.3).
    callbacks.onEnded = [this, fetch, aliasId, done = std::move(done)](SipEndReason reason,
                                                                       const SipMessage& cause) {
        fetch->subscription->Close();
        const auto ended = std::make_shared<std::list<Fetch>>();
        ended->splice(ended->end(), m_fetches, fetch);
        Retire(ended);
        done(reason == SipEndReason::TERMINATED ? ReadHolders(cause, aliasId, m_scope)
                                                : std::vector<std::string>{});
    };
    fetch->subscription = std::make_unique<SipSubscriber>(m_agent,
                                                          fetch->scope,
                                                          m_resolver.First(owner->controllingId),
                                                          std::move(request),
                                                          std::move(callbacks));
}

OwnedAlias*
OwnedAliases::FindAlias(const std::string& aliasId)
{
    const AliasDocument* document = m_directory.FindAlias(aliasId);
    if (!document || document->home != m_system.name)
    {
        return nullptr;
    }
    std::unique_ptr<OwnedAlias>& alias = m_aliases[document];
    if (!alias)
    {
        alias = std::make_unique<OwnedAlias>(m_scope, m_agent, *document);
    }
    return alias.get();
}

} // namespace ns3::mcptt
