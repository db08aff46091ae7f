// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_FLOOR_SERVER_H
#define MCPTT_FLOOR_SERVER_H

#include "ns3/mcptt-floor-rules.h"
#include "ns3/mcptt-leg-media.h"
#include "ns3/mcptt-scope.h"
#include "ns3/mcptt-transport.h"

#include <functional>
#include <memory>

// This folder is the floor control server of TS 24.380 clause 6.3. It decides who may talk in one
// call, and copies that talker's voice to the listeners.
//
// - FloorServer is what call control uses. The call of a temporary group uses a FloorArbiter
//   directly, with one FloorTrunk for each constituent group.
// - Each participant has a FloorChannel (its ports and SDP) and a FloorInterface (the machine of
//   clause 6.3.5), which passes its requests and its voice to the arbiter.
// - FloorArbiter is the machine of clause 6.3.4, and DualFloor that of clause 6.3.6.
// - FloorSetUp starts floor control when the first members are there.
// - FloorQueue keeps the requests that wait, and consults the FloorPolicy.
// - FloorSession holds what they all share: the members, the talkers and who hears whom.

namespace ns3::mcptt
{

class FloorArbiter;

/**
 * The floor control server and media distributor of one call (TS 24.380 clause 6.3), as the
 * controlling function sees them.
 *
 * Floor control starts when the initiator is answered. Invited members may accept before or after
 * that, but add them before it: an initiator who expects nobody is the only participant.
 *
 * To end the call, Release() the server, close the participants, and then close the server.
 */
class FloorServer
{
  public:
    using Role = LegMedia::Role;
    using Participant = LegMedia;

    /// `onInactivity` runs at each expiry of T4, and may close the server.
    FloorServer(const Scope& scope,
                Transport& transport,
                const FloorRules& rules,
                std::function<void()> onInactivity);
    ~FloorServer();
    FloorServer(const FloorServer&) = delete;
    FloorServer& operator=(const FloorServer&) = delete;

    /// Opens the user's ports. Throws InputError if the MCPTT ID is too long for Floor Taken.
    std::unique_ptr<Participant> AddParticipant(FloorUser user);

    /// Sets the priority of the call as a whole, which the Floor Indicator shows.
    void SetPriority(Priority priority);

    /// Starts floor control in a call that goes on although its initiator was never answered.
    void StartWithoutInitiator();

    /// A failure has left one participant, and the others may be back within `longest`. Until
    /// then, that participant is not denied for being alone.
    void AwaitReturn(const Time& longest);

    /// Release step 1 for the whole call: nothing more is sent. Call it before closing the
    /// participants, or those who remain are told of each departure's effect.
    void Release();
    /// Does Release(), and then step 2. Every participant must have been closed.
    void Close();

  private:
    std::unique_ptr<FloorArbiter> m_arbiter;
    Ptr<Transport> m_transport;
};

} // namespace ns3::mcptt

#endif // MCPTT_FLOOR_SERVER_H
