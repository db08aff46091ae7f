# SPDX-License-Identifier: GPL-2.0-only
"""The ringing policies of first-to-answer calls."""

from .draft import Draft, Stage, feature


@feature(Stage.TRAFFIC, 0.3)
def staged_ringing(draft: Draft) -> None:
    for system in draft.some(draft.systems()):
        policy = draft.one(["StagedRinging", "NearestRinging"])
        users, interval = draft.one([1, 1, 2]), draft.one(["10ms", "1s", "5s", "25s"])
        draft.edit("systems", system)["ringing"] = (
            f"ns3::mcptt::{policy}[Users={users}|Interval={interval}]")
