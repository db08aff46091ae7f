// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-attachment.h"

#include "ns3/mcptt-mbms-access.h"
#include "ns3/mcptt-turn.h"

#include "ns3/log.h"

#include <algorithm>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttAttachment");

Attachment::Attachment(Kind kind, Ptr<Transport> transport, Ptr<const Resolver> resolver)
    : m_kind(kind),
      m_transport(transport),
      m_resolver(resolver)
{
    NS_ASSERT(transport && resolver);
    transport->SetLinkObserver([this](bool up) {
        NS_LOG_INFO(FormatAddress(m_transport->GetAddress())
                    << (up ? " is up" : " is down: ") << (up ? "" : m_transport->GetLinkFault()));
        Tell(m_linkObservers, up);
    });
    if (MbmsAccess* mbms = m_transport->GetMbmsAccess())
    {
        mbms->onMbmsChange = [this] {
            NS_LOG_INFO(FormatAddress(m_transport->GetAddress())
                        << (HasMbms() ? " enters" : " leaves") << " the MBMS area");
            Tell(m_mbmsObservers, HasMbms());
        };
    }
}

Attachment::~Attachment()
{
    m_transport->SetLinkObserver(nullptr);
    if (MbmsAccess* mbms = m_transport->GetMbmsAccess())
    {
        mbms->onMbmsChange = nullptr;
    }
}

bool
Attachment::IsUp() const
{
    return m_transport->GetLinkFault() == nullptr;
}

Attachment::Watch
Attachment::WatchLink(Observer observer)
{
    return Add(m_linkObservers, std::move(observer));
}

bool
Attachment::SupportsMbms() const
{
    return m_transport->GetMbmsAccess() != nullptr;
}

bool
Attachment::HasMbms() const
{
    const MbmsAccess* mbms = m_transport->GetMbmsAccess();
    return mbms && mbms->HasMbms();
}

Attachment::Watch
Attachment::WatchMbms(Observer observer)
{
    return Add(m_mbmsObservers, std::move(observer));
}

Attachment::Watch
Attachment::Add(Observers& observers, Observer observer)
{
    const auto hasEnded = [](const auto& entry) { return entry.expired(); };
    observers.erase(std::remove_if(observers.begin(), observers.end(), hasEnded), observers.end());
    Watch watch = std::make_shared<const Observer>(std::move(observer));
    observers.push_back(watch);
    return watch;
}

void
Attachment::Tell(const Observers& observers, bool up)
{
    const Turn turn;
    for (const auto& entry : Observers(observers)) // A copy, since an observer may add another
    {
        if (const Watch watch = entry.lock())
        {
            (*watch)(up);
        }
    }
}

} // namespace ns3::mcptt
