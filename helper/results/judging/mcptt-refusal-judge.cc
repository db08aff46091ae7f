// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-refusal-judge.h"

#include "ns3/mcptt-floor-denial.h"
#include "ns3/mcptt-floor-message.h"
#include "ns3/mcptt-warning.h"

#include "ns3/log.h"

#include <algorithm>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttRefusalJudge");

namespace
{

constexpr uint16_t NOT_FOUND = 404;
constexpr uint16_t REQUEST_TIMEOUT = 408;
constexpr uint16_t TEMPORARILY_UNAVAILABLE = 480;
constexpr uint16_t BUSY_HERE = 486;

/// A limit was reached, or the function has lost or never had a user's registration.
constexpr Warning SYSTEM_WARNINGS[] = {warning::TOO_MANY_AFFILIATIONS,
                                       warning::TOO_MANY_GROUP_CALLS,
                                       warning::TOO_MANY_PARTICIPANTS,
                                       warning::USER_UNKNOWN,
                                       warning::NO_SERVICE_SETTINGS};

} // namespace

RefusalJudge::RefusalJudge(RunWriter& writer,
                           const Audience& audience,
                           const ServiceLog& service,
                           int64_t answerLimit)
    : m_writer(writer),
      m_audience(audience),
      m_service(service),
      m_answerLimit(answerLimit)
{
}

void
RefusalJudge::NoteAnswer(CallId attempt, int64_t now)
{
    m_answers.try_emplace(attempt, now);
}

bool
RefusalJudge::IsSystemsFault(const CallRecord& attempt, int64_t now)
{
    const auto answer = m_answers.extract(attempt.call);
    const bool answerLost = answer && attempt.outcome != CallOutcome::ESTABLISHED &&
                            now - answer.mapped() >= m_answerLimit;
    const bool failed = answerLost || HasEndedUnserved(attempt, now) ||
                        attempt.outcome == CallOutcome::TIMED_OUT ||
                        (attempt.outcome == CallOutcome::REJECTED && HasFailed(attempt));
    if (failed)
    {
        NS_LOG_INFO("the system has failed the call of "
                    << attempt.caller << " to " << attempt.target << ": status "
                    << attempt.sipStatus << ", warning " << attempt.warning
                    << (answerLost ? ", and an answer was lost" : ""));
    }
    m_lastFailed = failed ? attempt.call : CallId::NONE;
    return failed;
}

bool
RefusalJudge::IsSystemsFault(const FloorRequestRecord& press, NameId user, int64_t now) const
{
    using Press = FloorRequestRecord;
    // However soon a user without service lets go, the press had no chance.
    const bool unanswered =
        (press.outcome == Press::ABANDONED && !press.alerted) || press.outcome == Press::DENIED;
    if (unanswered && !press.contended &&
        m_service.GetTimeUnserved(user, press.pressed.GetNanoSeconds(), now) > 0)
    {
        return true;
    }
    if (press.outcome != Press::DENIED && press.outcome != Press::FAILED)
    {
        return false;
    }
    const std::string_view cause = press.cause;
    return (press.call == m_lastFailed && press.call != CallId::NONE) ||
           cause == DenyText(DenyCause::NO_RESOURCES) ||
           cause == DenyText(DenyCause::INTERNAL_ERROR) ||
           (cause == DenyText(DenyCause::ONLY_ONE_PARTICIPANT) &&
            !m_audience.ListOthers(press.call, user).empty());
}

/// Whether a gap in the caller's service, and not a person, has kept the attempt from an answer.
bool
RefusalJudge::HasEndedUnserved(const CallRecord& attempt, int64_t now) const
{
    const int64_t unserved = m_service.GetTimeUnserved(m_writer.Name(attempt.caller),
                                                       attempt.requested.GetNanoSeconds(),
                                                       now);
    const bool cancelled = attempt.outcome == CallOutcome::CANCELLED;
    if (!attempt.alerted)
    {
        return cancelled && unserved > 0;
    }
    // A call that rings outlasts a short gap.
    const bool unanswered =
        attempt.outcome == CallOutcome::REJECTED && attempt.warning != warning::USER_DECLINED.code;
    return (cancelled || unanswered) && unserved >= m_answerLimit;
}

bool
RefusalJudge::HasFailed(const CallRecord& attempt) const
{
    const uint16_t status = attempt.sipStatus;
    const NameId caller = m_writer.Name(attempt.caller);
    const auto isGiven = [&](const Warning& warning) { return attempt.warning == warning.code; };
    if (status / 100 == 5 || status == REQUEST_TIMEOUT ||
        std::any_of(std::begin(SYSTEM_WARNINGS), std::end(SYSTEM_WARNINGS), isGiven))
    {
        return true;
    }
    if (attempt.alerted) // It has reached a person, who has not answered.
    {
        return false;
    }
    if (isGiven(warning::NOT_AFFILIATED))
    {
        return m_service.IsUnserved(caller);
    }
    if (attempt.type == CallType::PREARRANGED || attempt.type == CallType::CHAT)
    {
        return HasFailedToGather(attempt, caller);
    }
    return (status == NOT_FOUND || status == TEMPORARILY_UNAVAILABLE) &&
           !isGiven(warning::USER_DECLINED) && m_service.IsUnserved(m_writer.Name(attempt.target));
}

/// Whether a group call lacked members who wanted it: they had no service, or no room for a call.
bool
RefusalJudge::HasFailedToGather(const CallRecord& attempt, NameId caller) const
{
    const std::vector<NameId> others = m_audience.ListOthers(attempt.call, caller);
    if (attempt.warning == warning::ABANDONED_WITHOUT_REQUIRED.code &&
        attempt.sipStatus != BUSY_HERE)
    {
        return std::any_of(others.begin(), others.end(), [this](NameId member) {
            return m_service.IsUnserved(member);
        });
    }
    return !others.empty() && attempt.warning != warning::USER_DECLINED.code &&
           (attempt.sipStatus == TEMPORARILY_UNAVAILABLE || attempt.sipStatus == BUSY_HERE);
}

} // namespace ns3::mcptt
