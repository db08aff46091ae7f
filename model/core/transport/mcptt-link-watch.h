// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_LINK_WATCH_H
#define MCPTT_LINK_WATCH_H

#include "ns3/mcptt-scope.h"
#include "ns3/mcptt-transport.h"

namespace ns3::mcptt
{

/// Tells an entity when its own link has come up again, unless the timer ServiceCheck is 0. A
/// transport has one watch at most.
class LinkWatch
{
  public:
    LinkWatch(const Scope& scope, Transport& transport, std::function<void()> onUp)
        : m_transport(&transport)
    {
        transport.SetLinkObserver([scope, handler = std::move(onUp)](bool up) {
            if (up && !scope.Get(TimerId::ServiceCheck).IsZero())
            {
                handler();
            }
        });
    }

    ~LinkWatch()
    {
        m_transport->SetLinkObserver(nullptr);
    }

    LinkWatch(const LinkWatch&) = delete;
    LinkWatch& operator=(const LinkWatch&) = delete;

  private:
    Ptr<Transport> m_transport;
};

} // namespace ns3::mcptt

#endif // MCPTT_LINK_WATCH_H
