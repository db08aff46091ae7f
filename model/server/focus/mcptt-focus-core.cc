// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-focus-core.h"

#include "ns3/mcptt-sip-conventions.h"

namespace ns3::mcptt
{

FocusCore::FocusCore(Entity& entity,
                     Ptr<const Directory> directory,
                     const System& system,
                     const std::string& serviceId,
                     Ptr<Attachment> attachment)
    : m_scope(entity),
      m_directory(directory),
      m_system(system),
      m_serviceId(serviceId),
      m_attachment(attachment),
      m_agent(entity,
              &attachment->GetTransport(),
              [this](const SipMessage& request, SipResponder responder) {
                  if (!m_notices.Offer(request, responder))
                  {
                      OnRequest(request, std::move(responder));
                  }
              }),
      m_affiliations(m_scope,
                     m_agent,
                     *directory,
                     serviceId,
                     [this](const GroupDocument& group, const UserProfile& user, bool affiliated) {
                         OnAffiliation(group, user, affiliated);
                     }),
      m_notices(
          m_scope,
          m_agent,
          *attachment,
          *directory,
          serviceId,
          [this](std::optional<uint32_t> function) { OnFunctionBack(function); },
          [this](const GroupDocument& group, const UserProfile* user) {
              OnMemberBack(group, user);
          })
{
}

SipMessage
FocusCore::RefusalForTooFew(const GroupDocument& group, const Rejection& rejection) const
{
    SipMessage refusal = ResponseFor(rejection);
    // Retry-After tells the caller that more members are to come (RFC 3261 clause 21.4.18). After
    // an outage, TCP delivers old PUBLISH requests that unsettle the affiliations for a moment.
    if (m_affiliations.ExpectsMore(group) || m_notices.IsJustAfterOutage())
    {
        refusal.Add("Retry-After", "0");
    }
    return refusal;
}

FloorRules
FocusCore::GetCommonRules()
{
    FloorRules rules;
    rules.preemptivePriority = m_directory->service.preemptivePriority;
    rules.priorityLevels = m_directory->service.priorityLevels;
    return rules;
}

FloorRules
FocusCore::RulesFor(const GroupDocument& group, const McpttInfo& info)
{
    FloorRules rules = GetCommonRules();
    rules.broadcast = info.broadcast == true && !group.chat;
    rules.temporary = !group.constituents.empty();
    rules.queueing = group.queueing && !group.audioCutIn;
    rules.audioCutIn = group.audioCutIn;
    rules.dualFloor = group.dualFloor;
    rules.hangTime = group.hangTime;
    return rules;
}

FloorUser
FloorUserOf(const UserProfile& user, const GroupDocument& group)
{
    FloorUser floorUser;
    floorUser.mcpttId = user.id;
    floorUser.userPriority = user.floorPriority;
    floorUser.receiveOnly = group.receiveOnly.count(user.name) != 0;
    return floorUser;
}

} // namespace ns3::mcptt
