// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-registration-fixture.h"

#include "ns3/mcptt-access-token.h"

namespace ns3::mcptt
{
namespace
{

constexpr uint32_t FIRST_ACCESS_ADDRESS = 0x0A000001;
constexpr uint32_t FIRST_CORE_ADDRESS = 0x0B000001;

Ptr<DirectNetwork>
MakeNetwork(uint32_t firstAddress, int64_t delayMs)
{
    auto network = CreateObject<DirectNetwork>(firstAddress);
    network->SetAttribute("Delay", TimeValue(MilliSeconds(delayMs)));
    network->AssignStreams(firstAddress);
    return network;
}

} // namespace

RegistrationTest::Host::Host(const std::string& name,
                             Ptr<Transport> itsTransport,
                             SipRequestHandler onRequest)
    : entity(MakeEntity(name)),
      scope(*entity),
      transport(itsTransport),
      agent(*entity, transport, std::move(onRequest))
{
    entity->AssignStreams(transport->GetAddress() + int64_t{1});
}

RegistrationTest::Handset::Handset(Host& itsHost,
                                   const Directory& directory,
                                   const Resolver& resolver,
                                   const UserProfile& profile)
    : host(itsHost),
      registration(host.scope, host.agent, directory, resolver, profile),
      affiliation(host.scope, host.agent, registration, profile)
{
}

RegistrationTest::RegistrationTest()
    : system(directory.AddSystem("main")),
      accessNetwork(MakeNetwork(FIRST_ACCESS_ADDRESS, 10)),
      coreNetwork(MakeNetwork(FIRST_CORE_ADDRESS, 1)),
      access(
          AddHost("access",
                  accessNetwork,
                  [this](const SipMessage& request, SipResponder responder) {
                      if (!(participatingImpostor && participatingImpostor(request, responder)) &&
                          !registrar.Offer(request, responder) && !served.Offer(request, responder))
                      {
                          responder.Respond(489);
                      }
                  })),
      core(AddHost("core", coreNetwork)),
      controlling(
          AddHost("controlling",
                  coreNetwork,
                  [this](const SipMessage& request, SipResponder responder) {
                      if (!(controllingImpostor && controllingImpostor(request, responder)) &&
                          !owned.Offer(request, responder))
                      {
                          responder.Respond(489);
                      }
                  })),
      registrar(access.scope, access.agent, directory, system),
      served(access.scope, access.agent, core.agent, directory, coreResolver, system, registrar),
      owned(controlling.scope,
            controlling.agent,
            directory,
            system.controllingId,
            [this](const GroupDocument& group, const UserProfile& user, bool affiliated) {
                changes.push_back((affiliated ? "+" : "-") + user.name + " " + group.name);
            })
{
    accessResolver.Add(system.participatingId, access.agent.GetLocal());
    coreResolver.Add(system.participatingId, core.agent.GetLocal());
    coreResolver.Add(system.controllingId, controlling.agent.GetLocal());
    AddUser("ann", {"ops", "fire", "air"});
    AddUser("bob", {"ops", "police"});
}

RegistrationTest::~RegistrationTest()
{
    for (Host& host : hosts)
    {
        host.agent.Shutdown();
    }
}

UserProfile&
RegistrationTest::AddUser(const std::string& name, const Texts& groups)
{
    UserProfile& user = directory.AddUser(name);
    for (const std::string& group : groups)
    {
        GroupDocument* known = directory.FindGroup(GroupId(group));
        Directory::AddMember(known ? *known : directory.AddGroup(group), user);
    }
    return user;
}

UserProfile&
RegistrationTest::User(const std::string& name)
{
    return *directory.FindUser(UserId(name));
}

GroupDocument&
RegistrationTest::Group(const std::string& name)
{
    return *directory.FindGroup(GroupId(name));
}

RegistrationTest::Host&
RegistrationTest::AddHost(const std::string& name,
                          const Ptr<DirectNetwork>& network,
                          SipRequestHandler onRequest)
{
    if (!onRequest)
    {
        onRequest = [](const SipMessage& request, SipResponder) {
            ADD_FAILURE() << "unexpected " << request.GetMethod();
        };
    }
    Host& host = hosts.emplace_back(name, network->CreateTransport(), std::move(onRequest));
    host.transport->SetFilter([this, name](const DatagramRecord& record) {
        copies.push_back({name, Simulator::Now(), &record.datagram});
        return drops && drops(copies.back());
    });
    return host;
}

RegistrationTest::Handset&
RegistrationTest::Start(const std::string& name, const Texts& groups)
{
    Handset& handset =
        handsets.emplace_back(AddHost(name, accessNetwork), directory, accessResolver, User(name));
    for (const std::string& group : groups)
    {
        handset.affiliation.Affiliate(group);
    }
    handset.registration.Start();
    return handset;
}

SipMessage
RegistrationTest::Register(const Host& host, const std::string& user, uint32_t expires)
{
    SipMessage request = SipMessage::Request("REGISTER", "sip:ims.example");
    request.Add("From", SipNameAddr(PublicUserId(user))).Add("To", SipNameAddr(PublicUserId(user)));
    request.Add("Contact", McpttContact(host.agent.GetContactUri()));
    return request.Add("Expires", std::to_string(expires));
}

SipMessage
RegistrationTest::FromUser(const std::string& user,
                           const char* method,
                           const char* event,
                           const McpttInfo& info) const
{
    SipMessage request = SipMessage::Request(method, system.participatingId);
    request.Add("From", SipNameAddr(PublicUserId(user))).Add("P-Preferred-Service", MCPTT_ICSI);
    request.Add("Event", event).Add("Expires", "4294967295");
    AddInfo(request, info);
    return request;
}

SipMessage
RegistrationTest::Authorise(const std::string& user, const std::string& owner) const
{
    McpttInfo info;
    info.accessToken = MakeAccessToken(UserId(owner));
    info.clientId = CLIENT_ID;
    return FromUser(user, "PUBLISH", POC_SETTINGS_EVENT, info)
        .AddBody(POC_SETTINGS_TYPE, EncodePocSettings({CLIENT_ID, AnswerModeSetting::MANUAL}));
}

RegistrationTest::Host&
RegistrationTest::LogOn(const std::string& user)
{
    Host& host = AddHost(user, accessNetwork);
    EXPECT_EQ(Outcome(host, Register(host, user)), "200");
    EXPECT_EQ(Outcome(host, Authorise(user, user)), "200");
    return host;
}

SipMessage
RegistrationTest::Ask(Host& host, SipMessage request)
{
    SipMessage answer;
    const SipRequestHandle handle =
        host.agent.SendRequest(host.scope,
                               FunctionFor(host),
                               std::move(request),
                               [&answer](const SipMessage& response) { answer = response; });
    RunFor(MilliSeconds(100));
    return answer;
}

std::string
RegistrationTest::Outcome(Host& host, SipMessage request)
{
    if (request.GetMethod() == "SUBSCRIBE")
    {
        request.Add("Contact", SipNameAddr(host.agent.GetContactUri()));
    }
    const SipMessage response = Ask(host, std::move(request));
    const uint16_t code = WarningCodeOf(response);
    return std::to_string(response.GetStatus()) + (code == 0 ? "" : "/" + std::to_string(code));
}

void
RegistrationTest::Subscribe(Host& host, SipMessage request)
{
    SipSubscriberCallbacks callbacks;
    callbacks.onNotify = [&host](const SipMessage& notify) {
        host.notifications.push_back(notify);
    };
    host.subscription = std::make_unique<SipSubscriber>(host.agent,
                                                        host.scope,
                                                        FunctionFor(host),
                                                        std::move(request),
                                                        std::move(callbacks));
    RunFor(MilliSeconds(100));
}

void
RegistrationTest::Silence(const Names& entities, const Time& length)
{
    drops = [entities, end = Simulator::Now() + length](const Copy& copy) {
        return copy.time < end && entities.count(copy.sender) != 0;
    };
}

std::vector<SipMessage>
RegistrationTest::Sent(const std::string& sender,
                       const std::string& name,
                       const std::string& text) const
{
    std::vector<SipMessage> messages;
    for (const Copy& copy : copies)
    {
        if (copy.sender == sender && copy.datagram->labels.name == name &&
            copy.datagram->bytes.find(text) != std::string::npos)
        {
            messages.push_back(SipMessage::Parse(copy.datagram->bytes).value_or(SipMessage{}));
        }
    }
    return messages;
}

std::string
RegistrationTest::BodyOf(const SipMessage& message, const char* type)
{
    const SipBody* body = message.FindBody(type);
    return body ? body->text : "";
}

RegistrationTest::Texts
RegistrationTest::ServedGroups(const std::string& user)
{
    Texts names;
    for (const GroupDocument& group : directory.GetGroups())
    {
        if (served.IsAffiliated(User(user), group))
        {
            names.push_back(group.name);
        }
    }
    return names;
}

RegistrationTest::Texts
RegistrationTest::OwnedGroups(const std::string& user)
{
    Texts names;
    for (const GroupDocument& group : directory.GetGroups())
    {
        if (owned.IsAffiliated(group, UserId(user)))
        {
            names.push_back(group.name);
        }
    }
    return names;
}

const Endpoint&
RegistrationTest::FunctionFor(const Host& host) const
{
    return host.transport->GetAddress() < FIRST_CORE_ADDRESS ? access.agent.GetLocal()
                                                             : controlling.agent.GetLocal();
}

} // namespace ns3::mcptt
