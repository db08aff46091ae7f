// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_TALK_TRAFFIC_H
#define MCPTT_TALK_TRAFFIC_H

#include "ns3/mcptt-entity.h"

#include "ns3/event-id.h"

#include <functional>
#include <list>
#include <memory>

// This folder says what users do when no script tells them. It acts only through the methods and
// trace sources of Client, as a script would.
//
// - TalkTraffic makes a group's members talk. TalkSchedule says when and for how long, by default
//   with the distributions in mcptt-talk-lengths.h. AttendChat() keeps members in a chat call.
// - CallTraffic makes private and first-to-answer calls, each of which a GeneratedCall conducts.
// - EmergencyTraffic raises and cancels emergencies. It and CallTraffic are a PoissonTraffic.
// - SharedButton decides between these and a script when several want one user's PTT button.
//
// What is offered never depends on how well the system carries it, so that two designs can be
// compared on the same traffic.

namespace ns3::mcptt
{

class TalkSchedule;

/**
 * Generates the talk of one group by pressing and releasing its members' PTT buttons.
 *
 * Spurts fall due by a TalkSchedule, which the system cannot influence. One that has to wait for
 * the talker before it is late, not lost: the gaps that follow shrink until the group has caught
 * up. Set it up before Start(), and keep it until the run ends.
 */
class TalkTraffic : public Object
{
  public:
    static TypeId GetTypeId();

    TalkTraffic();
    ~TalkTraffic() override;

    void SetGroup(const std::string& group);

    /// Adds a member who may talk: a Client, or another Entity with its PTT methods and its
    /// "FloorRequest" trace. Leave out the members who only listen. The member is not
    /// chosen while `isAway` says so. If `release` is given, it is called in place of the member's
    /// ReleasePtt().
    template <typename ClientType>
    void AddTalker(Ptr<ClientType> client,
                   std::function<bool()> isAway = {},
                   const std::function<void()>& release = {})
    {
        ClientType* user = PeekPointer(client);
        m_talkers.push_back(
            {client,
             [user](const std::string& group) { user->PressPtt(group); },
             release ? release : [user] { user->ReleasePtt(); },
             [user, isAway] { return user->IsPttPressed() || (isAway && isAway()); }});
    }

    /// Begins after this delay. Throws InputError if there is an activity but no talker.
    void Start(Time delay);
    /// Ends after this delay: whoever is then pressing lets go.
    void Stop(Time delay);

    /// How long the next spurt is overdue, or was when the traffic stopped. It grows steadily if
    /// the system is too slow to carry the activity.
    Time GetLag() const;

    /// Returns the number of streams used.
    int64_t AssignStreams(int64_t stream);

  private:
    struct Talker
    {
        Ptr<Entity> entity;
        std::function<void(const std::string&)> press;
        std::function<void()> release;
        std::function<bool()> isUnavailable;
    };

    /// A button that is held down.
    struct Press
    {
        Callback<void, const FloorRequestRecord&> GetSink();
        void Notify(const FloorRequestRecord& record);

        TalkTraffic* traffic;
        size_t talker;
        Time began;
        bool contender; ///< It was made during another member's spurt
        EventId release;
        bool granted = false;
        Time spurt{}; ///< Its length, once it has been taken from the schedule
    };

    void DoDispose() override;

    void Begin();
    void End();
    void ScheduleSpurt(Time earliest);
    /// Seconds from now until the next spurt is due; negative if it is overdue.
    double GetWait() const;

    void OpenSpurt();
    void Contend(Time spurtEnd);
    /// Returns false if every member is away or pressing already.
    bool PressAny(Time limit, bool contender);
    void OnOutcome(Press& press, const FloorRequestRecord& record);
    /// Returns the length of the spurt.
    Time BeginTalking(const Press& press);
    void ReleaseAfter(Press& press, Time delay);
    void Release(Press* press);
    /// Stops following the press; the button stays as it is.
    void Forget(Press* press);

    double m_activity = 0;
    double m_contention = 0;
    Time m_patience;
    Time m_turnaround;
    Time m_startSpread;
    Ptr<RandomVariableStream> m_spurtLength;
    Ptr<RandomVariableStream> m_conversationLength;
    Ptr<RandomVariableStream> m_pauseLength;
    /// It is separate from m_choiceRandom, so that the schedule is the same on every system.
    Ptr<UniformRandomVariable> m_scheduleRandom;
    Ptr<UniformRandomVariable> m_choiceRandom;

    std::string m_group;
    std::vector<Talker> m_talkers;
    std::unique_ptr<TalkSchedule> m_schedule; ///< Null unless it is running
    std::list<Press> m_presses;
    Time m_began;
    Time m_lastAccess; ///< The access time of the last request that was granted without queueing
    Time m_finalLag;
    EventId m_beginEvent;
    EventId m_endEvent;
    EventId m_spurtEvent;
    EventId m_contendEvent;
};

} // namespace ns3::mcptt

#endif // MCPTT_TALK_TRAFFIC_H
