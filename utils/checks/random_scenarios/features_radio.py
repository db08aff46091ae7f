# SPDX-License-Identifier: GPL-2.0-only
"""The policies of the fast radio and of the sidelink."""

from .draft import Draft, Stage, feature


@feature(Stage.NETWORK, 0.3)
def scheduling_policy(draft: Draft) -> None:
    if draft.model == "lte-fast":
        draft.edit("network")["scheduling_policy"] = draft.one([
            "ns3::mcptt::ProportionalFair", "ns3::mcptt::ProportionalFair[Window=2s]"])


@feature(Stage.USERS, 0.4)
def resource_selection(draft: Draft) -> None:
    if draft.table("sidelink").get("model") == "lte":
        draft.edit("sidelink")["resource_selection"] = draft.one([
            "ns3::mcptt::SensingSelection", "ns3::mcptt::SensingSelection[KeepProbability=0.3]"])
