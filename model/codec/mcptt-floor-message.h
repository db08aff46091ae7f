// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_FLOOR_MESSAGE_H
#define MCPTT_FLOOR_MESSAGE_H

#include "ns3/mcptt-datagram.h"
#include "ns3/mcptt-records.h"

#include <optional>
#include <string>
#include <vector>

// The floor control messages of TS 24.380 clause 8.2.

namespace ns3::mcptt
{

/// The subtype without its acknowledgement bit (table 8.2.2.1-1).
enum class FloorMessageType : uint8_t
{
    REQUEST = 0,
    GRANTED = 1,
    TAKEN = 2,
    DENY = 3,
    RELEASE = 4,
    IDLE = 5,
    REVOKE = 6,
    QUEUE_POSITION_REQUEST = 8,
    QUEUE_POSITION_INFO = 9,
    ACK = 10,
    UNICAST_MEDIA_FLOW_CONTROL = 11,
    QUEUED_FLOOR_REQUESTS = 14,
    RELEASE_MULTI_TALKER = 15,
};

/// The Reject Cause of Floor Deny (clause 8.2.6.2).
struct DenyCause
{
    static constexpr uint16_t ANOTHER_HAS_PERMISSION = 1;
    static constexpr uint16_t INTERNAL_ERROR = 2;
    static constexpr uint16_t ONLY_ONE_PARTICIPANT = 3;
    static constexpr uint16_t RETRY_AFTER_RUNNING = 4;
    static constexpr uint16_t RECEIVE_ONLY = 5;
    static constexpr uint16_t NO_RESOURCES = 6;
    static constexpr uint16_t QUEUE_FULL = 7;
    static constexpr uint16_t OTHER = 255;
};

/// The Reject Cause of Floor Revoke (clause 8.2.10.2).
struct RevokeCause
{
    static constexpr uint16_t ONLY_ONE_CLIENT = 1;
    static constexpr uint16_t BURST_TOO_LONG = 2;
    static constexpr uint16_t NO_PERMISSION = 3;
    static constexpr uint16_t PRE_EMPTED = 4;
    static constexpr uint16_t NO_RESOURCES = 6;
    static constexpr uint16_t OTHER = 255;
};

/// The bits of the Floor Indicator (clause 8.2.3.15).
struct FloorIndicator
{
    static constexpr uint16_t NORMAL = 0x8000;
    static constexpr uint16_t BROADCAST = 0x4000;
    static constexpr uint16_t SYSTEM = 0x2000;
    static constexpr uint16_t EMERGENCY = 0x1000;
    static constexpr uint16_t IMMINENT_PERIL = 0x0800;
    static constexpr uint16_t QUEUEING = 0x0400;
    static constexpr uint16_t DUAL_FLOOR = 0x0200;
    static constexpr uint16_t TEMPORARY_GROUP = 0x0100;
    static constexpr uint16_t MULTI_TALKER = 0x0080;

    /// The bits that tell the type of a call.
    static uint16_t OfCall(Priority priority, bool broadcast);
};

/// Clause 8.2.3.12.
enum class FloorSource : uint16_t
{
    PARTICIPANT,
    PARTICIPATING_FUNCTION,
    CONTROLLING_FUNCTION,
    NON_CONTROLLING_FUNCTION,
};

/// Clause 8.2.3.23.
enum class QueuePurpose : uint16_t
{
    CANCEL_REQUEST,
    CANCEL_RESULT,
    CANCEL_NOTIFICATION,
};

/// Clause 8.2.3.25.
enum class QueueResult : uint16_t
{
    REMOVED,
    NOT_AUTHORISED,
    QUEUE_EMPTY,
    NONE_QUEUED,
    SOME_NOT_REMOVED,
    SOME_NOT_QUEUED,
    UNKNOWN = 255,
};

/// Clause 8.2.3.5.
struct QueueInfo
{
    static constexpr uint8_t NOT_QUEUED = 254;
    static constexpr uint8_t POSITION_UNKNOWN = 255;

