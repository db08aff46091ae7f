// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_CLIENT_MBMS_H
#define MCPTT_CLIENT_MBMS_H

#include "ns3/mcptt-attachment.h"
#include "ns3/mcptt-mbms-usage.h"
#include "ns3/mcptt-publication.h"

namespace ns3::mcptt
{

class ClientCall;
class OnNetworkService;

/// A client's use of MBMS: it listens to the announced bearer while it is in reach, and keeps its
/// participating function informed (TS 24.379 clause 14.3, TS 24.380 clause 10.3).
class ClientMbms
{
  public:
    /// `access` must outlive it.
    explicit ClientMbms(OnNetworkService& service);
    ClientMbms(const ClientMbms&) = delete;
    ClientMbms& operator=(const ClientMbms&) = delete;

    /// Takes a MESSAGE with MBMS usage information.
    void OnAnnouncement(SipResponder& responder);
    /// The call is about to be closed.
    void Forget(const ClientCall& call);
    /// Stops listening, without a report.
    void Stop();

  private:
    /// Whether the participating function believes that the client listens. Empty if a report may
    /// or may not have arrived.
    using Belief = std::optional<bool>;

    struct Association
    {
        ClientCall* call = nullptr;
        std::string groupId;
        std::unique_ptr<Port> voice; ///< Null after Unmap Group To Bearer
        std::unique_ptr<Port> floor; ///< Null too if floor control shares that port
        Belief reported = false;
    };

    bool IsInReach() const;
    /// Listens if it can, and sends the next report that is due.
    void Follow();
    void Report(ClientCall* call, bool listening);
    void OnReported(bool listening, const SipMessage& response);
    void LeaveBearer();
    std::unique_ptr<Port> Join(const Endpoint& group, ClientCall* call);
    bool MayJoin(const Endpoint& group) const;
    void Receive(ClientCall* call, const Datagram& datagram, const Endpoint& from);
    void Map(const MbmsControl& message);
    void Unmap(const MbmsControl& message);
    Association* Find(const ClientCall* call);

    OnNetworkService& m_service;
    Attachment::Watch m_area;
    Scope m_scope;
    uint32_t m_source; ///< The address of the participating function
    MbmsAnnouncement m_bearer;
    std::string m_serviceId;
    std::unique_ptr<Port> m_generalPurpose;
    Belief m_reported = false;
    std::vector<Association> m_associations;
    SipRequestHandle m_report;
    const ClientCall* m_reportedCall =
        nullptr; ///< The subject of the last report; null for the whole bearer
    RetryTimer m_retry;
    ProtocolTimer m_linger;
};

} // namespace ns3::mcptt

#endif // MCPTT_CLIENT_MBMS_H
