// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-key-management.h"

#include "ns3/mcptt-bytes.h"
#include "ns3/mcptt-error.h"
#include "ns3/mcptt-identity-crypto.h"
#include "ns3/mcptt-mikey-message.h"
#include "ns3/mcptt-setting-row.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <map>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttKeyManagement");

namespace
{

/// Simulated time starts at 2025-01-01T00:00:00Z, here in seconds since 1900.
constexpr uint64_t START_NTP_SECONDS = 3944678400;
constexpr uint64_t NANOSECONDS = 1000000000;
constexpr size_t RAND_BYTES = 16;
/// The top four bits of a key's identifier give its purpose (TS 33.180 annex G).
constexpr uint32_t PURPOSE_MASK = 0xF0000000;
constexpr uint32_t PCK_PURPOSE = 0x10000000;

uint64_t
GetNtpTimestamp()
{
    const auto now = static_cast<uint64_t>(Simulator::Now().GetNanoSeconds());
    return ((START_NTP_SECONDS + now / NANOSECONDS) << 32) +
           ((now % NANOSECONDS) << 32) / NANOSECONDS;
}

/// `draw` gives 32 random bits.
template <typename Draw>
std::string
DrawBytes(size_t size, Draw draw)
{
    std::string bytes(size, 0);
    uint32_t bits = 0;
    for (size_t index = 0; index < size; ++index)
    {
        bits = index % 4 == 0 ? draw() : bits << 8;
        bytes[index] = static_cast<char>(bits >> 24);
    }
    return bytes;
}

uint64_t
ToWholeSeconds(const Time& time, const std::string& attribute)
{
    const auto nanoseconds = static_cast<uint64_t>(time.GetNanoSeconds());
    if (nanoseconds % NANOSECONDS != 0)
    {
        throw InputError("the " + attribute + " of the KMS must be a whole number of seconds");
    }
    return nanoseconds / NANOSECONDS;
}

} // namespace

/// The keys of a KMS and of the users that it has provisioned so far.
class KeyManagementServer::Domain
{
  public:
    Domain(UidScheme scheme, Ptr<UniformRandomVariable> random)
        : m_scheme(std::move(scheme)),
          m_random(random),
          m_eccsi(DrawSecret(Eccsi::SECRET_BYTES)),
          m_sakke(DrawSecret(Sakke::SECRET_BYTES))
    {
    }

    const std::string& GetUri() const
    {
        return m_scheme.kmsUri;
    }

    /// Devices hold the keys of two periods (RFC 6509 clause 3.3), so that a message may cross from
    /// one into the next.
    bool HoldsKeysFor(const MikeyMessage& message) const
    {
        const uint64_t period = GetPeriod(message.timestamp);
        const uint64_t current = GetPeriod(GetNtpTimestamp());
        return message.initiatorKms == GetUri() && message.responderKms == GetUri() &&
               (period == current || period + 1 == current);
    }

    std::string Encapsulate(const MikeyMessage& message, std::string_view key)
    {
        return m_sakke.Encapsulate(MakeUid(message.responder, message), key);
    }

    std::optional<std::string> Derive(const MikeyMessage& message)
    {
        const std::string uid = MakeUid(message.responder, message);
        std::string& key = GetKeys(message.responder, message).receiverKey;
        if (key.empty())
        {
            key = m_sakke.MakeReceiverKey(uid);
        }
        return m_sakke.Derive(uid, key, message.sakke);
    }

    std::string Sign(const MikeyMessage& message, std::string_view bytes, std::string_view j)
    {
        const std::string uid = MakeUid(message.initiator, message);
        std::string& key = GetKeys(message.initiator, message).signingKey;
        if (key.empty())
        {
            key = m_eccsi.MakeSigningKey(uid, DrawSecret(Eccsi::SECRET_BYTES));
        }
        return m_eccsi.Sign(uid, key, bytes, j);
    }

    bool Verify(const MikeyMessage& message, std::string_view bytes)
    {
        return m_eccsi.Verify(MakeUid(message.initiator, message), bytes, message.signature);
    }

  private:
    /// Each is empty until its first use: many users only send, or only receive.
    struct UserKeys
    {
        std::string signingKey;
        std::string receiverKey;
    };

    std::string DrawSecret(size_t size)
    {
        return DrawBytes(size,
                         [this] { return static_cast<uint32_t>(m_random->GetValue(0, 0x1p32)); });
    }

    uint64_t GetPeriod(uint64_t timestamp) const
    {
        return m_scheme.GetPeriodNumber(timestamp >> 32);
    }

    std::string MakeUid(const std::string& user, const MikeyMessage& message) const
    {
        return m_scheme.MakeUid(user, GetPeriod(message.timestamp));
    }

    /// A user's keys for the period of a message. Keys of periods that are over are dropped.
    UserKeys& GetKeys(const std::string& user, const MikeyMessage& message)
    {
        const uint64_t period = GetPeriod(message.timestamp);
        m_keys.erase(m_keys.begin(), m_keys.lower_bound(period - 1));
        return m_keys[period][user];
    }

    UidScheme m_scheme;
    Ptr<UniformRandomVariable> m_random;
    Eccsi m_eccsi;
    Sakke m_sakke;
    std::map<uint64_t, std::map<std::string, UserKeys>> m_keys;
};

