// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-emergency-states.h"

#include "ns3/mcptt-sip-agent.h"
#include "ns3/mcptt-sip-conventions.h"

#include "ns3/log.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttEmergencyStates");

using States = EmergencyStates;

// The tables are those of TS 24.379 annex G.
// clang-format off
const std::initializer_list<const char*> States::EVENTS{
    "requested", "granted", "refused", "cancellation requested", "cancellation granted",
    "cancellation refused", "begun by another", "ended by another", "call released", "saved state restored"};

const States::Engine::Table States::MEG{
    "MEG",
    {"MEG 1: no-emergency", "MEG 2: in-progress", "MEG 3: cancel-pending", "MEG 4: confirm-pending"},
    EVENTS,
    {
    {NONE,                                           REQUEST,        ALWAYS, NO_ACTION, CONFIRM_PENDING, "6.2.8.1.1"},
    {{NONE, CONFIRM_PENDING},                        GRANT,          ALWAYS, NO_ACTION, IN_PROGRESS,     "6.2.8.1.4"},
    {CONFIRM_PENDING,                                REFUSAL,        ALWAYS, NO_ACTION, NONE,            "6.2.8.1.5"},
    {CONFIRM_PENDING,                                RELEASE,        ALWAYS, NO_ACTION, NONE,            "6.2.8.1.17"},
    {IN_PROGRESS,                                    CANCEL,         ALWAYS, NO_ACTION, CANCEL_PENDING,  "6.2.8.1.3"},
    {{IN_PROGRESS, CANCEL_PENDING},                  CANCEL_GRANT,   ALWAYS, NO_ACTION, NONE,            "10.1.1.2.1.4"},
    {CANCEL_PENDING,                                 CANCEL_REFUSAL, ALWAYS, NO_ACTION, IN_PROGRESS,     "10.1.1.2.1.4"},
    {CANCEL_PENDING,                                 RELEASE,        ALWAYS, NO_ACTION, IN_PROGRESS,     "10.1.1.2.1.4"},
    {{NONE, CANCEL_PENDING, CONFIRM_PENDING},        BEGUN_BY_OTHER, ALWAYS, NO_ACTION, IN_PROGRESS,     "10.1.1.2.1.6"},
    {{IN_PROGRESS, CANCEL_PENDING, CONFIRM_PENDING}, ENDED_BY_OTHER, ALWAYS, NO_ACTION, NONE,            "10.1.1.2.1.6"},
    }};

const States::Engine::Table States::MIG{
    "MIG",
    {"MIG 1: no-imminent-peril", "MIG 2: in-progress", "MIG 3: cancel-pending", "MIG 4: confirm-pending"},
    EVENTS,
    {
    {NONE,                                           REQUEST,        ALWAYS, NO_ACTION, CONFIRM_PENDING, "6.2.8.1.9"},
    {{NONE, CONFIRM_PENDING},                        GRANT,          ALWAYS, NO_ACTION, IN_PROGRESS,     "6.2.8.1.4"},
    {CONFIRM_PENDING,                                REFUSAL,        ALWAYS, NO_ACTION, NONE,            "6.2.8.1.5"},
    {CONFIRM_PENDING,                                RELEASE,        ALWAYS, NO_ACTION, NONE,            "6.2.8.1.17"},
    {IN_PROGRESS,                                    CANCEL,         ALWAYS, NO_ACTION, CANCEL_PENDING,  "6.2.8.1.11"},
    {{IN_PROGRESS, CANCEL_PENDING},                  CANCEL_GRANT,   ALWAYS, NO_ACTION, NONE,            "10.1.1.2.1.5"},
    {CANCEL_PENDING,                                 CANCEL_REFUSAL, ALWAYS, NO_ACTION, IN_PROGRESS,     "10.1.1.2.1.5"},
    {CANCEL_PENDING,                                 RELEASE,        ALWAYS, NO_ACTION, IN_PROGRESS,     "10.1.1.2.1.5"},
    {{NONE, CANCEL_PENDING, CONFIRM_PENDING},        BEGUN_BY_OTHER, ALWAYS, NO_ACTION, IN_PROGRESS,     "10.1.1.2.1.6"},
    {{IN_PROGRESS, CANCEL_PENDING, CONFIRM_PENDING}, ENDED_BY_OTHER, ALWAYS, NO_ACTION, NONE,            "10.1.1.2.1.6"},
    }};

