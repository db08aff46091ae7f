// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_REGISTRATION_FIXTURE_H
#define MCPTT_REGISTRATION_FIXTURE_H

#include "mcptt-simulation-test.h"

#include "ns3/mcptt-client-affiliation.h"
#include "ns3/mcptt-direct-network.h"
#include "ns3/mcptt-group-affiliations.h"
#include "ns3/mcptt-served-affiliations.h"
#include "ns3/mcptt-sip-conventions.h"

#include <gmock/gmock.h>

namespace ns3::mcptt
{

/**
 * The registration and affiliation procedures of both functions, 1 ms apart, and of clients 10 ms
 * away. The user "ann" is a member of "ops", "fire" and "air", and "bob" of "ops" and "police".
 */
class RegistrationTest : public SimulationTest
{
  protected:
    using Texts = std::vector<std::string>;
    /// Answers a request in place of a function, and says whether it did.
    using Impostor = std::function<bool(const SipMessage&, SipResponder&)>;

    /// An entity with a SIP agent, which keeps the NOTIFYs of one subscription.
    struct Host
    {
        Host(const std::string& name, Ptr<Transport> itsTransport, SipRequestHandler onRequest);

        Ptr<Entity> entity;
        Scope scope;
        Ptr<Transport> transport;
        SipAgent agent;
        std::unique_ptr<SipSubscriber> subscription;
        std::vector<SipMessage> notifications;
    };

    struct Handset
    {
        Handset(Host& itsHost,
                const Directory& directory,
                const Resolver& resolver,
                const UserProfile& profile);

        Host& host;
        ClientRegistration registration;
        ClientAffiliation affiliation;
    };

    /// A message as it was sent, dropped or not.
    struct Copy
    {
        std::string sender;
        Time time;
        DatagramPtr datagram;
    };

    RegistrationTest();
    ~RegistrationTest() override;

    UserProfile& AddUser(const std::string& name, const Texts& groups);
    UserProfile& User(const std::string& name);
    GroupDocument& Group(const std::string& name);
    /// A host that sends only what the test gives it.
    Host& AddHost(const std::string& name,
                  const Ptr<DirectNetwork>& network,
                  SipRequestHandler onRequest = {});
    /// A client that starts now and asks for these groups.
    Handset& Start(const std::string& name, const Texts& groups);

    /// A REGISTER with both feature tags.
    static SipMessage Register(const Host& host, const std::string& user, uint32_t expires = 3600);
    /// A request from a user to the participating function.
    SipMessage FromUser(const std::string& user,
                        const char* method,
                        const char* event,
                        const McpttInfo& info) const;
    /// The PUBLISH of clause 7.2.2, from `user`, with the token of `owner`.
    SipMessage Authorise(const std::string& user, const std::string& owner) const;
    /// A host on which the user is registered and authorised, with the client ID CLIENT_ID.
    Host& LogOn(const std::string& user);
    /// Sends a request to the function on the host's network, and waits for 100 ms.
    SipMessage Ask(Host& host, SipMessage request);
    /// "status", or "status/warning", of Ask().
    std::string Outcome(Host& host, SipMessage request);
    /// Subscribes, and waits for 100 ms.
    void Subscribe(Host& host, SipMessage request);

    /// Loses all that these entities send during the coming `length`.
    void Silence(const Names& entities, const Time& length);
    /// The messages of this name, such as "200 PUBLISH", that contain `text`.
    std::vector<SipMessage> Sent(const std::string& sender,
                                 const std::string& name,
                                 const std::string& text = "") const;
    /// The text of a body; "" if there is none.
    static std::string BodyOf(const SipMessage& message, const char* type);
    /// The groups of which the participating function, and the controlling one, hold the user.
    Texts ServedGroups(const std::string& user);
    Texts OwnedGroups(const std::string& user);

    static constexpr const char* CLIENT_ID = "urn:uuid:f81d4fae-7dec-11d0-a765-00a0c91e6bf6";

    Directory directory;
    Resolver accessResolver;
    Resolver coreResolver;
    System& system;
    Ptr<DirectNetwork> accessNetwork;
    Ptr<DirectNetwork> coreNetwork;
    std::vector<Copy> copies;
    std::function<bool(const Copy&)> drops;
    Impostor participatingImpostor;
    Impostor controllingImpostor;
    Texts changes; ///< What the ChangeHandler was told: "+ann ops" or "-ann ops"
    std::deque<Host> hosts;
    Host& access;
    Host& core;
    Host& controlling;
    Registrar registrar;
    ServedAffiliations served;
    GroupAffiliations owned;
    std::deque<Handset> handsets;

  private:
    const Endpoint& FunctionFor(const Host& host) const;
};

} // namespace ns3::mcptt

#endif // MCPTT_REGISTRATION_FIXTURE_H
