// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-talk-schedule.h"

#include <algorithm>
#include <cmath>

namespace ns3::mcptt
{
namespace
{

constexpr uint64_t RUN_IN_SPURTS = 500;
constexpr double SHORTEST_SPURT = 0.02; ///< One voice frame

} // namespace

TalkSchedule::TalkSchedule(double activity, Variables variables)
    : m_silencePerTalk(1 / activity - 1),
      m_variables(std::move(variables)),
      m_talkLeft(m_variables.conversation->GetValue())
{
    m_next.length = DrawSpurtLength();
    RunIn();
}

TalkSchedule::Spurt
TalkSchedule::Take()
{
    const Spurt taken = m_next;
    m_talk += taken.length;
    m_talkLeft -= taken.length;
    ++m_spurts;

    // A conversation only says which gaps are short. It ends where the nearest spurt does, and so
    // never cuts or selects one.
    m_next.length = DrawSpurtLength();
    m_next.opensConversation = m_talkLeft < m_next.length / 2;
    if (m_next.opensConversation)
    {
        m_talkLeft += m_variables.conversation->GetValue();
    }
    m_next.due += taken.length + (m_next.opensConversation ? DrawSilence() : DrawPause());
    return taken;
}

/// Starts at a random moment of a long past, which suits variables of any distribution.
void
TalkSchedule::RunIn()
{
    while (m_spurts < RUN_IN_SPURTS)
    {
        Take();
    }
    const double start = m_next.due * m_variables.uniform->GetValue(1, 2);
    while (m_next.due + m_next.length <= start)
    {
        Take();
    }
    m_next.due -= start;
    if (m_next.due < 0)
    {
        const double past = -m_next.due;
        m_talk += past;
        m_talkLeft -= past;
        m_next = {0, m_next.length - past, false};
    }
}

double
TalkSchedule::DrawSpurtLength() const
{
    return std::max(m_variables.spurt->GetValue(), SHORTEST_SPURT);
}

/// A pause is at most the mean gap between spurts. Otherwise pauses alone could keep a busy group
/// below its activity.
double
TalkSchedule::DrawPause()
{
    const double meanGap = m_talk / m_spurts * m_silencePerTalk;
    const double pause = std::clamp(m_variables.pause->GetValue(), 0.0, meanGap);
    m_pauses += pause;
    return pause;
}

/// The silence between conversations is exponential, with the mean that makes up the activity.
double
TalkSchedule::DrawSilence()
{
    ++m_conversations;
    const double mean = std::max(m_talk * m_silencePerTalk - m_pauses, 0.0) / m_conversations;
    return -mean * std::log(m_variables.uniform->GetValue(0, 1));
}

} // namespace ns3::mcptt