    uint8_t position = NOT_QUEUED; ///< The head of the queue is 1
    uint8_t priority = 0;
};

/// One entry of the queue that an off-network Floor Granted hands over (clause 8.2.5).
struct QueuedParticipant
{
    uint32_t ssrc = 0;
    std::string userId;
    QueueInfo info;
};

/// Clause 8.2.3.13.
struct TrackInfo
{
    bool queueing = false;
    std::string participantType;
    std::vector<uint32_t> references;
};

/// Clause 8.2.3.21.
struct FloorLocation
{
    uint8_t type = 0;  ///< Of table 8.2.3.21-3; 0 is "not provided"
    std::string value; ///< As many bytes as that table gives for the type
};

/// Any floor control message. A field that is empty is absent from the wire.
struct FloorMessage
{
    FloorMessage() = default;

    explicit FloorMessage(FloorMessageType itsType, uint32_t itsSsrc = 0)
        : type(itsType),
          ssrc(itsSsrc)
    {
    }

    /// Whether the Floor Indicator is present and has one of these bits.
    bool Indicates(uint16_t bits) const
    {
        return (indicator.value_or(0) & bits) != 0;
    }

    FloorMessageType type = FloorMessageType::REQUEST;
    bool ackRequired = false; ///< Is not sent with a type that lacks the bit
    uint32_t ssrc = 0;        ///< Of the RTCP header

    std::optional<uint8_t> priority;
    std::optional<uint16_t> duration;    ///< In seconds
    std::optional<uint16_t> rejectCause; ///< A DenyCause or a RevokeCause
    std::string rejectPhrase;
    std::optional<QueueInfo> queueInfo;
    std::string grantedParty;
    std::optional<bool> permissionToRequest;
    std::string userId; ///< Also the Requested Party's Identity of Queued Floor Requests
    std::optional<std::vector<QueuedParticipant>> queue; ///< Queue Size and the sets after it
    std::optional<uint16_t> sequenceNumber;
    std::string queuedUserId;
    std::optional<FloorSource> source;
    std::optional<TrackInfo> trackInfo;
    std::optional<FloorMessageType> ackedType; ///< Message Type
    std::optional<uint16_t> indicator;         ///< FloorIndicator bits
    /// The SSRC of the granted participant, or in Floor Queue Position Info of the queued one.
    std::optional<uint32_t> audioSsrc;
    std::vector<std::string> grantedUsers;
    std::vector<uint32_t> grantedSsrcs;
    std::string functionalAlias;
    std::vector<std::string> functionalAliases;
    std::optional<FloorLocation> location;
    std::vector<FloorLocation> locations;
    std::optional<QueuePurpose> queuePurpose;
    std::vector<std::string> queuedUsers;
    std::optional<QueueResult> queueResult;
    std::optional<bool> resumeMedia; ///< Media Flow Control Indicator: false stops unicast media
};

/// The name in the standard, such as "Floor Granted".
const char* FloorMessageName(FloorMessageType type);

/// One RTCP APP packet. Throws InputError if a text or a list is too long for its field.
std::string EncodeFloorMessage(const FloorMessage& message);

/// The encoded message, labelled with its name and its call.
DatagramPtr MakeFloorDatagram(const FloorMessage& message, CallId call);

/// The messages of one datagram, without the unknown packets and the unknown or faulty fields that
/// clause 8.1.4 ignores. Empty (not an empty list) if it is not a series of RTCP packets.
std::optional<std::vector<FloorMessage>> DecodeFloorMessages(std::string_view datagram);

/// The Floor Ack for a message that asked for one.
FloorMessage MakeFloorAck(const FloorMessage& received, FloorSource source, uint32_t ssrc);

} // namespace ns3::mcptt

#endif // MCPTT_FLOOR_MESSAGE_H
