# SPDX-License-Identifier: GPL-2.0-only
#
# Reads sources.txt into the lists mcptt_sources (the library), mcptt_commands (the library of
# commands), mcptt_headers (of both) and mcptt_packages, and one list for each kind of program, such
# as mcptt_tests. Paths are relative to the module, as ns-3 needs them.

macro(mcptt_collect result)
  file(GLOB_RECURSE found RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS ${ARGN})
  # Editors leave hidden files beside the ones they edit.
  list(FILTER found EXCLUDE REGEX "/\\.")
  list(APPEND ${result} ${found})
  # Both a folder and its subfolder may have a line.
  list(REMOVE_DUPLICATES ${result})
endmacro()

set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS sources.txt)
file(STRINGS sources.txt lines REGEX "^[a-z]")
foreach(line IN LISTS lines)
  string(REGEX REPLACE " uses .*" "" line "${line}")
  string(REGEX MATCHALL "[^ ]+" words "${line}")
  list(POP_FRONT words kind)
  if(kind STREQUAL "layer")
    foreach(folder IN LISTS words)
      if(folder MATCHES "^utils/")
        mcptt_collect(mcptt_commands ${folder}/*.cc)
      else()
        mcptt_collect(mcptt_sources ${folder}/*.cc)
      endif()
      mcptt_collect(mcptt_headers ${folder}/*.h)
    endforeach()
  elseif(kind STREQUAL "packages")
    list(APPEND mcptt_packages ${words})
  else()
    mcptt_collect(mcptt_${kind} ${words})
  endif()
endforeach()
list(REMOVE_ITEM mcptt_tests ${mcptt_frozen})

# The compiler does not report the files that the assembler includes.
list(TRANSFORM mcptt_assets PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/)
set_source_files_properties(
  utils/sim/report/mcptt-sim-report-files.cc
  PROPERTIES OBJECT_DEPENDS "${mcptt_assets}"
             COMPILE_DEFINITIONS MCPTT_SOURCE_DIR="${CMAKE_CURRENT_SOURCE_DIR}"
)
