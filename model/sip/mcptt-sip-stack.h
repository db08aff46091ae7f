// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SIP_STACK_H
#define MCPTT_SIP_STACK_H

#include "ns3/mcptt-sip-agent.h"
#include "ns3/mcptt-sip-lost-byes.h"
#include "ns3/mcptt-sip-stalls.h"
#include "ns3/mcptt-sip-transport.h"

#include <set>
#include <unordered_map>

namespace ns3::mcptt
{

class SipClientTransaction;
class SipDialog;

/// Over what a request is to go.
enum class SipCarrier : uint8_t
{
    ANY, ///< As its size and its peer require
    UDP,
    TCP,
};

/// What lies behind a SipAgent: its transport, its transactions and its dialogs. The stack
/// owns them, and retires each when it has finished or the agent shuts down.
class SipStack : public std::enable_shared_from_this<SipStack>
{
  public:
    SipStack(Entity& entity, Transport& transport, SipRequestHandler onRequest);

    static std::shared_ptr<SipStack> Of(const SipAgent& agent)
    {
        return agent.m_stack;
    }

    static const std::shared_ptr<SipServerTransaction>& TransactionOf(const SipResponder& responder)
    {
        return responder.m_transaction;
    }

    void Shutdown();
    /// See SipAgent::Resume().
    void Resume(std::optional<uint32_t> peer);

    void ResumeTcp(uint32_t peer) const
    {
        m_transport->Resume(peer);
    }

    bool IsRunning() const
    {
        return m_transport != nullptr;
    }

    std::string NewToken();
    /// A Via value with a new branch.
    std::string NewVia();
    /// Encodes a request, and chooses UDP or TCP for `path` and the Via (RFC 3261 clause 18.1.1).
    std::string Route(const SipMessage& request, SipCarrier carrier, SipPath& path) const;
    /// See SipTransport::Send().
    void Send(const SipPath& to,
              const DatagramPtr& message,
              std::function<void()> onFailure = {}) const;
    /// Tells the processor of a new request, or with `status` of a response to `request`.
    void NoteSending(const SipMessage& request, uint16_t status = 0) const;

    /// Puts Via, Max-Forwards and the fields that identify the request before those of `content`.
    static SipMessage Compose(SipMessage content,
                              std::string_view uri,
                              std::string_view via,
                              std::string_view from,
                              std::string_view to,
                              std::string_view callId,
                              uint32_t sequence);

    void Add(const std::shared_ptr<SipClientTransaction>& transaction);
    void Remove(const SipClientTransaction& transaction);
    void Remove(const SipServerTransaction& transaction);
    void Add(const std::shared_ptr<SipDialog>& dialog);
    void Remove(const SipDialog& dialog);
    std::shared_ptr<SipDialog> FindDialog(std::string_view callId,
                                          const std::string& localTag,
                                          std::string_view remoteTag) const;

    /// The Allow value.
    std::string GetAllow() const;

    const Scope scope;
    Endpoint local;
    std::string contactUri;
    std::vector<std::string> allowedMethods; ///< Empty: all that are known
    std::vector<std::string> optionTags{"timer"};
    uint32_t minSessionInterval = 90;
    SipProcessor* processor = nullptr;
    SipStalls stalls;
    SipLostByes lostByes{*this};
    bool resumesWhenHeard = false;

  private:
    template <typename Value>
    using Table = std::unordered_map<std::string, std::shared_ptr<Value>>;

    void OnMessage(const Datagram& datagram, const SipPath& from, SipFramer::Kind kind);
    void NoteRegistration(const SipMessage& request, const SipPath& from);
    /// Calls `step` now, or when the processor gets to the message.
    void Process(SipMessage message, void (SipStack::*step)(const SipMessage&));
    void OnResponse(const SipMessage& response);
    void OnAck(const SipMessage& ack);
    void OnRequest(const std::shared_ptr<const SipMessage>& request, const SipPath& from);
    void Serve(const std::shared_ptr<SipServerTransaction>& transaction,
               const std::shared_ptr<const SipMessage>& request);
    void OnCancel(SipResponder responder);
    void Dispatch(const SipMessage& request, SipResponder responder);
    /// The response to a request that fails the checks of RFC 3261 clause 8.2.
    std::optional<SipMessage> Inspect(const SipMessage& request) const;
    std::shared_ptr<SipServerTransaction> FindInviteFor(const SipMessage& request) const;
    std::shared_ptr<SipDialog> FindDialogFor(const SipMessage& request) const;

    SipRequestHandler m_onRequest;
    std::unique_ptr<SipTransport> m_transport;
    std::set<uint32_t> m_tcpPeers; ///< The addresses that have registered for TCP
    std::string m_viaStart;
    std::string m_tokenStart;
    uint64_t m_tokens = 0;
    Table<SipClientTransaction> m_clientTransactions;
    Table<SipServerTransaction> m_serverTransactions;
    Table<SipDialog> m_dialogs; ///< By local tag
};

} // namespace ns3::mcptt

#endif // MCPTT_SIP_STACK_H
