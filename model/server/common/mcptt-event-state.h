// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_EVENT_STATE_H
#define MCPTT_EVENT_STATE_H

#include "ns3/mcptt-directory.h"
#include "ns3/mcptt-info.h"
#include "ns3/mcptt-presence.h"
#include "ns3/mcptt-sip-subscription.h"

#include <list>

// What a function does with PUBLISH and SUBSCRIBE, whatever the state is about (RFC 3903 clause 6,
// RFC 6665 clause 4.2).

namespace ns3::mcptt
{

/// Whether the request is a PUBLISH or SUBSCRIBE of this event package.
bool IsEventRequest(const SipMessage& request, std::string_view event);

/// Whether the request is a PUBLISH or SUBSCRIBE about functional aliases (TS 24.379 clause 9A.2).
bool IsAliasRequest(const SipMessage& request);

/// Makes a PUBLISH or SUBSCRIBE of presence about the group or alias `subjectId`, for the function
/// that owns it. `userId` may be empty.
SipMessage NewOwnerRequest(const char* method,
                           uint32_t expires,
                           const std::string& senderId,
                           const std::string& ownerId,
                           const std::string& subjectId,
                           const std::string& userId);

/// The mcptt-info body of a request to this public service identity that names the MCPTT service in
/// `serviceField`. Any other request is answered, and gives nothing.
std::optional<McpttInfo> ReadEventRequest(std::string_view serviceId,
                                          const char* serviceField,
                                          const Scope& scope,
                                          SipResponder& responder);
/// The pidf body. Without a valid one, the request is answered.
std::optional<Presence> ReadPresence(const Scope& scope, SipResponder& responder);
/// Answers a request whose body of this type is absent or malformed.
void RefuseBody(const char* type, const Scope& scope, SipResponder& responder);
/// The tuple to which a SUBSCRIBE is restricted. It is "" if there is no filter, and absent if the
/// filter does not select one tuple.
std::optional<std::string> TupleFilterOf(const SipMessage& subscribe);

/// Answers 423 unless Expires is 0 or 4294967295. Says whether it did.
bool RefusesInterval(SipResponder& responder);
/// Answers 400 or 412 if there is a SIP-If-Match that is not `entityTag`. Says whether it did.
bool RefusesPrecondition(SipResponder& responder, const std::string& entityTag);
/// The 200 to a PUBLISH. It replaces `entityTag`, or clears it if `expires` is 0.
SipMessage AcceptPublication(SipAgent& agent, uint32_t expires, std::string& entityTag);

/// The content of a NOTIFY.
SipMessage PresenceContent(const Presence& presence);

/// The subscriptions to one resource.
class Subscribers
{
  public:
    /// Makes the content of a NOTIFY for a subscription with this filter.
    using Render = std::function<SipMessage(const std::string& filter)>;

    Subscribers() = default;
    Subscribers(const Subscribers&) = delete;
    Subscribers& operator=(const Subscribers&) = delete;

    /// Accepts a SUBSCRIBE and notifies `state`. Beyond eight subscriptions, the oldest is ended.
    void Accept(SipAgent& agent,
                const Scope& scope,
                SipResponder subscribe,
                std::string filter,
                SipMessage state);
    void Notify(const Render& render);
    /// Ends every subscription. New ones can be accepted afterwards.
    void EndAll();

  private:
    struct Subscriber
    {
        std::string filter;
        std::unique_ptr<SipNotifier> notifier;
    };

    void End(std::list<Subscriber>::iterator subscriber);

    std::list<Subscriber> m_subscribers;
};

} // namespace ns3::mcptt

#endif // MCPTT_EVENT_STATE_H
