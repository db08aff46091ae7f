// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_PLAYOUT_POLICY_H
#define MCPTT_PLAYOUT_POLICY_H

#include "ns3/nstime.h"
#include "ns3/object.h"

#include <deque>

namespace ns3::mcptt
{

/**
 * Chooses the length of a listener's jitter buffer for each talk spurt.
 *
 * The attribute "Playout" of MediaSettings chooses the type. Each listener gets an object of its
 * own when it first hears voice, and keeps it through all its calls.
 */
class PlayoutPolicy : public Object
{
  public:
    static TypeId GetTypeId();

    /// A talk spurt begins. The answer is how long its first frame waits for the decoder, from 0 to
    /// 1 s. `jitterBuffer` is the attribute "JitterBuffer" of the listener's MediaSettings.
    virtual Time ChooseDelay(const Time& jitterBuffer) = 0;

    /// A frame has arrived, and it is no duplicate. `lag` is how much longer it was under way than
    /// the first frame of its spurt, and can be negative. It is played if that is at most the
    /// delay.
    virtual void NoteFrame(const Time& /* lag */)
    {
    }
};

/// The default: every spurt waits for "JitterBuffer".
class FixedPlayout : public PlayoutPolicy
{
  public:
    static TypeId GetTypeId();

    Time ChooseDelay(const Time& jitterBuffer) override;
};

/// An adaptive jitter buffer. A spurt waits as long as the slowest frame of the last "Bursts"
/// spurts would have needed, plus "Margin", within "LeastDelay" and "MostDelay". A listener's first
/// spurt waits for "JitterBuffer", within the same bounds.
class AdaptivePlayout : public PlayoutPolicy
{
  public:
    static TypeId GetTypeId();

    /// Throws InputError if "LeastDelay" is above "MostDelay".
    Time ChooseDelay(const Time& jitterBuffer) override;
    void NoteFrame(const Time& lag) override;

  private:
    Time m_leastDelay;
    Time m_mostDelay;
    Time m_margin;
    uint32_t m_bursts = 0;
    std::deque<Time> m_needed; ///< The largest lag in each recent spurt. The present one is last.
};

} // namespace ns3::mcptt

#endif // MCPTT_PLAYOUT_POLICY_H
