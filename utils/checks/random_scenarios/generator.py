# SPDX-License-Identifier: GPL-2.0-only
"""Makes the scenario of a seed."""

from . import (
    features_actions, features_floor, features_mbms, features_network, features_people,
    features_radio, features_ringing, features_trouble)
from .draft import FEATURES, Draft, Stage
from .scenario import Scenario

# Importing a module registers its features.
FEATURE_MODULES = [
    features_actions, features_floor, features_mbms, features_network, features_people,
    features_radio, features_ringing, features_trouble]

# The strongest invariants need a clean network, or one that has only passing faults.
SKIPPED_STAGES: list[set[Stage]] = [
    {Stage.HANDICAPS, Stage.FAULTS}, {Stage.HANDICAPS}, {Stage.HANDICAPS}, set(), set()]


def generate(seed: int) -> Scenario:
    draft = Draft()
    draft.edit("simulation")["seed"] = seed
    skipped = SKIPPED_STAGES[seed % len(SKIPPED_STAGES)]
    for feature in sorted(FEATURES, key=lambda feature: feature.stage):
        # Each feature has its own random numbers, so a new one leaves the others' choices alone.
        draft.random.seed(f"{seed} {feature.apply.__name__}")
        if feature.stage not in skipped and draft.chance(feature.share):
            feature.apply(draft)
    return Scenario(draft.tables)
