# SPDX-License-Identifier: GPL-2.0-only
"""Loss, faults, limits and odd timers. The module conditions must recognise each of them."""

from typing import Any

from .draft import Draft, Stage, feature

SIP_REQUESTS = ["INVITE", "re-INVITE", "BYE", "CANCEL", "REGISTER", "PUBLISH", "SUBSCRIBE",
                "NOTIFY", "MESSAGE", "REFER", "INFO", "UPDATE"]
MESSAGES = [
    *SIP_REQUESTS, *(f"200 {request}" for request in SIP_REQUESTS), "INVITE", "200 INVITE", "ACK",
    "100 INVITE", "180 INVITE", "183 INVITE", "487 INVITE", "RTP", "Floor Request",
    "Floor Granted", "Floor Taken", "Floor Deny", "Floor Release", "Floor Idle", "Floor Revoke",
    "Floor Ack", "Floor Queue Position Info", "Connect", "Disconnect", "Acknowledge",
    "Map Group To Bearer", "Unmap Group To Bearer"]
SIDELINK_MESSAGES = [
    "GROUP CALL PROBE", "GROUP CALL ANNOUNCEMENT", "GROUP CALL ACCEPT", "GROUP CALL EMERGENCY END",
    "GROUP CALL BROADCAST", "GROUP CALL BROADCAST END", "PRIVATE CALL SETUP REQUEST",
    "PRIVATE CALL RINGING", "PRIVATE CALL ACCEPT", "PRIVATE CALL ACCEPT ACK",
    "PRIVATE CALL RELEASE", "RTP", "Floor Request", "Floor Granted", "Floor Taken", "Floor Release"]

PROFILE_PERMISSIONS = """
    Status allow-prearranged-group-call allow-chat-group-call allow-emergency-group-call
    allow-imminent-peril-call allow-emergency-private-call allow-cancel-group-emergency
    allow-cancel-imminent-peril allow-cancel-private-emergency-call allow-activate-emergency-alert
    allow-cancel-emergency-alert allow-location-info-when-talking allow-private-call
    allow-to-receive-non-acknowledged-users-information allow-request-first-to-answer-call
    allow-automatic-commencement allow-manual-commencement allow-force-auto-answer
    allow-private-call-participation allow-private-call-to-any-user allow-call-transfer
    allow-to-receive-private-call-from-any-user allow-takeover-functional-alias-other-user
    allow-call-transfer-to-any-user allow-call-forwarding allow-call-forward-manual-input""".split()
GROUP_PERMISSIONS = """
    allow-initiate-conference join-handling allow-MCPTT-emergency-call allow-imminent-peril-call
    allow-MCPTT-emergency-alert on-network-allow-conference-state""".split()

# A repetition of a few milliseconds would only make the run long.
REPETITION_TIMERS = """
    SipT1 SipT2 TcpMinRto T7 T8 T16 T17 T20 T55 T56 T100 T101 T104 T201 T204 T205 TFG2 TFG3 TFG11
    TFG12 TFP1 TFP3 TFP4 TFP6 TFB2 TFE2 ServiceCheck PressRetry ChatRejoin LateEntry
    LateEntrySpacing ByeRetry UnansweredRetry LongestRetry""".split()
WAITING_TIMERS = """
    SipT4 TcpUserTimeout NoAnswer RingTimeout ForwardingWait TNP1 TNG1 TNG2 TNG3 T1 T2 T3 T4 T11 T12
    T15 T103 T132 T134 T203 T206 T207 T230 T233 TFG1 TFG4 TFG5 TFG6 TFG13 TFG14 TFP2 TFP5 TFP7 TFP8
    TFP9 TFB1 TFB3 TFE1 SilentTalker""".split()
COUNTERS = """
    C7 C17 C20 C55 C56 C100 C101 C104 C201 C204 C205 CFG11 CFG12 CFP1 CFP3 CFP4 CFP6
    TcpInitialWindow PressRetries""".split()
