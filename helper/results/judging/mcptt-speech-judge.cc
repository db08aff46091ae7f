// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-speech-judge.h"

#include <algorithm>

namespace ns3::mcptt
{
namespace
{

/// No user is owed a longer burst than the default of T2 (TS 24.380 table 11.1.3-1).
constexpr int64_t LONGEST_OWED_NS = 30'000'000'000;

} // namespace

SpeechJudge::SpeechJudge(RunWriter& writer, const KpiTally& tally, const Audience& audience)
    : m_writer(writer),
      m_tally(tally),
      m_audience(audience),
      m_add(writer.Prepare("INSERT INTO stored_unspoken VALUES (?, ?, ?, ?, ?, ?, ?, ?)"))
{
}

void
SpeechJudge::NoteFailedPress(NameId user, int64_t pressed)
{
    PressAt(user, pressed).cause = "no floor";
}

void
SpeechJudge::NoteHeldUpPress(NameId user, int64_t pressed, int64_t now)
{
    Press& press = PressAt(user, pressed);
    press.cause = "no service";
    press.heldUpFor = now - pressed;
}

void
SpeechJudge::Note(const BurstRecord& record, NameId user, int64_t now)
{
    const int64_t started = record.started.GetNanoSeconds();
    if (!record.ended)
    {
        EndCut(user, started);
    }
    else if (record.cutOff)
    {
        const std::optional<NameId> group = m_audience.GetGroup(record.call);
        const int64_t from = std::min(now, started + FRAME_NS * record.framesSent);
        m_cuts[user] = {started, "cut off", from, 0, group, CountListeners(group, user)};
    }
}

void
SpeechJudge::Note(const SpeechRecord& record, NameId user, int64_t now)
{
    EndCut(user, now);
    const auto last = m_presses.find(user);
    if (last != m_presses.end() && last->second.time > record.pressed.GetNanoSeconds())
    {
        return; // A script has taken the button from generated talk, and has pressed anew.
    }
    Press& press = PressAt(user, record.pressed.GetNanoSeconds());
    press.length = record.length.GetNanoSeconds();
    if (!press.listeners)
    {
        press.group = m_writer.OptionalName(record.group);
        press.listeners = CountListeners(press.group, user);
    }
}

void
SpeechJudge::Finish(int64_t runEnd)
{
    for (const auto& [user, press] : m_presses)
    {
        WritePress(user, press, runEnd);
    }
}

SpeechJudge::Press&
SpeechJudge::PressAt(NameId user, int64_t pressed)
{
    Press& press = m_presses[user];
    if (press.time != pressed)
    {
        WritePress(user, press);
        press = {{pressed, nullptr, pressed}};
    }
    return press;
}

void
SpeechJudge::EndCut(NameId user, int64_t until)
{
    if (const auto cut = m_cuts.extract(user))
    {
        const Unspoken& rest = cut.mapped();
        Write(user, rest, std::min(until, rest.time + LONGEST_OWED_NS) - rest.from);
    }
}

void
SpeechJudge::WritePress(NameId user, const Press& press, int64_t runEnd)
{
    Write(user, press, std::min({press.length, press.heldUpFor, runEnd - press.from}));
}

void
SpeechJudge::Write(NameId user, const Unspoken& speech, int64_t length)
{
    if (speech.cause && length >= FRAME_NS && speech.listeners > 0)
    {
        m_writer.Add(m_add,
                     {m_writer.NextSeq(),
                      speech.time,
                      user,
                      speech.group,
                      m_writer.Name(speech.cause),
                      length / FRAME_NS,
                      speech.listeners});
    }
}

int64_t
SpeechJudge::CountListeners(std::optional<NameId> group, NameId talker) const
{
    if (!group)
    {
        return 1; // The other party of a private call
    }
    const std::vector<NameId> others = m_audience.ListOthers(*group, talker);
    return std::count_if(others.begin(), others.end(), [this](NameId member) {
        return !m_tally.IsOutside(member);
    });
}

} // namespace ns3::mcptt
