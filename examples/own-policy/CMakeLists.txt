# SPDX-License-Identifier: GPL-2.0-only
#
# A program with every command of mcptt-sim, built against an installed mcptt.

cmake_minimum_required(VERSION 3.21)
project(time-slice LANGUAGES CXX)

find_package(mcptt REQUIRED)
add_executable(mcptt-time-slice mcptt-time-slice.cc)
target_link_libraries(mcptt-time-slice PRIVATE mcptt::program ns3::libcsma ns3::libflow-monitor)
