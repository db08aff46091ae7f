// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_ATTACHMENT_H
#define MCPTT_ATTACHMENT_H

#include "ns3/mcptt-resolver.h"
#include "ns3/mcptt-transport.h"

// The networks that entities use, and what an entity sees of one.
//
// An AccessNetwork joins users to their participating functions, a Sidelink joins users to each
// other, and the core network joins the functions. Each network makes one Transport for each
// entity on it, and has one Resolver that tells where the others are. An entity is given both as an
// Attachment, and may have several: a participating function has an access and a core attachment,
// and a user has an access attachment, a sidelink attachment or both.
//
// This folder has the interfaces. The folders beside it have the models: `ideal` has a fixed delay,
// `ip` uses the script's own IP topology, `cellular` the fast radio, and `lte` ns-3's LTE module.

namespace ns3::mcptt
{

/// One entity's place on one network: its transport, whether the link is up, and what the network
/// can do. A transport has one attachment at most.
class Attachment : public SimpleRefCount<Attachment>
{
  public:
    enum class Kind : uint8_t
    {
        ACCESS,   ///< Between users and their participating functions
        SIDELINK, ///< Between users. It carries multicast, and has no functions
        CORE,     ///< Between functions
    };

    /// Told the new state, inside a Turn.
    using Observer = std::function<void(bool up)>;
    /// Its observer is called until this is reset or destroyed.
    using Watch = std::shared_ptr<const Observer>;

    Attachment(Kind kind, Ptr<Transport> transport, Ptr<const Resolver> resolver);
    ~Attachment();
    Attachment(const Attachment&) = delete;
    Attachment& operator=(const Attachment&) = delete;

    Kind GetKind() const
    {
        return m_kind;
    }

    Transport& GetTransport() const
    {
        return *m_transport;
    }

    const Resolver& GetResolver() const
    {
        return *m_resolver;
    }

    /// False while the entity has no coverage, or is in an outage.
    bool IsUp() const;
    /// Observers are called in the order in which they began to watch.
    [[nodiscard]] Watch WatchLink(Observer observer);

    /// Whether this kind of network can have MBMS at all.
    bool SupportsMbms() const;
    /// Whether a user receives the broadcast where it is now, or a function can broadcast.
    bool HasMbms() const;
    /// Watches HasMbms().
    [[nodiscard]] Watch WatchMbms(Observer observer);

  private:
    using Observers = std::vector<std::weak_ptr<const Observer>>;

    static Watch Add(Observers& observers, Observer observer);
    static void Tell(const Observers& observers, bool up);

    Kind m_kind;
    Ptr<Transport> m_transport;
    Ptr<const Resolver> m_resolver;
    Observers m_linkObservers;
    Observers m_mbmsObservers;
};

} // namespace ns3::mcptt

#endif // MCPTT_ATTACHMENT_H
