// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-sip-stray-answer.h"

#include "ns3/mcptt-sip-client-transaction.h"
#include "ns3/mcptt-sip-invite-session.h"

namespace ns3::mcptt
{

/// RFC 3261 clause 13.2.2.4 has a caller end a dialog that it does not want in this way.
void
EndStraySession(SipStack& stack, const SipMessage& answer)
{
    const SipKeys& keys = answer.GetKeys();
    const std::string_view target = answer.GetUriOf("Contact");
    if (!stack.IsRunning() || stack.scope.Get(TimerId::ByeRetry).IsZero() || target.empty() ||
        stack.FindDialog(answer.Get("Call-ID"), keys.fromTag, keys.toTag))
    {
        return;
    }
    const auto compose = [&](const char* method, uint32_t sequence) {
        return SipStack::Compose(SipMessage::Request(method),
                                 target,
                                 stack.NewVia(),
                                 answer.Get("From"),
                                 answer.Get("To"),
                                 answer.Get("Call-ID"),
                                 sequence);
    };
    SipPath path{answer.GetSource()};
    std::string ack = stack.Route(compose("ACK", keys.sequence), SipCarrier::TCP, path);
    stack.Send(path, MakeDatagram(std::move(ack), {Protocol::SIP, "ACK", answer.GetCall()}));

    SipMessage bye = compose("BYE", keys.sequence + 1);
    bye.Include(SipFailureRelease());
    SipClientTransaction::Start(stack.shared_from_this(),
                                answer.GetCall(),
                                path.peer,
                                SipCarrier::TCP,
                                bye,
                                {});
}

} // namespace ns3::mcptt
