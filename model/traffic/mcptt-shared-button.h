// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SHARED_BUTTON_H
#define MCPTT_SHARED_BUTTON_H

#include "ns3/mcptt-client.h"

namespace ns3::mcptt
{

/**
 * Decides who has a user's PTT button when a script and generated traffic both want it. A scripted
 * press goes before a generated emergency, and both go before ordinary generated talk.
 *
 * Ordinary talk presses the button with Client::PressPtt() when it is up, and lets go with
 * ReleaseUnlessHeld().
 */
class SharedButton : public Object
{
  public:
    static TypeId GetTypeId();

    /// The button of this client. It is aggregated to the client on first use.
    static SharedButton& Of(Client& client);
    /// Ends a press of ordinary generated talk, unless a hold has taken the button meanwhile.
    static void ReleaseUnlessHeld(Client& client);

    explicit SharedButton(Client& client);

    /// Holds the button for a scripted press. That cuts all generated talk short, and prolongs
    /// another scripted press.
    void PressByScript(const std::string& group, const Time& hold, const GroupCallOptions& options);
    /// Takes the button from ordinary generated talk, or prolongs a press that is being held.
    void Hold(const std::string& group, const Time& hold, const GroupCallOptions& options);

  private:
    void EndHoldIfDue();

    Client& m_client;
    std::optional<Time> m_heldUntil; ///< Empty unless the button is being held
    Time m_scriptedUntil;
    std::string m_heldFor; ///< The group that the held press names
};

} // namespace ns3::mcptt

#endif // MCPTT_SHARED_BUTTON_H
