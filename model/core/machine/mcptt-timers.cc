// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-timers.h"

#include "ns3/abort.h"
#include "ns3/uinteger.h"

namespace ns3::mcptt
{
namespace
{

/// An IPv4 packet of 65,535 bytes, less its IP and UDP headers.
constexpr uint32_t LARGEST_UDP_PAYLOAD = 65507;

constexpr int64_t SECOND = 1000;
constexpr int64_t HOUR = 3600 * SECOND;
constexpr int64_t YEAR = 8760 * HOUR;

/// Exposes one element of a vector member as an attribute.
template <typename Value, typename Element>
class ElementAccessor : public AttributeAccessor
{
  public:
    ElementAccessor(std::vector<Element> Timers::*member, size_t index)
        : m_member(member),
          m_index(index)
    {
    }

    bool Set(ObjectBase* object, const AttributeValue& value) const override
    {
        return dynamic_cast<const Value&>(value).GetAccessor(
            (dynamic_cast<Timers&>(*object).*m_member)[m_index]);
    }

    bool Get(const ObjectBase* object, AttributeValue& value) const override
    {
        auto* typed = dynamic_cast<Value*>(&value);
        if (typed)
        {
            typed->Set((dynamic_cast<const Timers&>(*object).*m_member)[m_index]);
        }
        return typed != nullptr;
    }

    bool HasGetter() const override
    {
        return true;
    }

    bool HasSetter() const override
    {
        return true;
    }

