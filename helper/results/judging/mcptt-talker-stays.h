// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_TALKER_STAYS_H
#define MCPTT_TALKER_STAYS_H

#include "ns3/mcptt-records.h"
#include "ns3/mcptt-run-writer.h"

#include <functional>
#include <map>

namespace ns3::mcptt
{

/**
 * Passes on the steps of participants, so that each talk burst lies within a stay of its talker.
 *
 * A client does not learn at once what a function has decided. It talks on after it has been put
 * out of a call, and it may talk in a first-to-answer call before anyone is selected. So the steps
 * that functions report are held back until the client reports one, and are moved to fit its talk.
 */
class TalkerStays
{
  public:
    /// Gets the steps of each user in each call in their order, with the reporter and the time.
    using Sink = std::function<void(const ParticipantRecord&, NameId, int64_t)>;

    explicit TalkerStays(Sink sink);

    void Note(const ParticipantRecord& record, NameId user, NameId reporter, int64_t now);
    /// The user, who may not have been selected, began to talk at this time.
    void NoteTalkBegun(const ParticipantRecord& joined, NameId user, int64_t started);
    void NoteTalkEnded(CallId call, NameId user, int64_t now);
    void Finish();

  private:
    struct Step
    {
        ParticipantRecord record;
        NameId reporter;
        int64_t time;
    };

    using Key = std::pair<CallId, NameId>;

    void PassHeld(const Key& key);

    Sink m_sink;
    std::map<Key, std::vector<Step>> m_held; ///< A list is removed when it becomes empty
};

} // namespace ns3::mcptt

#endif // MCPTT_TALKER_STAYS_H
