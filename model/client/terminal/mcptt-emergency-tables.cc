// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-emergency-states.h"

// The client's states of TS 24.379 annex G.

namespace ns3::mcptt
{

using States = EmergencyStates;

// clang-format off
const UserEmergency::Engine::Table UserEmergency::TABLE{
    "emergency state",
    {"clear", "set"},
    {"emergency call initiated", "alert initiated", "emergency call cancelled", "alert cancelled", "user clears"},
    {
    {CLEAR, CALL_INITIATED,  ALWAYS, NO_ACTION, SET,   "6.2.8.1.1"},
    {CLEAR, ALERT_INITIATED, ALWAYS, NO_ACTION, SET,   "12.1.1.1"},
    {SET,   CALL_CANCELLED,  ALWAYS, NO_ACTION, CLEAR, "6.2.8.1.3"},
    {SET,   ALERT_CANCELLED, ALWAYS, NO_ACTION, CLEAR, "12.1.1.2"},
    {SET,   USER_CLEARS,     ALWAYS, NO_ACTION, CLEAR, "G.1"},
    }};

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

} // namespace ns3::mcptt