  private:
    std::vector<Element> Timers::*m_member;
    size_t m_index;
};

} // namespace

NS_OBJECT_ENSURE_REGISTERED(Timers);

const std::vector<TimerSpec>&
Timers::GetTimerSpecs()
{
    using Id = TimerId;
    // RFC 3261 table 4, RFC 4028 clause 4, TS 24.379 annex B, TS 24.380 clause 11.1.
    // clang-format off
    static const std::vector<TimerSpec> specs{
        // id                name              default      least        most          meaning
        {Id::SipT1,          "SipT1",          500,         1,           60 * SECOND,  "SIP round-trip estimate: the first retransmission interval"},
        {Id::SipT2,          "SipT2",          4 * SECOND,  1,           HOUR,         "Longest SIP retransmission interval"},
        {Id::SipT4,          "SipT4",          5 * SECOND,  1,           HOUR,         "Longest time that a SIP message stays in the network"},
        {Id::TcpMinRto,      "TcpMinRto",      SECOND,      1,           60 * SECOND,  "Least wait before TCP sends a segment again"},
        {Id::TcpUserTimeout, "TcpUserTimeout", 100 * SECOND, 1,           HOUR,         "How long TCP goes without an acknowledgement before the connection fails"},
        {Id::SessionExpires, "SessionExpires", HOUR / 2,    90 * SECOND, YEAR,         "SIP session interval: a session that is not refreshed in this time ends"},
        {Id::NoAnswer,       "NoAnswer",       60 * SECOND, 1,           HOUR,         "How long an invitation may go unanswered before it is cancelled"},
        {Id::RingTimeout,    "RingTimeout",    45 * SECOND, 1,           HOUR,         "How long a private or first-to-answer call rings before its client refuses it"},
        {Id::ForwardingWait, "ForwardingWait", 10 * SECOND, 1,           HOUR,         "How long the caller of a forwarded call waits to be told the new target"},
        {Id::TNP1,           "TNP1",           20 * SECOND, 1,           HOUR,         "Call forwarding on no answer, where the user profile gives none"},
        {Id::TNG1,           "TNG1",           5 * SECOND,  1,           HOUR,         "Acknowledged call set-up, where the group document gives none"},
        {Id::TNG2,           "TNG2",           HOUR / 2,    1,           YEAR,         "Longest emergency of a group: <group-time-limit>"},
        {Id::TNG3,           "TNG3",           24 * HOUR,   1,           YEAR,         "Longest group call, where the group document gives none"},
        {Id::T1,             "T1",             4 * SECOND,  1,           6 * SECOND,   "End of RTP media, in the floor control server"},
        {Id::T2,             "T2",             30 * SECOND, 1,           YEAR,         "Stop talking: the longest talk burst"},
        {Id::T3,             "T3",             3 * SECOND,  0,           HOUR,         "Stop talking grace"},
        {Id::T4,             "T4",             30 * SECOND, 1,           YEAR,         "Inactivity: a call whose floor is idle this long is released"},
        {Id::T7,             "T7",             SECOND,      1,           HOUR,         "Floor Idle repetition"},
        {Id::T8,             "T8",             SECOND,      1,           HOUR,         "Floor Revoke repetition"},
        {Id::T11,            "T11",            4 * SECOND,  1,           6 * SECOND,   "End of RTP media of the overriding talker"},
        {Id::T12,            "T12",            30 * SECOND, 1,           YEAR,         "Stop talking, for the overriding talker"},
        {Id::T15,            "T15",            30 * SECOND, 1,           YEAR,         "Conversation: the silence after which a group gives up its MBMS subchannel"},
        {Id::T16,            "T16",            500,         1,           HOUR,         "Map Group To Bearer repetition"},
        {Id::T17,            "T17",            200,         1,           HOUR,         "Unmap Group To Bearer repetition"},
        {Id::T20,            "T20",            SECOND,      1,           HOUR,         "Floor Granted repetition, for a queued request"},
        {Id::T55,            "T55",            2 * SECOND,  1,           4 * SECOND,   "Connect repetition"},
        {Id::T56,            "T56",            2 * SECOND,  1,           4 * SECOND,   "Disconnect repetition"},
        {Id::T100,           "T100",           500,         1,           6 * SECOND,   "Floor Release repetition"},
        {Id::T101,           "T101",           500,         1,           6 * SECOND,   "Floor Request repetition"},
        {Id::T103,           "T103",           4 * SECOND,  1,           HOUR,         "End of RTP media, in the floor participant"},
        {Id::T104,           "T104",           500,         1,           HOUR,         "Floor Queue Position Request repetition"},
        {Id::T132,           "T132",           2 * SECOND,  1,           HOUR,         "Time for the user to take a floor that was granted from the queue"},
        {Id::T134,           "T134",           2 * SECOND,  1,           HOUR,         "Wait for the answer to Queued Floor Requests"},
        {Id::T201,           "T201",           40,          1,           HOUR,         "Off-network Floor Request repetition"},
        {Id::T203,           "T203",           4 * SECOND,  1,           6 * SECOND,   "End of RTP media, off-network"},
        {Id::T204,           "T204",           80,          1,           HOUR,         "Off-network Floor Queue Position Request repetition"},
        {Id::T205,           "T205",           80,          1,           HOUR,         "Off-network Floor Granted repetition"},
        {Id::T206,           "T206",           27 * SECOND, 1,           YEAR,         "Talk until the warning to stop"},
        {Id::T207,           "T207",           3 * SECOND,  1,           HOUR,         "Talk after that warning"},
        {Id::T230,           "T230",           600 * SECOND, 1,           YEAR,         "Off-network inactivity, where the group document gives none"},
        {Id::T233,           "T233",           3 * SECOND,  1,           5 * SECOND,   "Time for the user to take a floor that was granted from the queue, off-network"},
        {Id::TFG1,           "TFG1",           150,         1,           HOUR,         "Wait for a call announcement after probing"},
        {Id::TFG2,           "TFG2",           10 * SECOND, 1,           65535,        "Refresh interval, from which the time to the next call announcement is drawn"},
        {Id::TFG3,           "TFG3",           40,          1,           HOUR,         "Call probe repetition"},
        {Id::TFG4,           "TFG4",           30 * SECOND, 1,           60 * SECOND,  "Wait for the user to answer a group call"},
        {Id::TFG5,           "TFG5",           30 * SECOND, 1,           HOUR,         "How long the announcements of a call are ignored"},
        {Id::TFG6,           "TFG6",           65535 * SECOND, 1,           YEAR,         "Longest off-network group call, where the group document gives none"},
        {Id::TFG11,          "TFG11",          SECOND,      1,           HOUR,         "Emergency end repetition"},
        {Id::TFG12,          "TFG12",          SECOND,      1,           HOUR,         "Imminent peril end repetition"},
        {Id::TFG13,          "TFG13",          180 * SECOND, 1,           YEAR,         "Longest off-network emergency, where the group document gives none"},
        {Id::TFG14,          "TFG14",          180 * SECOND, 1,           YEAR,         "Longest off-network imminent peril, where the group document gives none"},
        {Id::TFP1,           "TFP1",           40,          1,           HOUR,         "Private call set-up request repetition"},
        {Id::TFP2,           "TFP2",           30 * SECOND, 1,           60 * SECOND,  "Wait for the user to answer a private call"},
        {Id::TFP3,           "TFP3",           40,          1,           HOUR,         "Private call release repetition"},
        {Id::TFP4,           "TFP4",           40,          1,           HOUR,         "Private call accept repetition"},
        {Id::TFP5,           "TFP5",           65535 * SECOND, 1,           YEAR,         "Longest off-network private call"},
        {Id::TFP6,           "TFP6",           40,          1,           HOUR,         "Emergency private call cancel repetition"},
        {Id::TFP7,           "TFP7",           SECOND,      1,           HOUR,         "How long messages of an ended private call are ignored"},
        {Id::TFP8,           "TFP8",           180 * SECOND, 1,           YEAR,         "Longest emergency of an off-network private call"},
        {Id::TFP9,           "TFP9",           30 * SECOND, 1,           60 * SECOND,  "Wait for the answer to a private call with manual commencement"},
        {Id::TFB1,           "TFB1",           300 * SECOND, 1,           600 * SECOND, "Longest off-network broadcast"},
        {Id::TFB2,           "TFB2",           3 * SECOND,  1,           10 * SECOND,  "Broadcast announcement repetition"},
        {Id::TFB3,           "TFB3",           30 * SECOND, 1,           60 * SECOND,  "Wait for the user to answer a broadcast"},
        {Id::TFE1,           "TFE1",           30 * SECOND, 1,           60 * SECOND,  "How long another user's alert lasts without repetition"},
        {Id::TFE2,           "TFE2",           5 * SECOND,  1,           10 * SECOND,  "Emergency alert repetition"},
        // The standards leave recovery from outages open.
        {Id::ServiceCheck,   "ServiceCheck",   3 * SECOND,  0,           HOUR,         "Least time between two checks of its service by a client; with 0, no entity acts on the return of its link"},
        {Id::PressRetry,     "PressRetry",     500,         1,           HOUR,         "Wait before a held press that a failure has stopped tries again"},
        {Id::SilentTalker,   "SilentTalker",   250,         0,           HOUR,         "A press that is denied for a talker who has been silent this long asks again; 0 for never"},
        {Id::ChatRejoin,     "ChatRejoin",     500,         0,           HOUR,         "First wait before a client rejoins a chat call that it has lost; 0 for never"},
        {Id::LateEntry,      "LateEntry",      SECOND,      0,           HOUR,         "First wait before a member whom a failure keeps out of a call is invited again; 0 for never"},
        {Id::LateEntrySpacing, "LateEntrySpacing", 10,      0,           HOUR,         "Least time between two such invitations to one call"},
        {Id::ByeRetry,       "ByeRetry",       15 * SECOND, 0,           HOUR,         "Wait before a BYE that has timed out is sent anew; 0 for never"},
        {Id::UnansweredRetry, "UnansweredRetry", 2 * SECOND, 1,          HOUR,         "Longest back-off after a request that has timed out"},
        {Id::LongestRetry,   "LongestRetry",   30 * SECOND, 1,           HOUR,         "Longest back-off after any other failure, unless an overloaded server has refused"},
    };
    // clang-format on
    return specs;
}

const std::vector<CounterSpec>&
Timers::GetCounterSpecs()
{
    using Id = CounterId;
    // TS 24.380 clause 11.2.
    // clang-format off
    static const std::vector<CounterSpec> specs{
        // id      name    default least most meaning
        {Id::C7,   "C7",   10,     1,    255, "Floor Idle transmissions"},
        {Id::C17,  "C17",  3,      1,    255, "Repetitions of Unmap Group To Bearer"},
        {Id::C20,  "C20",  3,      1,    255, "Floor Granted transmissions, for a queued request"},
        {Id::C55,  "C55",  3,      1,    255, "Connect transmissions"},
        {Id::C56,  "C56",  3,      1,    255, "Disconnect transmissions"},
        {Id::C100, "C100", 3,      1,    255, "Floor Release transmissions"},
        {Id::C101, "C101", 3,      1,    255, "Floor Request transmissions"},
        {Id::C104, "C104", 3,      1,    255, "Floor Queue Position Request transmissions"},
        {Id::C201, "C201",  3,      1,    255, "Off-network Floor Request transmissions"},
        {Id::C204, "C204",  3,      1,    255, "Off-network Floor Queue Position Request transmissions"},
        {Id::C205, "C205",  4,      1,    255, "Off-network Floor Granted transmissions"},
        {Id::CFG11, "CFG11", 5,      1,    255, "Emergency end transmissions"},
        {Id::CFG12, "CFG12", 5,      1,    255, "Imminent peril end transmissions"},
        {Id::CFP1, "CFP1",  3,      1,    255, "Private call set-up request transmissions"},
        {Id::CFP3, "CFP3",  3,      1,    255, "Private call release transmissions"},
        {Id::CFP4, "CFP4",  3,      1,    255, "Private call accept transmissions"},
        {Id::CFP6, "CFP6",  3,      1,    255, "Emergency private call cancel transmissions"},
        {Id::TcpInitialWindow, "TcpInitialWindow", 3, 1, 255, "Segments that TCP sends unacknowledged on a new or idle connection"},
        {Id::PressRetries, "PressRetries", 10, 0, 255, "How often one press may try again after failures; with 0, no press gives a call up"},
    };
    // clang-format on
    return specs;
}

TypeId
Timers::GetTypeId()
{
    static const TypeId tid = [] {
        TypeId id = TypeId("ns3::mcptt::Timers")
                        .SetParent<Object>()
                        .SetGroupName("Mcptt")
                        .AddConstructor<Timers>();
        size_t index = 0;
        for (const TimerSpec& spec : GetTimerSpecs())
        {
            NS_ABORT_MSG_IF(static_cast<size_t>(spec.id) != index, spec.name << " is out of order");
            id.AddAttribute(spec.name,
                            spec.meaning,
                            TimeValue(MilliSeconds(spec.defaultMs)),
                            Create<ElementAccessor<TimeValue, Time>>(&Timers::m_lengths, index++),
                            MakeTimeChecker(MilliSeconds(spec.minMs), MilliSeconds(spec.maxMs)));
        }
        index = 0;
        for (const CounterSpec& spec : GetCounterSpecs())
        {
            NS_ABORT_MSG_IF(static_cast<size_t>(spec.id) != index, spec.name << " is out of order");
            id.AddAttribute(
                spec.name,
                spec.meaning,
                UintegerValue(spec.defaultLimit),
                Create<ElementAccessor<UintegerValue, uint32_t>>(&Timers::m_limits, index++),
                MakeUintegerChecker<uint32_t>(spec.min, spec.max));
        }
        id.AddAttribute("SipUdpLimit",
                        "A SIP request of more bytes goes over TCP",
                        UintegerValue(LARGEST_UDP_PAYLOAD),
                        MakeUintegerAccessor(&Timers::m_sipUdpLimit),
                        MakeUintegerChecker<uint32_t>(0, LARGEST_UDP_PAYLOAD));
        return id;
    }();
    return tid;
}

Timers::Timers()
    : m_lengths(GetTimerSpecs().size()),
      m_limits(GetCounterSpecs().size())
{
}

} // namespace ns3::mcptt
