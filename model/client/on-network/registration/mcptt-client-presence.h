// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_CLIENT_PRESENCE_H
#define MCPTT_CLIENT_PRESENCE_H

#include "ns3/mcptt-client-registration.h"
#include "ns3/mcptt-presence-exchange.h"

namespace ns3::mcptt
{

/// What a client's affiliations and functional aliases have in common (TS 24.379 clauses 9.2.1 and
/// 9A.2.1): an exchange with the participating function that follows the authorisation and is
/// taken up again after a failure.
class ClientPresence : protected PresenceExchange::Party
{
  public:
    /// Asks again at once if it is waiting to.
    void Hurry()
    {
        m_retry.Hurry();
    }

    void Close()
    {
        m_retry.Reset();
        m_exchange.Close();
    }

  protected:
    /// The arguments must outlive it. `retryTimer` is a name.
    ClientPresence(const Scope& scope,
                   SipAgent& agent,
                   ClientRegistration& registration,
                   const UserProfile& profile,
                   const char* retryTimer);

    /// The authorisation has come or gone, so what the last NOTIFY said is void.
    virtual void ForgetState() = 0;
    /// Subscribes, and publishes if a NOTIFY has come.
    virtual void Ask();
    /// The <request-type> of its SUBSCRIBE; "" for none.
    virtual std::string_view GetRequestType() const;

    const std::string& GetTupleId() const override;
    /// Asks at once if it is authorised.
    void OnWishChanged();
    /// Whether nothing is under way that would bring the server up to date.
    bool IsStalled() const;

    const UserProfile& m_profile;
    bool m_informed = false; ///< A NOTIFY has come since the authorisation
    bool m_settled = false;
    PresenceExchange m_exchange;
    RetryTimer m_retry;

  private:
    SipMessage NewPresenceRequest(const char* method, uint32_t expires) const override;
    void OnFailure(const SipMessage& cause) override;
    void OnAuthorisation(bool authorised);

    ClientRegistration& m_registration;
};

} // namespace ns3::mcptt

#endif // MCPTT_CLIENT_PRESENCE_H
