// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_CALL_H
#define MCPTT_CALL_H

#include "ns3/mcptt-call-options.h"
#include "ns3/mcptt-ids.h"

namespace ns3::mcptt
{

class Service;
struct GroupDocument;

/// A call that the user can act on, from its request or its ringing until its end. Its service owns
/// it, and keeps it in the terminal's CallList for that time.
class Call
{
  public:
    virtual ~Call() = default;
    Call(const Call&) = delete;
    Call& operator=(const Call&) = delete;

    Service& GetOwner() const
    {
        return m_owner;
    }

    /// Null for a private or first-to-answer call.
    virtual const GroupDocument* GetGroup() const = 0;
    virtual bool IsEstablished() const = 0;
    /// Whether this is the label of the call, or of the attempt that joined it.
    virtual bool HasLabel(CallId call) const = 0;

    /// The PTT button has gone down in this call, which is the current one. A press answers a call
    /// that rings.
    virtual void Press(const GroupCallOptions& options) = 0;
    /// The user presses again while this call has the button, perhaps with a higher priority.
    virtual void PressAgain(const GroupCallOptions& options) = 0;
    /// The PTT button has gone up.
    virtual void Release() = 0;
    /// Raises the priority of the call if the user may. NORMAL does nothing.
    virtual void Upgrade(Priority priority, bool alert) = 0;
    /// Leaves, releases, cancels or declines the call. It is out of the list when this returns.
    virtual void HangUp() = 0;
    /// Reports the press, the burst and the receptions that are still open.
    virtual void Flush() = 0;

  protected:
    explicit Call(Service& owner)
        : m_owner(owner)
    {
    }

  private:
    Service& m_owner;
};

} // namespace ns3::mcptt

#endif // MCPTT_CALL_H
