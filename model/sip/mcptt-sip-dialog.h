// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SIP_DIALOG_H
#define MCPTT_SIP_DIALOG_H

#include "ns3/mcptt-sip-stack.h"

namespace ns3::mcptt
{

/// Runs an owner's callback, unless it is empty. It runs a copy, because the owner may close its
/// session from there, which clears the callbacks.
template <typename Callback, typename... Arguments>
void
SipTell(Callback callback, Arguments&&... arguments)
{
    if (callback)
    {
        callback(std::forward<Arguments>(arguments)...);
    }
}

/// The state of a dialog (RFC 3261 clause 12), which has exactly one usage: a subclass.
class SipDialog : public std::enable_shared_from_this<SipDialog>
{
  public:
    virtual ~SipDialog() = default;
    SipDialog(const SipDialog&) = delete;
    SipDialog& operator=(const SipDialog&) = delete;

    const SipDialogId& GetId() const
    {
        return m_id;
    }

    void FixTargets()
    {
        m_fixedTargets = true;
    }

    const std::string& GetRemoteTarget() const
    {
        return m_remoteTarget;
    }

    const Endpoint& GetNextHop() const
    {
        return m_nextHop;
    }

    /// Messages take the label of this scope. With null, they keep the last one.
    void FollowScope(const Scope* scope);

    /// False once the session, subscriber or notifier has been closed.
    bool HasOwner() const
    {
        return m_ownerScope != nullptr;
    }

    /// A request in this dialog (clause 12.2.2).
    void Receive(const SipMessage& request, SipResponder responder);

    virtual void OnAck(const SipMessage& /* ack */)
    {
    }

    virtual SipInviteSession* GetSession() const
    {
        return nullptr;
    }

    /// Ends without a message or a callback.
    virtual void Abort();

    // The rest is for the usage and its parts.

    bool IsOpen() const
    {
        return m_open;
    }

    SipStack& GetStack() const
    {
        return *m_stack;
    }

    /// With the owner's present label.
    const Scope& GetScope();
    /// Takes the peer's tag and Contact from a response, or from a NOTIFY that overtook it.
    void LearnPeer(const SipMessage& message);
    /// Adds our last Contact to a message without one; otherwise remembers the new one.
    void AddContact(SipMessage& message);
    /// Sends the dialog's next request. Its transaction shares the dialog until the response.
    std::shared_ptr<SipClientTransaction> Send(SipMessage content, SipResponseHandler onResponse);
    /// Sends the ACK of a 2xx to this INVITE (clause 13.2.2.4).
    void Acknowledge(SipClientTransaction& invite, const SipMessage& response);

  protected:
    SipDialog(const SipAgent& agent, const Scope& scope);

    /// Clause 12.1.2, for a request that is about to be sent.
    void OpenAsClient(const SipMessage& request, const Endpoint& nextHop);
    /// Clause 12.1.1.
    void OpenAsServer(const SipResponder& responder);
    /// Leaves the agent, which retires the dialog.
    void Close();

  private:
    virtual void OnRequest(const SipMessage& request, SipResponder responder) = 0;

    void Open();
    /// Clause 12.2.1.1.
    SipMessage NewRequest(SipMessage content, uint32_t sequence);

    std::shared_ptr<SipStack> m_stack;
    const Scope* m_ownerScope;
    Scope m_scope;
    SipDialogId m_id;
    std::string m_local; ///< Our From value, with its tag
    std::string m_remote;
    std::string m_remoteTarget;
    std::string m_contact;
    bool m_fixedTargets = false;
    SipCarrier m_carrier = SipCarrier::ANY;
    Endpoint m_nextHop;
    uint32_t m_localSequence = 0;
    uint32_t m_remoteSequence = 0;
    bool m_open = false;
};

} // namespace ns3::mcptt

#endif // MCPTT_SIP_DIALOG_H
