// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SPEECH_JUDGE_H
#define MCPTT_SPEECH_JUDGE_H

#include "ns3/mcptt-audience.h"
#include "ns3/mcptt-kpi-tally.h"

namespace ns3::mcptt
{

/// Writes `unspoken`: the speech that the system kept its users from saying. It counts as lost
/// voice. Otherwise a failure that silences the talkers too would lose less than one that only
/// deafens some listeners. Times are in nanoseconds.
class SpeechJudge
{
  public:
    SpeechJudge(RunWriter& writer, const KpiTally& tally, const Audience& audience);

    /// The system has failed this press, so none of its speech is said.
    void NoteFailedPress(NameId user, int64_t pressed);
    /// This press has waited until now for a gap in its user's service to end.
    void NoteHeldUpPress(NameId user, int64_t pressed, int64_t now);
    void Note(const BurstRecord& record, NameId user, int64_t now);
    void Note(const SpeechRecord& record, NameId user, int64_t now);
    /// Call it before KpiTally::Finish().
    void Finish(int64_t runEnd);

  private:
    struct Unspoken
    {
        int64_t time = 0; ///< Of the press, or of the burst that was cut off
        const char* cause = nullptr;
        int64_t from = 0;   ///< When the speech should have begun
        int64_t length = 0; ///< How long it would have lasted
        std::optional<NameId> group{};
        std::optional<int64_t> listeners{};
    };

    /// A user's latest press. The reports about it can come in any order.
    struct Press : Unspoken
    {
        int64_t heldUpFor = INT64_MAX;
    };

    /// Writes the user's previous press, if this is a new one.
    Press& PressAt(NameId user, int64_t pressed);
    /// Writes what the user went on to say after a cut, up to `until`.
    void EndCut(NameId user, int64_t until);
    void WritePress(NameId user, const Press& press, int64_t runEnd = INT64_MAX);
    void Write(NameId user, const Unspoken& speech, int64_t length);
    int64_t CountListeners(std::optional<NameId> group, NameId talker) const;

    RunWriter& m_writer;
    const KpiTally& m_tally;
    const Audience& m_audience;
    RunWriter::Change m_add;
    std::map<NameId, Press> m_presses;
    std::map<NameId, Unspoken> m_cuts; ///< Of the users who still hold the button
};

} // namespace ns3::mcptt

#endif // MCPTT_SPEECH_JUDGE_H
