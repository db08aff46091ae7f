// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_OFF_NETWORK_MEDIA_H
#define MCPTT_OFF_NETWORK_MEDIA_H

#include "ns3/mcptt-media-description.h"
#include "ns3/mcptt-media-settings.h"
#include "ns3/mcptt-scope.h"
#include "ns3/mcptt-transport.h"

// This folder is the media plane of an off-network call (TS 24.380 clause 7). There is no server:
// the user who talks arbitrates the floor. Call control uses only OffNetworkMedia, which joins the
// ports, the button and the voice to these parts:
//
// - OffNetworkFloor is the machine of clause 7.2.3. It sends through an OffNetworkSender.
// - OffNetworkClaims ranks the requests.
// - OffNetworkQueue holds the requests that wait, and passes from one talker to the next.

namespace ns3::mcptt
{

/// The voice and the floor control of one off-network call at one client (TS 24.380 clause 7). It
/// reports presses, bursts and receptions to the scope.
class OffNetworkMedia
{
  public:
    struct Options
    {
        std::string mcpttId;
        uint8_t floorPriority = 1;
        uint32_t priorityLevels = 255;
        /// The <user-priority> of another member, from the group document.
        std::function<uint8_t(const std::string& mcpttId)> priorityOf;
        bool privateCall = false;
        bool broadcast = false;
        bool floorControl = true;
        bool queueing = false;
        uint8_t queueLimit = 253; ///< The last position that Queue Info can express
        bool receiveOnly = false;
        uint16_t portOffset = 0;      ///< What a broadcast adds to the group's two port numbers
        std::optional<Time> hangTime; ///< T230
    };

    /// Each may be empty, and may close the media.
    struct Callbacks
    {
        /// An RTP packet has come before Start(). The callback may call Start().
        std::function<void()> onFirstVoice;
        std::function<void()> onInactivity; ///< T230 has expired
        std::function<void()> onTalkEnd;    ///< The user's own burst is over and the floor released
    };

    enum class Role : uint8_t
    {
        ORIGINATING,
        TERMINATING,
    };

    /// With a multicast address it joins that group's two ports; with 0 it opens ports of its own.
    OffNetworkMedia(const Scope& scope,
                    Transport& transport,
                    const MediaSettings& settings,
                    uint32_t multicastAddress,
                    Options options,
                    Callbacks callbacks);
    ~OffNetworkMedia();

    /// Releases the floor session, reports what is still open, and closes the ports.
    void Close();

    /// The description for the SDP of an announcement, an offer or an answer.
    MediaDescription Describe() const;
    /// Takes the description of a private call's other end, and the bytes that SRTP adds to each
    /// voice packet.
    void SetPeer(const MediaDescription& peer, uint32_t srtpBytes);
    /// The call is established. An originator whose button is down has the floor at once.
    void Start(Role role);
    /// Sets the call's type, for the Floor Indicator, for pre-emption and for the ports.
    /// `raisedByUser` marks the user's own upgrade, which also protects the user's present burst.
    void SetPriority(Priority priority, bool raisedByUser = false);

    /// The PTT button goes down. Before Start() the press waits for the call's set-up, and
    /// `acknowledged` says whether that set-up waits for a called user.
    void Press(const Time& pressed, bool acknowledged = false);
    void Release();
    /// Asks for the place of a queued request (clause 7.2.3.8.11).
    void RequestQueuePosition();
    /// The place that the arbitrator last told, while a request is queued. The head is 1.
    std::optional<uint8_t> GetQueuePosition() const;
    /// The caller has just learnt that the set-up waits for a person.
    void NoteAlerted();
    /// A press that still waits ends as failed for this static reason, and not as abandoned.
    void Fail(const char* cause);
    /// Reports the measurements that are still open.
    void Flush();

  private:
    class Session;

    std::unique_ptr<Session> m_session;
};

} // namespace ns3::mcptt

#endif // MCPTT_OFF_NETWORK_MEDIA_H
