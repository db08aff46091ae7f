// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_CLIENT_H
#define MCPTT_CLIENT_H

#include "ns3/mcptt-call-options.h"
#include "ns3/mcptt-entity.h"

#include <functional>
#include <memory>
#include <vector>

namespace ns3::mcptt
{

class Attachment;
class Directory;
class KeyManagementServer;
class MediaSettings;
class OnNetworkService;
class Terminal;

/**
 * The MCPTT client of one user. When it starts, it registers and affiliates to the user's groups.
 * Its methods are what the user can do; they take users and groups by name.
 *
 * Call them from scheduled events. Inside a trace sink only the const methods are allowed, and the
 * others throw RunError. Without an access attachment, what needs a server throws InputError.
 */
class Client : public Entity
{
  public:
    static TypeId GetTypeId();

    Client();
    ~Client() override;

    /// Gives the client an access attachment, a sidelink attachment, or both in this order.
    /// Call it once, before the client starts and after SetName(). McpttHelper does so.
    void Configure(Ptr<const Directory> directory, const std::vector<Ptr<Attachment>>& attachments);
    /// Makes the client wait for SwitchOn(), and not start at its StartTime by itself. McpttHelper
    /// does so, because nobody knows beforehand when a user will be attached.
    void DeferStart();
    /// Starts a deferred client at its StartTime, or without one at `usual`, or now if that has
    /// passed.
    void SwitchOn(Time usual);
    /// Whether the script wants the client off: its StopTime has come, or its StartTime is still to
    /// come or lies less than `settling` back.
    bool IsMeantToBeOff(const Time& settling = {}) const;

    /// Chooses how the client makes the calls and alerts that name a group or a user. It begins in
    /// the mode of its first attachment. Calls that exist go on, and calls come in over all
    /// attachments in either mode. Throws InputError if it has no attachment for this mode.
    void SetMode(Mode mode);
    Mode GetMode() const;
    void SetAnswering(Answering answering);
    /// Keeps a pre-established session for the user's calls, or releases it. It may be called at
    /// any time.
    void SetPreEstablished(bool wanted);
    /// Offers the media of that session again, unless a call uses it.
    void ModifyPreEstablished();

    /// Presses the PTT button, and starts or joins the group's call if need be. Without a group,
    /// presses it in the current call.
    void PressPtt(const std::string& group = "", const GroupCallOptions& options = {});
    void ReleasePtt();
    /// Starts or joins the group's call without asking for the floor.
    void CallGroup(const std::string& group, const GroupCallOptions& options = {});
    /// Says that the user means to be in this chat group's call from now on, and so is owed its
    /// voice even when joining is not possible. It sends nothing.
    void StayInChat(const std::string& group);
    /// These two return the label that the call has in trace records.
    CallId CallPrivately(const std::string& target, const CallOptions& options = {});
    CallId CallFirstToAnswer(const std::vector<std::string>& targets,
                             const CallOptions& options = {});
    /// Asks the other party of the current private call to call `target` instead. If the user is
    /// also in a private call with `target`, that is an announced transfer of the other call.
    void Transfer(const std::string& target, bool toAlias = false);
    /// Forwards the private call that is ringing.
    void Forward(const std::string& target, bool toAlias = false);
    /// Leaves, releases, cancels or declines the current call.
    void HangUp();
    /// Does as HangUp() for the call with this label, if the user is still in it.
    void EndCall(CallId call);
    /// Makes the call with this label the current one. Returns false unless it is established.
    bool SelectCall(CallId call);
    /// Raises the priority of the current call.
    void Upgrade(Priority priority = Priority::EMERGENCY, bool alert = false);
    /// Cancels the emergency or imminent peril of a group, and with `alert` an alert too. Without
    /// a group, that of the current call; without a call, all that the user has begun.
    void Downgrade(bool alert = false, const std::string& group = "");
    /// Cancels the emergencies that the user has begun in groups, whatever the current call is, and
    /// clears the user's own emergency state.
    void EndEmergency(bool alert = false);
    void SendAlert(const std::string& group);
    /// Cancels the user's own alert, or else the last one that another member sent.
    void CancelAlert(const std::string& group);
    /// Subscribes to the list of those in the group's call, for as long as the user stays in it. It
    /// waits for a call that is being set up, and does nothing without one or in a broadcast.
    void WatchParticipants(const std::string& group);
    void Affiliate(const std::string& group);
    void Deaffiliate(const std::string& group);

    void ActivateAlias(const std::string& alias);
    void DeactivateAlias(const std::string& alias);
    /// A fault: spoils the MIKEY-SAKKE signatures that this client makes while `when` is true.
    void SetSignatureFault(std::function<bool()> when);

    /// Whether it is registered and authorised, and no affiliation, alias or session is awaited.
    bool IsReady() const;
    bool IsAffiliated(const std::string& group) const;
    bool IsAliasActive(const std::string& alias) const;
    /// Whether the user's own emergency state is set (TS 24.379 annex G.1).
    bool IsInEmergency() const;
    /// Counts the on-network alerts and upgrades that have failed, or have had no answer for a
    /// second.
    uint32_t CountUnansweredEmergencies() const;
    /// The priority that the client believes to be in progress in a group.
    Priority GetGroupPriority(const std::string& group) const;
    /// Whether the user has asked for that priority, or has been granted it.
    bool HasRaised(const std::string& group) const;
    /// The names that WatchParticipants() has brought, sorted; empty without a subscription.
    std::vector<std::string> GetParticipants(const std::string& group) const;
    bool IsPttPressed() const;
    /// Whether a private or first-to-answer call is ringing, being made or established.
    bool IsInPrivateCall() const;
    /// Whether it is in an established call of this group; without a group, in any.
    bool IsInCall(const std::string& group = "") const;

    int64_t AssignStreams(int64_t stream) override;
    void FlushMeasurements() override;

  private:
    void DoInitialize() override;
    void StartApplication() override;
    void StopApplication() override;
    void DoDispose() override;

    bool HasStopped() const;
    /// Throws InputError before Configure().
    Terminal& GetTerminal() const;
    /// Throws InputError unless the client has an access attachment.
    OnNetworkService& OnNetwork() const;

    Answering m_answering = Answering::AUTO;
    Ptr<RandomVariableStream> m_answerDelay;
    bool m_preEstablished = false;
    bool m_deferred = false;
    double m_answerProbability = 1;
    Ptr<MediaSettings> m_mediaSettings;
    Ptr<KeyManagementServer> m_keyServer;
    std::unique_ptr<Terminal> m_terminal;
    OnNetworkService* m_onNetwork =
        nullptr; ///< The terminal owns it; null without an access attachment
};

} // namespace ns3::mcptt

#endif // MCPTT_CLIENT_H
