// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SERVICE_CHECK_H
#define MCPTT_SERVICE_CHECK_H

#include "ns3/mcptt-link-watch.h"
#include "ns3/mcptt-publication.h"

namespace ns3::mcptt
{

class OnNetworkService;

/**
 * What a client does when it regains service. It sends what has been waiting for a back-off, and
 * re-registers. The REGISTER tells the participating function that the client is reachable, so that
 * it gets what it has missed: the ends of its calls and sessions, and invitations to ongoing calls
 * (TS 24.379 clause 10.1.1.4.6). However often the link goes down and up, the REGISTERs are at
 * least the timer ServiceCheck apart.
 */
class ServiceCheck
{
  public:
    explicit ServiceCheck(OnNetworkService& service);

    void OnSwitchedOn();
    /// The user wants service now, and the client cannot know whether a function is back.
    void OnPress();
    /// The client has refused a group call for lack of room, and asks for it when a call has ended.
    void NoteBusy();
    void OnGroupCallEnded();

    /// Whether service came back so recently that other members may still be on their way.
    bool IsFresh() const;

  private:
    void OnLinkUp();
    void OnAuthorisation(bool authorised);
    void HurryAll();
    void Ask();
    void Register();

    OnNetworkService& m_service;
    Scope m_scope;
    Attachment::Watch m_link;
    ProtocolTimer m_holdOff; ///< Runs only while a check is due
    RetryTimer m_retry;
    Time m_notBefore;
    Time m_unauthorisedSince;
    Time m_freshUntil;
    bool m_wasBusy = false;
};

} // namespace ns3::mcptt

#endif // MCPTT_SERVICE_CHECK_H
