// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-admission.h"
#include "ns3/mcptt-participating-calls.h"
#include "ns3/mcptt-participating-core.h"
#include "ns3/mcptt-resource-lists.h"

#include <algorithm>

namespace ns3::mcptt
{

namespace
{

/// A list that is empty restricts nothing.
bool
Excludes(const Names& list, const std::string& uri)
{
    return !list.empty() && list.count(NameOf(uri)) == 0;
}

/// Whether the call is the user's own wish, and not the result of a transfer or forwarding.
bool
IsRequestedByUser(const McpttInfo& info)
{
    return info.callTransfer != true && info.callForwarding != true;
}

/// Clause 11.1.1.3.1.1, steps 11 e), 12 and 15 a).
std::vector<std::string>
PermittedOf(std::vector<std::string> targets, const UserProfile& user, const McpttInfo& info)
{
    if (!user.allowPrivateCallToAnyUser && IsRequestedByUser(info) && info.callToAlias != true)
    {
        const auto barred = [&](const auto& uri) { return Excludes(user.privateCallList, uri); };
        targets.erase(std::remove_if(targets.begin(), targets.end(), barred), targets.end());
    }
    return targets;
}

} // namespace

void
OriginatePrivateCall(ParticipatingCore& core,
                     SipResponder invite,
                     const UserProfile& user,
                     const McpttInfo& info)
{
    const SipMessage& request = invite.GetRequest();
    const bool toOne = info.sessionType == PRIVATE_SESSION;
    const std::vector<std::string> targets = RecipientsOf(request);
    if (Refuses(
            invite,
            {{targets.empty() || (toOne && targets.size() > 1), {403, warning::NO_CALLED_PARTY}}}))
    {
        return;
    }
    const std::vector<std::string> permitted = PermittedOf(targets, user, info);
    const bool automatic = toOne && AsksForAuto(request, "Answer-Mode");
    const bool manual = toOne && request.HasToken("Answer-Mode", "Manual");
    const bool forced = toOne && AsksForAuto(request, "Priv-Answer-Mode");
    const bool unasked =
        toOne && !IsRequestedByUser(info) && !core.GetRedirections().Redeem(user, targets[0]);
    const bool aliasBarred = info.callToAlias == true && !info.functionalAlias.empty() &&
                             Excludes(user.aliasesToCall, targets[0]);
    const bool forceBarred = forced && !user.allowForceAutoAnswer;
    const bool referred = invite.IsSubstituted(); // Clause 11.1.1.3.1.2
    const auto offer = MediaOf(request);
    // clang-format off
    if (Refuses(invite, {
            {!user.allowPrivateCall,                        {403, warning::NO_PRIVATE_CALLS}},
            {automatic && !user.allowAutomaticCommencement, {403, warning::NO_AUTOMATIC_COMMENCEMENT}},
            {manual && !user.allowManualCommencement,       {403, warning::NO_MANUAL_COMMENCEMENT}},
            {referred && forceBarred,                       {403, warning::NO_FORCED_ANSWER}},
            {unasked && info.callTransfer == true,          {403, warning::NO_TRANSFER}},
            {unasked,                                       {403, warning::NO_FORWARDING}},
            {toOne && permitted.empty(),                    {403, warning::MAY_NOT_CALL_USER}},
            {!toOne && !user.allowFirstToAnswer,            {403, warning::NO_FIRST_TO_ANSWER}},
            {permitted.empty(),                             {403, warning::MAY_CALL_NONE}},
            {aliasBarred,                                   {403, warning::MAY_NOT_CALL_ALIAS}},
            {!offer,                                        {488}},
            {forceBarred,                                   {403, warning::NO_FORCED_ANSWER}},
        }))
    // clang-format on
    {
        return;
    }
    SipMessage onward = SipMessage::Request("INVITE", core.GetSystem().controllingId);
    if (toOne)
    {
        onward.CopyFrom(request, forced ? "Priv-Answer-Mode" : "Answer-Mode");
    }
    if (toOne && referred && request.HasToken("Priv-Answer-Mode", "Manual")) // Step 18 a)
    {
        onward.CopyFrom(request, "Priv-Answer-Mode");
    }
    AddInfo(onward, info);
    AddRecipients(onward, permitted);
    core.AddBridge(user, {}, CallBridge::Direction::ORIGINATING, std::move(invite))
        .Forward(std::move(onward),
                 *offer,
                 core.GetResolver().First(core.GetSystem().controllingId));
}

void
TerminatePrivateCall(ParticipatingCore& core, SipResponder invite, const McpttInfo& info)
{
    const UserProfile* user = core.GetDirectory().FindUser(info.requestUri);
    const Binding* binding = core.GetRegistrar().Find(info.requestUri);
    const bool toOne = info.sessionType == PRIVATE_SESSION;
    const Forwarding::Condition forwarding =
        user && toOne && user->allowForwarding ? user->forwarding.when : Forwarding::OFF;
    const Scope scope(core.GetEntity(), invite.GetRequest().GetCall());
    if (forwarding == Forwarding::IMMEDIATE || (forwarding == Forwarding::NO_ANSWER && !binding))
    {
        invite.Respond(ResponseFor(core.GetRedirections().Forward(scope, *user, info)));
        return;
    }
    if (Refuses(invite, {{!binding, {404}}}))
    {
        return;
    }
    const bool screened = IsRequestedByUser(info);
    const bool callerBarred = toOne && !user->allowPrivateCallFromAnyUser &&
                              Excludes(user->incomingPrivateCallList, info.callingUserId);
    const bool aliasBarred = !info.calledAlias.empty() && !info.functionalAlias.empty() &&
                             Excludes(user->aliasesToBeCalledFrom, info.functionalAlias);
    const auto offer = MediaOf(invite.GetRequest());
    // clang-format off
    if (Refuses(invite, {
            {toOne && !binding->answerMode,                    {480, warning::NO_SERVICE_SETTINGS}},
            {screened && !user->allowPrivateCallParticipation, {403, warning::MAY_NOT_BE_CALLED}},
            {screened && callerBarred,                         {403, warning::MAY_NOT_BE_CALLED_BY_USER}},
            {aliasBarred,                                      {403, warning::MAY_NOT_BE_CALLED_BY_ALIAS}},
            {!offer,                                           {488}},
        }))
    // clang-format on
    {
        return;
    }
    CallBridge& bridge = InviteClient(core, std::move(invite), *binding, info, *offer);
    if (forwarding == Forwarding::NO_ANSWER)
    {
        bridge.LimitRinging(user->forwardingTimeout.value_or(scope.Get(TimerId::TNP1)),
                            [&core, scope, user, info] {
                                return core.GetRedirections().Forward(scope, *user, info);
                            });
    }
}

} // namespace ns3::mcptt
