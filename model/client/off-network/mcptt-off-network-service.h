// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_OFF_NETWORK_SERVICE_H
#define MCPTT_OFF_NETWORK_SERVICE_H

#include "ns3/mcptt-attachment.h"
#include "ns3/mcptt-directory.h"
#include "ns3/mcptt-off-network-media.h"
#include "ns3/mcptt-user-habits.h"

#include <map>

namespace ns3::mcptt
{

class OffNetworkGroup;
class OffNetworkPrivateCalls;

/// Whether the user's profile and the group document allow a call of this priority.
bool MayAskFor(Priority priority, const UserProfile& user, const GroupDocument& group);

/// A call that the user can act on: from its request or its ringing until it ends.
class OffNetworkCall
{
  public:
    virtual ~OffNetworkCall() = default;
    /// The PTT button went down at `pressed`. It answers a call that rings.
    virtual void Press(const Time& pressed) = 0;
    virtual void Release() = 0;
    /// Leaves, releases, cancels or declines. It calls OffNetworkService::Remove() before it
    /// returns.
    virtual void HangUp() = 0;
    /// Upgrades the call, or with NORMAL downgrades it, if the user may.
    virtual void ChangePriority(Priority priority) = 0;
    /// Reports the measurements that are still open.
    virtual void Flush() = 0;
    virtual bool IsEstablished() const = 0;
    virtual bool HasLabel(CallId call) const = 0;
    /// Null for a private call.
    virtual const GroupDocument* GetGroup() const = 0;
};

/// What the off-network procedures of one client share: its calls and the PTT button.
class OffNetworkService
{
  public:
    /// What the user will do about a call that has begun to ring.
    struct Reaction
    {
        Time delay;
        bool accepts;
    };

    OffNetworkService(Entity& entity,
                      Ptr<const Directory> directory,
                      const UserProfile& profile,
                      Ptr<Attachment> attachment,
                      const UserHabits& habits);
    ~OffNetworkService();

    // What the user does and sees, as in Client.

    void Start();
    void Stop();
    void PressPtt(const std::string& group, const GroupCallOptions& options);
    void ReleasePtt();
    void CallGroup(const std::string& group, const GroupCallOptions& options);
    CallId CallPrivately(const std::string& target, const CallOptions& options);
    void Upgrade(Priority priority, bool alert);
    void Downgrade(bool alert, const std::string& group);
    void EndEmergency(bool alert);
    void SendAlert(const std::string& group);
    void CancelAlert(const std::string& group);
    void HangUp();
    void EndCall(CallId call);
    bool SelectCall(CallId call);
    /// The client listens to a group's multicast address, or stops doing so.
    void Affiliate(const std::string& group);
    void Deaffiliate(const std::string& group);
    void FlushMeasurements();

    bool IsStarted() const
    {
        return m_privateCalls != nullptr;
    }

    bool IsPttPressed() const
    {
        return m_pressed;
    }

    bool IsInCall(const std::string& group) const;
    bool IsInPrivateCall() const;
    /// Whether the user has an alert of its own in any group.
    bool IsInEmergency() const;
    /// Null unless the client listens to it.
    OffNetworkGroup* FindGroup(const std::string& name) const;

    // What procedures use.

    Entity& GetEntity() const
    {
        return m_scope.GetEntity();
    }

    const Directory& GetDirectory() const
    {
        return *m_directory;
    }

    const UserProfile& GetProfile() const
    {
        return m_profile;
    }

    const UserHabits& GetHabits() const
    {
        return m_habits;
    }

    Attachment& GetAttachment() const
    {
        return *m_attachment;
    }

    Transport& GetTransport() const
    {
        return m_attachment->GetTransport();
    }

    const Resolver& GetResolver() const
    {
        return m_attachment->GetResolver();
    }

    /// For a call of this group, or with null for a private call.
    OffNetworkMedia::Options GetMediaOptions(const GroupDocument* group) const;
    /// Whether the user has as many group calls as TS 24.379 clause 10.2.2.1 allows.
    bool HasMostGroupCalls() const;
    /// Empty if the user will not react.
    std::optional<Reaction> DrawReaction() const;
    /// A pending attempt of this user, with a new label. The caller reports it.
    CallRecord NewAttempt(CallType type, const std::string& target) const;
    /// Reports that every member of the group ought to hear the call of `scope`. Its originator
    /// calls it.
    void ReportInvitations(const Scope& scope, const GroupDocument& group) const;

    /// The call becomes the current one, if it is not yet listed. It stays its owner's.
    void Add(OffNetworkCall& call);
    /// Does nothing if it is not listed.
    void Remove(OffNetworkCall& call);

    /// A fault: while it is true, MIKEY-SAKKE signatures are spoilt. It may be empty.
    std::function<bool()> spoilsSignature;

  private:
    /// Throws InputError if there is none.
    const GroupDocument& GroupNamed(const std::string& name) const;
    /// Starts or joins the group's call, and makes it the current one. Null if that is not allowed.
    OffNetworkCall* Enter(const std::string& group, const GroupCallOptions& options, bool byPress);
    void Select(OffNetworkCall& call);
    void Refuse(CallRecord attempt, Priority priority) const;

    Scope m_scope;
    Ptr<const Directory> m_directory;
    const UserProfile& m_profile;
    Ptr<Attachment> m_attachment;
    UserHabits m_habits;
    std::vector<OffNetworkCall*> m_calls; ///< The last is the current one
    bool m_pressed = false;
    OffNetworkCall* m_pressedCall = nullptr;
    std::map<std::string, std::unique_ptr<OffNetworkGroup>> m_groups;
    std::unique_ptr<OffNetworkPrivateCalls> m_privateCalls;
};

} // namespace ns3::mcptt

#endif // MCPTT_OFF_NETWORK_SERVICE_H
