// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-client.h"

#include "ns3/mcptt-error.h"
#include "ns3/mcptt-key-management.h"
#include "ns3/mcptt-off-network-service.h"
#include "ns3/mcptt-on-network-service.h"
#include "ns3/mcptt-setting-row.h"
#include "ns3/mcptt-turn.h"

#include "ns3/log.h"
#include "ns3/pointer.h"
#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttClient");

namespace
{

/// The turn in which a client does what one of its methods asks. A trace sink cannot open one.
class Action
{
  public:
    Action(const Client& client, const char* method)
    {
        if (SinkCall::IsUnderWay())
        {
            throw RunError(std::string("a trace sink called Client::") + method + "() of \"" +
                           client.GetName() +
                           "\"; schedule the call with Simulator::ScheduleNow()");
        }
    }

  private:
    Turn m_turn;
};

} // namespace

NS_OBJECT_ENSURE_REGISTERED(Client);

TypeId
Client::GetTypeId()
{
    using Self = Client;
    // clang-format off
    static const std::vector<SettingRow> settings{
        // attribute          member                      default least most meaning
        {"AnswerDelay",       &Self::m_answerDelay,       "ns3::ConstantRandomVariable[Constant=2]", "How long a call rings before the user answers or declines"},
        {"AnswerProbability", &Self::m_answerProbability, 1,      0,    1,   "The chance that the user reacts to a call that rings"},
    };
    // clang-format on
    static const TypeId tid = AddSettings(
        TypeId("ns3::mcptt::Client")
            .SetParent<Entity>()
            .SetGroupName("Mcptt")
            .AddConstructor<Client>()
            .AddAttribute("KeyManagementServer",
                          "The server that provisions this user and all whom it calls securely",
                          PointerValue(),
                          MakePointerAccessor(&Client::m_keyServer),
                          MakePointerChecker<KeyManagementServer>())
            .AddAttribute("MediaSettings",
                          "Frame size and the delays of codec, jitter buffer and handset",
                          PointerValue(),
                          MakePointerAccessor(&Client::m_mediaSettings),
                          MakePointerChecker<MediaSettings>()),
        settings);
    return tid;
}

Client::Client() = default;
Client::~Client() = default;

void
Client::Configure(Ptr<const Directory> directory, const std::vector<Ptr<Attachment>>& attachments)
{
    const Action action(*this, __func__);
    const UserProfile* profile = directory->FindUser(UserId(GetName()));
    if (!profile)
    {
        throw InputError("there is no profile for the user \"" + GetName() + "\"");
    }
    if (!m_mediaSettings)
    {
        m_mediaSettings = CreateObject<MediaSettings>();
    }
    const UserHabits habits{m_answering,
                            m_answerDelay,
                            m_answerProbability,
                            m_mediaSettings,
                            m_keyServer};
    const auto count = [&](Attachment::Kind kind) {
        return std::count_if(
            attachments.begin(),
            attachments.end(),
            [kind](const auto& attachment) { return attachment && attachment->GetKind() == kind; });
    };
    const size_t kinds = (count(Attachment::Kind::ACCESS) == 1 ? 1 : 0) +
                         (count(Attachment::Kind::SIDELINK) == 1 ? 1 : 0);
    if (m_terminal || kinds == 0 || kinds != attachments.size())
    {
        throw InputError("the client \"" + GetName() +
                         "\" must be configured once, with an access attachment, a sidelink "
                         "attachment or one of each");
    }
    auto terminal = std::make_unique<Terminal>(*this, directory, *profile, habits);
    for (const Ptr<Attachment>& attachment : attachments)
    {
        if (attachment->GetKind() == Attachment::Kind::SIDELINK)
        {
            terminal->AddService(std::make_unique<OffNetworkService>(*terminal, attachment));
        }
        else
        {
            auto service = std::make_unique<OnNetworkService>(*terminal, attachment);
            m_onNetwork = service.get();
            terminal->AddService(std::move(service));
        }
    }
    m_terminal = std::move(terminal); // Last, because a service may refuse the user
}

void
Client::DeferStart()
{
    const Action action(*this, __func__);
    m_deferred = true;
}

