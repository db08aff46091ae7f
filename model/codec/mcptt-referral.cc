// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-referral.h"

#include "ns3/mcptt-location-info.h"
#include "ns3/mcptt-resource-lists.h"
#include "ns3/mcptt-sip-conventions.h"
#include "ns3/mcptt-sip-uri.h"

namespace ns3::mcptt
{

namespace
{

/// The header fields that travel inside the URI.
constexpr const char* FOLDED_FIELDS[] = {"Accept-Contact",
                                         "Reject-Contact",
                                         "Answer-Mode",
                                         "Priv-Answer-Mode",
                                         "Replaces"};

/// The INVITE's fields and bodies as the header fields of a URI.
std::vector<SipField>
UriHeadersOf(const SipMessage& invite)
{
    std::vector<SipField> headers;
    for (const char* name : FOLDED_FIELDS)
    {
        for (const std::string_view value : invite.GetAll(name))
        {
            headers.push_back({name, std::string(value)});
        }
    }
    SipMessage carrier = SipMessage::Response(200);
    for (const SipBody& body : invite.GetBodies())
    {
        if (&body != invite.FindBody(RESOURCE_LISTS_TYPE))
        {
            carrier.AddBody(body);
        }
    }
    const std::string text = carrier.Encode();
    constexpr std::string_view TYPE = "Content-Type: ";
    const size_t type = text.find(TYPE) + TYPE.size();
    headers.push_back({"Content-Type", text.substr(type, text.find('\r', type) - type)});
    headers.push_back({"body", text.substr(text.find("\r\n\r\n") + 4)});
    return headers;
}

/// Release 18 lists the targets in a body. The oldest change request has the URI in Refer-To.
bool
RefersToList(const SipMessage& refer)
{
    return refer.GetUriOf("Refer-To").substr(0, 4) == "cid:";
}

std::vector<std::string>
ReferredUrisOf(const SipMessage& refer)
{
    const std::string_view referTo = refer.GetUriOf("Refer-To");
    if (!RefersToList(refer))
    {
        return {std::string(referTo)};
    }
    const SipBody* list = refer.FindBody(RESOURCE_LISTS_TYPE);
    const bool named =
        list && PercentDecode(referTo) == "cid:" + std::string(SipUriOf(list->Get("Content-ID")));
    return named ? RecipientsOf(refer) : std::vector<std::string>();
}

/// Clause 6.3.2.1.4, step 1, without the fields by which a client could pose as the function.
void
AddFieldsOf(const SipUri& uri, SipMessage& invite)
{
    for (const SipField& header : uri.headers)
    {
        for (const char* name : FOLDED_FIELDS)
        {
            if (SipEqual(header.name, name))
            {
                invite.Add(name, header.value);
            }
        }
    }
    for (const char* name : {"Privacy", "Resource-Priority"})
    {
        if (const auto value = uri.GetHeader(name); value && !invite.Has(name))
        {
            invite.Add(name, *value);
        }
    }
}

} // namespace

void
AddressReferral(SipMessage& refer, const SipDialogId& dialog)
{
    refer.Add("Supported", "norefersub").Add("Refer-Sub", "false");
    refer.Add("Target-Dialog", DialogReference(dialog, "local-tag", "remote-tag"));
}

void
FoldInvite(SipMessage& refer, const SipMessage& invite, const std::string& contentId)
{
    std::vector<std::string> targets = RecipientsOf(invite);
    if (targets.empty())
    {
        const bool rejoins = !SessionTokenOf(invite.GetUri()).empty();
        targets = {rejoins ? invite.GetUri() : InfoOf(invite).value().requestUri};
    }
    const std::vector<SipField> headers = UriHeadersOf(invite);
    for (std::string& target : targets)
    {
        // A peer's redirection can name anything. What is no SIP URI stays bare, and is refused.
        if (auto uri = SipUri::Parse(target))
        {
            uri->headers = headers;
            target = uri->ToString();
        }
    }
    refer.CopyFrom(invite, "Contact").CopyFrom(invite, "Resource-Priority");
    refer.Add("Require", "multiple-refer").Add("Refer-To", SipNameAddr("cid:" + contentId));
    AddRecipients(refer, targets);
    refer.GetBodies().back().headers.push_back({"Content-ID", SipNameAddr(contentId)});
}

std::optional<SipMessage>
UnfoldInvite(const SipMessage& refer, const std::string& serviceId)
{
    std::vector<std::string> targets = ReferredUrisOf(refer);
    if (targets.empty())
    {
        return std::nullopt;
    }
    const auto first = SipUri::Parse(targets.front());
    for (std::string& target : targets)
    {
        target.erase(std::min(target.find('?'), target.size()));
    }
    if (!first || !first->GetHeader("body"))
    {
        return std::nullopt;
    }
    const bool rejoins = !SessionTokenOf(targets.front()).empty();
    SipMessage carrier = SipMessage::Request("INVITE", rejoins ? targets.front() : serviceId);
    for (const char* name :
         {"Via", "From", "To", "Call-ID", "P-Preferred-Identity", "Privacy", "Resource-Priority"})
    {
        carrier.CopyFrom(refer, name);
    }
    carrier.Add("CSeq", "1 INVITE");
    AddFieldsOf(*first, carrier);
    carrier.AddBody(std::string(first->GetHeader("Content-Type").value_or(MCPTT_INFO_TYPE)),
                    std::string(*first->GetHeader("body")));
    // Parsing takes a multipart body apart.
    auto invite = SipMessage::Parse(carrier.Encode(), refer.GetSource(), refer.GetCall());
    auto info = invite && !invite->GetDefect() ? InfoOf(*invite) : std::nullopt;
    if (!info)
    {
        return std::nullopt;
    }
    if (const SipBody* location = refer.FindBody(LOCATION_INFO_TYPE);
        location && !invite->FindBody(LOCATION_INFO_TYPE)) // Step 14
    {
        invite->AddBody(location->type, location->text);
    }
    if (IsPrivateSession(*info) && !invite->FindBody(RESOURCE_LISTS_TYPE)) // Step 13
    {
        AddRecipients(*invite, RefersToList(refer) ? targets : RecipientsOf(refer));
    }
    else if (!IsPrivateSession(*info) && !rejoins)
    {
        info->requestUri = targets.front();
        const_cast<SipBody*>(invite->FindBody(MCPTT_INFO_TYPE))->text = EncodeInfo(*info);
    }
    return invite;
}

std::string
DialogReference(const SipDialogId& id, const char* localName, const char* remoteName)
{
    return id.callId + ";" + localName + "=" + id.localTag + ";" + remoteName + "=" + id.remoteTag;
}

bool
RefersToDialog(std::string_view value,
               const SipDialogId& id,
               const char* localName,
               const char* remoteName)
{
    return SipBareValue(value) == id.callId && SipParameter(value, localName) == id.localTag &&
           SipParameter(value, remoteName) == id.remoteTag;
}

} // namespace ns3::mcptt