SHORT_TIMES = ["1ms", "15ms", "150ms", "1s", "3s", "5s"]


def each(keys: list[str], values: list[Any]) -> dict[str, list[Any]]:
    return {key: values for key in keys}


@feature(Stage.HANDICAPS, 0.25)
def random_loss(draft: Draft) -> None:
    if draft.model == "ideal":
        draft.edit("network")["loss"] = draft.one([0.01, 0.05, 0.2, 0.4])
    if draft.table("sidelink").get("model") == "ideal":
        draft.vary(draft.edit("sidelink"), 0.7, {"loss": [0.05, 0.3], "range": ["50m", "200m"]})


@feature(Stage.HANDICAPS, 0.15)
def long_delays(draft: Draft) -> None:
    draft.vary(draft.edit("network"), 0.4, {"core_delay": ["150ms", "600ms"]})
    if draft.model == "ideal":
        draft.edit("network")["delay"] = draft.one(["150ms", "300ms", "600ms", "2s"])
    if draft.table("sidelink").get("model") == "ideal":
        draft.edit("sidelink")["delay"] = draft.one(["50ms", "300ms"])


@feature(Stage.HANDICAPS, 0.4)
def poor_radio(draft: Draft) -> None:
    if draft.model == "lte-fast":
        draft.vary(draft.edit("network"), 0.3, {
            "site_distance": ["5km", "20km"], "shadowing": ["8dB"], "indoor_share": [0.5],
            "indoor_loss": ["40dB"], "link_margin": ["10dB"], "delay_budget": ["10ms"],
            "handover": [False], "handover_interruption": ["1s"], "bandwidth": ["1.4MHz"],
            "background_load": [0.5, 1], "priority_over_background": [False],
            "admission_share": [0.01, 0.05]})


@feature(Stage.FAULTS, 0.3)
def dropped_messages(draft: Draft) -> None:
    for _ in range(draft.one([1, 2, 4])):
        user = draft.one(list(draft.users()))
        off_network = draft.is_off_network(user)
        entities = [user] if off_network else [user, draft.one(draft.functions())]
        drop = {"do": "drop", "message": draft.one(SIDELINK_MESSAGES if off_network else MESSAGES),
                **draft.period()}
        draft.vary(drop, 0.5, {draft.one(["from", "to"]): entities, "count": [1, 2, 7]})
        draft.add("faults", drop)


def add_outages(draft: Draft, entities: list[str]) -> None:
    for _ in range(draft.one([1, 1, 2])):
        draft.add("faults", {"do": "outage", "entity": draft.one(entities), **draft.period()})


@feature(Stage.FAULTS, 0.3)
def user_outages(draft: Draft) -> None:
    add_outages(draft, [*draft.users(), *draft.table("users")])


@feature(Stage.FAULTS, 0.3)
def function_outages(draft: Draft) -> None:
    add_outages(draft, draft.functions())


@feature(Stage.FAULTS, 0.3)
def cell_outages(draft: Draft) -> None:
    if draft.model == "lte-fast":
        cells = draft.table("network").get("cells", 1)
        add_outages(draft, [f"cell:{cell + 1}" for cell in range(cells)])


@feature(Stage.FAULTS, 0.5)
def bad_signatures(draft: Draft) -> None:
    if any(table.get("security") for table in draft.users().values()):
        draft.add("faults", {"do": "bad-signature", "entity": draft.one(list(draft.users())),
                             **draft.period()})


@feature(Stage.HANDICAPS, 0.2)
def server_capacity(draft: Draft) -> None:
    for system in draft.some(draft.systems()):
        draft.vary(draft.edit("systems", system), 0.5, {
            "workers": [2], "queue_limit": [1, 3, 10], "retry_after": ["2s", "5s"],
        })["sip_time"] = draft.one(["1ms", "10ms", "50ms", "200ms"])