void
Client::SwitchOn(Time usual)
{
    const Action action(*this, __func__);
    Initialize();
    const Time wait = (m_startTime.IsZero() ? usual : m_startTime) - Simulator::Now();
    if (wait.IsStrictlyPositive())
    {
        Simulator::Schedule(wait, &Client::SwitchOn, this, usual);
    }
    else if (std::exchange(m_deferred, false) && !HasStopped())
    {
        StartApplication();
    }
}

bool
Client::IsMeantToBeOff(const Time& settling) const
{
    return HasStopped() || (!m_startTime.IsZero() && Simulator::Now() - settling < m_startTime);
}

void
Client::SetMode(Mode mode)
{
    const Action action(*this, __func__);
    GetTerminal().SetMode(mode);
}

Mode
Client::GetMode() const
{
    return GetTerminal().GetService().GetMode();
}

void
Client::SetAnswering(Answering answering)
{
    const Action action(*this, __func__);
    m_answering = answering;
    if (m_onNetwork)
    {
        m_onNetwork->PublishAnswerMode();
    }
}

void
Client::SetPreEstablished(bool wanted)
{
    const Action action(*this, __func__);
    m_preEstablished = wanted;
    if (m_onNetwork)
    {
        m_onNetwork->GetPreEstablished().GetSession().SetWanted(wanted);
    }
}

void
Client::ModifyPreEstablished()
{
    const Action action(*this, __func__);
    if (PreEstablishedCalls& calls = OnNetwork().GetPreEstablished(); calls.GetFreeChannel())
    {
        calls.GetSession().Modify();
    }
}

void
Client::PressPtt(const std::string& group, const GroupCallOptions& options)
{
    const Action action(*this, __func__);
    GetTerminal().PressPtt(group, options);
}

void
Client::ReleasePtt()
{
    const Action action(*this, __func__);
    GetTerminal().ReleasePtt();
}

void
Client::CallGroup(const std::string& group, const GroupCallOptions& options)
{
    const Action action(*this, __func__);
    GetTerminal().CallGroup(group, options);
}

void
Client::StayInChat(const std::string& group)
{
    const Action action(*this, __func__);
    OnNetwork().GetStanding().StayInChat(OnNetwork().GroupNamed(group).name);
}

void
Client::Upgrade(Priority priority, bool alert)
{
    const Action action(*this, __func__);
    GetTerminal().Upgrade(priority, alert);
}

void
Client::Downgrade(bool alert, const std::string& group)
{
    const Action action(*this, __func__);
    GetTerminal().Downgrade(alert, group);
}

void
Client::EndEmergency(bool alert)
{
    const Action action(*this, __func__);
    GetTerminal().EndEmergency(alert);
}

void
Client::SendAlert(const std::string& group)
{
    const Action action(*this, __func__);
    GetTerminal().GetService().SendAlert(GetTerminal().GroupNamed(group));
}

void
Client::CancelAlert(const std::string& group)
{
    const Action action(*this, __func__);
    GetTerminal().GetService().CancelAlert(GetTerminal().GroupNamed(group));
}

bool
Client::IsInEmergency() const
{
    return m_terminal && m_terminal->GetEmergency().IsSet();
}

uint32_t
Client::CountUnansweredEmergencies() const
{
    return m_onNetwork ? m_onNetwork->GetEmergency().GetUnanswered().Count() : 0;
}

Priority
Client::GetGroupPriority(const std::string& group) const
{
    return m_terminal ? m_terminal->GetGroupPriority(group) : Priority::NORMAL;
}

bool
Client::HasRaised(const std::string& group) const
{
    return m_terminal && m_terminal->HasRaised(group);
}

void
Client::WatchParticipants(const std::string& group)
{
    const Action action(*this, __func__);
    OnNetwork().GetGroupCalls().WatchParticipants(OnNetwork().GroupNamed(group));
}

std::vector<std::string>
Client::GetParticipants(const std::string& group) const
{
    return OnNetwork().GetGroupCalls().GetParticipants(OnNetwork().GroupNamed(group));
}

CallId
Client::CallPrivately(const std::string& target, const CallOptions& options)
{
    const Action action(*this, __func__);
    return GetTerminal().GetService().CallPrivately(target, options);
}

CallId
Client::CallFirstToAnswer(const std::vector<std::string>& targets, const CallOptions& options)
{
    const Action action(*this, __func__);
    return OnNetwork().GetPrivateCalls().Place(CallType::FIRST_TO_ANSWER, targets, options);
}