NS_OBJECT_ENSURE_REGISTERED(KeyManagementServer);

TypeId
KeyManagementServer::GetTypeId()
{
    using Self = KeyManagementServer;
    // clang-format off
    static const std::vector<SettingRow> settings{
        // attribute       member                   default least most      meaning
        {"Uri",            &Self::m_uri,            "kms.example.org",      "The KMS URI, which is in every message and every UID"},
        {"KeyPeriod",      &Self::m_keyPeriod,      "720h", "1s", "87600h", "How long a user's keys serve (UserKeyPeriod), in whole seconds"},
        {"KeyOffset",      &Self::m_keyOffset,      "0s",   "0s", "87600h", "How long after the start of 1900 the first key period began (UserKeyOffset), in whole seconds and less than the key period"},
        // These two defaults are wolfSSL's times on a server processor; see the manual.
        {"EncryptionTime", &Self::m_encryptionTime, "13ms", "0s", "10s",    "The simulated time that a client takes to encrypt a key and sign the message"},
        {"DecryptionTime", &Self::m_decryptionTime, "23ms", "0s", "10s",    "The simulated time that a client takes to verify a message and decrypt its key"},
    };
    // clang-format on
    static const TypeId tid = AddSettings(TypeId("ns3::mcptt::KeyManagementServer")
                                              .SetParent<Object>()
                                              .SetGroupName("Mcptt")
                                              .AddConstructor<KeyManagementServer>(),
                                          settings);
    return tid;
}

KeyManagementServer::KeyManagementServer()
    : m_random(CreateObject<UniformRandomVariable>())
{
}

KeyManagementServer::~KeyManagementServer() = default;

int64_t
KeyManagementServer::AssignStreams(int64_t stream)
{
    m_random->SetStream(stream);
    return 1;
}

KeyManagementServer::Domain&
KeyManagementServer::GetDomain()
{
    if (!m_domain)
    {
        UidScheme scheme{m_uri,
                         ToWholeSeconds(m_keyPeriod, "KeyPeriod"),
                         ToWholeSeconds(m_keyOffset, "KeyOffset")};
        if (scheme.kmsUri.empty())
        {
            throw InputError("the Uri of the KMS is empty");
        }
        if (scheme.keyOffset >= scheme.keyPeriod)
        {
            throw InputError("the KeyOffset of the KMS must be less than its KeyPeriod");
        }
        m_domain = std::make_unique<Domain>(std::move(scheme), m_random);
    }
    return *m_domain;
}

KeyManagementClient::KeyManagementClient(const Scope& scope,
                                         Ptr<KeyManagementServer> server,
                                         std::string mcpttId)
    : m_scope(scope),
      m_server(server),
      m_mcpttId(std::move(mcpttId))
{
}

KeyManagementClient::Sealed
KeyManagementClient::MakeKeyFor(const std::string& peerId, bool spoilSignature)
{
    KeyManagementServer::Domain& domain = m_server->GetDomain();
    const auto draw = [this] { return m_scope.RandomBits(); };
    Sealed sealed;
    sealed.key.id = PCK_PURPOSE | (draw() & ~PURPOSE_MASK);
    sealed.key.key = DrawBytes(Sakke::SSV_BYTES, draw);

    // No two messages of an initiator may have the same timestamp (RFC 3830 clause 5.2).
    m_lastTimestamp = std::max(GetNtpTimestamp(), m_lastTimestamp + 1);

    MikeyMessage message;
    message.csbId = sealed.key.id;
    message.timestamp = m_lastTimestamp;
    message.rand = DrawBytes(RAND_BYTES, draw);
    message.initiator = m_mcpttId;
    message.responder = peerId;
    message.initiatorKms = domain.GetUri();
    message.responderKms = domain.GetUri();
    message.sakke = domain.Encapsulate(message, sealed.key.key);

    sealed.message = EncodeMikey(message);
    std::string signature =
        domain.Sign(message, sealed.message, DrawBytes(Eccsi::SECRET_BYTES, draw));
    if (spoilSignature)
    {
        signature.front() ^= 1;
    }
    sealed.message += signature;
    return sealed;
}

std::optional<KeyManagementClient::Opened>
KeyManagementClient::Open(std::string_view message)
{
    const std::optional<MikeyMessage> fields = DecodeMikey(message);
    if (!fields)
    {
        m_scope.CountMalformed();
        return std::nullopt;
    }
    KeyManagementServer::Domain& domain = m_server->GetDomain();
    if (fields->responder != m_mcpttId || (fields->csbId & PURPOSE_MASK) != PCK_PURPOSE ||
        !domain.HoldsKeysFor(*fields) ||
        !domain.Verify(*fields, message.substr(0, message.size() - ECCSI_SIGNATURE_BYTES)))
    {
        NS_LOG_INFO(m_mcpttId << " refuses the key of " << fields->initiator
                              << ": it is for another user or time, or its signature fails");
        return std::nullopt;
    }
    std::optional<std::string> key = domain.Derive(*fields);
    if (!key)
    {
        return std::nullopt;
    }
    return Opened{fields->initiator, {fields->csbId, std::move(*key)}};
}

} // namespace ns3::mcptt
