# SPDX-License-Identifier: GPL-2.0-only
"""Runs seeded random scenarios and checks what must hold in every results database.

The modules named features_* say what a scenario may contain, and those named invariants_* say
what must hold. doc/source/testing.rst describes how to run it and how to add to it.
"""
