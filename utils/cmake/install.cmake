# SPDX-License-Identifier: GPL-2.0-only
#
# What cmake --install copies, and the Debian package that cpack makes of it.

include(CMakePackageConfigHelpers)
configure_file(utils/cmake/mcptt-config.cmake.in mcptt-config.cmake @ONLY)
write_basic_package_version_file(
  mcptt-config-version.cmake VERSION ${mcptt_version} COMPATIBILITY AnyNewerVersion
)

install(TARGETS mcptt mcptt-program mcptt-sim ARCHIVE DESTINATION lib RUNTIME DESTINATION bin)

# Only the public headers and those that they include. The release check keeps these lists true.
foreach(list test/release/interface.txt test/added-interface.txt)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${list})
  file(STRINGS ${list} lines REGEX "^reachable ")
  list(APPEND reachable ${lines})
endforeach()
foreach(header IN LISTS mcptt_headers)
  get_filename_component(name ${header} NAME)
  if("reachable ${name}" IN_LIST reachable)
    install(FILES ${header} DESTINATION include/ns3)
  endif()
endforeach()

install(
  FILES ${PROJECT_BINARY_DIR}/mcptt-config.cmake ${PROJECT_BINARY_DIR}/mcptt-config-version.cmake
        utils/cmake/find-mimalloc.cmake utils/cmake/find-ns3.cmake
  DESTINATION lib/cmake/mcptt
)
install(DIRECTORY examples DESTINATION share/mcptt USE_SOURCE_PERMISSIONS)
install(FILES README.md LICENSE DESTINATION share/doc/mcptt)

# A script is linked against the same libraries as the module, so the package needs their -dev
# packages, which bring what mcptt-sim needs too.
file(STRINGS utils/cmake/packages.txt lines REGEX "^build ")
string(REGEX MATCHALL "(lib[^ ;]+|ns3|pkgconf)" dependencies "${lines}")
list(FILTER dependencies EXCLUDE REGEX "gtest|gmock|benchmark")
list(JOIN dependencies ", " CPACK_DEBIAN_PACKAGE_DEPENDS)
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_VERSION ${mcptt_version})
set(CPACK_PACKAGE_CONTACT "The mcptt project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Simulator of 3GPP Mission Critical Push-To-Talk for ns-3")
set(CPACK_PACKAGE_DESCRIPTION "The program mcptt-sim, and the library and headers for scripts.")
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
include(CPack)
