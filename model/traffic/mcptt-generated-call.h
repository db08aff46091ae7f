// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_GENERATED_CALL_H
#define MCPTT_GENERATED_CALL_H

#include "ns3/mcptt-client.h"

#include "ns3/event-id.h"

#include <array>

namespace ns3::mcptt
{

/// How generated calls reach their users. Anyone may answer, through forwarding or an alias.
struct CallUsers
{
    std::function<Ptr<Client>(const std::string&)> find;
    std::function<void(Client&)> releasePtt = &Client::ReleasePtt;
    /// A user who is away makes no call.
    std::function<bool(const Client&)> isAway = [](const Client&) { return false; };
};

/// What the two users of one call of a CallTraffic do: the caller waits for an answer, they talk in
/// turn, and the caller hangs up.
class GeneratedCall
{
  public:
    struct Conduct
    {
        Time patience;
        Time holding;
        Ptr<RandomVariableStream> spurt; ///< Null if nobody talks
        Ptr<RandomVariableStream> pause;
        CallOptions options;
    };

    /// `caller` has just asked for `call`. `onEnded` is called inside a Turn, when the call is over
    /// and this object has been closed.
    GeneratedCall(const CallUsers& users,
                  const Ptr<Client>& caller,
                  CallId call,
                  Conduct conduct,
                  std::function<void()> onEnded);
    ~GeneratedCall();
    GeneratedCall(const GeneratedCall&) = delete;
    GeneratedCall& operator=(const GeneratedCall&) = delete;

    /// Cancels what the users would still do, and stops following their clients.
    void Close();

  private:
    void OnAttempt(const CallRecord& record);
    void OnParticipant(const ParticipantRecord& record);
    void OnPressOutcome(const FloorRequestRecord& record);

    void EndAfter(const Time& delay);
    void CancelEmergency();
    void End();
    void Pause();
    void Press();
    void EndTurn();
    void Release();
    /// Stops following the press; the button stays as it is.
    void ForgetPress();

    const CallUsers& m_users;
    const CallId m_call;
    const Conduct m_conduct;
    std::function<void()> m_onEnded;
    std::array<Ptr<Client>, 2> m_parties; ///< The caller, and whoever has answered
    size_t m_turn = 0;
    bool m_pressing = false;
    EventId m_endEvent;
    EventId m_talkEvent;
};

} // namespace ns3::mcptt

#endif // MCPTT_GENERATED_CALL_H