@feature(Stage.HANDICAPS, 0.2)
def profile_limits(draft: Draft) -> None:
    for table in draft.some(list(draft.table("users").values())):
        profile = draft.vary(table.setdefault("profile", {}), 0.08,
                             each(PROFILE_PERMISSIONS, [False]))
        draft.vary(profile, 0.25, {
            **each(["MaxAffiliationsN2", "MaxSimultaneousCallsN6", "MaxCallN4"], [1, 2]),
            **each(["PrivateCallList", "IncomingPrivateCallList", "AllowedMCPTTIdsForCallTransfer"],
                   [draft.some(list(draft.users()))]),
            **each(["ListOfAllowedFAsToCall", "ListOfAllowedFAsToBeCalledFrom",
                    "AllowedFunctionalAliasesForCallTransfer"], [draft.some(draft.aliases())]),
            "allow-failure-restriction": [True]})


def member_limits(draft: Draft, group: str) -> dict[str, list[Any]]:
    """The keys of a document that name or count members. The first member may always talk."""
    table = draft.table("groups")[group]
    members = draft.expand(table.get("members", []))
    if draft.is_regrouped(group):
        return {"on-network-max-participant-count": [2, 3]} if members else {}
    return {"on-network-required": [draft.some(members, 1, 2)],
            "on-network-affiliation-to-group-required": [draft.some(members, 1, 2)],
            "on-network-recvonly": [[] if "split" in table else draft.some(members[1:])],
            **each(["on-network-max-participant-count", "on-network-minimum-number-to-start",
                    "on-network-minimum-number-of-affiliated-members"], [2, 3])}


@feature(Stage.HANDICAPS, 0.35)
def group_limits(draft: Draft) -> None:
    for group in draft.some(list(draft.table("groups"))):
        document = draft.vary(draft.edit("groups", group, "document"), 0.05, {
            **each(GROUP_PERMISSIONS, [False]),
            **each(["on-network-disabled", "preconfigured-group-use-only"], [True])})
        draft.vary(document, 0.25, {
            **member_limits(draft, group),
            **each(["on-network-hang-timer", "on-network-maximum-duration",
                    "on-network-timeout-for-acknowledgement-of-required-members",
                    "off-network-hang-timer", "off-network-maximum-duration",
                    "off-network-in-progress-emergency-state-cancellation-timeout",
                    "off-network-in-progress-imminent-peril-state-cancellation-timeout"],
                   SHORT_TIMES[2:]),
            "on-network-action-upon-expiration-of-timeout-for-acknowledgement-of-required-members":
                ["abandon"]})


@feature(Stage.HANDICAPS, 0.1)
def private_call_limits(draft: Draft) -> None:
    draft.vary(draft.edit("service"), 0.5, {
        **each(["private-call-hang-time", "max-duration-with-floor-control",
                "max-duration-without-floor-control"], SHORT_TIMES),
        "max-immediate-forwardings": [1, 2]})


@feature(Stage.HANDICAPS, 0.35)
def odd_timers(draft: Draft) -> None:
    draft.vary(draft.edit("timers"), draft.one([0.03, 0.1, 0.3]), {
        **each(REPETITION_TIMERS, ["30ms", "150ms", "1s", "4s"]),
        **each(WAITING_TIMERS, SHORT_TIMES), **each(COUNTERS, [1, 2, 8]),
        "SessionExpires": ["90s"]})


@feature(Stage.HANDICAPS, 0.1)
def recovery_switched_off(draft: Draft) -> None:
    draft.vary(draft.edit("timers"), 0.5, {
        **each(["ServiceCheck", "SilentTalker", "ChatRejoin", "LateEntry", "ByeRetry"], ["0s"]),
        "PressRetries": [0]})


@feature(Stage.HANDICAPS, 0.05)
def odd_media(draft: Draft) -> None:
    draft.vary(draft.edit("media"), 0.6, {"jitter_buffer": ["0ms", "500ms"],
                                          "encode_delay": ["300ms"], "frame_bytes": [316]})
