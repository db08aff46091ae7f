// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_TALK_SCHEDULE_H
#define MCPTT_TALK_SCHEDULE_H

#include "ns3/random-variable-stream.h"

namespace ns3::mcptt
{

/**
 * The talk that a group offers: when each spurt is due and how long it is, whatever the system
 * makes of it. Times are seconds from the start, at which the process is already stationary.
 */
class TalkSchedule
{
  public:
    /// The lengths are in seconds.
    struct Variables
    {
        Ptr<RandomVariableStream> spurt;
        Ptr<RandomVariableStream> conversation; ///< The sum of its spurts
        Ptr<RandomVariableStream> pause;        ///< Between two spurts of a conversation
        Ptr<UniformRandomVariable> uniform;
    };

    struct Spurt
    {
        double due = 0;
        double length = 0;
        bool opensConversation = true;
    };

    /// `activity` is the share of the time that the spurts fill: above 0, and at most 1.
    TalkSchedule(double activity, Variables variables);

    /// The next spurt. If one is under way at the start, the rest of it is due at 0.
    const Spurt& Peek() const
    {
        return m_next;
    }

    /// Returns the next spurt and moves on.
    Spurt Take();

  private:
    void RunIn();
    double DrawSpurtLength() const;
    double DrawPause();
    double DrawSilence();

    const double m_silencePerTalk;
    const Variables m_variables;
    Spurt m_next;
    /// Talk left in the conversation. Any difference from its drawn length carries over to the next
    /// conversation.
    double m_talkLeft;

    // Totals so far. A replaceable variable does not tell its mean, so these measure it.
    double m_talk = 0;
    double m_pauses = 0;
    uint64_t m_spurts = 0;
    uint64_t m_conversations = 0;
};

} // namespace ns3::mcptt

#endif // MCPTT_TALK_SCHEDULE_H
