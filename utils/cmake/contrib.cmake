# SPDX-License-Identifier: GPL-2.0-only
#
# The module inside an ns-3 source tree, 3.36 or later.

find_package(PkgConfig QUIET)
if(PKG_CONFIG_FOUND)
  pkg_check_modules(MCPTT_PACKAGES QUIET ${mcptt_packages})
endif()
find_library(MCPTT_PROGRAM_OPTIONS boost_program_options)
if(NOT MCPTT_PACKAGES_FOUND OR NOT MCPTT_PROGRAM_OPTIONS)
  list(JOIN mcptt_packages ", " names)
  message(WARNING "mcptt is not built: it needs pkg-config, ${names} and Boost.Program_options")
  return()
endif()

include_directories(SYSTEM ${MCPTT_PACKAGES_INCLUDE_DIRS})
# Fused multiply-add would make results depend on the processor.
add_compile_options(${MCPTT_PACKAGES_CFLAGS_OTHER} -ffp-contract=off)
add_compile_definitions(MCPTT_VERSION="${mcptt_version}" MCPTT_NS3_VERSION="${NS3_VER}")

# A program in scratch can link only modules, so here the commands are part of the module.
build_lib(
  LIBNAME mcptt
  SOURCE_FILES ${mcptt_sources} ${mcptt_commands}
  HEADER_FILES ${mcptt_headers}
  LIBRARIES_TO_LINK ${mcptt_ns3_modules} ${MCPTT_PACKAGES_LINK_LIBRARIES} ${MCPTT_PROGRAM_OPTIONS}
  TEST_SOURCES ${mcptt_suite}
)

# Entity::AssignStreams() overrides a function that only later releases have, so it cannot say so.
if(CMAKE_CXX_COMPILER_ID MATCHES Clang)
  target_compile_options(${libmcptt} PUBLIC -Wno-inconsistent-missing-override)
endif()

# build_lib_example() expects to be called from within build_lib(), which sets this.
set(BLIB_LIBNAME mcptt)

build_lib_example(
  NAME mcptt-sim
  SOURCE_FILES ${mcptt_simulator}
  LIBRARIES_TO_LINK ${libmcptt}
)

if(ENABLE_EXAMPLES)
  foreach(source IN LISTS mcptt_examples)
    get_filename_component(name ${source} NAME_WLE)
    # Some examples need a module that mcptt itself does not, and that may not be enabled.
    file(STRINGS ${source} includes REGEX "^#include")
    string(REGEX MATCH "wifi|flow-monitor" module "${includes}")
    if(module AND NOT module IN_LIST ns3-all-enabled-modules)
      continue()
    endif()
    build_lib_example(
      NAME ${name}
      SOURCE_FILES ${source}
      LIBRARIES_TO_LINK ${libmcptt} ${ns3-libs}
    )
  endforeach()
endif()
