// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-client.h"

#include "ns3/mcptt-error.h"
#include "ns3/mcptt-key-management.h"
#include "ns3/mcptt-off-network-group.h"
#include "ns3/mcptt-on-network-service.h"
#include "ns3/mcptt-turn.h"

#include "ns3/double.h"
#include "ns3/pointer.h"
#include "ns3/string.h"

namespace ns3::mcptt
{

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
    static const TypeId tid =
        TypeId("ns3::mcptt::Client")
            .SetParent<Entity>()
            .SetGroupName("Mcptt")
            .AddConstructor<Client>()
            .AddAttribute("AnswerDelay",
                          "Seconds for which a call rings before the user answers or declines",
                          StringValue("ns3::ConstantRandomVariable[Constant=2]"),
                          MakePointerAccessor(&Client::m_answerDelay),
                          MakePointerChecker<RandomVariableStream>())
            .AddAttribute("AnswerProbability",
                          "The chance that the user reacts to a call that rings",
                          DoubleValue(1),
                          MakeDoubleAccessor(&Client::m_answerProbability),
                          MakeDoubleChecker<double>(0, 1))
            .AddAttribute("KeyManagementServer",
                          "The server that provisions this user and all whom it calls securely",
                          PointerValue(),
                          MakePointerAccessor(&Client::m_keyServer),
                          MakePointerChecker<KeyManagementServer>())
            .AddAttribute("MediaSettings",
                          "Frame size and the delays of codec, jitter buffer and handset",
                          PointerValue(),
                          MakePointerAccessor(&Client::m_mediaSettings),
                          MakePointerChecker<MediaSettings>());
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
    const Ptr<Attachment>& attachment = attachments.at(0);
    if (attachment->GetKind() == Attachment::Kind::SIDELINK)
    {
        m_offNetwork =
            std::make_unique<OffNetworkService>(*this, directory, *profile, attachment, habits);
    }
    else
    {
        m_core = std::make_unique<OnNetworkService>(*this, directory, *profile, attachment, habits);
    }
}

template <typename Step>
auto
Client::WithCore(Step action) const
{
    return m_offNetwork ? action(*m_offNetwork) : action(Core());
}

void
Client::SetAnswering(Answering answering)
{
    const Action action(*this, __func__);
    m_answering = answering;
    if (m_core)
    {
        m_core->PublishAnswerMode();
    }
}

void
Client::SetPreEstablished(bool wanted)
{
    const Action action(*this, __func__);
    m_preEstablished = wanted;
    if (m_core)
    {
        m_core->GetPreEstablished().SetWanted(wanted);
    }
}

void
Client::ModifyPreEstablished()
{
    const Action action(*this, __func__);
    Core().GetPreEstablished().Modify();
}

void
Client::PressPtt(const std::string& group, const GroupCallOptions& options)
{
    const Action action(*this, __func__);
    WithCore([&](auto& core) { core.PressPtt(group, options); });
}

void
Client::ReleasePtt()
{
    const Action action(*this, __func__);
    WithCore([&](auto& core) { core.ReleasePtt(); });
}

void
Client::CallGroup(const std::string& group, const GroupCallOptions& options)
{
    const Action action(*this, __func__);
    WithCore([&](auto& core) { core.CallGroup(group, options); });
}

void
Client::StayInChat(const std::string& group)
{
    const Action action(*this, __func__);
    Core().GetStanding().StayInChat(Core().GroupNamed(group).name);
}

void
Client::Upgrade(Priority priority, bool alert)
{
    const Action action(*this, __func__);
    WithCore([&](auto& core) { core.Upgrade(priority, alert); });
}

void
Client::Downgrade(bool alert, const std::string& group)
{
    const Action action(*this, __func__);
    WithCore([&](auto& core) { core.Downgrade(alert, group); });
}

void
Client::EndEmergency(bool alert)
{
    const Action action(*this, __func__);
    m_offNetwork ? m_offNetwork->EndEmergency(alert) : Core().GetEmergency().CancelAll(alert);
}

void
Client::SendAlert(const std::string& group)
{
    const Action action(*this, __func__);
    m_offNetwork ? m_offNetwork->SendAlert(group)
                 : Core().GetEmergency().SendAlert(Core().GroupNamed(group));
}

void
Client::CancelAlert(const std::string& group)
{
    const Action action(*this, __func__);
    m_offNetwork ? m_offNetwork->CancelAlert(group)
                 : Core().GetEmergency().CancelAlert(Core().GroupNamed(group));
}

bool
Client::IsInEmergency() const
{
    return m_offNetwork ? m_offNetwork->IsInEmergency()
                        : m_core && m_core->GetEmergency().GetUser().IsSet();
}

uint32_t
Client::CountUnansweredEmergencies() const
{
    return m_core ? m_core->GetEmergency().GetUnanswered().Count() : 0;
}

Priority
Client::GetGroupPriority(const std::string& group) const
{
    if (const OffNetworkGroup* own = m_offNetwork ? m_offNetwork->FindGroup(group) : nullptr)
    {
        return own->GetPriority();
    }
    return m_core && m_core->GetDirectory().FindGroup(GroupId(group))
               ? m_core->GetEmergency().GetPriority(m_core->GroupNamed(group).id)
               : Priority::NORMAL;
}

