// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_FLOOR_SERVER_H
#define MCPTT_FLOOR_SERVER_H

#include "ns3/mcptt-floor-rules.h"
#include "ns3/mcptt-leg-media.h"
#include "ns3/mcptt-scope.h"
#include "ns3/mcptt-transport.h"

#include <functional>
#include <memory>

namespace ns3::mcptt
{

class FloorArbiter;
class FloorInterface;

/**
 * The floor control server and media distributor of one call (TS 24.380 clause 6.3), as the
 * controlling function sees them.
 *
 * Floor control starts when the initiator is answered. Invited members may accept before or after
 * that, but add them before it: an initiator who expects nobody is the only participant.
 * The server and its participants may be destroyed in any order; the Scope must outlive them all.
 */
class FloorServer
{
  public:
    using Role = LegMedia::Role;

    class Participant : public LegMedia
    {
      public:
        ~Participant() override;

        void Close() override;
        MediaDescription Offer() const override;
        void Accept(const MediaDescription& answer) override;
        MediaDescription Answer(const MediaDescription& offer, Role role) override;
        MediaDescription Renegotiate(const MediaDescription& offer) override;
        MediaDescription Upgrade(const MediaDescription& offer, Priority priority) override;
        void SetPriority(Priority priority) override;
        bool HoldsFloor() const override;
        void RequestPrivacy() override;

      private:
        friend class FloorServer;

        Participant(std::shared_ptr<FloorArbiter> arbiter, Transport& transport, FloorUser user);

        std::shared_ptr<FloorArbiter> m_arbiter;
        std::unique_ptr<FloorInterface> m_interface;
    };

    /// `onInactivity` runs at each expiry of T4, and may destroy the server.
    FloorServer(const Scope& scope,
                Transport& transport,
                const FloorRules& rules,
                std::function<void()> onInactivity);
    ~FloorServer();
    FloorServer(const FloorServer&) = delete;
    FloorServer& operator=(const FloorServer&) = delete;

    /// Opens the user's ports. Throws InputError if the MCPTT ID is too long for Floor Taken.
    std::unique_ptr<Participant> AddParticipant(FloorUser user);

    /// The priority of the call as a whole, which the Floor Indicator shows.
    void SetPriority(Priority priority);

    /// Starts floor control in a call that goes on although its initiator was never answered.
    void StartWithoutInitiator();

    /// A failure has left one participant, and the others may be back within `longest`. Until
    /// then, that participant is not denied for being alone.
    void AwaitReturn(const Time& longest);

    /// Release step 1 for the whole call: nothing more is sent. Call it before closing the
    /// participants, or those who remain are told of each departure's effect.
    void Release();
    /// Does Release(). Step 2 follows as soon as every participant is closed too.
    void Close();

  private:
    std::shared_ptr<FloorArbiter> m_arbiter;
    Ptr<Transport> m_transport;
};

} // namespace ns3::mcptt

#endif // MCPTT_FLOOR_SERVER_H