const States::Engine::Table States::MEPP{
    "MEPP",
    {"MEPP 1: no-emergency", "MEPP 2: in-progress", "MEPP 3: cancel-pending", "MEPP 4: confirm-pending"},
    EVENTS,
    {
    {NONE,                                           REQUEST,        ALWAYS, NO_ACTION, CONFIRM_PENDING, "6.2.8.3.2"},
    {{NONE, CONFIRM_PENDING},                        GRANT,          ALWAYS, NO_ACTION, IN_PROGRESS,     "6.2.8.3.4"},
    {CONFIRM_PENDING,                                REFUSAL,        ALWAYS, NO_ACTION, NONE,            "6.2.8.3.5"},
    {CONFIRM_PENDING,                                RELEASE,        ALWAYS, NO_ACTION, NONE,            "6.2.8.1.18"},
    {IN_PROGRESS,                                    CANCEL,         ALWAYS, NO_ACTION, CANCEL_PENDING,  "6.2.8.3.6"},
    {{IN_PROGRESS, CANCEL_PENDING},                  CANCEL_GRANT,   ALWAYS, NO_ACTION, NONE,            "11.1.1.2.1.4"},
    {CANCEL_PENDING,                                 CANCEL_REFUSAL, ALWAYS, NO_ACTION, IN_PROGRESS,     "11.1.1.2.1.4"},
    {CANCEL_PENDING,                                 RELEASE,        ALWAYS, NO_ACTION, IN_PROGRESS,     "11.1.1.2.1.4"},
    {{NONE, CANCEL_PENDING, CONFIRM_PENDING},        BEGUN_BY_OTHER, ALWAYS, NO_ACTION, IN_PROGRESS,     "11.1.1.2.1.2"},
    {{IN_PROGRESS, CANCEL_PENDING, CONFIRM_PENDING}, ENDED_BY_OTHER, ALWAYS, NO_ACTION, NONE,            "11.1.1.2.1.3"},
    {IN_PROGRESS,                                    RESTORE,        ALWAYS, NO_ACTION, NONE,            "11.1.1.2.1.2"},
    }};

const States::Engine::Table States::MEGC{
    "MEGC",
    {"MEGC 1: emergency-gc-capable", "MEGC 2: emergency-call-requested", "MEGC 3: emergency-call-granted"},
    EVENTS,
    {
    {NONE,                 REQUEST,        ALWAYS, NO_ACTION, REQUESTED, "6.2.8.1.1"},
    {{NONE, REQUESTED},    GRANT,          ALWAYS, NO_ACTION, GRANTED,   "6.2.8.1.4"},
    {{REQUESTED, GRANTED}, REFUSAL,        ALWAYS, NO_ACTION, NONE,      "6.2.8.1.5"},
    {REQUESTED,            RELEASE,        ALWAYS, NO_ACTION, NONE,      "6.2.8.1.17"},
    {GRANTED,              CANCEL_GRANT,   ALWAYS, NO_ACTION, NONE,      "10.1.1.2.1.4"},
    {GRANTED,              ENDED_BY_OTHER, ALWAYS, NO_ACTION, NONE,      "10.1.1.2.1.6"},
    }};

const States::Engine::Table States::MIGC{
    "MIGC",
    {"MIGC 1: imminent-peril-gc-capable", "MIGC 2: imminent-peril-call-requested", "MIGC 3: imminent-peril-call-granted"},
    EVENTS,
    {
    {NONE,                 REQUEST,        ALWAYS, NO_ACTION, REQUESTED, "6.2.8.1.9"},
    {{NONE, REQUESTED},    GRANT,          ALWAYS, NO_ACTION, GRANTED,   "6.2.8.1.4"},
    {{REQUESTED, GRANTED}, REFUSAL,        ALWAYS, NO_ACTION, NONE,      "6.2.8.1.5"},
    {REQUESTED,            RELEASE,        ALWAYS, NO_ACTION, NONE,      "6.2.8.1.17"},
    {GRANTED,              CANCEL_GRANT,   ALWAYS, NO_ACTION, NONE,      "10.1.1.2.1.5"},
    {{REQUESTED, GRANTED}, ENDED_BY_OTHER, ALWAYS, NO_ACTION, NONE,      "10.1.1.2.1.6"},
    }};