bool
Client::HasRaised(const std::string& group) const
{
    if (const OffNetworkGroup* own = m_offNetwork ? m_offNetwork->FindGroup(group) : nullptr)
    {
        return own->HasRaised();
    }
    return m_core && m_core->GetDirectory().FindGroup(GroupId(group)) &&
           m_core->GetEmergency().HasRaised(m_core->GroupNamed(group).id);
}

void
Client::WatchParticipants(const std::string& group)
{
    const Action action(*this, __func__);
    Core().GetGroupCalls().WatchParticipants(Core().GroupNamed(group));
}

std::vector<std::string>
Client::GetParticipants(const std::string& group) const
{
    return Core().GetGroupCalls().GetParticipants(Core().GroupNamed(group));
}

CallId
Client::CallPrivately(const std::string& target, const CallOptions& options)
{
    const Action action(*this, __func__);
    return m_offNetwork ? m_offNetwork->CallPrivately(target, options)
                        : Core().GetPrivateCalls().Call(CallType::PRIVATE, {target}, options);
}

CallId
Client::CallFirstToAnswer(const std::vector<std::string>& targets, const CallOptions& options)
{
    const Action action(*this, __func__);
    return Core().GetPrivateCalls().Call(CallType::FIRST_TO_ANSWER, targets, options);
}

void
Client::Transfer(const std::string& target, bool toAlias)
{
    const Action action(*this, __func__);
    Core().GetPrivateCalls().Transfer(target, toAlias);
}

void
Client::Forward(const std::string& target, bool toAlias)
{
    const Action action(*this, __func__);
    Core().GetPrivateCalls().Forward(target, toAlias);
}

void
Client::EndCall(CallId call)
{
    const Action action(*this, __func__);
    WithCore([&](auto& core) { core.EndCall(call); });
}

bool
Client::SelectCall(CallId call)
{
    const Action action(*this, __func__);
    if (m_offNetwork)
    {
        return m_offNetwork->SelectCall(call);
    }
    if (!m_core) // An outside client plays this user.
    {
        return false;
    }
    for (const auto& candidate : Core().GetCalls())
    {
        if (candidate->HasLabel(call) && candidate->IsEstablished())
        {
            Core().Select(*candidate, false);
            return true;
        }
    }
    return false;
}

void
Client::HangUp()
{
    const Action action(*this, __func__);
    WithCore([&](auto& core) { core.HangUp(); });
}

void
Client::Affiliate(const std::string& group)
{
    const Action action(*this, __func__);
    WithCore([&](auto& core) { core.Affiliate(group); });
}

void
Client::Deaffiliate(const std::string& group)
{
    const Action action(*this, __func__);
    WithCore([&](auto& core) { core.Deaffiliate(group); });
}

void
Client::ActivateAlias(const std::string& alias)
{
    const Action action(*this, __func__);
    Core().GetAliases().Activate(alias);
}

void
Client::DeactivateAlias(const std::string& alias)
{
    const Action action(*this, __func__);
    Core().GetAliases().Deactivate(alias);
}

void
Client::SetSignatureFault(std::function<bool()> when)
{
    const Action action(*this, __func__);
    (m_offNetwork ? m_offNetwork->spoilsSignature : Core().GetPrivateCalls().spoilsSignature) =
        std::move(when);
}

bool
Client::IsReady() const
{
    if (m_offNetwork)
    {
        return m_offNetwork->IsStarted();
    }
    return m_core && m_core->GetAffiliation().IsSettled() && m_core->GetAliases().IsSettled() &&
           m_core->GetPreEstablished().IsSettled();
}

bool
Client::IsAliasActive(const std::string& alias) const
{
    return m_core && m_core->GetAliases().IsActive(alias);
}

bool
Client::IsInPrivateCall() const
{
    return m_offNetwork ? m_offNetwork->IsInPrivateCall()
                        : m_core && m_core->GetCalls().size() > m_core->CountGroupCalls();
}

bool
Client::IsAffiliated(const std::string& group) const
{
    if (m_offNetwork)
    {
        return m_offNetwork->FindGroup(group) != nullptr;
    }
    return m_core && m_core->GetDirectory().FindGroup(GroupId(group)) &&
           m_core->GetAffiliation().IsAffiliated(m_core->AffiliationGroup(group).name);
}

bool
Client::IsPttPressed() const
{
    return m_offNetwork ? m_offNetwork->IsPttPressed() : m_core && m_core->IsPttPressed();
}

bool
Client::IsInCall(const std::string& group) const
{
    return m_offNetwork ? m_offNetwork->IsInCall(group) : m_core && m_core->IsInCall(group);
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
    if (m_core || m_offNetwork)
    {
        WithCore([&](auto& core) { core.FlushMeasurements(); });
    }
}

void
Client::StartApplication()
{
    const Turn turn;
    if (m_core)
    {
        m_core->GetPreEstablished().SetWanted(m_preEstablished);
    }
    WithCore([&](auto& core) { core.Start(); });
}

void
Client::StopApplication()
{
    const Turn turn;
    WithCore([&](auto& core) { core.Stop(); });
}

void
Client::DoDispose()
{
    const Turn turn;
    m_core.reset();
    m_offNetwork.reset();
    m_answerDelay = nullptr;
    m_mediaSettings = nullptr;
    m_keyServer = nullptr;
    Entity::DoDispose();
}

OnNetworkService&
Client::Core() const
{
    if (!m_core)
    {
        throw InputError(
            "the client \"" + GetName() + "\" " +
            (m_offNetwork ? "is off-network, and this needs a server" : "has not been installed"));
    }
    return *m_core;
}

} // namespace ns3::mcptt
