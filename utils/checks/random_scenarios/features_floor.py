# SPDX-License-Identifier: GPL-2.0-only
"""The policies of floor arbitration and of playout."""

from .draft import Draft, Stage, feature


@feature(Stage.HANDICAPS, 0.2)
def floor_policy(draft: Draft) -> None:
    for system in draft.some(draft.systems()):
        draft.edit("systems", system)["floor_policy"] = draft.one([
            "ns3::mcptt::FairFloor", "ns3::mcptt::FairFloor[LongTalk=1s]",
            "ns3::mcptt::FairFloor[LongTalk=100ms]"])


@feature(Stage.HANDICAPS, 0.15)
def playout(draft: Draft) -> None:
    draft.edit("media")["playout"] = draft.one([
        "ns3::mcptt::AdaptivePlayout", "ns3::mcptt::AdaptivePlayout[Bursts=1|Margin=0ms]"])
