// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_GROUP_AFFILIATIONS_H
#define MCPTT_GROUP_AFFILIATIONS_H

#include "ns3/mcptt-directory.h"
#include "ns3/mcptt-event-state.h"

namespace ns3::mcptt
{

/// Who is affiliated to the groups that the function `serviceId` serves (TS 24.379 clause 9.2.2.3).
/// The arguments of its constructor must outlive it.
class GroupAffiliations
{
  public:
    /// Called when a PUBLISH, already answered, has affiliated or deaffiliated a user.
    using ChangeHandler =
        std::function<void(const GroupDocument& group, const UserProfile& user, bool affiliated)>;

    GroupAffiliations(const Scope& scope,
                      SipAgent& agent,
                      const Directory& directory,
                      std::string serviceId,
                      ChangeHandler onChange = {});

    /// Takes PUBLISH and SUBSCRIBE of presence. Returns false for other requests.
    bool Offer(const SipMessage& request, SipResponder& responder);

    /// Whether the user is affiliated at this client, or without `clientId` at any (clause 6.3.6).
    bool IsAffiliated(const GroupDocument& group,
                      const std::string& mcpttId,
                      std::string_view clientId = {}) const;
    uint32_t CountAffiliated(const GroupDocument& group) const;
    /// Whether a member who could affiliate has never done so, as after an outage from the start.
    bool ExpectsMore(const GroupDocument& group) const;

    /// Whether the user may affiliate to the group here (clauses 9.2.2.3.6 and 9.2.2.3.8).
    bool IsEligible(const GroupDocument& group, const std::string& mcpttId) const;
    /// Affiliates a user who IsEligible() (clause 9.2.2.3.7). The ChangeHandler is not called. Call
    /// it when the request has passed its checks: a refusal cancels only the participating
    /// function's entry.
    void AffiliateImplicitly(const GroupDocument& group,
                             const std::string& mcpttId,
                             const std::string& clientId);

  private:
    struct Member
    {
        std::vector<std::string> clientIds; ///< Empty unless the user is affiliated
        int64_t expires = 0;                ///< In simulated seconds
        std::string entityTag;
        std::string publishId; ///< The last <p-id>, which every NOTIFY repeats
        Subscribers subscribers;
        bool everAffiliated = false;
    };

    struct Group
    {
        std::unordered_map<std::string_view, Member> members; ///< By MCPTT ID; never iterated
        uint32_t affiliated = 0;
    };

    /// The group and the user that a request is about.
    struct Subject
    {
        const GroupDocument& group;
        const UserProfile& user;
    };

    void OnPublish(const SipMessage& request, SipResponder& responder, const Subject& subject);
    void OnSubscribe(const SipMessage& request, SipResponder& responder, const Subject& subject);
    void SetClients(const Subject& subject, std::vector<std::string> clientIds);
    SipMessage MakeNotify(const Subject& subject);
    Member& MemberOf(const Subject& subject);

    const Scope& m_scope;
    SipAgent& m_agent;
    const Directory& m_directory;
    std::string m_serviceId;
    ChangeHandler m_onChange;
    std::unordered_map<const GroupDocument*, Group> m_groups; ///< Never iterated
};

} // namespace ns3::mcptt

#endif // MCPTT_GROUP_AFFILIATIONS_H
