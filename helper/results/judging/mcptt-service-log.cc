// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-service-log.h"

#include "ns3/mcptt-deployment-helper.h"

#include "ns3/log.h"

#include <algorithm>
#include <utility>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttServiceLog");

namespace
{

constexpr double NANOSECONDS_PER_SECOND = 1e9;

} // namespace

ServiceLog::ServiceLog(RunWriter& writer, int64_t measureFrom, double requiredShare)
    : m_writer(writer),
      m_measureFrom(measureFrom),
      m_requiredShare(requiredShare),
      m_addGap(writer.Prepare("INSERT INTO stored_service_gaps VALUES (?, ?, ?, ?, ?, ?)"))
{
}

/// A user needs the functions of the home system, and those that control the user's groups.
void
ServiceLog::Start(McpttHelper& mcptt)
{
    m_warmUp = mcptt.GetWarmUp().GetNanoSeconds();
    for (const Ptr<Entity>& entity : mcptt.GetEntities())
    {
        if (!DynamicCast<Client>(entity))
        {
            continue;
        }
        const UserProfile& user = mcptt.GetProfile(entity->GetName());
        const auto need = [this, name = m_writer.Name(user.name)](const Ptr<Entity>& function) {
            AddDependency(name, function->GetName());
        };
        need(mcptt.GetParticipatingFunction(user.home));
        need(mcptt.GetControllingFunction(user.home));
        for (const std::string& name : user.groups)
        {
            const GroupDocument& group = mcptt.GetGroup(name);
            need(mcptt.GetControllingFunction(group.home));
            if (!group.regroupedInto.empty())
            {
                need(mcptt.GetNonControllingFunction(group.home));
                need(mcptt.GetControllingFunction(mcptt.GetGroup(group.regroupedInto).home));
            }
        }
    }
}

void
ServiceLog::AddDependency(NameId user, const std::string& function)
{
    Function& needed = m_functions[m_writer.Name(function)];
    if (needed.users.empty())
    {
        needed.cause = m_writer.Name(function + " down");
    }
    std::vector<const Function*>& functions = m_users[user].functions;
    if (std::count(functions.begin(), functions.end(), &needed) == 0)
    {
        functions.push_back(&needed);
        needed.users.push_back(user);
    }
}

void
ServiceLog::Note(const StandingRecord& record, NameId name, int64_t now)
{
    User& user = m_users[name];
    Count(user, now);
    user.standing = record.standing;
    Update(name, user, now);
}

void
ServiceLog::NoteLink(const char* fault, NameId entity, int64_t now)
{
    const auto function = m_functions.find(entity);
    if (function == m_functions.end())
    {
        User& user = m_users[entity];
        Count(user, now);
        user.linkFault = fault;
        Update(entity, user, now);
        return;
    }
    function->second.down = fault != nullptr;
    for (const NameId name : function->second.users)
    {
        User& user = m_users[name];
        Count(user, now);
        Update(name, user, now);
    }
}

bool
ServiceLog::IsUnserved(NameId user) const
{
    const auto found = m_users.find(user);
    return found != m_users.end() && found->second.cause;
}

int64_t
ServiceLog::GetTimeUnserved(NameId name, int64_t since, int64_t now) const
{
    const auto found = m_users.find(name);
    if (found == m_users.end())
    {
        return 0;
    }
    const User& user = found->second;
    const int64_t from = std::max({since, m_warmUp, user.serviceLost});
    return std::max<int64_t>((user.cause ? now : user.serviceBack) - from, 0);
}

void
ServiceLog::Count(User& user, int64_t now) const
{
    const int64_t from = std::max({std::exchange(user.countedUntil, now), m_warmUp, m_measureFrom});
    if (now > from && user.standing != StandingRecord::SWITCHED_OFF)
    {
        user.measured += now - from;
        user.unserved += user.cause ? now - from : 0;
    }
}

void
ServiceLog::Update(NameId name, User& user, int64_t now)
{
    const std::optional<NameId> cause = FindCause(user);
    if (cause == user.cause)
    {
        return;
    }
    if (const int64_t start = std::max(user.gapStart, m_warmUp); user.cause && start < now)
    {
        m_writer.Add(m_addGap, {m_writer.NextSeq(), name, start, now, *user.cause});
    }
    NS_LOG_INFO(m_writer.GetText(name) << (cause ? " has no service: " + m_writer.GetText(*cause)
                                                 : " is no longer without service"));
    (user.cause ? user.serviceBack : user.serviceLost) = now;
    user.cause = cause;
    user.gapStart = now;
}

/// If there are several causes, this returns the one from which the others follow.
std::optional<NameId>
ServiceLog::FindCause(const User& user)
{
    if (user.standing == StandingRecord::SWITCHED_OFF)
    {
        return std::nullopt;
    }
    if (user.linkFault)
    {
        return m_writer.Name(user.linkFault);
    }
    for (const Function* function : user.functions)
    {
        if (function->down)
        {
            return function->cause;
        }
    }
    if (user.standing == StandingRecord::READY)
    {
        return std::nullopt;
    }
    return m_writer.Name(user.standing == StandingRecord::UNREGISTERED ? "not registered"
                                                                       : "not affiliated");
}

void
ServiceLog::Finish(int64_t runEnd)
{
    const auto addTimes = m_writer.Prepare("INSERT INTO stored_service_times VALUES (?, ?, ?, ?)");
    double measured = 0;
    double unserved = 0;
    for (const auto& [name, user] : m_users)
    {
        Note({StandingRecord::SWITCHED_OFF}, name, runEnd);
        NS_ASSERT(user.unserved <= user.measured);
        if (user.measured > 0)
        {
            const double ownMeasured = static_cast<double>(user.measured) / NANOSECONDS_PER_SECOND;
            const double ownUnserved = static_cast<double>(user.unserved) / NANOSECONDS_PER_SECOND;
            m_writer.Add(addTimes, {name, ownMeasured, ownUnserved});
            measured += ownMeasured;
            unserved += ownUnserved;
        }
    }
    m_writer.Add(m_writer.Prepare("INSERT INTO stored_availability VALUES (?, ?, ?, ?)"),
                 {measured, unserved, m_requiredShare});
}

} // namespace ns3::mcptt
