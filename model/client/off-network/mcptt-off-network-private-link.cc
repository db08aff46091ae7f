// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-off-network-private-link.h"

namespace ns3::mcptt
{

OffNetworkPrivateLink::OffNetworkPrivateLink(OffNetworkService& itsService,
                                             OffNetworkPrivateCalls& itsFamily,
                                             const UserProfile& itsPeer)
    : service(itsService),
      family(itsFamily),
      peer(itsPeer),
      scope(itsService.GetEntity())
{
}

MonpMessage
OffNetworkPrivateLink::Compose(MonpType type) const
{
    MonpMessage message;
    message.type = type;
    message.callIdentifier = callIdentifier.value_or(0);
    message.caller = isCaller ? service.GetProfile().id : peer.id;
    message.callee = isCaller ? peer.id : service.GetProfile().id;
    return message;
}

void
OffNetworkPrivateLink::Send(const MonpMessage& message) const
{
    family.Send(peer, message, scope.GetCall(), packetPriority);
}

void
OffNetworkPrivateLink::Send(MonpType type) const
{
    Send(Compose(type));
}

void
OffNetworkPrivateLink::SendRequest(MonpCommencement commencement, Priority callType) const
{
    MonpMessage request = Compose(MonpType::PRIVATE_CALL_SETUP_REQUEST);
    request.commencement = commencement;
    request.callType = callType == Priority::EMERGENCY ? MonpCallType::EMERGENCY_PRIVATE_CALL
                                                       : MonpCallType::PRIVATE_CALL;
    request.sdp = sdp;
    Send(request);
}

void
OffNetworkPrivateLink::SendAccept() const
{
    MonpMessage accept = Compose(MonpType::PRIVATE_CALL_ACCEPT);
    accept.sdp = sdp;
    Send(accept);
}

MonpReason
OffNetworkPrivateLink::Disclose(MonpReason reason) const
{
    return service.GetProfile().allowFailureRestriction ? MonpReason::FAILED : reason;
}

void
OffNetworkPrivateLink::Describe(std::string keyMessage)
{
    MediaDescription description = media->Describe();
    description.keyManagement = std::move(keyMessage);

    ++origin.version;
    sdp = EncodeSdp(description, origin);
}

void
OffNetworkPrivateLink::Report(ParticipantRecord::Step step)
{
    takesPart = step == ParticipantRecord::RINGING || step == ParticipantRecord::JOINED;
    scope.Report(ParticipantRecord{scope.GetCall(), service.GetProfile().name, step});
}

} // namespace ns3::mcptt