const States::Engine::Table States::MEPC{
    "MEPC",
    {"MEPC 1: emergency-pc-capable", "MEPC 2: emergency-pc-requested", "MEPC 3: emergency-pc-granted"},
    EVENTS,
    {
    {NONE,                 REQUEST,        ALWAYS, NO_ACTION, REQUESTED, "6.2.8.3.2"},
    {{NONE, REQUESTED},    GRANT,          ALWAYS, NO_ACTION, GRANTED,   "6.2.8.3.4"},
    {{REQUESTED, GRANTED}, REFUSAL,        ALWAYS, NO_ACTION, NONE,      "6.2.8.3.5"},
    {REQUESTED,            RELEASE,        ALWAYS, NO_ACTION, NONE,      "6.2.8.1.18"},
    {GRANTED,              CANCEL_GRANT,   ALWAYS, NO_ACTION, NONE,      "11.1.1.2.1.4"},
    {GRANTED,              ENDED_BY_OTHER, ALWAYS, NO_ACTION, NONE,      "11.1.1.2.1.3"},
    }};

const States::Engine::Table States::MEA{
    "MEA",
    {"MEA 1: no-alert", "MEA 2: emergency-alert-confirm-pending", "MEA 3: emergency-alert-initiated", "MEA 4: emergency-alert-cancel-pending"},
    EVENTS,
    {
    {{NONE, ALERTED, ALERT_CANCEL_PENDING}, REQUEST,        ALWAYS, NO_ACTION,                    ALERT_PENDING,        "12.1.1.1"},
    {ALERT_PENDING,                         GRANT,          ALWAYS, NO_ACTION,                    ALERTED,              "12.1.1.1"},
    {ALERT_PENDING,                         REFUSAL,        ALWAYS, NO_ACTION,                    NONE,                 "12.1.1.1"},
    {ALERT_PENDING,                         RELEASE,        ALWAYS, NO_ACTION,                    NONE,                 "6.2.8.1.17"},
    {{ALERT_PENDING, ALERTED},              CANCEL,         ALWAYS, NO_ACTION,                    ALERT_CANCEL_PENDING, "12.1.1.2"},
    {ALERT_CANCEL_PENDING,                  CANCEL_GRANT,   ALWAYS, &States::ClearUsersEmergency, NONE,                 "12.1.1.2"},
    {ALERT_CANCEL_PENDING,                  CANCEL_REFUSAL, ALWAYS, NO_ACTION,                    ALERTED,              "12.1.1.2"},
    {ALERT_CANCEL_PENDING,                  RELEASE,        ALWAYS, NO_ACTION,                    ALERTED,              "10.1.1.2.1.4"},
    {{ALERTED, ALERT_CANCEL_PENDING},       ENDED_BY_OTHER, ALWAYS, &States::ClearUsersEmergency, NONE,                 "12.1.1.3"},
    }};

