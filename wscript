# SPDX-License-Identifier: GPL-2.0-only
"""The module as contrib/mcptt in ns-3.35, the last release that builds with waf."""

import os
import re
from typing import Any, List

import wutils  # type: ignore[import]


def listed(context: Any, kind: str) -> List[str]:
    """The words on the lines of sources.txt that begin with `kind`."""
    lines = context.path.find_node("sources.txt").read().splitlines()
    rows = [line.split(" uses ")[0].split() for line in lines]
    return [word for row in rows if row[:1] == [kind] for word in row[1:]]


def find(bld: Any, patterns: List[str]) -> List[str]:
    """The files that match, in each pattern's folder and below."""
    deep = ["/**/".join(os.path.split(pattern)) for pattern in patterns]
    return sorted({node.path_from(bld.path) for node in bld.path.ant_glob(deep)})


def configure(conf: Any) -> None:
    packages = listed(conf, "packages")
    found = all(
        conf.check_cfg(
            package=package,
            uselib_store="MCPTT_" + package,
            args=["--cflags", "--libs"],
            mandatory=False,
        )
        for package in packages
    ) and conf.check_cxx(lib="boost_program_options", uselib_store="MCPTT_OPTIONS", mandatory=False)
    conf.env["ENABLE_MCPTT"] = bool(found)
    needs = "needs " + ", ".join(packages) + " and Boost.Program_options"
    conf.report_optional_feature("mcptt", "MCPTT", bool(found), needs)
    if not found:
        conf.env["MODULES_NOT_BUILT"].append("mcptt")


def build(bld: Any) -> None:
    if not bld.env["ENABLE_MCPTT"]:
        return
    cmake = bld.path.find_node("CMakeLists.txt").read()
    version = re.findall(r"mcptt_version ([\d.]+)", cmake)[0]
    defines = [f'MCPTT_VERSION="{version}"', f'MCPTT_NS3_VERSION="{wutils.VERSION}"']
    defines.append(f'MCPTT_SOURCE_DIR="{bld.path.abspath()}"')
    packages = ["MCPTT_" + package for package in listed(bld, "packages")] + ["MCPTT_OPTIONS"]
    # A program in scratch can link only modules, so here the commands are part of the module.
    layers = listed(bld, "layer")

    shim = bld.path.find_node("utils/ns3-tree/mcptt-ns-3-35.h")

    def set_sources(target: Any, sources: List[str]) -> None:
        target.source = sources
        target.use = target.use + packages
        target.env.append_value("DEFINES", defines)
        # Fused multiply-add would make results depend on the processor.
        target.env.append_value("CXXFLAGS", ["-ffp-contract=off", "-include", shim.abspath()])

    module = bld.create_ns3_module("mcptt", re.findall(r"\$\{lib([\w-]+)\}", cmake))
    set_sources(module, find(bld, [folder + "/*.cc" for folder in layers]))
    set_sources(bld.create_ns3_module_test_library("mcptt"), find(bld, listed(bld, "suite")))

    headers = bld(features="ns3header")
    headers.module = "mcptt"
    headers.source = find(bld, [folder + "/*.h" for folder in layers])

    embedder = bld.path.find_node("utils/sim/report/mcptt-sim-report-files.cc")
    for asset in find(bld, listed(bld, "assets")):
        bld.add_manual_dependency(embedder, bld.path.find_node(asset))
    set_sources(bld.create_ns3_program("mcptt-sim", ["mcptt"]), listed(bld, "simulator"))
    if bld.env["ENABLE_EXAMPLES"]:
        for source in find(bld, listed(bld, "examples")):
            name = os.path.splitext(os.path.basename(source))[0]
            text = bld.path.find_node(source).read()
            others = re.findall(r'#include "ns3/.*(wifi|csma|flow-monitor)', text)
            modules = ["mcptt", *sorted(set(others))]
            set_sources(bld.create_ns3_program(name, modules), [source])
