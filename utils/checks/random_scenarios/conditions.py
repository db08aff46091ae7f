# SPDX-License-Identifier: GPL-2.0-only
"""What a scenario lets one expect. It is read from the keys, so it stays true during shrinking."""

from .scenario import Scenario, seconds

# Everyone must be served again this long after the last fault.
RECOVERY_S = 60.0
# With longer delays on one hop, a round trip can outlast the default timers.
LONGEST_HOP_S = 0.06

HARMLESS_PROFILE_KEYS = {"ImplicitAffiliations", "MaxCall", "call-forwarding-no-answer-timeout"}
HARMLESS_DOCUMENT_KEYS = {"mcptt-on-network-audio-cut-in", "off-network-confirm-mode"}
PRIVATE_CALL_LIMITS = {"private-call-hang-time", "max-duration-with-floor-control",
                       "max-duration-without-floor-control"}
POOR_RADIO_KEYS = {"shadowing", "indoor_share", "link_margin", "delay_budget", "handover",
                   "handover_interruption", "background_load", "admission_share"}


def last_fault_end(scenario: Scenario) -> float:
    """Minus infinity without faults, and infinity if one never ends."""
    return max((seconds(fault.get("end", "1e999s")) for fault in scenario.entries("faults")),
               default=float("-inf"))


def has_limits(scenario: Scenario) -> bool:
    """Whether a policy or a server's capacity may refuse or cut short what a user asks for."""
    return (any(set(user.get("profile", {})) - HARMLESS_PROFILE_KEYS
                for user in scenario.table("users").values())
            or any(set(group.get("document", {})) - HARMLESS_DOCUMENT_KEYS
                   for group in scenario.table("groups").values())
            or any({"sip_time", "floor_policy"} & set(system)
                   for system in scenario.table("systems").values())
            or bool(PRIVATE_CALL_LIMITS & set(scenario.table("service"))))


def has_odd_timing(scenario: Scenario) -> bool:
    media = scenario.table("media")
    delays = [scenario.table("network").get(key, "0s") for key in ("delay", "core_delay")]
    return (bool(scenario.table("timers"))
            or max(map(seconds, delays)) > LONGEST_HOP_S
            or seconds(scenario.table("sidelink").get("delay", "0s")) > 0.01
            or not 0.06 <= seconds(media.get("jitter_buffer", "60ms")) <= 0.08
            or "playout" in media
            or seconds(media.get("encode_delay", "10ms")) > 0.01
            or media.get("frame_bytes", 33) > 61)


def is_lossless(scenario: Scenario, off_network: bool) -> bool:
    """Whether the network, or the sidelink, loses nothing but what the faults take."""
    link = scenario.table("sidelink" if off_network else "network")
    return link.get("model") == "ideal" and not link.get("loss") and "range" not in link


def is_reliable(scenario: Scenario, off_network: bool) -> bool:
    """Whether it reaches every user, though a radio may lose a frame now and then."""
    network = scenario.table("network")
    good_cells = (network.get("model") == "lte-fast" and not POOR_RADIO_KEYS & set(network)
                  and network.get("site_distance") == "500m"
                  and network.get("bandwidth") != "1.4MHz")
    return is_lossless(scenario, off_network) or good_cells and not off_network


def works_without_faults(scenario: Scenario) -> bool:
    return not has_limits(scenario) and not has_odd_timing(scenario)


def is_clean(scenario: Scenario, off_network: bool) -> bool:
    """Whether there is no loss, fault, limit or odd timer."""
    return (works_without_faults(scenario) and is_lossless(scenario, off_network)
            and not scenario.entries("faults"))