const States::Engine::Table States::MPEA{
    "MPEA",
    {"MPEA 1: no-alert", "MPEA 2: emergency-alert-confirm-pending", "MPEA 3: emergency-alert-initiated", "MPEA 4: emergency-alert-cancel-pending"},
    EVENTS,
    {
    {{NONE, ALERTED, ALERT_CANCEL_PENDING}, REQUEST,        ALWAYS, NO_ACTION,                    ALERT_PENDING,        "6.2.8.3.2"},
    {ALERT_PENDING,                         GRANT,          ALWAYS, NO_ACTION,                    ALERTED,              "6.2.8.3.4"},
    {ALERT_PENDING,                         REFUSAL,        ALWAYS, NO_ACTION,                    NONE,                 "6.2.8.3.5"},
    {ALERT_PENDING,                         RELEASE,        ALWAYS, NO_ACTION,                    NONE,                 "6.2.8.1.18"},
    {{ALERT_PENDING, ALERTED},              CANCEL,         ALWAYS, NO_ACTION,                    ALERT_CANCEL_PENDING, "6.2.8.3.6"},
    {ALERT_CANCEL_PENDING,                  CANCEL_GRANT,   ALWAYS, &States::ClearUsersEmergency, NONE,                 "11.1.1.2.1.4"},
    {ALERT_CANCEL_PENDING,                  CANCEL_REFUSAL, ALWAYS, NO_ACTION,                    ALERTED,              "11.1.1.2.1.4"},
    {ALERT_CANCEL_PENDING,                  RELEASE,        ALWAYS, NO_ACTION,                    ALERTED,              "11.1.1.2.1.4"},
    {{ALERTED, ALERT_CANCEL_PENDING},       ENDED_BY_OTHER, ALWAYS, &States::ClearUsersEmergency, NONE,                 "11.1.1.2.1.3"},
    }};

// clang-format on

EmergencyStates::EmergencyStates(Entity& entity,
                                 UserEmergency& user,
                                 const std::string& ownId,
                                 bool ofGroup)
    : m_scope(entity),
      m_user(user),
      m_ownId(ownId),
      m_emergency(*this, m_scope, ofGroup ? MEG : MEPP, NONE),
      m_emergencyCall(*this, m_scope, ofGroup ? MEGC : MEPC, NONE),
      m_alert(*this, m_scope, ofGroup ? MEA : MPEA, NONE),
      m_peril(*this, m_scope, MIG, NONE),
      m_perilCall(*this, m_scope, MIGC, NONE),
      m_verdictGuard(m_scope, "AlertGuard", [this] { m_alert.Fire(CANCEL_REFUSAL); }),
      m_infoGuard(m_scope, "InfoGuard", [this] { GiveUpInfo(); })
{
}

Priority
EmergencyStates::GetPriority() const
{
    if (!m_emergency.In(NONE))
    {
        return Priority::EMERGENCY;
    }
    return m_peril.In(NONE) ? Priority::NORMAL : Priority::IMMINENT_PERIL;
}

/// Clauses 6.2.8.1.2, 6.2.8.1.12 and 6.2.8.3.3.
Priority
EmergencyStates::GetPriorityToAsk() const
{
    return m_emergency.In(CANCEL_PENDING) || m_peril.In(CANCEL_PENDING) ? Priority::NORMAL
                                                                        : GetPriority();
}

bool
EmergencyStates::IsGranted() const
{
    return m_emergencyCall.In(GRANTED) || m_perilCall.In(GRANTED);
}

bool
EmergencyStates::HasOwnAlert() const
{
    return m_alert.In(ALERT_PENDING) || m_alert.In(ALERTED);
}

bool
EmergencyStates::IsIdle() const
{
    return GetPriority() == Priority::NORMAL && m_emergencyCall.In(NONE) && m_perilCall.In(NONE) &&
           m_alert.In(NONE) && m_othersAlert.empty();
}

/// Clauses 6.2.8.1.1 and 6.2.8.3.2.
void
EmergencyStates::RequestEmergency(bool alert, McpttInfo& info)
{
    m_user.Fire(UserEmergency::CALL_INITIATED);
    m_initiated = true;
    m_emergencyCall.Fire(REQUEST);
    info.emergency = true;
    info.alert = alert && m_alert.In(NONE); // Clause 6.3.3.1.17 wants the element in any case.
    if (*info.alert)
    {
        m_alertInCall = true;
        m_alert.Fire(REQUEST);
    }
    m_emergency.Fire(REQUEST);
}

/// Clause 6.2.8.1.9.
void
EmergencyStates::RequestImminentPeril(McpttInfo& info)
{
    if (m_emergency.In(NONE))
    {
        info.imminentPeril = true;
        m_perilCall.Fire(REQUEST);
        m_peril.Fire(REQUEST);
    }
}

