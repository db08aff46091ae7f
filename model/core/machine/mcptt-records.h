// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_RECORDS_H
#define MCPTT_RECORDS_H

#include "ns3/mcptt-ids.h"
#include "ns3/mcptt-priority.h"

#include "ns3/nstime.h"

#include <optional>
#include <string>

// What the trace sources of an Entity report. Users and groups appear by name.

namespace ns3::mcptt
{

enum class CallType : uint8_t
{
    PREARRANGED,
    CHAT,
    PRIVATE,
    FIRST_TO_ANSWER,
    OFF_NETWORK_GROUP,
    OFF_NETWORK_BROADCAST,
    OFF_NETWORK_PRIVATE,
};

enum class CallOutcome : uint8_t
{
    PENDING,
    ESTABLISHED,
    REJECTED,
    CANCELLED,
    TIMED_OUT,
    NOT_ALLOWED, ///< The client itself refused
};

/// A row of a state table was taken. The texts are static.
struct TransitionRecord
{
    CallId call;
    const char* machine;
    const char* from;
    const char* to;
    const char* event;
    const char* clause;
};

struct TimerRecord
{
    enum Event : uint8_t
    {
        START,
        STOP,
        EXPIRE,
    };

    CallId call;
    const char* timer; ///< Static text
    Event event;
};

/// A call attempt as its caller sees it. Reported when it begins and again with its outcome.
struct CallRecord
{
    CallId call = CallId::NONE;
    CallType type = CallType::PREARRANGED;
    Priority priority = Priority::NORMAL;
    std::string caller;
    std::string target;
    std::string answeredBy; ///< Empty if the answer does not say, as over pre-established sessions

    Time requested;
    CallOutcome outcome = CallOutcome::PENDING;
    uint16_t sipStatus = 0;       ///< Of the final response; 0 without one
    uint16_t warning = 0;         ///< Of the final response; 0 without one
    CallId joined = CallId::NONE; ///< The ongoing call that this attempt entered, if it did
    bool byPress = false;         ///< A FloorRequestRecord measures this attempt
    bool acknowledged = false;    ///< The answer waits for a called user: KPI 2 applies
    /// When the caller learnt that a person must answer. KPI 2 stops here (TS 22.179 6.15.3.1).
    std::optional<Time> alerted{};
    bool automatic = false; ///< The client made it by itself, to get back into a call
};

/// The function that controls a call has released it.
struct CallEndRecord
{
    CallId call;
};

/// A step in one user's part in one call. The results work out from these steps who ought to hear
/// each talk burst.
struct ParticipantRecord
{
    enum Step : uint8_t
    {
        INVITED, ///< The call is on its way to the user, who ought to hear it from now on
        RINGING, ///< The call waits for the user to answer, and so owes the user nothing yet
        JOINED,  ///< The client is in the call
        REFUSED, ///< The user declined, or was busy or not allowed
        LEFT,    ///< The user hung up, or the call was released
        LOST,    ///< A failure put the client out of the call, which it still ought to hear
    };

    CallId call;
    std::string user;
    Step step;
    bool byChoice = false; ///< With LEFT: the user hung up, and wants no more of this call
};

/// The user has begun or ceased to want a group's voice. A user who wants the voice is owed it,
/// whether or not the system lets the user in.
struct WishRecord
{
    std::string group; ///< The one that is called: for a constituent, its temporary group
    bool wanted;
};

/// Whether an on-network client is registered and affiliated, as far as it knows. Reported when
/// that changes.
struct StandingRecord
{
    enum Standing : uint8_t
    {
        SWITCHED_OFF,
        UNREGISTERED, ///< Not registered, or not authorised for the service
        UNAFFILIATED, ///< Not affiliated to one of the groups that the user wants
        READY,
    };

    Standing standing;
};

/// One press of the PTT button, reported when its outcome is known.
struct FloorRequestRecord
{
    enum Outcome : uint8_t
    {
        GRANTED,
        QUEUED_GRANTED,
        DENIED,
        ABANDONED, ///< The user let go, or the run ended, before the answer
        FAILED,
    };

    CallId call = CallId::NONE;
    Time pressed;
    Outcome outcome = FAILED;
    Priority priority = Priority::NORMAL;
    bool acknowledgedSetup = false; ///< It started a call that waited for called users (KPI 2)
    bool contended = false;         ///< It was queued or denied because of another talker
    const char* cause = "";         ///< Why it was denied or failed; static text
    std::optional<Time> alerted{};  ///< As in CallRecord
};

/// A talk burst at its talker. Reported when it begins, and again when it ends.
struct BurstRecord
{
    CallId call;
    BurstId burst;
    Time started;
    uint32_t framesSent;
    bool ended;
    bool cutOff = false; ///< The system, not another user, took the floor from the speaking talker
};

/// How long a user meant to speak in one press. The client reports for how long the button was
/// down. Generated talk knows the length of its spurt, and reports that afterwards.
struct SpeechRecord
{
    Time pressed;
    Time length;
    std::string group; ///< The group that is called; empty for a private call
};

/// What one listener got of one talk burst. If it comes in parts, the first holds the delays.
struct ReceptionRecord
{
    CallId call = CallId::NONE;
    BurstId burst = BurstId::NONE;
    uint32_t framesPlayed = 0;
    uint32_t framesLate = 0;        ///< Arrived after their turn to be played
    Time transit;                   ///< Of the first frame that arrived, network only
    std::optional<Time> mouthToEar; ///< Of the first frame that was played
    std::optional<Time> firstHeard; ///< When that frame left the loudspeaker
    Time firstSpoken{};             ///< When the earliest of the played frames was spoken
    Time lastSpoken{};              ///< The same for the latest
};

/// The user asked to enter a call that proved to be under way (TS 22.179 clause 6.15.4).
struct LateEntryRecord
{
    CallId call;
    Time requested;
};

} // namespace ns3::mcptt

#endif // MCPTT_RECORDS_H
