// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_KEY_MANAGEMENT_H
#define MCPTT_KEY_MANAGEMENT_H

#include "ns3/mcptt-scope.h"

#include "ns3/nstime.h"
#include "ns3/object.h"
#include "ns3/random-variable-stream.h"

#include <memory>
#include <optional>
#include <string>
#include <string_view>

// This folder gives private calls their keys, by MIKEY-SAKKE (TS 33.180). A KeyManagementServer
// holds the master keys of a security domain. Each client has a KeyManagementClient, which makes a
// call's key and opens the peer's. mcptt-mikey-message.h is the message that carries the key, and
// mcptt-identity-crypto.h signs and encrypts it with wolfSSL. Voice is not really encrypted: SRTP
// only adds its bytes.

namespace ns3::mcptt
{

/// What SRTP adds to a voice packet: the 16-byte tag of AEAD_AES_128_GCM (TS 33.180 table E.3.2-1)
/// and the PCK-ID as a 4-byte MKI (clause 7.4.1).
inline constexpr uint32_t SRTP_BYTES = 16 + 4;

/// The key of one private call (TS 33.180 clause 5.6).
struct PrivateCallKey
{
    uint32_t id = 0; ///< PCK-ID
    std::string key; ///< PCK, 16 bytes
};

/// The KMS of one security domain. It makes its own keys, and those of a user for a key period,
/// when they are first needed. They reach the user without messages, as if provisioned before the
/// run.
class KeyManagementServer : public Object
{
  public:
    static TypeId GetTypeId();

    KeyManagementServer();
    ~KeyManagementServer() override;

    /// The simulated time that a caller of KeyManagementClient::MakeKeyFor is to wait.
    Time GetEncryptionTime() const
    {
        return m_encryptionTime;
    }

    /// The simulated time that a caller of KeyManagementClient::Open is to wait.
    Time GetDecryptionTime() const
    {
        return m_decryptionTime;
    }

    /// Fixes the random stream and returns how many it used. Call it before the first key is made.
    int64_t AssignStreams(int64_t stream);

  private:
    friend class KeyManagementClient;
    class Domain;

    /// The first call makes the master keys and fixes the URI and the key periods.
    Domain& GetDomain();

    std::string m_uri;
    Time m_keyPeriod;
    Time m_keyOffset;
    Time m_encryptionTime;
    Time m_decryptionTime;
    Ptr<UniformRandomVariable> m_random;
    std::unique_ptr<Domain> m_domain;
};

/// One user's side of key distribution (TS 33.180 clauses 5.2.2 and 5.6). Both operations return at
/// once; the procedure that calls them waits for the server's EncryptionTime or DecryptionTime.
class KeyManagementClient
{
  public:
    struct Sealed
    {
        std::string message; ///< The signed MIKEY-SAKKE I_MESSAGE, not in base64
        PrivateCallKey key;
    };

    struct Opened
    {
        std::string sender; ///< The MCPTT ID that signed. Compare it with the peer of the call.
        PrivateCallKey key;
    };

    /// Keeps a copy of the scope, whose entity gives the random numbers and must outlive this.
    KeyManagementClient(const Scope& scope, Ptr<KeyManagementServer> server, std::string mcpttId);

    /// Makes a new key and encrypts it to the peer. With `spoilSignature` the message is well
    /// formed but its signature fails.
    Sealed MakeKeyFor(const std::string& peerId, bool spoilSignature = false);

    /// Empty if the message is malformed (which the entity counts), is not for this user or this
    /// time, or its signature fails.
    std::optional<Opened> Open(std::string_view message);

  private:
    Scope m_scope;
    Ptr<KeyManagementServer> m_server;
    std::string m_mcpttId;
    uint64_t m_lastTimestamp = 0;
};

} // namespace ns3::mcptt

#endif // MCPTT_KEY_MANAGEMENT_H