/// Clauses 6.2.8.1.3, 6.2.8.1.11, 6.2.8.1.14, 6.2.8.3.6, 6.2.8.3.8 and 12.1.1.5.
void
EmergencyStates::RequestCancellation(bool alert, bool inCall, McpttInfo& info)
{
    const bool ofEmergency = !m_emergency.In(NONE);
    (ofEmergency ? info.emergency : info.imminentPeril) = false;
    if (ofEmergency && alert && RequestAlertCancellation(info))
    {
        m_alertInCall = inCall;
    }
    if (ofEmergency && std::exchange(m_initiated, false) && !HasOwnAlert())
    {
        m_user.Fire(UserEmergency::CALL_CANCELLED);
    }
    if (inCall)
    {
        (ofEmergency ? m_emergency : m_peril).Fire(CANCEL);
    }
}

void
EmergencyStates::RequestAlert(McpttInfo& info)
{
    info.alert = true;
    m_alertInCall = false;
    m_verdictGuard.Stop();
    m_user.Fire(UserEmergency::ALERT_INITIATED);
    m_alert.Fire(REQUEST);
}

bool
EmergencyStates::RequestAlertCancellation(McpttInfo& info)
{
    if (m_alert.Fire(CANCEL))
    {
        m_alertInCall = false;
    }
    else if (m_othersAlert.empty() || m_alert.In(ALERT_CANCEL_PENDING))
    {
        return false;
    }
    else
    {
        info.originatedBy = m_othersAlert;
    }
    info.alert = false;
    return true;
}

/// Clauses 6.2.8.1.4, 6.2.8.1.5, 6.2.8.3.4, 6.2.8.3.5, 10.1.1.2.1.4, 10.1.1.2.1.5 and 11.1.1.2.1.4.
void
EmergencyStates::TakeResponse(const McpttInfo& sent, const SipMessage& response)
{
    const bool success = response.IsSuccess();
    const bool settled = !HasWarning(response, warning::INFO_PENDING);
    const Event outcome = success ? GRANT : REFUSAL;
    const Event cancelOutcome = success ? CANCEL_GRANT : CANCEL_REFUSAL;
    if (success && settled && sent.originatedBy == m_othersAlert)
    {
        m_othersAlert.clear();
    }
    if (success && !settled)
    {
        m_infoGuard.Start(SipTimeout(m_scope) * int64_t{2});
    }
    if (sent.emergency == true)
    {
        m_emergency.Fire(outcome);
        m_emergencyCall.Fire(outcome);
        if (success)
        {
            EndImminentPeril(ENDED_BY_OTHER);
        }
        if (sent.alert == true && settled)
        {
            m_alert.Fire(outcome);
        }
    }
    else if (sent.emergency == false)
    {
        EndEmergency(cancelOutcome);
        if (sent.alert == false && sent.originatedBy.empty() && settled)
        {
            m_alert.Fire(cancelOutcome);
        }
    }
    else if (sent.imminentPeril == false)
    {
        EndImminentPeril(cancelOutcome);
    }
    else if (sent.imminentPeril == true && settled && !(success && m_emergency.In(IN_PROGRESS)))
    {
        m_perilCall.Fire(outcome);
        m_peril.Fire(outcome);
    }
}

/// The clauses have no timer for this wait. Warning 149 announces a refusal (clause 6.3.3.1.18).
void
EmergencyStates::GiveUpInfo()
{
    NS_LOG_INFO(m_ownId << " has had no INFO after warning 149, and takes that as a refusal");
    if (m_alertInCall)
    {
        m_alert.Fire(m_alert.In(ALERT_PENDING) ? REFUSAL : CANCEL_REFUSAL);
    }
    if (m_perilCall.In(REQUESTED))
    {
        m_perilCall.Fire(REFUSAL);
        m_peril.Fire(REFUSAL);
    }
}

