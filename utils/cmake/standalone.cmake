# SPDX-License-Identifier: GPL-2.0-only
#
# The module against an installed ns-3. Everything but mcptt-test is built by default.

include(${CMAKE_CURRENT_LIST_DIR}/toolchain.cmake)

find_package(PkgConfig REQUIRED)
pkg_check_modules(MCPTT_PACKAGES REQUIRED IMPORTED_TARGET ${mcptt_packages})
find_package(Boost CONFIG REQUIRED COMPONENTS program_options)
find_package(GTest CONFIG QUIET)
find_package(benchmark CONFIG QUIET)

# Links each header into include/ns3, where ns-3 would put it.
function(mcptt_flatten_headers)
  set(folder ${PROJECT_BINARY_DIR}/include/ns3)
  file(REMOVE_RECURSE ${folder})
  file(MAKE_DIRECTORY ${folder})
  foreach(header IN LISTS mcptt_headers)
    get_filename_component(name ${header} NAME)
    if(EXISTS ${folder}/${name})
      file(READ_SYMLINK ${folder}/${name} other)
      message(FATAL_ERROR "Headers need unique names, but there are ${header} and ${other}")
    endif()
    file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${header} ${folder}/${name} SYMBOLIC)
  endforeach()
endfunction()

# Defines MCPTT_SOURCE_DIR and MCPTT_SIM_PATH for those of the given sources that use them, if only
# through a header of test/support. The other sources' flags then hold no absolute path, and ccache
# can share their objects between clones.
function(mcptt_define_paths)
  file(GLOB headers CONFIGURE_DEPENDS test/support/*.h)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${headers} ${ARGN})
  set(pattern "MCPTT_SOURCE_DIR|MCPTT_SIM_PATH")
  while(NOT pattern STREQUAL previous)
    set(previous "${pattern}")
    foreach(header IN LISTS headers)
      file(STRINGS ${header} uses REGEX "${pattern}" LIMIT_COUNT 1)
      if(uses)
        get_filename_component(name ${header} NAME)
        string(APPEND pattern "|${name}")
        list(REMOVE_ITEM headers ${header})
      endif()
    endforeach()
  endwhile()
  foreach(source IN LISTS ARGN)
    file(STRINGS ${source} uses REGEX "${pattern}" LIMIT_COUNT 1)
    if(uses)
      set_property(
        SOURCE ${source} PROPERTY COMPILE_DEFINITIONS
        MCPTT_SOURCE_DIR="${PROJECT_SOURCE_DIR}" MCPTT_SIM_PATH="${PROJECT_BINARY_DIR}/mcptt-sim"
      )
    endif()
  endforeach()
endfunction()

mcptt_flatten_headers()

add_library(mcptt STATIC ${mcptt_sources})
target_include_directories(mcptt PUBLIC ${PROJECT_BINARY_DIR}/include)
target_compile_definitions(
  mcptt PUBLIC MCPTT_VERSION="${mcptt_version}" MCPTT_NS3_VERSION="${ns3_VERSION}"
)
target_link_libraries(mcptt PUBLIC ${mcptt_ns3_modules} PkgConfig::MCPTT_PACKAGES Boost::headers)
target_precompile_headers(mcptt PRIVATE ${mcptt_common_headers})
# The whole archive, or the linker drops the types and state tables that only register themselves.
# As an option it precedes a program's own objects, so its optimised copy of a template wins.
target_link_options(
  mcptt INTERFACE -Wl,--whole-archive $<TARGET_FILE:mcptt> -Wl,--no-whole-archive
)

function(mcptt_add_program target)
  add_executable(${target} ${ARGN})
  target_link_libraries(${target} PRIVATE mcptt)
  target_precompile_headers(${target} REUSE_FROM mcptt)
endfunction()

# The commands are an ordinary archive, so a program that does not call ProgramMain() gets none of
# their code.
add_library(mcptt-program STATIC ${mcptt_commands})
target_link_libraries(mcptt-program PUBLIC mcptt PRIVATE Boost::program_options)
target_precompile_headers(mcptt-program REUSE_FROM mcptt)

mcptt_add_program(mcptt-sim ${mcptt_simulator})
target_link_libraries(mcptt-sim PRIVATE mcptt-program)
if(NOT MCPTT_SANITIZE)
  include(${CMAKE_CURRENT_LIST_DIR}/find-mimalloc.cmake)
  target_link_libraries(mcptt-sim PRIVATE ${mcptt_mimalloc})
endif()

# examples/NAME.cc becomes examples/NAME in the build folder, and may use any module of ns-3.
foreach(source IN LISTS mcptt_examples mcptt_scratch)
  string(MAKE_C_IDENTIFIER ${source} target)
  get_filename_component(folder ${source} DIRECTORY)
  get_filename_component(name ${source} NAME_WLE)
  mcptt_add_program(${target} ${source})
  target_link_libraries(${target} PRIVATE mcptt-program ${mcptt_all_ns3_modules})
  set_target_properties(${target} PROPERTIES OUTPUT_NAME ${name} RUNTIME_OUTPUT_DIRECTORY ${folder})
endforeach()

mcptt_add_program(mcptt-test-runner utils/checks/mcptt-test-runner.cc ${mcptt_suite})

if(mcptt_benchmarks AND TARGET benchmark::benchmark_main)
  mcptt_add_program(mcptt-benchmarks ${mcptt_benchmarks})
  target_link_libraries(mcptt-benchmarks PRIVATE benchmark::benchmark_main)
  mcptt_define_paths(${mcptt_benchmarks})
endif()

if(TARGET GTest::gmock)
  add_executable(mcptt-test EXCLUDE_FROM_ALL ${mcptt_tests})
  target_include_directories(mcptt-test PRIVATE test/support)
  target_link_libraries(mcptt-test PRIVATE mcptt GTest::gmock ${mcptt_all_ns3_modules})
  target_precompile_headers(mcptt-test PRIVATE ${mcptt_common_headers} <gmock/gmock.h>)
  # Tests take far longer to optimise than to run.
  target_compile_options(mcptt-test PRIVATE -O0)
  mcptt_define_paths(${mcptt_tests})
  add_dependencies(mcptt-test mcptt-sim)

  if(MCPTT_SANITIZE)
    # The tests' own code has its addresses checked and no more, which shortens its build.
    target_compile_options(
      mcptt-test PRIVATE -fno-sanitize=undefined -fno-sanitize-coverage=inline-8bit-counters,pc-table
    )
    list(FILTER mcptt_tests INCLUDE REGEX "^test/fuzz/|testbed\\.cc$")
    list(FILTER mcptt_tests EXCLUDE REGEX "-test\\.cc$")
    mcptt_add_program(mcptt-fuzz ${mcptt_tests})
    target_include_directories(mcptt-fuzz PRIVATE test/support)
    target_link_libraries(mcptt-fuzz PRIVATE GTest::gmock -fsanitize=fuzzer)
  endif()
endif()

include(${CMAKE_CURRENT_LIST_DIR}/install.cmake)
