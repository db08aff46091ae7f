// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_CLIENT_STANDING_H
#define MCPTT_CLIENT_STANDING_H

#include "ns3/mcptt-documents.h"
#include "ns3/mcptt-scope.h"

namespace ns3::mcptt
{

class OnNetworkService;

/// Reports which groups the user wants to hear, and whether the client is registered and affiliated
/// to them. This serves measurement alone: no procedure depends on it.
class ClientStanding
{
  public:
    explicit ClientStanding(OnNetworkService& service);

    void SetSwitchedOn(bool on);
    /// Nobody is invited to a chat group's call, so only a user who has asked to be in it wants its
    /// voice.
    void SetInChat(const std::string& group, bool wanted);
    /// The user wants this chat group's voice even between calls.
    void StayInChat(const std::string& group);
    /// Reports what has changed. Call it when the registration or the affiliations have.
    void Update();

  private:
    /// The groups whose voice the user wants. A temporary group stands for its constituents.
    Names FindWishes() const;
    StandingRecord::Standing FindStanding() const;

    OnNetworkService& m_service;
    bool m_on = false;
    StandingRecord::Standing m_standing = StandingRecord::SWITCHED_OFF;
    Names m_wishes;
    Names m_chatsEntered;
    Names m_chatsKept;
};

} // namespace ns3::mcptt

#endif // MCPTT_CLIENT_STANDING_H
