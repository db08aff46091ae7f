# SPDX-License-Identifier: GPL-2.0-only
#
# Builds these programs against an installed mcptt, as their authors would.

cmake_minimum_required(VERSION 3.21)
project(release LANGUAGES CXX)

find_package(mcptt REQUIRED)
file(GLOB sources *.cc)
foreach(source IN LISTS sources MORE_SOURCES)
  get_filename_component(name ${source} NAME_WLE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE mcptt::mcptt ns3::libcsma ns3::libwifi)
endforeach()
