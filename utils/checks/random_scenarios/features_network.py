# SPDX-License-Identifier: GPL-2.0-only
"""The run, the networks and the servers, with settings under which everything should work."""

from .draft import Draft, Stage, feature
from .scenario import time_text


@feature(Stage.NETWORK)
def network_model(draft: Draft) -> None:
    # ns-3's LTE costs hundreds of times as much as the others, so it is rare, small and short.
    model = "lte" if draft.chance(0.004) else draft.one(["ideal", "ideal", "lte-fast"])
    draft.vary(draft.edit("network"), 0.3, {"core_delay": ["0ms", "5ms", "20ms"]})["model"] = model
    if model == "ideal":
        draft.vary(draft.edit("network"), 0.4, {"delay": ["0ms", "1ms", "30ms", "60ms"]})


@feature(Stage.NETWORK)
def run_length(draft: Draft) -> None:
    simulation = draft.vary(draft.edit("simulation"), 0.2, {"run": [2, 7], "warm_up": ["5s"]})
    draft.busy_until = draft.warm_up + (2 if draft.model == "lte" else draft.one([5, 12, 25, 40]))
    simulation["duration"] = time_text(draft.busy_until + draft.one([0.01, 1, 2]))


@feature(Stage.NETWORK)
def results_detail(draft: Draft) -> None:
    draft.edit("results")["detail"] = draft.one(["kpi"] * 16 + ["signalling"] * 3 + ["media"])


@feature(Stage.NETWORK, 0.1)
def kpi_targets(draft: Draft) -> None:
    kpi = draft.one(["access", "emergency-access", "end-to-end-access", "mouth-to-ear",
                     "late-entry", "clipping"])
    draft.vary(draft.edit("kpi", kpi), 0.7,
               {"limit": ["50ms", "500ms"], "required_share": [0, 0.5, 1]})
    draft.vary(draft.edit("kpi", "voice-loss"), 0.5, {"limit": [0, 0.2, 1]})
    draft.vary(draft.edit("kpi", "availability"), 0.5, {"required_share": [0, 0.5, 1]})


@feature(Stage.NETWORK, 0.2)
def measure_from(draft: Draft) -> None:
    draft.edit("simulation")["measure_from"] = draft.one(["auto", "0s", time_text(draft.moment())])


@feature(Stage.NETWORK)
def cells(draft: Draft) -> None:
    network = draft.edit("network")
    network["site_distance"] = "500m"
    if draft.model != "lte" and draft.chance(0.15):
        network["sites"] = [
            draft.vary({"position": [f"{400 * site}m", "0m"]}, 0.4,
                       {"sectors": [1, 2], "azimuth": [45, 200], "height": ["20m"]})
            for site in range(draft.one([1, 2, 3]))]
    elif draft.model != "lte" and draft.chance(0.5):
        network["cells"] = draft.one([2, 3, 6])
    draft.vary(network, 0.1, {"user_height": ["2m"]})


@feature(Stage.NETWORK, 0.5)
def radio_settings(draft: Draft) -> None:
    if draft.model != "ideal":
        draft.vary(draft.edit("network"), 0.2, {
            "bandwidth": ["5MHz", "20MHz"], "site_height": ["40m"], "site_antenna_gain": ["17dBi"],
            "cell_tx_power": ["43dBm"], "user_tx_power": ["31dBm"], "cell_noise_figure": ["3dB"],
            "user_noise_figure": ["7dB"], "backhaul_delay": ["5ms"], "load_interval": ["300ms"]})
    if draft.model == "lte":
        draft.vary(draft.edit("network"), 0.5, {"scheduler": ["ns3::PfFfMacScheduler"]})


@feature(Stage.NETWORK, 0.7)
def fast_lte_features(draft: Draft) -> None:
    if draft.model == "lte-fast":
        draft.vary(draft.edit("network"), 0.3, {
            "scheduling_requests": [True], "scheduling_request_period": ["5ms", "20ms"],
            "control_channel_limit": [True], "semi_persistent_scheduling": [True],
            "header_compression": [True], "idle_mode": [True], "inactivity_time": ["1s", "5s"],
            "paging_cycle": ["640ms"], "connection_time": ["50ms"], "drx": [True],
            "drx_cycle": ["20ms"], "drx_inactivity_time": ["40ms"], "admission_control": [True]})


@feature(Stage.NETWORK, 0.4)
def several_systems(draft: Draft) -> None:
    for name in draft.some(["north", "south"]):
        draft.vary(draft.edit("systems", name), 0.6,
                   {"delays": [{"main": "5ms"}, {"main": "20ms"}, {"main": "60ms"}]})


@feature(Stage.NETWORK, 0.4)
def mbms(draft: Draft) -> None:
    if draft.model == "lte-fast":
        draft.vary(draft.edit("network"), 0.3, {
            "mbsfn_subframes": [1, 4], "mbms_mcs": [4, 10], "mbms_period": ["80ms"],
            "mbms_cells": [1]})["mbms"] = True
        for system in draft.systems():
            draft.vary(draft.edit("systems", system), 0.4,
                       {"mbms_threshold": [1, 3], "mbms_subchannels": [1, 2]})


@feature(Stage.NETWORK, 0.2)
def sip_over_tcp(draft: Draft) -> None:
    draft.edit("sip")["udp_limit"] = draft.one([1300, 1300, 600, 2000])


@feature(Stage.NETWORK, 0.15)
def media_settings(draft: Draft) -> None:
    draft.vary(draft.edit("media"), 0.4, {
        "frame_bytes": [18, 61], "capture_delay": ["0ms", "20ms"], "encode_delay": ["0ms", "5ms"],
        "jitter_buffer": ["80ms"], "decode_delay": ["0ms"], "playback_delay": ["0ms", "20ms"]})


@feature(Stage.NETWORK, 0.3)
def service_settings(draft: Draft) -> None:
    draft.vary(draft.edit("service"), 0.3, {
        "num-levels-priority-hierarchy": [4, 10], "pre-emptive-floor-priority": [1, 3],
        "normal-resource-priority": [0, 2], "imminent-peril-resource-priority": [5],
        "emergency-resource-priority": [12], "private-call-media-buffering": [True]})


@feature(Stage.NETWORK, 0.1)
def key_management(draft: Draft) -> None:
    draft.vary(draft.edit("security"), 0.5, {
        "uri": ["keys.example.org"], "key_period": ["10s", "1h"], "key_offset": ["3s"],
        "encryption_time": ["0ms", "200ms"], "decryption_time": ["0ms", "300ms"]})
