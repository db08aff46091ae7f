// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_FOCUS_SESSION_H
#define MCPTT_FOCUS_SESSION_H

#include "ns3/mcptt-focus-core.h"
#include "ns3/mcptt-sip-conventions.h"
#include "ns3/mcptt-turn.h"

namespace ns3::mcptt
{

/// An initial INVITE that has reached the function, with its bodies decoded.
struct CallRequest
{
    SipResponder invite;
    McpttInfo info;
    MediaDescription offer; ///< Empty if the INVITE has no usable offer

    bool HasSpeech() const
    {
        return offer.audio.port != 0;
    }
};

/// One call at a controlling or non-controlling function: its label, its identity and its end.
class FocusSession
{
  public:
    /// `request` starts the call. `onReleased` must close and retire the session.
    FocusSession(FocusCore& core, const CallRequest& request, std::function<void()> onReleased);
    virtual ~FocusSession() = default;

    /// Sends BYE or CANCEL on each leg that is left, stops the timers and gives up the ports.
    virtual void Close() = 0;

    FocusCore& GetCore() const
    {
        return m_core;
    }

    const Scope& GetScope() const
    {
        return m_scope;
    }

    /// The MCPTT session identity (TS 24.379 clause 4.5).
    const std::string& GetIdentity() const
    {
        return m_identity;
    }

    /// An initial INVITE without bodies (clause 6.3.3.1.2).
    SipMessage NewInvite(const std::string& to) const;
    /// The 200 (OK) to an initial INVITE, without bodies (clause 6.3.3.2.3.2).
    SipMessage NewAcceptance() const;
    /// Adds the session's Contact and the function's asserted identity.
    SipMessage Introduced(SipMessage message) const;

  protected:
    FocusCore& m_core;
    Scope m_scope;
    const std::function<void()> m_onReleased;

  private:
    std::string m_identity;
};

/// Takes the session, leg or subscription with this key out of a `std::map`, closes it and retires
/// it. Does nothing if there is none.
template <typename Map>
void
CloseAndRetire(Map& owned, const typename Map::key_type& key)
{
    if (auto node = owned.extract(key))
    {
        node.mapped().Close();
        Retire(std::make_shared<typename Map::node_type>(std::move(node)));
    }
}

/// Closes everything in a `std::map`, the last key first.
template <typename Map>
void
CloseAll(Map& owned)
{
    for (auto entry = owned.rbegin(); entry != owned.rend(); ++entry)
    {
        entry->second.Close();
    }
}

} // namespace ns3::mcptt

#endif // MCPTT_FOCUS_SESSION_H