/// Clauses 12.1.1.1, 12.1.1.2 and 12.1.1.5.
void
EmergencyStates::TakeMessageResponse(const McpttInfo& sent, const SipMessage& response)
{
    if (response.IsSuccess() && sent.originatedBy == m_othersAlert)
    {
        m_othersAlert.clear();
    }
    if (sent.alert == true)
    {
        m_alert.Fire(response.IsSuccess() ? GRANT : REFUSAL);
    }
    else if (sent.alert == false && sent.originatedBy.empty() && m_alert.In(ALERT_CANCEL_PENDING))
    {
        if (response.IsSuccess())
        {
            m_verdictGuard.Start(SipTimeout(m_scope) * int64_t{2});
        }
        else
        {
            m_alert.Fire(CANCEL_REFUSAL);
        }
    }
}

/// Clauses 6.2.8.1.13, 6.2.8.3.7, 12.1.1.2 and 12.1.1.5.
void
EmergencyStates::TakeVerdict(const McpttInfo& info)
{
    const bool byMessage = info.alertReceived || info.emergencyReceived;
    if (!byMessage)
    {
        m_infoGuard.Stop();
    }
    // The receipt of an alert says nothing of a cancellation that has followed it.
    const bool receiptOfAlert = info.alertReceived && info.alert == true && !info.emergency;
    if (info.alert && m_alert.In(ALERT_CANCEL_PENDING) && !receiptOfAlert &&
        info.originatedBy.empty() && (byMessage || info.emergency != true))
    {
        m_verdictGuard.Stop();
        m_alert.Fire(*info.alert ? CANCEL_REFUSAL : CANCEL_GRANT);
    }
    else if (info.alert && !byMessage && (info.emergency == true || !*info.alert))
    {
        m_alert.Fire(*info.alert ? GRANT : REFUSAL);
    }
    if (info.imminentPeril == false && info.emergency == true)
    {
        TakeNews(info);
    }
    else if (byMessage && info.emergency == false)
    {
        EndEmergency(CANCEL_GRANT);
    }
}

/// Clauses 10.1.1.2.1.2, 10.1.1.2.1.6, 11.1.1.2.1.2, 11.1.1.2.1.3 and 12.1.1.3.
void
EmergencyStates::TakeNews(const McpttInfo& info)
{
    if (info.emergency == true)
    {
        m_emergency.Fire(BEGUN_BY_OTHER);
    }
    else if (info.emergency == false)
    {
        EndEmergency(ENDED_BY_OTHER);
    }
    if (info.emergency == true || info.imminentPeril == false)
    {
        EndImminentPeril(ENDED_BY_OTHER);
    }
    else if (info.imminentPeril == true)
    {
        m_peril.Fire(BEGUN_BY_OTHER);
    }
    const std::string& alerter = info.originatedBy.empty() ? info.callingUserId : info.originatedBy;
    if (info.alert == true && alerter != m_ownId)
    {
        m_othersAlert = alerter;
    }
    else if (info.alert == false && info.emergency != true && info.originatedBy == m_ownId)
    {
        m_alert.Fire(ENDED_BY_OTHER);
    }
    else if (info.alert == false && info.emergency != true && alerter == m_othersAlert)
    {
        m_othersAlert.clear();
    }
}

void
EmergencyStates::Forget()
{
    EndEmergency(ENDED_BY_OTHER);
    EndImminentPeril(ENDED_BY_OTHER);
}

void
EmergencyStates::Release()
{
    m_infoGuard.Stop();
    for (Engine* machine : {&m_emergencyCall, &m_emergency, &m_perilCall, &m_peril})
    {
        machine->Fire(RELEASE);
    }
    if (std::exchange(m_alertInCall, false))
    {
        m_alert.Fire(RELEASE);
    }
}

void
EmergencyStates::RestoreNoEmergency()
{
    m_emergency.Fire(RESTORE);
    m_othersAlert.clear();
}

void
EmergencyStates::ClearUsersEmergency()
{
    m_user.Fire(UserEmergency::ALERT_CANCELLED);
}

void
EmergencyStates::EndEmergency(Event event)
{
    m_emergency.Fire(event);
    m_emergencyCall.Fire(event);
}

void
EmergencyStates::EndImminentPeril(Event event)
{
    m_peril.Fire(event);
    m_perilCall.Fire(event);
}

} // namespace ns3::mcptt
