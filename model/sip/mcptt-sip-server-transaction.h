// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SIP_SERVER_TRANSACTION_H
#define MCPTT_SIP_SERVER_TRANSACTION_H

#include "ns3/mcptt-machine.h"
#include "ns3/mcptt-protocol-timer.h"
#include "ns3/mcptt-sip-stack.h"

namespace ns3::mcptt
{

/// An INVITE or non-INVITE server transaction (RFC 3261 clause 17.2, RFC 6026 clause 7.1).
class SipServerTransaction
{
  public:
    SipServerTransaction(std::shared_ptr<SipStack> stack,
                         std::string key,
                         std::shared_ptr<const SipMessage> request,
                         SipPath from);

    /// `content` as the response to `request` (RFC 3261 clause 8.2.6.2). The tag is added if To
    /// has none.
    static DatagramPtr Write(SipMessage content,
                             const SipMessage& request,
                             std::string_view toTag,
                             CallId call);

    const std::string& GetKey() const
    {
        return m_key;
    }

    bool CameOverTcp() const
    {
        return m_path.tcp;
    }

    /// Whether the final response is still to be sent.
    bool IsPending() const
    {
        return m_request != nullptr;
    }

    void SetCall(CallId call)
    {
        m_scope.SetCall(call);
    }

    const std::string& GetToTag();

    void SetToTag(const std::string& tag)
    {
        m_toTag = tag;
    }

    void Respond(SipMessage response);
    /// The dialog repeats its 2xx to an INVITE.
    void RepeatSuccess();
    /// The 100 (Trying) to an INVITE that its user has not answered at once.
    void SendTryingIfSilent();

    void ReceiveAgain();
    /// False if the ACK is for a 2xx, and so for the dialog.
    bool AbsorbAck();
    void Cancel(const SipMessage& cancel);
    void Abort();

    /// Lets a dialog amend the final response, and learn of it.
    std::function<void(const SipMessage& request, SipMessage& response)> beforeFinal;
    /// Runs after the 487 has been sent.
    std::function<void(const SipMessage& cancel)> onCancelled;

  private:
    enum class State : uint8_t
    {
        PROCEEDING,
        COMPLETED,
        TERMINATED,
        TRYING_OR_CONFIRMED, ///< Trying without an INVITE, Confirmed with one
        ACCEPTED,
    };

    enum class Event : uint8_t
    {
        REQUEST,
        PROVISIONAL,
        SUCCESS,
        FAILURE,
        LINGERED,
        ACK,
        RETRANSMIT,
    };

    static constexpr State TRYING = State::TRYING_OR_CONFIRMED;
    static constexpr State CONFIRMED = State::TRYING_OR_CONFIRMED;

    using Engine = Machine<SipServerTransaction, State, Event>;
    static const Engine::Table INVITE_TABLE;
    static const Engine::Table NON_INVITE_TABLE;

    void Send();
    void Accept();
    void AwaitAck();
    void Retransmit();
    void Resume();
    void Confirm();
    void Complete();
    void Terminate();
    void Linger(const char* timer, const Time& length);

    std::shared_ptr<SipStack> m_stack;
    Scope m_scope;
    std::string m_key;
    std::shared_ptr<const SipMessage> m_request;
    SipPath m_path;
    bool m_isInvite;
    std::string m_toTag;
    DatagramPtr m_response;
    Time m_interval;
    SipStalls::Place m_stall;
    Engine m_machine;
    ProtocolTimer m_retransmission;
    std::optional<ProtocolTimer> m_linger;
};

} // namespace ns3::mcptt

#endif // MCPTT_SIP_SERVER_TRANSACTION_H
