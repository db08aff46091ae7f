# SPDX-License-Identifier: GPL-2.0-only
#
# Compiler, cache and linker settings of the stand-alone build.

option(MCPTT_WERROR "Treat compiler warnings as errors" OFF)
option(MCPTT_SANITIZE "Build with sanitizers, assertions and libFuzzer, which needs Clang" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Release, RelWithDebInfo or Debug" FORCE)
endif()
# -O2, as in ns-3's own release build.
string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")

if(NOT CMAKE_CXX_STANDARD)
  set(CMAKE_CXX_STANDARD 17)
endif()
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

# Fused multiply-add would make results depend on the processor.
add_compile_options(-Wall -Wextra -ffp-contract=off $<$<BOOL:${MCPTT_WERROR}>:-Werror>)
add_compile_definitions("$<$<CONFIG:Debug>:NS3_ASSERT_ENABLE;NS3_LOG_ENABLE;_GLIBCXX_ASSERTIONS>")

if(MCPTT_SANITIZE)
  if(NOT CMAKE_CXX_COMPILER_ID STREQUAL Clang)
    message(FATAL_ERROR "MCPTT_SANITIZE needs Clang: add -DCMAKE_CXX_COMPILER=clang++")
  endif()
  # Of libFuzzer's probes only the counters, which cost the tests little.
  add_compile_options(
    -fsanitize=address,undefined,float-cast-overflow -fsanitize-coverage=inline-8bit-counters,pc-table
    -fno-omit-frame-pointer -gline-tables-only "SHELL:-Xclang -fno-pch-timestamp"
  )
  add_link_options(-fsanitize=address,undefined)
  add_compile_definitions(NS3_ASSERT_ENABLE NS3_LOG_ENABLE _GLIBCXX_ASSERTIONS)
endif()

# With these settings the cache serves precompiled headers, and clones in other folders.
find_program(MCPTT_CCACHE ccache)
if(MCPTT_CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_CXX_COMPILER_LAUNCHER
      env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR}
      CCACHE_SLOPPINESS=pch_defines,time_macros,include_file_mtime,include_file_ctime
      ${MCPTT_CCACHE}
  )
endif()

include(CheckLinkerFlag)
check_linker_flag(CXX -fuse-ld=mold MCPTT_HAVE_MOLD)
if(MCPTT_HAVE_MOLD)
  add_link_options(-fuse-ld=mold)
endif()

# What nearly every source includes. None of the module's own headers: an edit to one would
# rebuild everything.
set(mcptt_common_headers
    <ns3/application.h> <ns3/double.h> <ns3/log.h> <ns3/nstime.h> <ns3/object.h>
    <ns3/pointer.h> <ns3/random-variable-stream.h> <ns3/simulator.h> <ns3/string.h>
    <ns3/traced-callback.h> <ns3/uinteger.h>
    <algorithm> <array> <deque> <functional> <map> <memory> <optional> <set> <sstream> <string>
    <string_view> <unordered_map> <unordered_set> <variant> <vector>
)