void
Client::Transfer(const std::string& target, bool toAlias)
{
    const Action action(*this, __func__);
    OnNetwork().GetPrivateCalls().Transfer(target, toAlias);
}

void
Client::Forward(const std::string& target, bool toAlias)
{
    const Action action(*this, __func__);
    OnNetwork().GetPrivateCalls().Forward(target, toAlias);
}

void
Client::EndCall(CallId call)
{
    const Action action(*this, __func__);
    GetTerminal().EndCall(call);
}

bool
Client::SelectCall(CallId call)
{
    const Action action(*this, __func__);
    return m_terminal && m_terminal->SelectCall(call);
}

void
Client::HangUp()
{
    const Action action(*this, __func__);
    GetTerminal().HangUp();
}

void
Client::Affiliate(const std::string& group)
{
    const Action action(*this, __func__);
    GetTerminal().Affiliate(group);
}

void
Client::Deaffiliate(const std::string& group)
{
    const Action action(*this, __func__);
    GetTerminal().Deaffiliate(group);
}

void
Client::ActivateAlias(const std::string& alias)
{
    const Action action(*this, __func__);
    OnNetwork().GetAliases().Activate(alias);
}

void
Client::DeactivateAlias(const std::string& alias)
{
    const Action action(*this, __func__);
    OnNetwork().GetAliases().Deactivate(alias);
}

void
Client::SetSignatureFault(std::function<bool()> when)
{
    const Action action(*this, __func__);
    GetTerminal().GetKeys().SetSignatureFault(std::move(when));
}

bool
Client::IsReady() const
{
    return m_terminal && m_terminal->GetService().IsReady();
}

bool
Client::IsAliasActive(const std::string& alias) const
{
    return m_onNetwork && m_onNetwork->GetAliases().IsActive(alias);
}

bool
Client::IsInPrivateCall() const
{
    return m_terminal && m_terminal->IsInPrivateCall();
}

bool
Client::IsAffiliated(const std::string& group) const
{
    return m_terminal && m_terminal->IsAffiliated(group);
}

bool
Client::IsPttPressed() const
{
    return m_terminal && m_terminal->IsPttPressed();
}

bool
Client::IsInCall(const std::string& group) const
{
    return m_terminal && m_terminal->IsInCall(group);
}

int64_t
Client::AssignStreams(int64_t stream)
{
    const int64_t used = Entity::AssignStreams(stream);
    m_answerDelay->SetStream(stream + used);
    return used + 1;
}

void
Client::FlushMeasurements()
{
    const Action action(*this, __func__);
    if (m_terminal)
    {
        m_terminal->FlushMeasurements();
    }
}

void
Client::DoInitialize()
{
    Entity::DoInitialize();
    if (m_deferred)
    {
        Simulator::Remove(m_startEvent);
    }
}

void
Client::StartApplication()
{
    const Turn turn;
    if (m_onNetwork)
    {
        m_onNetwork->GetPreEstablished().GetSession().SetWanted(m_preEstablished);
    }
    NS_LOG_INFO(GetName() << " is switched on");
    GetTerminal().Start();
}

void
Client::StopApplication()
{
    const Turn turn;
    NS_LOG_INFO(GetName() << " is switched off");
    GetTerminal().Stop();
}

void
Client::DoDispose()
{
    if (m_terminal)
    {
        const Turn turn;
        m_terminal->Close();
        Retire(std::move(m_terminal));
    }
    m_onNetwork = nullptr;
    m_answerDelay = nullptr;
    m_mediaSettings = nullptr;
    m_keyServer = nullptr;
    Entity::DoDispose();
}

bool
Client::HasStopped() const
{
    return !m_stopTime.IsZero() && m_stopTime <= Simulator::Now();
}

Terminal&
Client::GetTerminal() const
{
    if (!m_terminal)
    {
        throw InputError("the client \"" + GetName() + "\" has not been installed");
    }
    return *m_terminal;
}

OnNetworkService&
Client::OnNetwork() const
{
    if (!m_onNetwork)
    {
        throw InputError("the client \"" + GetTerminal().GetProfile().name +
                         "\" is off-network, and this needs a server");
    }
    return *m_onNetwork;
}

} // namespace ns3::mcptt
