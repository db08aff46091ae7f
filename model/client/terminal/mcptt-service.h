// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SERVICE_H
#define MCPTT_SERVICE_H

#include "ns3/mcptt-attachment.h"
#include "ns3/mcptt-terminal.h"

namespace ns3::mcptt
{

/// One way of calling: the procedures that run over one attachment of a terminal. A service makes
/// and owns calls. The terminal has checked that the groups which it passes exist.
class Service
{
  public:
    virtual ~Service() = default;
    Service(const Service&) = delete;
    Service& operator=(const Service&) = delete;

    Mode GetMode() const
    {
        return m_mode;
    }

    /// The user switches the client on.
    virtual void Start() = 0;
    /// The user switches the client off. The service ends its calls and signs off.
    virtual void Stop() = 0;
    /// The simulation is over. The service gives up its calls and ports without signing off.
    virtual void Close() = 0;
    virtual bool IsReady() const = 0;

    /// The group that is called when the user names this one.
    virtual const GroupDocument& GetCalledGroup(const GroupDocument& named) const
    {
        return named;
    }

    /// Starts, joins or answers the call of a group that GetCalledGroup() has returned, and makes
    /// it the current call. With `pressed`, the call also takes the PTT button, which went down
    /// then.
    virtual void EnterGroup(const GroupDocument& group,
                            std::optional<Time> pressed,
                            const GroupCallOptions& options) = 0;

    // These do what the methods of Client with the same names describe.

    virtual CallId CallPrivately(const std::string& target, const CallOptions& options) = 0;
    virtual void Affiliate(const GroupDocument& group) = 0;
    virtual void Deaffiliate(const GroupDocument& group) = 0;
    virtual bool IsAffiliated(const GroupDocument& group) const = 0;
    virtual void SendAlert(const GroupDocument& group) = 0;
    virtual void CancelAlert(const GroupDocument& group) = 0;
    /// With a null `group`, the current call is one of this service's, and is meant.
    virtual void Downgrade(const GroupDocument* group, bool alert) = 0;
    virtual void EndEmergency(bool alert) = 0;
    virtual Priority GetGroupPriority(const GroupDocument& group) const = 0;
    virtual bool HasRaised(const GroupDocument& group) const = 0;

    /// The PTT button has gone down for this service. No call has it yet.
    virtual void OnPress(const GroupCallOptions& /* options */)
    {
    }

    /// The press is over, because the button has gone up or the run has ended.
    virtual void OnPressEnd()
    {
    }

    /// The user hangs up while there is no call.
    virtual void OnHangUpWithoutCall()
    {
    }

    // What the procedures of every service use.

    Terminal& GetTerminal() const
    {
        return m_terminal;
    }

    Entity& GetEntity() const
    {
        return m_terminal.GetEntity();
    }

    const Directory& GetDirectory() const
    {
        return m_terminal.GetDirectory();
    }

    const UserProfile& GetProfile() const
    {
        return m_terminal.GetProfile();
    }

    const UserHabits& GetHabits() const
    {
        return m_terminal.GetHabits();
    }

    Attachment& GetAttachment() const
    {
        return *m_attachment;
    }

    Transport& GetTransport() const
    {
        return m_attachment->GetTransport();
    }

    const Resolver& GetResolver() const
    {
        return m_attachment->GetResolver();
    }

  protected:
    Service(Terminal& terminal, Mode mode, const Ptr<Attachment>& attachment)
        : m_terminal(terminal),
          m_mode(mode),
          m_attachment(attachment)
    {
    }

  private:
    Terminal& m_terminal;
    Mode m_mode;
    Ptr<Attachment> m_attachment;
};

} // namespace ns3::mcptt

#endif // MCPTT_SERVICE_H
