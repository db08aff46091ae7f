#!/usr/bin/env bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Runs the tests, the fuzzers or random scenarios in a build of their own, with the address and
# undefined-behaviour sanitizers and with assertions.

set -euo pipefail

root=$(realpath "$(dirname "$(realpath "${BASH_SOURCE[0]}")")/../..")
build=$(realpath -m "${MCPTT_BUILD_DIR:-$root/build}/sanitize")

export LSAN_OPTIONS="suppressions='$root/test/leak-suppressions.txt':print_suppressions=0:${LSAN_OPTIONS:-}"
export UBSAN_OPTIONS="suppressions='$root/test/undefined-suppressions.txt':halt_on_error=1:print_stacktrace=1:${UBSAN_OPTIONS:-}"

usage() {
    cat >&2 <<'END'
Usage: check-hard-input.sh tests [FILTER]...
       check-hard-input.sh fuzz SECONDS [TARGET]...
       check-hard-input.sh replay TARGET FILE...
       check-hard-input.sh scenarios [OPTION]...
END
    exit 2
}

build_target() {
    "$root/mcptt" packages test sanitize
    # The build type None does not optimise, which would take longer than it saves.
    cmake -S "$root" -B "$build" -G Ninja --log-level=WARNING -DCMAKE_BUILD_TYPE=None \
        -DCMAKE_CXX_COMPILER=clang++ -DMCPTT_SANITIZE=ON
    cmake --build "$build" --target "$1" -j "${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}"
}

# Each target goes on from the inputs that its earlier runs have kept.
fuzz() {
    local seconds=$1 targets=("${@:2}") target folder failed=0
    ((${#targets[@]})) || mapfile -t targets < <(env -u MCPTT_FUZZ_TARGET "$build/mcptt-fuzz")
    for target in "${targets[@]}"; do
        folder=$build/fuzz/$target
        mkdir -p "$folder/corpus"
        if MCPTT_FUZZ_TARGET=$target MCPTT_FUZZ_SEEDS=$folder/corpus "$build/mcptt-fuzz" \
            -max_total_time="$seconds" -timeout=20 -artifact_prefix="$folder/" "$folder/corpus" \
            >"$folder/log" 2>&1; then
            echo "$target: $(tail -n 1 "$folder/log")"
        else
            tail -n 60 "$folder/log"
            echo "$target: FAILED; see $folder/log"
            failed=1
        fi
    done
    return "$failed"
}

case ${1:-} in
    tests)
        build_target mcptt-test
        export ASAN_OPTIONS=detect_stack_use_after_return=1:${ASAN_OPTIONS:-}
        exec python3 "$root/utils/checks/check-tests.py" "$build/mcptt-test" "${@:2}"
        ;;
    fuzz)
        [[ ${2:-} =~ ^[1-9][0-9]*$ ]] || usage
        build_target mcptt-fuzz
        fuzz "${@:2}"
        ;;
    replay)
        (($# >= 3)) || usage
        build_target mcptt-fuzz
        MCPTT_FUZZ_TARGET=$2 exec "$build/mcptt-fuzz" "${@:3}"
        ;;
    scenarios)
        build_target mcptt-sim
        export ASAN_OPTIONS=detect_stack_use_after_return=1:${ASAN_OPTIONS:-}
        PYTHONPATH=$root exec python3 -B -m utils.checks.random_scenarios "$build/mcptt-sim" \
            --count 2000 --cpu-limit 600 "${@:2}"
        ;;
    *)
        usage
        ;;
esac
