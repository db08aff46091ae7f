// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-participating-calls.h"

#include "ns3/mcptt-admission.h"
#include "ns3/mcptt-participating-core.h"
#include "ns3/mcptt-priority-news.h"

#include <algorithm>

namespace ns3::mcptt
{
namespace
{

/// A call of the same group does not count: the new request joins or replaces it.
size_t
CountOtherGroupCalls(const ParticipatingCore::Bridges& bridges, const std::string& group)
{
    return std::count_if(bridges.begin(), bridges.end(), [&](const auto& bridge) {
        return !bridge->GetGroup().empty() && bridge->GetGroup() != group;
    });
}

/// Clause 6.3.2.1.8.1.
bool
AsksForPriorityWithRight(const UserProfile& user, const McpttInfo& info)
{
    return (info.emergency == true && user.allowEmergencyGroupCall) ||
           (info.imminentPeril == true && user.allowImminentPerilCall);
}

/// Clauses 6.3.2.1.8.1 and 6.3.2.1.8.2.
bool
ExceedsRights(const UserProfile& user, const McpttInfo& info)
{
    return (info.emergency == true && !user.allowEmergencyGroupCall) ||
           (info.alert == true && !user.allowAlert) ||
           (info.imminentPeril == true && !user.allowImminentPerilCall);
}

/// The group whose function takes the request. In a temporary group that is the user's constituent.
const GroupDocument*
FindServingGroup(const Directory& directory, const McpttInfo& info)
{
    const GroupDocument* group = directory.FindGroup(
        info.associatedGroupId.empty() ? info.requestUri : info.associatedGroupId);
    return group && directory.FindSystem(group->home) ? group : nullptr;
}

/// A handler that completes or cancels an implicit affiliation, by the outcome of the request that
/// began it (clauses 9.2.2.2.13 and 9.2.2.2.14).
std::function<void(bool)>
ConclusionOfImplicit(ServedAffiliations& affiliations,
                     const UserProfile& user,
                     const GroupDocument& group)
{
    return [&affiliations, &user, &group](bool success) {
        success ? affiliations.CompleteImplicit(user, group)
                : affiliations.CancelImplicit(user, group);
    };
}

} // namespace

void
OriginateGroupCall(ParticipatingCore& core,
                   SipResponder invite,
                   const UserProfile& user,
                   const McpttInfo& info)
{
    const SipMessage& request = invite.GetRequest();
    const auto offer = MediaOf(request);
    const size_t otherCalls = CountOtherGroupCalls(core.GetBridges(user), info.requestUri);
    const GroupDocument* group = FindServingGroup(core.GetDirectory(), info);
    const bool chat = info.sessionType == CHAT_SESSION;
    const bool urgent = AsksForPriorityWithRight(user, info);
    const bool referred = invite.IsSubstituted(); // Clauses 10.1.1.3.1.2 and 10.1.2.3.2.1
    const bool tooMany = otherCalls >= user.maxSimultaneousGroupCalls && !urgent;
    // clang-format off
    if (Refuses(invite, {
            {!chat && !user.allowPrearrangedGroupCall, {403, warning::NO_PREARRANGED_CALLS}},
            {chat && !user.allowChatGroupCall,         {403, warning::NO_CHAT_CALLS}},
            {!offer,                                   {488}},
            {tooMany,                                  {486, warning::TOO_MANY_GROUP_CALLS}},
            {referred && !IsValidCombination(info),    {403, warning::INVALID_COMBINATION}},
            {referred && ExceedsRights(user, info),    {403}},
            {!group,                                   {404, warning::NO_CONTROLLING_FUNCTION}},
        }))
    // clang-format on
    {
        return;
    }
    ServedAffiliations& affiliations = core.GetAffiliations();
    const bool implicit = (chat || urgent) && !affiliations.IsAffiliated(user, *group);
    if (Refuses(invite,
                {{implicit && !affiliations.BeginImplicit(user, *group),
                  {486, warning::TOO_MANY_AFFILIATIONS}}}))
    {
        return;
    }
    const std::string_view session = SessionTokenOf(request.GetUri());
    const std::string& owner = core.GetDirectory().FocusOf(*group);
    SipMessage onward =
        SipMessage::Request("INVITE", session.empty() ? owner : SessionIdentity(owner, session));

    AddInfo(onward, info);
    CallBridge& bridge = core.AddBridge(user,
                                        info.requestUri,
                                        CallBridge::Direction::ORIGINATING,
                                        std::move(invite));
    if (implicit)
    {
        bridge.onOutcome = ConclusionOfImplicit(affiliations, user, *group);
    }
    bridge.Forward(std::move(onward), *offer, core.GetResolver().First(owner));
}

void
OriginateAlert(ParticipatingCore& core,
               SipResponder message,
               const UserProfile& user,
               const McpttInfo& info)
{
    const GroupDocument* group = FindServingGroup(core.GetDirectory(), info);
    ServedAffiliations& affiliations = core.GetAffiliations();
    const bool implicit = group && info.alert == true && !affiliations.IsAffiliated(user, *group);
    // clang-format off
    if (Refuses(message, {
            {!group,                                                {404, warning::NO_CONTROLLING_FUNCTION}},
            {implicit && !affiliations.BeginImplicit(user, *group), {486, warning::TOO_MANY_AFFILIATIONS}},
        }))
    // clang-format on
    {
        return;
    }
    const std::string& owner = core.GetDirectory().FocusOf(*group);
    RelayMessage(core.GetCoreAgent(),
                 core.GetEntity(),
                 core.GetResolver().First(owner),
                 NewMessage(core.GetSystem().participatingId, owner),
                 info,
                 std::move(message),
                 implicit ? ConclusionOfImplicit(affiliations, user, *group) : nullptr);
}

void
TerminateMessage(ParticipatingCore& core, SipResponder message, const McpttInfo& info)
{
    const Binding* binding = core.GetRegistrar().Find(info.requestUri);
    if (!Refuses(message, {{!binding, {404}}}))
    {
        core.GetRedirections().Note(*binding->user, info);
        RelayMessage(core.GetAccessAgent(),
                     core.GetEntity(),
                     binding->source,
                     NewMessage(core.GetSystem().participatingId, binding->publicId),
                     info,
                     std::move(message));
    }
}

void
TerminateGroupCall(ParticipatingCore& core, SipResponder invite, const McpttInfo& info)
{
    const SipMessage& request = invite.GetRequest();
    const Binding* binding = core.GetRegistrar().Find(info.requestUri);
    const bool served = core.GetDirectory().FindUser(info.requestUri) != nullptr;
    const auto offer = MediaOf(request);
    // clang-format off
    if (!Refuses(invite, {
            {served && (!binding || !binding->answerMode), {480, warning::NO_SERVICE_SETTINGS}},
            {!binding,                                     {404}},
            {!offer,                                       {488}},
        }))
    // clang-format on
    {
        InviteClient(core, std::move(invite), *binding, info, *offer);
    }
}

CallBridge&
InviteClient(ParticipatingCore& core,
             SipResponder invite,
             const Binding& client,
             const McpttInfo& info,
             const MediaDescription& offer)
{
    const SipMessage& request = invite.GetRequest();
    const bool byItself = client.answerMode == AnswerModeSetting::AUTOMATIC;
    const bool privileged = request.Has("Priv-Answer-Mode");
    const char* field = privileged ? "Priv-Answer-Mode" : "Answer-Mode";
    const bool automatic = request.Has(field) ? AsksForAuto(request, field) : byItself;
    SipMessage onward = SipMessage::Request("INVITE", client.publicId);
    const bool commences = info.sessionType != CHAT_SESSION; // A chat call has no answer mode.
    if (commences)
    {
        onward.Add(field, automatic ? "Auto" : "Manual");
    }
    if (privileged && !automatic && !byItself)
    {
        onward.Add("Answer-Mode", "Manual");
    }
    CallBridge& bridge = core.AddBridge(*client.user,
                                        info.callingGroupId,
                                        CallBridge::Direction::TERMINATING,
                                        std::move(invite));
    bridge.Forward(std::move(onward),
                   offer,
                   client.source,
                   commences && automatic && (privileged || byItself));
    return bridge;
}

} // namespace ns3::mcptt
