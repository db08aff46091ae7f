# SPDX-License-Identifier: GPL-2.0-only
"""The policy that chooses between unicast and MBMS."""

from .draft import Draft, Stage, feature


# This is in a later stage than the feature that switches MBMS on.
@feature(Stage.USERS, 0.5)
def mbms_policy(draft: Draft) -> None:
    if draft.table("network").get("mbms"):
        for system in draft.systems():
            draft.edit("systems", system)["mbms_policy"] = (
                f"ns3::mcptt::LargeGroupMbms[Listeners={draft.one([1, 3, 5])}"
                f"|Hysteresis={draft.one([0, 1, 10])}]")
